// The core's functions under their types. Each entry point loads the wasm, and then gives these.

import * as core from "#core";
import type * as T from "./types.js";

export type * from "./types.js";

export const evaluate = core.evaluate as T.Verb<T.Evaluated>;
export const typecheck = core.typecheck as T.Verb<T.Typechecked>;
export const step = core.step as T.Verb<T.Stepped>;
export const trace = core.trace as T.Verb<T.Traced>;
export const explore = core.explore as T.Verb<T.Explored>;
export const derive = core.derive as T.Verb<T.Derived>;
export const verify = core.verify as T.Verb<T.Verified>;
export const analyse = core.analyse as T.Verb<T.Analysed>;
export const translate = core.translate as T.Verb<T.Translated>;
export const compare = core.compare as T.Verb<T.Compared>;
export const render = core.render as T.Verb<T.Rendered, T.RenderOptions>;
export const check = core.check as T.Verb<T.Checked>;
