import { restoreAppearance } from "./chrome/appearance";
import { Core } from "./core/client";
import { fetchedBeside } from "./core/modules";
import { fill, h } from "./dom";
import { mountEditorStylesIn } from "./editor/styles";
import { Playground } from "./playground";

async function start(): Promise<void> {
  restoreAppearance();
  const sheet = document.querySelector<HTMLLinkElement>("link[rel=stylesheet]")?.sheet;
  if (sheet) mountEditorStylesIn(sheet);
  const core = new Core(fetchedBeside(import.meta.url), () => new Worker(new URL(WORKER, import.meta.url)));
  await new Playground(core).follow(location.hash.slice(1));
  // Keeping the site means downloading the whole core, which must not hold up the first result.
  core.whenIdle(() => void keepOffline().catch(() => {}));
}

/** Fails on a site that is not served securely, or where storage is forbidden. The page works without it. */
async function keepOffline(): Promise<void> {
  await navigator.serviceWorker.register("offline.js");
}

start().catch((cause: unknown) => {
  const why = cause instanceof Error ? cause.message : String(cause);
  fill(document.body, h("p", "loading", `Contractum could not start: ${why}. Reloading the page may help.`));
});
