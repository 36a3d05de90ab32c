// Lambda terms, normalised natively and in Chromium, beside the crate `lambda_calculus`.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Page } from "@playwright/test";
import { serve } from "../tests/browser/server";
import { run, table } from "./measure";

/** What benches/normalise.rs reports. Times are in milliseconds. */
interface Native {
  evaluate: number;
  count: number;
  peer: number;
  steps: number;
  digests: number[];
}

interface Workloads {
  run(counts: boolean): number;
  digests(): Uint32Array;
}

/** The crate takes minutes on fact8. */
const OWN = ["fact7", "pow20", "nat5M"].map((name) => `benches/terms/${name}.lam`);

/** A file holds a term on each line, unless it is one term that starts with `let`. */
function termsIn(file: string): string[] {
  const text = readFileSync(file, "utf8").replace(/--.*/g, "").trim();
  return text.startsWith("let ") ? [text] : text.split("\n").filter((line) => line.trim());
}

function inChromium(page: Page, base: string, terms: string[]): Promise<Omit<Native, "peer">> {
  return page.evaluate(
    async ([address, terms]) => {
      const core = (await import(address)) as {
        default(): Promise<void>;
        Workloads: new (terms: string[]) => Workloads;
      };
      await core.default();
      const workloads = new core.Workloads(terms);
      const [evaluate = NaN, count = NaN] = [false, true].map((counts) => {
        let least = Infinity;
        // The browser's clock is coarse, so quick work is timed in batches.
        for (const end = performance.now() + 2_000; performance.now() < end;) {
          const start = performance.now();
          let runs = 0;
          for (; performance.now() - start < 5; runs++) workloads.run(counts);
          least = Math.min(least, (performance.now() - start) / runs);
        }
        return least;
      });
      return { evaluate, count, steps: workloads.run(true), digests: [...workloads.digests()] };
    },
    [`${base}contractum-wasm.js`, terms] as const,
  );
}

/** `folder` may hold further files X.lam, each with its normal forms in X.nf.lam. */
export async function normalisers(
  page: Page,
  program: string,
  linked: string,
  folder?: string,
): Promise<void> {
  const further = folder ? readdirSync(folder).map((file) => join(folder, file)) : [];
  const server = await serve(linked);
  server.pages.set("index.html", "<!doctype html>");
  const rows = [];
  for (const file of [...OWN, ...further.filter((name) => /(?<!\.nf)\.lam$/.test(name))]) {
    const terms = termsIn(file);
    await page.goto(server.base);
    // A machine's speed drifts, so Chromium too is timed on both sides of the crate.
    const before = await inChromium(page, server.base, terms);
    const native = JSON.parse(run(program, [], JSON.stringify(terms))) as Native;
    const wasm = await inChromium(page, server.base, terms);
    assert.deepEqual([wasm.steps, wasm.digests], [native.steps, native.digests], `${file} in Chromium`);
    const normal = file.replace(/lam$/, "nf.lam");
    if (existsSync(normal)) {
      const { digests } = JSON.parse(run(program, ["digests"], JSON.stringify(termsIn(normal)))) as Native;
      assert.deepEqual(native.digests, digests, normal);
    }
    const times = (["evaluate", "count"] as const).flatMap((work) => [
      native[work],
      native.peer / native[work],
      Math.min(before[work], wasm[work]) / native[work],
    ]);
    rows.push([basename(file, ".lam"), native.steps.toLocaleString("en"), native.peer, ...times]);
  }
  server.close();
  const ratios = ["crate ÷ ours", "Chromium ÷ native"];
  table(
    "Normalising",
    ["term", "β steps", "crate, ms", "`evaluate`, ms", ...ratios, "count, ms", ...ratios],
    rows,
  );
}
