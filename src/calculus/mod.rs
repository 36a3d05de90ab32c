//! What the lambda calculi share: terms, substitution, strategies, printing, reduction and machines.
//!
//! A [`Term`] is a tree for rewriting one step at a time. [`Code`] is the same thing laid flat, which
//! the machines run and produce, and which the printer reads.

mod code;
mod combinator;
mod constant;
mod evaluate;
mod extension;
mod heap;
mod inspect;
mod machine;
mod marks;
mod mixfix;
mod naming;
mod part;
mod print;
mod redex;
mod scope;
mod sharing;
mod state;
mod substitution;
mod system;
mod term;
mod traversal;

pub use code::{Code, Op};
pub use combinator::Combinator;
pub use constant::Constant;
pub use evaluate::{Outcome, Steps, count, evaluate, evaluate_with, normal_form, outcome};
pub use extension::Extension;
pub use heap::{EMPTY, Heap, Ref, Traced};
pub use inspect::{APP1, APP2, BETA, LAM, READABLE, landing, within_reach};
pub use machine::normalise;
pub use marks::{mark_copies, mark_parts, marked};
pub use mixfix::{Mixfix, OTHER_SORT, Piece, Tightness, spelling};
pub use part::Part;
pub use print::{Notation, Style};
pub use redex::{Redex, Rules, Strategy, beta_redexes};
pub use scope::{Definitions, Scope};
pub use state::State;
pub use system::{Calculus, Dialect, alpha_compared, alpha_verdict, too_large};
pub use term::{Annotation, Binder, Form, Label, Name, Origin, Term};
pub use traversal::{Built, Place, Side};
