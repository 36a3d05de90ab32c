// Colours the lexical classes that every language shares, and the keywords and comments of its catalogue entry.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import type { Language } from "../../generated/Language";

const CLASSES = HighlightStyle.define([
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.comment, class: "soft" },
  { tag: tags.number, class: "number" },
]);

export function highlighting({ keywords, ownComment }: Language): Extension {
  const words = new Set(keywords.flat());
  const language = StreamLanguage.define<{ closer?: RegExp }>({
    startState: () => ({}),
    languageData: { commentTokens: { line: "--" } },
    token(stream, state) {
      if (!state.closer && stream.match("/*")) state.closer = /^.*?\*\//;
      if (!state.closer && ownComment === "ml" && stream.match(/^\(\*(?!\))/)) state.closer = /^.*?\*\)/;
      if (state.closer) {
        if (stream.match(state.closer)) state.closer = undefined;
        else stream.skipToEnd();
        return "comment";
      }
      if (stream.match(/^(?:--|\/\/|#(?!\S)).*/) || (ownComment === "star" && stream.match(/^\*.*/)))
        return "comment";
      if (stream.match(/^(?:#\p{L}\S*|[λΛ∀∃])/u)) return "keyword";
      if (stream.match(/^\d+/)) return "number";
      if (stream.match(/^(?:(?![λΛ])[\p{L}\p{N}\p{M}_'])+/u))
        return words.has(stream.current()) ? "keyword" : null;
      stream.next();
      return null;
    },
  });
  return [language, syntaxHighlighting(CLASSES)];
}
