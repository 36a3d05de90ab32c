//! First-order arithmetic: the terms, formulas, definitions and states of every language with commands.
//!
//! A language includes `formula/formula.pest` in its grammar, calls [`reads_formulas!`] on its rules, and
//! hands the pairs `expr`, `definition` and `state` to a [`Reader`].

mod assemble;
mod binding;
mod bounds;
mod definitions;
mod evaluate;
mod operators;
mod print;
mod read;
mod sort;
mod state;
mod syntax;

pub use assemble::Written;
pub use binding::fresh;
pub use definitions::{Definition, Definitions};
pub use evaluate::{Evaluator, Undefined};
pub use operators::{Arithmetic, Comparison, Connective, Value, words};
pub use print::{Printer, Style, is_worth_printing, print_integer};
pub(crate) use read::reads_formulas;
pub use read::{FormulaRule, Part, Reader, numeral, parse_detached, state_entries, too_long};
pub use state::{STATE_OPTION, State};
pub use syntax::{Callee, Expr, Form, Name, Quantifier, Sort};

/// The words of expressions and definitions, for the editor to highlight.
pub const KEYWORDS: &[&str] = &[
    "function",
    "predicate",
    "forall",
    "exists",
    "if",
    "then",
    "else",
    "not",
    "and",
    "or",
    "div",
    "mod",
    "True",
    "False",
    "true",
    "false",
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{Budget, Progress};

    #[test]
    fn precedence_and_meaning() {
        let reader = Reader::new(false).unwrap();
        for (text, value) in [
            ("-2^2 + 2^3^2", "508"),
            ("-7 / 2 * 10 + 7 / -2 + 5 / 0 + 5 % 0", "-38"),
            ("1 + if 1 < 2 <= 2 then max 3 (min(4, 9)) else 0 + 1", "5"),
            ("~ 1 != 1 /\\ (False -> False => False) <-> 0 | 0", "true"),
            ("forall x y. 0 <= x < 3 /\\ 0 <= y < 3 => exists z. z = x + y /\\ z < 4", "false"),
        ] {
            let expr = parse_detached(&reader, text, None).unwrap();
            assert_eq!(parse_detached(&reader, &format!("{expr:?}"), None).unwrap(), expr);
            let mut work = Budget::new(10_000, Progress::default());
            let found = Evaluator::new(&reader.definitions).value(&expr, &State::default(), &mut work);
            assert_eq!(found.unwrap().to_string(), value, "{text}");
        }
    }
}
