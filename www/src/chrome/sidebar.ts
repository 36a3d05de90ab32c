// The left of the page: the editor, the example's note, the symbol keys and the options.

import { withoutDirectives } from "../directives";
import { button, type Child, fill, h, named, set } from "../dom";
import { type Example, examplesOf, findExample, TOUR } from "../examples";
import { icon } from "../icons";
import type { Session } from "../session";
import { prose } from "../shapes/marked";
import type { Situation } from "../situation";
import type { Snippet } from "../snippet";
import { menu } from "./menu";
import { optionControl } from "./options";

export class Sidebar {
  readonly element: HTMLElement;
  private readonly glimpse = h("code", "glimpse");
  /** On a phone the editor is folded away behind this. */
  private readonly unfold = button("unfold narrow", () => this.showEditor(!this.element.matches(".open")));
  private readonly overrides = h("div", "overrides");
  private readonly note = h("div", "example-note");
  private readonly symbols = h("span", "symbols");

  constructor(
    private readonly session: Session,
    private readonly onOpen: (snippet: Snippet) => void,
  ) {
    const options = menu("soft", ["Options", icon("down")], () =>
      session.now.options.map((option) => {
        const control = optionControl(option, (name, value) => session.setOption(name, value), false);
        control.show(session.now.values);
        return control.element;
      }),
    );
    const keys = h("div", "keys", h("span", "label", "Insert"), this.symbols, options.opener, options.panel);
    this.element = set(h("aside", "", this.unfold, session.editor.element, this.overrides, this.note, keys), {
      "aria-label": "Program",
    });
    this.showEditor(false);
  }

  private showEditor(isOpen: boolean): void {
    this.element.classList.toggle("open", isOpen);
    set(this.unfold, { "aria-expanded": isOpen });
    fill(this.unfold, this.glimpse, h("strong", "", isOpen ? "Hide source" : "Edit source"), icon("down"));
  }

  /** Where to go from an example: the tour's other stops if it is one, and the next in its language. */
  private onward(example: Example): Child {
    const siblings = examplesOf(example.language);
    const next = siblings[siblings.indexOf(example) + 1];
    const others = TOUR.filter((stop) => stop.example !== example);
    const stops = [
      ...(others.length < TOUR.length ? others : []),
      ...(next ? [{ example: next, invitation: "Next example" }] : []),
    ];
    return h(
      "div",
      "onward",
      stops.map((stop) =>
        button("link", () => this.onOpen(stop.example.snippet), stop.invitation, icon("right")),
      ),
    );
  }

  show({ snippet, language }: Situation): void {
    const example = findExample(snippet.example);
    // A program is last in its text, after its definitions.
    fill(
      this.glimpse,
      withoutDirectives(
        snippet.source
          .slice(-400)
          .split(/\n\s*\n/)
          .at(-1) ?? "",
      ),
    );
    fill(
      this.note,
      example?.language === language.name && [
        h("p", "label", "Example"),
        h("h2", "", prose(example.title)),
        h("p", "prose", prose(example.note)),
        this.onward(example),
      ],
    );
    fill(
      this.symbols,
      language.symbols.map((symbol) =>
        set(
          button("maths", () => this.session.editor.insert(symbol), symbol),
          { title: `Insert ${symbol}` },
        ),
      ),
    );
    const chips = Object.entries(snippet.options).map(([name, value]) =>
      h(
        "span",
        "chip",
        h("code", "", `#${name} ${value}`),
        named(
          button("square", () => this.session.override(name, undefined), icon("close")),
          `Drop the option ${name}`,
        ),
      ),
    );
    fill(this.overrides, chips.length > 0 && [h("p", "label", "Also in force"), chips]);
  }
}
