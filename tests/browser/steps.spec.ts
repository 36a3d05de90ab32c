import { expect, test } from "./site";

const THREE = "#lang lambda\n(\\a. a) x ((\\b. b) y) ((\\c. c) z)";

test("a first visit opens on an example that runs", async ({ site, page }) => {
  await site.open();
  await expect(page.locator(".example-note h2")).not.toBeEmpty();
  await expect(page.locator(".ending .value")).toHaveText("6");
  await site.button("Run").click();
  await expect(site.position).toHaveText("Step 7 of 7");
});

test("results follow the typing, and a redex contracts on a click", async ({ site, page }) => {
  await site.open();
  await site.type(THREE);
  await expect(site.position).toHaveText("Step 0 of 3");
  await page.locator('.hero .redex[data-index="2"]').click();
  await expect(site.term).toHaveText("(λa. a) x ((λb. b) y) z");
  await site.button("Take step 2").click();
  await expect(site.term).toHaveText("(λa. a) x y z");
  await site.button("Back").click();
  await expect(site.term).toHaveText("(λa. a) x ((λb. b) y) z");
  await page.keyboard.press("1");
  await expect(site.term).toHaveText("x ((λb. b) y) z");
});

test("the argument is shown landing", async ({ site, page }) => {
  await site.openSource("#lang lambda\n(\\f. f (f a)) (g b)", "steps");
  await expect(page.locator(".hero .argument.active")).toContainText("g b");
  await expect(page.locator(".hero .landing.active")).toHaveText(["f", "f"]);
  await expect(page.locator(".hero .arc")).toHaveCount(2);
  await expect(page.locator(".ahead .copy")).toHaveCount(2);
  await site.button("Show details").click();
  await expect(page.locator(".closer .rule")).toHaveText(["beta"]);
});

test("redexes are ticked, and contracted together", async ({ site, page }) => {
  await site.openSource(`#semantics parallel\n${THREE}`, "steps");
  for (const redex of [0, 2]) await page.getByRole("checkbox").nth(redex).check();
  await site.button("Take those ticked").click();
  await expect(site.term).toHaveText("x ((λb. b) y) z");
});

test("hints and warnings show while stepping", async ({ site, page }) => {
  await site.openSource("#lang lambda\n(λxy.x) a b", "steps");
  await expect(page.locator(".hints")).toContainText("#variables letters");
  await site.type("#lang while\nwhile x > 0 do x := x - 1; y := 1");
  await expect(page.locator(".editor .message")).toContainText("part of the loop");
});

test("choosing a strategy writes its directive", async ({ site, page }) => {
  await site.openSource("#lang lambda\n(\\x y. y) Omega", "steps");
  await expect(page.locator(".ending")).toContainText("λy. y");
  await page.getByRole("combobox", { name: "Strategy" }).selectOption("call-by-value");
  await expect(page.locator(".ending")).toContainText("Diverges");
  expect(await site.source()).toBe("#lang lambda\n#strategy call-by-value\n(\\x y. y) Omega");
});

test("the scrubber reaches deep into a long run", async ({ site, page }) => {
  await site.openSource("#lang while\ni := 0; while i < 4000 do i := i + 1", "steps");
  await page.getByRole("slider", { name: "Step" }).fill("7001");
  await expect(site.position).toHaveText("Step 7,001 of 8,002");
  await expect(site.term).toContainText("i ↦ 3500");
  expect(await page.locator(".sequence > li").count()).toBeLessThan(50);
});

test("an error is readable at its place, and the last result stays, dimmed", async ({ site, page }) => {
  await site.openSource(THREE, "steps");
  await site.editor.click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type(" )");
  await expect(page.locator(".editor .wavy")).toHaveText(")");
  await expect(page.locator(".editor .message")).toContainText("closes nothing");
  await expect(page.locator(".body")).toHaveJSProperty("inert", true);
  await page.keyboard.press("Backspace");
  await expect(page.locator(".editor .message")).toHaveCount(0);
  await expect(page.locator(".body")).toHaveJSProperty("inert", false);
});

