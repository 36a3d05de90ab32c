// The gallery. An example's file opens with a comment that holds its title and its note.

import { readDirectives } from "./directives";
import { writeLink } from "./link";
import { presented, type Snippet } from "./snippet";

export interface Example {
  id: string;
  language: string;
  title: string;
  note: string;
  snippet: Snippet;
}

function read([id, file]: [string, string]): Example {
  const [, title = id, note = "", rest = file] = /^\/\*\s*(.*)\n([^]*?)\*\/\s*([^]*)/.exec(file) ?? [];
  const { lang = "" } = readDirectives(rest);
  const snippet = { ...presented(rest), example: id };
  return { id, language: lang, title, note: note.replace(/\s+/g, " ").trim(), snippet };
}

export const EXAMPLES: Example[] = Object.entries(GALLERY.examples).map(read);

/** A newcomer's way in. Each line of www/tour.txt is an example's id and an invitation. */
export const TOUR = [...GALLERY.tour.matchAll(/^(\S+) +(.+)/gm)].flatMap(([, id, invitation = ""]) => {
  const example = findExample(id);
  return example ? [{ example, invitation }] : [];
});

export function findExample(id: string | undefined): Example | undefined {
  return EXAMPLES.find((example) => example.id === id);
}

export function examplesOf(language: string): Example[] {
  return EXAMPLES.filter((example) => example.language === language);
}

/** Only an unchanged example has one. */
export function exampleLink(snippet: Snippet): string | undefined {
  const original = findExample(snippet.example)?.snippet;
  if (original?.source !== snippet.source) return undefined;
  const view = snippet.view === original.view ? undefined : snippet.view;
  return writeLink(`example=${snippet.example}`, { ...snippet, view });
}
