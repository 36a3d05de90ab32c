// An inference tree that folds. Selecting a conclusion marks its subterm and shows its rule.

import type { Derivation } from "../../generated/Derivation";
import type { Inference } from "../../generated/Inference";
import { button, counted, fill, h, hasFocus, onWidth, place, scrollable, set, zoomOf } from "../dom";
import { icon } from "../icons";
import { marked, prose } from "./marked";
import { arrange, type Box } from "./proof-layout";
import { ruleSchema } from "./rule";
import type { Stage } from "./stage";

const ROW = 54;
const ROW_PADDING = 12;
/** Below this the text is too small to read, so the tree folds or scrolls. */
const SMALLEST_SCALE = 0.62;
/** The lengths of line to which conclusions are broken, in turn, until the tree fits. */
const LINES = ["21em", "13em"];
/** Inferences shown at first, however wide they are; at first, if they fit; and by "Unfold all". */
const FEWEST_SHOWN = 6;
const FIRST_SHOWN = 40;
const MOST_SHOWN = 2_500;
/** Milliseconds that the terms take to fade out, as in derivation.css. */
const FADE = 350;

interface Drawn extends Box {
  text: HTMLElement;
  inference?: { index: number; bar: HTMLElement; label: HTMLElement };
}

export class DerivationTree {
  readonly element: HTMLElement;
  /** The count of inferences, and the buttons that fold them. */
  readonly controls = h("div", "controls");
  private readonly sheet = h("div", "proof-sheet");
  private readonly frame = h("div", "proof-frame", this.sheet);
  private readonly scroller = h("div", "proof-scroller", this.frame);
  private readonly legend = scrollable(h("div", "legend"), "Abbreviations");
  private readonly instance = h("div", "instance");
  private readonly eraser = button("link", () => this.erase(), "Hide the terms");
  private readonly open = new Set<number>();
  private readonly root: number;
  private selected?: number;
  private drawn: Drawn[] = [];

  constructor(
    private readonly derivation: Derivation,
    private readonly stage: Stage,
  ) {
    this.root = derivation.inferences.length - 1;
    this.element = h("figure", "derivation", this.scroller, this.legend, this.instance);
    onWidth(this.element, () => (this.drawn.length > 0 ? this.draw() : this.foldToFit()));
    void document.fonts.ready.then(() => this.drawn.length > 0 && this.draw());
  }

  private premises(index: number): number[] {
    return this.derivation.inferences[index]?.premises ?? [];
  }

  /** The inferences, level by level from the root, in as many whole levels as hold at most `most`. */
  private levels(most: number, opensMinor = true): number[][] {
    const opens = (index: number): boolean => opensMinor || !this.isMinor(index);
    const levels: number[][] = [];
    for (let level = [this.root], count = 1; level.length > 0 && count <= most; count += level.length) {
      levels.push(level);
      level = level.filter(opens).flatMap((index) => this.premises(index));
    }
    return levels;
  }

  private isMinor(index: number): boolean {
    return index !== this.root && (this.derivation.inferences[index]?.minor ?? false);
  }

  private openLevels(levels: number[][]): void {
    this.open.clear();
    for (const index of levels.slice(0, Math.max(1, levels.length - 1)).flat()) this.open.add(index);
  }

  /** Opens as many levels as fit the width, and always the way to a failure. */
  private foldToFit(): void {
    const toFailure = new Set<number>();
    this.derivation.inferences.forEach(({ failed, premises }, index) => {
      if (failed || premises.some((premise) => toFailure.has(premise))) toFailure.add(index);
    });
    const levels = this.levels(FIRST_SHOWN, false);
    const fits = (count: number): boolean => {
      this.openLevels(levels.slice(0, count));
      for (const index of this.open) if (this.isMinor(index)) this.open.delete(index);
      for (const index of [...toFailure].slice(-FIRST_SHOWN)) this.open.add(index);
      return this.draw() || count <= 2 || levels.slice(0, count).flat().length <= FEWEST_SHOWN;
    };
    // Each try draws the tree, so the most levels that fit are found by halving.
    let [fitting, tooMany] = fits(levels.length) ? [levels.length, 0] : [2, levels.length];
    while (tooMany - fitting > 1) {
      const middle = (fitting + tooMany) >> 1;
      if (fits(middle)) fitting = middle;
      else tooMany = middle;
    }
    if (tooMany > 0) fits(fitting);
    const [failure = this.root] = toFailure;
    if (!this.reveal(failure)) this.reveal(this.root);
  }

