//! Abstract interpretation: the command is run once, on descriptions of integers in place of integers.
//! A [`Domain`] says what the descriptions are; the walk over the command is the same for all.

mod intervals;
mod signs;

use std::collections::BTreeMap;

use super::print::Listing;
use crate::answer::{Answer, Status};
use crate::engine::{Budget, Spent};
use crate::formula::{Expr, Name, state_entries};
use crate::imperative::{Command, Kind, Program};
use crate::limits;
use crate::shape::{Block, Outline, OutlineLine, Role, Writer};
use crate::source::{Error, Result, Source, choices};
use crate::words::list;
use intervals::{Interval, Intervals};
use signs::Signs;

choices! {
    pub enum Analysis {
        Signs = "signs" "Signs",
        SignsBook = "signs-book" "Signs, by the book's table",
        Intervals = "intervals" "Intervals",
    }
}

type Spending<T> = std::result::Result<T, Spent>;

/// An abstract state. Where it is optional, `None` says that no run gets there.
type Facts<V> = BTreeMap<Name, V>;

trait Domain {
    type Value: Clone + PartialEq;

    fn describe(&self, range: &Interval) -> Self::Value;

    fn term(&self, term: &Expr, facts: &Facts<Self::Value>) -> Self::Value;

    fn join(&self, one: &Self::Value, other: &Self::Value) -> Self::Value;

    /// A value that covers both, and that cannot grow for ever.
    fn widen(&self, old: &Self::Value, new: &Self::Value) -> Self::Value {
        self.join(old, new)
    }

    /// What is known once the guard has come out this way.
    fn assume(&self, _guard: &Expr, _holds: bool, facts: Facts<Self::Value>) -> Option<Facts<Self::Value>> {
        Some(facts)
    }

    fn print(&self, out: &mut Writer, value: &Self::Value);
}

fn merge<V>(one: Option<Facts<V>>, other: Option<Facts<V>>, join: impl Fn(&V, &V) -> V) -> Option<Facts<V>> {
    match (one, other) {
        (Some(mut one), Some(other)) => {
            one.values_mut().zip(other.values()).for_each(|(value, other)| *value = join(value, other));
            Some(one)
        }
        (one, other) => one.or(other),
    }
}

/// Bytes of an abstract state between two lines, and the work of showing a line.
const FACTS_TEXT: usize = 240;
const LINE_WORK: usize = 40;

struct Interpreter<'a, D> {
    domain: &'a D,
    listing: Listing<'a>,
    lines: Vec<OutlineLine>,
    work: Budget,
}

type Reached<D> = Option<Facts<<D as Domain>::Value>>;

/// The search for what holds each time a loop's guard is tested.
struct Rounds<D: Domain> {
    entry: Reached<D>,
    count: usize,
    narrowed: bool,
}

impl<D: Domain> Rounds<D> {
    #[inline(never)]
    fn new(entry: &Reached<D>) -> Box<Self> {
        Box::new(Rounds { entry: entry.clone(), count: 0, narrowed: false })
    }
}

