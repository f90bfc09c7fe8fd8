// The list that opens under the cursor: the names to pick from, why a cell does not count, and the names in a cell.
import { element, fill } from "./dom.js";

const MOST_OPTIONS = 60; // past this, typing a letter is quicker than scrolling

export class Picker {
  options = [];
  active = -1;

  constructor(box, entry, { onPick, onRemove }) {
    Object.assign(this, { box, entry });
    // The entry keeps the focus, or leaving it would save what is half typed.
    box.addEventListener("mousedown", (event) => event.preventDefault());
    box.addEventListener("click", ({ target }) => {
      const { option, place } = target.closest("[data-option], [data-place]")?.dataset ?? {};
      if (option) onPick(this.options[option]);
      if (place) onRemove(Number(place));
    });
  }

  get picked() {
    return this.options[this.active];
  }

  // `active` is the index of the option that Enter takes, or -1. `named` are the cells to offer for removal.
  show({ options, active, hint, named }, words) {
    this.options = options.slice(0, MOST_OPTIONS);
    this.box.querySelector("#cm-hint").textContent = hint;
    this.box.querySelector(".cm-named").replaceChildren(...named.map((cell, place) => removeButton(cell, place, words)));
    this.box.querySelector("#cm-options").replaceChildren(...this.options.map(optionLine));
    this.box.hidden = !options.length && !hint && !named.length;
    this.entry.ariaExpanded = options.length > 0;
    this.activate(active);
  }

  activate(index) {
    this.active = Math.min(index, this.options.length - 1);
    const list = this.box.querySelector("#cm-options");
    for (const [at, line] of [...list.children].entries()) line.ariaSelected = at === this.active;
    const line = list.children[this.active];
    this.entry.setAttribute("aria-activedescendant", line?.id ?? "");
    list.scrollTop = line ? line.offsetTop - list.offsetTop - list.clientHeight / 2 : 0;
  }

  // Opens below the entry, or above it where the window ends.
  place(frame) {
    if (this.box.hidden) return;
    const [outer, cell] = [frame, this.entry].map((each) => each.getBoundingClientRect());
    const { offsetWidth: width, offsetHeight: height } = this.box;
    const top = cell.bottom + height < innerHeight ? cell.bottom : cell.top - height;
    this.box.style.top = `${top - outer.top}px`;
    this.box.style.left = `${Math.max(Math.min(cell.left, outer.right - width) - outer.left, 0)}px`;
  }
}

function optionLine({ name, number }, index) {
  const line = element("div", "cm-option", name, { id: `cm-option-${index}`, role: "option", "data-option": index });
  line.append(" ", element("span", "cm-number", number));
  return line;
}

function removeButton({ text, problem }, place, words) {
  const label = fill(words.remove, { name: text });
  const attributes = { "data-place": place, "aria-label": label, title: label, tabindex: -1 };
  return element("button", problem ? "cm-problem" : "", `${text} ×`, attributes);
}
