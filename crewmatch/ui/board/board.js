// Draws the cards that Python describes, and reports picks, moves and swaps. Names go in only as text.

const DRAG_AFTER_PX = 6;
const SCROLL_ZONE_PX = 70;

function element(tag, className, text = "") {
  const made = document.createElement(tag);
  made.className = className;
  made.textContent = text;
  return made;
}

function button(className, data) {
  const made = element("button", className);
  Object.assign(made.dataset, data);
  made.tabIndex = -1;
  return made;
}

function personButton(person, side, words) {
  const made = button(`cm-${side === "chief" ? "chief" : "seat"} cm-person`, { side, name: person.name });
  const line = element("span", "cm-name", person.name);
  if (person.number) line.append(" ", element("span", "cm-number", person.number));
  if (person.wish) {
    const mark = element("span", `cm-${person.wish}`, person.wish === "granted" ? "✓" : words.missed);
    mark.title = words[person.wish];
    line.append(" ", mark);
  }
  if (person.colleagues) {
    const title = person.colleagues;
    line.append(" ", Object.assign(element("span", "cm-colleague"), { title, role: "img", ariaLabel: title }));
  }
  for (const mark of person.marks) line.append(" ", element("span", "cm-mark", mark));
  made.append(line);
  if (side === "steward") {
    made.prepend(element("span", "cm-grip"));
    const note = Object.assign(element("small", "", person.note), person.explained && { title: person.explained });
    made.append(note, element("span", "cm-hint"));
  }
  return made;
}

function teamCard({ chief, seats, remark, isWide }, words) {
  const card = element("div", chief ? "cm-team" : "cm-team cm-reserve");
  card.classList.toggle("cm-wide", Boolean(isWide));
  card.style.setProperty("--seats", isWide ? 1 : seats.length);
  const slot = button("cm-slot", chief ? { chief: chief.name } : {});
  slot.append(element("span", "cm-rank"), element("span", "cm-hint"));
  card.append(chief ? personButton(chief, "chief", words) : element("div", "cm-chief", words.reserve), slot);
  card.append(...seats.map((seat) => personButton(seat, "steward", words)));
  if (remark) card.append(element("div", "cm-remark", remark));
  return card;
}

function showHint(target, hint) {
  const badge = target.querySelector(".cm-hint");
  const { text = "", kind = "", title = "" } = hint ?? {};
  if (badge.textContent === text && target.title === title) return;
  badge.textContent = text;
  badge.dataset.kind = kind;
  target.title = title;
}

function firstOf(card) {
  return card?.querySelector(".cm-slot:enabled, .cm-seat") ?? card?.querySelector("button");
}

class Board {
  constructor(root) {
    this.root = root;
    root.addEventListener("click", (event) => this.click(event));
    root.addEventListener("keydown", (event) => this.key(event));
    root.addEventListener("pointerdown", (event) => this.press(event));
    root.addEventListener("pointermove", (event) => this.pull(event));
    root.addEventListener("pointerup", (event) => this.release(event, true));
    root.addEventListener("pointercancel", (event) => this.release(event, false));
  }

  update({ cards, hints, picked, reveal, words }, send) {
    this.send = send;
    // Hints arrive in the middle of a drag, so the cards are rebuilt only when they differ.
    const drawn = JSON.stringify(cards);
    if (drawn !== this.drawn) {
      const hadFocus = this.root.matches(":focus-within");
      this.drawn = drawn;
      this.root.replaceChildren(...cards.map((card) => teamCard(card, words)));
      this.rove(this.find(this.last) ?? this.root.querySelector(".cm-person"), hadFocus);
    }
    [...this.root.querySelectorAll(".cm-team")].forEach((card, at) => {
      const hint = hints[at];
      const slot = card.querySelector(".cm-slot");
      slot.disabled = !hint;
      Object.assign(slot.querySelector(".cm-rank"), { textContent: hint?.rank ?? "", title: hint?.explained ?? "" });
      card.classList.toggle("cm-wanted", Boolean(hint?.isWanted));
      showHint(slot, hint?.move);
      card.querySelectorAll(".cm-seat").forEach((seat, place) => showHint(seat, hint?.swaps[place]));
    });
    if (!this.drag?.ghost) this.mark(picked);
    if (reveal !== this.revealed && picked) this.find(picked)?.scrollIntoView({ block: "center" });
    this.revealed = reveal;
  }

