//! The same expression written another way: with all its parentheses, after `[t/x]`, or in SMT-LIB.

use rustc_hash::FxHashSet;

use super::syntax::{Program, read_both};
use super::validity::{Goal, agreement};
use super::variables::{Place, place};
use crate::answer::{Answer, Status};
use crate::engine::Spent;
use crate::formula::{Expr, Form, Name, Printer, Sort, Style, parse_detached};
use crate::limits;
use crate::prover;
use crate::shape::{Block, Marked, Role};
use crate::source::{Error, Result, Source, choices};

choices! {
    pub enum Target {
        Parenthesised = "parenthesised" "Every parenthesis",
        Substituted = "substituted" "Substitution",
        SmtLib = "smt-lib" "SMT-LIB",
    }
}

pub fn translate(source: &Source) -> Result<Answer> {
    match source.choice("to") {
        Target::Parenthesised => {
            let program = Program::read(source)?;
            let verdict = "This is how the conventions of precedence and grouping read it.";
            Ok(translation(source, &program, &program.expr, Printer::new(Style::Parenthesised), verdict))
        }
        Target::Substituted => substituted(source, &Program::read(source)?),
        Target::SmtLib => smt_lib(source),
    }
}

fn translation(source: &Source, program: &Program, expr: &Expr, printer: Printer, verdict: &str) -> Answer {
    let term = source.print(|out| printer.print(out, expr));
    let snippet = source.print(|out| {
        out.push("#lang arith\n");
        program.definitions().print(out);
        out.push(&term.text);
        if !program.state.is_empty() {
            out.push(", ");
            program.state.print(out);
        }
        out.push("\n");
    });
    if snippet.cut {
        return too_large(Spent::Size("the result"));
    }
    let answer = Answer::new(Status::Ok).with("term", &term.text).with("source", snippet.text);
    answer.verdict(verdict).show(Block::text("Result", term))
}

fn too_large(spent: Spent) -> Answer {
    Answer::new(Status::OutOfFuel).verdict(format!("The translation stopped: {spent}."))
}

fn substituted(source: &Source, program: &Program) -> Result<Answer> {
    let (name, term) = substitution(source, program)?;
    let result = match program.expr.substitute(&name, &term, &mut source.budget(limits::WORK)) {
        Ok(result) => result,
        Err(spent) => return Ok(too_large(spent)),
    };
    let renamed = renamed_binders(&program.expr, &result);
    let printer = Printer {
        style: Style::Mathematics,
        mark: &|part| part.is(&term).then_some(Role::Copy),
        mark_binder: &|part| renamed.contains(&place(part)).then_some(Role::Renamed),
    };
    let verdict = match (program.expr.mentions(&name), renamed.len()) {
        (false, _) => format!("`{name}` is not free here, so nothing changes."),
        (true, 0) => format!("Each free `{name}` is replaced."),
        (true, _) => {
            format!("Each free `{name}` is replaced, after renaming each binder that would capture.")
        }
    };
    Ok(translation(source, program, &result, printer, &verdict))
}

/// The option `substitute`: `x := t`.
fn substitution(source: &Source, program: &Program) -> Result<(Name, Expr)> {
    let fault = |message: String| {
        Error::new(source.option_span("substitute"), message).help("write it as `#substitute x := y + 1`")
    };
    let text = source.option("substitute").ok_or_else(|| fault("nothing says what to substitute".into()))?;
    let sides = text.split_once(":=").or_else(|| text.split_once('≔'));
    let (variable, term) = sides.ok_or_else(|| fault("this substitution has no `:=`".into()))?;
    let read = |text| {
        parse_detached(&program.reader, text, Some(Sort::Term))
            .map_err(|error| fault(format!("in the substitution, {}", error.message)))
    };
    match read(variable)?.form() {
        Form::Variable(name) => Ok((name.clone(), read(term)?)),
        _ => Err(fault("only a variable can be replaced".into())),
    }
}

fn renamed_binders(before: &Expr, after: &Expr) -> FxHashSet<Place> {
    let (mut pending, mut renamed) = (vec![(before, after)], FxHashSet::default());
    while let Some((before, after)) = pending.pop() {
        if let (Form::Quantified(_, old, _), Form::Quantified(_, new, _)) = (before.form(), after.form())
            && old != new
        {
            renamed.insert(place(after));
        }
        pending.extend(before.form().children().zip(after.form().children()));
    }
    renamed
}

/// The question that `verify` asks or, of two programs, the one that `compare` asks.
fn smt_lib(source: &Source) -> Result<Answer> {
    let (claim, formula, definitions) = if source.has_two_programs() {
        let (exprs, definitions) = read_both(source, false)?;
        ("the two have the same meaning", agreement(&exprs)?, definitions)
    } else {
        let program = Program::read(source)?;
        let (claim, formula) = match source.choice("goal") {
            Goal::Valid => ("the formula is valid", program.formula()?.clone()),
            Goal::Satisfiable => ("the formula is unsatisfiable", program.formula()?.negated()),
        };
        (claim, formula, program.reader.definitions)
    };
    let claims = [(format!("Claim: {claim}."), formula)];
    Ok(match prover::smt_lib(&claims, &definitions, &mut source.budget(prover::WORK)) {
        Err(spent) => too_large(spent),
        Ok(script) => (Answer::new(Status::Ok).with("term", &script).with("source", &script))
            .verdict(format!("Give this to any SMT solver. If it answers unsat, then {claim}."))
            .show(Block::text("SMT-LIB", Marked::from(script).inside(Role::Code))),
    })
}
