//! Hoare logic: the verbs `verify` and `translate`.

mod conditions;
mod derivation;
mod explain;
mod outline;
mod runs;

use super::print::triple;
use super::symbolic::doubt;
use crate::answer::{Answer, Hint, Record, Status};
use crate::engine::Spent;
use crate::formula::Expr;
use crate::imperative::print::preamble;
use crate::imperative::{
    Abbreviations, Claim, Command, Kind, MOST_EXPLAINED, Obligation, Program, Refutation, Tree, decide_all,
    standing, undecided, unrefuted,
};
use crate::prover::{self, Verdict};
use crate::shape::{Block, Check, Marked, Role};
use crate::source::{Error, Result, Source, choices};
use conditions::Conditions;
use explain::Explainer;
use outline::outline;
use runs::{Failure, Runs, Sighting};

choices! {
    pub enum Target {
        Precondition = "precondition" "Weakest precondition",
        SmtLib = "smt-lib" "SMT-LIB",
    }
}

fn claimed(program: &Program) -> Result<(&Command, &Claim)> {
    program.command.as_ref().zip(program.claim.as_ref()).ok_or_else(|| {
        Error::new(program.end, "this program has no postcondition")
            .help("end it with an assertion, as in `{x >= 0} x := x + 1 {x > 0}`")
    })
}

fn check_variants(command: &Command, claim: &Claim) -> Result<()> {
    let lacks_variant =
        |part: &&Command| matches!(part.kind(), Kind::While(head, _) if head.variant.is_none());
    match command.parts().find(lacks_variant) {
        Some(part) if claim.total => {
            Err(Error::new(part.span(), "`[P] c [Q]` claims that this loop ends, so it needs a variant")
                .help(
                    "before `do`, write `variant` and a term that stays at least 0 and falls in every round",
                ))
        }
        _ => Ok(()),
    }
}

pub fn verify(source: &Source, program: &Program) -> Result<Answer> {
    let (command, claim) = claimed(program)?;
    check_variants(command, claim)?;
    let runs = || Runs::new(source, program, command, claim);
    let Ok(mut conditions) = Conditions::new(source, command, claim) else {
        return Ok(without_conditions(source, program, command, claim, &runs()));
    };
    decide_all(source, &mut conditions.obligations, &program.definitions);
    let (mut failure, mut sightings) = (None, Vec::new());
    if standing(&conditions.obligations) != Status::Proved {
        let runs = runs();
        failure = runs.failure(&conditions.obligations);
        sightings = runs.sightings(&mut conditions, failure.as_ref());
    }
    let (evaluator, work) = (prover::evaluator(&program.definitions), source.budget(prover::WORK));
    let mut explainer =
        Explainer { source, command, claim, evaluator, failure: failure.as_ref(), work, hints: Vec::new() };
    let checks = checks(&mut explainer, &conditions, &sightings);
    let (outline, text) = outline(source, program, claim, &conditions, checks);

    let answer = match &failure {
        Some(failure) => refuted(
            source,
            command,
            claim,
            failure,
            sightings.iter().flatten().any(|sighting| sighting.fails),
        ),
        None => without_failure(source, program, &conditions.obligations, claim.total),
    };
    let obligations: Vec<Record> =
        conditions.obligations.iter().map(|obligation| obligation.fields(source)).collect();
    let hints: Vec<_> =
        explainer.hints.into_iter().map(|message| Hint { code: "lost-fact", message }).collect();
    let answer = answer.with("obligations", obligations).with("hints", hints).with("outline", text);
    let answer = answer.show(Block::Outline(outline));
    let names = Abbreviations::new(source, &command.erased());
    Ok(match Tree::build(&names, "hoare", &mut |tree| derivation::derive(source, tree, &conditions, claim)) {
        Ok(tree) => tree.attach(answer),
        Err(_) => answer.with("derivation", ()).show(Block::note("The derivation is too large to show.")),
    })
}

fn checks(explainer: &mut Explainer, conditions: &Conditions, sightings: &[Option<Sighting>]) -> Vec<Check> {
    let mut explained = 0;
    let check = |(index, obligation): (usize, &Obligation)| {
        let sighting = sightings.get(index).and_then(Option::as_ref);
        let explanation = match &obligation.verdict {
            Verdict::Invalid(state) if explained < MOST_EXPLAINED => {
                explained += 1;
                Some(explainer.explain(obligation, &conditions.sites[index], state, sighting))
            }
            Verdict::Unknown(reason) => Some(undecided(reason)),
            _ => None,
        };
        obligation.check(explainer.source, explanation)
    };
    conditions.obligations.iter().enumerate().map(check).collect()
}

