//! The defining equations of ⟦e⟧σ at work: as a tree with one equation at each node, and as a chain.

use super::meaning::{Meaning, SHOWN, print_equation, print_meaning};
use super::syntax::Program;
use crate::answer::Answer;
use crate::formula::{Arithmetic, Connective, Expr, Form, Name, Quantifier, Undefined, Value};
use crate::shape::{Block, Derivation, Inference, Marked, Table};
use crate::source::Source;

/// A chain repeats the whole expression on each line, so it suits only small ones.
const LONGEST_CHAINED: usize = 15;

pub fn derive(source: &Source, program: &Program) -> Answer {
    let mut meaning = Meaning::new(source, program);
    let derived = meaning.value(&program.expr).and_then(|value| {
        // Each part is evaluated once more, so the tree has a budget of its own.
        Ok((value, tree(source, program, &mut Meaning::new(source, program))?))
    });
    match derived {
        Err(undefined) => meaning.failure(&undefined),
        Ok((value, derivation)) => (meaning.success(&value).with("derivation", derivation.nested()))
            .show(Block::Derivation(derivation))
            .show_all(chain(source, &program.expr, &mut meaning).map(Block::Table)),
    }
}

fn rule(form: &Form) -> &'static str {
    match form {
        Form::Variable(_) => "var",
        Form::Number(_) => "num",
        Form::Negate(_) => "neg",
        Form::Arithmetic(Arithmetic::Add, ..) => "add",
        Form::Arithmetic(Arithmetic::Subtract, ..) => "sub",
        Form::Arithmetic(Arithmetic::Multiply, ..) => "mul",
        Form::Arithmetic(Arithmetic::Divide, ..) => "div",
        Form::Arithmetic(Arithmetic::Remainder, ..) => "mod",
        Form::Arithmetic(Arithmetic::Power, ..) => "pow",
        Form::Truth(true) => "true",
        Form::Truth(false) => "false",
        Form::Compare(..) => "pred",
        Form::Not(_) => "not",
        Form::Connect(Connective::And, ..) => "and",
        Form::Connect(Connective::Or, ..) => "or",
        Form::Connect(Connective::Implies, ..) => "implies",
        Form::Connect(Connective::Iff, ..) => "iff",
        Form::Call(..) => "call",
        Form::If(..) => "cond",
        Form::Quantified(Quantifier::Forall, ..) => "forall",
        Form::Quantified(Quantifier::Exists, ..) => "exists",
    }
}

/// An inference whose premises are being derived.
struct Open<'a> {
    expr: &'a Expr,
    premises: Vec<usize>,
    values: Vec<Value>,
}

impl<'a> Open<'a> {
    fn new(expr: &'a Expr) -> Self {
        Open { expr, premises: Vec::new(), values: Vec::new() }
    }

    fn next_premise(&self, meaning: &mut Meaning) -> Option<&'a Expr> {
        match (self.expr.form(), &self.values[..]) {
            (Form::Quantified(..), _) | (Form::If(..), [_, _]) => None,
            (Form::If(_, yes, no), &[Value::Truth(test)]) => Some(if test { yes } else { no }),
            // An operand that is not needed may have no value, and then there is no premise to give.
            (Form::Connect(connective, _, right), &[Value::Truth(left)])
                if connective.settled_by(left).is_some() =>
            {
                meaning.has_value(right).then_some(right)
            }
            (form, values) => form.children().nth(values.len()),
        }
    }

    fn value(&self, meaning: &mut Meaning) -> Result<Value, Undefined> {
        if let (Form::If(..), Some(branch)) = (self.expr.form(), self.values.last()) {
            return Ok(branch.clone());
        }
        let mut values = self.values.iter().map(Value::literal);
        meaning.value(
            &self.expr.map(|operand| Ok::<_, Undefined>(values.next().unwrap_or_else(|| operand.clone())))?,
        )
    }
}

