// What released links, drafts, notes and programs rely on. Add to tests/promises, but never change what is there.

import { readFileSync } from "node:fs";
import { parse } from "smol-toml";
import { serve } from "./server";
import { expect, test } from "./site";

const frozen = (file: string) => readFileSync(`tests/promises/${file}`, "utf8");

test("links open as they did", async ({ site, page }) => {
  await site.open();
  for (const { link, tab, shows } of parse(frozen("links.toml")).promise) {
    await site.follow(link);
    await expect(page.getByRole("tab", { selected: true }), link).toHaveText(tab);
    await expect(
      page.locator("main").getByText(shows).or(page.getByLabel(shows)).first(),
      link,
    ).toBeVisible();
  }
});

test("drafts open as they did, and those that cannot be read are left alone", async ({ site, page }) => {
  const entries = {
    ...JSON.parse(frozen("drafts.json")),
    "contractum-draft:later": '{"version":99,"saved":1897000000000}',
    "contractum-draft:damaged": '{"version":1,"sou',
  };
  await page.addInitScript((given) => Object.assign(localStorage, given), entries);
  await site.open();
  await expect(site.verdict).toContainText("Diverges");
  expect(await site.source()).toBe("#lang lambda\n(\\x y. y) Omega");
  expect(await page.evaluate(() => ({ ...localStorage }))).toEqual(entries);
});

test("notes come alive as they did", async ({ page, host }) => {
  const notes = await serve("tests/promises");
  notes.pages.set("index.html", frozen("notes.html").replaceAll("SITE/", host));
  await page.setViewportSize({ width: 1000, height: 4000 });
  await page.goto(notes.base);
  const [steps, result, practice, file, fence] = await page.locator("contractum-snippet").all();
  await expect(steps.locator(".dark .position")).toHaveText("Step 1 of 2");
  await expect(steps.getByRole("link")).toHaveAttribute("href", /^https:\/\/example.org\/c\/#src=/);
  await expect(result.locator(".body")).toContainText("42");
  await expect(result.locator(".cm-content")).toHaveAttribute("aria-readonly", "true");
  await expect(practice.getByLabel("The next term")).toBeVisible();
  await expect(file.locator(".node")).toHaveCount(2);
  await expect(fence.locator(".body")).toContainText("A → A");
  await expect(page.frameLocator("iframe").locator(".verdict")).toContainText("Diverges");
  notes.close();
});

test("JavaScript calls give what they gave", async ({ site, page }) => {
  await site.open();
  for (const { run, input, gives } of parse(frozen("commands.toml")).promise.filter(({ gives }) => gives)) {
    const options = [...run.matchAll(/--([a-z-]+)=(\S+)/g)].map(([, name, value]) => [
      name.replace(/-(.)/g, (_, letter) => letter.toUpperCase()),
      value,
    ]);
    const answer = await page.evaluate(
      async ([address, verb, source, options]) => {
        const core = await import(address);
        await core.default();
        return core[verb](source, options);
      },
      [`${site.base}contractum.js`, run.split(" ")[0], input, Object.fromEntries(options)],
    );
    for (const [path, value] of Object.entries(gives)) expect(answer, run).toHaveProperty(path, value);
  }
});
