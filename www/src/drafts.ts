// Whatever the user has edited, kept in the browser. docs/playground.md fixes the format for good.

import { type Snippet, snippetOf } from "./snippet";
import { store, stored, storedKeys } from "./storage";

const PREFIX = "contractum-draft:";

interface Stored {
  version: 1;
  /** Milliseconds since 1970. */
  saved: number;
  source: string;
  options: Record<string, string>;
  view?: string;
}

export interface Draft {
  key: string;
  saved: number;
  snippet: Snippet;
}

/** An entry that is damaged, or comes from a later release, is passed over and left as it is. */
function read(key: string): Draft[] {
  try {
    const { version, saved, source, options, view } = JSON.parse(stored(key) ?? "") as Stored;
    const isSound = version === 1 && Object.values(options).every((value) => typeof value === "string");
    return isSound
      ? [{ key, saved: Number(saved) || 0, snippet: { ...snippetOf(source), options, view } }]
      : [];
  } catch {
    return [];
  }
}

/** The latest first. */
export function allDrafts(): Draft[] {
  const keys = storedKeys().filter((key) => key.startsWith(PREFIX));
  return keys.flatMap(read).sort((one, other) => other.saved - one.saved);
}

export function discard({ key }: Draft): void {
  store(key, null);
}

/** Keeps one tab's work. It writes only over the text that it last saw, so it never loses another tab's. */
export class Keeper {
  private key?: string;
  private seen?: Snippet;

  /** Turns to another snippet, which goes on in its own draft if it has one. */
  turnTo(snippet: Snippet): void {
    this.key = allDrafts().find((draft) => draft.snippet.source === snippet.source)?.key;
    this.seen = snippet;
  }

  /** Notes a change, and says whether the work is safe. Merely looking at a snippet makes no draft. */
  keep(snippet: Snippet): boolean {
    const { source, options, view } = snippet;
    const { seen } = this;
    const isEdited = source !== seen?.source;
    if (!isEdited && view === seen.view && options === seen.options) return true;
    const isOurs = this.key !== undefined && read(this.key)[0]?.snippet.source === seen?.source;
    if (!isEdited && !isOurs) return true;
    const key = (isOurs && this.key) || PREFIX + crypto.getRandomValues(new Uint32Array(2)).join("-");
    const isSaved = store(
      key,
      JSON.stringify({ version: 1, saved: Date.now(), source, options, view } satisfies Stored),
    );
    if (isSaved) [this.key, this.seen] = [key, snippet];
    return isSaved;
  }
}
