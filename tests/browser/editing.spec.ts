import { expect, test } from "./site";

test("directives, their values and defined names are completed", async ({ site, page }) => {
  const complete = async (typed: string, offered: string) => {
    await page.keyboard.type(typed);
    await expect(page.getByRole("listbox").getByRole("option").first()).toContainText(offered);
    await page.keyboard.press("Tab");
  };
  await site.open();
  await site.type("#lang lambda\n");
  await complete("#str", "strategy");
  await complete("appl", "applicative");
  await page.keyboard.type("\nlet quadruple = 2 2;\n");
  await complete("quadr", "quadruple");
  await complete(" compo", "compose");
  expect(await site.source()).toBe(
    "#lang lambda\n#strategy applicative\nlet quadruple = 2 2;\nquadruple compose",
  );
});

test("Enter starts a new line even while something is offered", async ({ site, page }) => {
  await site.open();
  await site.type("#lang lambda\nmul");
  await expect(page.getByRole("listbox")).toBeVisible();
  await page.keyboard.type("\nx");
  expect(await site.source()).toBe("#lang lambda\nmul\nx");
});

test("a key inserts its symbol, and brackets are matched", async ({ site, page }) => {
  await site.open();
  await site.type("#lang lambda\n(");
  await site.button("λ").click();
  await page.keyboard.type("x. x)");
  expect(await site.source()).toBe("#lang lambda\n(λx. x)");
  await expect(page.locator(".cm-matchingBracket")).toHaveText(["(", ")"]);
});

test("a language's own comments are coloured, and only in that language", async ({ site, page }) => {
  const comments = page.locator(".cm-line .soft");
  await site.openSource("#lang fun\n(* one\ntwo *) (*) 2 3 -- three", "result");
  await expect(comments).toHaveText(["(* one", "two *)", "-- three"]);
  await site.type("#lang ccs\na.0 * four");
  await expect(comments).toHaveText(["* four"]);
  await site.type("#lang while\nx := 2 * 3 -- five");
  await expect(comments).toHaveText(["-- five"]);
});
