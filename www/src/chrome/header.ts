import type { Language } from "../../generated/Language";
import { button, type Child, fill, h, named, set } from "../dom";
import { icon } from "../icons";
import type { Session } from "../session";
import type { Situation } from "../situation";
import type { Snippet } from "../snippet";
import { toggleLargeType, toggleTheme } from "./appearance";
import { exportPanel } from "./export";
import { showGallery } from "./gallery";
import { showHelp } from "./help";
import { draftList, languageList } from "./lists";
import { menu } from "./menu";
import { embedPanel, sharePanel } from "./share";

export class Header {
  readonly element: HTMLElement;
  private readonly languageName = h("span");

  constructor(languages: Language[], session: Session, onOpen: (snippet: Snippet) => void) {
    const opening = (list: (open: typeof onOpen) => Child) => (close: () => void) =>
      list((snippet) => {
        close();
        onOpen(snippet);
      });
    const picker = menu(
      "line picker",
      [h("span", "unseen", "Language: "), this.languageName, icon("down")],
      opening((open) => languageList(languages, session.now.language, open)),
    );
    const drafts = menu(
      "wide",
      ["Drafts", icon("down")],
      opening((open) => draftList(session.now.language, open)),
    );
    const share = menu("", [icon("share"), h("span", "wide", "Share")], () => sharePanel(session.shown));
    const figures = menu("wide", "Export", (close) => exportPanel(session, close));
    const embed = menu("wide", "Embed", () => embedPanel(session.shown));
    const examples = button("wide", () => showGallery(languages, session.now, onOpen), "Examples");
    const help = button("wide", () => showHelp(session.now), "Help");
    const type = named(button("square wide", toggleLargeType, icon("type")), "Large type");
    const theme = named(button("square wide", toggleTheme, icon("theme")), "Light or dark");
    // A phone has no room for these, so one menu presses them.
    const more = menu("square narrow", icon("menu"), (close) =>
      [examples, drafts.opener, embed.opener, figures.opener, help, theme].map((control) => {
        const press = (): void => {
          close();
          control.click();
        };
        return button("entry", press, h("span", "entry-title", control.title || control.textContent));
      }),
    );
    set(share.opener, { "aria-label": "Share" });
    named(more.opener, "Menu");
    this.element = h(
      "header",
      "",
      h("h1", "brand", set(h("img"), { src: "icon.svg", alt: "" }), "Contractum"),
      [picker.opener, examples, drafts.opener],
      h("span", "grow wide"),
      [share.opener, embed.opener, figures.opener, help, type, theme, more.opener],
      [picker, drafts, share, embed, figures, more].map(({ panel }) => panel),
    );
  }

  show({ language }: Situation): void {
    fill(this.languageName, h("code", "", language.name), h("span", "soft language-title", language.title));
  }
}
