import { readdirSync } from "node:fs";
import { expect, test } from "./site";

for (const language of readdirSync("www/examples")) {
  test(`every ${language} example opens from the menu, and survives every view`, async ({ site, page }) => {
    await site.open();
    await page.locator(".picker").click();
    await page.locator(".menu .entry", { has: page.getByText(language, { exact: true }) }).click();
    for (const index of readdirSync(`www/examples/${language}`).keys()) {
      await site.button("Examples").click();
      await page.locator(".menu:popover-open .entry").nth(index).click();
      await site.settled();
      await expect(page.locator(".fault-banner")).toBeEmpty();
      await expect(page.locator(".body")).not.toBeEmpty();
      for (const tab of await page.getByRole("tab").allTextContents()) {
        await site.tab(tab);
        await expect(page.locator(".activity")).toBeEmpty();
      }
    }
  });
}
