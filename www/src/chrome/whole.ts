// All of a text that was shown cut short.

import { h } from "../dom";
import { showDialog } from "./dialog";

/** Characters to a paragraph. The browser lays out only the paragraphs in sight. */
const CHUNK = 4_000;

export function showWhole(parent: Element, text: string): void {
  const chunks: HTMLElement[] = [];
  for (let from = 0; from < text.length;) {
    const space = text.indexOf(" ", from + CHUNK);
    const to = space < 0 || space > from + 2 * CHUNK ? from + 2 * CHUNK : space + 1;
    chunks.push(h("p", "", text.slice(from, to)));
    from = to;
  }
  showDialog(parent, "whole", `${text.length.toLocaleString("en")} characters`, () => chunks);
}
