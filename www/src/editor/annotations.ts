// What the editor shows at places in the text: faults, obligations, and the selected inference's subterm.

import { type EditorState, type Range, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import type { Check } from "../../generated/Check";
import type { Diagnostic } from "../../generated/Diagnostic";
import type { Location } from "../../generated/Location";
import type { Tone } from "../../generated/Tone";
import { h, set } from "../dom";
import { icon, VALIDITY } from "../icons";
import { quoted } from "../shapes/marked";

export interface Annotations {
  diagnostics: Diagnostic[];
  warnings: Diagnostic[];
  checks: Check[];
}

class Widget extends WidgetType {
  constructor(private readonly build: () => HTMLElement) {
    super();
  }

  toDOM(): HTMLElement {
    return this.build();
  }
}

/** A layer of decorations that is replaced whole, and follows the text until then. */
function layer<T>(decorate: (value: T, state: EditorState) => Range<Decoration>[]): {
  field: StateField<DecorationSet>;
  show: (value: T) => StateEffect<T>;
} {
  const effect = StateEffect.define<T>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update(decorations, { effects, changes, state }) {
      const given = effects.find((candidate): candidate is StateEffect<T> => candidate.is(effect));
      return given ? Decoration.set(decorate(given.value, state), true) : decorations.map(changes);
    },
    provide: (self) => EditorView.decorations.from(self),
  });
  return { field, show: (value) => effect.of(value) };
}

function mark({ doc }: EditorState, { start, end }: Location, classes: string): Range<Decoration>[] {
  const to = Math.min(end, doc.length);
  // A fault at the very end has no text of its own, so the character before it is marked.
  const from = start < to ? start : to - 1;
  return from < 0 ? [] : [Decoration.mark({ class: classes }).range(from, to)];
}

function fault(state: EditorState, span: Location, tone: Tone, widget: Decoration): Range<Decoration>[] {
  const line = state.doc.lineAt(Math.min(span.start, state.doc.length));
  if (tone === "good") return [widget.range(line.to)];
  return [
    Decoration.line({ class: `washed ${tone}-line` }).range(line.from),
    ...mark(state, span, `wavy ${tone}-wave`),
    widget.range(line.to),
  ];
}

function message(state: EditorState, { message, help, span }: Diagnostic, tone: Tone): Range<Decoration>[] {
  const build = (): HTMLElement =>
    h(
      "div",
      `message washed ${tone}-line`,
      h("strong", tone, quoted(message)),
      help && h("span", "", quoted(help)),
    );
  return fault(state, span, tone, Decoration.widget({ widget: new Widget(build), block: true, side: 1 }));
}

function obligation(state: EditorState, { label, tone, span }: Check): Range<Decoration>[] {
  const words = `${label} ${VALIDITY[tone]}`;
  const build = (): HTMLElement =>
    set(h("span", `tick ${tone}`, icon(tone), h("span", tone === "good" ? "unseen" : "", words)), {
      title: words,
    });
  return fault(state, span, tone, Decoration.widget({ widget: new Widget(build), side: 1 }));
}

export const annotations = layer(({ diagnostics, warnings, checks }: Annotations, state) => [
  ...diagnostics.flatMap((diagnostic) => message(state, diagnostic, "bad")),
  ...warnings.flatMap((warning) => message(state, warning, "unsure")),
  ...checks.flatMap((check) => obligation(state, check)),
]);

export const spotlight = layer((span: Location | null, state) =>
  span ? mark(state, span, "spotlight") : [],
);
