import type { RuleSchema } from "../../generated/RuleSchema";
import { h } from "../dom";
import { formula } from "./marked";

/** A rule as a publication prints it. */
export function ruleSchema({ name, premises, conclusion }: RuleSchema): HTMLElement {
  return h(
    "div",
    "schema",
    h(
      "div",
      "schema-premises",
      premises.map((premise) => formula(premise)),
    ),
    formula(conclusion, "schema-conclusion"),
    h("span", "schema-name", name),
  );
}
