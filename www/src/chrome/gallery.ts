// Every example, with the present language's first, and a search over them all.

import type { Language } from "../../generated/Language";
import { button, type Child, counted, fill, h, set } from "../dom";
import { type Example, examplesOf } from "../examples";
import { prose } from "../shapes/marked";
import type { Situation } from "../situation";
import type { Snippet } from "../snippet";
import { showDialog } from "./dialog";

/** Without case or accents, so that "godel" finds "Gödel". */
function plain(text: string): string {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

export function showGallery(languages: Language[], now: Situation, onOpen: (snippet: Snippet) => void): void {
  const ordered = [now.language, ...languages.filter((language) => language !== now.language)];
  showDialog(document.body, "gallery", "Examples", (close) => {
    const search = set(h("input", "line"), {
      type: "search",
      autofocus: "",
      placeholder: "Search: capture, invariant, deadlock…",
      "aria-label": "Search the examples",
    });
    const count = set(h("span", "soft"), { role: "status" });
    const results = h("div");
    const entry = ({ id, title, note, snippet }: Example): HTMLElement => {
      const choose = (): void => {
        close();
        onOpen(snippet);
      };
      const heading = h("span", "entry-title", h("span", "", prose(title)), h("small", "soft", snippet.view));
      return set(button("entry", choose, heading, h("span", "entry-note prose", prose(note))), {
        "aria-current": id === now.snippet.example,
      });
    };
    const section = (language: Language, words: string[]): Child => {
      const found = examplesOf(language.name).filter(({ id, title, note, snippet }) => {
        const text = plain([id, language.title, title, note, snippet.view, snippet.source].join(" "));
        return words.every((word) => text.includes(word));
      });
      const heading = h("h3", "", language.title, h("code", "soft", language.name));
      return found.length > 0 && h("section", "", heading, h("div", "entries", found.map(entry)));
    };
    const draw = (): void => {
      const words = plain(search.value).split(/\s+/);
      fill(
        results,
        ordered.map((language) => section(language, words)),
      );
      const found = results.querySelectorAll(".entry").length;
      fill(count, found > 0 ? counted(found, "example") : "None has all those words");
    };
    search.addEventListener("input", draw);
    search.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      results.querySelector("button")?.click();
    });
    draw();
    return [h("div", "search", search, count), results];
  });
}
