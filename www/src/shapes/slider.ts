// Sets a numeric option as it is dragged. It outlives the results that it brings, so that a drag goes on.

import type { Block } from "../../generated/Block";
import { fill, h, hasFocus, set } from "../dom";
import { prose } from "./marked";
import type { Stage } from "./stage";

export class Slider {
  private readonly label = h("span", "label");
  private readonly input = set(h("input"), { type: "range", min: 0 });
  private readonly reading = set(h("span", "maths"), { "aria-hidden": true });
  readonly element = h("label", "slider", this.label, this.input, this.reading);
  private option = "";

  constructor(stage: Stage) {
    this.input.addEventListener("input", () => {
      fill(this.reading, this.input.value);
      stage.setOption(this.option, this.input.value);
    });
  }

  show({ label, option, value, most }: Extract<Block, { shape: "slider" }>): HTMLElement {
    this.option = option;
    fill(this.label, prose(label));
    if (!hasFocus(this.input)) {
      Object.assign(this.input, { max: Math.max(most, value), value });
      fill(this.reading, String(value));
    }
    return this.element;
  }
}
