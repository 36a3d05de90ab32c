import { restoreAppearance } from "./chrome/appearance";
import { fetchCatalogue } from "./core/catalogue";
import { compileCore, Core } from "./core/client";
import { fill, h } from "./dom";
import { Playground } from "./playground";

async function start(): Promise<void> {
  restoreAppearance();
  const beside = (file: string): URL => new URL(file, import.meta.url);
  const module = await compileCore(await fetch(beside(FILES.wasm)));
  const core = new Core(module, () => new Worker(beside(FILES.worker)));
  await new Playground(core, await fetchCatalogue(core)).follow(location.hash.slice(1));
  keepOffline().catch(() => {});
}

/** Fails on a site that is not served securely, or where storage is forbidden. The page works without it. */
async function keepOffline(): Promise<void> {
  await navigator.serviceWorker.register("offline.js");
}

start().catch((cause: unknown) => {
  const why = cause instanceof Error ? cause.message : String(cause);
  fill(document.body, h("p", "loading", `Contractum could not start: ${why}. Reloading the page may help.`));
});