  /** Draws the open part of the tree, and says whether it fits. */
  private draw(): boolean {
    this.drawn = this.build();
    fill(
      this.sheet,
      this.drawn.map(({ text, inference }) => [text, inference?.bar, inference?.label]),
    );
    // Measuring is slow, and a large tree would not fit anyway.
    const [first, ...others] =
      this.drawn.length > 4 * FIRST_SHOWN ? LINES.slice(0, 1) : [undefined, ...LINES];
    let width = this.measure(first);
    for (const line of others)
      if (width * SMALLEST_SCALE > this.scroller.clientWidth) width = this.measure(line);
    const height = this.position();
    const fitting = this.scroller.clientWidth / (width + 1);
    const scale = Math.max(SMALLEST_SCALE, Math.min(1, fitting));
    this.sheet.style.scale = String(scale);
    Object.assign(this.frame.style, {
      width: `${width * scale}px`,
      height: `${height * scale}px`,
    });
    this.drawLegend();
    this.drawControls();
    this.showSelection();
    return fitting >= SMALLEST_SCALE;
  }

  /** Arranges the boxes, with conclusions broken into lines of this length if any, and gives the width. */
  private measure(line?: string): number {
    this.sheet.classList.toggle("wraps", line !== undefined);
    this.sheet.style.setProperty("--line", line ?? null);
    for (const box of this.drawn)
      Object.assign(box, { width: box.text.offsetWidth, labelWidth: box.inference?.label.offsetWidth ?? 0 });
    return arrange(this.drawn);
  }

  /** Puts each box in its row, which is as tall as its tallest box, and gives the height. */
  private position(): number {
    const heights: number[] = [];
    for (const { text, row } of this.drawn)
      heights[row] = Math.max(heights[row] ?? ROW, text.offsetHeight + ROW_PADDING);
    const total = heights.reduce((sum, height) => sum + height, ROW / 3);
    let top = total;
    const tops = heights.map((height) => (top -= height));
    for (const { text, inference, x, bar, row, width } of this.drawn) {
      const top = tops[row] ?? 0;
      place(text, x - width / 2, top);
      if (!inference) continue;
      place(inference.bar, x + bar[0], top, bar[1] - bar[0]);
      place(inference.label, x + bar[1], top);
    }
    return total;
  }

  private build(): Drawn[] {
    const box = (text: HTMLElement): Drawn => ({
      text,
      width: 0,
      labelWidth: 0,
      above: [],
      x: 0,
      bar: [0, 0],
      row: 0,
    });
    const inferenceBox = (index: number): Drawn[] => {
      const inference = this.derivation.inferences[index];
      return inference
        ? [Object.assign(box(this.conclusion(inference, index)), { inference: this.bar(inference, index) })]
        : [];
    };
    const drawn = inferenceBox(this.root);
    for (const below of drawn) {
      if (!below.inference) continue;
      const { index } = below.inference;
      const [premises, side] = [this.premises(index), this.derivation.inferences[index]?.side];
      const unfold = (): HTMLElement =>
        h(
          "div",
          "fold",
          button("", () => this.toggle(index), icon("plus"), counted(premises.length, "premise")),
        );
      const above =
        premises.length > 0 && !this.open.has(index)
          ? [box(unfold())]
          : [...(side ? [box(marked(side, "side"))] : []), ...premises.flatMap(inferenceBox)];
      below.above = above;
      drawn.push(...above);
    }
    return drawn;
  }

  private conclusion({ conclusion, failed }: Inference, index: number): HTMLElement {
    return button(`conclusion ${failed ? "failed" : ""}`, () => this.select(index), marked(conclusion));
  }

