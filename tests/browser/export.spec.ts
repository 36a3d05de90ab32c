import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, type Site, test } from "./site";

const command = (...given: string[]) => execFileSync("target/debug/contractum", given, { encoding: "utf8" });

async function exported(site: Site, name: string) {
  await site.button("Export").click();
  const download = site.page.waitForEvent("download");
  await site.page.getByRole("button", { name: new RegExp(`^${name}`) }).click();
  return readFileSync(await (await download).path());
}

test("the page exports the figure that the command draws from its link", async ({ site, page }) => {
  await site.open(`src=${encodeURIComponent("#lang lambda\nI a (I b)")}&view=steps&path=1`);
  for (const format of ["SVG", "LaTeX", "HTML", "DOT"])
    expect((await exported(site, format)).toString()).toBe(
      command("render", page.url(), "--format", format.toLowerCase()),
    );
  const width = Number(/width="(\d+)"/.exec(command("render", page.url()))[1]);
  const picture = await exported(site, "PNG");
  expect([picture.toString("latin1", 1, 4), picture.readUInt32BE(16)]).toEqual(["PNG", 2 * width]);
});

test("a proof is exported in the form that is shown", async ({ site }) => {
  await site.open("example=while/invariant");
  expect((await exported(site, "LaTeX")).toString()).toContain("\\begin{longtable}");
  await site.button("Tree").click();
  expect((await exported(site, "LaTeX")).toString()).toContain("\\begin{prooftree}");
});

test("the page opens the command's links, and the command the page's", async ({ site, page }) => {
  for (const form of [[], ["--readable"]]) {
    const file = "www/examples/lambda/03-omega.ctm";
    await page.goto(
      command("link", file, "--base", site.base, "--view", "result", "--strategy", "call-by-value", ...form),
    );
    await expect(site.verdict).toContainText("Diverges");
    await expect(page.getByRole("combobox", { name: "Strategy" })).toHaveValue("call-by-value");
  }
  await site.openSource("#lang lambda\n-- größe 100%\nplus 2 3", "result");
  await site.button("Share").click();
  await expect(page.getByLabel("Short link")).toHaveValue(/#z=/);
  expect(command("evaluate", await page.getByLabel("Short link").inputValue())).toContain("Value: 5");
});
