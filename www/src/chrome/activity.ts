// The strip that speaks while the core is slow, and when it has been stopped or has failed.

import { button, type Child, fill, h, set } from "../dom";

/** Milliseconds of work before it is mentioned. */
const PATIENCE = 300;

export class Activity {
  readonly element = set(h("div", "activity"), { role: "status" });
  private readonly progress = set(h("span", "soft grow"), { "aria-hidden": true });
  private timer?: number;
  private units = 0;
  private started = 0;

  constructor(
    private readonly onStop: () => void,
    private readonly onSlow: () => void,
  ) {}

  begin(): void {
    [this.units, this.started] = [0, performance.now()];
    this.timer ??= window.setTimeout(() => {
      this.onSlow();
      fill(this.element, h("progress"), "Working…", this.progress, button("line", this.onStop, "Stop"));
    }, PATIENCE);
  }

  advance(units: number): void {
    this.units += units;
    const seconds = (performance.now() - this.started) / 1000;
    this.progress.textContent = `${this.units.toLocaleString("en")} units of work in ${seconds.toFixed(1)} s`;
  }

  end(...message: Child[]): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.progress.textContent = "";
    fill(this.element, message);
  }
}
