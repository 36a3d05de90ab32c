// The pictures of the type systems.

import { expect, test } from "./site";

test("a type error gives both types, and marks the failing inference and its subterm", async ({
  site,
  page,
}) => {
  await site.open("example=fomega/cons-refused");
  await expect(page.locator(".labelled .label").first()).toHaveText("Found");
  await expect(page.locator(".editor .wavy")).toHaveText("l");
  await expect(page.locator(".editor .message")).toContainText("cast l to");
  await expect(page.locator(".conclusion.failed")).toBeInViewport();
});

test("selecting an inference marks its subterm and shows its rule", async ({ site, page }) => {
  await site.openSource("#lang systemf\n(\\X. \\x:X. x) [A]", "types");
  await page.locator(".conclusion").nth(1).click();
  await expect(page.locator(".editor .spotlight").first()).toContainText("\\X.");
  await expect(page.locator(".instance .schema-name")).toHaveText("t-tlam");
});

test("kindings start folded, and the legend has only what is in sight", async ({ site, page }) => {
  await site.open("example=fomega/leibniz");
  await expect(page.locator(".rule.notable").first()).toHaveText("t-conv");
  const before = await page.locator(".where").count();
  await site.button("Unfold all").click();
  expect(await page.locator(".where").count()).toBeGreaterThan(before);
});

test("unification is stepped in any order", async ({ site }) => {
  await site.open("example=stlc/unification");
  await site.button("Take step 2").click();
  await expect(site.term).toHaveText("{(Y → Z) → A → A = X → X, W = A → A}");
});

test("the terms fade out, and leave a proof", async ({ site, page }) => {
  await site.open("example=stlc/two-proofs");
  const root = page.locator(".conclusion").first();
  await expect(root).toContainText("λf. λx. f x");
  await site.button("Hide the terms").click();
  await expect(root).toHaveText("· ⊢ (a → b) → a → b", { useInnerText: true });
});

test("an unprovable formula gets its Kripke model", async ({ site, page }) => {
  await site.open("example=stlc/peirce");
  await expect(page.locator(".picture .node .maths")).toHaveText(["w0", "w1 ⊩ a"]);
  await expect(page.locator(".picture .edge")).toHaveCount(1);
  await page.getByRole("combobox", { name: "Logic" }).selectOption("classical");
  await expect(site.verdict).toContainText("Proved");
});

test("an option whose default depends on the program can be set to its first choice", async ({
  site,
  page,
}) => {
  await site.open("example=stlc/typed-loop");
  await page.getByRole("combobox", { name: "System" }).selectOption("assignment");
  await expect(site.verdict).toContainText("Ill-typed");
});

for (const [source, options, language] of [
  ["#lang systemf\n(\\X. \\x:X. x) [A]", "", "lambda"],
  ["#lang lambda\n\\x y. y x", "&to=ski", "ski"],
  ["#lang lambda\n\\x y. y x", "&to=de-bruijn", "suspension"],
  ["#lang ski\nS K K", "", "lambda"],
]) {
  test(`a translation from ${source.split(/\s/)[1]} opens in ${language}`, async ({ site, page }) => {
    await site.open(`src=${encodeURIComponent(source)}&view=translation${options}`);
    await page.locator(".body .actions button").first().click();
    await expect(page.locator(".picker code")).toHaveText(language);
    await site.settled();
    await expect(page.locator(".fault-banner")).toBeEmpty();
  });
}
