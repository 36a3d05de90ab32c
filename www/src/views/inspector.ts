// Beside the graph: its properties, where its runs end, and the selected node with its peaks.

import type { Exploration } from "../../generated/Exploration";
import type { Finding } from "../../generated/Finding";
import { button, type Child, counted, fill, h, set } from "../dom";
import { icon } from "../icons";
import type { Canvas } from "../shapes/canvas";
import type { Drawing } from "../shapes/graph";
import { marked } from "../shapes/marked";
import { forks, peak } from "../shapes/peaks";
import type { Host } from "./panel";

const PINS = "ABC";
const MOST_ENDS = 24;

export class Inspector {
  private readonly selection = h("div", "selection");
  private readonly findings = h("div", "findings");
  readonly element: HTMLElement;

  constructor(
    private readonly explored: Exploration,
    private readonly drawing: Drawing,
    private readonly canvas: Canvas,
    private readonly host: Host,
  ) {
    this.element = h(
      "div",
      "contents",
      this.selection,
      !explored.complete && this.cutOff(),
      this.ends(),
      this.findings,
    );
    // Opened unasked: a failure of confluence or termination, or a diamond that fails at a real peak.
    const [confluent, terminating, diamond] = explored.properties;
    this.showFindings(
      [confluent, terminating, diamond?.pins.length === 3 ? diamond : undefined].find(
        (finding) => finding?.holds === false,
      ),
    );
  }

  /** Shows a node, and the join of one of its peaks. */
  select(index: number, turn = 0): void {
    const { nodes, edges } = this.explored.graph;
    const node = nodes[index];
    if (!node) return;
    const { count, fork } = forks(edges, index, turn);
    const found = fork && peak(edges, fork);
    this.showFindings(undefined);
    this.light(
      found ? [found.left, found.right, ...(found.join ? [found.join.node] : [])] : [],
      found?.edges,
      found?.join ? "good" : "bad",
    );
    this.drawing.boxes[index]?.classList.add("selected");
    const apart = this.explored.complete
      ? "and they never meet."
      : "and they do not meet in the part that is drawn.";
    const meeting = found?.join
      ? `and they meet at (C), after ${counted(found.join.fromLeft, "step")} from (A) and ${found.join.fromRight} from (B).`
      : apart;
    const next = (): void => {
      this.select(index, turn + 1);
      this.selection.querySelector<HTMLElement>(".next-peak")?.focus();
    };
    fill(
      this.selection,
      h("p", "label", "Selected"),
      marked(node.longer ?? node.label),
      found && h("p", "prose", pinned(`It steps to (A) and to (B), ${meeting}`, found.join ? "good" : "bad")),
      h(
        "div",
        "actions",
        this.replay(index, "link", "Step to here"),
        count > 1 && button("link next-peak", next, `Next peak (${(turn % count) + 1} of ${count})`),
      ),
    );
    this.selection.scrollIntoView({ block: "nearest" });
  }

  private light(nodes: number[], edges: number[] = [], tone = "bad"): void {
    const { element, boxes, arrows } = this.drawing;
    for (const pin of element.querySelectorAll(".pin")) pin.remove();
    for (const part of element.querySelectorAll(".joining, .selected"))
      part.classList.remove("joining", "selected");
    nodes.forEach((node, at) => boxes[node]?.append(h("span", `pin ${tone}-pin`, PINS[at])));
    for (const edge of edges) arrows[edge]?.classList.add("joining");
  }

  /** A button that opens Steps on a shortest run to the node, if the start reaches it. */
  private replay(node: number, classes: string, ...label: Child[]): Child {
    const path: number[] = [];
    for (let arrival = this.explored.arrivals[node]; arrival; arrival = this.explored.arrivals[arrival[0]])
      path.unshift(arrival[1]);
    return (
      path.length > 0 &&
      button(
        classes,
        () => this.host.perform({ label: "", view: "steps", options: {}, source: null, path }),
        label,
      )
    );
  }

  private cutOff(): HTMLElement {
    const { growTo } = this.explored;
    const why =
      growTo === null ? "It cannot be drawn any larger." : "Its properties are decided once it is whole.";
    const grow =
      growTo !== null &&
      button("main", () => this.host.override("max-nodes", String(growTo)), icon("plus"), "Grow the graph");
    return h(
      "div",
      "cut-off",
      h("h3", "unsure", "This graph is cut off"),
      h("p", "prose", `Nodes marked + have more steps. ${why}`),
      grow,
    );
  }

  /** Listed only where the outcome is in doubt: there are several, or one is stuck. */
  private ends(): Child {
    const ends = [...this.explored.graph.nodes.entries()].filter(
      ([, { kind }]) => kind === "final" || kind === "stuck",
    );
    if (ends.length < 2 && ends[0]?.[1].kind !== "stuck") return null;
    const buttons = ends
      .slice(0, MOST_ENDS)
      .map(([index, { label, kind, caption }]) =>
        this.replay(
          index,
          "end",
          icon("run"),
          h("span", "", kind === "stuck" && h("strong", "bad", `${caption} `), marked(label)),
        ),
      );
    return buttons.some(Boolean) && h("div", "ends", h("p", "label", "Replay a run that ends in"), buttons);
  }

  private showFindings(open: Finding | undefined): void {
    const { properties, graph } = this.explored;
    this.light(open?.pins ?? []);
    const item = (finding: Finding, at: number): HTMLElement => {
      const { name, holds, text, pins } = finding;
      const tone = holds ? "good" : "bad";
      const toggle = (): void => {
        fill(this.selection);
        this.showFindings(finding === open ? undefined : finding);
        this.findings.querySelectorAll("button")[at]?.focus();
        const first = graph.nodes[pins[0] ?? -1];
        if (first) this.canvas.reveal(first.centre);
      };
      const head = button(
        "",
        toggle,
        h("span", tone, icon(tone)),
        h("span", "grow", name),
        h("small", "", holds ? "holds" : "fails"),
      );
      set(head, { "aria-expanded": finding === open });
      return finding === open
        ? h("li", `open washed ${tone}-line`, head, h("p", "prose", pinned(text, "bad")))
        : h("li", "", head);
    };
    const invitation = h("p", "invitation", "Click a node to see where its steps meet again.");
    fill(
      this.findings,
      properties.length > 0 && [
        h("p", "label", "Properties of this graph"),
        h("ul", "", properties.map(item)),
        invitation,
      ],
    );
  }
}

/** Prose in which `(A)`, `(B)` and `(C)` are pinned nodes. */
function pinned(text: string, tone: string): Child {
  return text.split(/\(([ABC])\)/).map((piece, at) => (at % 2 ? h("span", `pin ${tone}-pin`, piece) : piece));
}
