//! The options of the language.

use crate::lang::lambda::options::{ENCODING, READ};
use crate::language::View;
use crate::source::{Choices, Kind, OptionSpec, choices};

choices! { pub enum Semantics {
    Full = "full" "Reading and merging",
    Eager = "eager" "Eager substitution",
    Reading = "reading" "Reading rules only",
    Simple = "simple" "Simple environments",
    Closed = "closed" "Skipping closed terms",
    Annotated = "annotated" "Annotated terms",
    Procedure = "procedure" "The procedure, on a graph",
} }
choices! { pub enum Strategy {
    NormalOrder = "normal-order" "Normal order",
    Head = "head" "Head normal form",
    WeakHead = "weak-head" "Weak head normal form",
} }
choices! { pub enum Beta { On = "on" "On", Off = "off" "Off" } }
choices! { pub enum Analysis {
    Shape = "shape" "Closedness and head forms",
    Cost = "cost" "Costs of the seven systems",
} }
choices! { pub enum Target {
    Lambda = "lambda" "Named lambda term",
    DeBruijn = "de-bruijn" "De Bruijn term",
    Annotated = "annotated" "Annotated term",
} }
choices! { pub enum Relation {
    Alpha = "alpha" "Identity",
    Reading = "reading" "After substitution",
    Beta = "beta" "Beta, lazily",
} }

impl Semantics {
    pub fn has_marks(self) -> bool {
        matches!(self, Semantics::Annotated | Semantics::Procedure)
    }

    /// Whether a program may hold `{{ }}` and `<< >>`.
    pub fn has_merges(self) -> bool {
        matches!(self, Semantics::Full | Semantics::Eager)
    }
}

pub const OPTIONS: &[OptionSpec] = &[
    OptionSpec::new(
        "semantics",
        "System",
        "which rules carry out a substitution",
        Kind::Choice(Semantics::CHOICES),
    )
    .automatic()
    .shown_in(&[View::Result, View::Steps, View::Graph]),
    OptionSpec::new("strategy", "Strategy", "how far to reduce", Kind::Choice(Strategy::CHOICES))
        .shown_in(&[View::Result, View::Steps, View::Analysis]),
    OptionSpec::new("beta", "Beta", "whether redexes may be contracted", Kind::Choice(Beta::CHOICES)),
    ENCODING,
    READ,
    OptionSpec::new("analysis", "Analysis", "what to find out", Kind::Choice(Analysis::CHOICES))
        .shown_in(&[View::Analysis]),
    OptionSpec::new("to", "Into", "what to translate into", Kind::Choice(Target::CHOICES))
        .shown_in(&[View::Translation]),
    OptionSpec::new("by", "By", "the relation to compare by", Kind::Choice(Relation::CHOICES))
        .shown_in(&[View::Compare]),
];
