//! The JavaScript shell: the library's functions for anyone, and `Playground` for our own worker. The crate in
//! `wasm/` exports them, for the languages that it is told to link.

use std::cell::Cell;
use std::collections::BTreeMap;

use js_sys::{Function, JSON, Reflect};
use serde::Serialize;
use serde_json::Value;
use serde_wasm_bindgen::{Serializer, from_value};
use wasm_bindgen::prelude::*;
use web_sys::Performance;

use crate::engine::Progress;
use crate::host::Host;
use crate::lang::LANGUAGES;
use crate::language::{Language, Verb};
use crate::page::{self, Page};
use crate::source::{Choices, Error, Span, Text, common_options};
use crate::{Answer, Options, expect};

/// Milliseconds between reports of progress.
const REPORT_EVERY: f64 = 100.0;

#[wasm_bindgen(start, private)]
fn start() {
    console_error_panic_hook::set_once();
}

/// Every language, of which only some can run. The code of the others is never referred to, so the linker
/// leaves it out, and a page need not download it.
pub struct Registry([Language; LANGUAGES.len()]);

impl Registry {
    /// Keeps the n-th language if the n-th bit is set.
    pub const fn keeping(bits: u32) -> Self {
        let (mut languages, mut index) = (LANGUAGES, 0);
        while index < languages.len() {
            if bits >> index & 1 == 0 {
                languages[index] = languages[index].outline();
            }
            index += 1;
        }
        Registry(languages)
    }

    pub(crate) fn host(&'static self, progress: Progress) -> Host {
        Host { languages: &self.0, progress }
    }

    /// One of the ten verbs, `render` or `check`.
    pub fn call(&'static self, name: &str, source: &JsValue, options: JsValue) -> Result<JsValue, JsValue> {
        let host = self.host(Progress::default());
        let answer = match (source.as_string(), read_options(options), Verb::from_value(name)) {
            (Some(source), Some(options), Some(verb)) => host.ask(verb, &source, &options),
            (Some(source), Some(options), None) if name == "render" => page::render(&host, &source, &options),
            (Some(source), Some(options), None) => expect::check(&host, &source, &options),
            _ => {
                let wrong_call =
                    Error::new(Span::default(), "a verb takes a string, and then an object of options")
                        .help("for example, `evaluate(source, { strategy: \"call-by-name\" })`");
                Answer::error(Text::new("").diagnostic(wrong_call))
            }
        };
        // The very text that the command prints, so the two cannot differ; and this parser uses no stack.
        JSON::parse(&answer.to_json())
    }

    /// `on_progress` hears, about ten times a second, how many more units of work were done.
    pub fn playground(&'static self, on_progress: Function) -> Result<Playground, JsValue> {
        let clock: Performance = Reflect::get(&js_sys::global(), &"performance".into())?.unchecked_into();
        let (reported_at, unreported) = (Cell::new(clock.now()), Cell::new(0));
        Ok(Playground(Page::new(self.host(Progress::new(move |units| {
            unreported.set(unreported.get() + units);
            if clock.now() - reported_at.get() >= REPORT_EVERY {
                reported_at.set(clock.now());
                let _ = on_progress.call1(&JsValue::NULL, &(unreported.take() as f64).into());
            }
        })))))
    }

    /// The languages, and the options that they all have.
    pub fn catalogue(&self) -> Result<JsValue, JsValue> {
        to_js(&(&self.0[..], &common_options()[..]))
    }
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
