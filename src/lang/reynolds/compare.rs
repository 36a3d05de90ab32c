//! The verb `compare`: observational equivalence (Definition 2), by three kinds of proof or by a context.

use super::finite::{self, Finding};
use super::models::{Model, Reading, meaning};
use super::ppcf::{Ppcf, intruder};
use super::verbs::typing;
use crate::answer::{Answer, Status};
use crate::calculus::{Built, Part, Term};
use crate::engine::{Budget, Spent};
use crate::formula::State;
use crate::language::View;
use crate::limits;
use crate::procedural::{
    Experiment, Expressions::Passive, FreeNames, Interpreter, Operator, Outcome, Pair, Phrase, Primitive,
    Setting, Typing, beta_normal, compare_alpha, eta_normal, mentions, proved,
};
use crate::shape::{Action, Block};
use crate::source::{Choices, Result, Source, choices};

choices! { pub enum Relation { Observation = "observation" "Observation", Alpha = "alpha" "Alpha" } }

/// The disagreements in P from which a context is sought.
const MOST_DISAGREEMENTS: usize = 50;

pub fn compare(source: &Source) -> Result<Answer> {
    if source.choice::<Relation>("by") == Relation::Alpha {
        return compare_alpha(source, Passive);
    }
    let pair = Setting::new(source, Passive)?.load_pair()?;
    let model = if source.choice::<Model>("semantics") == Model::C { Model::C } else { Model::S };
    let interpreter: Interpreter =
        &|program, cells, fuel, work| interpret(&pair.both.setting, model, program, cells, fuel, work);
    let has_snapback = source.switch("snapback");
    let directives = format!("#snapback on\n#semantics {}\n", model.choice().value);
    let mut experiment = Experiment::new(&pair, has_snapback.then_some((interpreter, directives)))?;

    // Closed programs are just run. And in C an argument is read early, which a command under snapback can
    // tell, so there a context may separate two phrases that have one normal form.
    let (is_closed, reads_early) = (experiment.arguments.is_empty(), has_snapback && model == Model::C);
    if is_closed && reads_early {
        // The types say which arguments are read early, so the annotations count.
        experiment.sides = pair.written.clone();
    }
    let runs_first = is_closed || reads_early;
    let searched = runs_first.then(|| experiment.search());
    if let Some(answer) = searched.clone().filter(|answer| answer.status() != Status::Unknown) {
        return Ok(answer);
    }
    let has_beta = !(reads_early && may_snap_back(&pair, &experiment));
    if let Some(answer) = by_normal_forms(&pair, has_beta) {
        return Ok(answer);
    }
    let typing = typing(&pair.both, &pair.both.written)?;
    let is_ppcf = intruder(&typing).is_none();
    match is_ppcf
        .then(|| finite::compare(&experiment, &typing, &mut source.budget(limits::WORK * 8)))
        .flatten()
    {
        Some(Finding::Agree(count)) if !has_snapback || model == Model::C => {
            let theorem = if has_snapback {
                "Lemma 1 carries that over to model C"
            } else {
                "Proposition 4 carries that over to all contexts"
            };
            let tuples =
                if count > 1 { format!(" on all {count} choices of arguments") } else { String::new() };
            let reason = format!("in model P they agree{tuples}, and {theorem}");
            return Ok(proved("model-P", &reason));
        }
        Some(Finding::Differ(tuples)) => {
            if let Some(answer) = tuples
                .iter()
                .take(MOST_DISAGREEMENTS)
                .find_map(|arguments| experiment.try_arguments(arguments))
            {
                return Ok(answer);
            }
        }
        _ => {}
    }
    Ok(searched.unwrap_or_else(|| experiment.search()))
}

