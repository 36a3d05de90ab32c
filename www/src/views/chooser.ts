// Beside the current term: which of its steps is in focus, and buttons to turn to another or to take it.

import type { Stepper } from "../../generated/Stepper";
import { button, h, named } from "../dom";
import { icon } from "../icons";

export class Chooser {
  private readonly heading = h("span", "label grow");
  private readonly turners = [
    this.turner(-1, "left", "Previous choice"),
    this.turner(1, "right", "Next choice"),
  ];
  private readonly taker = button("link take", () => this.index !== null && this.onTake(this.index), "Take");
  readonly element = h("div", "chooser", this.heading, this.turners, this.taker);
  private index: number | null = null;
  private offered = 0;

  constructor(
    private readonly onFocus: (index: number) => void,
    private readonly onTake: (index: number) => void,
  ) {}

  show({ focus, offered, ending }: Stepper): void {
    const index = focus?.index ?? null;
    [this.index, this.offered] = [index, offered];
    const hasChoice = offered > (index === null ? 0 : 1);
    this.heading.textContent =
      hasChoice && index !== null ? `Choice ${index + 1} of ${offered}` : focus ? "Next step" : ending.title;
    for (const turner of this.turners) turner.hidden = !hasChoice;
    this.taker.hidden = !hasChoice || index === null;
  }

  private turner(by: number, side: "left" | "right", name: string): HTMLElement {
    const turn = (): void =>
      this.onFocus(((this.index ?? (by > 0 ? -1 : 0)) + by + this.offered) % this.offered);
    return named(button("square", turn, icon(side)), name);
  }
}
