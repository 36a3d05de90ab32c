// A snippet as the attributes of <contractum-snippet>, and back. docs/teaching.md fixes them for good.

import { presented, type Snippet } from "../snippet";

/** The names come from a link, so any that could be a handler or a source is left out. */
export function attributesOf({ options, view, path, at, practice }: Snippet): Record<string, string> {
  const { lang, ...others } = options;
  const given = {
    language: lang,
    view,
    ...others,
    path: path.join() || undefined,
    at: at === path.length ? undefined : String(at),
    practice: practice ? "" : undefined,
  };
  const isSafe = (name: string): boolean => /^(?!on|src$|style$)[a-z][a-z-]*$/.test(name);
  return Object.fromEntries(
    Object.entries(given).filter(
      (entry): entry is [string, string] => entry[1] !== undefined && isSafe(entry[0]),
    ),
  );
}

export function isOn(element: Element, ...names: string[]): boolean {
  return names.some((name) => !["off", "false", null].includes(element.getAttribute(name)));
}

export function snippetFrom(element: Element, source: string, optionNames: string[]): Snippet {
  const given = (name: string): string | undefined => element.getAttribute(name) ?? undefined;
  const numbers = (name: string): number[] => (given(name)?.match(/\d{1,9}/g) ?? []).map(Number);
  const named = optionNames.filter((name) => name !== "path").map((name) => [name, given(name)]);
  const options = [["lang", given("language") ?? given("lang")], ...named].filter(
    ([, value]) => value !== undefined,
  );
  const snippet = presented(source);
  const path = numbers("path");
  return {
    ...snippet,
    options: Object.fromEntries(options) as Record<string, string>,
    view: given("view") ?? snippet.view,
    path,
    at: numbers("at")[0] ?? path.length,
    practice: isOn(element, "practice"),
  };
}
