//! The verb `compare`: the prefix ordering (Definition 3.3), conversion, and observation.

use rustc_hash::FxHashSet;

use super::calculus::{Calculus, Rules, Strategy};
use crate::answer::{Answer, Record, Status};
use crate::calculus::{Part, Term};
use crate::engine::{Spent, System};
use crate::limits;
use crate::procedural::{
    Configuration, Experiment, Expressions::Active, Pair, Phrase, Running, Semantics, Setting, aligned,
    compare_alpha, contract, eta_normal, proved,
};
use crate::shape::{Block, Role};
use crate::source::{Result, Source, choices};
use crate::words::counted;

choices! { pub enum Relation {
    Observation = "observation" "Observation",
    Conversion = "conversion" "Conversion",
    Prefix = "prefix" "Prefix, ⊑",
    Alpha = "alpha" "Alpha",
} }

pub fn compare(source: &Source) -> Result<Answer> {
    let pair = || Setting::new(source, Active)?.load_pair();
    match source.choice("by") {
        Relation::Alpha => compare_alpha(source, Active),
        Relation::Prefix => prefix(&pair()?),
        Relation::Conversion => Ok(conversion(&pair()?)),
        Relation::Observation => observation(&pair()?),
    }
}

/// `Ω`, or `λx⃗. Ω`.
fn is_omega(part: Part) -> bool {
    let body = std::iter::successors(Some(part), |part| part.body()).last();
    body.is_some_and(|body| matches!(Phrase::of(body), Phrase::Omega))
}

/// `M ⊑ N`: the second is the first with phrases in place of some of its `Ω`s.
fn prefix(pair: &Pair) -> Result<Answer> {
    let setting = &pair.both.setting;
    let terms = [setting.erased(&pair.written[0])?, setting.erased(&pair.written[1])?];
    let (mut pending, mut grown, mut mismatch) =
        (vec![(terms.each_ref().map(Part::root), false)], Vec::new(), None);
    while let Some((parts @ [smaller, larger], is_body)) = pending.pop().filter(|_| mismatch.is_none()) {
        match aligned(parts) {
            _ if smaller.term == larger.term => {}
            // A lambda that is not Ω has no body that is.
            _ if !is_body && is_omega(smaller) => grown.push(parts.map(Part::position)),
            Some(inner) => {
                // The lambda of a block is no phrase of its own.
                let is_block = matches!(Phrase::of(smaller), Phrase::New(..));
                let phrases =
                    |parts: [_; 2]| parts.map(|part| Part::body(part).filter(|_| is_block).unwrap_or(part));
                pending
                    .extend(inner.into_iter().rev().map(|parts| (phrases(parts), smaller.term.is_lambda())));
            }
            None => mismatch = Some(parts.map(Part::position)),
        }
    }
    let (answer, marks): (_, Vec<_>) = match mismatch {
        Some(places) => {
            let verdict =
                "The first is not a prefix of the second: they differ at a place where the first has no `Ω`.";
            (
                Answer::new(Status::Different).verdict(verdict).titled("Not a prefix"),
                vec![(places, Role::Fault)],
            )
        }
        None => {
            let verdict = match grown.len() {
                0 => "The first is a prefix of the second, since they are the same.".into(),
                count => format!("The second is the first, with `Ω` grown in {}.", counted(count, "place")),
            };
            let marks = grown.into_iter().enumerate().map(|(index, places)| (places, Role::Group(index)));
            (Answer::new(Status::Equivalent).verdict(verdict).titled("A prefix"), marks.collect())
        }
    };
    let part =
        |side: usize| mismatch.and_then(|places| setting.text_at(&terms[side].as_printed(), places[side]));
    let shown = ["First", "Second"].into_iter().enumerate().map(|(side, label)| {
        setting.shown(label, &terms[side], marks.iter().map(|(places, role)| (places[side], *role)).collect())
    });
    let witness = mismatch.map(|_| Record::new().with("left", part(0)).with("right", part(1)));
    Ok(answer.with("witness", witness).show_all(shown))
}

