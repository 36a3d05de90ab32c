//! What the Idealized Algols share: a typed call-by-name lambda calculus over variables, commands and
//! blocks. Here are its syntax, types, axioms and machine, the search for contexts, and Hoare triples.

mod axiom;
mod evaluate;
mod hoare;
mod machine;
mod normal;
mod observation;
mod parse;
mod phrase;
mod print;
mod program;
mod system;
mod typing;

pub use axiom::{Axiom, Configuration, contract};
pub use evaluate::{EVALUATE_FUEL, Outcome, evaluated, run, work_for};
pub use hoare::verify;
pub use normal::{beta_normal, eta_normal};
pub use observation::{Experiment, Interpreter, proved, tuples};
pub use phrase::{Kinds, Operator, Phrase, Primitive, ancestors, construct, mentions, numeral, subphrases};
pub use print::{Notation, Printer};
pub use program::{FreeNames, Pair, Program, Setting, aligned, compare_alpha};
pub use system::{Running, Semantics, Site, named, open_blocks};
pub use typing::{Ground, Node, Typing, typecheck};

/// The one choice from which the differences of syntax and types follow.
#[derive(Clone, Copy, PartialEq)]
pub enum Expressions {
    /// Evaluating an integer may change the state. Each construct has a typing rule of its own.
    Active,
    /// Only commands change the state. Numbers are natural, and the constructs are constants.
    Passive,
}

/// The words of both dialects, for the editor to highlight.
pub const KEYWORDS: &[&str] = &[
    "let",
    "rec",
    "in",
    "new",
    "while",
    "do",
    "invariant",
    "begin",
    "end",
    "skip",
    "Omega",
    "deref",
    "int",
    "comm",
    "var",
];
