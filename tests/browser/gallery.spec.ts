import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "./site";

for (const language of readdirSync("www/examples")) {
  test(`every ${language} example opens, and survives every view`, async ({ site, page }) => {
    await site.open();
    await page.locator(".picker").click();
    await page.locator(".menu .entry", { has: page.getByText(language, { exact: true }) }).click();
    await expect(page).toHaveURL(new RegExp(`#example=${language}/`));
    const views = (await page.getByRole("tab").allTextContents()).map((tab) => tab.toLowerCase());
    for (const file of readdirSync(`www/examples/${language}`)) {
      const link = `example=${language}/${file.replace(/^\d+-|\.ctm$/g, "")}`;
      await site.follow(`${link}&`);
      const isWrongOnPurpose = readFileSync(`www/examples/${language}/${file}`, "utf8").includes(
        "#expect status error",
      );
      await expect(page.locator(".fault-banner .verdict"), link).toHaveCount(Number(isWrongOnPurpose));
      await expect(page.locator(".sheet"), link).toHaveText(/\S/);
      for (const view of views.includes("graph") ? [...views, "tree"] : views) {
        await site.follow(`${link}&view=${view}`);
        expect(await page.locator(".activity").textContent(), `${link} in ${view}`).toBe("");
        expect(await page.locator(".sheet").textContent(), `${link} in ${view}`).toMatch(/\S/);
      }
    }
  });
}

test("the languages are grouped by subject, with a line on each", async ({ site, page }) => {
  await site.open();
  await page.locator(".picker").click();
  await expect(page.locator(".subjects .entry")).toHaveCount(readdirSync("www/examples").length);
  const types = page.locator(".subjects section", { has: page.getByRole("heading", { name: "Types" }) });
  await expect(types.locator(".entry-title code")).toHaveText(["stlc", "systemf", "fomega", "fun"]);
  for (const note of await page.locator(".subjects .entry-note").allTextContents()) expect(note).not.toBe("");
});

test("the gallery is searched across languages", async ({ site, page }) => {
  await site.open();
  await site.button("Examples").click();
  await page.getByRole("searchbox").fill("PETERSON");
  await expect(page.locator(".gallery h3 code")).toHaveText(["concurrent"]);
  await page.getByRole("searchbox").fill("no such words anywhere xyzzy");
  await expect(page.locator(".search")).toContainText("None");
  await page.getByRole("searchbox").fill("peterson");
  await page.keyboard.press("Enter");
  await expect(page.locator(".example-note h2")).toContainText("Peterson");
});

test("a newcomer gets to a contracted redex and a proved triple", async ({ site, page }) => {
  await site.open();
  await page.locator(".hero .redex").first().click();
  await expect(site.position).toContainText("Step 1");
  await site.button("Prove a program correct").click();
  await expect(site.verdict).toContainText("Proved");
  await expect(page.locator(".onward button")).toHaveCount(4);
});

test("help typesets the rules", async ({ site, page }) => {
  await site.openSource("#lang while\nskip", "result");
  await site.button("Help").click();
  await expect(page.locator(".help .schema", { hasText: "assign" }).first()).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(page.getByRole("dialog")).toHaveCount(0);
});

test("one program is compared under every strategy, and every semantics", async ({ site, page }) => {
  await site.openSource("#lang lambda\n(\\x. x x) (I I)", "compare");
  const row = (name: string) => page.getByRole("row", { name }).first();
  await expect(row("Normal order")).toContainText("4 steps");
  await expect(row("Applicative order")).toContainText("3 steps");
  await site.openSource("#lang while\nx := 1; y := 2", "compare");
  await expect(row("Big steps")).toContainText("3 inferences");
  await expect(row("Denotational")).toContainText("y ↦ 2");
});
