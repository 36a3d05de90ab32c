// The page for every reader: either theme, large type, a phone, the keyboard alone, a screen reader, no network.

import { readFileSync } from "node:fs";
import { AxeBuilder } from "@axe-core/playwright";
import { serve } from "./server";
import { expect, Site, test } from "./site";

/** Between them, these show every shape. */
const SCENES = [
  "example=lambda/multiplication",
  "example=lambda/multiplication&practice=on",
  "example=lambda/diamond",
  "example=lambda/diamond&view=tree",
  "example=lambda/strategies&view=compare",
  "example=stlc/wrong-argument",
  "example=while/weak-invariant",
  "example=while/kleene-chain",
  "example=concurrent/race&view=steps",
  "example=ccs/bisimulation",
  "example=algol/two-phases&at=2",
  "example=algol/functional-sum",
  "example=algol/order-of-a-sum",
  "example=suspension/sharing&at=3",
  "example=suspension/laziness",
  "example=fomega/nil",
  "example=stlc/peirce",
  "example=ski/composition",
  "example=state/two-calls",
  "example=state/exchange",
  "example=fun/polymorphic-let",
  "src=%23lang%20lambda%0A(x",
];

async function violations(site: Site) {
  const found = (await new AxeBuilder({ page: site.page }).analyze()).violations;
  return found.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`));
}

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe finds no violation in the ${colorScheme} theme`, async ({ site, page }) => {
    await page.emulateMedia({ colorScheme });
    await site.open();
    for (const scene of SCENES) {
      await site.follow(scene);
      expect.soft(await violations(site), scene).toEqual([]);
    }
    await site.type("#lang lambda\nx");
    for (const name of [/^Language/, "Examples", "Drafts", "Share", "Embed", "Help", "Options"]) {
      await page.getByRole("button", { name }).first().click();
      if (name === "Examples") await page.getByRole("searchbox").fill("loop");
      expect.soft(await violations(site), String(name)).toEqual([]);
      if (name === "Examples") await site.button("Close").click();
      else await page.keyboard.press("Escape");
    }
  });
}

test.describe("on a phone", () => {
  test.use({ viewport: { width: 375, height: 720 }, hasTouch: true, isMobile: true });

  test("nothing scrolls sideways", async ({ site, page }) => {
    await site.open();
    for (const scene of SCENES) {
      await site.follow(scene);
      const overflows = await page
        .locator("html, header, .sheet")
        .evaluateAll((all) => all.map((it) => it.scrollWidth - 375));
      expect.soft(overflows, scene).toEqual([0, 0, 0]);
    }
  });

  test("a finger contracts a redex, edits the source and reaches the gallery", async ({ site, page }) => {
    await site.openSource("#lang lambda\n(\\a. a) x ((\\b. b) y)", "steps");
    const second = page.locator('.hero .redex[data-index="1"]');
    await second.tap();
    await expect(second).toHaveClass(/active/);
    await second.tap();
    await expect(site.term).toHaveText("(λa. a) x y");
    await page.getByRole("button", { name: "Edit source" }).tap();
    await site.type("#lang lambda\nplus 1 1");
    await expect(page.locator(".ending .value")).toHaveText("2");
    await site.button("Menu").tap();
    await site.button("Examples").tap();
    await expect(page.getByRole("searchbox")).toBeVisible();
  });
});

test("large type enlarges the mathematics, and the bars stay under their redexes", async ({ site, page }) => {
  await site.openSource("#lang lambda\n(\\a. a) x", "steps");
  const small = await site.term.boundingBox();
  await site.button("Large type").click();
  await page.reload();
  await expect.poll(async () => (await site.term.boundingBox())?.width).toBeGreaterThan(1.3 * small.width);
  const [term, bar] = [await site.term.boundingBox(), await page.locator(".redex-bar").boundingBox()];
  expect([bar.x - term.x, bar.width - term.width].map((gap) => Math.abs(gap) < 3)).toEqual([true, true]);
});

test("the keyboard alone takes a step, which is announced", async ({ site, page }) => {
  await site.openSource("#lang lambda\n(\\a. a) x ((\\b. b) y)", "steps");
  const second = site.button("Take step 2");
  for (let tabs = 0; tabs < 60 && !(await second.evaluate((it) => it.matches(":focus"))); tabs++)
    await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await expect(page.locator(".steps > [role=status]")).toHaveText("Step 1 of 2, by beta: (λa. a) x y");
});

test("with reduced motion, Run goes straight to the end", async ({ site, page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await site.open();
  await site.button("Run").click();
  expect(await site.position.textContent()).toBe("Step 7 of 7");
});

test.describe("with a service worker", () => {
  test.use({ serviceWorkers: "allow" });

  test("one visit makes it work offline, and a new release is still picked up", async ({ page }) => {
    const server = await serve("dist", "/notes/");
    const site = new Site(page, server.base);
    await site.open();
    await page.evaluate(() => navigator.serviceWorker.ready);
    server.pages.set("index.html", readFileSync("dist/index.html", "utf8").replace("<title>", "<title>New "));
    await page.reload();
    await expect(page).toHaveTitle(/^New/);
    server.close();
    await page.goto(`${server.base}#example=while/invariant`);
    await expect(site.verdict).toContainText("Proved");
  });
});
