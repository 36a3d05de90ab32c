import { expect, test } from "./site";

const PEAK = "#lang lambda\n(\\x. x x) ((\\y. y) z)";

test("the graph marks the strategy's path, the normal form and a failing peak", async ({ site, page }) => {
  await site.openSource(PEAK, "graph");
  await expect(page.locator(".node")).toHaveCount(6);
  await expect(page.locator(".edge")).toHaveCount(7);
  await expect(page.locator(".edge.on")).toHaveCount(3);
  await expect(page.locator(".node.final")).toHaveText("z znormal form");
  await expect(page.locator(".findings .open")).toContainText("Diamond");
  await expect(page.locator(".node .pin")).toHaveCount(3);
});

test("the graph pans, zooms and fits", async ({ site, page }) => {
  await site.openSource(PEAK, "graph");
  const box = () => page.locator(".drawing").boundingBox();
  const fitted = await box();
  await site.button("Zoom in").click();
  const zoomed = await box();
  expect(zoomed.width).toBeCloseTo(fitted.width * 1.3, 0);
  await page.mouse.move(450, 400);
  await page.mouse.down();
  await page.mouse.move(500, 400, { steps: 3 });
  await page.mouse.up();
  expect((await box()).x).toBeCloseTo(zoomed.x + 50, 0);
  await site.button("Fit").click();
  expect(await box()).toEqual(fitted);
});

test("a loop is drawn", async ({ site, page }) => {
  await site.openSource("#lang lambda\nOmega", "graph");
  await expect(page.locator(".node")).toHaveCount(1);
  expect((await page.locator(".edge").boundingBox()).width).toBeGreaterThan(30);
});

test("a cut-off graph says so, and can be grown", async ({ site, page }) => {
  await site.openSource("#lang lambda\n#max-nodes 4\n(\\x. x x) ((\\y. y) z)", "graph");
  await expect(page.locator(".cut-off")).toContainText("cut off");
  await expect(page.locator(".node")).toHaveCount(4);
  await site.button("Grow the graph").click();
  await expect(page.locator(".foot")).toContainText("Complete. 6 nodes");
});

test("the tree grows on a click, and shrinks on another", async ({ site, page }) => {
  await site.openSource("#lang lambda\nOmega", "graph");
  await site.button("Tree").click();
  await expect(page.locator(".node")).toHaveCount(6);
  await page.locator(".node.cut").click();
  await expect(page.locator(".node")).toHaveCount(7);
  await page.locator(".node").nth(2).click();
  await expect(page.locator(".node")).toHaveCount(3);
  await expect(page).toHaveURL(/view=tree/);
});

test("a typing derivation folds, and a selected inference marks its subterm", async ({ site, page }) => {
  await site.openSource("#lang stlc\n\\f x. f (f x)", "types");
  await expect(site.verdict).toContainText("Typed");
  await expect(page.locator(".conclusion")).toHaveCount(7);
  await page.locator(".conclusion", { hasText: "⊢ f x :" }).click();
  await expect(page.locator(".editor .spotlight")).toHaveText(/^\(?f x\)?$/);
  await expect(page.locator(".instance .schema-name")).toHaveText("t-app");
  await site.button("t-app").first().click();
  await expect(page.locator(".conclusion")).toHaveCount(3);
  await site.button("2 premises").click();
  await expect(page.locator(".conclusion")).toHaveCount(7);
});

test("a triple is proved, with each obligation ticked in the outline and the editor", async ({
  site,
  page,
}) => {
  await site.open();
  await site.type("#lang while\n{x >= 0}\nwhile x > 0 invariant x >= 0 do\n  x := x - 1\n{x = 0}");
  await site.tab("Proof");
  await expect(site.verdict).toContainText("Proved");
  await expect(page.locator(".duty.good strong")).toHaveText(["precondition", "preserved", "exit"]);
  await expect(page.locator(".editor .tick.good")).toHaveCount(3);
  await site.button("Tree").click();
  await expect(page.locator(".rule", { hasText: "While" })).toBeVisible();
});

test("a triple is refuted in words, and a button runs the failure", async ({ site, page }) => {
  await site.openSource("#lang while\n{x > 0}\nx := x - 1\n{x > 0}", "proof");
  await expect(site.verdict).toContainText("Refuted");
  await expect(page.locator(".editor .tick.bad")).toHaveText("precondition invalid");
  await expect(page.locator(".because .state")).toContainText(["x ↦ 1", "x ↦ 0"]);
  await page.locator(".because .main").click();
  await expect(site.term).toContainText("x ↦ 1");
  await expect(page.locator(".ending")).toContainText("x ↦ 0");
  await page.goBack();
  await expect(site.verdict).toContainText("Refuted");
});
