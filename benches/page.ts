// The built site in Chromium: proofs, steps and downloads.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { GROUPS, WHOLE } from "../scripts/cores";
import { serve } from "../tests/browser/server";
import { median, table } from "./measure";

type Verb = (source: string) => { status: string };

const STEPS = 40;
const gzipped = (file: string): number => gzipSync(readFileSync(join("dist", file))).length / 1000;

async function open(page: Page, address: string): Promise<void> {
  await page.goto("about:blank");
  await page.goto(address);
  await page.locator("main[aria-busy=false]").waitFor();
}

/** Each proof's first run in one session, as a student who goes through the gallery meets it. */
async function proofs(page: Page, base: string): Promise<(string | number)[]> {
  const files = readdirSync("www/examples", { recursive: true, encoding: "utf8" }).filter((file) =>
    file.endsWith(".ctm"),
  );
  const sources = files.sort().map((file) => readFileSync(join("www/examples", file), "utf8"));
  await open(page, base);
  const found = await page.evaluate(
    async ([address, sources]) => {
      const core = (await import(address)) as { default(): Promise<void>; verify: Verb; check: Verb };
      await core.default();
      return sources.map((source) => {
        const start = performance.now();
        core.verify(source);
        return { time: performance.now() - start, status: core.check(source).status };
      });
    },
    [`${base}contractum.js`, sources.filter((source) => /^#view proof/m.test(source))] as const,
  );
  assert(found.every(({ status }) => status === "ok"));
  const times = found.map(({ time }) => time);
  return [`\`verify\`, on the gallery's ${times.length} proofs`, median(times), Math.max(...times), ""];
}

/** From a click on a button until the new term is laid out. */
async function steps(
  page: Page,
  name: string,
  address: string,
  pressed = "Step",
): Promise<(string | number)[]> {
  await open(page, address);
  const position = async (): Promise<number> =>
    Number(/[\d,]+/.exec(await page.locator(".position").innerText())?.[0].replaceAll(",", "") ?? 0);
  const before = await position();
  const { times, long } = await page
    .getByRole("button", { name: pressed, exact: true })
    .evaluate(async (button: HTMLElement, count) => {
      const [times, main] = [[] as number[], button.closest("main") ?? document.body];
      let long = 0;
      new PerformanceObserver((tasks) => (long += tasks.getEntries().length)).observe({ type: "longtask" });
      while (times.length < count) {
        const start = performance.now();
        await new Promise<void>((shown) => {
          new MutationObserver(() => main.ariaBusy === "false" && shown()).observe(main, {
            attributes: true,
          });
          button.click();
        });
        main.getBoundingClientRect();
        times.push(performance.now() - start);
        await new Promise((rested) => setTimeout(rested, 120));
      }
      return { times, long };
    }, STEPS);
  assert.equal(await position(), before + STEPS);
  return [name, median(times), Math.max(...times), long];
}

export async function site(page: Page): Promise<void> {
  const { base, requests, close } = await serve("dist");
  const link = (source: string, at: number): string =>
    `${base}#src=${encodeURIComponent(source)}&view=steps&at=${at}`;
  const large = `#lang lambda\nf${String.raw` ((\x. x) a)`.repeat(200)}`;
  const long = "#lang while\ni := 0; while i < 4999 do i := i + 1";
  table(
    "The page",
    ["in Chromium", "median, ms", "worst, ms", "tasks over 50 ms"],
    [
      await proofs(page, base),
      await steps(page, "a step, on a term of 1,000 nodes", link(large, 1)),
      await steps(page, "the same, at another redex than the strategy's", link(large, 1), "Take step 2"),
      await steps(page, "a step, 9,000 deep in a run of 10,000", link(long, 9_000)),
    ],
  );

  const rows = [];
  for (const group of GROUPS) {
    requests.length = 0;
    await open(page, `${base}#src=${encodeURIComponent(`#lang ${group[0]}\n`)}`);
    const files = [
      ...new Set([...requests, ...readdirSync("dist").filter((file) => file.endsWith(".woff2"))]),
    ];
    const wasm = files.filter((file) => file.endsWith(".wasm"));
    const sizes = [wasm, files].map((some) => some.reduce((sum, file) => sum + gzipped(file), 0));
    rows.push([group.map((name) => `\`${name}\``).join(", "), ...sizes]);
  }
  close();
  table("Downloads, in kB gzipped", ["languages", "wasm", "everything for a first result"], rows);
  const [whole, loader] = [Math.round(gzipped(WHOLE)).toLocaleString("en"), gzipped("embed.js").toFixed(1)];
  console.log(`\nThe wasm with all the languages is ${whole} kB, and the embed's loader ${loader} kB.`);
}