fn interpret(
    setting: &Setting,
    model: Model,
    program: &Term,
    cells: &State,
    fuel: u64,
    work: &mut Budget,
) -> Outcome {
    let reading = match model {
        Model::C => Typing::new(setting, program, cells, FreeNames::Unbound, work)
            .map(|typing| Reading::by_types(&typing)),
        _ => Ok(Reading::Never),
    };
    match reading {
        Ok(reading) => meaning(program, &reading, cells, fuel, work).outcome,
        Err(spent) => Outcome { result: Err(spent), cells: Vec::new(), steps: 0 },
    }
}

/// Whether a part of an expression may be read in another state than the whole, in model C.
fn may_snap_back(pair: &Pair, experiment: &Experiment) -> bool {
    mentions(&pair.both.term, Primitive::Snapback).is_some()
        || Ppcf::new(&pair.both.setting.types).delays_in_expression(&experiment.arguments)
}

/// The same βη normal form, up to the order and grouping of the operands of `+` and of `*`. Where β is not
/// sound, the two must agree without it.
fn by_normal_forms(pair: &Pair, has_beta: bool) -> Option<Answer> {
    let setting = &pair.both.setting;
    let work = &mut setting.source.budget(limits::WORK);
    let mut normal = |side: &Term| if has_beta { beta_normal(side, work).ok() } else { Some(side.clone()) };
    let (left, right) = (normal(&pair.sides[0])?, normal(&pair.sides[1])?);
    let mut agree = |form: fn(&Term, &mut Budget) -> std::result::Result<Term, Spent>| {
        form(&left, work).is_ok_and(|left| form(&right, work).is_ok_and(|right| left == right))
    };
    if agree(eta_normal) {
        let smaller = if right.size() < left.size() { &right } else { &left };
        return Some(proved("normal-form", "they have the same βη normal form").show(setting.shown(
            "Both",
            smaller,
            Vec::new(),
        )));
    }
    if !agree(|term, work| sorted(&eta_normal(term, work)?, work))
        && !agree(|term, work| eta_normal(&sorted(term, work)?, work))
    {
        return None;
    }
    let reason = "their normal forms differ only in the order of the operands of `+` or `*`, and no expression changes the state";
    let shown =
        [("First", &left), ("Second", &right)].map(|(label, term)| setting.shown(label, term, Vec::new()));
    Some(proved("normal-form", reason).show_all(shown).show_all(in_algol(pair)))
}

/// Each sum and each product as one chain, in the order of its operands' fingerprints.
fn sorted(term: &Term, work: &mut Budget) -> std::result::Result<Term, Spent> {
    term.rewrite(
        work,
        |_, _, _| Ok(None),
        |_, _, term, work| {
            let Phrase::Operate(operator @ (Operator::PLUS | Operator::TIMES), ..) =
                Phrase::of(Part::root(&term))
            else {
                return Ok(Built::Done(term));
            };
            let (mut pending, mut operands) = (vec![Part::root(&term)], Vec::new());
            while let Some(part) = pending.pop() {
                work.spend(8)?;
                match Phrase::of(part) {
                    Phrase::Operate(inner, left, right) if inner == operator => pending.extend([left, right]),
                    _ => operands.push(part.term.clone()),
                }
            }
            operands.sort_by_key(Term::fingerprint);
            let chain =
                operands.into_iter().reduce(|left, right| Primitive::Operator(operator).on([left, right]));
            Ok(Built::Done(chain.unwrap_or(term)))
        },
    )
}

/// A button for the same two phrases where expressions are active, if they read the same there.
fn in_algol(pair: &Pair) -> Option<Block> {
    let is_common = |primitive| matches!(primitive, Primitive::Operator(Operator::PLUS | Operator::TIMES));
    let [left, right] = pair.sides.each_ref().map(|side| pair.both.setting.text(side));
    let mut primitives = pair.sides.iter().flat_map(Term::walk).filter_map(|(term, _)| Primitive::of(term));
    let snippet = format!("#lang algol\n#view compare\n{}\n===\n{}\n", left?, right?);
    primitives
        .all(is_common)
        .then(|| Block::Action(Action::new("Compare them in algol", View::Compare).source(snippet)))
}
