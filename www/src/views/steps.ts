// The Steps view: the run as a sequence, with the current term large and every step that it offers.

import type { Block } from "../../generated/Block";
import type { Ending } from "../../generated/Ending";
import type { Request } from "../../generated/Request";
import type { Row } from "../../generated/Row";
import type { Scene } from "../../generated/Scene";
import type { Stepper } from "../../generated/Stepper";
import { button, type Child, fill, fillFrom, h, onWidth, scrollable, set } from "../dom";
import { block, blocks } from "../shapes/block";
import { formula, marked, prose } from "../shapes/marked";
import { hasLongTerm, rowLead } from "../shapes/sequence";
import { distinctSorts, sortKey } from "../shapes/sort";
import { type Stage, wholeButton } from "../shapes/stage";
import { Chooser } from "./chooser";
import { Hero } from "./hero";
import { Neighbours } from "./neighbours";
import { type Host, Panel } from "./panel";
import { Practice } from "./practice";
import { Transport } from "./transport";

/** Characters of a term that are read aloud. */
const SPOKEN = 200;

export class Steps extends Panel {
  private readonly transport = new Transport((at) => this.host.moveTo(at));
  private readonly hero: Hero = new Hero(
    (index) => (this.host.isPractising ? this.hero.point(index) : this.host.focus(index)),
    (index) => this.take(index),
  );
  private readonly practice = new Practice(this.host, () => this.transport.moveBy(1));
  private readonly practiceSwitch = set(
    button("switch", () => this.host.togglePractice(), "Practice"),
    { role: "switch", title: "Hide what comes next" },
  );
  private readonly announcement = set(h("p", "unseen"), { role: "status" });
  private readonly neighbours = new Neighbours((at) => this.host.moveTo(at));
  private readonly currentLead = h("div", "contents");
  private readonly aside = h("p", "current-aside");
  private readonly chooser = new Chooser(
    (index) => this.host.focus(index),
    (index) => this.take(index),
  );
  private readonly explanation = set(h("p", "prose"), { "aria-live": "polite" });
  private readonly staged = h("div", "staged");
  private readonly pictured = h("div", "pictured");
  private readonly current = h(
    "div",
    "current",
    this.currentLead,
    h("div", "", this.hero.element, this.aside),
    h("div", "hint", this.chooser.element, this.explanation),
    this.practice.element,
    this.staged,
  );
  private readonly closer = h("div", "report closer");
  private readonly scroller = scrollable(
    h("div", "scroller", this.neighbours.before, this.current, this.closer, this.neighbours.after),
    "The run",
  );
  private readonly ending = h("div", "ending");
  private shown?: { stepper: Stepper; source: string; term: string };
  private readonly footItems = h("div", "contents");

  constructor(host: Host) {
    super(host);
    fill(this.lead, this.transport.element);
    fill(
      this.body,
      h("div", "run-and-picture", this.scroller, this.pictured),
      this.ending,
      this.announcement,
    ).classList.add("steps");
    fill(this.foot, this.footItems, this.practiceSwitch);
    onWidth(this.scroller, () => this.scrollToCurrent());
    host.root.addEventListener("keydown", (event) => this.onKey(event as KeyboardEvent));
  }

  show(scene: Scene, request: Request): void {
    if (scene.is !== "stepper") return;
    const stepper = scene.of;
    const { rows, at, count } = stepper;
    const row = rows.find(({ number }) => number === at);
    if (!row) return;
    const isNewSource = request.source !== this.shown?.source;
    const hasMoved = isNewSource || at !== this.shown?.stepper.at || row.term.text !== this.shown.term;
    this.shown = { stepper, source: request.source, term: row.term.text };
    const { isPractising } = this.host;
    const isHidden = isPractising && at < count;
    this.body.classList.toggle("practising", isPractising);
    set(this.practiceSwitch, { "aria-checked": isPractising });
    if (isNewSource) this.transport.pause();
    this.transport.show(at, count);
    this.transport.practise(isPractising);

    this.scroller.classList.toggle("small", hasLongTerm(this.neighbours.show(stepper, isHidden)));
    this.drawCloserLook();
    fillFrom(this.ending, [isHidden, stepper.ending], () => !isHidden && ending(stepper.ending));
    this.body.classList.toggle("ended", at === count);
    this.drawFoot(stepper, request);
    if (hasMoved) {
      this.practice.ask(
        at,
        row.term.text,
        stepper.offered,
        at === count ? stepper.ending.sentence : undefined,
      );
      const by = row.arrival ? `, by ${row.arrival.rule}` : "";
      fill(
        this.announcement,
        !isNewSource && `Step ${at} of ${count}${by}: ${row.term.text.slice(0, SPOKEN)}`,
      );
    }
    this.drawCurrent(stepper, row);
    if (hasMoved) this.scrollToCurrent();
  }

  override reset(): void {
    this.shown = undefined;
  }

