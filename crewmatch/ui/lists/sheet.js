// Draws the table's headings and the rows that are in view, and scrolls to a cell.
import { drawChanged, element, fill, linesInView } from "./dom.js";

const ROW_PX = 32;

export class Sheet {
  constructor(scroller) {
    this.scroller = scroller;
    this.grid = scroller.querySelector(".cm-grid");
  }

  // `columns` each have a `column`, a `heading` and, among the choices, a `place`. `lineAt` gives a person and a row.
  draw({ columns, count, lineAt, hasLongList, words }) {
    const choices = columns.filter(({ column }) => column === "choices").length;
    this.grid.style.setProperty("--choices", choices);
    this.grid.style.setProperty("--pinned", columns.length - choices);
    this.grid.ariaLabel = words.table;
    this.grid.ariaRowCount = count + 1;
    drawChanged(this.grid.querySelector(".cm-headings"), [{ column: "person", heading: words.person }, ...columns], (each) =>
      element("div", `cm-cell cm-${each.column}`, each.heading, { role: "columnheader" }),
    );
    const holder = this.grid.querySelector(".cm-rows");
    const items = linesInView(this.scroller, holder, count, ROW_PX).map((line) => ({ line, columns, ...lineAt(line) }));
    drawChanged(holder, items, ({ line, person, row }) => {
      const drawn = rowElement(line, person, row, columns, words);
      if (hasLongList(row)) drawn.children[choices].append(element("b", "", "…", { title: words.goesOn }));
      return drawn;
    });
    const { scrollLeft, clientWidth, scrollWidth } = this.scroller;
    this.grid.classList.toggle("cm-goes-on", scrollLeft + clientWidth < scrollWidth - 1);
    Object.assign(this.scroller.querySelector(".cm-nobody"), { hidden: count > 0, textContent: words.nobodyShown });
  }

  // Marks the cursor's row, and returns its cell if that is drawn.
  markCell(line, at) {
    for (const row of this.grid.querySelector(".cm-rows").children) {
      row.classList.toggle("cm-current", Number(row.dataset.line) === line);
    }
    return this.grid.querySelector(`[data-line="${line}"] > [data-at="${at}"]`);
  }

  // Returns the part of the window in which a column's cells are not under the headings or the pinned columns.
  clearArea(column) {
    const { top, left, right } = this.scroller.getBoundingClientRect();
    const edge = (name, side) => this.grid.querySelector(`.cm-headings > .cm-${name}`).getBoundingClientRect()[side];
    const area = { top: top + ROW_PX, bottom: top + this.scroller.clientHeight + 1, left, right };
    const isPinned = getComputedStyle(this.grid.querySelector(".cm-never")).position === "sticky";
    if (column === "choices" || !isPinned) area.left = edge("person", "right");
    if (column === "choices" && isPinned) area.right = edge("never", "left");
    return area;
  }

  reveal(line, at, column) {
    const { scroller } = this;
    const lowest = (line + 2) * ROW_PX - scroller.clientHeight;
    scroller.scrollTop = Math.min(Math.max(scroller.scrollTop, lowest), line * ROW_PX);
    const heading = this.grid.querySelector(".cm-headings").children[at + 1].getBoundingClientRect();
    const { left, right } = this.clearArea(column);
    scroller.scrollLeft += Math.min(heading.left - left, 0) || Math.max(heading.right - right, 0);
  }
}

function rowElement(line, person, row, columns, words) {
  const drawn = element("div", "cm-row", "", { role: "row", "data-line": line, "aria-rowindex": line + 2 });
  const head = element("div", "cm-cell cm-person", "", { role: "rowheader", title: person.name });
  head.append(element("span", "cm-text", person.name), element("span", "cm-number", person.number));
  drawn.append(head);
  for (const [at, { column, place }] of columns.entries()) {
    const cells = column === "choices" ? row.choices.slice(place, place + 1) : row[column];
    drawn.append(cellElement(cells, column, at, words));
  }
  return drawn;
}

function cellElement(cells, column, at, words) {
  const text = cells.map((cell) => cell.text).join(", ");
  const problem = cells.find((cell) => cell.problem)?.problem;
  const isTied = cells[0]?.tied;
  const title = problem ?? (isTied ? fill(words.tied, { name: text }) : text);
  const drawn = element("div", `cm-cell cm-${column}`, "", { role: "gridcell", "data-at": at, title });
  drawn.classList.toggle("cm-problem", Boolean(problem));
  if (isTied) drawn.append(element("b", "cm-tie", "="));
  drawn.append(element("span", "cm-text", text));
  if (cells.length > 1) drawn.append(element("span", "cm-badge", cells.length));
  if (problem) drawn.append(element("b", "", "?"));
  return drawn;
}
