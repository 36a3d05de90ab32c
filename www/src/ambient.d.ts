// These are filled in by scripts/bundle.ts.

/** The names of files beside the script. */
declare const WORKER: string;
declare const CARD: string;
/** The wasm with every language, and for each language a smaller one. */
declare const CORES: { whole: string; parts: Record<string, string> };
/** The languages, and the options that they all have. */
declare const CATALOGUE: [
  [import("../generated/Language").Language, ...import("../generated/Language").Language[]],
  import("../generated/OptionSpec").OptionSpec[],
];
/** Every example's text under its id, and the tour's lines. */
declare const GALLERY: { examples: Record<string, string>; tour: string };
/** What an embed carries in its own script, as it cannot start a worker from another origin. */
declare const INLINED: { worker: string; styles: string; fonts: string };
/** The wasm, gzipped and in base64. */
declare const PACKED_CORE: string;
/** The files that the page needs offline, and a hash of them all. */
declare const RELEASE: { files: string[]; hash: string };

/** The part of wasm-bindgen's module that the worker uses. */
declare module "contractum" {
  type Request = import("../generated/Request").Request;

  export default function init(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;

  export function openPlayground(onProgress: (units: number) => void): Playground;

  export interface Playground {
    show(request: Request): import("../generated/Response").Response;
    trail(request: Request): number[];
    mark(
      request: Request,
      attempt: import("../generated/Attempt").Attempt,
    ): import("../generated/Feedback").Feedback | null;
    figure(request: Request, format: string, form: string): string | null;
    whole(request: Request, label: string): string | null;
  }
}
