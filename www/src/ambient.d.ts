/** Filled in by scripts/bundle.ts. */
declare const BUILT: { wasm: string; worker: string; examples: Record<string, string> };

/** The part of wasm-bindgen's module that the worker uses. */
declare module "contractum" {
  type Request = import("../generated/Request").Request;

  export default function init(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;

  export class Playground {
    constructor(onProgress: (units: number) => void);
    catalogue(): [import("../generated/Language").Language[], import("../generated/OptionSpec").OptionSpec[]];
    show(request: Request): import("../generated/Response").Response;
    trail(request: Request): number[];
  }
}
