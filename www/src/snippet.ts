// Everything that a link restores.

import { readDirectives } from "./directives";

export interface Snippet {
  source: string;
  /** They win over the directives in the source. */
  options: Record<string, string>;
  /** If absent, `#view` decides, or else the language's first view. */
  view?: string;
  /** The steps that the user picked. The strategy takes the rest. */
  path: number[];
  /** How many steps precede the current term. */
  at: number;
  /** Steps hides what comes next. */
  practice: boolean;
  /** The id of the example that it began as. */
  example?: string;
}

export function snippetOf(source: string): Snippet {
  // The editor holds only line feeds, and offsets from the core must fit its text.
  return { source: source.replace(/\r\n?/g, "\n"), options: {}, path: [], at: 0, practice: false };
}

/** An example as its reader sees it: in its view, and without the lines that are there for its author. */
export function presented(text: string): Snippet {
  const snippet = snippetOf(text.replace(/^#(?:view|expect) .*\r?\n?/gm, "").trim());
  return { ...snippet, view: readDirectives(text).view };
}
