//! What a language tells the rest of the program about itself. The page is built from this alone.

use serde::{Deserialize, Serialize, Serializer};

use crate::answer::Answer;
use crate::engine::Reduction;
use crate::source::{Choices, Error, OptionSpec, Result, Source, Span, choices, common_options};
use crate::words::list;

choices! {
    /// Something that can be asked of a program.
    pub enum Verb {
        Evaluate = "evaluate" "Evaluate",
        Typecheck = "typecheck" "Typecheck",
        Step = "step" "Step",
        Trace = "trace" "Trace",
        Explore = "explore" "Explore",
        Derive = "derive" "Derive",
        Verify = "verify" "Verify",
        Analyse = "analyse" "Analyse",
        Translate = "translate" "Translate",
        Compare = "compare" "Compare",
    }
}

impl Verb {
    pub fn name(self) -> &'static str {
        self.choice().value
    }
}

choices! {
    /// A tab of the page. These names appear in links.
    #[derive(Serialize, Deserialize)]
    #[cfg_attr(test, derive(ts_rs::TS))]
    #[serde(rename_all = "lowercase")]
    pub enum View {
        Result = "result" "Result",
        Steps = "steps" "Steps",
        Graph = "graph" "Graph",
        Tree = "tree" "Tree",
        Types = "types" "Types",
        Derivation = "derivation" "Derivation",
        Proof = "proof" "Proof",
        Analysis = "analysis" "Analysis",
        Translation = "translation" "Translation",
        Compare = "compare" "Compare",
    }
}

impl View {
    /// The verb whose answer it shows.
    pub fn verb(self) -> Verb {
        match self {
            View::Result => Verb::Evaluate,
            View::Steps => Verb::Trace,
            View::Graph | View::Tree => Verb::Explore,
            View::Types => Verb::Typecheck,
            View::Derivation => Verb::Derive,
            View::Proof => Verb::Verify,
            View::Analysis => Verb::Analyse,
            View::Translation => Verb::Translate,
            View::Compare => Verb::Compare,
        }
    }
}

/// The heading under which a language is listed.
#[derive(Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Subject {
    #[serde(rename = "Functions and rewriting")]
    Rewriting,
    #[serde(rename = "Types")]
    Types,
    #[serde(rename = "Commands and proofs")]
    Commands,
    #[serde(rename = "Procedures and state")]
    Procedures,
    #[serde(rename = "Concurrency")]
    Concurrency,
}

/// A form of comment that a language has besides the common ones.
#[derive(Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Comment {
    /// From `*` to the end of the line.
    Star,
    /// `(* … *)`, but not `(*)`.
    Ml,
}

pub type Handler = fn(&Source) -> Result<Answer>;
pub type Reducer = fn(&Source) -> Result<Box<dyn Reduction>>;

#[derive(Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Language {
    /// As written after `#lang`.
    pub name: &'static str,
    pub title: &'static str,
    pub summary: &'static str,
    pub subject: Subject,
    /// Its tabs. `Graph` brings `Tree` with it.
    pub views: &'static [View],
    pub options: &'static [OptionSpec],
    /// Words for the editor to highlight, in groups that languages can share.
    pub keywords: &'static [&'static [&'static str]],
    pub own_comment: Option<Comment>,
    /// The names in its prelude, for the editor to complete.
    #[serde(serialize_with = "called")]
    #[cfg_attr(test, ts(type = "string[]"))]
    pub predefined: fn() -> Vec<&'static str>,
    /// Symbols for the editor to offer as keys.
    pub symbols: &'static [&'static str],
    /// A short guide to the syntax: pairs of an example and what it means.
    pub syntax: &'static [(&'static str, &'static str)],
    pub rules: &'static [RuleSchema],
    #[serde(skip)]
    pub verbs: &'static [(Verb, Handler)],
    /// The small steps behind the Steps, Graph and Tree views.
    #[serde(skip)]
    pub reduction: Option<Reducer>,
}

fn called<S: Serializer>(names: &fn() -> Vec<&'static str>, out: S) -> std::result::Result<S::Ok, S::Error> {
    names().serialize(out)
}

/// An inference rule as the publication prints it.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct RuleSchema {
    /// Whose rule it is, since two systems may use one name.
    pub system: &'static str,
    pub name: &'static str,
    pub premises: &'static [&'static str],
    pub conclusion: &'static str,
}

impl RuleSchema {
    pub const fn new(
        system: &'static str,
        name: &'static str,
        premises: &'static [&'static str],
        conclusion: &'static str,
    ) -> Self {
        RuleSchema { system, name, premises, conclusion }
    }
}

impl Language {
    /// Its name and its options, which are all that a snippet in another language may need of it.
    pub const fn outline(self) -> Self {
        Language { predefined: Vec::new, syntax: &[], rules: &[], verbs: &[], reduction: None, ..self }
    }

    pub fn all_options(&self) -> impl Iterator<Item = OptionSpec> {
        self.options.iter().copied().chain(common_options())
    }

    pub fn option(&self, name: &str) -> Option<OptionSpec> {
        self.all_options().find(|spec| spec.name == name)
    }

    pub fn handler(&self, verb: Verb) -> Result<Handler> {
        let found = self.verbs.iter().find(|(known, _)| *known == verb);
        found.map(|(_, handler)| *handler).ok_or_else(|| self.lacks(verb))
    }

    pub fn lacks(&self, verb: Verb) -> Error {
        let verbs = list(self.verbs.iter().map(|(known, _)| format!("`{}`", known.name())), "or");
        Error::new(Span::default(), format!("`{}` has no verb `{}`", self.name, verb.name()))
            .help(format!("use {verbs}"))
    }
}
