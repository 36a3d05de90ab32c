import { button, type Child, h, named, scrollable, set } from "../dom";
import { icon } from "../icons";

/** Opens a modal dialog, which is thrown away when it closes. */
export function showDialog(
  parent: Element,
  classes: string,
  title: string,
  content: (close: () => void) => Child,
): void {
  const dialog = set(h("dialog", classes), { "aria-label": title });
  const close = (): void => dialog.close();
  const head = h(
    "div",
    "dialog-head",
    h("h2", "grow", title),
    named(button("square", close, icon("close")), "Close"),
  );
  dialog.append(head, scrollable(h("div", "dialog-body", content(close)), title));
  dialog.addEventListener("close", () => dialog.remove());
  // Its children fill it, so a click on the element itself is one on the backdrop.
  dialog.addEventListener("click", ({ target }) => target === dialog && close());
  parent.append(dialog);
  dialog.showModal();
}
