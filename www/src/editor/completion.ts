// Completes directives, their values, and the names that the text or the language defines.

import {
  acceptCompletion,
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { type Command, keymap } from "@codemirror/view";
import type { Language } from "../../generated/Language";
import { choicesOf, type Situation } from "../situation";

const LETTER = String.raw`(?:(?![λΛ])[\p{L}\p{N}_'])`;
const WORD = new RegExp(`${LETTER}{2,}$`, "u");
/** A name before an equals sign or a colon, at the start of a line or after up to two keywords. */
const definitions = (keywords: string[]): RegExp =>
  new RegExp(
    String.raw`(?:^|;)\s*(?:(?:${keywords.filter((it) => /^\w+$/.test(it)).join("|")}) +){0,2}(${LETTER}+)[^;=:\n]{0,80}[=:]`,
    "gmu",
  );

/** Nothing is selected until the user asks, so that Enter still starts a new line. Tab takes the first. */
export function completion(languages: Language[], now: () => Situation): Extension {
  const acceptFirst: Command = (view) =>
    (selectedCompletion(view.state) !== null || moveCompletionSelection(true)(view)) &&
    acceptCompletion(view);
  return [
    autocompletion({
      override: [(context) => complete(context, languages, now())],
      selectOnOpen: false,
      interactionDelay: 0,
      icons: false,
    }),
    keymap.of([{ key: "Tab", run: acceptFirst }]),
  ];
}

function complete(
  context: CompletionContext,
  languages: Language[],
  now: Situation,
): CompletionResult | null {
  const line = context.state.doc.lineAt(context.pos);
  const before = line.text.slice(0, context.pos - line.from);
  const offer = (typed: string, options: Completion[]): CompletionResult | null => {
    const isUnfinished = (text: string): boolean => !options.some(({ label }) => label === text);
    // While the list is still valid it stays open, so a Tab that follows a letter at once is not lost.
    const validFor = (text: string): boolean => /^[\p{L}\p{N}_'-]+$/u.test(text) && isUnfinished(text);
    return context.explicit || isUnfinished(typed)
      ? { from: context.pos - typed.length, options, validFor }
      : null;
  };

  const [directive, name = "", value] = /^\s*#(\p{L}\S*)?(?:(?<!#) +(\S*))?$/u.exec(before) ?? [];
  if (directive)
    return value === undefined ? offer(name, directives(now)) : offer(value, values(name, languages, now));
  if (/^\s*#|--|\/\//.test(before)) return null;
  const word =
    WORD.exec(before.slice(-100))?.[0] ?? (context.explicit ? (/\w*$/.exec(before)?.[0] ?? "") : undefined);
  return word === undefined ? null : offer(word, names(now));
}

function directives({ options }: Situation): Completion[] {
  const all = [
    { name: "lang", help: "the language" },
    { name: "view", help: "the view to open in" },
    { name: "expect", help: "a field of the result, and the value that it must have" },
    ...options,
  ];
  return all.map(({ name, help }) => ({ label: name, apply: `${name} `, detail: help.replaceAll("`", "") }));
}

function values(directive: string, languages: Language[], { language, options }: Situation): Completion[] {
  if (directive === "lang") return languages.map(({ name, title }) => ({ label: name, detail: title }));
  if (directive === "view") return language.views.map((label) => ({ label }));
  const option = options.find(({ name }) => name === directive);
  return (option ? choicesOf(option) : []).map(({ value, label }) => ({ label: value, detail: label }));
}

function names({ language, snippet }: Situation): Completion[] {
  const keywords = language.keywords.flat();
  const defined = [...snippet.source.matchAll(definitions(keywords))].map(([, name = ""]) => name);
  const kinds: [string[], string][] = [
    [keywords, "keyword"],
    [defined, "defined here"],
    [language.predefined, "predefined"],
  ];
  const entries = kinds.flatMap(([words, detail]) => words.map((label) => ({ label, detail })));
  return [...new Map(entries.toReversed().map((entry) => [entry.label, entry])).values()];
}
