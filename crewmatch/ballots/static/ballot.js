// Tapping names into order. The list is { choices, never }, and { colleagues } too if they are asked for.
// Each part is an array of ids.

const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);
const searchable = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
const idsIn = (items) => Array.from(items, (item) => item.dataset.id);
const keeping = (list, isKept) => Object.fromEntries(Object.entries(list).map(([part, ids]) => [part, ids.filter(isKept)]));
const without = (list, id) => keeping(list, (each) => each !== id);

// Storage can be forbidden, and then the list is only on the page.
function attempt(action) {
  try {
    return action();
  } catch {
    return null;
  }
}

// Phones reload a page that was left for a while.
function draftOf({ person, version }) {
  const stored = attempt(() => JSON.parse(sessionStorage.getItem(person)));
  return {
    // What was saved since, on another device, is newer than the draft.
    list: stored?.version === version ? stored.list : null,
    keep: (list) => attempt(() => sessionStorage.setItem(person, JSON.stringify({ version, list }))),
    drop: () => attempt(() => sessionStorage.removeItem(person)),
  };
}

// On a shared computer, nothing may be stored.
const NO_DRAFT = { list: null, keep() {}, drop() {} };

// By id, in order of name. The Chinese order goes by pinyin, and leaves other names alphabetical.
function candidateRows(page) {
  const collator = new Intl.Collator("zh", { numeric: true });
  const rows = Array.from(page.querySelectorAll(".people li"));
  rows.sort((one, other) => collator.compare(one.textContent, other.textContent));
  for (const row of rows) {
    const buttons = page.querySelector("#candidate").content.cloneNode(true);
    buttons.querySelector(".name").append(...row.childNodes);
    row.append(buttons);
    row.parentNode.append(row);
  }
  return new Map(rows.map((row) => [row.dataset.id, row]));
}

function drawChosen(page, rows, selector, ids) {
  const holder = page.querySelector(selector);
  holder.textContent = "";
  ids.forEach((id, place) => {
    const item = page.querySelector("#chosen").content.firstElementChild.cloneNode(true);
    item.dataset.id = id;
    item.querySelector(".name").replaceWith(rows.get(id).querySelector(".name").cloneNode(true));
    item.querySelector(".up").disabled = place === 0;
    item.querySelector(".down").disabled = place === ids.length - 1;
    holder.append(item);
  });
}

function drawList(page, rows, list) {
  for (const [part, ids] of Object.entries(list)) drawChosen(page, rows, `#${part}`, ids);
  if (list.colleagues) page.querySelector("#no-colleagues").hidden = list.colleagues.length > 0;
  page.querySelector("#empty").hidden = list.choices.length > 0;
  page.querySelector("#never-heading").hidden = list.never.length === 0;
  for (const [id, row] of rows) {
    const place = list.choices.indexOf(id) + 1;
    const mark = list.colleagues?.includes(id) ? "✓" : place || "";
    row.querySelector("b").textContent = mark;
    row.querySelector(".pick").setAttribute("aria-pressed", mark !== "");
    row.querySelector(".never")?.setAttribute("aria-pressed", list.never.includes(id));
  }
}

const rowsInView = (page) => page.querySelectorAll(".people:not([hidden]) li:not([hidden])");

function filter(page, rows) {
  const words = searchable(page.querySelector("#search").value).split(/\s+/);
  for (const row of rows.values()) {
    const name = searchable(row.querySelector(".name").textContent).replace(/\s/g, "");
    row.hidden = !words.every((word) => name.includes(word) || row.dataset.pinyin?.includes(word));
  }
  page.querySelector("#no-match").hidden = rowsInView(page).length > 0;
}

// Shows the names for one of the two questions: the chiefs, or the possible colleagues.
function showQuestion(page, rows, pressed) {
  for (const button of page.querySelectorAll("#questions button")) {
    button.setAttribute("aria-pressed", button === pressed);
    page.querySelector(`#${button.dataset.shows}`).hidden = button !== pressed;
  }
  page.querySelector("#colleagues-question").hidden = page.querySelector("#possible-colleagues").hidden;
  page.querySelector("#search").value = "";
  filter(page, rows);
  // Back to the first name, if the other question's names were scrolled under the search box.
  const [names, finder] = [`#${pressed.dataset.shows}`, "#finder"].map((each) => page.querySelector(each).getBoundingClientRect());
  scrollBy(0, Math.min(0, names.top - finder.bottom));
}

