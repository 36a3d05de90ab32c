// The licences of everything by others that the site ships: crates in the wasm, and packages in the scripts.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

interface Package {
  name: string;
  version: string;
  license: string;
  folder: string;
}

const HEADING = `Contractum is under the MIT licence or the Apache License 2.0, at your choice. It includes the works below.
The Rust standard library, copyright The Rust Project Contributors, is under the same two, and the fonts are under
the licence in font-licences.txt.`;

function cargo(...flags: string[]): string {
  return execFileSync("cargo", [...flags, "--locked"], { encoding: "utf8", maxBuffer: 1 << 26 });
}

function crates(): Package[] {
  const target = "wasm32-unknown-unknown";
  const linked = cargo(
    "tree",
    "--package=contractum-wasm",
    `--target=${target}`,
    "--edges=normal,no-proc-macro",
    "--prefix=none",
  );
  const { packages } = JSON.parse(cargo("metadata", "--format-version=1", `--filter-platform=${target}`)) as {
    packages: (Package & { manifest_path: string; source: string | null })[];
  };
  return packages
    .filter(({ name, version, source }) => source && `\n${linked}`.includes(`\n${name} v${version}`))
    .map((found) => ({ ...found, folder: dirname(found.manifest_path) }));
}

function packagesOf(files: string[]): Package[] {
  const folders = files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  return [...new Set(folders)].sort().map((folder) => ({
    ...(JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Package),
    folder,
  }));
}

/** `bundled` lists every file that went into a script. A text that several works share is given once. */
export function notices(bundled: string[]): string {
  const users = new Map<string, string[]>();
  for (const { name, version, license, folder } of [...crates(), ...packagesOf(bundled)]) {
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|copyright|notice)/i.test(file));
    const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
    for (const text of texts.length > 0 ? texts : ["The package names its licence, and ships no text of it."])
      users.set(text, [...(users.get(text) ?? []), `${name} ${version} (${license})`]);
  }
  const sections = [...users].map(([text, names]) => `${names.join("\n")}\n\n${text}`);
  return `${[HEADING, ...sections].join(`\n\n${"=".repeat(80)}\n`)}\n`;
}
