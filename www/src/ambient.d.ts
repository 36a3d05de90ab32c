// These are filled in by scripts/bundle.ts.

/** The names of files beside the script. */
declare const FILES: { wasm: string; worker: string; card: string };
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
  type Language = import("../generated/Language").Language;

  export default function init(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;

  export class Playground {
    constructor(onProgress: (units: number) => void);
    catalogue(): [[Language, ...Language[]], import("../generated/OptionSpec").OptionSpec[]];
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
