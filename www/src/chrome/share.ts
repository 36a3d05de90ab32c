// The snippet as a link, and as markup for course notes.

import { applied, writeDirective } from "../directives";
import { button, type Child, h, set } from "../dom";
import { attributesOf } from "../embed/attributes";
import { exampleLink } from "../examples";
import { readableLink, shortLink } from "../link";
import type { Snippet } from "../snippet";

const beside = (file: string): string => new URL(file, location.href).href;

export function sharePanel(snippet: Snippet): Child {
  const address = (link: string): string => `${location.href.split("#")[0]}#${link}`;
  const example = exampleLink(snippet);
  return h(
    "div",
    "share",
    h(
      "p",
      "prose",
      "A link holds the source, the options, the view and the steps taken. No server keeps any of it.",
    ),
    example && field("Example link", address(example)),
    field("Short link", shortLink(snippet).then(address)),
    field("Readable link", address(readableLink(snippet))),
  );
}

export function embedPanel(snippet: Snippet): Child {
  const [script, single] = [beside("embed.js"), "embed-standalone.js"];
  const frame = (link: string): string =>
    `<iframe src="${beside("embed.html")}#${link}" title="Contractum example" width="100%" height="420" style="border: 0"></iframe>`;
  const download = set(h("a", "", single), { href: single, download: "" });
  return h(
    "div",
    "share",
    h("p", "prose", "Put this example in your notes, live. One script serves every example on a page."),
    field("HTML", `<script src="${script}"></script>\n${element(snippet)}`),
    field("Markdown", `<script src="${script}"></script>\n\n${fenced(snippet)}`),
    field(
      "Notes opened from disk",
      `<script src="${single}" data-playground="${beside("index.html")}"></script>\n${element(snippet)}`,
    ),
    h("p", "soft", "Save ", download, " beside the notes."),
    field("Where scripts are stripped", shortLink(snippet).then(frame)),
  );
}

function escaped(text: string): string {
  return text.replace(/[&<"]/g, (character) => ({ "&": "&amp;", "<": "&lt;" })[character] ?? "&quot;");
}

function element(snippet: Snippet): string {
  const attributes = Object.entries(attributesOf(snippet)).map(
    ([name, value]) => ` ${name}="${escaped(value)}"`,
  );
  return `<contractum-snippet${attributes.join("")}><pre>\n${escaped(snippet.source)}\n</pre></contractum-snippet>`;
}

function fenced({ source, options, view }: Snippet): string {
  const directives = Object.entries({ ...options, view });
  const whole = directives.reduce(
    (text, [name, value]) => applied(text, writeDirective(text, name, value)),
    source,
  );
  const fence = "`".repeat(Math.max(2, ...(whole.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return `${fence}contractum\n${whole}\n${fence}`;
}

function field(name: string, text: string | Promise<string>): HTMLElement {
  const isLines = typeof text === "string" && text.includes("\n");
  const input = set(h(isLines ? "textarea" : "input", "line"), { readonly: "", "aria-label": name });
  void Promise.resolve(text).then((value) => (input.value = value));
  input.addEventListener("focus", () => input.select());
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(input.value);
      control.textContent = "Copied";
    } catch {
      // A page that is not served securely has no clipboard.
      input.focus();
      control.textContent = "Selected";
    }
  };
  const control = button("line", () => void copy(), "Copy");
  return h("div", "", h("p", "label", name), h("div", "share-row", input, control));
}
