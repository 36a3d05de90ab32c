// `make bench`: measures everything in one run, checks each answer, and prints the tables of docs/performance.md.
// Its argument is a folder of further terms, and `BENCH_ONLY=terms`, `processes`, `excess` or `page` picks one part.

import { cpus } from "node:os";
import { chromium } from "@playwright/test";
import { link } from "../scripts/cores";
import { CHROMIUM } from "../tests/browser/programs";
import { pastTheLimits } from "./excess";
import { run } from "./measure";
import { site } from "./page";
import { processes } from "./processes";
import { normalisers } from "./terms";

/** The paths of the benchmark's program, and of the command. */
function built(): [string, string] {
  const printed = run("cargo", [
    "bench",
    "--locked",
    "--no-run",
    "--bench=normalise",
    "--target-dir=target",
    "--message-format=json",
  ]);
  const made = printed
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line) as { target?: { name: string }; executable?: string });
  const path = (name: string): string =>
    made.find(({ target, executable }) => executable && target?.name === name)?.executable ?? name;
  return [path("normalise"), path("contractum")];
}

const wants = (part: string): boolean => [undefined, part].includes(process.env.BENCH_ONLY);
const browser = await chromium.launch(CHROMIUM);
const page = await browser.newPage({ viewport: { width: 1360, height: 850 }, serviceWorkers: "block" });
// tsx wraps named functions in a helper, which those sent to the page lack.
await page.addInitScript("globalThis.__name = (named) => named");
console.log(
  `${cpus().length} cores of ${cpus()[0]?.model}, ${run("rustc", ["--version"]).trim()}, Chromium ${browser.version()}`,
);
if (wants("terms")) await normalisers(page, built()[0], link(1, "bench"), process.argv[2]);
if (wants("processes")) processes(built()[1]);
if (wants("excess")) pastTheLimits(built()[1]);
if (wants("page")) await site(page);
await browser.close();