  find(who) {
    const people = [...this.root.querySelectorAll(".cm-person")];
    return who && people.find(({ dataset }) => dataset.side === who.side && dataset.name === who.name);
  }

  mark(who) {
    this.picked = who;
    this.root.querySelector("[aria-pressed]")?.removeAttribute("aria-pressed");
    this.find(who)?.setAttribute("aria-pressed", "true");
  }

  pick(person) {
    const who = person && { side: person.dataset.side, name: person.dataset.name };
    this.last = who ?? this.last;
    this.mark(who);
    this.send({ kind: "pick", side: who?.side, who: who?.name });
  }

  // The picked steward goes to the target's team, in exchange if the target is a steward.
  drop(target) {
    const card = target?.closest(".cm-team");
    if (this.picked?.side !== "steward" || !card || card.contains(this.find(this.picked))) return false;
    const seat = target.closest(".cm-seat");
    const chief = card.querySelector(".cm-slot").dataset.chief ?? null;
    this.send({ kind: seat ? "swap" : "move", who: this.picked.name, target: seat ? seat.dataset.name : chief });
    this.mark(null);
    return true;
  }

  click({ target }) {
    const person = target.closest(".cm-person");
    if (target.closest("button") && !this.drop(target) && person) {
      this.pick(person.hasAttribute("aria-pressed") ? null : person);
    }
  }

  // The board is one stop for Tab. Up and Down go through people, and Left and Right through teams.
  key(event) {
    const buttons = [...this.root.querySelectorAll("button:enabled")];
    const here = buttons.indexOf(event.target);
    const card = event.target.closest(".cm-team");
    const actions = {
      ArrowUp: () => this.rove(buttons[here - 1], true),
      ArrowDown: () => this.rove(buttons[here + 1], true),
      ArrowLeft: () => this.rove(firstOf(card.previousElementSibling), true),
      ArrowRight: () => this.rove(firstOf(card.nextElementSibling), true),
      Escape: () => this.pick(null),
      z: (event.ctrlKey || event.metaKey) && (() => this.send({ kind: "undo" })),
    };
    if (actions[event.key]) {
      event.preventDefault();
      actions[event.key]();
    }
  }

  rove(target, focus) {
    if (!target || target.disabled) return;
    for (const other of this.root.querySelectorAll("[tabindex='0']")) other.tabIndex = -1;
    target.tabIndex = 0;
    if (focus) target.focus();
  }

  // A finger drags only by the grip, so that it can still scroll the page.
  press({ target, pointerType, button: which, clientX, clientY }) {
    const seat = target.closest(pointerType === "touch" ? ".cm-grip" : ".cm-seat")?.closest(".cm-seat");
    this.drag = seat && !which ? { seat, x: clientX, y: clientY } : null;
  }

  pull(event) {
    const { drag } = this;
    if (!drag || !event.buttons) return;
    if (!drag.ghost) {
      if (Math.hypot(event.clientX - drag.x, event.clientY - drag.y) < DRAG_AFTER_PX) return;
      this.root.setPointerCapture(event.pointerId);
      drag.ghost = element("div", "cm-ghost", drag.seat.dataset.name);
      this.root.after(drag.ghost);
      this.pick(drag.seat);
    }
    drag.ghost.style.translate = `${event.clientX + 10}px ${event.clientY - 30}px`;
    drag.over?.classList.remove("cm-over");
    drag.over = this.under(event);
    drag.over?.classList.add("cm-over");
    const push = (event.clientY > innerHeight - SCROLL_ZONE_PX) - (event.clientY < SCROLL_ZONE_PX);
    document.querySelector("[data-testid=stMain]")?.scrollBy(0, 14 * push);
  }

  under({ clientX, clientY }) {
    const stack = this.root.getRootNode().elementsFromPoint(clientX, clientY);
    return stack.find((each) => each.matches(".cm-seat, .cm-team"));
  }

  release(event, isDrop) {
    const { drag } = this;
    this.drag = null;
    if (!drag?.ghost) return;
    drag.ghost.remove();
    drag.over?.classList.remove("cm-over");
    if (isDrop) this.drop(this.under(event));
  }
}

export default function render({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".cm-teams");
  root.board ??= new Board(root);
  root.board.update(data, (action) => setTriggerValue("action", action));
}
