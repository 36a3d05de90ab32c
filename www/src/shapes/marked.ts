// Marked text, and prose with mathematics or code between backticks.

import type { Mark } from "../../generated/Mark";
import type { Marked } from "../../generated/Marked";
import { type Child, h, set } from "../dom";

const GROUP_COLOURS = 6;
/** A formula in prose of up to this many characters stays on one line. */
const UNBROKEN = 18;

/** Browsers lay out nested elements by recursion, and give up at a few hundred levels. */
const DEEPEST = 150;

/** Each mark becomes a span with its role as its class, and any index in `data-index`. */
export function marked({ text, marks }: Marked, classes = ""): HTMLElement {
  const root = h("span", `maths ${classes}`);
  const open: { element: HTMLElement; end: number }[] = [];
  const ties = tiesOf(text);
  let written = 0;
  const writeUpTo = (end: number): void => {
    if (end > written) (open.at(-1)?.element ?? root).append(...typeset(text, written, end, ties));
    written = Math.max(written, end);
  };
  const closeUpTo = (offset: number): void => {
    for (let last = open.at(-1); last && last.end <= offset; last = open.at(-1)) {
      writeUpTo(last.end);
      open.pop();
    }
    writeUpTo(offset);
  };
  for (const mark of marks) {
    closeUpTo(mark.start);
    if (open.length >= DEEPEST) continue;
    if (mark.kind.role === "script") {
      (open.at(-1)?.element ?? root).append(script(text.slice(mark.start, mark.end)));
      written = Math.max(written, mark.end);
      continue;
    }
    const element = span(mark);
    (open.at(-1)?.element ?? root).append(element);
    open.push({ element, end: mark.end });
  }
  closeUpTo(text.length);
  if (marks.some(({ kind }) => kind.role === "binder")) linkBinders(root);
  return root;
}

/** The spaces at which a line should not break: inside a short state, and around `↦` and `:=`. */
function tiesOf(text: string): Set<number> {
  const stretches = [...text.matchAll(/\{[^{}↦]{1,20}↦[^{}]{1,28}\}| ↦ | := /g)];
  return new Set(
    stretches.flatMap(({ 0: stretch, index }) =>
      [...stretch.matchAll(/ /g)].map((space) => index + space.index),
    ),
  );
}

/** A space, a lone f, a subscript, a superscript or a prime. */
const SPECIAL = /[ ₀-ₜᵢ-ᵪⱼ⁰⁴-ⁿ¹²³ˡᵏᵐᵘᵛᵒᶜ]|(?<![a-z])f(?![a-z])|(?<=[\p{L}\p{N}'])'(?![a-z])/gu;

function special(character: string): HTMLElement {
  if (character === " ") return h("span", "tie", character);
  if (character === "f") return h("span", "overhang", character);
  if (character === "'") return drawnAs(character, "′", "prime");
  // STIX has no scripts, so a small ordinary letter is drawn.
  return drawnAs(character, character.normalize("NFKD"), /[₀-ₜᵢ-ᵪⱼ]/.test(character) ? "lowered" : "raised");
}

function script(typed: string): HTMLElement {
  return drawnAs(typed, typed.replace(/^[_^]|[{}]/g, ""), typed.startsWith("^") ? "raised" : "lowered");
}

/** The text itself stays, unseen, to be copied. */
function drawnAs(text: string, drawn: string, classes: string): HTMLElement {
  return set(h("span", classes, h("span", "", text)), { "data-letter": drawn });
}

/** A stretch of the text, with its ties and its scripts. */
function typeset(
  text: string,
  from = 0,
  to = text.length,
  ties = new Set<number>(),
): (string | HTMLElement)[] {
  const pieces: (string | HTMLElement)[] = [];
  let written = from;
  for (const { 0: found, index } of text.slice(from, to).matchAll(SPECIAL)) {
    if (found === " " && !ties.has(from + index)) continue;
    pieces.push(text.slice(written, from + index), special(found));
    written = from + index + 1;
  }
  return [...pieces, text.slice(written, to)].filter(Boolean);
}

function span({ kind }: Mark): HTMLElement {
  const element = h("span", kind.role);
  if ("index" in kind) element.dataset.index = String(kind.index);
  if (kind.role === "group" || kind.role === "binder" || kind.role === "bound")
    element.classList.add(groupColour(kind.index));
  return element;
}

export function groupColour(group: number): string {
  return `colour-${group % GROUP_COLOURS}`;
}

/** Pointing at a binder or at an occurrence lights up all that belong together. */
function linkBinders(root: HTMLElement): void {
  const light = (index: string | undefined): void => {
    for (const element of root.querySelectorAll<HTMLElement>(".binder, .bound"))
      element.classList.toggle("lit", element.dataset.index === index);
  };
  root.addEventListener("pointerover", ({ target }) =>
    light((target as Element).closest<HTMLElement>(".binder, .bound")?.dataset.index),
  );
  root.addEventListener("pointerleave", () => light(undefined));
}

/** Mathematics that came without marks. Words are set upright, and short names in italics. */
export function formula(text: string, classes = ""): HTMLElement {
  const pieces = text.split(/([A-Za-z]{3,}(?:-[a-z]+)*|\b(?:if|fi|do|od|is|in|or|tt|ff)\b)/);
  return h(
    "span",
    `maths ${classes}`,
    pieces.map((piece, at) => (at % 2 ? h("span", "name", piece) : typeset(piece))),
  );
}

function backticked(text: string, wrap: (inside: string) => HTMLElement): Child {
  return text.split(/`([^`]+)`/).map((piece, at) => (at % 2 ? wrap(piece) : piece));
}

export function prose(text: string): Child {
  return backticked(text, (inside) =>
    /^#|^===$|\\/.test(inside)
      ? h("code", "", inside)
      : formula(inside, inside.length <= UNBROKEN ? "unbroken" : ""),
  );
}

/** A message about the source, which quotes it as typed. */
export function quoted(text: string): Child {
  return backticked(text, (inside) => h("code", "", inside));
}
