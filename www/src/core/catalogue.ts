// What the core says of its languages. Everything on the page that depends on a language comes from here.

import type { Language } from "../../generated/Language";
import type { OptionSpec } from "../../generated/OptionSpec";
import type { Core } from "./client";

export interface Catalogue {
  languages: [Language, ...Language[]];
  commonOptions: OptionSpec[];
}

export async function fetchCatalogue(core: Core): Promise<Catalogue> {
  const outcome = await core.ask(core, { method: "catalogue", given: [] });
  if (outcome.is !== "reply") throw new Error(outcome.is === "failure" ? outcome.cause : outcome.is);
  const [languages, commonOptions] = outcome.reply;
  return { languages, commonOptions };
}
