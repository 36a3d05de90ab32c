//! Writes formulas in SMT-LIB, for any solver to check: `unsat` means that the formula is valid.
//!
//! SMT-LIB leaves division by 0 open and has no power, so the script defines our operators itself. Every
//! name of the user's gets a prefix, which keeps it from any word of the solver's, and is spelled in ASCII.

use std::collections::BTreeSet;

use dashu_int::IBig;

use super::evaluator;
use super::termination::terminates;
use crate::engine::{Budget, Spent};
use crate::formula::{
    Arithmetic, Callee, Comparison, Connective, Definition, Definitions, Expr, Form, Quantifier, Sort,
};
use crate::language::View;
use crate::limits;
use crate::shape::{Action, Block};

/// Our operators, each with its definition. A script has those that it uses.
const OPERATORS: [(&str, &str); 4] = [
    ("quotient", "(define-fun quotient ((a Int) (b Int)) Int (ite (= b 0) 0 (div a b)))"),
    ("remainder", "(define-fun remainder ((a Int) (b Int)) Int (ite (= b 0) a (mod a b)))"),
    ("divides", "(define-fun divides ((a Int) (b Int)) Bool (= 0 (ite (= a 0) b (mod b a))))"),
    ("power", "(define-fun-rec power ((a Int) (n Int)) Int (ite (<= n 0) 1 (* a (power a (- n 1)))))"),
];

/// A power with a numeral up to this is written as a product, which solvers handle far better.
const MOST_EXPANDED: usize = 16;

/// The button that stands beside an unknown verdict.
pub fn smt_lib_action() -> Block {
    Block::Action(
        Action::new("Write it in SMT-LIB, for another solver", View::Translation).option("to", "smt-lib"),
    )
}

/// A script with one `check-sat` for each formula, in order and under its label.
pub fn smt_lib(
    formulas: &[(String, Expr)],
    definitions: &Definitions,
    budget: &mut Budget,
) -> Result<String, Spent> {
    let mut script = Script { text: String::new(), operators: BTreeSet::new(), called: BTreeSet::new() };
    for (label, formula) in formulas {
        let label: String =
            label.chars().map(|letter| if letter.is_control() { ' ' } else { letter }).collect();
        let (open, close) = if formulas.len() > 1 { ("(push 1)\n", "(pop 1)\n") } else { ("", "") };
        script.text += &format!("\n; {label}\n{open}");
        for name in formula.free_variables() {
            script.text += &format!("(declare-const {} Int)\n", variable(&name));
        }
        script.text += "(assert (not ";
        script.expr(formula)?;
        script.text += &format!("))\n(check-sat)\n{close}");
    }
    let mut parts = vec![std::mem::take(&mut script.text)];
    // A definition calls only itself and earlier ones, so one pass backwards finds all that are needed.
    for definition in definitions.all().iter().rev() {
        if script.called.contains(&definition.callee.index) {
            let is_known =
                !definition.is_recursive() || terminates(definition, evaluator(definitions), budget);
            script.definition(definition, is_known)?;
            parts.push(std::mem::take(&mut script.text));
        }
    }
    let operators = OPERATORS.iter().rev().filter(|(name, _)| script.operators.contains(name));
    parts.extend(operators.map(|(_, definition)| format!("{definition}\n")));
    parts.push(
        "; Each check asserts that a formula fails, so unsat means that it holds.\n(set-logic ALL)\n".into(),
    );
    Ok(parts.into_iter().rev().collect())
}

struct Script {
    text: String,
    operators: BTreeSet<&'static str>,
    /// The indices of the definitions that are used.
    called: BTreeSet<usize>,
}

enum Piece<'a> {
    Expr(&'a Expr),
    Text(String),
}

impl Script {
    /// An equation that may not terminate could be false, and then a solver would prove anything from it.
    fn definition(&mut self, definition: &Definition, terminates: bool) -> Result<(), Spent> {
        let name = function(&definition.callee);
        let sort = if definition.callee.sort == Sort::Term { "Int" } else { "Bool" };
        if !terminates {
            let sorts = vec!["Int"; definition.parameters.len()].join(" ");
            self.text += "; Not known to terminate, so left undefined: sat may be a false alarm.\n";
            self.text += &format!("(declare-fun {name} ({sorts}) {sort})\n");
            return Ok(());
        }
        let command = if definition.is_recursive() { "define-fun-rec" } else { "define-fun" };
        let parameters: Vec<_> =
            definition.parameters.iter().map(|name| format!("({} Int)", variable(name))).collect();
        self.text += &format!("({command} {name} ({}) {sort}\n  ", parameters.join(" "));
        self.expr(&definition.body)?;
        self.text += ")\n";
        Ok(())
    }

