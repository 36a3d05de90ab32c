// The numbered bars under the redexes of the current term.

import type { Sort } from "../../generated/Sort";
import { h, named, place, refill, set } from "../dom";
import { sortClass } from "../shapes/sort";

/** The part of a redex that is on one line, in pixels from the term's corner. */
export interface Stretch {
  index: number;
  line: number;
  left: number;
  top: number;
  width: number;
  sort?: Sort | null;
}

export class Bars {
  readonly element = h("div", "overlay");
  /** Most bars serve the next term too, which saves time and keeps the keyboard's focus. */
  private drawn = new Map<string, HTMLElement[]>();

  show(stretches: Stretch[]): void {
    const spare = this.drawn;
    this.drawn = new Map();
    const bars = stretches.map((stretch) => {
      const kind = `${stretch.index} ${stretch.line} ${sortClass(stretch.sort)}`;
      const element = bar(stretch, spare.get(kind)?.shift());
      this.drawn.set(kind, [...(this.drawn.get(kind) ?? []), element]);
      return element;
    });
    refill(this.element, bars);
  }
}

export function bar(stretch: Stretch, element = newBar(stretch)): HTMLElement {
  return place(element, stretch.left, stretch.top, stretch.width);
}

/** Its clicks are handled along with clicks on the text. */
function newBar({ index, line, sort }: Stretch): HTMLElement {
  const [classes, number] = [`redex-bar ${sortClass(sort)}`, String(index + 1)];
  const element =
    line === 0
      ? named(
          set(h("button", classes, h("span", "badge", number)), { type: "button" }),
          `Take step ${number}`,
        )
      : h("span", classes);
  return set(element, { "data-index": index });
}
