// Embeds, in notes that come from another origin than the site.

import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { serve } from "./server";
import { test as base, expect, Site } from "./site";

type Server = Awaited<ReturnType<typeof serve>>;

const test = base.extend<{ notes: { site: Server; host: Server; open(body: string): Promise<void> } }>({
  notes: async ({ page }, use) => {
    const [site, host] = [await serve("dist", "/contractum/"), await serve("tests/browser")];
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    const open = async (body: string) => {
      const head = `<!doctype html><html lang="en"><title>Notes</title><script src="${site.base}embed.js"></script>`;
      host.pages.set("index.html", `${head}<main><h1>Notes</h1>${body}</main>`);
      await page.goto(host.base);
    };
    await use({ site, host, open });
    expect(faults).toEqual([]);
    for (const server of [site, host]) server.close();
  },
});

const snippet = (attributes: string, source: string) =>
  `<contractum-snippet ${attributes}>${source}</contractum-snippet>`;
const cards = (page: Page) => page.locator("contractum-snippet");

test("a snippet is stepped and edited, and opens in the playground as it stands", async ({
  notes,
  page,
  context,
}) => {
  await notes.open(
    snippet('language="lambda" view="steps" strategy="applicative"', "\n    I (I a)\n      b\n  "),
  );
  await expect(page.locator(".cm-line")).toHaveText(["I (I a)", "  b"]);
  await page.getByRole("textbox", { name: "Source" }).fill("I (I c)");
  await expect(page.locator(".hero")).toContainText("c");
  await page.getByRole("button", { name: "Step", exact: true }).click();
  await expect(page.locator(".position")).toHaveText("Step 1 of 2");
  const opening = context.waitForEvent("page");
  await page.getByRole("link", { name: "Open in playground" }).click();
  const site = new Site(await opening, notes.site.base);
  await expect(site.position).toHaveText("Step 1 of 2");
  await expect(site.page.getByRole("combobox", { name: "Strategy" })).toHaveValue("applicative");
  expect(await site.source()).toBe("I (I c)");
  await page.getByRole("button", { name: "Reset" }).click();
  await expect(page.locator(".cm-line")).toHaveText(["I (I a)", "  b"]);
});

test("attributes make it read-only, a practice, dark, or read from a file", async ({ notes, page }) => {
  notes.host.pages.set("sum.ctm", "#lang while\r\n#view result\r\n#expect value x=42\r\nx := 6 * 7\r\n");
  await notes.open(
    snippet('src="sum.ctm" readonly theme="dark"', "") +
      snippet('lang="lambda" view="steps" practice', "I a") +
      snippet('src="none.ctm"', ""),
  );
  const [first, second, third] = await cards(page).all();
  await expect(first.locator(".body")).toContainText("42");
  await expect(first.locator(".card")).toHaveClass(/dark/);
  await first.locator(".cm-content").click();
  await page.keyboard.type("zzz");
  await expect(first.locator(".cm-line")).toHaveText(["#lang while", "x := 6 * 7"]);
  await second.getByLabel("The next term").fill("a");
  await page.keyboard.press("Enter");
  await expect(second.locator(".feedback")).toContainText("Right");
  await third.scrollIntoViewIfNeeded();
  await expect(third.locator("pre")).toContainText("none.ctm could not be fetched");
});

test("the host's styles do not get in, nor the embed's out", async ({ notes, page }) => {
  const example = `<p class="label prose">Text</p>${snippet('language="lambda" view="steps"', "I a")}`;
  const look = (selector: string) =>
    page
      .locator(selector)
      .first()
      .evaluate((element) => {
        const { font, color, letterSpacing, textTransform, textAlign, margin } = getComputedStyle(element);
        return [font, color, letterSpacing, textTransform, textAlign, margin].join();
      });
  await page.setContent("<!doctype html><p>Text</p>");
  const plainText = await look("p");
  await notes.open(example);
  const plainCard = [await look(".hero > .maths"), await look(".transport button")];
  expect(await look("main > p")).toBe(plainText);
  const hostile =
    "* { font: italic 30px/3 cursive !important; letter-spacing: 4px; text-transform: uppercase; text-align: right; color: #400 }";
  await notes.open(`<style>${hostile} button, .maths { margin: 40px }</style>${example}`);
  expect([await look(".hero > .maths"), await look(".transport button")]).toEqual(plainCard);
  await page.evaluate(() => (document.body.innerHTML += "<style>* { color: white !important }</style>"));
  await expect(page.locator(".card")).toHaveClass(/dark/);
});

