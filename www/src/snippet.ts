// Everything that a link restores.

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
  /** The id of the example that it began as. */
  example?: string;
}

export function snippetOf(source: string): Snippet {
  // The editor holds only line feeds, and offsets from the core must fit its text.
  return { source: source.replace(/\r\n?/g, "\n"), options: {}, path: [], at: 0 };
}