  private drawCurrent(stepper: Stepper, row: Row): void {
    const { focus, ending, stage, sorts } = stepper;
    fill(this.currentLead, rowLead(row));
    fill(this.aside, row.aside && marked(row.aside), wholeButton(row.term, "", this.host));
    this.drawStage(stage);
    const explanation = focus?.explanation ?? ending.sentence;
    fillFrom(this.explanation, explanation, () => prose(explanation));
    this.chooser.show(stepper);
    // This measures the page, so it comes after every other change, or the page would be laid out twice.
    this.hero.show(row.term, this.host.isPractising ? null : (focus?.index ?? null), sorts);
  }

  private drawStage(shown: Block[]): void {
    const { host } = this;
    const stage: Stage = {
      rules: () => host.rules(),
      spotlight: (span) => host.spotlight(span),
      perform: (action) => host.perform(action),
      setOption: (name, value) => host.setOption(name, value),
      showWhole: (label) => host.showWhole(label),
      take: (index) => this.take(index),
    };
    const draw = (one: Block): HTMLElement => block(one, stage);
    const pictures = shown.filter(({ shape }) => shape === "graph");
    const others = shown.filter(({ shape }) => shape !== "graph");
    fillFrom(this.staged, others, () => blocks(others, draw));
    fillFrom(this.pictured, pictures, () => pictures.map(draw));
  }

  private drawFoot({ rows, offered, sorts, blocks: details }: Stepper, request: Request): void {
    const kinds = distinctSorts([...sorts, ...rows.map(({ arrival }) => arrival?.sort)]);
    const digits = offered > 1 ? ["1", "2", "3"].slice(0, offered) : [];
    const hasSilent = rows.some(({ arrival }) => arrival?.silent);
    const hasDetails = details.length > 0 && !this.host.isPractising;
    fillFrom(this.footItems, [kinds, digits, hasSilent, hasDetails, this.hasNames, request.folded], () => [
      // There is room for one kind of key.
      kinds.length > 0
        ? sortKey(kinds)
        : [key(["←", "→"], "back and step"), digits.length > 0 && key(digits, "take that step")],
      h("span", "grow"),
      hasSilent && this.toggle("unobserved", "silent steps", (isOn) => !isOn),
      hasDetails && this.toggle("detailed", "details", (isOn) => isOn),
      this.namesButton(request),
    ]);
  }

  /** A button in the foot that turns one of the body's classes on and off. */
  private toggle(name: string, things: string, isShown: (isOn: boolean) => boolean): HTMLElement {
    const words = (): string => `${isShown(this.body.classList.contains(name)) ? "Hide" : "Show"} ${things}`;
    const flip = (): void => {
      this.body.classList.toggle(name);
      control.textContent = words();
      this.drawCloserLook();
      this.scrollToCurrent();
    };
    const control = button("link", flip, words());
    return control;
  }

  private drawCloserLook(): void {
    const isShown = this.body.classList.contains("detailed") && !this.host.isPractising;
    fill(
      this.closer,
      isShown && blocks(this.shown?.stepper.blocks ?? [], (shown) => block(shown, this.host)),
    );
  }

  private scrollToCurrent(): void {
    const spare = this.scroller.clientHeight - this.current.offsetHeight - this.closer.offsetHeight;
    this.scroller.scrollTop = this.current.offsetTop - Math.max(0, spare * 0.45);
  }

  private take(index: number): void {
    if (!this.shown || index >= this.shown.stepper.offered) return;
    this.transport.pause();
    if (this.host.isPractising) void this.practice.attempt({ is: "pick", of: index });
    else if (index === this.shown.stepper.taken) this.transport.moveBy(1);
    else this.host.branch(index);
  }

  private onKey(event: KeyboardEvent): void {
    const isTyping = (event.target as Element).closest(
      ".editor, input, textarea, select, dialog, [popover], .window",
    );
    if (
      isTyping ||
      event.altKey ||
      event.ctrlKey ||
      event.metaKey ||
      !this.body.isConnected ||
      this.body.inert
    )
      return;
    if (event.key === "ArrowLeft") this.transport.moveBy(-1);
    else if (event.key === "ArrowRight") this.transport.moveBy(1);
    else if (/^[1-9]$/.test(event.key)) this.take(Number(event.key) - 1);
    else return;
    event.preventDefault();
  }
}

function key(names: string[], meaning: string): HTMLElement {
  return h(
    "span",
    "key keystroke",
    names.map((name) => h("kbd", "", name)),
    meaning,
  );
}

function ending({ tone, title, term, aside, sentence, value }: Ending): Child {
  const bare = (text: string): string => text.replace(/[{}\s]/g, "").replace(/↦|\|->/g, "=");
  // A final state is its own value, and need not be said twice.
  const reading = value !== null && bare(value) !== bare(term.text) && ["reads as", formula(value, "value")];
  return [
    h("span", `label ${tone === "good" ? "" : tone}`, tone === "good" ? "Result" : title),
    h("span", "maths", marked(term), aside && marked(aside, "aside")),
    h("p", "prose", reading || prose(sentence)),
  ];
}
