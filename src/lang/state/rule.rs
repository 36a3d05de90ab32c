//! The systems, and the name and purpose of each of their rules.

use crate::shape::Sort;
use crate::source::choices;

choices! { pub enum Semantics {
    C = "c" "C machine",
    Cs = "cs" "CS machine",
    Cesk = "cesk" "CESK machine",
    Calculus = "calculus" "λv-S calculus",
    LambdaV = "lambda-v" "λv calculus",
} }

impl Semantics {
    pub fn is_machine(self) -> bool {
        self == Semantics::C || self.has_store()
    }

    pub fn has_store(self) -> bool {
        matches!(self, Semantics::Cs | Semantics::Cesk)
    }
}

/// The five numbered rules come first, in their order.
#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    Delta,
    BetaV,
    Allocate,
    Read,
    Assign,
    Push,
    Swap,
    Lookup,
    BetaL,
    BetaR,
    SigmaL,
    SigmaR,
    ReadL,
    ReadR,
    ReadSym,
    BetaSigma,
    SigmaT,
    ReadT,
    Stop,
}

impl Rule {
    pub fn is_numbered(self) -> bool {
        self as usize <= Rule::Assign as usize
    }

    /// Whether it gives a label a value.
    pub fn writes(self) -> bool {
        matches!(self, Rule::Allocate | Rule::Assign | Rule::BetaSigma | Rule::SigmaT)
    }

    pub fn name(self, semantics: Semantics) -> &'static str {
        let numbered = match semantics {
            Semantics::C => ["C1", "C2", "C3", "C4", "C5"],
            Semantics::Cs => ["CS1", "CS2", "CS3", "CS4", "CS5"],
            Semantics::Cesk => ["CESK1", "CESK2", "CESK3", "CESK4", "CESK5"],
            Semantics::Calculus | Semantics::LambdaV => ["delta", "beta-v", "allocate", "read", "assign"],
        };
        match self {
            Rule::Delta | Rule::BetaV | Rule::Allocate | Rule::Read | Rule::Assign => numbered[self as usize],
            Rule::Push => "push",
            Rule::Swap => "swap",
            Rule::Lookup => "lookup",
            Rule::BetaL => "beta-L",
            Rule::BetaR => "beta-R",
            Rule::SigmaL => "sigma-L",
            Rule::SigmaR => "sigma-R",
            Rule::ReadL => "D-L",
            Rule::ReadR => "D-R",
            Rule::ReadSym => "D-sym",
            Rule::BetaSigma => "beta-sigma",
            Rule::SigmaT => "sigma-T",
            Rule::ReadT => "D-T",
            Rule::Stop => "Stop",
        }
    }

    /// In the calculus, whether it is a reduction or a computation.
    pub fn sort(self) -> Sort {
        match self {
            Rule::BetaSigma | Rule::SigmaT | Rule::ReadT | Rule::Stop => {
                Sort { index: 1, name: "computation", arrow: "▷" }
            }
            _ => Sort { index: 0, name: "reduction", arrow: "→" },
        }
    }

    /// What it does, to the label of this name if it concerns one.
    pub fn explanation(self, semantics: Semantics, label: &str) -> String {
        let bubbles = |what, neighbour| {
            format!("The {what} can happen only at the root, so it moves up and takes in the {neighbour}.")
        };
        let has_store = semantics.has_store();
        match self {
            Rule::Delta => "A constant is applied to a basic constant, and `δ` gives the result.".into(),
            Rule::BetaV if semantics == Semantics::Cesk => {
                "The parameter is not assignable, so the environment binds it to the value.".into()
            }
            Rule::BetaV => "The parameter is not assignable, so the value is put in its place.".into(),
            Rule::Allocate if has_store => {
                format!(
                    "The parameter is assignable, so it stands for a new location `{label}`, which holds the value."
                )
            }
            Rule::Allocate | Rule::BetaSigma => {
                format!(
                    "The parameter is assignable, so the value is put in its place with a new label `{label}`."
                )
            }
            Rule::Read if has_store => format!("The value of `{label}` is read from the store."),
            Rule::Read | Rule::ReadT | Rule::Stop => {
                format!("The value is needed now, so this copy loses its label `{label}`.")
            }
            Rule::Assign if has_store => {
                format!("The store gives `{label}` the new value, and the body of the `σ` runs.")
            }
            Rule::Assign | Rule::SigmaT => {
                format!(
                    "Every value with the label `{label}` is replaced at once, and the body of the `σ` runs."
                )
            }
            Rule::Push => "The function is evaluated first, and its argument waits on the stack.".into(),
            Rule::Swap => {
                "The function is a value, so it waits on the stack while its argument is evaluated.".into()
            }
            Rule::Lookup => "The variable is not assignable, so the environment has its value.".into(),
            Rule::BetaL => bubbles("allocation", "argument on its right"),
            Rule::BetaR => bubbles("allocation", "function on its left"),
            Rule::SigmaL => bubbles("assignment", "argument on its right"),
            Rule::SigmaR => bubbles("assignment", "function on its left"),
            Rule::ReadL => bubbles("read", "argument on its right"),
            Rule::ReadR => bubbles("read", "function on its left"),
            Rule::ReadSym => {
                "Only an argument can be read, so the labelled function is made into one.".into()
            }
        }
    }
}
