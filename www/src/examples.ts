// The gallery. An example's file opens with a comment that holds its title and its note.

import { readDirectives } from "./directives";
import { type Snippet, snippetOf } from "./snippet";

export interface Example {
  id: string;
  language: string;
  title: string;
  note: string;
  source: string;
  view?: string;
}

function read([id, file]: [string, string]): Example {
  const [, title = id, note = "", rest = file] = /^\/\*\s*(.*)\n([^]*?)\*\/\s*([^]*)/.exec(file) ?? [];
  const { lang = "", view } = readDirectives(rest);
  const source = rest.replace(/^#(?:view|expect) .*\n/gm, "").trimEnd();
  return { id, language: lang, title, note: note.replace(/\s+/g, " ").trim(), source, view };
}

export const EXAMPLES: Example[] = Object.entries(BUILT.examples).map(read);

export function findExample(id: string | undefined): Example | undefined {
  return EXAMPLES.find((example) => example.id === id);
}

export function openExample({ id, source, view }: Example): Snippet {
  return { ...snippetOf(source), view, example: id };
}
