//! Options: how a caller gives them, and how a language declares them.

use std::collections::BTreeMap;

use serde::Serialize;

use super::settings::{Setting, check};
use super::{Result, Span, Text, directives};
use crate::language::View;

/// The caller's options. They win over the directives in the source.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options(pub(super) BTreeMap<String, String>);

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
    pub(crate) fn setting(&self, name: &str, text: &Text) -> Option<Setting> {
        let given = self.0.get(name).map(|value| Setting { value: value.clone(), span: Span::default() });
        let written = || directives(text).into_iter().rfind(|directive| directive.name == name);
        given.or_else(|| written().map(|it| Setting { value: it.value, span: it.value_span }))
    }

    /// The same for an option that no language declares, such as `view`.
    pub(crate) fn choice<C: Choices>(&self, name: &'static str, text: &Text) -> Result<C> {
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
