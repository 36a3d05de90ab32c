import type { Action } from "../../generated/Action";
import type { Location } from "../../generated/Location";
import type { Marked } from "../../generated/Marked";
import type { RuleSchema } from "../../generated/RuleSchema";
import { button, type Child, h } from "../dom";
import { icon } from "../icons";
import { prose } from "./marked";

/** What a shape may ask of the page around it. */
export interface Stage {
  rules(): RuleSchema[];
  /** Marks a stretch of the source. */
  spotlight(span: Location | null): void;
  perform(action: Action): void;
  /** Gives an option a value, or with `undefined` its default. */
  setOption(name: string, value: string | undefined): void;
  /** Opens all of the text with this label, which was cut short. */
  showWhole(label: string): void;
  /** Takes an offered step, in a view that has a current term. */
  take?(index: number): void;
}

export function actionButton(action: Action, stage: Stage, classes: string): HTMLElement {
  return button(
    classes,
    () => stage.perform(action),
    icon(action.view === "steps" ? "run" : "step"),
    h("span", "", prose(action.label)),
  );
}

export function wholeButton({ cut }: Marked, label: string, stage: Stage): Child {
  return cut && button("link whole-link", () => stage.showWhole(label), "Show all of it");
}
