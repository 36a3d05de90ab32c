//! Options: how a language declares them, and how directives and the caller's choices are checked.

use std::collections::BTreeMap;

use serde::Serialize;

use super::blank::{Directive, directives};
use super::{Error, Result, Span};
use crate::language::{Language, View};
use crate::words::list;

/// The caller's options. They win over the directives in the source.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options(BTreeMap<String, String>);

impl Options {
    pub fn new() -> Self {
        Options::default()
    }

    /// Sets an option, named and written as in a directive: `.with("max-nodes", 50)`.
    #[must_use]
    pub fn with(mut self, name: &str, value: impl ToString) -> Self {
        self.0.insert(name.to_owned(), value.to_string());
        self
    }

    pub(crate) fn without(mut self, names: &[&str]) -> Self {
        self.0.retain(|name, _| !names.contains(&name.as_str()));
        self
    }

    pub(crate) fn into_map(self) -> BTreeMap<String, String> {
        self.0
    }

    /// An option's value, or else its last directive's, whatever the language may be.
    pub(crate) fn setting(&self, name: &str, text: &str) -> Option<Setting> {
        let given = self.0.get(name).map(|value| Setting { value: value.clone(), span: Span::default() });
        let written = || directives(text).into_iter().rfind(|directive| directive.name == name);
        given.or_else(|| written().map(|it| Setting { value: it.value, span: it.value_span }))
    }

    /// The same for an option that no language declares, such as `view`.
    pub(crate) fn choice<C: Choices>(&self, name: &'static str, text: &str) -> Result<C> {
        let spec = OptionSpec::new(name, "", "", Kind::Choice(C::CHOICES));
        let setting = self.setting(name, text).map(|setting| check(&spec, setting)).transpose()?;
        Ok(setting.and_then(|setting| C::from_value(&setting.value)).unwrap_or_default())
    }
}

/// An option that a language accepts.
#[derive(Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct OptionSpec {
    pub name: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    pub kind: Kind,
    /// The views whose toolbar shows its control. Every option is also in the Options menu.
    pub views: &'static [View],
    /// Unless it is given, its value depends on the program.
    pub automatic: bool,
}

#[derive(Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "is", content = "of", rename_all = "camelCase")]
pub enum Kind {
    /// The first is the default.
    Choice(&'static [Choice]),
    /// `off` (the default) or `on`.
    Switch,
    /// A whole number.
    Count,
    /// Text that the language reads; this is an example of it.
    Text(&'static str),
}

#[derive(Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Choice {
    pub value: &'static str,
    pub label: &'static str,
}

/// An enum whose variants are the values of an option. Declare one with [`choices!`].
pub trait Choices: Copy + Default + PartialEq + 'static {
    const ALL: &'static [Self];
    const CHOICES: &'static [Choice];

    fn from_value(value: &str) -> Option<Self> {
        Self::CHOICES.iter().position(|choice| choice.value == value).map(|at| Self::ALL[at])
    }

    fn choice(self) -> Choice {
        Self::CHOICES[Self::ALL.iter().position(|&other| other == self).unwrap_or_default()]
    }
}

/// `choices! { pub enum Goal { Valid = "valid" "Validity", … } }`: each variant has its value and its
/// label, and the first is the default.
macro_rules! choices {
    ($(#[$meta:meta])* $visibility:vis enum $name:ident {
        $($(#[$variant_meta:meta])* $variant:ident = $value:literal $label:literal),+ $(,)?
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $visibility enum $name { $($(#[$variant_meta])* $variant),+ }

        impl $crate::source::Choices for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const CHOICES: &'static [$crate::source::Choice] =
                &[$($crate::source::Choice { value: $value, label: $label }),+];
        }

        impl Default for $name {
            fn default() -> Self {
                <Self as $crate::source::Choices>::ALL[0]
            }
        }
    };
}
pub(crate) use choices;

impl OptionSpec {
    pub const fn new(name: &'static str, label: &'static str, help: &'static str, kind: Kind) -> Self {
        OptionSpec { name, label, help, kind, views: &[], automatic: false }
    }

    pub const fn automatic(self) -> Self {
        OptionSpec { automatic: true, ..self }
    }

    /// Puts its control in the toolbar of these views.
    pub const fn shown_in(self, views: &'static [View]) -> Self {
        OptionSpec { views, ..self }
    }
}

/// The options of every language.
pub const fn common_options() -> [OptionSpec; 4] {
    [
        OptionSpec::new("fuel", "Fuel", "the most steps to take", Kind::Count),
        OptionSpec::new("max-nodes", "Most nodes", "the most nodes in a reduction graph", Kind::Count),
        OptionSpec::new("ascii", "ASCII", "print ASCII in place of mathematical symbols", Kind::Switch),
        OptionSpec::new(
            "path",
            "Path",
            "the steps to take, as indices into each list of steps",
            Kind::Text("0,2,1"),
        ),
    ]
}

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
        languages: &[&'static Language],
    ) -> Result<(&'static Language, Settings)> {
        let mut given = BTreeMap::new();
        for Directive { name, name_span, value, value_span } in directives {
            given.insert(name, (Some(name_span), Setting { value, span: value_span }));
        }
        for (name, value) in &options.0 {
            given.insert(name.clone(), (None, Setting { value: value.trim().into(), span: Span::default() }));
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

fn find_language(setting: Option<&Setting>, languages: &[&'static Language]) -> Result<&'static Language> {
    let known = || quoted(languages.iter().map(|language| language.name));
    let Some(Setting { value, span }) = setting else {
        return Err(Error::new(Span::default(), "the language is not named")
            .help(format!("start with a line `#lang` and one of {}", known())));
    };
    languages.iter().copied().find(|language| language.name.eq_ignore_ascii_case(value)).ok_or_else(|| {
        Error::new(*span, format!("there is no language `{value}`")).help(format!("choose {}", known()))
    })
}

fn unknown_option(language: &Language, name: &str, directive: Option<Span>) -> Error {
    let known = language.all_options().map(|spec| spec.name).chain(["lang", "view", "expect"]);
    let (what, hash) = if directive.is_some() { ("directive", "#") } else { ("option", "") };
    Error::new(directive.unwrap_or_default(), format!("`{}` has no {what} `{hash}{name}`", language.name))
        .help(format!("choose {}", quoted(known)))
}

fn check(spec: &OptionSpec, Setting { value, span }: Setting) -> Result<Setting> {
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
        Err(help) => Err(Error::new(span, format!("`{}` cannot be `{value}`", spec.name)).help(help)),
    }
}

fn quoted<'a>(names: impl Iterator<Item = &'a str>) -> String {
    list(names.map(|name| format!("`{name}`")), "or")
}
