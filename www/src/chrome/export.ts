// The present view as a file. The core draws it, so it is the figure that the command would give.

import { button, type Child, fill, h, set } from "../dom";
import type { Session } from "../session";

const FORMATS = [
  { name: "SVG", format: "svg", extension: "svg", use: "for slides and web pages" },
  { name: "PNG", format: "svg", extension: "png", use: "for anywhere else" },
  { name: "LaTeX", format: "latex", extension: "tex", use: "a whole document, for pdflatex" },
  { name: "HTML", format: "html", extension: "html", use: "with no script or style sheet" },
  { name: "DOT", format: "dot", extension: "dot", use: "for Graphviz" },
];

/** A picture has this many pixels to each of the figure's, unless that passes what a canvas holds. */
const DENSITY = 2;
const LONGEST_SIDE = 16_000;
const MOST_PIXELS = 16_000_000;

export function exportPanel(session: Session, close: () => void): Child {
  const failure = set(h("p", "invitation"), { role: "alert", hidden: "" });
  const entry = ({ name, format, extension, use }: (typeof FORMATS)[number]): HTMLElement => {
    const save = async (): Promise<void> => {
      const { language, view } = session.now;
      const figure = await session.figure(format);
      const file = figure && (extension === "png" ? await picture(figure) : new Blob([figure]));
      if (!file) return void set(fill(failure, "There is no result to export yet."), { hidden: undefined });
      const address = URL.createObjectURL(file);
      set(h("a"), { href: address, download: `${language.name}-${view}.${extension}` }).click();
      setTimeout(() => URL.revokeObjectURL(address), 60_000);
      close();
    };
    return button("entry", () => void save(), h("span", "entry-title", name), h("span", "entry-note", use));
  };
  return [FORMATS.map(entry), failure];
}

async function picture(svg: string): Promise<Blob | null> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  await image.decode();
  const { width, height } = image;
  const scale = Math.min(
    DENSITY,
    LONGEST_SIDE / Math.max(width, height),
    Math.sqrt(MOST_PIXELS / (width * height)),
  );
  const canvas = Object.assign(h("canvas"), { width: width * scale, height: height * scale });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return new Promise((done) => canvas.toBlob(done));
}
