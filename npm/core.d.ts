/** wasm-bindgen's module, which package.json maps to dist/contractum.js. */
declare module "#core" {
  type Verb = (source: string, options?: Record<string, unknown>) => unknown;

  export default function init(options: { module_or_path: URL }): Promise<unknown>;
  export function initSync(options: { module: Uint8Array }): unknown;
  export const evaluate: Verb, typecheck: Verb, step: Verb, trace: Verb, explore: Verb, derive: Verb;
  export const verify: Verb, analyse: Verb, translate: Verb, compare: Verb, render: Verb, check: Verb;
}
