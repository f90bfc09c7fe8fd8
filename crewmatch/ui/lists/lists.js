// The table of lists: its cursor, its keys and its filters. What an edit means is for workflow/lists/ to decide.
// One input lies over the cursor's cell and is never redrawn, so no key is lost, even in the middle of a Chinese word.
import { DemandList } from "./demand.js";
import { element, fill } from "./dom.js";
import { Outbox } from "./outbox.js";
import { Picker } from "./picker.js";
import { search } from "./search.js";
import { Sheet } from "./sheet.js";

const FEWEST_CHOICE_COLUMNS = 3;
const LINES_IN_A_PAGE = 10;
const NEXT_NAME = /[;；、]$/;
const TIE = /^[=＝]/;

const asCells = (cells) => cells.map((cell) => (typeof cell === "string" ? { text: cell } : cell));
const within = (index, count) => Math.max(Math.min(index, count - 1), 0);
const whoseTable = ({ side, people }) => JSON.stringify([side, people[side].map(({ name }) => name)]);
const FILTERS = {
  noAnswer: (row) => !row.choices.length,
  toCorrect: (row) => Object.values(row).some((cells) => cells.some((cell) => cell.problem)),
};

class ListTable {
  outbox = new Outbox();
  lines = []; // the indices of the people who are shown
  cursor = { line: 0, at: 0 }; // among the lines, and among the columns
  filter = null;
  isBrowsing = false; // whether the picker was opened with nothing typed
  hasJustTyped = false; // whether the last key saved a name

  constructor(root) {
    const part = (name) => root.querySelector(`.cm-${name}`);
    Object.assign(this, { root, part, find: part("find"), entry: part("entry") });
    this.filterButtons = { noAnswer: part("no-answer"), toCorrect: part("to-correct") };
    this.sheet = new Sheet(part("sheet"));
    this.demand = new DemandList(part("demand"));
    this.picker = new Picker(part("picker"), this.entry, {
      onPick: (person) => this.accept(person),
      onRemove: (place) => this.remove(place),
    });
    this.outbox.isOnPage = () => root.isConnected;
    this.listen();
  }

  listen() {
    const { root, find, entry, part } = this;
    // Streamlit cannot see that the focus is in an input here, and would take letters for its own shortcuts.
    for (const type of ["keydown", "keyup"]) root.addEventListener(type, (event) => event.stopPropagation());
    find.addEventListener("input", () => this.narrow());
    find.addEventListener("keydown", (event) => this.keyInFind(event));
    find.addEventListener("paste", (event) => this.pasteInFind(event));
    entry.addEventListener("input", (event) => this.typed(event));
    entry.addEventListener("compositionend", (event) => this.typed(event));
    entry.addEventListener("keydown", (event) => this.keyInEntry(event));
    entry.addEventListener("paste", (event) => this.pasteInEntry(event));
    entry.addEventListener("focus", () => this.moveTo(this.cursor));
    entry.addEventListener("blur", () => this.leave());
    entry.addEventListener("click", () => this.browse(-1));
    part("sheet").addEventListener("mousedown", (event) => this.press(event));
    part("sheet").addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(part("sheet"));
    part("add-colleagues").addEventListener("click", () => this.addColleagues());
    for (const [name, button] of Object.entries(this.filterButtons)) {
      button.addEventListener("click", () => this.setFilter(this.filter === name ? null : name));
    }
  }

  update(data, send) {
    const isAnotherTable = !this.data || whoseTable(data) !== whoseTable(this.data);
    this.data = data;
    this.savedRows = data.rows.map((row) => ({
      choices: asCells(row.choices),
      never: asCells(row.never),
      colleagues: asCells(row.colleagues),
    }));
    this.outbox.send = send;
    this.outbox.acknowledge(data.lastSerial);
    this.hasColleagues ||= data.usesColleagues;
    this.root.dataset.side = data.side;
    this.demand.update(data.demand, data.words);
    this.showNotes(data.pasteNotes);
    this.refreshRows();
    if (isAnotherTable) this.setFilter(null);
    else this.draw();
    this.offer({ keepsActive: true });
  }

  // What is shown

  get people() {
    return this.data.people[this.data.side];
  }

  get others() {
    return this.data.people[this.data.side === "chief" ? "steward" : "chief"];
  }