/// The obligations of a total triple show that its loops end, and say nothing of its calls.
fn without_failure(source: &Source, program: &Program, obligations: &[Obligation], total: bool) -> Answer {
    if total
        && standing(obligations) == Status::Proved
        && let Some(doubt) = doubt(source, &[program.erased()], &program.definitions)
    {
        return Answer::new(Status::Unknown)
            .with("counterexample", ())
            .verdict(format!("The triple holds if every call ends. {doubt}"));
    }
    unrefuted(obligations, total)
}

/// If no obligation's explanation tells of the failing run, it is shown here.
fn refuted(source: &Source, command: &Command, claim: &Claim, failure: &Failure, is_told: bool) -> Answer {
    let Failure { start, run } = failure;
    let (assigned, ends) = (command.assigned(), run.last.command.is_none());
    let results = run.last.state.only(|name| assigned.contains(name) && claim.postcondition.mentions(name));
    Refutation { start, last: &run.last.state, results, ends }.answer(source, is_told)
}

/// pre(c, Q) is too large to write down. A run may still refute the triple; and with no loop and no
/// assertion its one obligation can be decided by symbolic execution, which names the shared parts.
fn without_conditions(
    source: &Source,
    program: &Program,
    command: &Command,
    claim: &Claim,
    runs: &Runs,
) -> Answer {
    let is_plain = !runs.has_loop() && !command.parts().any(Command::is_assertion);
    let answer = if is_plain && runs.unrolled(0, prover::WORK) == Verdict::Valid {
        without_failure(source, program, &[], claim.total)
    } else if let Some(failure) = runs.failure(&[]) {
        refuted(source, command, claim, &failure, false)
    } else {
        Answer::new(Status::Unknown)
            .with("counterexample", ())
            .verdict("The obligations could not be built, and no failing run was found.")
    };
    let note = "The computed assertions grow too large to show. Assertions of your own between the commands keep them small.";
    answer.with("obligations", [(); 0]).with("outline", ()).with("derivation", ()).show(Block::note(note))
}

pub fn translate(source: &Source, program: &Program) -> Result<Answer> {
    let (command, claim) = claimed(program)?;
    let too_large = |_: Spent| {
        Error::new(claim.postcondition.span(), "the precondition of this grows too large to write down")
            .help("put assertions between the commands, so that each stretch is short")
    };
    let conditions = Conditions::new(source, command, claim).map_err(too_large)?;
    if source.choice::<Target>("to") == Target::SmtLib {
        check_variants(command, claim)?;
        let label = |obligation: &Obligation| {
            format!("{}, line {}", obligation.kind, source.locate(obligation.span).line)
        };
        let formulas: Vec<_> = conditions
            .obligations
            .iter()
            .map(|obligation| (label(obligation), obligation.formula()))
            .collect();
        let script = prover::smt_lib(&formulas, &program.definitions, &mut source.budget(prover::WORK))
            .map_err(too_large)?;
        return Ok(Answer::new(Status::Ok)
            .with("term", &script)
            .with("source", &script)
            .verdict("An obligation is valid if the solver answers `unsat` to it.")
            .show(Block::text("SMT-LIB", Marked::from(script).inside(Role::Code))));
    }
    let weakest = Claim { precondition: Expr::new(conditions.root.pre.form().clone()), ..claim.clone() };
    let term = source.print(|out| {
        triple(out, &weakest, command);
        if !program.state.is_empty() {
            out.push(", ");
            program.state.print(out);
        }
    });
    let snippet = source.print(|out| preamble(out, "while", &program.definitions)).text + &term.text + "\n";
    let (mut outline, _) = outline(source, program, &weakest, &conditions, Vec::new());
    outline.lines.remove(0);
    Ok(Answer::new(Status::Ok)
        .with("term", &term.text)
        .with("source", snippet)
        .verdict("The postcondition is pushed upwards through each command. A loop or an assertion stops it.")
        .show(Block::text("Precondition", source.print(|out| weakest.precondition.print(out))))
        .show(Block::Outline(outline)))
}
