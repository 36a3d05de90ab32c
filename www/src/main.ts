import { restoreTheme } from "./chrome/theme";
import { Core } from "./core/client";
import { fill, h } from "./dom";
import { Playground } from "./playground";

async function start(): Promise<void> {
  restoreTheme();
  const core = await Core.load();
  const outcome = await core.ask({ method: "catalogue" });
  if (outcome.is !== "reply") throw new Error(outcome.is === "failure" ? outcome.cause : outcome.is);
  const [languages, commonOptions] = outcome.reply;
  if (!languages[0]) throw new Error("its core has no languages");
  await new Playground(core, { languages, commonOptions }, languages[0]).follow(location.hash.slice(1));
}

start().catch((cause: unknown) => {
  const why = cause instanceof Error ? cause.message : String(cause);
  fill(document.body, h("p", "loading", `Contractum could not start: ${why}. Reloading the page may help.`));
});
