// Keeps the snippet in the address, so that a reload loses nothing and Back returns to the one before.

/** Milliseconds between writes. Browsers refuse a page that rewrites its address too often. */
const PACE = 100;

export class Address {
  private unwritten?: string;
  private resting = false;

  constructor(onNavigate: (link: string) => void) {
    addEventListener("hashchange", () => {
      this.unwritten = undefined;
      onNavigate(location.hash.slice(1));
    });
  }

  /** Notes a change to the present snippet. */
  replace(link: string): void {
    this.unwritten = link;
    if (this.resting) return;
    this.flush();
    this.resting = true;
    setTimeout(() => {
      this.resting = false;
      if (this.unwritten) this.replace(this.unwritten);
    }, PACE);
  }

  /** Moves on to another snippet, leaving the present one in the history. */
  push(link: string): void {
    this.flush();
    this.unwritten = link;
    this.flush("pushState");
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
