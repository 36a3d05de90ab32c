import { expect, type Site, test } from "./site";

async function answer(site: Site, term: string) {
  await site.page.getByLabel("The next term").fill(term);
  await site.button("Check").click();
  return site.page.locator(".feedback");
}

const practise = (site: Site, source: string) =>
  site.open(`src=${encodeURIComponent(source)}&view=steps&practice=on`);

test("the switch hides what comes next, and is kept in the link", async ({ site, page }) => {
  await site.openSource("#lang lambda\n(\\x. x) answer", "steps");
  await expect(page.locator(".ahead li")).toHaveCount(1);
  await page.getByRole("switch", { name: "Practice" }).click();
  await expect(page.locator(".ahead li")).toHaveCount(0);
  await expect(page.locator(".ending")).toBeHidden();
  await expect(page.locator(".hero .active")).toHaveCount(0);
  await expect(page).toHaveURL(/practice=on/);
});

test("a wrong redex is explained, and the right one is taken", async ({ site, page }) => {
  await practise(site, "#lang lambda\n(\\x. x x) ((\\y. y) z)");
  await site.button("Take step 2").click();
  await expect(page.locator(".feedback")).toContainText("first takes a redex that contains it. Normal order");
  await expect(site.position).toContainText("Step 0");
  await site.button("Take step 1").click();
  await expect(site.position).toContainText("Step 1");
  await expect(page.locator(".feedback")).toContainText("Right");
});

test("a typed term counts up to bound names, and may use the definitions", async ({ site }) => {
  await practise(site, "#lang lambda\nlet id = \\a. a;\n(\\y x. y (id x)) x");
  await expect(await answer(site, "\\x. x (id x)")).toContainText("No step leads there");
  await expect(await answer(site, "(\\y x. y x) x")).toContainText("A step does lead there");
  await expect(await answer(site, "\\q. x q")).toContainText("two steps on");
  await expect(await answer(site, "\\q. x (id q")).toContainText("cannot be read");
  await expect(await answer(site, "\\q. x (id q)")).toContainText("Right");
  await expect(site.position).toContainText("Step 1");
});

test("a configuration is typed with its state", async ({ site }) => {
  await practise(site, "#lang while\nx := 1;\ny := x + 1");
  await expect(await answer(site, "y := x + 1, {x |-> 2}")).toContainText("Not yet");
  await expect(await answer(site, "y:=x+1, {x |-> 1}")).toContainText("Right");
  await expect(await answer(site, "{y |-> 2, x |-> 1}")).toContainText("Right");
  await expect(site.page.locator(".ending")).toBeVisible();
});

for (const [language, program, wrong, right] of [
  ["ski", "K (K a b) c", "K a c", "K  a b"],
  ["suspension", "#semantics reading\n(\\ #1) a", "a", "[[#1, 1, 0, (a, 0) :: nil]]"],
  ["ars", "a -> b -> c", "c", "b"],
  ["stlc", "(\\x:a. \\y:a. x) y", "\\y:a. y", "\\z:a. y"],
  ["stlc", "unify X -> a = b -> Y", "unify X = a, b = Y", "{X = b, a = Y}"],
  ["systemf", "(\\X. \\x:X. x) [A]", "\\x:X. x", "\\y:A. y"],
  ["fomega", "type (\\X:*. X -> X) A", "type A", "type A -> A"],
  ["fun", "let double x = x + x;\ndouble (1 + 2)", "(1 + 2) + (1 + 2)", "double 3"],
  ["algol", "new x := 1 in !x + 2", "new x := 1 in 3", "new y := 1 in 1 + 2"],
  ["reynolds", "(\\x. x + x) (succ 1)", "(\\x. x + x) 2", "succ 1 + succ 1"],
  ["state", "(\\x. (sigma x. x) 1) 0", "1", "(sigma @^k. 0^k) 1"],
  ["guarded", "x := 1; y := 2", "y := 2, {}", "y := 2, {x |-> 1}"],
  ["concurrent", "x := 1 || y := 2", "x := 1, {y |-> 2}", "y := 2, {x |-> 1}"],
  ["ccs", "P = a.b.P;\nP", "P", "b.P"],
]) {
  test(`${language}: ${right} follows, and ${wrong} does not`, async ({ site }) => {
    await practise(site, `#lang ${language}\n${program}`);
    await expect(await answer(site, wrong)).toContainText("Not yet");
    await expect(await answer(site, right)).toContainText("Right");
  });
}
