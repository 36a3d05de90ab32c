// The Graph tab: the reduction graph with its properties, or the same unfolded as a tree.

import type { Exploration } from "../../generated/Exploration";
import type { Graph } from "../../generated/Graph";
import type { Request } from "../../generated/Request";
import type { Scene } from "../../generated/Scene";
import type { Unfolding } from "../../generated/Unfolding";
import type { View } from "../../generated/View";
import { type Child, counted, fill, h, hasFocus, scrollable, switcher } from "../dom";
import { Canvas } from "../shapes/canvas";
import { drawGraph } from "../shapes/graph";
import { distinctSorts, sortKey } from "../shapes/sort";
import { Inspector } from "./inspector";
import { type Host, Panel } from "./panel";

export class Graphs extends Panel {
  private readonly canvas = new Canvas(!this.host.isEmbedded);
  private readonly side = scrollable(h("div", "side-panel"), "About this graph");
  /** The tree node that was last clicked, which stays where it is as the tree grows. */
  private clicked?: { path: string; centre: [number, number] };
  private view?: View;

  constructor(host: Host) {
    super(host);
    fill(this.body, this.canvas.element, this.side).classList.add("split");
  }

  show(scene: Scene, request: Request): void {
    if (request.view !== this.view) {
      const hadFocus = hasFocus(this.lead);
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

  private showGraph(explored: Exploration, request: Request): void {
    const { graph, summary, complete, pathLength } = explored;
    const drawing = drawGraph(graph, (node) => inspector.select(node));
    const inspector: Inspector = new Inspector(explored, drawing, this.canvas, this.host);
    this.canvas.show(graph, drawing);
    fill(this.side, inspector.element);
    fill(
      this.foot,
      key(`the strategy, ${counted(pathLength, "step")}`, graph),
      h("span", "grow"),
      `${complete ? "Complete" : "Cut off"}. ${summary}`,
      this.namesButton(request),
    );
  }

  private showTree({ graph, paths }: Unfolding, request: Request): void {
    const toggle = (index: number): void => {
      const [path, node] = [paths[index], graph.nodes[index]];
      if (!path || !node || node.kind === "final" || node.kind === "stuck") return;
      this.clicked = { path: path.join(), centre: node.centre };
      this.host.toggleNode(path);
    };
    const drawing = drawGraph(graph, toggle);
    const index = paths.findIndex((path) => path.join() === this.clicked?.path);
    const node = graph.nodes[index];
    this.canvas.show(graph, drawing, node && this.clicked && { was: this.clicked.centre, is: node.centre });
    drawing.boxes[index]?.focus({ preventScroll: true });
    this.clicked = undefined;
    fill(
      this.foot,
      key("the strategy", graph),
      h("span", "grow"),
      `${counted(paths.length, "node")}. Click one to open or close it.`,
      this.namesButton(request),
    );
  }
}

function key(strategy: string, { edges }: Graph): Child {
  const kinds = distinctSorts(edges.map(({ sort }) => sort));
  return [
    h("span", "key", h("span", "stroke on"), strategy),
    kinds.length > 0 ? sortKey(kinds) : h("span", "key", h("span", "stroke"), "other steps"),
  ];
}