fn tree(source: &Source, program: &Program, meaning: &mut Meaning) -> Result<Derivation, Undefined> {
    let mut derivation = Derivation::new("denotational");
    derivation.legend.push(source.print_within(SHOWN, |out| {
        out.symbol("σ = ", "s = ");
        program.state.print(out);
    }));
    let mut path = vec![Open::new(&program.expr)];
    while let Some(open) = path.pop() {
        if let Some(premise) = open.next_premise(meaning) {
            path.extend([open, Open::new(premise)]);
            continue;
        }
        let (value, expr) = (open.value(meaning)?, open.expr);
        let decided = meaning.deciding_values(expr, &value);
        let index = derivation.add(Inference {
            side: decided.map(|state| source.print_within(SHOWN, |out| state.print(out))),
            span: Some(source.locate(expr.span())),
            ..Inference::new(
                rule(expr.form()),
                source.print(|out| print_equation(out, expr, &value)),
                open.premises,
            )
        })?;
        if let Some(parent) = path.last_mut() {
            parent.premises.push(index);
            parent.values.push(value);
        }
    }
    Ok(derivation)
}

/// `⟦x·y⟧σ = ⟦x⟧σ·⟦y⟧σ = 4·⟦y⟧σ = 4·5 = 20`, for an expression made of operators alone.
fn chain(source: &Source, expr: &Expr, meaning: &mut Meaning) -> Option<Table> {
    let is_plain = |part: &Expr| !matches!(part.form(), Form::If(..) | Form::Call(..) | Form::Quantified(..));
    if !(2..=LONGEST_CHAINED).contains(&expr.size()) || !expr.parts().all(is_plain) {
        return None;
    }
    let mut chain = Chain { source, meaning, pending: Vec::new(), reason: "" };
    let mut line = chain.postpone(expr);
    let mut rows = vec![vec![source.print(|out| line.print(out)), Marked::default()]];
    while !is_literal(&line) {
        line = chain.step(&line).ok()?;
        let equation = source.print_within(SHOWN, |out| {
            out.push("= ");
            line.print(out);
        });
        rows.push(vec![equation, Marked::words(chain.reason)]);
    }
    Some(Table { label: "Equation by equation".into(), columns: Vec::new(), rows })
}

/// A line of a chain is an expression in which each `⟦e⟧σ` still to be worked out is a variable of that name.
struct Chain<'a, 'b> {
    source: &'a Source,
    meaning: &'a mut Meaning<'b>,
    pending: Vec<(Name, Expr)>,
    /// What the last step did.
    reason: &'static str,
}

impl Chain<'_, '_> {
    fn postpone(&mut self, expr: &Expr) -> Expr {
        let name = Name::from(self.source.print(|out| print_meaning(out, expr)).text);
        self.pending.push((name.clone(), expr.clone()));
        Expr::variable(&name)
    }

    /// Works on the leftmost part that is not yet a value.
    fn step(&mut self, line: &Expr) -> Result<Expr, Undefined> {
        let postponed = self.pending.iter().find(|(name, _)| Expr::variable(name) == *line);
        if let Some((_, expr)) = postponed.cloned() {
            self.reason = rule(expr.form());
            return match expr.form() {
                Form::Variable(_) => Ok(self.meaning.value(&expr)?.literal()),
                _ => expr.map(|operand| Ok(self.postpone(operand))),
            };
        }
        match line.form().children().find(|operand| !is_literal(operand)) {
            Some(first) => {
                line.map(|operand| if operand.is(first) { self.step(operand) } else { Ok(operand.clone()) })
            }
            None => {
                self.reason = "";
                Ok(self.meaning.value(line)?.literal())
            }
        }
    }
}

fn is_literal(expr: &Expr) -> bool {
    match expr.form() {
        Form::Negate(operand) => matches!(operand.form(), Form::Number(size) if !size.is_zero()),
        form => matches!(form, Form::Number(_) | Form::Truth(_)),
    }
}
