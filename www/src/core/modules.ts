// Fetches and compiles the core. The whole of it is large, so a snippet gets a part that runs its language.

import { readDirectives } from "../directives";
import { languageCalled } from "./catalogue";
import type { Call } from "./protocol";

export type Modules = (call: Call) => Promise<WebAssembly.Module>;

export async function compile(response: Response): Promise<WebAssembly.Module> {
  if (!response.ok) throw new Error(`status ${response.status}`);
  // Not the streaming form, which needs a header that some hosts lack.
  return WebAssembly.compile(await response.arrayBuffer());
}

/** Each file is fetched once, from beside the script at `address`, unless that fails. */
export function fetchedBeside(address: string): Modules {
  const known = new Map<string, Promise<WebAssembly.Module>>();
  const load = (file: string): Promise<WebAssembly.Module> => {
    // A page that was open across a release may ask for a part that is gone.
    const instead = file === CORES.whole ? undefined : () => load(CORES.whole);
    const module = known.get(file) ?? fetch(new URL(file, address)).then(compile).catch(instead);
    known.set(file, module);
    module.catch(() => known.delete(file));
    return module;
  };
  return ({ given: [{ source, options }] }) => {
    const language = languageCalled(options.lang ?? readDirectives(source).lang);
    return load((language && CORES.parts[language.name]) ?? CORES.whole);
  };
}