test("fifty snippets share one download and one worker, and start when scrolled to", async ({
  notes,
  page,
}) => {
  const sums = Array.from({ length: 50 }, (_, n) =>
    snippet('language="lambda" view="result"', `plus ${n} 1`),
  );
  await notes.open(`<div style="height: 3000px"></div>${sums.join("")}`);
  await expect(cards(page).first().locator("pre")).toHaveText("plus 0 1");
  expect(notes.site.requests).toEqual(["embed.js"]);
  expect(gzipSync(readFileSync("dist/embed.js")).length).toBeLessThan(10_000);
  for (const [n, card] of (await cards(page).all()).entries()) {
    await card.scrollIntoViewIfNeeded();
    await expect(card.locator(".labelled", { hasText: "Value" })).toHaveText(`Value${n + 1}`);
    if (n === 0) expect(await page.locator(".card").count()).toBeLessThan(15);
  }
  expect(notes.site.requests.sort()).toEqual(["core-lambda.wasm", "embed-card.js", "embed.js"]);
  await expect.poll(() => page.workers().length).toBe(1);
});

test("a looping snippet does not hold up the rest", async ({ notes, page }) => {
  const endless = snippet('language="while" fuel="1000000000000000"', "i := 0; while 0 = 0 do i := i + 1");
  await notes.open(endless + endless + snippet('language="while"', "x := 6 * 7"));
  await expect(cards(page).last().locator(".body")).toContainText("42");
  await expect(cards(page).first().locator(".activity")).toContainText("Working");
});

test("axe finds no violation in an embed", async ({ notes, page }) => {
  await notes.open(
    ["steps", "graph"].map((view) => snippet(`language="lambda" view="${view}"`, "I (I a)")).join(""),
  );
  await expect(page.locator("[aria-busy=false]")).toHaveCount(2);
  expect((await new AxeBuilder({ page }).analyze()).violations.map(({ id }) => id)).toEqual([]);
});

test("whatever the Embed button writes comes alive", async ({ notes, page }, info) => {
  const source = '#lang while\n-- </pre> & "quotes"\nx := 0; while x < 2 do x := x + 1';
  const site = new Site(page, notes.site.base);
  await site.open(`src=${encodeURIComponent(source)}&view=steps&at=1`);
  await site.button("Embed").click();
  await expect(page.getByLabel("Where scripts are stripped")).toHaveValue(/iframe/);
  const names = ["HTML", "Markdown", "Notes opened from disk", "Where scripts are stripped"];
  const [html, markdown, disk, frame] = await Promise.all(
    names.map((name) => page.getByLabel(name).inputValue()),
  );
  const isAlive = async (scope: Pick<Page, "locator">) => {
    await expect(scope.locator(".position")).toHaveText("Step 1 of 6");
    await expect(scope.locator(".cm-line")).toHaveText(source.split("\n"));
  };

  expect(markdown).toContain("```contractum\n#lang while\n#view steps\n");
  await notes.open(html);
  await isAlive(page);
  notes.host.pages.set("frame.html", frame);
  await page.goto(`${notes.host.base}frame.html`);
  await isAlive(page.frameLocator("iframe"));
  copyFileSync("dist/embed-standalone.js", info.outputPath("embed-standalone.js"));
  writeFileSync(info.outputPath("notes.html"), disk);
  await page.goto(pathToFileURL(info.outputPath("notes.html")).href);
  await isAlive(page);
});

test.describe("without JavaScript", () => {
  test.use({ javaScriptEnabled: false });

  test("the reader sees the source", async ({ notes, page }) => {
    await notes.open(snippet('language="lambda"', "<pre>I a</pre>"));
    await expect(page.getByText("I a")).toBeVisible();
  });
});