// The one method that recurses leaves its work to the others, which keeps its frame small.
impl<D: Domain> Interpreter<'_, D> {
    fn command(
        &mut self,
        command: &Command,
        facts: &mut Reached<D>,
        indent: usize,
        followed: bool,
    ) -> Spending<()> {
        let mut items = command.items().peekable();
        while let Some(item) = items.next() {
            let followed = followed || items.peek().is_some();
            match item.kind() {
                Kind::Sequence(..) => {
                    self.command(item, facts, indent, followed)?;
                    continue;
                }
                Kind::If(guard, yes, no) => {
                    let mut taken = self.enter(item, guard, true, facts, indent)?;
                    self.command(yes, &mut taken, indent + 1, false)?;
                    let mut otherwise = self.enter(item, guard, false, facts, indent)?;
                    self.command(no, &mut otherwise, indent + 1, false)?;
                    self.join(facts, &mut taken, &mut otherwise);
                }
                Kind::While(head, body) => {
                    let mut rounds = Rounds::new(facts);
                    // Each round is shown, and the body as the last pass found it.
                    loop {
                        let rounds_end = self.lines.len();
                        let mut inside = self.enter(item, &head.guard, true, facts, indent)?;
                        self.command(body, &mut inside, indent + 1, false)?;
                        if !self.next_round(&mut rounds, facts, &mut inside, rounds_end, indent)? {
                            break;
                        }
                    }
                }
                _ => {}
            }
            self.leave(item, facts, indent, followed)?;
        }
        Ok(())
    }

    /// The line before a body, and what is known as the body begins.
    #[inline(never)]
    fn enter(
        &mut self,
        whole: &Command,
        guard: &Expr,
        holds: bool,
        facts: &Reached<D>,
        indent: usize,
    ) -> Spending<Box<Reached<D>>> {
        self.work.spend(((4 + facts.as_ref().map_or(0, Facts::len)) * guard.size()) as u64)?;
        self.lines.push(if holds {
            self.listing.head(indent, whole, false)
        } else {
            self.listing.otherwise(indent, whole)
        });
        let facts = facts.clone().and_then(|facts| self.domain.assume(guard, holds, facts));
        self.show(&facts, indent + 1, None)?;
        Ok(Box::new(facts))
    }

    /// The last line of a command, and what is known after it.
    #[inline(never)]
    fn leave(
        &mut self,
        command: &Command,
        facts: &mut Reached<D>,
        indent: usize,
        followed: bool,
    ) -> Spending<()> {
        self.work.spend(command.expressions().map(|expr| 4 * expr.size() as u64).sum())?;
        match (command.kind(), &mut *facts) {
            (Kind::Assign(name, term), Some(known)) => {
                _ = known.insert(name.clone(), self.domain.term(term, known))
            }
            (Kind::While(head, _), _) => {
                *facts = facts.take().and_then(|known| self.domain.assume(&head.guard, false, known))
            }
            _ => {}
        }
        self.lines.push(match command.kind() {
            Kind::If(..) | Kind::While(..) => self.listing.closer(indent, command, followed),
            _ => self.listing.head(indent, command, followed),
        });
        self.show(facts, indent, None)
    }

    #[inline(never)]
    fn join(&self, result: &mut Reached<D>, one: &mut Reached<D>, other: &mut Reached<D>) {
        *result = merge(one.take(), other.take(), |one, other| self.domain.join(one, other));
    }

    /// Takes in what the body made of `known`: widening until nothing grows, then narrowing once.
    /// It says whether `known` has changed.
    #[inline(never)]
    fn next_round(
        &mut self,
        rounds: &mut Rounds<D>,
        known: &mut Reached<D>,
        after_body: &mut Reached<D>,
        rounds_end: usize,
        indent: usize,
    ) -> Spending<bool> {
        let mut next = None;
        self.join(&mut next, &mut rounds.entry.clone(), after_body);
        if rounds.narrowed || next == *known {
            return Ok(false);
        }
        let wider = merge(known.clone(), next.clone(), |old, new| self.domain.widen(old, new));
        (rounds.count, rounds.narrowed) = (rounds.count + 1, wider == *known);
        let remark = match rounds.count {
            _ if rounds.narrowed => "narrowed".to_owned(),
            count if wider == merge(known.take(), next.clone(), |old, new| self.domain.join(old, new)) => {
                format!("round {count}")
            }
            count => format!("round {count}, widened"),
        };
        *known = if rounds.narrowed { next } else { wider };
        self.lines.truncate(rounds_end);
        self.show(known, indent, Some(remark)).map(|()| true)
    }

    #[inline(never)]
    fn show(&mut self, facts: &Reached<D>, indent: usize, remark: Option<String>) -> Spending<()> {
        let text =
            self.listing.0.print_within(FACTS_TEXT, |out| print(self.domain, out, facts)).inside(Role::Dim);
        self.work.spend((LINE_WORK + text.text.len() / 4) as u64)?;
        self.lines.push(OutlineLine { indent, text, remark, ..OutlineLine::default() });
        Ok(())
    }
}

