//! The verb `verify`, `{P} M {Q}`. The copy rule removes the procedures, what is left is executed
//! symbolically, and the prover decides the obligations. If one fails, runs are tried.

mod explain;
mod outline;
mod residue;
mod symbolic;
mod value;

use std::collections::BTreeSet;

use super::machine::Code;
use super::{Expressions, FreeNames, Ground, Primitive, Program, Setting, mentions};
use crate::answer::{Answer, Record, Status};
use crate::engine::Budget;
use crate::formula::{Comparison, Expr, Name, State};
use crate::imperative::{
    Obligation, Refutation, SEARCH, completed, decide_all, small_states, standing, unrefuted,
};
use crate::prover::{self, Verdict};
use crate::shape::Block;
use crate::source::{Error, Result, Source};
use residue::residue;
use symbolic::{Conditions, Obstacle};

/// The steps of a run from each small state, and from a state that the prover suggests.
const SHORT_RUN: u64 = 25_000;
const LONG_RUN: u64 = 2_000_000;
/// The obligations whose counterexamples are tried as start states.
const MOST_CANDIDATES: usize = 16;

/// A triple, with each loop of its program still a construct.
pub struct Triple {
    program: Program,
    precondition: Expr,
    postcondition: Expr,
    variables: BTreeSet<Name>,
}

pub fn verify(source: &Source, expressions: Expressions) -> Result<Answer> {
    // Mistakes are reported on the program as every other verb reads it.
    let runnable = Setting::new(source, expressions)?.load(FreeNames::Unbound, None)?;
    let triple = Triple::new(
        Setting { keeps_loops: true, ..Setting::new(source, expressions)? }.load(FreeNames::Unbound, None)?,
    )?;
    let residue = residue(&triple);
    let mut conditions =
        residue.clone().map_err(Obstacle::from).and_then(|residue| Conditions::new(&triple, &residue));
    let obligations = conditions.as_mut().map_or(&mut [][..], |conditions| &mut conditions.obligations[..]);
    decide_all(source, obligations, &triple.program.setting.arithmetic.definitions);

    let obligations = conditions.as_ref().map_or(&[][..], |conditions| &conditions.obligations[..]);
    let is_proved = conditions.is_ok() && standing(obligations) == Status::Proved;
    let failure = (!is_proved).then(|| triple.failure(&runnable, obligations)).flatten();
    let answer = match (&failure, &conditions) {
        (Some([start, last]), _) => {
            let results =
                last.only(|name| triple.postcondition.mentions(name) && start.get(name) != last.get(name));
            Refutation { start, last, results, ends: true }.answer(source, false)
        }
        (None, Ok(_)) => unrefuted(obligations, false),
        (None, Err(obstacle)) => Answer::new(Status::Unknown)
            .with("counterexample", ())
            .with("reason", obstacle.to_string())
            .verdict(format!("{obstacle} No failing run was found.")),
    };
    let answer = answer
        .with("obligations", obligations.iter().map(|it| it.fields(source)).collect::<Vec<Record>>())
        .with("derivation", ());
    Ok(match residue {
        Ok(residue) => {
            outline::attach(answer, &triple, &residue, conditions.as_ref().ok(), failure.is_some())
        }
        Err(_) => answer
            .with("residue", ())
            .with("outline", ())
            .show(Block::note("The residue is too large to show.")),
    })
}

impl Triple {
    fn new(program: Program) -> Result<Self> {
        let Some(claim) = &program.claim else {
            return Err(Error::new(program.setting.source.program().end(), "this program has no assertions")
                .help("put it between two, as in `{x >= 0} x := !x + 1 {x > 0}`"));
        };
        let is_open = program.setting.types.parts(program.of).is_none();
        if program.ground() != Some(Ground::Command) && !is_open {
            return Err(Error::new(
                program.written.span(),
                "a triple is about a command, and this is not one",
            )
            .help("assign its result to a variable, as in `r := …`, and speak of that"));
        }
        if let Some(snapback) = mentions(&program.written, Primitive::Snapback) {
            return Err(
                Error::new(snapback.span(), "there is no proof rule for `snapback`").help("leave it out")
            );
        }
        let [precondition, postcondition] =
            claim.each_ref().map(|formula| symbolic::with_definitions(&program.setting, formula));
        let (precondition, postcondition) = (precondition?, postcondition?);
        let asserted = [&precondition, &postcondition].into_iter().flat_map(Expr::free_variables);
        let variables = asserted.chain(program.term.free_variables().cloned()).collect();
        Ok(Triple { program, precondition, postcondition, variables })
    }

    fn source(&self) -> &Source {
        &self.program.setting.source
    }

    /// What is known of a variable from its type alone.
    fn range(&self, variable: &Name) -> Option<Expr> {
        let is_natural = self.program.setting.expressions == Expressions::Passive;
        is_natural.then(|| Expr::variable(variable).compare(Comparison::AtLeast, &Expr::integer(0)))
    }

    /// What is known at the start.
    fn given(&self) -> Vec<Expr> {
        [self.precondition.clone()]
            .into_iter()
            .chain(self.variables.iter().filter_map(|name| self.range(name)))
            .collect()
    }

    /// The start and the end of a run that breaks the triple, with cheap places tried first.
    fn failure(&self, runnable: &Program, obligations: &[Obligation]) -> Option<[State; 2]> {
        let (definitions, given) =
            (&self.program.setting.arithmetic.definitions, Expr::all(&self.given()).checked().ok()?);
        let (evaluator, mut code) =
            (prover::evaluator(definitions), Code::new(&completed(&State::default(), &self.variables)));
        let entry = code.add(&runnable.term);
        let fails = |start: &State, fuel: u64, work: &mut Budget| {
            let outcome =
                work.within(SEARCH.glance + 4 * fuel, |work| code.run(entry, &[], start, fuel, work));
            let last = outcome.state(start);
            let mut is_false = || {
                work.within(prover::WORK, |work| evaluator.truth(&self.postcondition, &last, work))
                    == Ok(false)
            };
            (matches!(outcome.result, Ok(Some(_))) && is_false()).then(|| [start.clone(), last])
        };
        let search = |units| {
            let visit = |start: &State, work: &mut Budget| {
                fails(start, SHORT_RUN + u64::from(runnable.term.size()), work)
            };
            small_states(&self.variables, &given, evaluator, &mut self.source().budget(units), visit)
        };
        let work = &mut self.source().budget(8 * prover::WORK);
        // With no obligations, any state in which the precondition holds is a candidate.
        let any = obligations
            .is_empty()
            .then(|| work.within(prover::WORK, |work| prover::decide(&given.negated(), definitions, work)));
        let verdicts = obligations.iter().map(|obligation| &obligation.verdict).chain(&any);
        let candidates = verdicts.filter_map(|verdict| match verdict {
            Verdict::Invalid(state) => Some(completed(state, &self.variables)),
            _ => None,
        });
        let suggested = || {
            candidates.take(MOST_CANDIDATES).find_map(|start| {
                (evaluator.truth(&given, &start, work) == Ok(true)).then(|| fails(&start, LONG_RUN, work))?
            })
        };
        search(SEARCH.glance).or_else(suggested).or_else(|| search(SEARCH.thorough))
    }
}
