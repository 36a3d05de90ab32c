// Defines <contractum-snippet>, and upgrades fenced blocks to it. All else waits until one is in sight.

/** Brings a snippet to life inside its shadow root. */
export type Mount = (element: HTMLElement, root: ShadowRoot, source: string) => void;

const TAG = "contractum-snippet";

/** A fenced block as CommonMark tools, Pandoc, Sphinx, Jekyll and GitHub emit it. */
const FENCES = [
  "pre > code.language-contractum",
  "pre.contractum > code",
  "div.highlight-contractum pre",
  "div.language-contractum pre",
  "pre[lang=contractum]",
].join();
const WRAPPERS = "div.highlight-contractum, div.language-contractum, div.sourceCode";

const WAITING = `:host { display: block; margin: 1em 0 } :host([hidden]) { display: none }
pre { all: initial; display: block; min-height: 6em; padding: 12px 18px; border: 1px solid #8886; border-radius: 6px;
  color: inherit; font: 14px/1.7 ui-monospace, monospace; white-space: pre-wrap; overflow-wrap: anywhere }`;

/** Without blank lines around it, nor the indentation that all its lines share. */
function dedent(text: string): string {
  const lines = text.replace(/^\s*\n|\s+$/g, "").split(/\r\n?|\n/);
  const margins = lines.filter((line) => line.trim()).map((line) => line.search(/\S/));
  const margin = margins.reduce((least, next) => Math.min(least, next), Infinity);
  return lines.map((line) => line.slice(margin)).join("\n");
}

async function sourceOf(element: HTMLElement): Promise<string> {
  const file = element.getAttribute("src");
  if (file === null) return dedent(element.textContent);
  const response = await fetch(file).catch(() => undefined);
  if (!response?.ok) throw new Error(`${file} could not be fetched`);
  const bytes = new Uint8Array(await response.arrayBuffer());
  return new TextDecoder({ 0xff: "utf-16le", 0xfe: "utf-16be" }[bytes[0] ?? 0] ?? "utf-8").decode(bytes);
}

function whenParsed(action: () => void): void {
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", action);
  else action();
}

function upgradeFences(): void {
  for (const code of document.querySelectorAll(FENCES)) {
    if (code.closest(TAG)) continue;
    const snippet = document.createElement(TAG);
    const block = code.closest(WRAPPERS) ?? code.closest("pre");
    snippet.textContent = code.textContent;
    if (block?.id) snippet.id = block.id;
    block?.replaceWith(snippet);
  }
}

export function defineSnippets(load: () => Promise<Mount>): void {
  // Notes may well include the script once for each example.
  if (customElements.get(TAG)) return;
  let mounting: Promise<Mount> | undefined;
  const styles = new CSSStyleSheet();
  styles.replaceSync(WAITING);
  const inSight = new IntersectionObserver(
    (entries) =>
      entries.forEach(({ target, isIntersecting }) => isIntersecting && void (target as Snippet).start()),
    { rootMargin: "300px" },
  );

  class Snippet extends HTMLElement {
    private readonly root = this.attachShadow({ mode: "open" });
    private readonly waiting = document.createElement("pre");
    private hasStarted = false;

    connectedCallback(): void {
      whenParsed(() => {
        if (this.hasStarted) return;
        this.waiting.textContent = dedent(this.textContent);
        this.root.adoptedStyleSheets = [styles];
        this.root.replaceChildren(this.waiting);
        inSight.observe(this);
      });
    }

    async start(): Promise<void> {
      inSight.unobserve(this);
      this.hasStarted = true;
      try {
        const [mount, source] = await Promise.all([(mounting ??= load()), sourceOf(this)]);
        mount(this, this.root, source);
      } catch (cause) {
        this.waiting.append(
          `\n\n-- This example could not start: ${cause instanceof Error ? cause.message : String(cause)}`,
        );
      }
    }
  }

  customElements.define(TAG, Snippet);
  whenParsed(upgradeFences);
}
