// Trunk's last step: bundles the TypeScript, styles, fonts and examples beside the wasm that it has staged.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build, type BuildOptions } from "esbuild";

const site = process.env.TRUNK_STAGING_DIR ?? "dist";

/** Every example's text under its id: `www/examples/lambda/03-omega.ctm` is `lambda/omega`. */
function examples(): Record<string, string> {
  const files = readdirSync("www/examples", { recursive: true, encoding: "utf8" }).sort();
  const entries = files.flatMap((file): [string, string][] => {
    const [, language, slug] = /^(.+)[\\/]\d+-(.+)\.ctm$/.exec(file) ?? [];
    return slug ? [[`${language}/${slug}`, readFileSync(join("www/examples", file), "utf8")]] : [];
  });
  return Object.fromEntries(entries);
}

/** Bundles one entry point, and gives the name of the result, which holds a hash of its content. */
async function bundle(entry: string, options: BuildOptions = {}): Promise<string> {
  const { metafile } = await build({
    entryPoints: [entry],
    entryNames: "[name]-[hash]",
    outdir: site,
    bundle: true,
    minify: true,
    format: "esm",
    target: ["chrome123", "firefox125", "safari17.5"],
    loader: { ".woff2": "file" },
    ...options,
    metafile: true,
  });
  const [output] = Object.entries(metafile.outputs).find(([, { entryPoint }]) => entryPoint) ?? [];
  if (!output) throw new Error(`esbuild made nothing of ${entry}`);
  return basename(output);
}

// The wasm keeps a fixed name for other people's programs, so our page adds a query against stale caches.
const wasmHash = createHash("sha256")
  .update(readFileSync(join(site, "contractum_bg.wasm")))
  .digest("hex");
const wasm = `contractum_bg.wasm?${wasmHash.slice(0, 12)}`;
const worker = await bundle("www/src/core/worker.ts", { alias: { contractum: join(site, "contractum.js") } });
const built = JSON.stringify({ wasm, worker, examples: examples() });
const script = await bundle("www/src/main.ts", { define: { BUILT: built } });
const styles = await bundle("www/styles/page.css");

const index = join(site, "index.html");
const tags = `<link rel="stylesheet" href="${styles}"><script type="module" src="${script}"></script>`;
writeFileSync(index, readFileSync(index, "utf8").replace("</head>", `${tags}</head>`));
