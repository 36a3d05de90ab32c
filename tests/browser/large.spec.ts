// Large results are drawn in part, and the rest is there on request.

import { expect, test } from "./site";

test("a graph of 2,000 nodes is drawn, and a node can be chosen", async ({ site, page }) => {
  await site.openSource("#lang lambda\n#max-nodes 2000\n3 2 2", "graph");
  await expect(page.locator(".node")).toHaveCount(2000);
  expect(await page.locator(".node:visible").count()).toBeLessThan(100);
  await page.locator(".node").first().click();
  await expect(page.locator(".selection")).toContainText("Selected");
});

test("a derivation of 2,000 inferences starts folded, and unfolds", async ({ site, page }) => {
  await site.openSource("#lang while\ni := 0; while i < 1000 do i := i + 1", "derivation");
  await expect(page.locator(".foot")).toContainText("2,003 inferences");
  expect(await page.locator(".conclusion").count()).toBeLessThan(50);
  await site.button("Unfold all").click();
  await expect(page.locator(".conclusion")).toHaveCount(2003);
});

for (const view of ["result", "steps"]) {
  test(`a term of 100,000 nodes is elided in ${view}, and opens on request`, async ({ site, page }) => {
    await site.openSource("#lang lambda\nf 50000", view);
    if (view === "steps") await site.button("Unfold names").click();
    await expect(site.button("Show all of it")).toBeVisible();
    expect((await page.locator(".body").textContent()).length).toBeLessThan(20_000);
    await site.button("Show all of it").click();
    await expect(page.getByRole("dialog")).toBeVisible();
    expect((await page.locator(".whole .dialog-body").textContent()).match(/\(/g)).toHaveLength(50_000);
  });
}
