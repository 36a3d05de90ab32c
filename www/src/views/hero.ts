// The current term, large. Each redex has a numbered bar, and arcs show where the argument will land.

import type { Marked } from "../../generated/Marked";
import type { Sort } from "../../generated/Sort";
import { type Child, fill, h, onWidth, place, svg, zoomOf } from "../dom";
import { arrowhead } from "../icons";
import { marked } from "../shapes/marked";
import { sortClass } from "../shapes/sort";
import { bar, Bars, type Stretch } from "./redex-bars";

const SMALLEST_FONT = 22;
/** Characters that no line holds, so that laying them out on one is not worth trying. */
const TOO_LONG = 400;
/** Pixels from one level of bars to the next. */
const LEVEL = 17;
/** Bars of redexes that nest deeper, or come later, are drawn only when active. */
const MOST_LEVELS = 4;
const MOST_BARS = 60;
const MOST_ARCS = 12;

/** A folded name may hide several redexes. The first stands for them all, until another is asked for. */
function foremost(redex: HTMLElement): HTMLElement {
  const around = redex.parentElement?.closest<HTMLElement>(".redex");
  return around?.textContent === redex.textContent ? foremost(around) : redex;
}

export class Hero {
  private readonly bars = new Bars();
  private readonly sign = h("div", "overlay");
  private text = h("span");
  readonly element = h("div", "hero", this.text, this.bars.element, this.sign);
  private shown = "";
  private arrangedFor = 0;
  private levels = new Map<HTMLElement, number>();
  private active: number | null = null;
  private sorts: (Sort | null)[] = [];

  constructor(onPoint: (index: number) => void, onPick: (index: number) => void) {
    const redexAt = ({ target }: Event): number | undefined => {
      const nearest = (target as Element).closest<HTMLElement>(".redex, .redex-bar");
      return nearest ? Number(foremost(nearest).dataset.index) : undefined;
    };
    const point = (event: Event): void => {
      const index = redexAt(event);
      if (index !== undefined && index !== this.active) onPoint(index);
    };
    // A finger cannot hover, so its first tap points and its second picks.
    let firstTap = false;
    this.element.addEventListener(
      "pointerdown",
      (event) => (firstTap = event.pointerType === "touch" && redexAt(event) !== this.active),
    );
    this.element.addEventListener("pointermove", (event) => event.pointerType !== "touch" && point(event));
    this.element.addEventListener("focusin", point);
    this.element.addEventListener("click", (event) => {
      const index = redexAt(event);
      if (index !== undefined) (firstTap ? onPoint : onPick)(index);
      firstTap = false;
    });
    onWidth(this.element, (width) => width !== this.arrangedFor && this.arrange());
    document.fonts.addEventListener("loadingdone", () => this.arrange());
  }

  point(active: number): void {
    this.active = active;
    this.showActive();
  }

  show(term: Marked, active: number | null, sorts: (Sort | null)[]): void {
    [this.active, this.sorts] = [active, sorts];
    const shown = JSON.stringify(term);
    if (shown === this.shown) return this.showActive();
    this.shown = shown;
    const text = marked(term);
    this.text.replaceWith(text);
    this.text = text;
    this.markActive();
    this.arrange();
  }

  private parts(role: string, index: number | null): HTMLElement[] {
    return [...this.text.querySelectorAll<HTMLElement>(`.${role}[data-index="${index}"]`)];
  }

  /** An element's boxes, one for each line that it is on, measured from the hero's corner. */
  private lines(element: Element): DOMRect[] {
    const [origin, zoom] = [this.element.getBoundingClientRect(), zoomOf(element)];
    const lines: DOMRect[] = [];
    // A browser may give several boxes for one line, where children differ in their padding.
    for (const { x, y, width, height } of element.getClientRects()) {
      const box = new DOMRect(...[x - origin.x, y - origin.y, width, height].map((length) => length / zoom));
      const last = lines.at(-1);
      if (last && box.top < last.top + last.height / 2)
        last.width = Math.max(last.right, box.right) - last.left;
      else lines.push(box);
    }
    return lines;
  }

