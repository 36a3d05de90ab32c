// The pictures in which laziness can be seen.

import { expect, test } from "./site";

test("a substitution sinks through the tree", async ({ site, page }) => {
  await site.openSource("#lang suspension\n#semantics reading\n[[\\ #2 #1, 1, 0, (a, 0) :: nil]]", "steps");
  const nodes = page.locator(".pictured .node > .maths");
  await expect(nodes.first()).toContainText("ol = 1, nl = 0");
  await site.button("Step").click();
  await expect(nodes.first()).toHaveText("λ");
  await expect(nodes.nth(1)).toContainText("ol = 2, nl = 1");
});

test("the procedure's graph has a shared cell, which is about to be overwritten", async ({ site, page }) => {
  await site.open("example=suspension/sharing&at=3");
  const [nodes, edges] = [
    await page.locator(".pictured .node").count(),
    await page.locator(".pictured .edge").count(),
  ];
  expect(edges).toBeGreaterThanOrEqual(nodes);
  await expect(page.locator(".pictured .node.on .caption")).toContainText("overwritten");
});

test("the costs of the seven systems are bars, in proportion", async ({ site, page }) => {
  await site.open("example=suspension/laziness");
  await expect(page.locator(".bars tbody th")).toHaveCount(7);
  const reading = async (system: string) => {
    const row = page.getByRole("row", { name: new RegExp(`^${system}`) });
    return (
      (await row.locator(".pattern-1").boundingBox()).width /
      Number(await row.locator("td").nth(1).textContent())
    );
  };
  expect((await reading("eager")) / (await reading("reading"))).toBeCloseTo(1, 1);
});

test("a combinator's arguments keep their colours across a step", async ({ site, page }) => {
  await site.openSource("#lang ski\nS f g x", "steps");
  await expect(page.locator(".hero .colour-2")).toHaveText("x");
  await expect(page.locator(".ahead .colour-2")).toHaveText(["x", "x"]);
});

test("by value stands beside by name, with their counts", async ({ site, page }) => {
  await site.open("example=fun/three-strategies");
  await expect(page.locator(".table tbody td:nth-child(2)")).toHaveText(["3", "4", "3"]);
});

test("an infinite list shows a prefix, and more on request", async ({ site, page }) => {
  await site.openSource(
    "#lang fun\n#strategy call-by-name\n#take 3\nlet rec from n = n :: from (n + 1);\nfrom 0",
    "result",
  );
  const value = page.locator(".labelled", { hasText: "Value" });
  await expect(value).toContainText("[0, 1, 2, ...]");
  await site.button("Show more").click();
  await expect(value).toContainText("[0, 1, 2, 3, 4, 5");
});
