//! ⊨ F and its relatives: validity, satisfiability, and equal meaning. Each asks the prover for a state,
//! and shows the formula at the state that it finds.

use super::meaning::{SHOWN, brief, show_state};
use super::syntax::{Program, read_both};
use crate::answer::{Answer, Hint, Status};
use crate::engine::Budget;
use crate::formula::{Comparison, Connective, Definitions, Evaluator, Expr, Form, Sort, State};
use crate::prover::{self, Outcome, Verdict};
use crate::shape::{Block, Marked, Table};
use crate::source::{Error, Result, Source, choices};

choices! {
    pub enum Goal {
        Valid = "valid" "Valid",
        Satisfiable = "satisfiable" "Satisfiable",
    }
}

choices! {
    pub enum By {
        Meaning = "meaning" "Equal meaning",
        Alpha = "alpha" "Equal up to bound names",
    }
}

/// The most parts of a formula whose truth is listed.
const MOST_PARTS: usize = 12;

pub fn verify(source: &Source) -> Result<Answer> {
    let program = Program::read(source)?;
    let (formula, definitions) = (program.formula()?, program.definitions());
    let budget = &mut source.budget(prover::WORK);
    let at = |label, wanted, state: &State| {
        show_at(source, label, prover::matrix(formula, wanted), state, definitions)
    };
    let whole = || Block::text("Formula", source.print(|out| formula.print(out)));
    Ok(match source.choice("goal") {
        Goal::Valid => match prover::decide(formula, definitions, budget) {
            Verdict::Valid => Answer::new(Status::Proved)
                .verdict("The formula is valid: it is true in every state.")
                .show(whole()),
            Verdict::Invalid(state) => Answer::new(Status::Refuted)
                .with("counterexample", &state)
                .verdict(format!("The formula is not valid: it is false {}.", place(&state)))
                .show_all(at("Counterexample", false, &state)),
            Verdict::Unknown(reason) => unknown("the formula is valid", reason),
        },
        Goal::Satisfiable => match prover::find(formula, true, definitions, budget) {
            Outcome::Found(state) => Answer::new(Status::Proved)
                .with("witness", &state)
                .verdict(format!("The formula is satisfiable: it is true {}.", place(&state)))
                .show_all(at("Witness", true, &state)),
            Outcome::Impossible => Answer::new(Status::Refuted)
                .verdict("The formula is unsatisfiable: it is false in every state.")
                .show(whole()),
            Outcome::Unknown(reason) => unknown("the formula is satisfiable", reason),
        },
    })
}

fn place(state: &State) -> &'static str {
    if state.is_empty() { "in every state" } else { "at these values" }
}

fn unknown(claim: &str, reason: String) -> Answer {
    Answer::new(Status::Unknown)
        .with("hints", [Hint { code: "undecided", message: reason.clone() }])
        .verdict(format!("The prover could not decide whether {claim}."))
        .show_all([Block::note(reason), prover::smt_lib_action()])
}

/// A state, and the formula there: whole, and then part by part.
fn show_at(
    source: &Source,
    label: &str,
    formula: &Expr,
    state: &State,
    definitions: &Definitions,
) -> Vec<Block> {
    let mut blocks = Vec::from_iter((!state.is_empty()).then(|| show_state(source, label, state)));
    let budget = &mut source.budget(prover::WORK / 4);
    if let (false, Ok(instance)) = (state.is_empty(), formula.in_state(state, budget)) {
        blocks.push(Block::text("There it says", brief(source, &instance)));
    }
    let (evaluator, mut pending, mut rows) = (prover::evaluator(definitions), vec![formula], Vec::new());
    while let Some(part) = pending.pop().filter(|_| rows.len() <= MOST_PARTS) {
        if let Form::Connect(..) | Form::Not(_) = part.form() {
            pending.extend(part.form().children().rev());
        } else if let Ok(truth) = evaluator.truth(part, state, budget) {
            let worked = with_values(part, state, evaluator, budget).map(|worked| brief(source, &worked));
            rows.push(vec![
                brief(source, part),
                worked.unwrap_or_default(),
                Marked::words(&truth.to_string()),
            ]);
        }
    }
    if rows.len() <= MOST_PARTS && rows.iter().any(|row| !row[1].text.is_empty()) {
        let columns = ["Part", "Its values", "Truth"].map(String::from).into();
        blocks.push(Block::Table(Table { label: "Part by part".into(), columns, rows }));
    }
    blocks
}

/// A comparison or a call, with the values of its operands in their place.
fn with_values(atom: &Expr, state: &State, evaluator: Evaluator, budget: &mut Budget) -> Option<Expr> {
    let (Form::Compare(..) | Form::Call(..)) = atom.form() else { return None };
    atom.map(|operand| evaluator.value(operand, state, budget).map(|value| value.literal())).ok()
}

pub fn compare(source: &Source) -> Result<Answer> {
    let by: By = source.choice("by");
    let (exprs, definitions) = read_both(source, by == By::Alpha)?;
    if by == By::Alpha {
        return Ok(match exprs[0].alpha_equal(&exprs[1]) {
            true => Answer::new(Status::Equivalent)
                .verdict("They are the same, up to the names of bound variables."),
            false => Answer::new(Status::Different)
                .verdict("They differ in more than the names of bound variables."),
        });
    }
    Ok(match prover::decide(&agreement(&exprs)?, &definitions, &mut source.budget(prover::WORK)) {
        Verdict::Valid => {
            Answer::new(Status::Equivalent).verdict("They have the same meaning in every state.")
        }
        Verdict::Unknown(reason) => unknown("they always agree", reason),
        Verdict::Invalid(state) => {
            let row = |expr: &Expr| {
                let value =
                    prover::evaluator(&definitions).value(expr, &state, &mut source.budget(prover::WORK));
                let value = source
                    .print_within(SHOWN, |out| value.iter().for_each(|value| value.literal().print(out)));
                vec![brief(source, expr), value]
            };
            let (columns, rows) =
                (vec!["Expression".into(), "Value".into()], exprs.iter().map(row).collect());
            Answer::new(Status::Different)
                .with("witness", &state)
                .verdict(format!("Their meanings differ {}.", place(&state)))
                .show_all((!state.is_empty()).then(|| show_state(source, "Witness", &state)))
                .show(Block::Table(Table { label: "Both values".into(), columns, rows }))
        }
    })
}

/// `a = b` for terms, and `a ⇔ b` for formulas.
pub fn agreement([first, second]: &[Expr; 2]) -> Result<Expr> {
    match (first.sort(), second.sort()) {
        (Sort::Term, Sort::Term) => Ok(first.compare(Comparison::Equal, second)),
        (Sort::Formula, Sort::Formula) => Ok(first.connect(Connective::Iff, second)),
        _ => Err(Error::new(second.span(), "a term and a formula cannot have the same meaning")
            .help("compare two terms, or two formulas")),
    }
}
