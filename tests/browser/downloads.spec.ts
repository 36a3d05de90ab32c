// What a visitor must download, and what ships with it.

import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { serve } from "./server";
import { expect, Site, test } from "./site";

const gzipped = (files: string[]) =>
  files.reduce((sum, file) => sum + gzipSync(readFileSync(`dist/${file}`)).length, 0);

test("in every language, a first result takes at most 700 kB of wasm and 1 MB in all", async ({ page }) => {
  const { base, requests, close } = await serve("dist");
  for (const language of readdirSync("www/examples")) {
    const [first] = readdirSync(`www/examples/${language}`);
    await page.goto("about:blank");
    requests.length = 0;
    await new Site(page, base).open(`example=${language}/${first.replace(/^\d+-|\.ctm$/g, "")}`);
    expect(gzipped(requests.filter((file) => file.endsWith(".wasm"))), language).toBeLessThanOrEqual(700_000);
    expect(gzipped(requests), language).toBeLessThanOrEqual(1_000_000);
  }
  close();
});

test("a snippet with no language gets the whole core, and so a suggestion", async ({ site, page }) => {
  await site.openSource("do x > 0 -> x := x - 1 od", "result");
  await expect(page.locator("main")).toContainText("#lang guarded");
});

test("Help leads to the notices of what the site includes", async ({ site, page }) => {
  await site.open();
  await site.button("Help").click();
  const address = await page.getByRole("link", { name: "Licences" }).getAttribute("href");
  const notices = await (await page.request.get(site.base + address)).text();
  for (const words of [
    "pest ",
    "dashu-int ",
    "@codemirror/view ",
    "d3-zoom ",
    "Permission is hereby granted",
  ])
    expect(notices).toContain(words);
  expect(notices).not.toContain("clap ");
});
