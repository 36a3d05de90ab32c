// The recipes of docs/teaching.md: notes are built by each tool, checked, and opened in a browser.

import { join } from "node:path";
import { serve } from "../browser/server";
import { CONTRACTUM, expect, test } from "./shell";

const STEPS = "#lang lambda\n#view steps\n#expect count 1\n(\\y. \\x. x y) x";
const PROOF = "#lang while\n#view proof\n#expect status proved\n{x < 0 && y > 0} x := y {x > 0}";
const fenced = (source: string) => `\`\`\`contractum\n${source}\n\`\`\``;
const MARKDOWN = `# Week 4\n\n${fenced(STEPS)}\n\n- In a list:\n\n${fenced(PROOF).replace(/^/gm, "  ")}\n`;
const block = (source: string) => `.. code-block:: contractum\n\n${source.replace(/^/gm, "   ")}\n`;

const SPHINX = (script: string) => `from pygments.lexers import TextLexer
from sphinx.highlighting import lexers
lexers["contractum"] = TextLexer()
html_js_files = ["${script}"]
`;
const BUILD_SPHINX = ["sphinx-build", "-W", "-b", "html", "src", "out"];

const RECIPES = {
  mdBook: (script: string) => ({
    files: {
      "book.toml": '[book]\ntitle = "Notes"\n[build]\nbuild-dir = "out"\n',
      "theme/head.hbs": `<script src="${script}"></script>`,
      "src/SUMMARY.md": "- [Week 4](index.md)",
      "src/index.md": MARKDOWN,
    },
    build: ["mdbook", "build"],
  }),
  Pandoc: (script: string) => ({
    files: { "head.html": `<script src="${script}"></script>`, "src/index.md": MARKDOWN, "out/.keep": "" },
    build: ["pandoc", "-s", "-M", "title=Notes", "-H", "head.html", "src/index.md", "-o", "out/index.html"],
  }),
  Sphinx: (script: string) => ({
    files: {
      "src/conf.py": SPHINX(script),
      "src/index.rst": `Week 4\n======\n\n${block(STEPS)}\n${block(PROOF)}`,
    },
    build: BUILD_SPHINX,
  }),
  "Sphinx with MyST": (script: string) => ({
    files: { "src/conf.py": `${SPHINX(script)}extensions = ["myst_parser"]\n`, "src/index.md": MARKDOWN },
    build: BUILD_SPHINX,
  }),
};

for (const [tool, recipe] of Object.entries(RECIPES)) {
  test(`notes built by ${tool} come alive`, async ({ folder, page }) => {
    const site = await serve("dist");
    const { files, build } = recipe(`${site.base}embed.js`);
    folder.write(files);
    folder.run(build);
    for (const checked of ["src", "out/index.html"])
      expect(folder.run([CONTRACTUM, "check", checked])).toBe("2 snippets checked, 0 failed\n");

    const notes = await serve(join(folder.path, "out"));
    await page.goto(notes.base);
    const [steps, proof] = [0, 1].map((index) => page.locator("contractum-snippet").nth(index));
    await steps.getByRole("button", { name: "Step", exact: true }).click();
    await expect(steps.locator(".hero > .maths")).toHaveText("λx'. x' x");
    // mdBook turns the page on an arrow key, which here must only step.
    await page.keyboard.press("ArrowLeft");
    await expect(steps.locator(".position")).toHaveText("Step 0 of 1");
    await proof.scrollIntoViewIfNeeded();
    await expect(proof.locator(".verdict")).toContainText("Proved");
    for (const server of [site, notes]) server.close();
  });
}
