// The three forms of link, which docs/playground.md fixes for good. Each is the part of an address after `#`.

import { type Snippet, snippetOf } from "./snippet";

/** Bytes of a short link once inflated. */
const LARGEST = 16_000_000;

/** Its message says what is wrong with the link. */
export class BadLink extends Error {}

const DAMAGED = "This link is cut short or damaged. Ask for it again, and copy all of it.";

/** Also escapes what Markdown and chat programs take for formatting or for the end of an address. */
function escape(text: string): string {
  const wellFormed = new TextDecoder("utf-8", { ignoreBOM: true }).decode(new TextEncoder().encode(text));
  const percent = (character: string): string => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(wellFormed).replace(/[!'()*~_]|[.-]$/g, percent);
}

/** A `+` or a lone `%` in a link that was typed by hand stands for itself. */
function unescape(text: string): string {
  try {
    return text.replace(/(?:%[\da-f]{2})+|%[\da-f]?$/gi, decodeURIComponent);
  } catch {
    throw new BadLink(DAMAGED);
  }
}

export function writeLink(head: string, { options, view, path, at, practice }: Snippet): string {
  const fields = [
    head,
    ...Object.entries(options).map(([name, value]) => `${escape(name)}=${escape(value)}`),
    view && `view=${escape(view)}`,
    path.length > 0 && `path=${path.join(",")}`,
    at !== path.length && `at=${at}`,
    practice && "practice=on",
  ];
  return fields.filter(Boolean).join("&");
}

export function readableLink(snippet: Snippet): string {
  return writeLink(`src=${escape(snippet.source)}`, snippet);
}

export async function shortLink(snippet: Snippet): Promise<string> {
  // Markdown drops a final `_` or `-` from an address, so pad with empty fields until there is none.
  for (let text = readableLink(snippet); ; text += "&") {
    const deflated = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate-raw"));
    const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
    const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
    const packed = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
    if (!/[_-]$/.test(packed)) return `z=${packed}`;
  }
}

async function inflate(packed: string): Promise<string> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      size += chunk.length;
      if (size > LARGEST) throw new RangeError();
      output.enqueue(chunk);
    },
  });
  try {
    const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (byte) =>
      byte.charCodeAt(0),
    );
    const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw"));
    return await new Response(inflated.pipeThrough(limit)).text();
  } catch {
    throw new BadLink(size > LARGEST ? "This link holds more text than can be opened." : DAMAGED);
  }
}

function fieldsOf(text: string): Record<string, string> {
  const pairs = text
    .split("&")
    .filter(Boolean)
    .map((field): [string, string] => {
      const [name = "", ...value] = field.split("=");
      return [unescape(name), unescape(value.join("="))];
    });
  return Object.fromEntries(pairs);
}

function index(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new BadLink(DAMAGED);
  return Number(text);
}

export async function readLink(
  link: string,
  findExample: (id?: string) => Snippet | undefined,
): Promise<Snippet> {
  const { z, ...outer } = fieldsOf(link);
  const {
    src,
    example: id,
    view,
    path = "",
    at,
    practice = "off",
    ...options
  } = { ...(z === undefined ? {} : fieldsOf(await inflate(z))), ...outer };
  const start = src === undefined ? findExample(id) : snippetOf(src);
  if (!start)
    throw new BadLink(
      id === undefined ? "This link holds no program." : `There is no example called “${id}”.`,
    );
  const steps = path.split(",").filter(Boolean).map(index);
  return {
    ...start,
    options,
    view: view ?? start.view,
    path: steps,
    at: at === undefined ? steps.length : index(at),
    practice: practice !== "off" && practice !== "false",
  };
}
