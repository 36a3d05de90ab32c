// A program with assertions between its lines, and each obligation ticked or crossed at its place.

import type { Check } from "../../generated/Check";
import type { Explanation } from "../../generated/Explanation";
import type { Outline } from "../../generated/Outline";
import type { OutlineLine } from "../../generated/OutlineLine";
import type { Tone } from "../../generated/Tone";
import { button, type Child, counted, h } from "../dom";
import { icon, VALIDITY } from "../icons";
import { marked, prose } from "./marked";
import { actionButton, type Stage } from "./stage";

/** Lines drawn at a time. */
const BATCH = 500;
const DEEPEST_INDENT = 12;

export function checksOf({ lines }: Outline): Check[] {
  return lines.flatMap(({ check }) => (check ? [check] : []));
}

export function outline({ lines }: Outline, stage: Stage): HTMLElement {
  const list = h("ol", "outline");
  const firstFailure = lines.findIndex(({ check }) => check?.explanation);
  const drawFrom = (first: number): void => {
    lines.slice(first, first + BATCH).forEach((line, offset) => {
      const { check } = line;
      // An obligation is about two lines, so a failure colours both.
      const failing = [check, lines[first + offset + 1]?.check].find((near) => near && near.tone !== "good");
      list.append(row(line, failing?.tone, stage));
      if (check?.explanation)
        list.append(explanation(check.explanation, check.tone, first + offset === firstFailure, stage));
    });
    const left = lines.length - first - BATCH;
    if (left <= 0) return;
    const more = h(
      "li",
      "more",
      button(
        "line",
        () => {
          more.remove();
          drawFrom(first + BATCH);
        },
        `Show more of the ${counted(left, "line")} below`,
      ),
    );
    list.append(more);
  };
  drawFrom(0);
  return list;
}

function row(
  { number, indent, text, remark, check }: OutlineLine,
  failing: Tone | undefined,
  stage: Stage,
): HTMLElement {
  const implies = h(
    "span",
    `maths implies ${check?.tone ?? ""}`,
    check && (check.tone === "bad" ? "⇏" : "⇒"),
  );
  const duty =
    check &&
    h("span", `duty ${check.tone}`, icon(check.tone), h("strong", "", check.label), VALIDITY[check.tone]);
  const margin = duty ?? (remark && h("span", "duty soft", remark));
  const item = h(
    "li",
    failing ? `washed ${failing}-line` : "",
    h("span", "count", number?.toString()),
    implies,
    marked(text),
    margin && [h("span", "leader"), margin],
  );
  item.style.setProperty("--indent", String(Math.min(indent, DEEPEST_INDENT)));
  if (check) {
    item.addEventListener("pointerenter", () => stage.spotlight(check.span));
    item.addEventListener("pointerleave", () => stage.spotlight(null));
  }
  return item;
}

function explanation(
  { headline, sentences, states, actions }: Explanation,
  tone: Tone,
  isFirst: boolean,
  stage: Stage,
): HTMLElement {
  const evidence: Child = [
    states.map(([label, state]) => [h("p", "label", label), marked(state, "state")]),
    h(
      "div",
      "actions",
      actions.map((action, at) => actionButton(action, stage, isFirst && at === 0 ? "main" : "line")),
    ),
  ];
  const words = [
    h("h3", tone, prose(headline)),
    sentences.map((sentence) => h("p", "prose", prose(sentence))),
  ];
  return h("li", `because washed ${tone}-line`, h("div", "", words), h("div", "", evidence));
}
