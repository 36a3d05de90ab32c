// The main flows again, in Firefox. Playwright drives only its own build of it, so Puppeteer does this.

import { launch } from "puppeteer-core";
import { DEEP, inWorker, WORKER } from "./deep";
import { FIREFOX } from "./programs";
import { serve } from "./server";
import { expect, test } from "./site";

test("the main flows work in Firefox", async ({ host }) => {
  const browser = await launch({
    browser: "firefox",
    executablePath: FIREFOX,
    defaultViewport: { width: 1360, height: 850 },
  });
  const notes = await serve("tests/browser");
  const page = await browser.newPage();
  const faults: unknown[] = [];
  page.on("pageerror", (error) => faults.push(error));
  const text = (selector: string) => page.$eval(selector, (it) => it.textContent).catch(() => "");
  const shows = (selector: string, words: string) => expect.poll(() => text(selector)).toContain(words);
  const press = (words: string) => page.locator(`button::-p-text(${words})`).click();
  const follow = (link: string) => page.evaluate((hash) => (location.hash = hash), link);
  const type = async (source: string) => {
    await page.click(".cm-content");
    await page.keyboard.down("Control");
    await page.keyboard.press("a");
    await page.keyboard.up("Control");
    await page.keyboard.type(source);
  };

  try {
    await test.step("contract a redex, and prove a triple", async () => {
      await page.goto(host);
      await page.locator(".hero .redex-bar").click();
      await shows(".position", "Step 1");
      await press("Prove a program correct");
      await shows(".verdict", "Proved");
    });
    await test.step("type a program, and find it again", async () => {
      await type("#lang lambda\nplus 2 2");
      await page.locator("[role=tab]::-p-text(Steps)").click();
      await shows(".ending", "reads as4");
      await page.goto("about:blank");
      await page.goto(host);
      await shows(".cm-content", "plus 2 2");
    });
    await test.step("share a short link", async () => {
      await page.click("[aria-label=Share]");
      const link = () => page.$eval("[aria-label='Short link']", (it) => (it as HTMLInputElement).value);
      await expect.poll(link).toContain("#z=");
      const hash = (await link()).split("#")[1];
      await page.keyboard.press("Escape");
      await follow("example=lambda/diamond");
      await shows(".findings", "Confluent");
      await follow(hash);
      await shows(".cm-content", "plus 2 2");
    });
    await test.step("search the gallery, and read a derivation", async () => {
      await press("Examples");
      await page.keyboard.type("stlc/s-combinator\n");
      await page.locator(".conclusion").click();
      await shows(".instance", "The selected rule");
    });
    await test.step("practise", async () => {
      await follow(`src=${encodeURIComponent("#lang lambda\n(\\x y. x) y")}&view=steps&practice=on`);
      await page.locator(".practice input").click();
      await page.keyboard.type("\\z. y\n");
      await shows(".feedback", "Right");
    });
    await test.step("run a deeply nested program", async () => {
      await follow(
        `src=${encodeURIComponent(`#lang lambda\n${"f (".repeat(1000)}I x${")".repeat(1000)}`)}&view=result`,
      );
      await shows(".verdict", "Done");
    });
    await test.step("step an embed on another origin", async () => {
      const snippet = '<contractum-snippet language="lambda" view="steps">I a</contractum-snippet>';
      notes.pages.set("index.html", `<!doctype html><script src="${host}embed.js"></script>${snippet}`);
      await page.goto(notes.base);
      await shows("contractum-snippet >>> .position", "Step 0 of 1");
      await page.click("contractum-snippet >>> .redex-bar");
      await shows("contractum-snippet >>> .position", "Step 1 of 1");
    });
    await test.step("run 1,000 brackets and 10,000 statements in every language", async () => {
      const site = await serve("dist");
      site.pages.set("deep.js", WORKER);
      await page.goto(site.base);
      expect(await page.evaluate(inWorker, DEEP).finally(site.close)).toEqual([]);
    });
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
    notes.close();
  }
});