  // Works out the rows with the waiting steps in them, and from those the columns.
  refreshRows() {
    const { side, words, choiceHeadings } = this.data;
    const before = this.columns?.[this.cursor.at];
    this.rows = this.savedRows.map((row, at) => this.outbox.preview(side, this.people[at].name, row));
    const wanted = this.rows.reduce((most, row) => Math.max(most, row.choices.length + 1), FEWEST_CHOICE_COLUMNS);
    this.columns = choiceHeadings.slice(0, wanted).map((heading, place) => ({ column: "choices", place, heading }));
    this.lastChoice = this.columns.length - 1;
    this.columns.push({ column: "never", heading: words.never });
    if (side === "steward" && this.hasColleagues) this.columns.push({ column: "colleagues", heading: words.colleagues });
    // The cursor stays in its column as the number of choices changes.
    const pinned = this.columns.findIndex(({ column }) => column !== "choices" && column === before?.column);
    this.cursor.at = pinned < 0 ? Math.min(this.cursor.at, this.lastChoice) : pinned;
  }

  // The cursor's person, column and cells. A list has no gaps, so among the choices it is at most just past the last.
  get here() {
    const index = this.lines[this.cursor.line];
    if (index === undefined) return null;
    const row = this.rows[index];
    const isChoice = this.cursor.at <= this.lastChoice;
    const at = isChoice ? Math.min(this.cursor.at, row.choices.length) : this.cursor.at;
    const { column, heading } = this.columns[at];
    const cells = isChoice ? row.choices.slice(at, at + 1) : row[column];
    return { person: this.people[index].name, row, at, column, heading, isChoice, cells };
  }

  // Rows are picked only here, so that none vanishes while it is typed in. A search looks past the filter.
  narrow() {
    const isSearch = this.find.value.trim() !== "";
    const { found, isClear } = search(this.people, this.find.value);
    this.lines = isSearch || !this.filter ? found : found.filter((at) => FILTERS[this.filter](this.rows[at]));
    this.isClearlyFound = isClear;
    this.cursor = { line: 0, at: 0 };
    this.part("sheet").scrollTo(0, 0);
    this.draw();
  }

  setFilter(name) {
    this.filter = name;
    this.find.value = "";
    this.narrow();
  }

  addColleagues() {
    this.hasColleagues = true;
    this.refreshRows();
    this.cursor.at = this.columns.length - 1;
    this.draw();
    this.entry.focus();
  }

  // Only when they change, or a screen reader would read them out after every name.
  showNotes(notes) {
    const list = this.part("notes");
    if (list.textContent !== notes.join("")) list.replaceChildren(...notes.map((note) => element("li", "", note)));
  }

  draw() {
    const { words, side, choiceHeadings } = this.data;
    this.find.placeholder = this.find.ariaLabel = words.find;
    for (const [name, button] of Object.entries(this.filterButtons)) {
      const count = this.rows.filter(FILTERS[name]).length;
      button.textContent = fill(words[name], { count });
      button.ariaPressed = this.filter === name;
      button.hidden = !count && this.filter !== name;
    }
    const hidden = side !== "steward" || this.hasColleagues;
    Object.assign(this.part("add-colleagues"), { textContent: words.addColleagues, hidden });
    Object.assign(this.part("saving"), { textContent: words.saving, hidden: !this.outbox.steps.length });
    this.sheet.draw({
      columns: this.columns,
      count: this.lines.length,
      lineAt: (line) => ({ person: this.people[this.lines[line]], row: this.rows[this.lines[line]] }),
      hasLongList: (row) => row.choices.length > choiceHeadings.length,
      words,
    });
    this.placeEntry();
  }

  placeEntry() {
    const { here, entry } = this;
    entry.hidden = !here;
    if (!here) return;
    const { words } = this.data;
    const content = here.cells.map(({ text }) => text).join(", ");
    entry.ariaLabel = fill(words.cell, { person: here.person, column: here.heading, content });
    entry.placeholder = here.cells.length ? "" : words.typeName;
    const cell = this.sheet.markCell(this.cursor.line, here.at);
    const box = cell?.getBoundingClientRect();
    const area = this.sheet.clearArea(here.column);
    const middle = box && { x: box.left + box.width / 2, y: box.top + box.height / 2 };
    const isInView = box && area.left < middle.x && middle.x < area.right && area.top < middle.y && middle.y < area.bottom;
    this.root.classList.toggle("cm-scrolled-away", !isInView);
    if (!isInView) return;
    const frame = this.part("frame").getBoundingClientRect();
    const [left, top] = [box.left - frame.left, box.top - frame.top];
    Object.assign(entry.style, { left: `${left}px`, top: `${top}px`, width: `${box.width}px` });
    this.picker.place(this.part("frame"));
  }

