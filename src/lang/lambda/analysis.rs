//! What can be said of a term as a whole: its variables, its normal forms, its development and its cost.

use std::collections::BTreeSet;

use super::parallel;
use super::program::Program;
use crate::answer::{Answer, Status};
use crate::calculus::{self, Form, Rules, Strategy, Style, Term, beta_redexes, within_reach};
use crate::engine::{End, Spent};
use crate::limits;
use crate::shape::{Block, Marked, Role, Table};
use crate::source::Choices;
use crate::words::list;

pub fn shape(program: &Program) -> Result<Answer, Spent> {
    let term = &program.start;
    let mut work = program.source.budget(limits::WORK);
    let mut stops = |strategy| {
        Rules { strategy, ..Rules::default() }.choose(term, &mut work).map(|redex| redex.is_none())
    };
    let (normal, head_normal, weak) =
        (term.is_beta_normal(), stops(Strategy::Head)?, stops(Strategy::ByName)?);
    let free: BTreeSet<&str> = term.free_variables().map(|name| &**name).collect();
    let redexes = beta_redexes(term).count();

    let yes_or_no = |holds| Marked::words(if holds { "yes" } else { "no" });
    let names = Vec::from_iter(free.iter().copied());
    let facts = [
        ("Free variables", if free.is_empty() { Marked::words("none") } else { names.join(", ").into() }),
        ("Beta redexes", redexes.to_string().into()),
        ("Normal form", yes_or_no(normal)),
        ("Head normal form", yes_or_no(head_normal)),
        ("Weak head normal form", yes_or_no(weak)),
    ];
    let rows = facts.into_iter().map(|(fact, finding)| vec![Marked::words(fact), finding]).collect();
    let scoping = match names.len() {
        0 => "The term is closed".to_owned(),
        1 => format!("`{}` is free in the term", names[0]),
        2..=5 => {
            format!("{} are free in the term", list(names.iter().map(|name| format!("`{name}`")), "and"))
        }
        count => format!("The term has {count} free variables"),
    };
    Ok(Answer::new(Status::Ok)
        .with("term", program.whole(term)?)
        .with("free", &free)
        .with("closed", free.is_empty())
        .with("redexCount", redexes)
        .with("normal", normal)
        .with("headNormal", head_normal)
        .with("weakHeadNormal", weak)
        .verdict(format!("{scoping}, and it is {}a normal form.", if normal { "" } else { "not " }))
        .show(program.shown("Term", term, Style { marks: bindings(term), ..Style::default() }))
        .show(Block::Table(Table { label: "Shape".into(), columns: Vec::new(), rows }))
        .show_all(program.syntax_tree(term, None)))
}

/// Links each occurrence to its binder.
fn bindings(term: &Term) -> Vec<(u32, Role)> {
    let (mut marks, mut scope, mut binders) = (Vec::new(), Vec::new(), 0);
    for (node, place) in term.walk().take_while(|_| within_reach(term)) {
        scope.truncate(place.depth as usize);
        match node.form() {
            Form::Lam(..) => {
                marks.push((place.position, Role::Binder(binders)));
                scope.push(binders);
                binders += 1;
            }
            Form::Bound(index) => {
                marks.push((place.position, Role::Bound(scope[scope.len() - 1 - *index as usize])))
            }
            _ => {}
        }
    }
    marks
}

pub fn development(program: &Program) -> Result<Answer, Spent> {
    let mut work = program.source.budget(limits::WORK);
    let developed = parallel::development(&program.start, &mut work)?;
    let verdict = match (program.start.is_beta_normal(), developed.is_beta_normal()) {
        (true, _) => "The term has no redex, so it is its own complete development.",
        (false, true) => "Contracting every redex of the term at once gives a normal form.",
        (false, false) => {
            "Every redex of the term is contracted. The ones that are left were created on the way."
        }
    };
    let marked = |term: &Term| {
        let redexes = beta_redexes(term).take_while(|_| within_reach(term));
        Style { marks: redexes.map(|position| (position, Role::Next)).collect(), ..Style::folded(&[]) }
    };
    Ok(Answer::new(Status::Ok)
        .with("term", program.whole(&developed)?)
        .verdict(verdict)
        .show(program.shown("Term", &program.start, marked(&program.start)))
        .show(program.shown("Development", &developed, marked(&developed))))
}

/// The steps that the strategy takes, where `trace` would take too long to list them.
pub fn count(program: &Program) -> Answer {
    let (end, steps) = calculus::count(program);
    let End::Halted(_) = end else {
        return Answer::new(end.status()).with("count", None::<()>).verdict(end.sentence());
    };
    let strategy = program.rules.strategy.choice().label;
    Answer::new(Status::Ok).with("count", steps).verdict(format!(
        "{strategy} takes {steps} step{}. {}",
        if steps == 1 { "" } else { "s" },
        end.sentence()
    ))
}
