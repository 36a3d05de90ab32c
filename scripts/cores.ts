// The site's wasm: the whole core that Trunk built, and smaller ones that each run a few languages.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

/** Languages that share most of their code. A snippet downloads only its own group; one in none takes the whole. */
export const GROUPS = [
  ["lambda", "ski", "suspension", "ars"],
  ["stlc", "systemf", "fomega"],
  ["fun", "state"],
  ["arith", "while"],
  ["guarded", "concurrent", "ccs"],
  ["algol"],
  ["reynolds"],
];

export const WHOLE = "contractum_bg.wasm";
const CRATE = "contractum-wasm";
const TARGET = "wasm32-unknown-unknown";

export type Catalogue = [languages: { name: string }[], commonOptions: unknown];

/** Trunk names its files after the crate, but programs know them as `contractum.js` and so on. */
export function renameWhole(site: string): void {
  for (const file of readdirSync(site).filter((name) => name.startsWith(CRATE)))
    renameSync(join(site, file), join(site, file.replace(CRATE, "contractum")));
  const glue = join(site, "contractum.js");
  writeFileSync(
    glue,
    readFileSync(glue, "utf8").replace(new RegExp(`${CRATE}(?=_bg\\.wasm|\\.d\\.ts)`, "g"), "contractum"),
  );
}

export async function readCatalogue(site: string): Promise<Catalogue> {
  const core = (await import(pathToFileURL(resolve(site, "contractum.js")).href)) as {
    initSync(options: { module: Buffer }): unknown;
    catalogue(): Catalogue;
  };
  core.initSync({ module: readFileSync(join(site, WHOLE)) });
  return core.catalogue();
}

/** Links the compiled core again, with the languages whose bits are set. Gives the folder of its files. */
export function link(bits: number, features = ""): string {
  const built = join(process.env.CONTRACTUM_WASM_TARGET ?? "target/wasm", TARGET, "wasm");
  const folder = join(built, "linked");
  const run = (command: string, ...flags: string[]): unknown =>
    execFileSync("scripts/for-wasm", [command, ...flags], {
      stdio: "inherit",
      env: { ...process.env, CONTRACTUM_LANGUAGES: `${bits}` },
    });
  rmSync(folder, { recursive: true, force: true });
  run(
    "cargo",
    "build",
    "--quiet",
    `--package=${CRATE}`,
    `--target=${TARGET}`,
    "--profile=wasm",
    `--features=${features}`,
  );
  const output = ["--target=web", `--out-dir=${folder}`, `--out-name=${CRATE}`];
  run("wasm-bindgen", ...output, join(built, "contractum_wasm.wasm"));
  return folder;
}

/** The wasm of one group. It must fit the whole core's JavaScript, which is the only one that the worker has. */
export function linkGroup(site: string, group: string[], [languages]: Catalogue): Buffer {
  const bits = languages.reduce((sum, { name }, index) => sum + (group.includes(name) ? 2 ** index : 0), 0);
  const wasm = readFileSync(join(link(bits), `${CRATE}_bg.wasm`));
  const imports = (bytes: Buffer): string[] =>
    WebAssembly.Module.imports(new WebAssembly.Module(new Uint8Array(bytes)))
      .map(({ name }) => name)
      .sort();
  if (imports(wasm).join() !== imports(readFileSync(join(site, WHOLE))).join())
    throw new Error(`the core for ${group.join(", ")} has other imports than the whole one`);
  return wasm;
}
