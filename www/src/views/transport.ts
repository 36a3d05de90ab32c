// Back, Step, Run and the scrubber.

import { button, fill, h, set } from "../dom";
import { icon } from "../icons";

/** Run shows at most this many terms on its way, this many milliseconds apart. */
const FRAMES = 12;
const FRAME = 260;
/** A scrubber with more steps than this has no ticks. */
const MOST_TICKS = 30;

export class Transport {
  readonly element: HTMLElement;
  private readonly back = button("line", () => this.moveBy(-1), icon("back"), "Back");
  private readonly step = button("main", () => this.moveBy(1), "Step", icon("step"));
  private readonly run = button(
    "line run",
    () => (this.timer ? this.pause() : this.play()),
    icon("run"),
    "Run",
  );
  private readonly scrubber = set(h("input", "scrubber"), { type: "range", min: 0, "aria-label": "Step" });
  private readonly position = h("span", "position");
  private at = 0;
  private count = 0;
  private timer?: number;

  constructor(private readonly onMove: (at: number) => void) {
    this.scrubber.addEventListener("input", () => this.moveBy(this.scrubber.valueAsNumber - this.at));
    this.element = h("div", "transport", this.back, this.step, this.run, this.scrubber, this.position);
  }

  show(at: number, count: number): void {
    [this.at, this.count] = [at, count];
    // Not `disabled`, which would take the keyboard's focus away at either end.
    set(this.back, { "aria-disabled": at === 0 });
    for (const forward of [this.step, this.run]) set(forward, { "aria-disabled": at === count });
    Object.assign(this.scrubber, { max: count, value: at });
    this.scrubber.style.setProperty("--done", String(at / Math.max(1, count)));
    this.scrubber.style.setProperty("--ticks", String(count <= MOST_TICKS ? Math.max(1, count) : 1));
    fill(
      this.position,
      `Step ${at.toLocaleString("en")} `,
      h("span", "soft", `of ${count.toLocaleString("en")}`),
    );
  }

  /** In practice, a step forward gives the answer away. */
  practise(isPractising: boolean): void {
    if (this.run.hidden === isPractising) return;
    this.run.hidden = isPractising;
    this.step.className = isPractising ? "line" : "main";
    fill(this.step, isPractising ? "Show me" : "Step", icon("step"));
  }

  moveBy(steps: number): void {
    this.pause();
    this.advance(steps);
  }

  pause(): void {
    if (this.timer === undefined) return;
    clearInterval(this.timer);
    this.timer = undefined;
    fill(this.run, icon("run"), "Run");
  }

  private advance(steps: number): void {
    const at = Math.max(0, Math.min(this.count, this.at + steps));
    if (at === this.at) return;
    this.show(at, this.count);
    this.onMove(at);
  }

  private play(): void {
    const frames = matchMedia("(prefers-reduced-motion: reduce)").matches ? 1 : FRAMES;
    const stride = Math.ceil((this.count - this.at) / frames);
    const tick = (): void => {
      if (this.element.isConnected) this.advance(stride);
      if (this.at === this.count || !this.element.isConnected) this.pause();
    };
    fill(this.run, icon("pause"), "Pause");
    this.timer = window.setInterval(tick, FRAME);
    tick();
  }
}
