// Colours the lexical classes that every language shares, and the keywords that its catalogue entry lists.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

const CLASSES = HighlightStyle.define([
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.comment, class: "soft" },
  { tag: tags.number, class: "number" },
]);

export function highlighting(keywords: string[]): Extension {
  const language = StreamLanguage.define({
    startState: () => ({ inComment: false }),
    languageData: { commentTokens: { line: "--" } },
    token(stream, state) {
      if (state.inComment || stream.match("/*")) {
        state.inComment = !stream.match(/^.*?\*\//);
        if (state.inComment) stream.skipToEnd();
        return "comment";
      }
      if (stream.match(/^(?:--|\/\/|#(?!\S)).*/)) return "comment";
      if (stream.match(/^(?:#\p{L}\S*|[λΛ∀∃])/u)) return "keyword";
      if (stream.match(/^\d+/)) return "number";
      if (stream.match(/^(?:(?![λΛ])[\p{L}\p{N}\p{M}_'])+/u))
        return keywords.includes(stream.current()) ? "keyword" : null;
      stream.next();
      return null;
    },
  });
  return [language, syntaxHighlighting(CLASSES)];
}
