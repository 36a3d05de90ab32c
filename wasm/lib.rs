//! Exports the core to JavaScript. `CONTRACTUM_LANGUAGES` picks the languages to link, by one bit for each.

#[cfg(feature = "bench")]
mod bench;

use std::num::ParseIntError;

use contractum::wasm::{Playground, Registry};
use js_sys::Function;
use wasm_bindgen::prelude::*;

const LANGUAGES: Result<u32, ParseIntError> = match option_env!("CONTRACTUM_LANGUAGES") {
    Some(digits) => u32::from_str_radix(digits, 10),
    None => Ok(u32::MAX),
};

static REGISTRY: Registry = Registry::keeping(if let Ok(bits) = LANGUAGES { bits } else { u32::MAX });

macro_rules! export {
    ($($name:ident)*) => {$(
        #[wasm_bindgen]
        pub fn $name(
            #[wasm_bindgen(unchecked_param_type = "string")] source: JsValue,
            #[wasm_bindgen(unchecked_optional_param_type = "Record<string, unknown>")] options: JsValue,
        ) -> Result<JsValue, JsValue> {
            REGISTRY.call(stringify!($name), &source, options)
        }
    )*};
}

export!(evaluate typecheck step trace explore derive verify analyse translate compare render check);

/// Private to the page's worker: it may change in any release.
#[wasm_bindgen(js_name = openPlayground)]
pub fn open_playground(on_progress: Function) -> Result<Playground, JsValue> {
    REGISTRY.playground(on_progress)
}

/// Private to the site's build: it may change in any release.
#[wasm_bindgen]
pub fn catalogue() -> Result<JsValue, JsValue> {
    REGISTRY.catalogue()
}