  private arrange(): void {
    this.arrangedFor = 0;
    if (!this.element.isConnected) return;
    this.element.classList.toggle("has-parts", this.text.querySelector(".argument") !== null);
    const mostLevels = this.fitText() ? MOST_LEVELS : MOST_LEVELS / 2;
    const redexes = [...this.text.querySelectorAll<HTMLElement>(".redex")].filter(
      (redex) => redex === foremost(redex),
    );
    // A bar lies one level below the deepest bar of any redex inside it.
    const levelOf = new Map<HTMLElement, number>();
    for (const redex of redexes.toReversed()) {
      const around = redex.parentElement?.closest<HTMLElement>(".redex");
      const outer = around && foremost(around);
      if (outer) levelOf.set(outer, Math.max(levelOf.get(outer) ?? 0, (levelOf.get(redex) ?? 0) + 1));
    }
    this.levels = new Map(redexes.map((redex) => [redex, Math.min(levelOf.get(redex) ?? 0, mostLevels)]));
    const depth = [...this.levels.values()].reduce((most, level) => Math.max(most, level + 1), 0);
    this.element.style.setProperty("--bars", `${depth * LEVEL}px`);
    this.arrangedFor = this.element.clientWidth;
    const barred = redexes.filter((redex) => (levelOf.get(redex) ?? 0) < mostLevels).slice(0, MOST_BARS);
    this.bars.show(barred.flatMap((redex) => this.stretches(redex)));
    this.showActive();
  }

  /** Sets the term as large as fits on one line, and says whether it does. */
  private fitText(): boolean {
    const { style, classList } = this.element;
    if (this.text.textContent.length > TOO_LONG) {
      style.fontSize = `${SMALLEST_FONT}px`;
      classList.add("wrapped");
      return false;
    }
    classList.remove("wrapped");
    const largest = Number(getComputedStyle(this.element).getPropertyValue("--largest-term"));
    Object.assign(style, { fontSize: `${largest}px`, whiteSpace: "nowrap" });
    const fitting = (largest * (this.element.clientWidth - 4)) / this.text.offsetWidth;
    Object.assign(style, {
      fontSize: `${Math.max(SMALLEST_FONT, Math.min(largest, Math.floor(fitting)))}px`,
      whiteSpace: "",
    });
    classList.toggle("wrapped", fitting < SMALLEST_FONT);
    return fitting >= SMALLEST_FONT;
  }

  private stretches(redex: HTMLElement): Stretch[] {
    const index = Number(redex.dataset.index);
    const drop = ((this.levels.get(foremost(redex)) ?? 0) + 0.25) * LEVEL;
    return this.lines(redex).map(({ left, bottom, width }, line) => ({
      index,
      line,
      left,
      top: bottom + drop,
      width,
      sort: this.sorts[index],
    }));
  }

  private markActive(): void {
    this.text.className = `maths ${sortClass(this.sorts[this.active ?? -1])}`;
    for (const part of this.element.querySelectorAll<HTMLElement>(`.active, [data-index="${this.active}"]`))
      part.classList.toggle("active", part.dataset.index === String(this.active));
  }

  private showActive(): void {
    this.markActive();
    const hasBar = this.bars.element.querySelector(".active") !== null;
    const unbarred = hasBar ? [] : this.parts("redex", this.active).flatMap((redex) => this.stretches(redex));
    const ownBars = unbarred.map((stretch) => bar(stretch));
    for (const own of ownBars) own.classList.add("active");
    fill(this.sign, ownBars, !this.element.classList.contains("wrapped") && [this.captions(), this.arcs()]);
  }

  private captions(): Child {
    const boxes = ["function", "argument"].flatMap((role) =>
      this.parts(role, this.active).flatMap((part) => this.lines(part).map((box) => ({ role, box }))),
    );
    return boxes.map(({ role, box }) =>
      place(h("span", `part-name ${role}-name`, h("span", "", role)), box.left, box.bottom, box.width),
    );
  }

  private arcs(): Child {
    const [from] = this.parts("argument", this.active).flatMap((part) => this.lines(part));
    const landings = this.parts("landing", this.active).flatMap((part) => this.lines(part));
    if (!from || landings.length > MOST_ARCS) return null;
    const [x, y] = [from.left + from.width / 2, from.top - 3];
    const farthest = Math.max(260, ...landings.map(({ left }) => Math.abs(x - left)));
    const arcs = landings.map(({ left, width }) => {
      const end = left + width / 2;
      const top = y - 22 - (40 * Math.abs(x - end)) / farthest;
      return svg("path", "arc", {
        d: `M${x},${y}C${x + (end - x) * 0.08},${top} ${end + (x - end) * 0.12},${top} ${end},${y}`,
      });
    });
    return svg("svg", "arcs", { "aria-hidden": true }, arrowhead("head-argument", 11), arcs);
  }
}