for (const source of ["Omega", "9 9 9"]) {
  test(`${source} leaves the page usable, also after a reload`, async ({ site, page }) => {
    await site.open();
    await site.type(`#lang lambda\n${source}`);
    await expect(page.locator(".ending .label")).toHaveText(/Diverges|Out of fuel/);
    for (const tab of ["Result", "Graph", "Derivation", "Compare", "Steps"]) await site.tab(tab);
    await expect(page.locator(".activity")).toBeEmpty();
    await expect(page).toHaveURL(/view=steps/);
    await page.reload();
    await expect(site.editor).toContainText(source);
    await site.type("#lang lambda\nplus 2 2");
    await expect(page.locator(".ending .value")).toHaveText("4");
  });
}

test("long work shows its progress, and can be stopped", async ({ site, page }) => {
  const endless = "#lang while\n#fuel 1000000000000000\ni := 0; while 0 = 0 do i := i + 1";
  await page.goto(`${site.base}index.html#src=${encodeURIComponent(endless)}&view=result`);
  await expect(page.locator(".activity")).toContainText(/Working.*\d units of work/);
  await site.button("Stop").click();
  await expect(page.locator(".activity")).toContainText("Stopped");
  await site.type("#lang while\nx := 6 * 7");
  await expect(page.locator(".body")).toContainText("42");
});

const nested = (inside: string) => `${"(".repeat(1000)}${inside}${")".repeat(1000)}`;
for (const [source, view, verdict] of [
  [`#lang lambda\n${"f (".repeat(1000)}I x${")".repeat(1000)}`, "result", "Done"],
  [`#lang stlc\n\\x:${nested("a")}. ${nested("x")}`, "types", "Typed"],
  [`#lang while\n${nested("x := 1")}`, "result", "Done"],
  [`#lang while\n{y > 0} x := ${"1 + (".repeat(1000)}y${")".repeat(1000)} {x > 0}`, "proof", "Proved"],
  [`#lang while\nx := 0;\n${"x := x + 1;\n".repeat(10_000)}`, "result", "Done"],
]) {
  test(`a deep or long program fits the browser's stack: ${source.slice(6, 24)}`, async ({ site }) => {
    await site.openSource(source, view);
    await expect(site.verdict.locator("h2")).toHaveText(verdict);
  });
}

test("the next step is ready before it is asked for, in either direction", async ({ site, page }) => {
  await page.addInitScript(`unanswered = 0;
    Worker = class extends Worker {
      postMessage(call) {
        unanswered++;
        this.addEventListener("message", () => unanswered--, { once: true });
        super.postMessage(call);
      }
    }`);
  await site.openSource(THREE, "steps");
  // Only the page's own task passes between the click and the reading, so no worker can have answered.
  const shownAtOnce = async (name: string) => {
    await expect.poll(() => page.evaluate("unanswered")).toBe(0);
    return site.button(name).evaluate(async (button: HTMLElement) => {
      button.click();
      for (let turn = 0; turn < 20; turn++) await Promise.resolve();
      return document.querySelector(".hero > .maths").textContent;
    });
  };
  expect(await shownAtOnce("Step")).toBe("x ((λb. b) y) ((λc. c) z)");
  expect(await shownAtOnce("Step")).toBe("x y ((λc. c) z)");
  await site.button("Back").click();
  await expect(site.term).toHaveText("x ((λb. b) y) ((λc. c) z)");
  expect(await shownAtOnce("Back")).toBe("(λa. a) x ((λb. b) y) ((λc. c) z)");
  // What was ready for one program is not shown for another.
  await site.type("#lang lambda\nI p (I q)");
  await expect(site.position).toHaveText("Step 0 of 2");
  await site.button("Step").click();
  await expect(site.term).toHaveText("p ((λx. x) q)");
});

test("a bar keeps the keyboard's focus from step to step", async ({ site, page }) => {
  await site.openSource(THREE, "steps");
  await site.button("Take step 1").focus();
  for (const at of [1, 2, 3]) {
    await page.keyboard.press("Enter");
    await expect(site.position).toHaveText(`Step ${at} of 3`);
    await site.settled();
  }
});
