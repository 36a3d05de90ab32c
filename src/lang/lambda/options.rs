//! The options of the language.

use crate::calculus::{Rules, Strategy};
use crate::lang::ski;
use crate::language::View;
use crate::source::{Choices, Kind, OptionSpec, Source, choices};

choices! { pub enum Semantics {
    Beta = "beta" "Beta reduction",
    Parallel = "parallel" "Parallel reduction",
    Labelled = "labelled" "Labelled reduction",
} }
choices! { pub enum Values { Lambdas = "lambdas" "Lambdas", Variables = "variables" "Lambdas and variables" } }
choices! { pub enum Encoding { Church = "church" "Church", Scott = "scott" "Scott" } }
choices! { pub enum Prelude { On = "on" "On", Off = "off" "Off", Combinators = "combinators" "With combinators" } }
choices! { pub enum Variables { Words = "words" "Words", Letters = "letters" "Single letters" } }
choices! { pub enum Analysis {
    Shape = "shape" "Variables and normal forms",
    Development = "development" "Complete development",
    Count = "count" "Number of steps",
} }
choices! { pub enum Target {
    DeBruijn = "de-bruijn" "De Bruijn indices",
    Ski = "ski" "Combinators",
    Suspension = "suspension" "Suspension notation",
} }
choices! { pub enum Relation {
    Alpha = "alpha" "Alpha",
    Beta = "beta" "Beta",
    BetaEta = "beta-eta" "Beta and eta",
    Parallel = "parallel" "One parallel step",
} }

pub const ENCODING: OptionSpec = OptionSpec::new(
    "encoding",
    "Encoding",
    "how numerals and lists are written",
    Kind::Choice(Encoding::CHOICES),
);
pub const VARIABLES: OptionSpec = OptionSpec::new(
    "variables",
    "Variables",
    "whether xy is one variable or two",
    Kind::Choice(Variables::CHOICES),
);
pub const READ: OptionSpec =
    OptionSpec::new("read", "Read as", "what to read the result as", Kind::Text("[(numeral, boolean)]"));

pub const OPTIONS: &[OptionSpec] = &[
    Strategy::option(Strategy::CHOICES),
    OptionSpec::new("semantics", "Semantics", "what counts as a step", Kind::Choice(Semantics::CHOICES)),
    OptionSpec::new("eta", "Eta", "also contract a lambda that only hands its argument on", Kind::Switch),
    OptionSpec::new("values", "Values", "what call-by-value may pass", Kind::Choice(Values::CHOICES))
        .shown_in(&[View::Derivation]),
    ENCODING,
    OptionSpec::new(
        "prelude",
        "Prelude",
        "the names that are defined beforehand",
        Kind::Choice(Prelude::CHOICES),
    ),
    VARIABLES,
    READ,
    OptionSpec::new("analysis", "Analysis", "what to find out", Kind::Choice(Analysis::CHOICES))
        .shown_in(&[View::Analysis]),
    OptionSpec::new("to", "Into", "what to translate into", Kind::Choice(Target::CHOICES))
        .shown_in(&[View::Translation]),
    ski::BASIS.shown_in(&[View::Translation]),
    OptionSpec::new("by", "By", "the relation to compare by", Kind::Choice(Relation::CHOICES))
        .shown_in(&[View::Compare]),
];

/// The reduction relation and the strategy that the options ask for.
pub fn rules(source: &Source) -> Rules {
    let variables_are_values = source.choice::<Values>("values") == Values::Variables;
    let plain = Rules { variables_are_values, ..Rules::default() };
    match source.choice("semantics") {
        Semantics::Beta => Rules { strategy: source.choice("strategy"), eta: source.switch("eta"), ..plain },
        Semantics::Parallel | Semantics::Labelled => plain,
    }
}
