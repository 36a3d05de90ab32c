// Keeps the snippet in the address, so that a reload loses nothing and Back returns to the one before.

/** Milliseconds between writes. Browsers refuse a page that rewrites its address too often. */
const PACE = 100;

export class Address {
  private unwritten?: string;
  private resting = false;

  constructor(onNavigate: (link: string) => void) {
    addEventListener("hashchange", ({ newURL }) => {
      this.unwritten = undefined;
      // A write may have come between the change and this news of it.
      if (location.href !== newURL) history.replaceState(null, "", newURL);
      onNavigate(location.hash.slice(1));
    });
  }

  /** Notes a change to the present snippet. Writing takes a few milliseconds, so the change is shown first. */
  replace(link: string): void {
    this.unwritten = link;
    if (this.resting) return;
    this.resting = true;
    requestAnimationFrame(() => setTimeout(() => this.flushAndRest()));
  }

  /** Moves on to another snippet, leaving the present one in the history. */
  push(link: string): void {
    this.flush();
    this.unwritten = link;
    this.flush("pushState");
  }

  private flushAndRest(): void {
    this.flush();
    setTimeout(() => {
      this.resting = false;
      if (this.unwritten) this.replace(this.unwritten);
    }, PACE);
  }

  private flush(how: "replaceState" | "pushState" = "replaceState"): void {
    if (!this.unwritten) return;
    try {
      history[how](null, "", `#${this.unwritten}`);
      this.unwritten = undefined;
    } catch {
      // Refused for now. It stays unwritten, and is tried again.
    }
  }
}
