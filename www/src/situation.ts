// What follows from a snippet and the catalogue: its language, its view, and the options in force.

import type { Choice } from "../generated/Choice";
import type { Language } from "../generated/Language";
import type { OptionSpec } from "../generated/OptionSpec";
import type { View } from "../generated/View";
import { COMMON_OPTIONS, languageCalled } from "./core/catalogue";
import { readDirectives } from "./directives";
import type { Snippet } from "./snippet";

export interface Situation {
  snippet: Snippet;
  language: Language;
  view: View;
  options: OptionSpec[];
  values: Record<string, string>;
}

/** While the text names no language, as when `#lang` is being retyped, `previous` stands in. */
export function situate(snippet: Snippet, previous: Language): Situation {
  const values = { ...readDirectives(snippet.source), ...snippet.options };
  const language = languageCalled(values.lang) ?? previous;
  const known = (name: string | undefined): View | undefined =>
    language.views.find((view) => view === (name === "tree" ? "graph" : name)) && (name as View);
  const view = known(snippet.view) ?? known(values.view) ?? language.views[0] ?? "result";
  // The Steps view is the control for `path`.
  const options = [...language.options, ...COMMON_OPTIONS].filter(({ name }) => name !== "path");
  return { snippet, language, view, options, values };
}

/** The values of an option that has only a few, the default first. */
export function choicesOf({ kind }: OptionSpec): Choice[] {
  const offOrOn = [
    { value: "off", label: "Off" },
    { value: "on", label: "On" },
  ];
  return kind.is === "choice" ? kind.of : kind.is === "switch" ? offOrOn : [];
}

export function defaultOf(name: string, { options }: Situation): string | undefined {
  return options.filter((option) => option.name === name && !option.automatic).flatMap(choicesOf)[0]?.value;
}
