//! A program as a reduction system for the engine: its one step, and how that is shown and explained.

use std::rc::Rc;

use super::machine::Machine;
use super::phrase::{self, Phrase, defined_name};
use super::program::Program;
use super::reduction::{Next, Redex, Search};
use crate::calculus::{Part, Strategy, Style, Term, landing, mark_copies, mark_parts, within_reach};
use crate::engine::{Budget, Halt, Highlights, Spent, Step, System};
use crate::limits;
use crate::shape::{Block, Marked, Role, Writer};
use crate::source::Source;

/// Bytes of a term in a substitution, and of one on a line of its own.
const BRIEF: usize = 24;
const LINE: usize = 2_000;

pub struct Stepping {
    pub program: Rc<Program>,
    /// Call-by-need has no steps of its own, and takes those of call-by-name.
    pub strategy: Strategy,
    /// What is left for reading the parts of a lazy value.
    pub reading_fuel: u64,
}

pub fn finished() -> Halt {
    Halt::Done("The program has come to a value.".into())
}

impl Stepping {
    pub fn new(program: Rc<Program>, strategy: Strategy) -> Self {
        Stepping { reading_fuel: program.source().fuel(Self::FUEL), program, strategy }
    }

    fn next<'a>(&self, term: &'a Term, work: &mut Budget) -> Result<Next<'a>, Spent> {
        Search { known: &self.program.file.known, work }.next(self.strategy, term)
    }

    /// The redex that a subterm is, if it is one.
    fn redex<'a>(&self, subterm: &'a Term, work: &mut Budget) -> Result<Option<Redex<'a>>, Spent> {
        let next = Search { known: &self.program.file.known, work }.by_name(Part::root(subterm))?;
        Ok(if let Next::Redex(_, redex) = next { Some(redex) } else { None })
    }

    fn redex_of<'a>(&self, term: &'a Term, step: &Step<u32>) -> Option<(&'a Term, Redex<'a>)> {
        let subterm = term.focus(step.site).term;
        Some((subterm, self.redex(subterm, &mut self.source().budget(limits::WORK)).ok()??))
    }

    fn contract(&self, subterm: &Term, work: &mut Budget) -> Result<Term, Spent> {
        let Some(redex) = self.redex(subterm, work)? else { return Ok(subterm.clone()) };
        let contractum = redex.contract(subterm, work)?;
        match redex {
            Redex::Rec(binding) if matches!(Phrase::of(binding.body), Phrase::Tuple(_)) => {
                self.refold(&contractum, subterm, work)
            }
            _ => Ok(contractum),
        }
    }

    /// Unfolding a mutual recursion rebuilds its components, which should still be shown by their names.
    fn refold(&self, contractum: &Term, recursion: &Term, work: &mut Budget) -> Result<Term, Spent> {
        contractum.map(work, |term, _, _| {
            let is_finished = defined_name(term).is_some() || term == recursion;
            Ok(if is_finished { Some(term) } else { self.program.components.get(term) }.cloned())
        })
    }

    fn marks(&self, term: &Term, highlights: &Highlights<Self>) -> Style<'static> {
        let mut style = Style { folded: highlights.folded, ..Style::default() };
        match highlights.came_from {
            Some((before, step)) if step.rule == "beta" => {
                mark_copies(before, step.site, term, &mut style.marks)
            }
            Some((_, step)) if term.focus(step.site).term.size() == 1 => {
                style.marks.push((step.site, Role::Copy))
            }
            _ => {}
        }
        if let Some(next) = highlights.next {
            style.marks.push((next.site, Role::Next));
            style.revealed = highlights.offered.contains(next).then_some(next.site + 1);
        }
        for (index, step) in highlights.offered.iter().enumerate() {
            style.marks.push((step.site, Role::Redex(index)));
            mark_parts(term, step.site, index, &mut style.marks);
        }
        style
    }
}

impl System for Stepping {
    type Term = Term;
    /// The position of the redex.
    type Site = u32;

    const FINAL: &'static str = "value";

    fn source(&self) -> &Source {
        self.program.source()
    }

    fn start(&self) -> Term {
        self.program.terms[0].clone()
    }

    fn steps(&self, term: &Term, work: &mut Budget) -> Result<Vec<Step<u32>>, Spent> {
        Ok(match self.next(term, work)? {
            Next::Redex(part, redex) => vec![Step::new(redex.rule(), part.position())],
            Next::Value | Next::Stuck(..) => Vec::new(),
        })
    }

    fn take(&self, term: &Term, step: &Step<u32>, work: &mut Budget) -> Result<Term, Spent> {
        let focus = term.focus(step.site);
        work.spend(focus.above.len() as u64)?;
        focus.rewritten(self.contract(focus.term, work)?, work)
    }

