// A window on a drawing, with pan, zoom and fit.

import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity, type ZoomTransform, zoomTransform } from "d3-zoom";
import type { Graph } from "../../generated/Graph";
import { button, fill, h, named, onWidth, scrollable, zoomOf } from "../dom";
import { icon } from "../icons";
import type { Drawing } from "./graph";

/** A drawing that would have to be smaller than this to fit opens at its start instead. */
const LEGIBLE = 0.42;
const OPENING = 0.6;
/** The corner that the zoom controls cover, which a drawing keeps clear of. */
const CONTROLS = { width: 190, height: 44 };
const ZOOM_STEP = 1.3;
const KEY_PAN = 80;
const PANS: Record<string, [number, number]> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

type Point = [number, number];

export class Canvas {
  readonly element: HTMLElement;
  private readonly layer = h("div", "layer");
  private readonly window = scrollable(h("div", "window", this.layer), "Graph. Arrow keys move it.");
  private readonly surface = select(this.window);
  private readonly percent = h("span", "percent");
  private readonly behaviour = zoom<HTMLDivElement, unknown>().scaleExtent([0.01, 3]).clickDistance(4);
  private graph?: Graph;
  private drawing?: Drawing;

  /** A canvas inside a page that scrolls leaves the plain wheel to the page. */
  constructor(takesWheel: boolean) {
    this.behaviour.filter(
      (event: MouseEvent) => !event.button && (takesWheel || event.type !== "wheel" || event.ctrlKey),
    );
    this.behaviour.on("zoom", ({ transform: { x, y, k } }: D3ZoomEvent<HTMLDivElement, unknown>) => {
      this.layer.style.transform = `translate(${x}px, ${y}px) scale(${k})`;
      this.drawing?.watch(
        new DOMRect(-x / k, -y / k, this.window.clientWidth / k, this.window.clientHeight / k),
      );
      this.percent.textContent = `${Math.round(k * 100)}%`;
    });
    this.surface.call(this.behaviour).on("dblclick.zoom", null);
    this.window.addEventListener("keydown", (event) => {
      const [across, down] = PANS[event.key] ?? [];
      if (across === undefined || down === undefined) return;
      event.preventDefault();
      this.panBy(across * KEY_PAN, down * KEY_PAN);
    });
    const scaleBy = (factor: number) => () => this.behaviour.scaleBy(this.surface, factor);
    const controls = h(
      "div",
      "group zoom",
      named(button("square", scaleBy(1 / ZOOM_STEP), icon("minus")), "Zoom out"),
      this.percent,
      named(button("square", scaleBy(ZOOM_STEP), icon("plus")), "Zoom in"),
      button("", () => this.moveTo(this.fitting()), "Fit"),
    );
    this.element = h("div", "canvas", this.window, controls);
    onWidth(this.window, () => this.open());
  }

  /** Shows a drawing. If it is too large to fit, `anchor` keeps a point of the last one where it was. */
  show(graph: Graph, drawing: Drawing, anchor?: { was: Point; is: Point }): void {
    [this.graph, this.drawing] = [graph, drawing];
    fill(this.layer, drawing.element);
    this.element.style.setProperty("--drawing-height", `${graph.size[1]}px`);
    if (!anchor || this.fitting().k >= LEGIBLE) return this.open();
    this.behaviour.translateBy(this.surface, anchor.was[0] - anchor.is[0], anchor.was[1] - anchor.is[1]);
    this.reveal([anchor.is[0], anchor.is[1] + 128]);
  }

  /** Pans, if a point of the drawing is out of sight or nearly so. */
  reveal(point: Point): void {
    const [x, y] = zoomTransform(this.window).apply(point);
    const excess = (place: number, size: number): number =>
      Math.min(Math.max(place, size * 0.12), size * 0.88) - place;
    this.panBy(excess(x, this.window.clientWidth), excess(y, this.window.clientHeight));
  }

  private open(): void {
    const fitting = this.fitting();
    const [[width = 1], [start = 0]] = [this.graph?.size ?? [], this.graph?.nodes[0]?.centre ?? []];
    // A tall drawing that can at least fit across does so, and is followed downwards.
    const across = this.window.clientWidth / width;
    const [scale, middle] = across >= LEGIBLE ? [Math.min(across, OPENING), width / 2] : [OPENING, start];
    const atStart = zoomIdentity
      .translate(this.window.clientWidth / 2, 0)
      .scale(scale)
      .translate(-middle, 0);
    this.moveTo(fitting.k >= LEGIBLE ? fitting : atStart);
  }

  private fitting(): ZoomTransform {
    const [width = 1, height = 1] = this.graph?.size ?? [];
    const { clientWidth } = this.window;
    const tallest = Math.min(1, this.window.clientHeight / height);
    const isInTheWay = (clientWidth - width * tallest) / 2 < CONTROLS.width;
    const clientHeight = this.window.clientHeight - (isInTheWay ? CONTROLS.height : 0);
    const scale = Math.min(zoomOf(this.element), clientWidth / width, clientHeight / height) || 1;
    return zoomIdentity
      .translate(clientWidth / 2, clientHeight / 2)
      .scale(scale)
      .translate(-width / 2, -height / 2);
  }

  private panBy(across: number, down: number): void {
    const { k } = zoomTransform(this.window);
    this.behaviour.translateBy(this.surface, across / k, down / k);
  }

  private moveTo(transform: ZoomTransform): void {
    this.behaviour.transform(this.surface, transform);
  }
}
