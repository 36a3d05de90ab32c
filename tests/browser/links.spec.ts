import { deflateRawSync, inflateRawSync } from "node:zlib";
import { expect, type Site, test } from "./site";

const SOURCE =
  "#lang lambda\n-- größe 🙂 & = + % (a_b) *c* [d] <e> \"f\" 'g' ~h~!\n(λα. α) x ((λb. b) y) ((λc. c) z)";

async function shared(site: Site, name: string) {
  await site.button("Share").click();
  const field = site.page.getByLabel(name);
  await expect(field).toHaveValue(/#/);
  const link = await field.inputValue();
  await site.page.keyboard.press("Escape");
  return link;
}

for (const name of ["Readable link", "Short link"]) {
  test(`a ${name.toLowerCase()} restores source, options, view and steps`, async ({ site, page }) => {
    await site.open(`src=${encodeURIComponent(SOURCE)}&view=steps&strategy=applicative`);
    await site.button("Take step 3").click();
    await expect(site.position).toHaveText("Step 1 of 3");
    await site.button("Step").click();
    await expect(site.term).toHaveText("x ((λb. b) y) z");
    const link = await shared(site, name);
    expect(link.split("#")[1]).toMatch(/^[\w%&=,.-]*[A-Za-z\d]$/);

    await page.goto("about:blank");
    await page.goto(link);
    await expect(site.term).toHaveText("x ((λb. b) y) z");
    await expect(site.position).toHaveText("Step 2 of 3");
    await expect(page.getByRole("combobox", { name: "Strategy" })).toHaveValue("applicative");
    expect(await site.source()).toBe(SOURCE);
  });
}

test("a short link is the raw deflate of the readable one", async ({ site }) => {
  const readable = `src=${encodeURIComponent("#lang lambda\nI a (I b)")}&view=steps&path=1`;
  await site.open(`z=${deflateRawSync(readable).toString("base64url")}`);
  await expect(site.term).toHaveText(/a b$/);
  const packed = (await shared(site, "Short link")).split("#z=")[1];
  const inflated = inflateRawSync(Buffer.from(packed, "base64url")).toString();
  expect(Object.fromEntries(new URLSearchParams(inflated))).toEqual({
    src: "#lang lambda\nI a (I b)",
    view: "steps",
    path: "1",
  });
});

test("an example has a link of its own, and a new hash loads at once", async ({ site, page }) => {
  await site.open();
  await page.evaluate(() => (location.hash = "example=lambda/omega&view=graph"));
  await expect(page.getByRole("tab", { selected: true })).toHaveText("Graph");
  await expect(site.editor).toContainText(/Omega|x x/);
  expect(await shared(site, "Example link")).toMatch(/#example=lambda\/omega/);
});

test("Back returns from an example to what was typed", async ({ site, page }) => {
  await site.open();
  await site.type("#lang lambda\nmy own work");
  await site.openExample("omega");
  await expect(site.editor).not.toContainText("my own work");
  await page.goBack();
  await expect(site.editor).toContainText("my own work");
});

test("a bad link says so, and keeps the text", async ({ site, page }) => {
  await site.openSource("#lang lambda\nkept", "result");
  const cut = deflateRawSync(`src=${encodeURIComponent(SOURCE)}`)
    .toString("base64url")
    .slice(0, 40);
  const huge = deflateRawSync(`src=${"x".repeat(17_000_000)}`).toString("base64url");
  for (const [link, words] of [
    [`z=${cut}`, "damaged"],
    ["example=lambda/none", "no example"],
    ["src=%CE", "damaged"],
    [`z=${huge}`, "more text"],
  ]) {
    await page.evaluate((hash) => (location.hash = hash), link);
    await expect(page.getByRole("alert")).toContainText(words);
    await expect(site.editor).toContainText("kept");
  }
});
