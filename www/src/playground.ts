// The page: one session, with the header and sidebar around it, the address and the drafts.

import { Address } from "./address";
import { Header } from "./chrome/header";
import { Sidebar } from "./chrome/sidebar";
import { LANGUAGES } from "./core/catalogue";
import type { Core } from "./core/client";
import { fill, h } from "./dom";
import { allDrafts, Keeper } from "./drafts";
import { exampleLink, findExample, TOUR } from "./examples";
import { BadLink, readableLink, readLink } from "./link";
import { Session, type Surroundings } from "./session";
import type { Situation } from "./situation";
import { type Snippet, snippetOf } from "./snippet";

const UNSAVED =
  "This browser's storage is full or switched off, so no draft is kept. The address still holds your text.";

export class Playground implements Surroundings {
  readonly root = document;
  private readonly address = new Address((link) => void this.follow(link));
  private readonly keeper = new Keeper();
  private readonly session: Session;
  private readonly header: Header;
  private readonly sidebar: Sidebar;
  private subject: unknown[] = [];
  private hasLoaded = false;
  private hasWarned = false;

  constructor(core: Core) {
    const open = (snippet: Snippet): void => this.open(snippet);
    this.session = new Session(core, this);
    this.header = new Header(LANGUAGES, this.session, open);
    this.sidebar = new Sidebar(this.session, open);
    const screen = h("div", "screen", this.sidebar.element, this.session.workbench.element);
    fill(document.body, this.header.element, screen);
  }

  /** Loads what a link holds, or with none the latest draft. A bad one is explained, and loses nothing. */
  async follow(link: string): Promise<void> {
    const welcome = (): Snippet => allDrafts()[0]?.snippet ?? TOUR[0]?.example.snippet ?? snippetOf("");
    try {
      this.load(link ? await readLink(link, (id) => findExample(id)?.snippet) : welcome());
    } catch (failure) {
      if (!(failure instanceof BadLink)) throw failure;
      if (!this.hasLoaded) this.load(welcome());
      this.session.workbench.notify(failure.message);
    }
  }

  open(snippet: Snippet): void {
    // What was open on arrival may have no address yet, and Back must find it.
    this.address.replace(linkTo(this.session.now.snippet));
    this.address.push(linkTo(snippet));
    this.load(snippet);
  }

  private load(snippet: Snippet): void {
    this.hasLoaded = true;
    this.keeper.turnTo(snippet);
    this.session.load(snippet);
  }

  show(now: Situation): void {
    const { source, options, example } = now.snippet;
    const subject = [source, options, example];
    // A step changes nothing around the session.
    if (subject.every((part, at) => part === this.subject[at])) return;
    this.subject = subject;
    this.header.show(now);
    this.sidebar.show(now);
  }

  changed(snippet: Snippet): void {
    this.address.replace(linkTo(snippet));
    if (this.keeper.keep(snippet) || this.hasWarned) return;
    this.hasWarned = true;
    this.session.workbench.notify(UNSAVED);
  }
}

function linkTo(snippet: Snippet): string {
  return exampleLink(snippet) ?? readableLink(snippet);
}
