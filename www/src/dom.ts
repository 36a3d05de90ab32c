// Building elements. Text only ever enters the page as text nodes and attributes, never as HTML.

export type Child = Node | string | false | null | undefined | Child[];
type Attributes = Record<string, string | number | boolean | undefined>;

function furnish<E extends Element>(element: E, classes: string, children: Child[]): E {
  if (classes) element.setAttribute("class", classes);
  return fill(element, children);
}

/** `h("p", "note soft", …children)` */
export function h<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  classes = "",
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  return furnish(document.createElement(tag), classes, children);
}

export function svg<K extends keyof SVGElementTagNameMap>(
  tag: K,
  classes = "",
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[K] {
  return set(
    furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), classes, children),
    attributes,
  );
}

/** Sets attributes, and removes those that are undefined. */
export function set<E extends Element>(element: E, attributes: Attributes): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) element.removeAttribute(name);
    else element.setAttribute(name, String(value));
  }
  return element;
}

/** Replaces an element's children. */
export function fill<E extends Element>(element: E, ...children: Child[]): E {
  const add = (child: Child): void => {
    if (Array.isArray(child)) child.forEach(add);
    else if (child) element.append(child);
  };
  element.replaceChildren();
  add(children);
  return element;
}

/** The same, but a child that stays is not moved, so the browser need not lay it out again. */
export function refill(element: Element, children: Element[]): void {
  for (const child of [...element.children]) if (!children.includes(child)) child.remove();
  children.forEach((child, at) => {
    if (element.children[at] !== child) element.insertBefore(child, element.children[at] ?? null);
  });
}

const drawnFrom = new WeakMap<Element, string>();

/** The same as `fill`, but only if `data` has changed. Redrawing takes time, and loses a focus or a zoom. */
export function fillFrom(element: Element, data: unknown, draw: () => Child): void {
  const content = JSON.stringify(data);
  if (content === drawnFrom.get(element)) return;
  drawnFrom.set(element, content);
  fill(element, draw());
}

export function button(
  classes: string,
  onClick: (event: MouseEvent) => void,
  ...children: Child[]
): HTMLButtonElement {
  const element = set(h("button", classes, ...children), { type: "button" });
  element.addEventListener("click", onClick);
  return element;
}

/** Names a control that shows only a picture. */
export function named<E extends Element>(element: E, name: string): E {
  return set(element, { "aria-label": name, title: name });
}

/** Buttons side by side, of which one is pressed. */
export function switcher<T>(choices: [T, string][], chosen: T, onChoose: (value: T) => void): HTMLElement {
  const buttons = choices.map(([value, label]) =>
    set(
      button("", () => onChoose(value), label),
      { "aria-pressed": value === chosen },
    ),
  );
  return set(h("div", "group", buttons), { role: "group" });
}

/** Places an absolutely positioned element, in pixels. */
export function place<E extends HTMLElement>(element: E, left: number, top: number, width?: number): E {
  Object.assign(element.style, {
    left: `${left}px`,
    top: `${top}px`,
    width: width === undefined ? "" : `${width}px`,
  });
  return element;
}

/** Calls back whenever the element's width changes, and when it first has one. */
export function onWidth(element: Element, callback: (width: number) => void): void {
  let known = 0;
  new ResizeObserver(() => {
    if (element.clientWidth === known) return;
    known = element.clientWidth;
    if (known > 0) callback(known);
  }).observe(element);
}

/** "1 step", "1,200 steps" */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Whether the keyboard is on this element or inside it. It works in a shadow root too. */
export function hasFocus(element: Element): boolean {
  const { activeElement = null } = element.getRootNode() as Partial<DocumentOrShadowRoot>;
  return element.contains(activeElement);
}

/** Large type is a CSS zoom, by which rectangles on the screen are larger than the lengths in a style. */
export function zoomOf(element: Element): number {
  return element.currentCSSZoom || 1;
}

/** Lets the keyboard reach something that may scroll. */
export function scrollable<E extends Element>(element: E, name: string): E {
  return set(element, { tabindex: 0, role: "group", "aria-label": name });
}
