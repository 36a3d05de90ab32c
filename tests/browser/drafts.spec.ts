import { expect, Site, test } from "./site";

async function drafts(site: Site) {
  await site.button("Drafts").click();
  await expect(site.button("New program")).toBeVisible();
  const glimpses = await site.page.locator(".draft .glimpse").allTextContents();
  await site.page.keyboard.press("Escape");
  return glimpses;
}

test("a draft outlives its tab, a link and an example", async ({ site, context }) => {
  await site.open();
  expect(await drafts(site)).toEqual([]);
  await site.type("#lang lambda\nmy own work");
  await site.page.close({ runBeforeUnload: false });

  const again = new Site(await context.newPage(), site.base);
  await again.open();
  await expect(again.editor).toContainText("my own work");
  await again.openSource("#lang lambda\nfrom a link", "result");
  await again.type("#lang lambda\nother work");
  await again.openExample("omega");
  expect(await drafts(again)).toEqual(["other work", "my own work"]);
  await again.button("Drafts").click();
  await again.page.getByText("my own work").click();
  await expect(again.editor).toContainText("my own work");
});

test("two tabs on one draft do not overwrite each other", async ({ site, context }) => {
  await site.open();
  await site.type("#lang lambda\nshared");
  const other = new Site(await context.newPage(), site.base);
  await other.open();
  for (const [tab, ending] of [
    [site, " one"],
    [other, " two"],
    [site, " three"],
  ] as const) {
    await tab.editor.click();
    await tab.page.keyboard.press("ControlOrMeta+End");
    await tab.page.keyboard.type(ending);
    await tab.settled();
  }
  await expect.poll(async () => (await drafts(site)).sort()).toEqual(["shared one three", "shared two"]);
});

test("a draft is deleted only on a second click", async ({ site }) => {
  await site.open();
  await site.type("#lang lambda\nscrap");
  await site.button("Drafts").click();
  await site.button("Delete this draft").click();
  await site.button("Delete").click();
  await site.page.keyboard.press("Escape");
  expect(await drafts(site)).toEqual([]);
});

const refusals = {
  full: () => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  },
  forbidden: () => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("denied", "SecurityError");
      },
    });
  },
};
for (const [name, refuse] of Object.entries(refusals)) {
  test(`storage that is ${name} is mentioned, and breaks nothing`, async ({ site, page }) => {
    await page.addInitScript(refuse);
    await site.open();
    await site.type("#lang lambda\nplus 2 2");
    await expect(page.locator(".ending .value")).toHaveText("4");
    await expect(page.getByRole("alert")).toContainText("no draft is kept");
    await site.button("Light or dark").click();
    await expect(page.locator("html")).toHaveClass(/dark/);
    await expect(page).toHaveURL(/plus%202%202/);
    await page.reload();
    await expect(site.editor).toContainText("plus 2 2");
  });
}
