import { button, type Child, h, set } from "../dom";
import { exampleLink, readableLink, shortLink } from "../link";
import type { Snippet } from "../snippet";

export function sharePanel(snippet: Snippet): Child {
  const example = exampleLink(snippet);
  return h(
    "div",
    "share",
    h(
      "p",
      "prose",
      "A link holds the source, the options, the view and the steps taken. Nothing is stored anywhere else.",
    ),
    example && field("Example link", Promise.resolve(example)),
    field("Short link", shortLink(snippet)),
    field("Readable link", Promise.resolve(readableLink(snippet))),
  );
}

function field(name: string, link: Promise<string>): HTMLElement {
  const input = set(h("input", "line"), { readonly: "", "aria-label": name });
  void link.then((hash) => (input.value = `${location.href.split("#")[0]}#${hash}`));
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
