// One component for each shape of result.

import type { Block } from "../../generated/Block";
import type { Graph } from "../../generated/Graph";
import type { Lane } from "../../generated/Lane";
import type { Marked } from "../../generated/Marked";
import type { Tone } from "../../generated/Tone";
import { button, type Child, h, set } from "../dom";
import { icon } from "../icons";
import { bars } from "./bars";
import { Canvas } from "./canvas";
import { DerivationTree } from "./derivation";
import { drawGraph } from "./graph";
import { marked, prose } from "./marked";
import { outline } from "./outline";
import { hasLongTerm, sequenceRow } from "./sequence";
import { Slider } from "./slider";
import { actionButton, type Stage, wholeButton } from "./stage";
import { table } from "./table";

/** Text longer than this is set small. */
const LONG = 90;

export function block(shown: Block, stage: Stage): HTMLElement {
  switch (shown.shape) {
    case "verdict":
      return verdict(shown.tone, shown.title, prose(shown.text));
    case "text":
      return h(
        "div",
        "labelled",
        h("p", "label", prose(shown.label)),
        marked(shown.text, shown.text.text.length > LONG ? "long" : ""),
        wholeButton(shown.text, shown.label, stage),
      );
    case "note":
      return h("p", "note prose", prose(shown.text));
    case "sequence":
      return h(
        "ol",
        hasLongTerm(shown.rows) ? "sequence small" : "sequence",
        shown.rows.map((row) => sequenceRow(row)),
      );
    case "table":
      return table(shown);
    case "lanes":
      return lanes(shown.label, shown.lanes, stage);
    case "checklist":
      return checklist(shown.label, shown.items, shown.steps, stage);
    case "bars":
      return bars(shown.label, shown.series, shown.bars);
    case "slider":
      return new Slider(stage).show(shown);
    case "beside":
      return h(
        "div",
        "beside",
        shown.columns.map(([heading, inside]) =>
          h(
            "section",
            "report",
            h("h2", "", prose(heading)),
            blocks(inside, (inner) => block(inner, stage)),
          ),
        ),
      );
    case "derivation": {
      const tree = new DerivationTree(shown, stage);
      return h("div", "inset", tree.element, tree.controls);
    }
    case "outline":
      return outline(shown, stage);
    case "graph":
      return picture(shown);
    case "action":
      return h("div", "actions", actionButton(shown, stage, "line"));
  }
}

/** Draws blocks in order. Neighbouring buttons share a line, and so do graphs, and short texts. */
export function blocks(shown: Block[], draw: (block: Block) => HTMLElement): HTMLElement[] {
  const drawn: HTMLElement[] = [];
  shown.forEach((next, at) => {
    const element = draw(next);
    const follows = shown[at - 1]?.shape === next.shape;
    if (follows && next.shape === "action") drawn.at(-1)?.append(...element.children);
    else if (follows && next.shape === "graph") drawn.push(h("div", "pictures", drawn.pop(), element));
    else if (isBrief(next) && isBrief(shown[at - 1])) drawn.at(-1)?.append(element);
    else drawn.push(isBrief(next) ? h("div", "facts", element) : element);
  });
  return drawn;
}

function isBrief(shown: Block | undefined): boolean {
  return shown?.shape === "text" && shown.text.text.length <= LONG;
}

export function verdict(tone: Tone, title: string, text: Child): HTMLElement {
  return h(
    "div",
    "verdict",
    h("span", `seal ${tone}`, icon(tone)),
    h("h2", tone, title),
    h("p", "prose", text),
  );
}

function lanes(label: string, all: Lane[], stage: Stage): HTMLElement {
  const lane = ({ title, text, status, step }: Lane): HTMLElement => {
    const control =
      step === null
        ? h("span", "blocked soft", icon("pause"), "Blocked")
        : button("line", () => stage.take?.(step), "Take", icon("step"));
    return h(
      "li",
      "lane",
      h("div", "lane-head", h("strong", "grow", prose(title)), control),
      marked(text),
      h("p", "prose soft", prose(status)),
    );
  };
  const list = h("ul", "lanes", all.map(lane));
  list.style.setProperty("--lanes", String(all.length));
  return h("div", "inset", h("p", "label", prose(label)), list);
}

function checklist(label: string, items: Marked[], steps: number[], stage: Stage): HTMLElement {
  const boxes = items.map(() => set(h("input"), { type: "checkbox" }));
  const take = (): void => {
    const step = steps[boxes.reduce((bits, { checked }, bit) => bits | (Number(checked) << bit), 0)];
    if (step !== undefined) stage.take?.(step);
  };
  const rows = items.map((item, at) => h("label", "", boxes[at], marked(item)));
  return h(
    "div",
    "inset checklist",
    h("p", "label", label),
    rows,
    button("line", take, "Take those ticked", icon("step")),
  );
}

function picture(graph: Graph): HTMLElement {
  const label = graph.label && h("p", "label", prose(graph.label));
  const canvas = new Canvas(false);
  canvas.show(graph, drawGraph(graph));
  return h("div", "inset picture", label, canvas.element);
}
