// The entry point for bundlers, which copy the wasm when they see its address written like this.

import init from "#core";

await init({ module_or_path: new URL("../dist/contractum_bg.wasm", import.meta.url) });

export * from "./verbs.js";
