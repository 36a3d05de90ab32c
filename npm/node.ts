// The entry point for Node. It waits for nothing, so `require` can load it too.

import { readFileSync } from "node:fs";
import { initSync } from "#core";

initSync({ module: readFileSync(new URL("../dist/contractum_bg.wasm", import.meta.url)) });

export * from "./verbs.js";
