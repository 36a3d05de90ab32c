import type { Tone } from "../generated/Tone";
import { svg } from "./dom";

const STROKES = {
  down: "m4.5 6.5 3.5 3.5 3.5-3.5",
  left: "m9.5 4.5-3.5 3.5 3.5 3.5",
  right: "m6.5 4.5 3.5 3.5-3.5 3.5",
  back: "M13 8H3m4-4L3 8l4 4",
  step: "M3 8h10M9 4l4 4-4 4",
  run: "M4.5 3.5v9l8-4.5z",
  pause: "M5.5 3.5v9m5-9v9",
  plus: "M3 8h10M8 3v10",
  minus: "M3 8h10",
  close: "m4 4 8 8m0-8-8 8",
  share: "M8 10V2M5 4.5l3-3 3 3M3 8.5V14h10V8.5",
  theme: "M8 1.7a6.3 6.3 0 1 0 0 12.6A6.3 6.3 0 0 0 8 1.7v12.6M9.5 2v12M11 2.6v10.8M12.5 4v8",
  type: "m1 13 4-10 4 10M2.4 9.7h5.2M10.5 13l2.2-5.5L15 13m-3.7-1.6h2.9",
  menu: "M2.5 4h11m-11 4h11m-11 4h11",
  away: "m4.5 11.5 7-7M6 4.5h5.5V10",
  good: "m2.5 8.5 3.5 3.5 7.5-8",
  bad: "m3.5 3.5 9 9m0-9-9 9",
  unsure: "M5 5.5a3 3 0 1 1 4.6 2.5C8.6 8.7 8 9.2 8 10.5M8 13.6v.1",
};

export function icon(name: keyof typeof STROKES): SVGElement {
  return svg(
    "svg",
    `icon icon-${name}`,
    { viewBox: "0 0 16 16", "aria-hidden": true },
    svg("path", "", { d: STROKES[name] }),
  );
}

/** How an obligation came out, in a word. */
export const VALIDITY: Record<Tone, string> = { good: "valid", bad: "invalid", unsure: "unknown" };

/** An arrowhead for the `marker-end` of paths. It takes the colour of its class. */
export function arrowhead(id: string, size: number): SVGElement {
  const geometry = { viewBox: "0 0 12 12", refX: 9, refY: 6, markerWidth: size, markerHeight: size };
  const head = svg("path", "", { d: "m0 1.5 12 4.5-12 4.5 3-4.5z" });
  return svg("marker", id, { id, ...geometry, markerUnits: "userSpaceOnUse", orient: "auto" }, head);
}
