// Draws a graph that the core has laid out: boxes in HTML, so that marked text can fill them, over SVG edges.

import type { Edge } from "../../generated/Edge";
import type { Graph } from "../../generated/Graph";
import type { Node } from "../../generated/Node";
import { h, place, set, svg } from "../dom";
import { arrowhead, icon } from "../icons";
import { groupColour, marked } from "./marked";
import { sortClass } from "./sort";

export interface Drawing {
  element: HTMLElement;
  /** One for each node, and one for each edge, in order. */
  boxes: HTMLElement[];
  arrows: SVGElement[];
  /** Tells a large drawing which part of it is in sight. */
  watch(sight: DOMRect): void;
}

/** Past this many nodes, only those in sight are drawn, with their own edges: the rest would be a blur. */
const LARGE = 300;

export function drawGraph(
  { nodes, edges, size: [width, height], nodeHeight, arrangement }: Graph,
  onClick?: (node: number) => void,
): Drawing {
  const heads = svg(
    "defs",
    "",
    {},
    arrowhead("head", 13),
    arrowhead("head-on", 16),
    arrowhead("head-lit", 16),
  );
  const arrows = edges.map(curve);
  const labels = edges.map(label);
  const strategyOnTop = [false, true].map((onPath) =>
    arrows.filter((_, index) => edges[index]?.onPath === onPath),
  );
  const lines = svg("svg", "edges", { width, height, "aria-hidden": true }, heads, strategyOnTop, labels);
  const boxes = nodes.map((node, index) => box(node, onClick && (() => onClick(index))));
  const element = h("div", `drawing ${arrangement}`, lines, boxes);
  Object.assign(element.style, { width: `${width}px`, height: `${height}px` });
  element.style.setProperty("--node-height", `${nodeHeight}px`);
  const watch = ({ left, right, top, bottom }: DOMRect): void => {
    if (nodes.length <= LARGE) return;
    const isSeen = nodes.map(
      ({ centre: [x, y], width }) =>
        x + width > left && x - width < right && y + nodeHeight > top && y - nodeHeight < bottom,
    );
    boxes.forEach((shown, index) => shown.toggleAttribute("hidden", !isSeen[index]));
    edges.forEach(({ from, to }, index) => {
      for (const part of [arrows[index], labels[index]])
        part?.toggleAttribute("hidden", !isSeen[from] && !isSeen[to]);
    });
  };
  watch(new DOMRect());
  return { element, boxes, arrows, watch };
}

function curve({ curve: [start, ...rest], onPath, faint, sort }: Edge): SVGElement {
  return svg("path", `edge ${onPath ? "on" : ""} ${faint ? "faint" : ""} ${sortClass(sort)}`, {
    d: `M${start?.join()}C${rest.join(" ")}`,
  });
}

function label({ label, labelAt: [x, y], onPath, sort }: Edge): SVGElement {
  const isWord = /[a-z]{2}/.test(label);
  return svg(
    "text",
    `edge-label ${isWord ? "word" : "maths"} ${onPath ? "on" : ""} ${sortClass(sort)}`,
    { x, y },
    label,
  );
}

function box(
  { label, longer, kind, caption, onPath, group, centre: [x, y], width }: Node,
  onClick?: () => void,
): HTMLElement {
  const classes = ["node", kind, onPath && "on", group !== null && `grouped ${groupColour(group)}`];
  const element = h(
    onClick ? "button" : "div",
    classes.filter(Boolean).join(" "),
    marked(label),
    caption && h("span", "caption", caption),
    group !== null && h("span", "group-number", String(group + 1)),
    kind === "cut" && h("span", "more-steps", icon("plus"), h("span", "unseen", "has more steps")),
  );
  if (onClick) element.addEventListener("click", onClick);
  return place(set(element, { title: longer?.text }), x - width / 2, y, width);
}
