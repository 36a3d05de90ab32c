// The page's one state. Every change goes through `update`, which redraws and asks the core again.

import type { Action } from "../generated/Action";
import type { Language } from "../generated/Language";
import type { Location } from "../generated/Location";
import type { Request } from "../generated/Request";
import type { Response } from "../generated/Response";
import type { RuleSchema } from "../generated/RuleSchema";
import type { View } from "../generated/View";
import { Address } from "./address";
import { Activity } from "./chrome/activity";
import { Header } from "./chrome/header";
import { type OptionSetter, Sidebar } from "./chrome/sidebar";
import { Workbench } from "./chrome/workbench";
import type { Core } from "./core/client";
import { writeDirective } from "./directives";
import { button, fill, h } from "./dom";
import { Editor } from "./editor/editor";
import { EXAMPLES, openExample } from "./examples";
import { BadLink, readLink } from "./link";
import { checksOf } from "./shapes/outline";
import { type Catalogue, situate, type Situation } from "./situation";
import { type Snippet, snippetOf } from "./snippet";
import type { Host } from "./views/panel";

export class Playground implements Host, OptionSetter {
  private readonly editor = new Editor((source) => this.restart({ source }));
  private readonly address = new Address((link) => void this.follow(link));
  private readonly activity = new Activity(
    () => this.core.stop(),
    () => this.workbench.dim(),
  );
  private readonly workbench: Workbench = new Workbench(this, this.activity);
  private readonly header: Header;
  private readonly sidebar: Sidebar;
  private now: Situation;
  private latest?: Request;
  // How the snippet is being looked at, which no link records.
  private folded = true;
  private focused: number | null = null;
  private toggled: number[][] = [];

  constructor(
    private readonly core: Core,
    private readonly catalogue: Catalogue,
    private readonly firstLanguage: Language,
  ) {
    this.now = situate(snippetOf(""), catalogue, firstLanguage);
    this.header = new Header(
      catalogue.languages,
      () => this.now,
      (example) => this.open(openExample(example)),
    );
    this.sidebar = new Sidebar(this.editor, () => this.now, this);
    fill(
      document.body,
      this.header.element,
      h("div", "screen", this.sidebar.element, this.workbench.element),
    );
  }

  /** Loads what a link holds. A bad one is explained, and loses nothing. */
  async follow(link: string): Promise<void> {
    const first = EXAMPLES.find(({ language }) => language === this.firstLanguage.name);
    const welcome = first ? openExample(first) : this.now.snippet;
    try {
      this.load(link ? await readLink(link) : welcome);
    } catch (failure) {
      if (!(failure instanceof BadLink)) throw failure;
      if (!this.latest) this.load(welcome);
      this.workbench.notify(failure.message);
    }
  }

  private open(snippet: Snippet): void {
    this.address.push(snippet);
    this.load(snippet);
  }

  private load(snippet: Snippet): void {
    [this.folded, this.focused, this.toggled] = [true, null, []];
    this.editor.load(snippet.source);
    this.workbench.clear();
    this.workbench.notify();
    this.adopt(snippet);
  }

  private update(change: Partial<Snippet>): void {
    this.focused = null;
    this.adopt({ ...this.now.snippet, ...change });
    this.address.replace(this.now.snippet);
  }

  /** A change after which the steps taken no longer apply. */
  private restart(change: Partial<Snippet>): void {
    this.toggled = [];
    this.update({ ...change, path: [], at: 0 });
  }

  private adopt(snippet: Snippet): void {
    this.now = situate(snippet, this.catalogue, this.now.language);
    this.header.show(this.now);
    this.sidebar.show(this.now);
    void this.refresh();
  }

  private request(): Request {
    const { source, options, path, at } = this.now.snippet;
    return {
      source,
      options,
      view: this.now.view,
      folded: this.folded,
      toggled: this.toggled,
      window: { path, at, focus: this.focused },
    };
  }

  private async refresh(): Promise<void> {
    const request = (this.latest = this.request());
    this.workbench.prepare(this.now);
    this.activity.begin();
    const outcome = await this.core.ask({ method: "show", request }, (units) => this.activity.advance(units));
    if (request !== this.latest || outcome.is === "replaced") return;
    if (outcome.is === "reply") return this.present(outcome.reply, request);
    const words =
      outcome.is === "stopped"
        ? "Stopped."
        : `The core failed on this program (${outcome.cause}). Your text is safe.`;
    this.activity.end(
      h("span", "grow", words),
      button("line", () => void this.refresh(), "Try again"),
    );
    this.workbench.settle();
    this.workbench.dim();
  }

  private present(response: Response, request: Request): void {
    const { scene, diagnostics, warnings } = response;
    const blocks = scene?.is === "blocks" ? scene.of : [];
    const checks = blocks.flatMap((block) => (block.shape === "outline" ? checksOf(block) : []));
    this.activity.end();
    this.editor.annotate({ diagnostics, warnings, checks });
    this.workbench.show(response, request);
  }

  setView(view: View): void {
    this.update({ view });
  }

  moveTo(at: number): void {
    this.update({ at });
  }

  branch(index: number): void {
    const request = (this.latest = this.request());
    void this.core.ask({ method: "trail", request }).then((outcome) => {
      if (request !== this.latest) return;
      if (outcome.is !== "reply") return void this.refresh();
      // The trail is short where an earlier step is in no list of steps; then the run stops there.
      const path = outcome.reply.length === request.window.at ? [...outcome.reply, index] : outcome.reply;
      this.update({ path, at: path.length });
    });
  }

  focus(index: number | null): void {
    if (index === this.focused) return;
    this.focused = index;
    void this.refresh();
  }

  toggleNode(path: number[]): void {
    const others = this.toggled.filter((other) => other.join() !== path.join());
    this.toggled = others.length < this.toggled.length ? others : [...others, path];
    void this.refresh();
  }

  toggleNames(): void {
    this.folded = !this.folded;
    void this.refresh();
  }

  setOption(name: string, value: string | undefined): void {
    if (name in this.now.snippet.options) this.override(name, undefined);
    this.editor.edit(writeDirective(this.now.snippet.source, name, value));
  }

  override(name: string, value: string | undefined): void {
    const others = Object.entries(this.now.snippet.options).filter(([other]) => other !== name);
    this.restart({ options: Object.fromEntries(value === undefined ? others : [...others, [name, value]]) });
  }

  perform({ source, options, view, path }: Action): void {
    const start = source === null ? this.now.snippet : snippetOf(source);
    this.open({ ...start, view, options: { ...start.options, ...options }, path, at: path.length });
  }

  rules(): RuleSchema[] {
    return this.now.language.rules;
  }

  spotlight(span: Location | null): void {
    this.editor.spotlight(span);
  }
}
