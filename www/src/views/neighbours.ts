// The rows of a run that stand before and after its current term.

import type { Row } from "../../generated/Row";
import type { Stepper } from "../../generated/Stepper";
import { button, counted, h, refill } from "../dom";
import { sequenceRow } from "../shapes/sequence";

export class Neighbours {
  readonly before = h("ol", "sequence");
  readonly after = h("ol", "sequence ahead");
  /** The rows on screen, by their content. After a step nearly all are the same. */
  private drawn = new Map<string, HTMLElement>();

  constructor(private readonly onVisit: (at: number) => void) {}

  /** Gives the rows that it shows. */
  show({ rows, at, count, focus, taken }: Stepper, hidesAhead: boolean): Row[] {
    const [past, ahead] = [
      rows.filter(({ number }) => number < at),
      rows.filter(({ number }) => number > at),
    ];
    // The next row is that of the step in focus. The rows after it hold only if the run takes that step.
    const followsRun = !focus || focus.index === taken;
    const later = hidesAhead ? [] : followsRun && ahead.length > 0 ? ahead : focus?.row ? [focus.row] : [];
    const earlier = rows[0]?.number ?? 0;
    const unlisted = followsRun && !hidesAhead ? count - (rows.at(-1)?.number ?? 0) : 0;

    const known = this.drawn;
    this.drawn = new Map();
    const kept = (row: Row): HTMLElement => {
      const content = JSON.stringify(row);
      const item = known.get(content) ?? this.visitable(row);
      this.drawn.set(content, item);
      return item;
    };
    refill(this.before, [...this.gap(earlier, "earlier term", earlier - 1), ...past.map(kept)]);
    refill(this.after, [
      ...later.map((row) => (followsRun ? kept(row) : sequenceRow(row))),
      ...this.gap(unlisted, "more step", count - unlisted + 1),
    ]);
    return [...past, ...later];
  }

  private visitable(row: Row): HTMLElement {
    const item = sequenceRow(row, "visitable");
    item.addEventListener("click", () => getSelection()?.isCollapsed !== false && this.onVisit(row.number));
    return item;
  }

  /** The line that stands for the rows that are not listed, if there are any. */
  private gap(count: number, noun: string, nearest: number): HTMLElement[] {
    const link = button("link", () => this.onVisit(nearest), `… ${counted(count, noun)}`);
    return count > 0 ? [h("li", "gap", link)] : [];
  }
}
