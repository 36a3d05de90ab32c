//! Three equalities: identity, identity once substitutions are carried out, and beta equality. The last is
//! decided from the heads down (section 2.3), so that a difference is found without touching the arguments.

use super::expression::Expr;
use super::options::{Relation, Semantics, Strategy};
use super::print;
use super::program::Programs;
use super::rules::Rules;
use super::run::{resume, work_for};
use crate::answer::{Answer, Record, Status};
use crate::engine::{Budget, Spent};
use crate::shape::{Block, Marked, Table};
use crate::source::{Error, Source};
use crate::words::counted;

/// The default of `fuel`, for all the head normal forms of one side.
const FUEL: u64 = 1_000_000;
/// Rows of a table, and bytes of each term in it.
const ROWS: usize = 24;
const CELL: usize = 160;

pub fn compare(source: &Source) -> Result<Answer, Error> {
    let programs = Programs::both(source)?;
    Ok(match source.choice("by") {
        Relation::Alpha => {
            let semantics =
                if programs.marked == [true, true] { Semantics::Annotated } else { Semantics::Full };
            identical(source, &programs.starts(semantics)?, "The two terms")
        }
        Relation::Reading => {
            programs.formed(programs.semantics())?;
            identical(
                source,
                &programs.starts(Semantics::Eager)?,
                "With their substitutions carried out, the two terms",
            )
        }
        Relation::Beta => {
            let (rules, fuel) = (Rules { strategy: Strategy::Head, ..programs.rules()? }, source.fuel(FUEL));
            let terms = programs.starts(rules.semantics)?;
            let pending =
                vec![Pair { terms: [terms[0].clone(), terms[1].clone()], depth: 0, argument: None }];
            Comparison {
                source,
                rules,
                fuel: [fuel; 2],
                work: work_for(source, fuel),
                pending,
                path: Vec::new(),
                rows: Vec::new(),
                compared: 0,
            }
            .answer()
        }
    })
}

fn identical(source: &Source, terms: &[Expr], subject: &str) -> Answer {
    let (first, second) = (&terms[0], &terms[1]);
    if first == second {
        return Answer::new(Status::Equivalent)
            .with("witness", print::whole(source, first))
            .verdict(format!("{subject} are the same."))
            .show(print::shown(source, "Both", first));
    }
    Answer::new(Status::Different)
        .with("witness", [first, second].map(|term| print::whole(source, term)))
        .verdict(format!("{subject} are not the same."))
        .show(print::shown(source, "First", first))
        .show(print::shown(source, "Second", second))
}

/// Two terms that must be equal: the programs, or corresponding arguments so many levels down.
struct Pair {
    terms: [Expr; 2],
    depth: usize,
    argument: Option<usize>,
}

/// How two head normal forms differ: the `reason` of the witness, and the words for it.
type Difference = (&'static str, &'static str);

struct Comparison<'a> {
    source: &'a Source,
    rules: Rules,
    fuel: [u64; 2],
    work: Budget,
    /// The last is next.
    pending: Vec<Pair>,
    /// The argument positions that lead to the pair in hand.
    path: Vec<usize>,
    rows: Vec<Vec<Marked>>,
    compared: usize,
}

