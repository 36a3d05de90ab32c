// The Graph tab: the reduction graph with its properties, or the same unfolded as a tree.

import type { Exploration } from "../../generated/Exploration";
import type { Finding } from "../../generated/Finding";
import type { Graph } from "../../generated/Graph";
import type { Request } from "../../generated/Request";
import type { Scene } from "../../generated/Scene";
import type { Unfolding } from "../../generated/Unfolding";
import type { View } from "../../generated/View";
import { button, type Child, counted, fill, h, set, switcher } from "../dom";
import { icon } from "../icons";
import { Canvas } from "../shapes/canvas";
import { drawGraph } from "../shapes/graph";
import { marked } from "../shapes/marked";
import { type Host, Panel } from "./panel";

const PINS = "ABC";

export class Graphs extends Panel {
  private readonly canvas = new Canvas(true);
  private readonly selection = h("div", "selection");
  private readonly findings = h("div", "findings");
  private readonly side = h("div", "side-panel", this.selection, this.findings);
  private boxes: HTMLElement[] = [];
  /** The tree node that was last clicked, which stays where it is as the tree grows. */
  private clicked?: { path: string; centre: [number, number] };
  private view?: View;

  constructor(host: Host) {
    super(host);
    fill(this.body, this.canvas.element, this.side).classList.add("split");
  }

  show(scene: Scene, request: Request): void {
    if (request.view !== this.view) {
      const hadFocus = this.lead.contains(document.activeElement);
      this.view = request.view;
      fill(
        this.lead,
        switcher<View>(
          [
            ["graph", "Graph"],
            ["tree", "Tree"],
          ],
          request.view,
          (view) => this.host.setView(view),
        ),
      );
      if (hadFocus) this.lead.querySelector<HTMLElement>("[aria-pressed=true]")?.focus();
    }
    this.side.hidden = scene.is !== "exploration";
    if (scene.is === "exploration") this.showGraph(scene.of, request);
    if (scene.is === "unfolding") this.showTree(scene.of, request);
  }

  private showGraph(
    { graph, properties, summary, complete, growTo, pathLength }: Exploration,
    request: Request,
  ): void {
    const grow = growTo === null ? undefined : () => this.host.override("max-nodes", String(growTo));
    const drawing = drawGraph(graph, (node) => this.select(graph, node));
    this.boxes = drawing.boxes;
    this.canvas.show(graph, drawing.element);
    fill(this.selection);
    if (complete)
      this.showFindings(
        graph,
        properties,
        properties.find(({ holds }) => !holds),
      );
    else {
      const why = grow
        ? "Nodes marked + have more steps. Its properties are decided once it is whole."
        : "It cannot be drawn any larger. Nodes marked + have more steps.";
      fill(
        this.findings,
        h(
          "div",
          "cut-off",
          h("h3", "unsure", "This graph is cut off"),
          h("p", "prose", why),
          grow && button("main", grow, icon("plus"), "Grow the graph"),
        ),
      );
    }
    fill(
      this.foot,
      key(`the strategy, ${counted(pathLength, "step")}`),
      h("span", "grow"),
      `${complete ? "Complete" : "Cut off"}: ${summary}`,
      this.namesButton(request),
    );
  }

  private select({ nodes }: Graph, index: number): void {
    this.boxes.forEach((box, other) => box.classList.toggle("selected", other === index));
    const node = nodes[index];
    fill(this.selection, node && [h("p", "label", "Selected"), marked(node.longer ?? node.label)]);
  }

  private showFindings(graph: Graph, findings: Finding[], open: Finding | undefined): void {
    for (const pin of this.canvas.element.querySelectorAll(".pin")) pin.remove();
    open?.pins.forEach((node, at) => this.boxes[node]?.append(h("span", "pin", PINS[at])));
    const item = (finding: Finding, at: number): HTMLElement => {
      const { name, holds, text, pins } = finding;
      const tone = holds ? "good" : "bad";
      const toggle = (): void => {
        this.showFindings(graph, findings, finding === open ? undefined : finding);
        this.findings.querySelectorAll("button")[at]?.focus();
        const first = graph.nodes[pins[0] ?? -1];
        if (first) this.canvas.reveal(first.centre);
      };
      const head = set(
        button(
          "",
          toggle,
          h("span", tone, icon(tone)),
          h("span", "grow", name),
          h("small", "", holds ? "holds" : "fails"),
        ),
        { "aria-expanded": finding === open },
      );
      const words = text.split(/\(([ABC])\)/).map((piece, at) => (at % 2 ? h("span", "pin", piece) : piece));
      return finding === open
        ? h("li", `open washed ${tone}-line`, head, h("p", "prose", words))
        : h("li", "", head);
    };
    fill(this.findings, h("p", "label", "Properties of this graph"), h("ul", "", findings.map(item)));
  }

  private showTree({ graph, paths }: Unfolding, request: Request): void {
    const toggle = (index: number): void => {
      const [path, node] = [paths[index], graph.nodes[index]];
      if (!path || !node || node.kind === "final" || node.kind === "stuck") return;
      this.clicked = { path: path.join(), centre: node.centre };
      this.host.toggleNode(path);
    };
    const { element, boxes } = drawGraph(graph, toggle);
    const index = paths.findIndex((path) => path.join() === this.clicked?.path);
    const node = graph.nodes[index];
    this.canvas.show(graph, element, node && this.clicked && { was: this.clicked.centre, is: node.centre });
    boxes[index]?.focus({ preventScroll: true });
    this.clicked = undefined;
    fill(
      this.foot,
      key("the strategy"),
      h("span", "grow"),
      `${counted(paths.length, "node")}. Click one to open or close it.`,
      this.namesButton(request),
    );
  }
}

function key(strategy: string): Child {
  return [
    h("span", "key", h("span", "stroke on"), strategy),
    h("span", "key", h("span", "stroke"), "other steps"),
  ];
}
