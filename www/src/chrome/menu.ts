import { button, type Child, fill, h, set, zoomOf } from "../dom";

const EDGE = 8;

/** A button with a panel that is filled afresh each time it opens. */
export function menu(
  classes: string,
  label: Child,
  content: (close: () => void) => Child,
): { opener: HTMLButtonElement; panel: HTMLElement } {
  const panel = set(h("div", "menu"), { popover: "auto" });
  const opener = button(classes, () => {}, label);
  opener.popoverTargetElement = panel;
  panel.addEventListener("beforetoggle", ({ newState }) => {
    if (newState !== "open") return;
    fill(
      panel,
      content(() => panel.hidePopover()),
    );
    const { left, right, top, bottom } = opener.getBoundingClientRect();
    const [opensDown, opensRight] = [top < innerHeight / 2, left < innerWidth / 2];
    const inset = [
      opensDown && bottom + 6,
      !opensRight && innerWidth - right,
      !opensDown && innerHeight - top + 6,
      opensRight && left,
    ];
    panel.style.inset = inset
      .map((distance) => (distance === false ? "auto" : `${distance / zoomOf(opener)}px`))
      .join(" ");
    panel.style.maxHeight = `${((opensDown ? innerHeight - bottom : top) - 2 * EDGE) / zoomOf(opener)}px`;
  });
  return { opener, panel };
}
