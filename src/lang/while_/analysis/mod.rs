//! Abstract interpretation: the command is run once, on descriptions of integers in place of integers.
//! A [`Domain`] says what the descriptions are; the walk over the command is the same for all.

mod intervals;
mod signs;

use std::collections::BTreeMap;

use super::print::Listing;
use super::syntax::{Command, Kind, Program};
use crate::answer::{Answer, Status};
use crate::engine::{Budget, Spent};
use crate::formula::{Expr, Name, state_entries};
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

impl<D: Domain> Interpreter<'_, D> {
    fn command(
        &mut self,
        command: &Command,
        mut facts: Reached<D>,
        indent: usize,
        followed: bool,
    ) -> Spending<Reached<D>> {
        if let Kind::Sequence(..) = command.kind() {
            let mut items = command.items().peekable();
            while let Some(item) = items.next() {
                facts = self.command(item, facts, indent, followed || items.peek().is_some())?;
            }
            return Ok(facts);
        }
        self.work.spend(command.expressions().map(|expr| 4 * expr.size() as u64).sum())?;
        match command.kind() {
            Kind::If(guard, yes, no) => {
                self.code(|listing| listing.head(indent, command, followed));
                let after_yes = self.branch(guard, true, yes, facts.clone(), indent + 1)?;
                self.code(|listing| listing.otherwise(indent, command));
                let after_no = self.branch(guard, false, no, facts, indent + 1)?;
                facts = merge(after_yes, after_no, |one, other| self.domain.join(one, other));
                self.code(|listing| listing.closer(indent, command, followed));
            }
            Kind::While(head, body) => {
                let invariant = self.fixed_point(command, &head.guard, body, facts, indent)?;
                facts = invariant.and_then(|facts| self.domain.assume(&head.guard, false, facts));
                self.code(|listing| listing.closer(indent, command, followed));
            }
            kind => {
                if let (Kind::Assign(name, term), Some(facts)) = (kind, &mut facts) {
                    facts.insert(name.clone(), self.domain.term(term, facts));
                }
                self.code(|listing| listing.head(indent, command, followed));
            }
        }
        self.show(&facts, indent, None)?;
        Ok(facts)
    }

    fn branch(
        &mut self,
        guard: &Expr,
        holds: bool,
        body: &Command,
        facts: Reached<D>,
        indent: usize,
    ) -> Spending<Reached<D>> {
        self.work.spend(facts.as_ref().map_or(0, |facts| facts.len() * guard.size()) as u64)?;
        let facts = facts.and_then(|facts| self.domain.assume(guard, holds, facts));
        self.show(&facts, indent, None)?;
        self.command(body, facts, indent, false)
    }

    /// What holds each time the guard is tested. Each round is shown, and the body as the last pass found it.
    fn fixed_point(
        &mut self,
        whole: &Command,
        guard: &Expr,
        body: &Command,
        entry: Reached<D>,
        indent: usize,
    ) -> Spending<Reached<D>> {
        let (domain, mut known) = (self.domain, entry.clone());
        let join = |one, other| merge(one, other, |one, other| domain.join(one, other));
        let (mut round, mut widened, mut settled) = (0, false, false);
        loop {
            let rounds_end = self.lines.len();
            self.code(|listing| listing.head(indent, whole, false));
            let next = join(entry.clone(), self.branch(guard, true, body, known.clone(), indent + 1)?);
            let wider = merge(known.clone(), next.clone(), |old, new| domain.widen(old, new));
            round += 1;
            let remark = if settled || (wider == known && (!widened || next == known)) {
                return Ok(known);
            } else if wider == known {
                (known, settled) = (next, true);
                "narrowed".to_owned()
            } else {
                let jumped = wider != join(known, next);
                (known, widened) = (wider, widened || jumped);
                format!("round {round}{}", if jumped { ", widened" } else { "" })
            };
            self.lines.truncate(rounds_end);
            self.show(&known, indent, Some(remark))?;
        }
    }

    #[inline(never)]
    fn code(&mut self, line: impl FnOnce(Listing) -> OutlineLine) {
        self.lines.push(line(self.listing));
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
    let start = Some(ranges.into_iter().map(|(name, range)| (name, domain.describe(&range))).collect());
    let work = source.budget(2 * limits::WORK);
    let mut interpreter = Interpreter { domain, listing: Listing(source), lines: Vec::new(), work };
    let end = interpreter.show(&start, 0, None).and_then(|()| interpreter.command(&command, start, 0, false));
    let end = end.map_err(|_| {
        Error::new(program.end, "this program takes too much work to analyse")
            .help("use fewer variables or nested loops")
    })?;
    let result = Block::text("At the end", source.print(|out| print(domain, out, &end)));
    Ok((end, [result, Block::Outline(Outline { lines: interpreter.lines })]))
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
