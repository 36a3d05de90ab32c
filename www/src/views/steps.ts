// The Steps view: the run as a sequence, with the current term large and every step that it offers.

import type { Block } from "../../generated/Block";
import type { Ending } from "../../generated/Ending";
import type { Request } from "../../generated/Request";
import type { Row } from "../../generated/Row";
import type { Scene } from "../../generated/Scene";
import type { Stepper } from "../../generated/Stepper";
import {
  button,
  type Child,
  counted,
  fill,
  focusIn,
  h,
  named,
  onWidth,
  refill,
  scrollable,
  set,
} from "../dom";
import { icon } from "../icons";
import { block, blocks } from "../shapes/block";
import { formula, marked, prose } from "../shapes/marked";
import { rowLead, sequenceRow } from "../shapes/sequence";
import { sortKey } from "../shapes/sort";
import { type Stage, wholeButton } from "../shapes/stage";
import { Hero } from "./hero";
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
  private readonly before = h("ol", "sequence");
  private readonly after = h("ol", "sequence ahead");
  private readonly currentLead = h("div", "contents");
  private readonly aside = h("p", "current-aside");
  private readonly chooser = h("div", "chooser");
  private readonly explanation = set(h("p", "prose"), { "aria-live": "polite" });
  private readonly staged = h("div", "staged");
  private readonly pictured = h("div", "pictured");
  private readonly current = h(
    "div",
    "current",
    this.currentLead,
    h("div", "", this.hero.element, this.aside),
    h("div", "hint", this.chooser, this.explanation),
    this.practice.element,
    this.staged,
  );
  private readonly closer = h("div", "report closer");
  private readonly scroller = scrollable(
    h("div", "scroller", this.before, this.current, this.closer, this.after),
    "The run",
  );
  private readonly ending = h("div", "ending");
  private stagedContent = "";
  /** The rows on screen, by their content. After a step nearly all are the same. */
  private drawnRows = new Map<string, HTMLElement>();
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
    const { rows, at, count, focus, taken } = stepper;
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

    // The next row is that of the step in focus. The rows after it hold only if the run takes that step.
    const ahead = rows.filter(({ number }) => number > at);
    const followsRun = !focus || focus.index === taken;
    const later = followsRun && ahead.length > 0 ? ahead : focus?.row ? [focus.row] : [];
    const [earlier, unlisted] = [rows[0]?.number ?? 0, followsRun ? count - (rows.at(-1)?.number ?? 0) : 0];
    const drawn = this.drawnRows;
    this.drawnRows = new Map();
    refill(this.before, [
      ...this.gap(earlier, "earlier term", earlier - 1),
      ...rows.filter(({ number }) => number < at).map((past) => this.row(past, drawn)),
    ]);
    refill(
      this.after,
      isHidden
        ? []
        : [
            ...later.map((next) => (followsRun ? this.row(next, drawn) : sequenceRow(next))),
            ...this.gap(unlisted, "more step", count - unlisted + 1),
          ],
    );
    this.drawCloserLook();
    fill(this.ending, !isHidden && ending(stepper.ending));
    this.body.classList.toggle("ended", at === count);
    const sorts = [...stepper.sorts, ...rows.map(({ arrival }) => arrival?.sort)];
    fill(
      this.footItems,
      this.keys(stepper),
      sortKey(sorts),
      h("span", "grow"),
      this.toggles(stepper),
      this.namesButton(request),
    );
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

  private row(row: Row, drawn: Map<string, HTMLElement>): HTMLElement {
    const content = JSON.stringify(row);
    const item = drawn.get(content) ?? this.visitable(row);
    this.drawnRows.set(content, item);
    return item;
  }

  private visitable(row: Row): HTMLElement {
    const item = sequenceRow(row, "visitable");
    item.addEventListener(
      "click",
      () => getSelection()?.isCollapsed !== false && this.host.moveTo(row.number),
    );
    return item;
  }

  /** The line that stands for the rows that are not listed, if there are any. */
  private gap(count: number, noun: string, nearest: number): HTMLElement[] {
    const link = button("link", () => this.host.moveTo(nearest), `… ${counted(count, noun)}`);
    return count > 0 ? [h("li", "gap", link)] : [];
  }

  private drawCurrent({ focus, offered, ending, stage, sorts }: Stepper, row: Row): void {
    fill(this.currentLead, rowLead(row));
    fill(this.aside, row.aside && marked(row.aside), wholeButton(row.term, "", this.host));
    this.drawStage(stage);

    fill(this.explanation, prose(focus?.explanation ?? ending.sentence));
    const index = focus?.index ?? null;
    const turn = (by: number, side: "left" | "right", name: string): HTMLElement =>
      named(
        button(
          `square turn-${side}`,
          () => this.host.focus(((index ?? (by > 0 ? -1 : 0)) + by + offered) % offered),
          icon(side),
        ),
        name,
      );
    const heading =
      index === null
        ? focus
          ? "Next step"
          : ending.title
        : offered > 1
          ? `Choice ${index + 1} of ${offered}`
          : "Next step";
    const focused = focusIn(this.chooser)?.className;
    const hasChoice = offered > (index === null ? 0 : 1);
    fill(
      this.chooser,
      h("span", "label grow", heading),
      hasChoice && [turn(-1, "left", "Previous choice"), turn(1, "right", "Next choice")],
      hasChoice && index !== null && button("link take", () => this.take(index), "Take"),
    );
    // This measures the page, so it comes after every other change, or the page would be laid out twice.
    this.hero.show(row.term, this.host.isPractising ? null : index, sorts);
    if (focused) (this.chooser.getElementsByClassName(focused)[0] as HTMLElement | undefined)?.focus();
  }

  private drawStage(shown: Block[]): void {
    // Pointing at a redex brings the same blocks again, and redrawing them would lose a zoom or a focus.
    const content = JSON.stringify(shown);
    if (content === this.stagedContent) return;
    this.stagedContent = content;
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
    fill(
      this.staged,
      blocks(
        shown.filter(({ shape }) => shape !== "graph"),
        draw,
      ),
    );
    fill(this.pictured, shown.filter(({ shape }) => shape === "graph").map(draw));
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

  private toggles({ rows, blocks: details }: Stepper): Child {
    return [
      rows.some(({ arrival }) => arrival?.silent) &&
        this.toggle("unobserved", "silent steps", (isOn) => !isOn),
      details.length > 0 && !this.host.isPractising && this.toggle("detailed", "details", (isOn) => isOn),
    ];
  }

  private drawCloserLook(): void {
    const isShown = this.body.classList.contains("detailed") && !this.host.isPractising;
    fill(
      this.closer,
      isShown && blocks(this.shown?.stepper.blocks ?? [], (shown) => block(shown, this.host)),
    );
  }

  private keys({ offered }: Stepper): Child {
    const key = (names: string[], meaning: string): HTMLElement =>
      h(
        "span",
        "key",
        names.map((name) => h("kbd", "", name)),
        meaning,
      );
    const digits = Array.from({ length: Math.min(offered, 3) }, (_, index) => String(index + 1));
    return [key(["←", "→"], "back and step"), offered > 1 && key(digits, "take that step")];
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
