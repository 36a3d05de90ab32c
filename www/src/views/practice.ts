// Practice: the student picks or types the next step, and is told why a wrong one is wrong.

import type { Attempt } from "../../generated/Attempt";
import { button, fill, h, set } from "../dom";
import { icon } from "../icons";
import { prose } from "../shapes/marked";
import type { Host } from "./panel";

export class Practice {
  private readonly question = h("p", "prose");
  private readonly answer = set(h("input", "line"), {
    "aria-label": "The next term",
    placeholder: "The next term",
    spellcheck: false,
    autocapitalize: "off",
    autocomplete: "off",
  });
  private readonly feedback = set(h("div", "feedback"), { role: "status" });
  private readonly form: HTMLFormElement;
  readonly element: HTMLElement;
  /** The step to which a right answer leads, where its feedback stays in sight. */
  private earned?: number;
  private at = 0;
  private term = "";

  constructor(
    private readonly host: Host,
    private readonly onRight: () => void,
  ) {
    const copy = (): void => {
      this.answer.value = this.term;
      this.answer.focus();
    };
    const check = set(h("button", "main", "Check"), { type: "submit" });
    this.form = h("form", "", this.answer, check, button("link", copy, "Start from this term"));
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (this.answer.value.trim()) void this.attempt({ is: "term", of: this.answer.value });
    });
    this.element = h("div", "practice", this.question, this.form, this.feedback);
  }

  /** Asks about another term, which offers so many steps. `ending` is said if the run has none left. */
  ask(at: number, term: string, offered: number, ending?: string): void {
    if (at !== this.earned) fill(this.feedback);
    [this.at, this.term, this.earned, this.answer.value] = [at, term, undefined, ""];
    this.form.hidden = ending !== undefined;
    const question =
      offered > 1
        ? "Which step does the strategy take? Click it, or type the term that it gives."
        : "What is the next term?";
    fill(this.question, prose(ending ?? question));
  }

  async attempt(attempt: Attempt): Promise<void> {
    const feedback = await this.host.mark(attempt);
    if (!feedback) return;
    const tone = feedback.right ? "good" : "bad";
    const words = [h("strong", tone, feedback.right ? "Right. " : "Not yet. "), prose(feedback.text)];
    fill(
      this.feedback,
      h("p", `prose washed ${tone}-line`, h("span", tone, icon(tone)), h("span", "", words)),
    );
    if (!feedback.right) return;
    this.earned = this.at + 1;
    this.onRight();
  }
}
