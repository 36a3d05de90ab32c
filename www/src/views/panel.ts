import type { Attempt } from "../../generated/Attempt";
import type { Feedback } from "../../generated/Feedback";
import type { Request } from "../../generated/Request";
import type { Scene } from "../../generated/Scene";
import type { View } from "../../generated/View";
import { button, type Child, h } from "../dom";
import type { Stage } from "../shapes/stage";

/** What a view may ask of the page. */
export interface Host extends Stage {
  /** Where its keys are pressed: the whole page, or one embed. */
  readonly root: Document | ShadowRoot;
  readonly isEmbedded: boolean;
  readonly isPractising: boolean;
  togglePractice(): void;
  mark(attempt: Attempt): Promise<Feedback | null>;
  setView(view: View): void;
  /** Makes the term after `at` steps the current one. */
  moveTo(at: number): void;
  /** Takes an offered step that the run does not. */
  branch(index: number): void;
  /** Explains an offered step without taking it. */
  focus(index: number | null): void;
  toggleNode(path: number[]): void;
  toggleNames(): void;
  override(option: string, value: string): void;
}

/** The three parts of the page that a view fills. It lives on between results, to keep focus and zoom. */
export abstract class Panel {
  readonly lead = h("div", "lead");
  readonly body = h("div", "body");
  readonly foot = h("div", "controls");

  /** The program has definitions that can be shown by name. */
  hasNames = false;

  constructor(protected readonly host: Host) {}

  abstract show(scene: Scene, request: Request): void;

  /** Forgets what belonged to the last snippet. */
  reset(): void {}

  protected namesButton({ folded }: Request): Child {
    return (
      this.hasNames && button("link", () => this.host.toggleNames(), folded ? "Unfold names" : "Fold names")
    );
  }
}
