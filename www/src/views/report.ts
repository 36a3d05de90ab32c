// Any verb's answer: its verdict at the top, and its other blocks in order.

import type { Block } from "../../generated/Block";
import type { Scene } from "../../generated/Scene";
import { counted, fill, h, scrollable, switcher, zoomOf } from "../dom";
import { block, blocks } from "../shapes/block";
import { DerivationTree } from "../shapes/derivation";
import { checksOf } from "../shapes/outline";
import { Slider } from "../shapes/slider";
import { Panel } from "./panel";

export class Report extends Panel {
  /** A proof comes both as an outline and as a tree, of which one is shown. */
  form: "outline" | "tree" = "outline";

  private readonly slider = new Slider(this.host);

  override reset(): void {
    this.form = "outline";
    this.body.scrollTop = 0;
  }

  show(scene: Scene): void {
    if (scene.is !== "blocks") return;
    const has = (shape: Block["shape"]): boolean => scene.of.some((candidate) => candidate.shape === shape);
    const hasBothForms = has("outline") && has("derivation");
    const hidden = hasBothForms && (this.form === "outline" ? "derivation" : "outline");
    const verdict = scene.of.find((candidate) => candidate.shape === "verdict");
    const slider = scene.of.find((candidate) => candidate.shape === "slider");
    const rest = scene.of.filter(
      (candidate) => candidate !== verdict && candidate !== slider && candidate.shape !== hidden,
    );
    const choose = (form: typeof this.form): void => {
      this.form = form;
      this.show(scene);
      this.lead.querySelector<HTMLElement>("[aria-pressed=true]")?.focus();
    };
    this.lead.dataset.tone = verdict?.tone;
    fill(
      this.lead,
      verdict && block(verdict, this.host),
      hasBothForms &&
        switcher(
          [
            ["outline", "Outline"],
            ["tree", "Tree"],
          ],
          this.form,
          choose,
        ),
    );
    fill(this.foot);
    scrollable(this.body, "Result").classList.add("report");
    // Taking the slider out of the page, even for a moment, would end a drag.
    const kept = slider && this.slider.show(slider);
    for (const child of [...this.body.children]) if (child !== kept) child.remove();
    if (kept && !kept.parentElement) this.body.append(kept);
    this.body.append(...blocks(rest, (shown) => this.draw(shown)));
    this.revealFailure();
  }

  private revealFailure(): void {
    const failure = this.body.querySelector(".because")?.getBoundingClientRect();
    const { top, bottom } = this.body.getBoundingClientRect();
    if (failure && (failure.bottom > bottom || failure.top < top))
      this.body.scrollBy(0, (failure.bottom - bottom) / zoomOf(this.body));
  }

  /** The first tree or outline has the foot of the page for its controls or its key. */
  private draw(shown: Block): HTMLElement {
    if (shown.shape === "derivation" && !this.foot.hasChildNodes()) {
      const tree = new DerivationTree(shown, this.host);
      fill(this.foot, tree.controls);
      return tree.element;
    }
    const checks = shown.shape === "outline" ? checksOf(shown) : [];
    if (checks.length > 0) {
      const key = (classes: string, sign: string, meaning: string): HTMLElement =>
        h("span", "key", h("span", `maths ${classes}`, sign), meaning);
      const valid = checks.filter(({ tone }) => tone === "good").length;
      fill(
        this.foot,
        key("written", "{ P }", "written by you"),
        key("dim", "{ P }", "computed"),
        key("", "⇒", "must follow from the line above"),
        h("span", "grow"),
        `${valid} of ${counted(checks.length, "obligation")} valid`,
      );
    }
    return block(shown, this.host);
  }
}
