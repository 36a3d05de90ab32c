// The pictures of ccs and ars.

import { expect, test } from "./site";

test("each action has a button, and silent steps can be hidden", async ({ site, page }) => {
  await site.openSource("#lang ccs\na.b.0 | 'a.0", "steps");
  await expect(page.locator(".lane strong")).toHaveText(["a", "'a", "τ"]);
  await page.locator(".lane").last().getByRole("button").click();
  await expect(site.term).toHaveText("b.0 | 0");
  await site.button("Back").click();
  await expect(page.locator(".ahead > li:visible")).toHaveCount(2);
  await site.button("Hide silent steps").click();
  await expect(page.locator(".ahead > li:visible")).toHaveCount(1);
});

test("a transition system has labelled edges, with the silent ones faint", async ({ site, page }) => {
  await site.openSource("#lang ccs\nnew c (a.tau.c.0)", "graph");
  await expect(page.locator(".edge-label")).toHaveText(["a", "τ"]);
  await expect(page.locator(".edge.faint")).toHaveCount(1);
  await expect(page.locator(".node.stuck")).toHaveCount(1);
});

test("related states share a colour and a number", async ({ site, page }) => {
  await site.openSource("#lang ccs\na.0 | b.0\n===\na.b.0 + b.a.0", "compare");
  const node = (side: number, text: string) =>
    page
      .locator(".picture")
      .nth(side)
      .locator(".node", { has: page.getByText(text, { exact: true }) });
  const look = async (side: number, text: string) => [
    await node(side, text).evaluate((box) => getComputedStyle(box).borderColor),
    await node(side, text).locator(".group-number").textContent(),
  ];
  expect(await look(0, "0 | b.0")).toEqual(await look(1, "b.0"));
  expect((await look(0, "0 | b.0"))[0]).not.toEqual((await look(1, "a.0"))[0]);
});

test("a formula tells two processes apart, and is played as a game", async ({ site, page }) => {
  await site.openSource("#lang ccs\na.(b.0 + c.0)\n===\na.b.0 + a.c.0", "compare");
  await expect(site.verdict).toContainText("not bisimilar");
  await expect(page.locator(".labelled .maths")).toHaveText(/^\[a\]<[bc]>tt$/);
  await expect(page.locator("tbody tr").last()).toContainText("has none");
});

test("the states where a formula holds are marked", async ({ site, page }) => {
  await site.openSource("#lang ccs\n#formula <b>tt\na.b.0", "proof");
  await expect(site.verdict).toContainText("Refuted");
  await expect(page.locator(".node.grouped > .maths")).toHaveText(["b.0"]);
});

test("a false property pins its witnesses, and a chosen peak shows its join", async ({ site, page }) => {
  await site.openSource("#lang ars\na <- b <-> c -> d", "graph");
  const pinned = page.locator(".node:has(.pin) > .maths");
  await expect(page.locator(".findings .open")).toContainText("Confluent");
  await expect(pinned).toHaveText(["a", "b", "d"]);
  await page.locator(".node").nth(1).click();
  await expect(page.locator(".selection")).toContainText("after 0 steps from A and 2 from B");
  await expect(page.locator(".edge.joining")).toHaveCount(3);
});

test("a token moves on the graph", async ({ site, page }) => {
  await site.openSource("#lang ars\na -> b -> c", "steps");
  const token = page.locator(".pictured .node.on > .maths");
  await expect(token).toHaveText("a");
  await site.button("Step").click();
  await expect(token).toHaveText("b");
});
