// The pictures of the languages with commands, and of arithmetic.

import { expect, test } from "./site";

test("the Kleene chain grows with its slider", async ({ site, page }) => {
  await site.openSource(
    "#lang while\n#semantics denotational\n#approximant 1\n#state x=1, y=2\nwhile x != y do x := x + 1",
    "result",
  );
  const chain = page.locator(".labelled", { hasText: "Chain" }).locator(".maths");
  await expect(chain).toHaveText(/^⊥ ⊑ ⊥( ⊑ …)?$/);
  await page.getByRole("slider", { name: "Approximant" }).fill("2");
  await expect(chain).toContainText("⊥ ⊑ ⊥ ⊑ {x ↦ 2, y ↦ 2}");
  await expect(page.locator("th")).toHaveText(["Start state", "n = 0", "n = 1", "n = 2"]);
});

test("a counter cuts the derivation off, beside its small steps", async ({ site, page }) => {
  await site.openSource(
    "#lang while\n#semantics counters\n#state x=0\nwhile 0 = 0 do x := x + 1 od",
    "derivation",
  );
  await page.getByRole("slider", { name: "Counter" }).fill("3");
  await expect(page.locator(".rule").first()).toHaveText("while-cut-rest");
  await expect(page.locator(".sequence > li")).toHaveCount(4);
});

test("signs and intervals stand between the lines", async ({ site, page }) => {
  await site.openSource("#lang while\ni := 1;\nwhile i < 100 do i := i + 1 od", "analysis");
  await expect(page.locator(".outline > li").last()).toContainText("i ↦ pos");
  await page.getByRole("combobox", { name: "Analysis" }).selectOption("intervals");
  await expect(page.locator(".outline > li", { hasText: "widened" })).toContainText("[1, ∞]");
  await expect(page.locator(".outline > li").last()).toContainText("[100, 100]");
});

test("a weak invariant is told apart from a wrong program", async ({ site, page }) => {
  await site.open("example=while/weak-invariant");
  await expect(site.verdict).toContainText("The program may be right");
  await expect(page.locator(".because h3")).toContainText("too weak");
});

test("an undecided formula offers SMT-LIB", async ({ site, page }) => {
  await site.openSource("#lang arith\nx > 0 /\\ y > 0 => x^3 + y^3 != z^3", "proof");
  await expect(site.verdict).toContainText("Unknown");
  await page.getByRole("button", { name: "SMT-LIB" }).click();
  await expect(page.locator(".body")).toContainText("(check-sat)");
});

test("true guards can be clicked, and false ones are grey", async ({ site, page }) => {
  await site.openSource(
    "#lang guarded\n#state x=0\nif x > 0 -> y := 1 [] x = 0 -> y := 2 [] x <= 0 -> y := 3 fi",
    "steps",
  );
  await expect(page.locator(".hero .dim")).toHaveText("x > 0 → y := 1");
  await page.locator(".hero .redex", { hasText: "y := 3" }).click();
  await expect(page.locator(".ending")).toContainText("y ↦ 3");
});

test("threads stand side by side, and a blocked one says what it waits for", async ({ site, page }) => {
  await site.openSource("#lang concurrent\n#state x=0\nawait x = 1 then y := x || x := 1 || x := 2", "steps");
  const lanes = page.locator(".lane");
  await expect(lanes.first()).toContainText("Waits for x = 1");
  await lanes.nth(1).getByRole("button").click();
  await expect(lanes.locator("strong")).toHaveText(["Thread 1", "Thread 3"]);
  await lanes.nth(1).getByRole("button").click();
  await expect(page.locator(".ending")).toContainText("Deadlock");
});

test("an interleaving has a column for each thread", async ({ site, page }) => {
  await site.openSource("#lang concurrent\n#state x=0\n#strategy last\nx := 2 || y := x", "result");
  await expect(page.locator("th")).toHaveText(["Step", "Thread 1", "Thread 2", "State"]);
  await expect(page.locator("tbody tr").nth(1).locator("td")).toHaveText([
    "1",
    "",
    "y := x",
    "{x ↦ 0, y ↦ 0}",
  ]);
});

test("a deadlock in the graph replays a schedule that reaches it", async ({ site, page }) => {
  await site.open("example=concurrent/deadlock");
  await expect(page.locator(".node.stuck")).toHaveCount(1);
  await page.locator(".end", { hasText: "stuck" }).click();
  await expect(site.position).toHaveText("Step 2 of 2");
  await expect(page.locator(".lane .blocked")).toHaveCount(2);
});