  private bar({ rule, premises, failed, notable }: Inference, index: number): Drawn["inference"] {
    const classes = `rule ${failed ? "bad" : notable ? "notable" : ""}`;
    const words = [failed && icon("bad"), rule];
    const isOpen = this.open.has(index);
    const label =
      premises.length === 0
        ? h("span", classes, words)
        : set(
            button(classes, () => this.toggle(index), words),
            { "aria-expanded": isOpen, title: isOpen ? "Fold the premises" : "Unfold the premises" },
          );
    return { index, label, bar: h("div", `inference-bar ${failed ? "bad" : ""}`) };
  }

  private toggle(index: number): void {
    if (!this.open.delete(index)) this.open.add(index);
    this.draw();
    this.reveal(index)?.inference?.label.focus({ preventScroll: true });
  }

  private reveal(index: number): Drawn | undefined {
    const box = this.drawn.find(({ inference }) => inference?.index === index);
    if (!box) return undefined;
    const [target, window] = [box.text.getBoundingClientRect(), this.scroller.getBoundingClientRect()];
    const across = target.left - window.left - Math.max(0, (window.width - target.width) / 2);
    const down = target.top - window.top - window.height / 2;
    this.scroller.scrollBy(across / zoomOf(this.scroller), down / zoomOf(this.scroller));
    return box;
  }

  /** Only the abbreviations in sight, and the earlier ones that those use. */
  private drawLegend(): void {
    const namesIn = (text: string): string[] => text.match(/\p{L}+\p{N}*/gu) ?? [];
    const wanted = new Set(this.drawn.flatMap(({ text }) => namesIn(text.textContent)));
    const lines = this.derivation.legend.toReversed().filter(({ text }) => {
      const [name = "", ...used] = namesIn(text);
      if (wanted.has(name)) for (const other of used) wanted.add(other);
      return wanted.has(name);
    });
    this.legend.hidden = lines.length === 0;
    fill(
      this.legend,
      lines.reverse().map((line, at) => h("p", "where", at === 0 ? "where " : "and ", marked(line))),
    );
  }

  private drawControls(): void {
    const total = this.derivation.inferences.length;
    const folded = total - this.drawn.filter(({ inference }) => inference).length;
    const openTo = (most: number) => () => {
      this.openLevels(this.levels(most));
      this.draw();
      this.reveal(this.root);
    };
    fill(
      this.controls,
      h("span", "grow", counted(total, "inference"), folded > 0 && `, ${folded.toLocaleString("en")} folded`),
      this.sheet.querySelector(".erasable") && this.eraser,
      folded > 0 && button("link", openTo(MOST_SHOWN), total > MOST_SHOWN ? "Unfold more" : "Unfold all"),
      this.open.size > 1 && button("link", openTo(1), "Fold all"),
    );
  }

  /** The terms fade, and then what is left closes up. */
  private erase(): void {
    const { classList } = this.element;
    const isFading = classList.toggle("fading");
    const closeUp = (): void => {
      const hadFocus = hasFocus(this.eraser);
      classList.toggle("erased", classList.contains("fading"));
      this.draw();
      if (hadFocus) this.eraser.focus();
    };
    fill(this.eraser, isFading ? "Show the terms" : "Hide the terms");
    setTimeout(closeUp, isFading ? FADE : 0);
  }

  private select(index: number): void {
    this.selected = index === this.selected ? undefined : index;
    const inference = this.derivation.inferences[this.selected ?? -1];
    // A system lists only the rules in which it differs from those before it.
    const namesakes = this.stage.rules().filter(({ name }) => name === inference?.rule);
    const schema = namesakes.find(({ system }) => system === this.derivation.system) ?? namesakes[0];
    const note = inference?.note;
    fill(
      this.instance,
      schema && ruleSchema(schema),
      note && h("div", "", h("p", "label", "The selected rule"), h("p", "prose", prose(note))),
    );
    this.stage.spotlight(inference?.span ?? null);
    this.showSelection();
  }

  private showSelection(): void {
    for (const { text, inference } of this.drawn) {
      if (!inference) continue;
      const isSelected = inference.index === this.selected;
      set(text, { "aria-pressed": isSelected });
      for (const part of [inference.bar, inference.label]) part.classList.toggle("selected", isSelected);
    }
  }
}
