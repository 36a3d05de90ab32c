// The wasm build, called as any JavaScript program would call it.

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { parse } from "smol-toml";
import { expect, type Site, test } from "./site";

async function call(site: Site, verb: string, source: unknown, options?: unknown) {
  if (!site.page.url().startsWith(site.base)) await site.open();
  return site.page.evaluate(
    async ([address, verb, source, options]) => {
      const core = await import(address);
      await (globalThis.ready ??= core.default({
        module_or_path: (await fetch("contractum_bg.wasm")).arrayBuffer(),
      }));
      return core[verb](source, options);
    },
    [`${site.base}contractum.js`, verb, source, options],
  );
}

// The Rust tests hold the native core to each case's expectations, and these hold the wasm to the native core.
for (const file of readdirSync("tests/cases")) {
  test(`the cases of ${file} give the very object that the command prints`, async ({ site }) => {
    for (const { name, verb, source, options = {} } of parse(readFileSync(`tests/cases/${file}`, "utf8"))
      .case) {
      const given = Object.entries(options);
      const flags = given.map(([option, value]) => `--${option}=${value}`);
      const printed = spawnSync("target/debug/contractum", [verb, "-", "--json", ...flags], {
        input: source,
        maxBuffer: 1 << 28,
      });
      const keys = given.map(([option, value]) => [
        option.replace(/-(.)/g, (_, letter) => letter.toUpperCase()),
        value,
      ]);
      expect(await call(site, verb, source, Object.fromEntries(keys)), name).toEqual(
        JSON.parse(printed.stdout.toString()),
      );
    }
  });
}

test("options may be left out, or be numbers, lists and objects", async ({ site }) => {
  expect((await call(site, "evaluate", "#lang lambda\nmult 2 3")).value).toBe("6");
  expect((await call(site, "explore", "#lang lambda\n3 2", { maxNodes: 5, fuel: undefined })).nodeCount).toBe(
    5,
  );
  expect((await call(site, "step", "I a (I b)", { lang: "lambda", path: [1, 0] })).term).toBe("a b");
  expect((await call(site, "evaluate", "#lang while\ny := x", { state: { x: -3 } })).value).toBe(
    "x=-3, y=-3",
  );
});

test("a wrong call is an answer, not an exception", async ({ site }) => {
  for (const [source, options] of [
    [7, {}],
    ["#lang lambda\nx", "fast"],
    ["#lang lambda\nx", { speed: 1 }],
  ]) {
    expect((await call(site, "evaluate", source, options)).status).toBe("error");
  }
});

test("offsets count UTF-16 units, and columns characters", async ({ site }) => {
  const source = "#lang lambda\n/* 🙂 */ )";
  const { span } = (await call(site, "evaluate", source)).diagnostics[0];
  expect(source.slice(span.start, span.end)).toBe(")");
  expect([span.line, span.column]).toEqual([2, 9]);
});
