// A link is input from a stranger, and a worker may die.

import { readFileSync } from "node:fs";
import { BadLink, readLink, shortLink } from "../../www/src/link";
import { snippetOf } from "../../www/src/snippet";
import { DEEP, inWorker, WORKER } from "./deep";
import { serve } from "./server";
import { expect, Site, test } from "./site";

const MARKUP = `"'><img src=x onerror=alert(1)><script>alert(1)</script>`;

test("markup in a link stays text, on the page and in an embed", async ({ site, page }) => {
  const markup = encodeURIComponent(MARKUP);
  const links = [
    `src=%23lang%20lambda%0A%2F*%20${markup}%20*%2F%20script%20img&view=steps`,
    `src=%23lang%20${markup}`,
    `src=%23lang%20while%0Askip&fuel=${markup}`,
    `src=%23lang%20lambda%0Ax&onfocus=${markup}&${markup}=1`,
    `example=${markup}`,
  ];
  for (const file of ["index.html", "embed.html"])
    for (const link of links) {
      await page.goto("about:blank");
      await page.goto(`${site.base}${file}#${link}`);
      if (!link.includes("onfocus")) await expect(page.getByText("<img src=x").first(), link).toBeVisible();
      if (link.startsWith("src")) await expect(page.locator("[aria-busy=false]")).toBeVisible();
      await expect(page.locator("img[src=x], body script, [onerror], [onfocus]"), link).toHaveCount(0);
    }
});

test("the pages have a strict security policy, and it is in force", async ({ page, host }) => {
  for (const file of ["index.html", "embed.html"]) {
    const html = readFileSync(`dist/${file}`, "utf8");
    expect(html).toContain("default-src 'none'");
    expect(html).not.toMatch(/'unsafe-(inline|eval)'|<script(?![^>]* src=)/);
    await page.goto(host + file);
    const ran = await page.evaluate(() => {
      document.body.append(Object.assign(document.createElement("script"), { text: "self.ran = true" }));
      return "ran" in self;
    });
    expect(ran).toBe(false);
  }
});

test("a short link that is cut anywhere says so, and a changed one never throws", async () => {
  const link = await shortLink(snippetOf("#lang lambda\n(λf x. f (f x)) größe"));
  const read = (text: string) => readLink(text, () => undefined).catch((fault: unknown) => fault);
  for (let at = 2; at < link.length; at++) {
    expect(await read(link.slice(0, at)), `cut at ${at}`).toBeInstanceOf(BadLink);
    for (const stray of "A_%&= é") {
      const opened = await read(link.slice(0, at) + stray + link.slice(at + 1));
      expect(opened instanceof Error && !(opened instanceof BadLink)).toBe(false);
    }
  }
});

test("a worker that dies is reported and replaced, and the text is kept", async ({ page, host }) => {
  const site = new Site(page, host);
  await site.openSource("#lang lambda\nplus 1 1", "result");
  await page.workers()[0].evaluate(() => {
    self.postMessage = () => {
      throw new WebAssembly.RuntimeError("unreachable");
    };
    addEventListener("message", () => {
      throw new Error("out of memory");
    });
  });
  await site.editor.fill("#lang lambda\nplus 2 3");
  await expect(page.locator(".activity")).toContainText("Your text is safe");
  await site.button("Try again").click();
  await expect(page.locator(".labelled", { hasText: "Value" })).toHaveText("Value5");
});

test("a core that cannot be fetched is reported, and fetched again", async ({ page, host }) => {
  const site = new Site(page, host);
  await page.route(/\.wasm/, (route) => route.abort());
  await site.openSource("#lang lambda\nplus 2 3", "result");
  await expect(page.locator(".activity")).toContainText("could not be fetched");
  await page.unrouteAll();
  await site.button("Try again").click();
  await expect(page.locator(".labelled", { hasText: "Value" })).toHaveText("Value5");
});

test("1,000 brackets and 10,000 statements work in every language", async ({ page }) => {
  const server = await serve("dist");
  server.pages.set("deep.js", WORKER);
  await page.goto(server.base);
  expect(await page.evaluate(inWorker, DEEP)).toEqual([]);
  server.close();
});