fn print<D: Domain>(domain: &D, out: &mut Writer, facts: &Reached<D>) {
    let Some(facts) = facts else { return out.push_as(Role::Name, "unreachable") };
    out.push("{");
    for (index, (name, value)) in facts.iter().enumerate() {
        if out.is_full() {
            return;
        }
        out.push(if index == 0 { "" } else { ", " });
        out.push(name);
        out.symbol(" ↦ ", " |-> ");
        domain.print(out, value);
    }
    out.push("}");
}

/// What is known at the end, and the blocks that show how.
fn interpret<D: Domain>(source: &Source, program: &Program, domain: &D) -> Result<(Reached<D>, [Block; 2])> {
    let command = program.erased();
    let mut ranges: Facts<Interval> =
        command.variables().into_iter().map(|name| (name, Interval::ANY)).collect();
    ranges.extend(program.state.iter().map(|(name, value)| (name.clone(), Interval::exactly(value.clone()))));
    for (name, text) in state_entries(source)? {
        let range = Interval::read(&text).ok_or_else(|| {
            Error::new(source.option_span("state"), format!("`{name}` cannot start as `{text}`"))
                .help("give an integer, `pos`, `nonpos`, `any`, or a range such as `-3..5`")
        })?;
        ranges.insert(name, range);
    }
    let mut facts = Some(ranges.into_iter().map(|(name, range)| (name, domain.describe(&range))).collect());
    let work = source.budget(2 * limits::WORK);
    let mut interpreter = Interpreter { domain, listing: Listing(source), lines: Vec::new(), work };
    let walk =
        interpreter.show(&facts, 0, None).and_then(|()| interpreter.command(&command, &mut facts, 0, false));
    walk.map_err(|_| {
        Error::new(program.end, "this program takes too much work to analyse")
            .help("use fewer variables or nested loops")
    })?;
    let result = Block::text("At the end", source.print(|out| print(domain, out, &facts)));
    Ok((facts, [result, Block::Outline(Outline { lines: interpreter.lines })]))
}

fn by_name<V>(facts: &Option<Facts<V>>) -> BTreeMap<&str, &V> {
    facts.iter().flatten().map(|(name, value)| (&**name, value)).collect()
}

pub fn analyse(source: &Source, program: &Program) -> Result<Answer> {
    let answer = Answer::new(Status::Ok);
    let analysis: Analysis = source.choice("analysis");
    if analysis == Analysis::Intervals {
        let (end, blocks) = interpret(source, program, &Intervals)?;
        let verdict = if end.is_some() {
            "Every run that ends does so within these intervals."
        } else {
            "No run reaches the end."
        };
        return Ok(answer
            .with("reachable", end.is_some())
            .with("intervals", by_name(&end))
            .verdict(verdict)
            .show_all(blocks));
    }
    let (end, blocks) = interpret(source, program, &Signs { book: analysis == Analysis::SignsBook })?;
    let answer = answer.with("signs", by_name(&end));
    if analysis == Analysis::Signs {
        return Ok(answer.verdict("Every run that ends does so with these signs.").show_all(blocks));
    }
    let (sound, _) = interpret(source, program, &Signs { book: false })?;
    let pairs = end.iter().flatten().zip(sound.iter().flatten());
    let doubtful: Vec<_> =
        pairs.filter(|(book, sound)| book != sound).map(|((name, _), _)| format!("`{name}`")).collect();
    let warning = (!doubtful.is_empty()).then(|| {
        let names = list(doubtful, "and");
        Block::note(format!("The sound table cannot tell the sign of {names}. The book's calls `0·0`, `−0` and `1 / 2` positive."))
    });
    Ok(answer.verdict("These are the signs by the book's table.").show_all(warning).show_all(blocks))
}
