//! Decides an equation by following each side's normalising sequence. By Corollary 6.3, equal terms have a
//! common reduct, so two different normal forms refute the equation.

use rustc_hash::FxHashMap;

use super::labelled::{Convention, Labelled};
use super::print::colour;
use super::redex::Site;
use super::system::{Running, State};
use crate::answer::{Answer, Status};
use crate::engine::{Budget, Highlights, Spent, System, row};
use crate::limits;
use crate::shape::{Block, Marked, Role};

pub const FUEL: u64 = 1_000;
/// The rows shown at each end of a sequence, and the bytes of each.
const ROWS: usize = 12;
const ROW_TEXT: usize = 400;

/// Which theory an equation is in.
#[derive(Default)]
pub struct Theory {
    pub convention: Convention,
    pub lacks_computations: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Going,
    Normal,
    Cycles,
    Stopped(Spent),
}

struct Sequence {
    states: Vec<State>,
    sites: Vec<Site>,
    numbers: FxHashMap<State, usize>,
    progress: Progress,
    work: Budget,
}

impl Sequence {
    fn new(start: &Labelled, theory: &Theory, mut work: Budget) -> Result<Self, Spent> {
        let start = State::new(start, &theory.convention, &mut work)?;
        let numbers = FxHashMap::from_iter([(start.clone(), 0)]);
        Ok(Sequence { states: vec![start], sites: Vec::new(), numbers, progress: Progress::Going, work })
    }

    fn last(&self) -> &State {
        &self.states[self.sites.len()]
    }

    fn advance(&mut self, theory: &Theory, fuel: u64) -> Result<Progress, Spent> {
        let (term, work) = (&self.states[self.sites.len()].term, &mut self.work);
        let site = match term.computation().filter(|_| !theory.lacks_computations) {
            None => term.first_reduction(&theory.convention.pinned, work)?,
            computation => computation,
        };
        let Some(site) = site else { return Ok(Progress::Normal) };
        if self.sites.len() as u64 >= fuel {
            return Err(Spent::Fuel);
        }
        // Every term is kept, so its upkeep is charged too.
        work.spend(20)?;
        let next = State::new(&term.after(site, work)?, &theory.convention, work)?;
        if self.numbers.contains_key(&next) {
            return Ok(Progress::Cycles);
        }
        self.numbers.insert(next.clone(), self.states.len());
        self.states.push(next);
        self.sites.push(site);
        Ok(Progress::Going)
    }
}

pub struct Join<'a> {
    /// The calculus, to print with.
    calculus: &'a Running,
    theory: Theory,
    sides: [Sequence; 2],
    /// The steps of each side to a term that they share.
    meeting: Option<[usize; 2]>,
}

impl<'a> Join<'a> {
    pub fn new(calculus: &'a Running, theory: Theory, terms: &[Labelled; 2]) -> Result<Self, Spent> {
        let source = calculus.source();
        let start = |term| Sequence::new(term, &theory, source.budget(limits::WORK / 3));
        let mut sides = [start(&terms[0])?, start(&terms[1])?];
        let meeting = loop {
            let numbers = |state| Some([*sides[0].numbers.get(state)?, *sides[1].numbers.get(state)?]);
            let meeting = sides.iter().find_map(|side| numbers(side.last()));
            if meeting.is_some() || sides.iter().all(|side| side.progress != Progress::Going) {
                break meeting;
            }
            for side in sides.iter_mut().filter(|side| side.progress == Progress::Going) {
                side.progress = side.advance(&theory, source.fuel(FUEL)).unwrap_or_else(Progress::Stopped);
            }
        };
        Ok(Join { calculus, theory, sides, meeting })
    }

    pub fn status(&self) -> Status {
        match self.meeting {
            Some(_) => Status::Equivalent,
            None if self.sides.iter().all(|side| side.progress == Progress::Normal) => Status::Different,
            None => Status::Unknown,
        }
    }

    /// What the two sequences did, as the start of a sentence.
    pub fn finding(&self) -> String {
        let unfinished =
            self.sides.iter().zip(["first", "second"]).find(|(it, _)| it.progress != Progress::Normal);
        match (self.meeting, unfinished.map(|(side, name)| (side.progress, name))) {
            (Some(_), _) => "the two terms lead to the same term".into(),
            (None, None) => "the two terms have different normal forms".into(),
            (None, Some((Progress::Stopped(spent), name))) => {
                format!("the two sequences had not met when {spent} on the {name}")
            }
            (None, Some((_, name))) => {
                format!("the {name} sequence goes round for ever without meeting the other")
            }
        }
    }

    /// The shared term or the two ends, under a verdict, and then both sequences.
    pub fn answer(&self, verdict: String) -> Answer {
        let ends = self.meeting.unwrap_or(self.sides.each_ref().map(|side| side.sites.len()));
        let [first, second] = [0, 1].map(|side| &self.sides[side].states[ends[side]].term);
        let (answer, notation) = (Answer::new(self.status()).verdict(verdict), &self.calculus.notation);
        match self.meeting {
            Some(_) => answer
                .with("witness", notation.text(first))
                .show(Block::text("They meet at", notation.shown(first, ROW_TEXT))),
            None => answer.with("witness", [first, second].map(|end| notation.text(end))),
        }
        .show(Block::Beside {
            columns: vec![
                ("First".into(), self.listing(0, ends[0])),
                ("Second".into(), self.listing(1, ends[1])),
            ],
        })
    }

    fn listing(&self, side: usize, end: usize) -> Vec<Block> {
        let Sequence { states, sites, .. } = &self.sides[side];
        let row = |number: usize| {
            let step =
                number.checked_sub(1).map(|before| (&states[before], self.calculus.step(sites[before])));
            let came_from = step.as_ref().map(|(before, step)| (*before, step));
            let highlights = Highlights { folded: true, came_from, ..Highlights::default() };
            let mut row = row(self.calculus, number, &states[number], &highlights, ROW_TEXT);
            row.aside = self.pinned_values(&states[number].term);
            row
        };
        let rows = |from, to| Block::Sequence { rows: (from..=to).map(row).collect() };
        match Block::unlisted(end.saturating_sub(2 * ROWS + 1), "step") {
            Some(gap) => vec![rows(0, ROWS), gap, rows(end - ROWS, end)],
            None => vec![rows(0, end)],
        }
    }

    fn pinned_values(&self, term: &Labelled) -> Option<Marked> {
        let (pinned, notation) = (&self.theory.convention.pinned, &self.calculus.notation);
        let values = notation.source.print_within(ROW_TEXT, |out| {
            for (index, &label) in pinned.iter().enumerate().take(ROW_TEXT) {
                out.push_as(Role::Name, if index == 0 { "with " } else { ", " });
                out.push_as(colour(label), &notation.label(label));
                out.symbol(" ↦ ", " |-> ");
                notation.write_control(term.tree(label), None, out);
            }
        });
        (!pinned.is_empty()).then_some(values)
    }
}
