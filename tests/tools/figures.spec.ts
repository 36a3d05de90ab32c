// Every example's figure goes through the program that is meant to read it.

import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { CONTRACTUM, expect, type Folder, test } from "./shell";

const render = (folder: Folder, file: string, format: string, flags: string[] = [], input = "") =>
  folder.run([CONTRACTUM, "render", file, "--format", format, ...flags], { input });

/** Compiles a document, and gives its text. */
function typeset(folder: Folder, latex: string) {
  folder.write({ "figure.tex": latex });
  const log = folder.run([
    "pdflatex",
    "-interaction=nonstopmode",
    "-halt-on-error",
    "-no-shell-escape",
    "figure.tex",
  ]);
  expect(log).not.toContain("Missing character");
  return folder.run(["pdftotext", "figure.pdf", "-"]);
}

for (const language of readdirSync("www/examples")) {
  test(`pdflatex, Graphviz and a browser read every ${language} figure`, async ({ folder, page }) => {
    const all = readdirSync(`www/examples/${language}`).map((name) =>
      resolve("www/examples", language, name),
    );
    const files = all.filter((file) => !readFileSync(file, "utf8").includes("#expect status error"));
    const documents = files.map((file) => render(folder, file, "latex").split(/\\(?:begin|end){document}\n/));
    for (const [at, parts] of documents.entries()) expect(parts.join(), files[at]).not.toContain("[U+");
    // One run for them all, as most of a run goes on loading TikZ.
    const bodies = documents.map((parts) => parts.at(-2)).join("\\newpage\n");
    typeset(folder, `${documents[0][0]}\\begin{document}\n${bodies}\\end{document}\n`);
    for (const file of files) {
      expect(folder.run(["dot", "-Tplain"], { input: render(folder, file, "dot") }), file).toMatch(/^graph/);
      const root = await page.evaluate(
        (svg) =>
          new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("parsererror")?.textContent,
        render(folder, file, "svg"),
      );
      expect(root, file).toBeUndefined();
    }
  });
}

const LAMBDA = "#lang lambda\n(\\my_x. my_x my_x) (I größe)";
const TRIPLE = "#lang while\n{my_x > 0} while my_x > 1 invariant my_x > 0 do my_x := my_x - 1 od {my_x = 1}";
for (const [view, source, ...flags] of [
  ...["result", "steps", "graph", "tree", "derivation", "analysis", "translation", "compare"].map((view) => [
    view,
    LAMBDA,
  ]),
  ["types", "#lang stlc\n\\my_f my_x. my_f my_x"],
  ["proof", TRIPLE],
  ["proof", TRIPLE, "--form", "tree"],
  ["derivation", "#lang while\ni := 0; while i < 1000 do i := i + 1"],
  ["graph", "#lang lambda\n#max-nodes 300\n3 2 2"],
  ["steps", "#lang lambda\n3 2 2"],
]) {
  test(`${[view, ...flags].join(" ")} of ${source.split("\n").at(-1).slice(0, 24)} compiles as it stands`, ({
    folder,
  }) => {
    expect(typeset(folder, render(folder, "-", "latex", ["--view", view, ...flags], source))).toMatch(/\w/);
  });
}

for (const [source, shown] of [
  ["#lang lambda\n#ascii\n\\input. input a_b größe жук", "\\input. input a_b"],
  ["#lang suspension\n#ascii\n[[#1, 1, 0, (a, 0)::nil]]", "[[#1"],
  ["#lang while\n#ascii\n#state i=1, b=2\nif i<b then skip else skip", "i < b"],
]) {
  test(`${shown} stays text in every format`, async ({ folder, page }) => {
    const figure = (format: string) => render(folder, "-", format, ["--view", "steps"], source);
    // TeX draws an underscore as a rule, which is not text.
    const bare = (text: string) => text.replace(/[\s_]/g, "");
    expect(bare(typeset(folder, figure("latex")))).toContain(bare(shown));
    for (const markup of [
      figure("svg"),
      figure("html"),
      folder.run(["dot", "-Tsvg"], { input: figure("dot") }),
    ]) {
      await page.setContent(markup);
      expect(await page.locator("body").textContent()).toContain(shown);
    }
  });
}
