//! The JavaScript shell: the library's functions for anyone, and `Playground` for our own worker.

use std::cell::Cell;
use std::collections::BTreeMap;

use js_sys::{Function, JSON, Reflect};
use serde::Serialize;
use serde_json::Value;
use serde_wasm_bindgen::{Serializer, from_value};
use wasm_bindgen::prelude::*;
use web_sys::Performance;

use crate::engine::Progress;
use crate::lang::LANGUAGES;
use crate::page::Page;
use crate::source::{Error, Lines, Span, common_options};
use crate::{Answer, Options};

/// Milliseconds between reports of progress.
const REPORT_EVERY: f64 = 100.0;

#[wasm_bindgen(start, private)]
fn start() {
    console_error_panic_hook::set_once();
}

macro_rules! export_verbs {
    ($($verb:ident)*) => {$(
        #[wasm_bindgen]
        pub fn $verb(
            #[wasm_bindgen(unchecked_param_type = "string")] source: JsValue,
            #[wasm_bindgen(unchecked_optional_param_type = "Record<string, unknown>")] options: JsValue,
        ) -> Result<JsValue, JsValue> {
            call(crate::$verb, &source, options)
        }
    )*};
}

export_verbs!(evaluate typecheck step trace explore derive verify analyse translate compare render check);

fn call(verb: fn(&str, &Options) -> Answer, source: &JsValue, options: JsValue) -> Result<JsValue, JsValue> {
    let answer = match (source.as_string(), read_options(options)) {
        (Some(source), Some(options)) => verb(&source, &options),
        _ => {
            let wrong_call =
                Error::new(Span::default(), "a verb takes a string, and then an object of options")
                    .help("for example, `evaluate(source, { strategy: \"call-by-name\" })`");
            Answer::error(wrong_call.locate(&Lines::new("")))
        }
    };
    // The very text that the command prints, so the two cannot differ; and this parser uses no stack.
    JSON::parse(&answer.to_json())
}

fn read_options(options: JsValue) -> Option<Options> {
    let given: Option<BTreeMap<String, Value>> = from_value(options).ok()?;
    let present = given.into_iter().flatten().filter(|(_, value)| !value.is_null());
    Some(present.fold(Options::new(), |all, (key, value)| all.with(&kebab_case(&key), option_text(&value))))
}

fn kebab_case(key: &str) -> String {
    key.chars().fold(String::new(), |mut name, letter| {
        name.extend(letter.is_ascii_uppercase().then_some('-'));
        name.push(letter.to_ascii_lowercase());
        name
    })
}

/// A value as a directive would have it: `[0, 2]` is `0,2`, and `{x: 3}` is `x=3`.
fn option_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(option_text).collect::<Vec<_>>().join(","),
        Value::Object(fields) => fields
            .iter()
            .map(|(name, value)| format!("{name}={}", option_text(value)))
            .collect::<Vec<_>>()
            .join(","),
        _ => value.to_string(),
    }
}

/// Private to the page's worker: it may change in any release.
#[wasm_bindgen]
pub struct Playground(Page);

#[wasm_bindgen]
impl Playground {
    /// `on_progress` hears, about ten times a second, how many more units of work were done.
    #[wasm_bindgen(constructor)]
    pub fn new(on_progress: Function) -> Result<Playground, JsValue> {
        let clock: Performance = Reflect::get(&js_sys::global(), &"performance".into())?.unchecked_into();
        let (reported_at, unreported) = (Cell::new(clock.now()), Cell::new(0));
        Ok(Playground(Page::new(Progress::new(move |units| {
            unreported.set(unreported.get() + units);
            if clock.now() - reported_at.get() >= REPORT_EVERY {
                reported_at.set(clock.now());
                let _ = on_progress.call1(&JsValue::NULL, &(unreported.take() as f64).into());
            }
        }))))
    }

    /// The languages, and the options that they all have.
    pub fn catalogue(&self) -> Result<JsValue, JsValue> {
        to_js(&(LANGUAGES, &common_options()[..]))
    }

    pub fn show(&mut self, request: JsValue) -> Result<JsValue, JsValue> {
        to_js(&self.0.show(&from_value(request)?))
    }

    pub fn mark(&mut self, request: JsValue, attempt: JsValue) -> Result<JsValue, JsValue> {
        to_js(&self.0.mark(&from_value(request)?, &from_value(attempt)?))
    }

    pub fn whole(&mut self, request: JsValue, label: &str) -> Result<JsValue, JsValue> {
        to_js(&self.0.whole(&from_value(request)?, label))
    }

    pub fn figure(&mut self, request: JsValue, format: &str, form: &str) -> Result<JsValue, JsValue> {
        to_js(&self.0.figure(&from_value(request)?, format, form))
    }

    pub fn trail(&mut self, request: JsValue) -> Result<JsValue, JsValue> {
        to_js(&self.0.trail(&from_value(request)?))
    }
}

fn to_js(value: &impl Serialize) -> Result<JsValue, JsValue> {
    Ok(value.serialize(&Serializer::json_compatible())?)
}
