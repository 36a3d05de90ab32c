import type { Language } from "../../generated/Language";
import { button, type Child, fill, h, named, set } from "../dom";
import { type Example, EXAMPLES } from "../examples";
import { icon } from "../icons";
import { prose } from "../shapes/marked";
import type { Situation } from "../situation";
import { showHelp } from "./help";
import { menu } from "./menu";
import { sharePanel } from "./share";
import { toggleTheme } from "./theme";

export class Header {
  readonly element: HTMLElement;
  private readonly languageName = h("span");

  constructor(languages: Language[], now: () => Situation, onOpen: (example: Example) => void) {
    const examplesOf = ({ name }: Language): Example[] =>
      EXAMPLES.filter(({ language }) => language === name);
    const entry = (
      close: () => void,
      example: Example | undefined,
      isCurrent: boolean,
      ...words: Child[]
    ): HTMLElement => {
      const choose = (): void => {
        close();
        if (example) onOpen(example);
      };
      return set(button("entry", choose, words), { "aria-current": isCurrent });
    };
    const picker = menu(
      "line picker",
      [h("span", "unseen", "Language: "), this.languageName, icon("down")],
      (close) =>
        languages.map((language) =>
          entry(
            close,
            examplesOf(language)[0],
            language === now().language,
            h("span", "entry-title", language.title, h("code", "soft", language.name)),
            h("span", "entry-note", prose(language.summary)),
          ),
        ),
    );
    const examples = menu("", ["Examples", icon("down")], (close) =>
      examplesOf(now().language).map((example) =>
        entry(
          close,
          example,
          example.id === now().snippet.example,
          h("span", "entry-title", h("span", "", prose(example.title)), h("small", "soft", example.view)),
        ),
      ),
    );
    const share = menu("", [icon("share"), h("span", "wide", "Share")], () =>
      sharePanel({ ...now().snippet, view: now().view }),
    );
    set(share.opener, { "aria-label": "Share" });
    this.element = h(
      "header",
      "",
      h("h1", "brand", set(h("img"), { src: "icon.svg", alt: "" }), h("span", "wide", "Contractum")),
      [picker, examples].map(({ opener, panel }) => [opener, panel]),
      h("span", "grow"),
      [share.opener, share.panel],
      button("", () => showHelp(now().language, now().options), "Help"),
      named(button("square", toggleTheme, icon("theme")), "Light or dark"),
    );
  }

  show({ language }: Situation): void {
    fill(this.languageName, h("code", "", language.name), h("span", "soft wide", language.title));
  }
}