  // Fills the picker for what is typed. Enter takes a name unasked only if it fits better than every other.
  offer({ keepsActive = false } = {}) {
    const { here, entry, picker } = this;
    const { words } = this.data;
    const offered = { options: [], active: -1, hint: "", named: [] };
    if (here && entry.matches(":focus")) {
      const among = here.column === "colleagues" ? this.people : this.others;
      const doubtful = here.cells.find(({ problem }) => problem);
      if (this.typedName) {
        const { found, isClear } = search(among, this.typedName);
        offered.options = found.map((at) => among[at]);
        offered.active = isClear ? 0 : -1;
        offered.hint = isClear ? "" : found.length ? words.several : words.nobodyShown;
      } else if (doubtful) {
        offered.options = doubtful.suggestions.map((name) => among.find((each) => each.name === name));
        offered.hint = doubtful.problem;
      } else if (this.isBrowsing) {
        offered.options = among;
      }
      if (!here.isChoice || this.isBrowsing) offered.named = here.cells;
    }
    if (keepsActive) offered.active = picker.active;
    picker.show(offered, words);
    picker.place(this.part("frame"));
  }

  // Moving

  moveTo({ line = this.cursor.line, at = this.cursor.at }) {
    this.cursor = { line: within(line, this.lines.length), at: within(at, this.columns.length) };
    this.isBrowsing = this.hasJustTyped = this.hasJustNamedAll = false;
    if (this.here) this.sheet.reveal(this.cursor.line, this.here.at, this.here.column);
    this.draw();
    this.offer();
  }

  // Returns the column to the right. From the end of a list, that is Never with.
  get nextColumn() {
    const { at, isChoice, cells } = this.here;
    return isChoice && !cells.length ? this.lastChoice + 1 : at + 1;
  }

  nextPerson() {
    if (this.find.value.trim()) this.backToFind();
    else this.moveTo({ line: this.cursor.line + 1, at: 0 });
  }

  backToFind() {
    this.isClearlyFound = false; // so that one Enter too many does not go back into the same row
    this.find.focus();
    this.find.select();
  }

  press(event) {
    const row = event.target.closest("[data-line]");
    if (!row) return;
    event.preventDefault();
    this.commit();
    this.moveTo({ line: Number(row.dataset.line), at: Number(event.target.closest("[data-at]")?.dataset.at ?? 0) });
    this.entry.focus({ preventScroll: true });
  }

  browse(active) {
    this.isBrowsing = true;
    this.offer();
    if (!this.typedName) this.picker.activate(active);
  }

  leave() {
    // The entry keeps its place, and what is typed, while another window is in front.
    if (!document.hasFocus() && this.root.getRootNode().activeElement === this.entry) return;
    this.commit();
    this.isBrowsing = false;
    this.offer();
  }

  // Editing

  get typedName() {
    return this.entry.value.replace(TIE, "").replace(NEXT_NAME, "").trim();
  }

  send(kind, details) {
    const { person, column } = this.here ?? {};
    this.outbox.add({ kind, side: this.data.side, person, column, ...details });
    this.refreshRows();
    this.draw();
  }

  typed({ isComposing }) {
    const isEnded = !isComposing && NEXT_NAME.test(this.entry.value);
    if (isEnded) this.accept(this.picker.picked);
    else this.moveTo(this.cursor);
  }

  // Saves the picked person, or else the text as typed, which Python then asks about. Returns whether there was any.
  commit(person = this.picker.picked) {
    const { here, entry } = this;
    const [text, isTie] = [person?.name ?? this.typedName, TIE.test(entry.value)];
    entry.value = "";
    this.picker.activate(-1);
    if (!here || !(text || isTie)) return false;
    this.cursor.at = here.at;
    // Among several names, a new one takes the place of one that was in doubt.
    const doubtful = here.cells.findIndex(({ problem }) => problem);
    const isCorrection = doubtful >= 0 && here.cells[doubtful].suggestions.includes(text);
    const place = here.isChoice ? here.at : isCorrection ? doubtful : here.cells.length;
    if (text) this.send("put", { place, text, picked: Boolean(person) });
    if (isTie && here.isChoice && place > 0) this.send("tie", { place, tied: Boolean(text) || !here.cells[0]?.tied });
    return true;
  }

  // Saves a name and goes on to the next choice. The other columns take several names, so there the cursor stays.
  accept(person) {
    const isSaved = this.commit(person);
    const { isChoice, at } = this.here;
    this.moveTo({ at: isSaved && isChoice ? at + 1 : at });
    this.hasJustTyped = true;
    this.hasJustNamedAll = isSaved && at === this.lastChoice;
    // Past the last column of a list that could go on, more names must not run on into Never with.
    if (isSaved && at === this.lastChoice && at + 1 < this.others.length) this.backToFind();
  }

  remove(place) {
    const { isChoice, at, cells } = this.here;
    if (cells.length) this.send("remove", { place: isChoice ? at : place });
    this.moveTo(this.cursor);
  }

  // Takes out the choice, or of several names the one in doubt or else the last.
  removeByKey(isBackspace) {
    const { isChoice, at, cells } = this.here;
    if (isBackspace && isChoice && !cells.length) this.moveTo({ at: at - 1 });
    const doubtful = cells.findIndex(({ problem }) => problem);
    this.remove(doubtful < 0 ? cells.length - 1 : doubtful);
  }

