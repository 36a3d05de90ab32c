// Trunk's last step: bundles the page, the embeds and the service worker beside the wasm that it has staged.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { build, type BuildOptions } from "esbuild";
import { GROUPS, linkGroup, readCatalogue, renameWhole, WHOLE } from "./cores";
import { notices } from "./notices";

const site = process.env.TRUNK_STAGING_DIR ?? resolve("dist");
const staged = (file: string): Buffer => readFileSync(join(site, file));

/** Every file that has gone into a script. */
const bundled: string[] = [];

const COMMON = {
  bundle: true,
  minify: true,
  outdir: site,
  target: ["chrome123", "firefox125", "safari17.5"],
  alias: { contractum: join(site, "contractum.js") },
  // The worker is handed its wasm, so it never reaches wasm-bindgen's use of `import.meta`.
  logOverride: { "empty-import-meta": "silent" },
} satisfies BuildOptions;

function hash(...contents: (Buffer | string)[]): string {
  return contents
    .reduce((sum, content) => sum.update(content), createHash("sha256"))
    .digest("hex")
    .slice(0, 12);
}

/** Others rely on this file's name, so our own scripts add a query against stale caches. */
function versioned(file: string): string {
  return `${file}?${hash(staged(file))}`;
}

/** Every example's text under its id: `www/examples/lambda/03-omega.ctm` is `lambda/omega`. */
function examples(): Record<string, string> {
  const files = readdirSync("www/examples", { recursive: true, encoding: "utf8" }).sort();
  const entries = files.flatMap((file): [string, string][] => {
    const [, language, slug] = /^(.+)[\\/]\d+-(.+)\.ctm$/.exec(file) ?? [];
    return slug ? [[`${language}/${slug}`, readFileSync(join("www/examples", file), "utf8")]] : [];
  });
  return Object.fromEntries(entries);
}

/** Bundles one entry point, and gives the names of what it made, its own first. */
async function bundle(
  entry: string,
  name: string,
  format: "esm" | "iife",
  constants = {},
): Promise<[string, ...string[]]> {
  const define = Object.fromEntries(
    Object.entries(constants).map(([key, value]) => [key, JSON.stringify(value)]),
  );
  const options = {
    entryPoints: [entry],
    entryNames: name,
    format,
    define,
    loader: { ".woff2": "file" as const },
    banner: { js: "/* Contractum: MIT or Apache-2.0. Other licences: third-party-notices.txt */" },
  };
  const { metafile } = await build({ ...COMMON, ...options, metafile: true });
  bundled.push(...Object.keys(metafile.inputs));
  const outputs = Object.entries(metafile.outputs).sort(([, one]) => (one.entryPoint ? -1 : 0));
  const [own, ...assets] = outputs.map(([path]) => basename(path));
  if (!own) throw new Error(`esbuild made nothing of ${entry}`);
  if (format === "iife") keepToAscii(own);
  return [own, ...assets];
}

/** A classic script is decoded as its host page is, and esbuild leaves regular expressions unescaped. */
function keepToAscii(file: string): void {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(
    join(site, file),
    staged(file)
      .toString()
      .replace(/[\u0080-\uffff]/g, escape),
  );
}

async function inlined(entry: string): Promise<string> {
  const { outputFiles } = await build({
    ...COMMON,
    entryPoints: [entry],
    loader: { ".woff2": "dataurl" },
    write: false,
  });
  return outputFiles.map(({ text }) => text).join("");
}

/** For each language, the file of its group's core. */
function linkParts(): Record<string, string> {
  const entries = GROUPS.flatMap((group) => {
    const wasm = linkGroup(site, group, CATALOGUE);
    const file = `core-${group[0]}.wasm`;
    writeFileSync(join(site, file), wasm);
    return group.map((language): [string, string] => [language, versioned(file)]);
  });
  return Object.fromEntries(entries);
}

renameWhole(site);
const GALLERY = { examples: examples(), tour: readFileSync("www/tour.txt", "utf8") };
const CATALOGUE = await readCatalogue(site);
const CORES = { whole: versioned(WHOLE), parts: process.env.TRUNK_PROFILE === "debug" ? {} : linkParts() };
const [worker] = await bundle("www/src/core/worker.ts", "worker-[hash]", "iife");

const INLINED = {
  worker: staged(worker).toString(),
  styles: await inlined("www/styles/embed.css"),
  fonts: await inlined("www/styles/fonts.css"),
};
const PACKED_CORE = gzipSync(staged(WHOLE), { level: 9 }).toString("base64");
const FOR_CARDS = { INLINED, CATALOGUE, CORES };
const [card] = await bundle("www/src/embed/card.ts", "embed-card", "esm", FOR_CARDS);
await bundle("www/src/embed/loader.ts", "embed", "iife", { CARD: versioned(card) });
await bundle("www/src/embed/standalone.ts", "embed-standalone", "iife", { ...FOR_CARDS, PACKED_CORE });
await bundle("www/src/embed/frame.ts", "embed-frame", "esm", { GALLERY });

const [script] = await bundle("www/src/main.ts", "main-[hash]", "esm", {
  WORKER: worker,
  CORES,
  CATALOGUE,
  GALLERY,
});
const [styles, ...fonts] = await bundle("www/styles/page.css", "page-[hash]", "esm");
const tags = `<link rel="stylesheet" href="${styles}"><script type="module" src="${script}"></script>`;
const page = staged("index.html").toString().replace("</head>", `${tags}</head>`);
writeFileSync(join(site, "index.html"), page);

const files = [script, styles, worker, CORES.whole, "icon.svg", ...fonts];
await bundle("www/src/offline.ts", "offline", "iife", {
  CORES,
  RELEASE: { files, hash: hash(page, ...files) },
});
writeFileSync(join(site, "third-party-notices.txt"), notices(bundled));
