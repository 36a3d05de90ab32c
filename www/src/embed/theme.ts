// A card is light or dark as its `theme` says, and otherwise as the text around it is.

const cards = new Map<HTMLElement, HTMLElement>();
const watcher = new MutationObserver(paint);

function isOnDark(element: HTMLElement): boolean {
  // A canvas reads any notation for a colour.
  const pixel = document.createElement("canvas").getContext("2d");
  if (!pixel) return false;
  pixel.fillStyle = getComputedStyle(element).color;
  pixel.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0] = pixel.getImageData(0, 0, 1, 1).data;
  return red + green + blue > 1.7 * 255;
}

function paintOne(card: HTMLElement, element: HTMLElement): void {
  const theme = element.getAttribute("theme");
  card.classList.toggle("dark", theme === "dark" || (theme !== "light" && isOnDark(element)));
}

function paint(): void {
  cards.forEach(paintOne);
}

export function followTheme(element: HTMLElement, card: HTMLElement): void {
  if (cards.size === 0) {
    for (const page of [document.documentElement, document.body]) watcher.observe(page, { attributes: true });
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", paint);
  }
  cards.set(element, card);
  watcher.observe(element, { attributeFilter: ["theme"] });
  paintOne(card, element);
}
