// The menus that open a snippet: the languages by subject, and the drafts.

import type { Language } from "../../generated/Language";
import { readDirectives, withoutDirectives } from "../directives";
import { allDrafts, discard, type Draft } from "../drafts";
import { button, type Child, h, named, set } from "../dom";
import { examplesOf } from "../examples";
import { icon } from "../icons";
import { prose } from "../shapes/marked";
import { type Snippet, snippetOf } from "../snippet";

type Open = (snippet: Snippet) => void;

/** Characters of a draft that stand for it. */
const GLIMPSE = 90;

export function languageList(languages: Language[], current: Language, open: Open): Child {
  const entry = ({ name, title, summary }: Language): HTMLElement =>
    set(
      button(
        "entry",
        () => open(examplesOf(name)[0]?.snippet ?? snippetOf(`#lang ${name}\n`)),
        h("span", "entry-title", title, h("code", "soft", name)),
        h("span", "entry-note", prose(summary)),
      ),
      { "aria-current": name === current.name },
    );
  const subjects = [...new Set(languages.map(({ subject }) => subject))];
  const section = (subject: string): HTMLElement =>
    h("section", "", h("h2", "label", subject), languages.filter((it) => it.subject === subject).map(entry));
  return h("div", "subjects", subjects.map(section));
}

export function draftList(current: Language, open: Open): Child {
  const row = (draft: Draft): HTMLElement => {
    const { snippet, saved } = draft;
    const when = new Date(saved).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    const entry = button(
      "entry",
      () => open(snippet),
      h("code", "glimpse", withoutDirectives(snippet.source).slice(0, GLIMPSE) || "(empty)"),
      h(
        "span",
        "entry-note",
        `${snippet.options.lang ?? readDirectives(snippet.source).lang ?? "no language"}, ${when}`,
      ),
    );
    const remove = (): void => {
      discard(draft);
      item.remove();
      fresh.focus();
    };
    // It cannot be undone, so it takes two clicks.
    const ask = button(
      "square",
      () => {
        const confirm = button("line bad", remove, "Delete");
        ask.replaceWith(confirm);
        confirm.focus();
      },
      icon("close"),
    );
    const item = h("li", "draft", entry, named(ask, "Delete this draft"));
    return item;
  };
  const fresh = button(
    "entry",
    () => open(snippetOf(`#lang ${current.name}\n`)),
    h("span", "entry-title", "New program"),
  );
  return [
    fresh,
    h("ul", "", allDrafts().map(row)),
    h("p", "invitation", "Whatever you edit is kept here, in this browser."),
  ];
}