impl Comparison<'_> {
    fn answer(mut self) -> Answer {
        let answer = match self.search() {
            Ok(None) => Answer::new(Status::Equivalent)
                .with("witness", None::<()>)
                .verdict("The two terms agree in every head, all the way down."),
            Ok(Some((reason, words))) => Answer::new(Status::Different)
                .with("witness", Record::new().with("reason", reason).with("path", &self.path))
                .verdict(format!("The head normal forms of {} have {words}.", self.subject())),
            Err(spent) => {
                let why =
                    if self.rules.contracts { spent.to_string() } else { "contractions are off".into() };
                let verdict =
                    format!("The comparison stopped before a head normal form was reached, because {why}.");
                Answer::new(Status::Unknown).with("witness", None::<()>).verdict(verdict)
            }
        };
        let unopened =
            self.pending.iter().rev().flat_map(|pair| &pair.terms).filter(|term| term.holds().delay);
        let unopened: Vec<_> =
            unopened.take(ROWS).map(|term| vec![print::within(self.source, CELL, term)]).collect();
        let unopened = (answer.status() == Status::Different && !unopened.is_empty()).then(|| {
            Block::Table(Table {
                label: "Suspensions never opened".into(),
                columns: Vec::new(),
                rows: unopened,
            })
        });
        let (columns, unlisted) = (
            ["Where", "First", "Second", "Finding"].map(String::from).to_vec(),
            self.compared - self.rows.len(),
        );
        answer
            .show(Block::Table(Table { label: "Pairs compared".into(), columns, rows: self.rows }))
            .show_all(Block::unlisted(unlisted, "pair"))
            .show_all(unopened)
    }

    fn search(&mut self) -> Result<Option<Difference>, Spent> {
        while let Some(Pair { mut terms, depth, argument }) = self.pending.pop() {
            self.work.spend(20)?;
            self.path.truncate(depth.saturating_sub(1));
            self.path.extend(argument);
            if terms[0] == terms[1] {
                self.record(&terms, "identical");
                continue;
            }
            if let Err(spent) = self.normalise(&mut terms) {
                self.record(&terms, "no head normal form yet");
                return Err(spent);
            }
            let [(binders, head, arguments), (other_binders, other_head, others)] =
                terms.each_ref().map(Expr::head_form);
            self.work.spend((binders + arguments.len()) as u64)?;
            let differences = [
                (binders != other_binders, ("binder", "different numbers of lambdas")),
                (head != other_head, ("head", "different heads")),
                (arguments.len() != others.len(), ("arity", "different numbers of arguments")),
            ];
            let difference = differences.into_iter().find_map(|(differs, how)| differs.then_some(how));
            self.record(
                &terms,
                &difference.map_or_else(
                    || format!("same head, {}", counted(others.len(), "argument")),
                    |(_, words)| words.into(),
                ),
            );
            for at in (0..arguments.len().max(others.len())).rev() {
                // An argument with no partner waits only to be listed as never opened.
                let terms = [(&arguments, head), (&others, other_head)]
                    .map(|(all, head)| all.get(at).copied().unwrap_or(head).clone());
                self.pending.push(Pair { terms, depth: depth + 1, argument: Some(at) });
            }
            if difference.is_some() {
                return Ok(difference);
            }
        }
        Ok(None)
    }

    fn normalise(&mut self, terms: &mut [Expr; 2]) -> Result<(), Spent> {
        for (term, fuel) in terms.iter_mut().zip(&mut self.fuel) {
            let outcome = resume(self.rules, term, *fuel, &mut self.work);
            outcome.end?;
            (*term, *fuel) = (outcome.term, *fuel - outcome.counts.steps);
        }
        if terms.iter().all(Expr::is_head_normal) { Ok(()) } else { Err(Spent::Fuel) }
    }

    fn record(&mut self, terms: &[Expr; 2], finding: &str) {
        self.compared += 1;
        if self.rows.len() < ROWS {
            let [first, second] = terms.each_ref().map(|term| print::within(self.source, CELL, term));
            self.rows.push(vec![Marked::words(&self.place()), first, second, Marked::words(finding)]);
        }
    }

    /// "argument 2.1" is the first argument of the second.
    fn place(&self) -> String {
        let numbers: Vec<String> = self.path.iter().take(ROWS).map(|at| (at + 1).to_string()).collect();
        match self.path.len() {
            0 => "whole".into(),
            1..=ROWS => format!("argument {}", numbers.join(".")),
            depth => format!("an argument {depth} levels down"),
        }
    }

    fn subject(&self) -> String {
        if self.path.is_empty() { "the two terms".into() } else { self.place() }
    }
}
