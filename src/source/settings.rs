//! Finds a snippet's language, and checks its directives and the caller's options against that language's.

use std::collections::BTreeMap;

use super::{Directive, Error, Kind, OptionSpec, Options, Result, Span, Text, quotable};
use crate::language::Language;
use crate::words::list;

/// Names that every language accepts, and ignores unless it declares them.
const ALWAYS_ACCEPTED: [&str; 6] = ["lang", "strategy", "semantics", "state", "view", "expect"];

pub struct Setting {
    pub value: String,
    pub span: Span,
}

/// The options in force, each checked against its declaration.
pub struct Settings(BTreeMap<String, Setting>);

impl Settings {
    pub fn get(&self, name: &str) -> Option<&Setting> {
        self.0.get(name)
    }

    pub fn resolve(
        directives: Vec<Directive>,
        options: &Options,
        languages: &'static [Language],
    ) -> Result<(&'static Language, Settings)> {
        let mut given = BTreeMap::new();
        for Directive { name, name_span, value, value_span } in directives {
            given.insert(name, (Some(name_span), Setting { value, span: value_span }));
        }
        for (name, value) in &options.0 {
            given.insert(
                name.clone(),
                (None, Setting { value: Text::new(value).plain().trim().into(), span: Span::default() }),
            );
        }
        let language = find_language(given.get("lang").map(|(_, setting)| setting), languages)?;
        let mut settings = BTreeMap::new();
        for (name, (directive, setting)) in given {
            // A caller may pass one set of options to snippets in several languages.
            let is_foreign =
                || directive.is_none() && languages.iter().any(|any| any.option(&name).is_some());
            if let Some(spec) = language.option(&name) {
                settings.insert(name, check(&spec, setting)?);
            } else if !ALWAYS_ACCEPTED.contains(&name.as_str()) && !is_foreign() {
                return Err(unknown_option(language, &name, directive));
            }
        }
        Ok((language, Settings(settings)))
    }
}

fn find_language(setting: Option<&Setting>, languages: &'static [Language]) -> Result<&'static Language> {
    let known = || quoted(languages.iter().map(|language| language.name));
    let Some(Setting { value, span }) = setting else {
        return Err(Error::new(Span::default(), "the language is not named")
            .help(format!("start with a line `#lang` and one of {}", known())));
    };
    languages.iter().find(|language| language.name.eq_ignore_ascii_case(value)).ok_or_else(|| {
        Error::new(*span, format!("there is no language `{}`", quotable(value)))
            .help(format!("choose {}", known()))
    })
}

fn unknown_option(language: &Language, name: &str, directive: Option<Span>) -> Error {
    let known = language.all_options().map(|spec| spec.name).chain(["lang", "view", "expect"]);
    let (what, hash) = if directive.is_some() { ("directive", "#") } else { ("option", "") };
    Error::new(
        directive.unwrap_or_default(),
        format!("`{}` has no {what} `{hash}{}`", language.name, quotable(name)),
    )
    .help(format!("choose {}", quoted(known)))
}

pub fn check(spec: &OptionSpec, Setting { value, span }: Setting) -> Result<Setting> {
    let switched = match value.as_str() {
        "" | "on" | "true" => Some("on"),
        "off" | "false" => Some("off"),
        _ => None,
    };
    let checked = match spec.kind {
        Kind::Text(_) => Ok(value.as_str()),
        Kind::Switch => switched.ok_or_else(|| "choose `on` or `off`".to_owned()),
        Kind::Count if !value.is_empty() && value.bytes().all(|byte| byte.is_ascii_digit()) => Ok(&*value),
        Kind::Count => Err("write a whole number in digits, such as `100`".to_owned()),
        Kind::Choice(choices) => {
            let values = choices.iter().map(|choice| choice.value);
            let found = values.clone().find(|&known| known == value || Some(known) == switched);
            found.ok_or_else(|| format!("choose {}", quoted(values)))
        }
    };
    match checked {
        Ok(value) => Ok(Setting { value: value.to_owned(), span }),
        Err(help) if value.is_empty() => {
            Err(Error::new(span, format!("`{}` needs a value", spec.name)).help(help))
        }
        Err(help) => {
            Err(Error::new(span, format!("`{}` cannot be `{}`", spec.name, quotable(&value))).help(help))
        }
    }
}

fn quoted<'a>(names: impl Iterator<Item = &'a str>) -> String {
    list(names.map(|name| format!("`{name}`")), "or")
}