    fn expr(&mut self, expr: &Expr) -> Result<(), Spent> {
        let mut pending = vec![Piece::Expr(expr)];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(text) => self.text += &text,
                Piece::Expr(expr) => pending.extend(self.pieces(expr).into_iter().rev()),
            }
            if self.text.len() > limits::OUTPUT {
                return Err(Spent::Size("the script"));
            }
        }
        Ok(())
    }

    fn pieces<'a>(&mut self, expr: &'a Expr) -> Vec<Piece<'a>> {
        let head = match expr.form() {
            Form::Number(value) => return vec![Piece::Text(value.to_string())],
            Form::Truth(value) => return vec![Piece::Text(value.to_string())],
            Form::Variable(name) => return vec![Piece::Text(variable(name))],
            Form::Arithmetic(Arithmetic::Power, base, exponent) if small(exponent).is_some() => {
                let factors = " base".repeat(small(exponent).unwrap_or(0));
                let product = Piece::Text(format!(")) (*{factors}))"));
                return vec![Piece::Text("(let ((base ".into()), Piece::Expr(base), product];
            }
            Form::Call(callee, _) => {
                self.called.insert(callee.index);
                function(callee)
            }
            Form::Quantified(Quantifier::Forall, name, _) => format!("forall (({} Int))", variable(name)),
            Form::Quantified(Quantifier::Exists, name, _) => format!("exists (({} Int))", variable(name)),
            form => {
                self.operators.insert(operator(form));
                operator(form).to_owned()
            }
        };
        let mut operands = expr.form().children().peekable();
        if operands.peek().is_none() {
            return vec![Piece::Text(head)];
        }
        let operands = operands.flat_map(|operand| [Piece::Text(" ".into()), Piece::Expr(operand)]);
        [Piece::Text(format!("({head}"))]
            .into_iter()
            .chain(operands)
            .chain([Piece::Text(")".into())])
            .collect()
    }
}

fn small(exponent: &Expr) -> Option<usize> {
    let Form::Number(value) = exponent.form() else { return None };
    usize::try_from(value).ok().filter(|value| (2..=MOST_EXPANDED).contains(value))
}

fn operator(form: &Form) -> &'static str {
    let is_nonzero = |divisor: &Expr| matches!(divisor.form(), Form::Number(value) if *value != IBig::ZERO);
    match form {
        Form::Arithmetic(Arithmetic::Add, ..) => "+",
        Form::Arithmetic(Arithmetic::Subtract, ..) | Form::Negate(_) => "-",
        Form::Arithmetic(Arithmetic::Multiply, ..) => "*",
        Form::Arithmetic(Arithmetic::Divide, _, divisor) if is_nonzero(divisor) => "div",
        Form::Arithmetic(Arithmetic::Divide, ..) => "quotient",
        Form::Arithmetic(Arithmetic::Remainder, _, divisor) if is_nonzero(divisor) => "mod",
        Form::Arithmetic(Arithmetic::Remainder, ..) => "remainder",
        Form::Arithmetic(Arithmetic::Power, ..) => "power",
        Form::Compare(Comparison::Equal, ..) | Form::Connect(Connective::Iff, ..) => "=",
        Form::Compare(Comparison::Unequal, ..) => "distinct",
        Form::Compare(Comparison::Less, ..) => "<",
        Form::Compare(Comparison::Greater, ..) => ">",
        Form::Compare(Comparison::AtMost, ..) => "<=",
        Form::Compare(Comparison::AtLeast, ..) => ">=",
        Form::Compare(Comparison::Divides, ..) => "divides",
        Form::Connect(Connective::And, ..) => "and",
        Form::Connect(Connective::Or, ..) => "or",
        Form::Connect(Connective::Implies, ..) => "=>",
        Form::Not(_) => "not",
        _ => "ite",
    }
}

fn variable(name: &str) -> String {
    format!("${}", ascii(name))
}

/// The index tells apart two definitions of one name.
fn function(callee: &Callee) -> String {
    format!("${}.{}", ascii(&callee.name), callee.index)
}

/// A prime becomes `!`, and any other unusual character its code point, as in `%3b1%` for `α`.
fn ascii(name: &str) -> String {
    let spell = |letter: char| match letter {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' => letter.to_string(),
        '\'' => "!".to_owned(),
        _ => format!("%{:x}%", u32::from(letter)),
    };
    name.chars().map(spell).collect()
}