    fn halt(&self, term: &Term) -> Halt {
        match self.next(term, &mut self.source().budget(u64::MAX)) {
            Ok(Next::Stuck(why, culprit)) => {
                Halt::Stuck(why.sentence(&self.program.printer().quote(culprit.term)))
            }
            _ if self.strategy != Strategy::ByValue && term.size() > 1 && !term.is_lambda() => Halt::Done(
                "This is a value, whatever its parts are: call-by-name does not reduce them.".into(),
            ),
            _ => finished(),
        }
    }

    fn print(&self, term: &Term, highlights: &Highlights<Self>, out: &mut Writer) {
        self.program.printer().print(term, self.marks(term, highlights), out);
    }

    fn value(&self, term: &Term) -> Option<String> {
        let mut machine = Machine::new(&self.program, term, self.strategy, self.reading_fuel, limits::WORK);
        let value = machine.evaluate().ok()?;
        machine.read(value).ok().map(|reading| reading.text)
    }

    fn symbol(&self, step: &Step<u32>) -> Option<String> {
        (step.rule == "beta" && !self.source().ascii()).then(|| "β".to_owned())
    }

    fn detail(&self, term: &Term, step: &Step<u32>) -> Option<Marked> {
        if !matches!(step.rule, "beta" | "let" | "match" | "match-cons") {
            return None;
        }
        let substituted: Vec<_> = match self.redex_of(term, step)?.1 {
            Redex::Beta(binding, given) | Redex::Let(binding, given) => vec![(binding.name, given)],
            Redex::Match(arm, parts) if (1..=3).contains(&parts.len()) => {
                arm.variables.into_iter().zip(parts).collect()
            }
            _ => return None,
        };
        Some(self.source().print(|out| {
            for (index, (name, given)) in substituted.into_iter().enumerate() {
                out.push(if index == 0 { "[" } else { ", " });
                out.append(&self.program.printer().shown(given.term, BRIEF));
                out.push(&format!("/{name}"));
            }
            out.push("]");
        }))
    }

    fn explain(&self, term: &Term, step: &Step<u32>) -> String {
        let Some((whole, redex)) = self.redex_of(term, step) else { return String::new() };
        let printer = self.program.printer();
        match redex {
            Redex::Beta(binding, _) | Redex::Let(binding, _) => {
                let what = if self.strategy == Strategy::ByValue { "value" } else { "term, just as it is," };
                let what = if binding.body.term.reach() == 0 { "term" } else { what };
                landing(what, binding.name, binding.body.term.occurrences().count())
            }
            Redex::Rec(binding) => {
                format!(
                    "The recursion unfolds once: the whole `rec` term takes the place of `{}` in its body.",
                    binding.name
                )
            }
            Redex::If(true, _) => "The test is `true`, so the `then` branch is kept.".into(),
            Redex::If(false, _) => "The test is `false`, so the `else` branch is kept.".into(),
            Redex::Project(kept) => {
                format!("The component {} is taken out of the tuple.", printer.quote(kept.term))
            }
            Redex::Match(arm, _) => {
                let scope: Vec<_> = arm.variables.into_iter().cloned().collect();
                let pattern = self.source().print_within(4 * BRIEF, |out| {
                    printer.print(arm.pattern.term, Style::folded(&scope), out)
                });
                format!("The first arm that fits is the one for `{}`.", pattern.text)
            }
            Redex::Operate(operator, left, right) => {
                let result = operator
                    .apply(left, right, &mut self.source().budget(limits::WORK))
                    .map(phrase::computed);
                let result = result.map_or("too large".into(), |result| printer.quote(&result));
                format!("Both operands are integers, and {} is {result}.", printer.quote(whole))
            }
        }
    }

    fn principle(&self) -> Option<&'static str> {
        Some(match self.strategy {
            Strategy::ByValue => {
                "Call-by-value works from left to right, and makes a value of each term before it is passed on."
            }
            _ => {
                "Call-by-name passes terms as they are, and reduces one only when it is applied, tested, taken apart or computed with."
            }
        })
    }

    fn closer_look(&self, term: &Term, step: Option<&Step<u32>>) -> Vec<Block> {
        let Some(step) = step.filter(|_| within_reach(term)) else { return Vec::new() };
        let (focus, printer) = (term.focus(step.site), self.program.printer());
        let hole = Term::free(if self.source().ascii() { "[ ]" } else { "□" }.into());
        let contractum = self.contract(focus.term, &mut self.source().budget(limits::WORK)).ok();
        let parts = [
            ("Context", Some(focus.plug(hole))),
            ("Redex", Some(focus.term.clone())),
            ("Becomes", contractum),
        ];
        parts
            .into_iter()
            .filter_map(|(label, term)| Some(Block::text(label, printer.shown(&term?, LINE))))
            .collect()
    }
}
