// A live snippet in someone else's page: the playground's session, in a shadow root and a smaller frame.

import { COMMON_OPTIONS, LANGUAGES } from "../core/catalogue";
import { Core } from "../core/client";
import { compile, fetchedBeside } from "../core/modules";
import { button, fill, h, set } from "../dom";
import { icon } from "../icons";
import { readableLink } from "../link";
import { Session, type Surroundings } from "../session";
import type { Situation } from "../situation";
import type { Snippet } from "../snippet";
import { isOn, snippetFrom } from "./attributes";
import type { Mount } from "./element";
import { followTheme } from "./theme";

function sheet(text: string): CSSStyleSheet {
  const styles = new CSSStyleSheet();
  styles.replaceSync(text);
  return styles;
}

/**
 * Starts what all the snippets of a page share. `wasm` is the whole core, where none is to be fetched.
 * `playground` is the address of the full page, if known.
 */
export async function prepare(wasm: Response | undefined, playground: string | undefined): Promise<Mount> {
  const script = URL.createObjectURL(new Blob([INLINED.worker], { type: "text/javascript" }));
  const whole = wasm && (await compile(wasm));
  const core = new Core(
    whole ? () => Promise.resolve(whole) : fetchedBeside(import.meta.url),
    () => new Worker(script),
  );
  // A shadow root cannot declare fonts.
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet(INLINED.fonts)];
  const styles = sheet(INLINED.styles);
  const options = [...LANGUAGES.flatMap((language) => language.options), ...COMMON_OPTIONS];
  const optionNames = options.map(({ name }) => name);
  return (element, root, source) => {
    root.adoptedStyleSheets = [styles];
    new Card(element, root, core, snippetFrom(element, source, optionNames), playground);
  };
}

class Card implements Surroundings {
  readonly isReadOnly: boolean;
  private readonly session: Session;
  private readonly language = h("code", "soft language");
  private readonly reset = button("link", () => this.restore(), "Reset");
  private readonly link = set(h("a", "", "Open in playground", icon("away")), { target: "_blank" });

  constructor(
    element: HTMLElement,
    readonly root: ShadowRoot,
    core: Core,
    private readonly original: Snippet,
    private readonly playground: string | undefined,
  ) {
    this.isReadOnly = isOn(element, "readonly", "read-only");
    this.session = new Session(core, this);
    const { editor, workbench } = this.session;
    workbench.foot.append(h("span", "exits", this.reset, playground !== undefined && this.link));
    const card = h("div", "card", h("div", "source", editor.element, this.language), workbench.element);
    root.replaceChildren(set(card, { lang: "en", role: "group", "aria-label": "Live example" }));
    // Notes may have keys of their own, such as arrows that turn the page.
    for (const type of ["keydown", "keypress", "keyup"])
      root.addEventListener(type, (event) => event.stopPropagation());
    followTheme(element, card);
    this.restore();
  }

  private restore(): void {
    this.session.load(this.original);
    this.reset.hidden = true;
  }

  open(snippet: Snippet): void {
    this.session.load(snippet);
    this.reset.hidden = false;
  }

  show({ language }: Situation): void {
    fill(this.language, language.name);
    this.link.href = `${this.playground}#${readableLink(this.session.shown)}`;
  }

  changed({ source, options }: Snippet): void {
    if (source !== this.original.source || options !== this.original.options) this.reset.hidden = false;
  }
}