  shiftChoice(by) {
    const { isChoice, at, row } = this.here;
    const later = Math.max(at, at + by);
    if (!isChoice || later < 1 || later >= row.choices.length || later > this.lastChoice) return;
    this.send("swap", { place: later });
    this.moveTo({ at: at + by });
  }

  pasteInFind(event) {
    const text = event.clipboardData.getData("text/plain");
    if (!text.includes("\t")) return;
    event.preventDefault();
    this.send("paste", { text, people: [], column: "choices", place: 0, shown: this.lastChoice + 1 });
  }

  pasteInEntry(event) {
    const text = event.clipboardData.getData("text/plain");
    event.preventDefault();
    this.entry.value = "";
    const below = this.lines.slice(this.cursor.line, this.cursor.line + text.split(/\r\n?|\n/).length);
    const people = below.map((at) => this.people[at].name);
    this.send("paste", { text, people, place: this.here.at, shown: this.lastChoice + 1 });
    this.offer();
  }

  // Keys

  keyInFind(event) {
    // Enter never picks one of several people, because the next keys would overwrite that person's list.
    const goesIn = event.key === "ArrowDown" || (event.key === "Enter" && this.isClearlyFound);
    if (event.isComposing) return;
    if (event.key === "Escape") this.setFilter(this.filter);
    if (!goesIn || !this.here) return;
    event.preventDefault();
    this.moveTo({ line: 0, at: 0 });
    this.entry.focus();
  }

  keyInEntry(event) {
    if (event.isComposing || !this.here) return;
    const modifiers = [(event.ctrlKey || event.metaKey) && "Ctrl", event.altKey && "Alt", event.shiftKey && "Shift"];
    const name = [...modifiers.filter(Boolean), event.key].join("+");
    const isPicking = this.entry.value !== "" || this.isBrowsing;
    const action = (isPicking ? this.keysWhilePicking() : this.keysOnACell())[name];
    if (action) {
      event.preventDefault();
      action();
    }
  }

  keysWhilePicking() {
    const { picker, entry } = this;
    const saveAndMove = (by) => {
      this.commit();
      this.moveTo({ at: this.here.at + by });
    };
    return {
      Enter: () => this.accept(picker.picked),
      Tab: () => (this.here.isChoice ? this.accept(picker.picked) : saveAndMove(1)),
      "Shift+Tab": () => saveAndMove(-1),
      ArrowDown: () => picker.activate(picker.active + 1),
      ArrowUp: () => picker.activate(Math.max(picker.active - 1, 0)),
      Escape: () => {
        entry.value = "";
        this.moveTo(this.cursor);
      },
      ...(!entry.value && { Delete: () => this.removeByKey(false), Backspace: () => this.removeByKey(true) }),
    };
  }

  keysOnACell() {
    const { at, row, cells } = this.here;
    const { line } = this.cursor;
    const right = () => this.moveTo({ at: this.nextColumn });
    const left = () => this.moveTo({ at: at - 1 });
    // Someone who types without looking up must get to the next person, whatever became of the last name.
    const hasSuggestions = !this.hasJustTyped && cells.find(({ problem }) => problem)?.suggestions.length;
    return {
      Enter: () => (hasSuggestions ? this.browse(0) : this.nextPerson()),
      // At either end of a row, Tab leaves the table.
      // A list that names everyone ends in Never with, so that Tab stays, and the count of Tabs is as for any list.
      Tab: this.hasJustNamedAll ? () => this.moveTo(this.cursor) : at < this.columns.length - 1 && right,
      "Shift+Tab": at > 0 && left,
      ArrowRight: right,
      ArrowLeft: left,
      ArrowDown: () => this.moveTo({ line: line + 1 }),
      ArrowUp: () => this.moveTo({ line: line - 1 }),
      PageDown: () => this.moveTo({ line: line + LINES_IN_A_PAGE }),
      PageUp: () => this.moveTo({ line: line - LINES_IN_A_PAGE }),
      Home: () => this.moveTo({ at: 0 }),
      End: () => this.moveTo({ at: Math.min(row.choices.length, this.lastChoice) }),
      "Alt+ArrowDown": () => this.browse(0),
      "Shift+ArrowLeft": () => this.shiftChoice(-1),
      "Shift+ArrowRight": () => this.shiftChoice(1),
      Delete: () => this.removeByKey(false),
      Backspace: () => this.removeByKey(true),
      "Ctrl+z": () => this.send("undo"),
      Escape: () => this.backToFind(),
    };
  }
}

export default function render({ data, parentElement, setStateValue }) {
  const root = parentElement.querySelector(".cm-lists");
  root.table ??= new ListTable(root);
  root.table.update(data, (outbox) => setStateValue("outbox", outbox));
}