// The list above grows with each tap, which would otherwise move the names under the finger.
function keepingStill(element, change) {
  const before = element.getBoundingClientRect().top;
  change();
  scrollBy(0, element.getBoundingClientRect().top - before);
}

// Returns a function that says whether there is an unsaved list.
export function edit(page, { save, showSaved, keepsDraft }) {
  const find = (selector) => page.querySelector(selector);
  const [ballot, receipt, search] = ["#ballot", "#receipt", "#search"].map(find);
  const words = ballot.dataset;
  const rows = candidateRows(page);
  const parts = ["choices", "never", "colleagues"].filter((part) => find(`#${part}`));
  const saved = Object.fromEntries(parts.map((part) => [part, idsIn(page.querySelectorAll(`[data-part=${part}] li`))]));
  const draft = keepsDraft ? draftOf(page.dataset) : NO_DRAFT;
  let list = saved;

  const isSaved = () => receipt && same(list, saved);

  function setList(changed) {
    list = changed;
    drawList(page, rows, list);
    find("#problem").textContent = "";
    find("#state").textContent = `${isSaved() ? words.saved : words.unsaved} · ${list.choices.length}/${words.most}`;
    find("#state").className = isSaved() ? "" : "unsaved";
    if (same(list, saved)) draft.drop();
    else draft.keep(list);
  }

  function toggle(id, part, most, refusal) {
    const changed = without(list, id);
    if (!list[part].includes(id)) {
      if (list[part].length >= Number(most)) {
        find("#problem").textContent = refusal;
        return;
      }
      changed[part].push(id);
    }
    const isSearching = search.value !== "";
    keepingStill(isSearching ? search : rows.get(id), () => {
      setList(changed);
      search.value = "";
      filter(page, rows);
    });
    if (isSearching) search.focus({ preventScroll: true });
  }

  function move(id, step, button) {
    const place = list.choices.indexOf(id) + step;
    const changed = without(list, id);
    changed.choices.splice(place, 0, id);
    setList(changed);
    const moved = find("#choices").children[place];
    (moved.querySelector(`.${button}:enabled`) ?? moved.querySelector("button:enabled")).focus();
  }

  function startEditing() {
    ballot.hidden = false;
    if (receipt) receipt.hidden = true;
  }

  async function send() {
    const controls = Array.from(ballot.querySelectorAll("button:enabled"));
    for (const control of controls) control.disabled = true;
    find("#state").textContent = words.saving;
    const { page: next, problem } = await save(list);
    if (next) draft.drop();
    if (!page.isConnected) return;
    if (next) {
      showSaved(next);
      return;
    }
    for (const control of controls) control.disabled = false;
    setList(list);
    // An unchanged list is still saved, whatever became of this try.
    if (isSaved()) find("#problem").textContent = problem || words.offlineUnchanged;
    else find("#problem").textContent = `${words.failed} ${problem || words.offline}`;
  }

  const taps = {
    pick: (id) =>
      rows.get(id).closest("#candidates")
        ? toggle(id, "choices", words.most, words.full)
        : toggle(id, "colleagues", words.mostColleagues, words.tooManyColleagues),
    never: (id) => toggle(id, "never", words.mostNever, words.tooManyNever),
    up: (id) => move(id, -1, "up"),
    down: (id) => move(id, 1, "down"),
    remove: (id) => setList(without(list, id)),
  };
  ballot.addEventListener("click", ({ target }) => {
    const button = target.closest("li button");
    if (button && !button.disabled) taps[button.className](button.closest("li").dataset.id);
  });
  search.addEventListener("input", () => filter(page, rows));
  search.addEventListener("keydown", (event) => {
    const matches = rowsInView(page);
    // While a name is being composed in Chinese, Enter belongs to the keyboard.
    if (event.key === "Enter" && !event.isComposing && search.value && matches.length === 1) {
      matches[0].querySelector(".pick").click();
    }
  });
  for (const button of page.querySelectorAll("#questions button")) {
    button.addEventListener("click", () => showQuestion(page, rows, button));
  }
  find("#save").addEventListener("click", send);
  find("#change")?.addEventListener("click", startEditing);

  // The questions and the people may have changed since the draft was kept.
  const drafted = Object.fromEntries(parts.map((part) => [part, draft.list?.[part] ?? saved[part]]));
  setList(keeping(drafted, (id) => rows.has(id)));
  if (!same(list, saved)) startEditing();
  return () => !same(list, saved);
}
