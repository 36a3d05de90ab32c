// One snippet being worked on, in the page or in an embed. Every change goes through `update`, which
// redraws and asks the core again.

import type { Action } from "../generated/Action";
import type { Attempt } from "../generated/Attempt";
import type { Feedback } from "../generated/Feedback";
import type { Location } from "../generated/Location";
import type { Request } from "../generated/Request";
import type { Response } from "../generated/Response";
import type { RuleSchema } from "../generated/RuleSchema";
import type { View } from "../generated/View";
import { Activity } from "./chrome/activity";
import { showWhole } from "./chrome/whole";
import { Workbench } from "./chrome/workbench";
import { LANGUAGES } from "./core/catalogue";
import type { Core, Outcome } from "./core/client";
import { Lookahead } from "./core/lookahead";
import type { Call, Reply } from "./core/protocol";
import { writeDirective } from "./directives";
import { button, h } from "./dom";
import { completion } from "./editor/completion";
import { Editor } from "./editor/editor";
import { checksOf } from "./shapes/outline";
import { defaultOf, situate, type Situation } from "./situation";
import { type Snippet, snippetOf } from "./snippet";
import type { Host } from "./views/panel";

/** The page or the embed that a session lives in. */
export interface Surroundings {
  readonly root: Document | ShadowRoot;
  readonly isReadOnly?: boolean;
  show(now: Situation): void;
  /** The user has changed the present snippet. */
  changed(snippet: Snippet): void;
  /** A button leads to another. */
  open(snippet: Snippet): void;
}

export class Session implements Host {
  readonly root: Document | ShadowRoot;
  readonly editor: Editor;
  readonly workbench: Workbench;
  now: Situation;
  private readonly activity = new Activity(
    () => this.core.stop(this),
    () => this.workbench.dim(),
  );
  private readonly lookahead: Lookahead;
  private latest?: Request;
  // How the snippet is being looked at, which no link records.
  private folded = true;
  private focused: number | null = null;
  private toggled: number[][] = [];

  constructor(
    private readonly core: Core,
    private readonly around: Surroundings,
  ) {
    this.root = around.root;
    this.lookahead = new Lookahead(core, this, (units) => this.activity.advance(units));
    this.now = situate(snippetOf(""), LANGUAGES[0]);
    const completing = completion(LANGUAGES, () => this.now);
    this.editor = new Editor(around.root, around.isReadOnly ?? false, completing, (source) =>
      this.restart({ source }),
    );
    this.workbench = new Workbench(this, this.activity);
  }

  /** The snippet, with the view that it is in made explicit. */
  get shown(): Snippet {
    return { ...this.now.snippet, view: this.now.view };
  }

  get isEmbedded(): boolean {
    return this.root !== document;
  }

  get isPractising(): boolean {
    return this.now.snippet.practice;
  }

  load(snippet: Snippet): void {
    [this.folded, this.focused, this.toggled] = [true, null, []];
    this.editor.load(snippet.source);
    this.workbench.clear();
    this.workbench.notify();
    this.adopt(snippet);
  }

  private update(change: Partial<Snippet>): void {
    this.focused = null;
    this.adopt({ ...this.now.snippet, ...change });
    this.around.changed(this.now.snippet);
  }

  /** A change after which the steps taken no longer apply. */
  private restart(change: Partial<Snippet>): void {
    this.toggled = [];
    this.update({ ...change, path: [], at: 0 });
  }

  private adopt(snippet: Snippet): void {
    this.now = situate(snippet, this.now.language);
    this.editor.highlight(this.now.language);
    this.around.show(this.now);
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
    const outcome = await this.lookahead.show(request);
    if (request !== this.latest || outcome.is === "replaced") return;
    if (outcome.is === "reply") return this.present(outcome.reply, request);
    this.activity.end(
      h("span", "grow", mishap(outcome)),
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
    // Embeds share a worker, so one that is only being read leaves it to the others.
    const isStepping = scene?.is === "stepper" && (!this.isEmbedded || scene.of.at > 0);
    if (isStepping) this.lookahead.goOnFrom(request, scene.of.count);
  }

  /** A question about what is on screen, which does not displace the request for it. */
  private async inquire<C extends Call>(call: C): Promise<Reply<C["method"]> | null> {
    const { snippet } = this.now;
    const outcome = await this.core.ask(this.workbench, call);
    return outcome.is === "reply" && snippet === this.now.snippet ? outcome.reply : null;
  }

  mark(attempt: Attempt): Promise<Feedback | null> {
    return this.inquire({ method: "mark", given: [this.request(), attempt] });
  }

  figure(format: string): Promise<string | null> {
    return this.inquire({ method: "figure", given: [this.request(), format, this.workbench.proofForm] });
  }

  showWhole(label: string): void {
    void this.inquire({ method: "whole", given: [this.request(), label] }).then(
      (text) => text && showWhole(this.workbench.element, text),
    );
  }

  togglePractice(): void {
    this.update({ practice: !this.isPractising });
  }

  setView(view: View): void {
    this.update({ view });
  }

  moveTo(at: number): void {
    this.update({ at });
  }

  branch(index: number): void {
    const request = (this.latest = this.request());
    this.lookahead.forget();
    void this.core.ask(this, { method: "trail", given: [request] }).then((outcome) => {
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
    // An embed's text is its author's, and its options stand beside it.
    if (this.isEmbedded) return this.override(name, value ?? defaultOf(name, this.now));
    if (name in this.now.snippet.options) this.override(name, undefined);
    this.editor.edit(writeDirective(this.now.snippet.source, name, value));
  }

  /** Sets an option over the source's directives, or stops doing so. */
  override(name: string, value: string | undefined): void {
    const others = Object.entries(this.now.snippet.options).filter(([other]) => other !== name);
    this.restart({ options: Object.fromEntries(value === undefined ? others : [...others, [name, value]]) });
  }

  perform({ source, options, view, path }: Action): void {
    const start = source === null ? this.now.snippet : snippetOf(source);
    this.around.open({ ...start, view, options: { ...start.options, ...options }, path, at: path.length });
  }

  rules(): RuleSchema[] {
    return this.now.language.rules;
  }

  spotlight(span: Location | null): void {
    this.editor.spotlight(span);
  }
}

function mishap(outcome: Outcome<unknown>): string {
  if (outcome.is === "failure")
    return `The core failed on this program (${outcome.cause}). Your text is safe.`;
  if (outcome.is === "unavailable")
    return `The core could not be fetched (${outcome.cause}). Your text is safe.`;
  return "Stopped.";
}
