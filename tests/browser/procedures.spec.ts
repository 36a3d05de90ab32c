// What a reader of the papers on Algol and on state should be able to do.

import { expect, test } from "./site";

test("a phrase in the paper's notation is typed, and any redex contracts, in its colour", async ({
  site,
  page,
}) => {
  await site.openSource("#lang algol\n#notation paper\nnew(x, ⌜1⌝).((+ (deref x)) ((λy. y) ⌜2⌝))", "types");
  await expect(site.verdict).toContainText("int");
  await expect(page.locator(".proof-sheet .rule").first()).toHaveText("new");
  await site.tab("Steps");
  await expect(page.locator(".foot .sorted")).toHaveText(["functional", "imperative"]);
  const colours = await page
    .locator(".redex-bar")
    .evaluateAll((bars) => bars.map((bar) => getComputedStyle(bar).color));
  expect(new Set(colours).size).toBe(2);
  await page.locator(".redex-bar.sort-0").click();
  await expect(site.term).toHaveText("new(x, ⌜1⌝).((+ (deref x)) ⌜2⌝)");
  await page.locator(".redex-bar.sort-1").click();
  await expect(site.term).toHaveText("new(x, ⌜1⌝).((+ ⌜1⌝) ⌜2⌝)");
});

test("the copy rule comes first, and leaves a plain imperative program", async ({ site, page }) => {
  await site.open("example=algol/two-phases");
  const sorts = await page
    .locator(".ahead .why")
    .evaluateAll((all) => all.map((it) => (it.matches(".sort-0") ? "f" : "i")));
  expect(sorts.join("")).toMatch(/^f+i+$/);
  await expect(page.locator(".staged .labelled", { hasText: "Residue" })).not.toContainText("λ");
});

test("dragging the slider makes the compiled program grow", async ({ site, page }) => {
  await site.open("example=algol/functional-sum");
  const conditionals = async () =>
    (await page.locator(".body .labelled").textContent()).match(/if0/g)?.length;
  expect(await conditionals()).toBe(2);
  const slider = page.locator(".slider input");
  const { x, y, width, height } = await slider.boundingBox();
  await page.mouse.move(x + 2, y + height / 2);
  await page.mouse.down();
  // The drag must outlive the results that it brings.
  for (const part of [0.4, 0.7]) {
    await page.mouse.move(x + part * width, y + height / 2);
    await expect.poll(conditionals).toBe(Number(await slider.inputValue()));
  }
  await page.mouse.up();
  expect(await conditionals()).toBeGreaterThan(5);
  expect(await site.source()).toContain(`#unroll ${await slider.inputValue()}`);
});

test("the stack machine shows C, E and K, and takes turns with the compiler", async ({ site, page }) => {
  await site.open("example=algol/stack-machine&at=9");
  await expect(page.locator(".staged th")).toHaveText(["Control, C", "Environment, E", "Continuation, K"]);
  await expect(page.locator(".staged tbody tr").first().locator("td")).toHaveText([
    "new x := 10 in !x + 2",
    "(x, 1)",
    "1 + []",
  ]);
  await site.open("example=algol/coroutines");
  await expect(page.locator(".foot .sorted")).toHaveText(["compiler", "machine"]);
  await expect(page.locator(".redex-bar").first()).toHaveClass(/sort-1/);
  await site.open("example=algol/coroutines&at=3");
  await expect(page.locator(".redex-bar").first()).toHaveClass(/sort-0/);
});

test("triples round procedures are proved, or refuted by a run", async ({ site, page }) => {
  for (const example of ["swap", "jensen-verified"]) {
    await site.open(`example=algol/${example}`);
    await expect(site.verdict).toContainText("Proved");
  }
  await expect(page.locator(".duty strong")).toHaveText(["entry", "preserved", "post"]);
  await site.open("example=algol/aliased-swap");
  await expect(site.verdict).toContainText("Refuted");
  await page.locator(".because button").first().click();
  await expect(page.locator(".ending")).toContainText("x ↦ 0");
});

test("a context tells two phrases apart, ready to run", async ({ site, page }) => {
  const results = [];
  for (const side of [0, 1]) {
    await site.open("example=algol/order-of-a-sum");
    await expect(site.verdict).toContainText("Different");
    await site.button("Run it").nth(side).click();
    await expect(site.verdict).toContainText("Done");
    results.push(await page.locator(".labelled .maths").first().textContent());
  }
  expect(results.sort()).toEqual(["12", "21"]);
  await site.open("example=reynolds/order-of-a-sum");
  await expect(site.verdict).toContainText("Equivalent");
});

test("snapback separates two terms in S, and not in C", async ({ site, page }) => {
  await site.open("example=reynolds/snapback");
  await expect(page.locator(".beside .labelled", { hasText: "Result" })).toHaveText(["Resultff", "Resulttt"]);
  await site.open("example=reynolds/conservativity&snapback=on&semantics=S");
  await expect(site.verdict).toContainText("Different");
  await page.getByRole("combobox", { name: "Semantics" }).selectOption("C");
  await expect(site.verdict).toContainText("Equivalent");
});

test("man or boy needs no stack of the browser's at k = 20", async ({ site, page }) => {
  await site.open("example=algol/man-or-boy");
  await expect(page.locator(".labelled").first()).toContainText("−67");
  await site.openSource(`#fuel 1000000000\n${(await site.source()).replace("A 10", "A 20")}`, "result");
  await expect(page.locator(".labelled").first()).toContainText("−175416");
});

test("three machines run in lock step, with labels in colour and garbage greyed", async ({ site, page }) => {
  await site.open("example=state/two-calls");
  await expect(page.locator(".table th")).toHaveText(["Step", "Rule", "CESK", "CS", "C"]);
  const [store, term] = [3, 4].map((column) => page.locator("tbody tr").last().locator("td").nth(column));
  await expect(store.locator(".dim").first()).toContainText("l1");
  await expect(term).not.toContainText("l1");
  await expect(term.locator(".colour-1").first()).toContainText("l2");
  await expect(page.locator("tbody .colour-0").first()).toContainText("l1");
});

test("an assignment bubbles to the root, and fires there", async ({ site, page }) => {
  await site.open("example=state/bubbling&at=3");
  for (const term of [
    "succ (succ ((σ•^l1. 0^l1) 1))",
    "succ ((σ•^l1. succ 0^l1) 1)",
    "(σ•^l1. succ (succ 0^l1)) 1",
  ]) {
    await expect(site.term).toHaveText(term);
    await site.button("Step").click();
  }
  await expect(site.term).toHaveText("succ (succ 1^l1)");
  await expect(page.locator(".current .arrow")).toHaveText("▷");
});
