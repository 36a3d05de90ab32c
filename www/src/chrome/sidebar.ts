// The left of the page: the editor, the example's note, the symbol keys and the options.

import { button, fill, h, named, set } from "../dom";
import type { Editor } from "../editor/editor";
import { findExample } from "../examples";
import { icon } from "../icons";
import { prose } from "../shapes/marked";
import type { Situation } from "../situation";
import { menu } from "./menu";
import { optionControl } from "./options";

export interface OptionSetter {
  /** Writes a directive, or removes it. */
  setOption(name: string, value: string | undefined): void;
  /** Sets an option over the source's directives, or stops doing so. */
  override(name: string, value: string | undefined): void;
}

export class Sidebar {
  readonly element: HTMLElement;
  private readonly overrides = h("div", "overrides");
  private readonly note = h("div", "example-note");
  private readonly symbols = h("span", "symbols");

  constructor(
    private readonly editor: Editor,
    now: () => Situation,
    private readonly setter: OptionSetter,
  ) {
    const options = menu("soft", ["Options", icon("down")], () =>
      now().options.map((option) => {
        const control = optionControl(option, (name, value) => setter.setOption(name, value), false);
        control.show(now().values);
        return control.element;
      }),
    );
    const keys = h("div", "keys", h("span", "label", "Insert"), this.symbols, options.opener, options.panel);
    this.element = set(h("aside", "", editor.element, this.overrides, this.note, keys), {
      "aria-label": "Program",
    });
  }

  show({ snippet, language }: Situation): void {
    this.editor.highlight(language.keywords);
    const example = findExample(snippet.example);
    fill(
      this.note,
      example?.language === language.name && [
        h("p", "label", "Example"),
        h("h2", "", prose(example.title)),
        h("p", "prose", prose(example.note)),
      ],
    );
    fill(
      this.symbols,
      language.symbols.map((symbol) =>
        set(
          button("maths", () => this.editor.insert(symbol), symbol),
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
          button("square", () => this.setter.override(name, undefined), icon("close")),
          `Drop the option ${name}`,
        ),
      ),
    );
    fill(this.overrides, chips.length > 0 && [h("p", "label", "Also in force"), chips]);
  }
}
