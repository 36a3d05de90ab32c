// Reads and writes directive lines, so that the controls and the text never disagree.

export interface Edit {
  from: number;
  to: number;
  insert: string;
}

/** A comment: to the end of the line, or in a block. */
const COMMENT = /(?:--|\/\/|#(?!\S)).*|\/\*[^]*?(?:\*\/|$)/g;

interface Directive {
  name: string;
  value: string;
  from: number;
  to: number;
}

/** Enough of the core's respelling to recognise a name or a choice that was pasted from a PDF. */
function plain(text: string): string {
  return text
    .replace(/[\p{Lu}\p{Ll}]/gu, (letter) => letter.normalize("NFKC"))
    .replace(/\p{Cf}/gu, "")
    .replace(/[‐‑‒–−]/g, "-");
}

function directives(source: string): Directive[] {
  const uncommented = source.replace(COMMENT, (comment) => comment.replace(/[^\n]/g, " "));
  return [...uncommented.matchAll(/^((?:[^\S\n]|\p{Cf})*)#(\p{L}\S*)(.*)/gmu)].map(
    ({ 0: line, 1: margin = "", 2: name = "", 3: value = "", index }) => ({
      name: plain(name).toLowerCase(),
      value: plain(value).trim(),
      from: index + margin.length,
      to: index + line.trimEnd().length,
    }),
  );
}

/** Each directive's value. As in the core, the last of a name wins. */
export function readDirectives(source: string): Record<string, string> {
  return Object.fromEntries(directives(source).map(({ name, value }) => [name, value]));
}

/** The edits that give a directive a value, or remove it. A new one goes under the others. */
export function writeDirective(source: string, name: string, value: string | undefined): Edit[] {
  const all = directives(source);
  const own = all.filter((directive) => directive.name === name);
  if (value === undefined)
    return own.map(({ from, to }) => ({ from, to: source[to] === "\n" ? to + 1 : to, insert: "" }));
  const line = `#${name} ${value}`;
  const last = own.at(-1);
  if (last) return [{ from: last.from, to: last.to, insert: line }];
  const above = all.at(-1);
  if (!above) return [{ from: 0, to: 0, insert: `${line}\n` }];
  return [{ from: above.to, to: above.to, insert: `\n${line}` }];
}

export function applied(source: string, edits: Edit[]): string {
  return edits.reduceRight(
    (text, { from, to, insert }) => text.slice(0, from) + insert + text.slice(to),
    source,
  );
}

/** The program alone, on one line. */
export function withoutDirectives(source: string): string {
  return source
    .replace(COMMENT, " ")
    .replace(/^\s*#.*/gm, " ")
    .replace(/\s+/g, " ")
    .trim();
}