/// The configurations on the way to a normal form, which is the last unless something was spent.
fn reducts(
    pair: &Pair,
    start: Configuration,
    rules: Rules,
    fuel: u64,
    keeps_all: bool,
) -> (Vec<Configuration>, Option<Spent>) {
    let calculus =
        Calculus { rules, strategy: Strategy::NormalOrder, ignores_omega: true, ..Calculus::default() };
    let (mut seen, work) = (vec![start], &mut pair.both.setting.source.budget(limits::WORK));
    let mut finish = || {
        let mut allowed = 0..fuel;
        while let Some(step) = calculus.choose(&seen[seen.len() - 1], work)? {
            allowed.next().ok_or(Spent::Fuel)?;
            let next = contract(&seen[seen.len() - 1], step.site.redexes[0], Active, work)?;
            seen.pop_if(|_| !keeps_all);
            seen.push(next);
        }
        Ok(())
    };
    let spent = finish().err();
    (seen, spent)
}

fn conversion(pair: &Pair) -> Answer {
    let (setting, source) = (&pair.both.setting, &pair.both.setting.source);
    let [(left, left_spent), (right, right_spent)] = pair.sides.clone().map(|term| {
        let start = Configuration { term, globals: pair.both.globals.clone().into(), control: 0 };
        reducts(pair, start, source.choice("calculus"), source.fuel(Running::FUEL), true)
    });
    let [one, other] = [&left, &right].map(|seen| &seen[seen.len() - 1]);
    let Some(spent) = left_spent.or(right_spent) else {
        if one.term == other.term && one.globals != other.globals {
            let states = [one, other].map(|end| source.print(|out| end.globals.print(out)));
            return Answer::new(Status::Different)
                .with("witness", [&*one.globals, &*other.globals])
                .verdict(
                    "The normal forms are the same, but the global variables end with different contents.",
                )
                .show_all(
                    ["First", "Second"]
                        .into_iter()
                        .zip(states)
                        .map(|(label, state)| Block::text(label, state)),
                );
        }
        return setting.alpha_compared("normal forms", [&one.term, &other.term]);
    };
    let reached: FxHashSet<&Configuration> = right.iter().collect();
    match left.iter().find(|reduct| reached.contains(reduct)) {
        Some(common) => Answer::new(Status::Equivalent)
            .with("witness", setting.text(&common.term))
            .verdict("Both reduce to one term, though no normal form was reached.")
            .show(setting.shown("Both", &common.term, Vec::new())),
        None => Answer::new(Status::Unknown)
            .with("witness", ())
            .verdict(format!("No common reduct was seen, and one side had no normal form yet when {spent}.")),
    }
}

fn observation(pair: &Pair) -> Result<Answer> {
    let setting = &pair.both.setting;
    // A context may put anything in place of a free name, so each is a parameter here.
    let mut experiment = Experiment::new(pair, None)?;
    let normal = |term: &Term| {
        let start = Configuration { term: term.clone(), globals: Default::default(), control: 0 };
        let (mut seen, spent) = reducts(pair, start, Rules::BetaRho, u64::MAX, false);
        let normal = seen.pop().filter(|_| spent.is_none())?.term;
        Some((eta_normal(&normal, &mut setting.source.budget(limits::WORK)).ok()?, normal))
    };
    if let Some((left, shown)) = normal(&experiment.sides[0])
        && let Some((right, other)) = normal(&experiment.sides[1])
        && left == right
    {
        let reason =
            if shown == other { "both reduce to one term" } else { "both reduce to one term, up to η" };
        let smaller = if other.size() < shown.size() { other } else { shown };
        return Ok(proved("normal-form", reason).show(setting.shown("Both", &smaller, Vec::new())));
    }
    Ok(experiment.search())
}
