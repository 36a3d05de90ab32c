// Asks the core for what is on screen, and then for the step after it. One who steps through a run so finds each
// answer waiting, and sees it in the very next frame.

import type { Request } from "../../generated/Request";
import type { Response } from "../../generated/Response";
import type { Core, Outcome } from "./client";

export class Lookahead {
  private guess?: { request: Request; outcome: Promise<Outcome<Response>> };
  private lastAt = 0;

  constructor(
    private readonly core: Core,
    private readonly asker: object,
    private readonly onProgress: (units: number) => void,
  ) {}

  show(request: Request): Promise<Outcome<Response>> {
    const { guess } = this;
    this.forget();
    return guess && isSame(guess.request, request) ? guess.outcome : this.ask(request);
  }

  /** Guesses that the user will go on as they came, along a run of `count` steps. */
  goOnFrom(shown: Request, count: number): void {
    const { path, at: here } = shown.window;
    const at = here < this.lastAt && here > 0 ? here - 1 : here + 1;
    this.lastAt = here;
    if (at > count) return;
    const request = { ...shown, window: { path, at, focus: null } };
    this.guess = { request, outcome: this.ask(request) };
  }

  /** Any other call by the same asker may displace the guess, so it must come after this. */
  forget(): void {
    this.guess = undefined;
  }

  private ask(request: Request): Promise<Outcome<Response>> {
    return this.core.ask(this.asker, { method: "show", given: [request] }, this.onProgress);
  }
}

function isSame({ source, ...rest }: Request, { source: otherSource, ...otherRest }: Request): boolean {
  return source === otherSource && JSON.stringify(rest) === JSON.stringify(otherRest);
}
