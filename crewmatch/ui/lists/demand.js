// Draws how often each person was named, as a bar with a mark at the seats that they have.
import { drawChanged, element, fill, linesInView } from "./dom.js";

const DEMAND_LINE_PX = 32;

export class DemandList {
  constructor(section) {
    this.section = section;
    this.scroller = section.querySelector(".cm-demand-list");
    this.scroller.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(this.scroller);
  }

  update(demand, words) {
    Object.assign(this, { demand, words });
    this.longest = demand.reduce((most, [, wishes, , seats]) => Math.max(most, wishes, seats), 1);
    this.section.querySelector("h3").textContent = this.scroller.ariaLabel = words.demand;
    this.section.querySelector("p").textContent = words.demandHelp;
    this.draw();
  }

  draw() {
    const holder = this.scroller.firstElementChild;
    const lines = linesInView(this.scroller, holder, this.demand.length, DEMAND_LINE_PX);
    const items = lines.map((at) => [...this.demand[at], this.longest]);
    drawChanged(holder, items, (item) => this.line(item));
  }

  line([name, wishes, firsts, knownSeats, longest]) {
    const seats = knownSeats ?? "?";
    const title = fill(this.words.demandOf, { name, wishes, firsts, seats });
    const line = element("div", "cm-demand-line", "", { role: "listitem", title });
    const bar = element("span", "cm-bar");
    for (const [part, count] of Object.entries({ wishes, firsts, seats: knownSeats ?? 0 })) {
      bar.style.setProperty(`--${part}`, `${(100 * count) / longest}%`);
    }
    line.append(element("span", "cm-text", name), element("span", "cm-count", `${wishes} / ${seats}`), bar);
    return line;
  }
}
