//! A program as a reduction system for the engine. A [`Semantics`] says which steps there are; taking them
//! and showing them is the same for all.

use std::rc::Rc;

use super::{Axiom, Configuration, Kinds, Phrase, Printer, Program, ancestors, contract};
use crate::answer::{Record, Status};
use crate::calculus::{Form, Name, Part, Style, Term, mark_copies, mark_parts, within_reach};
use crate::engine::{Budget, Halt, Highlights, Moment, Spent, Step, System};
use crate::formula::print_integer;
use crate::language::Verb;
use crate::shape::{Block, Marked, Role, Sort, Table, Writer};
use crate::source::Source;

/// Bytes of a phrase that is quoted, and of a state.
const QUOTED: usize = 40;
const STATE_TEXT: usize = 600;
/// Redexes beyond this many are marked without their parts, and cells beyond it are not listed.
const MOST_DETAILED: usize = 100;

#[derive(Clone, PartialEq)]
pub struct Site {
    /// The position of the phrase that the rule is about.
    pub root: u32,
    /// The positions that are contracted, from left to right.
    pub redexes: Vec<u32>,
    /// Where a machine's control goes.
    pub control: u32,
}

pub trait Semantics {
    /// The first so many steps, in order.
    fn steps(&self, now: &Configuration, most: usize, work: &mut Budget) -> Result<Vec<Step<Site>>, Spent>;

    fn choose(&self, now: &Configuration, work: &mut Budget) -> Result<Option<Step<Site>>, Spent> {
        Ok(self.steps(now, 1, work)?.pop())
    }

    fn halt(&self, now: &Configuration) -> Halt;

    /// How the next step is picked, in a sentence.
    fn principle(&self) -> &'static str;

    fn sort(&self, step: &Step<Site>) -> Option<Sort>;

    /// The Greek letter for a rule.
    fn letter(&self, rule: &str) -> Option<&'static str> {
        [("beta", "β"), ("delta", "δ"), ("sigma", "σ"), ("Omega", "Ω")]
            .into_iter()
            .find_map(|(name, letter)| (name == rule).then_some(letter))
    }

    /// What a step does, where that is more than its axiom says.
    fn explain(&self, _step: &Step<Site>) -> Option<&'static str> {
        None
    }

    fn stage(&self, running: &Running, now: &Configuration, offered: &[Step<Site>]) -> Vec<Block> {
        running.live_blocks(now, offered).into_iter().collect()
    }

    fn closer_look(&self, _running: &Running, _now: &Configuration, _step: &Step<Site>) -> Vec<Block> {
        Vec::new()
    }

    fn history(&self, _running: &Running, _first: usize, _run: &[Moment<Running>]) -> Option<Table> {
        None
    }
}

pub struct Running {
    pub program: Program,
    pub semantics: Box<dyn Semantics>,
}

/// A term whose binders have the names by which they are printed, so that its parts can be shown apart.
pub fn named(term: &Term) -> Term {
    if within_reach(term) { term.as_printed() } else { term.clone() }
}

/// The blocks that are open around a position, outermost first: each variable and its contents.
pub fn open_blocks(term: &Term, position: u32) -> Vec<(Name, Part<'_>)> {
    let path = ancestors(term, position);
    let binders = path.windows(2).filter(|pair| pair[1].term.is_lambda() && pair[1].position() < position);
    let blocks = binders.map_while(|pair| match (Phrase::of(pair[0]), pair[1].term.form()) {
        (Phrase::New(contents, _), Form::Lam(binder, _)) if contents.is_datum() => {
            Some((binder.name.clone(), contents))
        }
        _ => None,
    });
    blocks.collect()
}

impl Running {
    /// Prints something that stands at a position of a term.
    pub fn show_at(&self, term: &Term, position: u32, shown: &Term, bytes: usize) -> Marked {
        let scope = term.focus(position).scope();
        self.source().print_within(bytes, |out| {
            Printer::new(&self.program.setting).print(shown, Style::folded(&scope), out)
        })
    }

    fn quote(&self, term: &Term, part: Part) -> String {
        self.show_at(term, part.position(), part.term, QUOTED).text
    }

    /// The variables that exist where the next step happens, the newest on top.
    pub fn live_blocks(&self, now: &Configuration, offered: &[Step<Site>]) -> Option<Block> {
        let (term, source) = (named(&now.term), self.source());
        let place = offered.first().and_then(|step| step.site.redexes.first()).copied().unwrap_or_default();
        let blocks = open_blocks(&term, place);
        let locals =
            blocks.iter().rev().filter_map(|(name, contents)| Some((name, contents.numeral()?, "block")));
        let cells = locals.chain(now.globals.iter().map(|(name, value)| (name, value, "global")));
        let rows: Vec<_> = cells
            .take(MOST_DETAILED)
            .map(|(name, value, kind)| {
                let contents = source.print_within(STATE_TEXT, |out| print_integer(out, value));
                vec![Marked::from(&**name), contents, Marked::words(kind).inside(Role::Dim)]
            })
            .collect();
        let columns = ["Variable", "Contents", ""].map(String::from).to_vec();
        (!rows.is_empty()).then(|| Block::Table(Table { label: "Stack, newest first".into(), columns, rows }))
    }

    fn marks(&self, now: &Configuration, highlights: &Highlights<Self>) -> Style<'static> {
        let mut style = Style { folded: highlights.folded, ..Style::default() };
        if let Some((before, step)) = highlights.came_from
            && let [redex] = step.site.redexes[..]
        {
            match Axiom::of(Phrase::of(Part::root(before.term.focus(redex).term))) {
                Some(Axiom::Beta) => mark_copies(&before.term, redex, &now.term, &mut style.marks),
                Some(Axiom::Delta | Axiom::Read | Axiom::Write) => style.marks.push((redex, Role::Copy)),
                _ => {}
            }
        }
        if let Some(next) = highlights.next {
            let places =
                if next.site.redexes.is_empty() { &[next.site.root] } else { &next.site.redexes[..] };
            style.marks.extend(places.iter().map(|place| (*place, Role::Next)));
            style.revealed = highlights.offered.contains(next).then_some(places[0] + 1);
        }
        for (index, step) in highlights.offered.iter().enumerate() {
            style.marks.push((step.site.root, Role::Redex(index)));
            match step.site.redexes[..] {
                _ if index >= MOST_DETAILED => {}
                [redex] if redex == step.site.root => mark_parts(&now.term, redex, index, &mut style.marks),
                ref inner => style.marks.extend(inner.iter().map(|redex| (*redex, Role::Landing(index)))),
            }
        }
        style
    }
}

impl System for Running {
    type Term = Configuration;
    type Site = Site;

    fn source(&self) -> &Source {
        &self.program.setting.source
    }

    fn start(&self) -> Configuration {
        Configuration {
            term: self.program.term.clone(),
            globals: Rc::new(self.program.globals.clone()),
            control: 0,
        }
    }

    fn steps(&self, now: &Configuration, work: &mut Budget) -> Result<Vec<Step<Site>>, Spent> {
        self.semantics.steps(now, usize::MAX, work)
    }

    fn choose(
        &self,
        now: &Configuration,
        _taken: usize,
        work: &mut Budget,
    ) -> Result<Option<Step<Site>>, Spent> {
        // A run hashes the state at every step.
        work.spend(now.globals.weight() as u64 / 4)?;
        self.semantics.choose(now, work)
    }

    fn take(
        &self,
        now: &Configuration,
        step: &Step<Site>,
        work: &mut Budget,
    ) -> Result<Configuration, Spent> {
        let start = Configuration { control: step.site.control, ..now.clone() };
        let expressions = self.program.setting.expressions;
        step.site.redexes.iter().rev().try_fold(start, |now, redex| contract(&now, *redex, expressions, work))
    }

    fn halt(&self, now: &Configuration) -> Halt {
        self.semantics.halt(now)
    }

    fn principle(&self) -> Option<&'static str> {
        Some(self.semantics.principle())
    }

    fn print(&self, now: &Configuration, highlights: &Highlights<Self>, out: &mut Writer) {
        Printer::new(&self.program.setting).print(&now.term, self.marks(now, highlights), out);
    }

    fn term_fields(&self, now: &Configuration, _status: Status) -> Record {
        Record::new().with("state", &*now.globals)
    }

    fn step_fields(
        &self,
        _verb: Verb,
        _now: &Configuration,
        _step: &Step<Site>,
        next: &Configuration,
    ) -> Record {
        self.term_fields(next, Status::Ok)
    }

    fn value(&self, now: &Configuration) -> Option<String> {
        reading(&now.term)
    }

    fn symbol(&self, step: &Step<Site>) -> Option<String> {
        self.semantics.letter(step.rule).filter(|_| !self.source().ascii()).map(String::from)
    }

    fn sort(&self, step: &Step<Site>) -> Option<Sort> {
        self.semantics.sort(step)
    }

    fn detail(&self, now: &Configuration, step: &Step<Site>) -> Option<Marked> {
        let [redex] = step.site.redexes[..] else { return None };
        let term = named(&now.term);
        let text = match Phrase::of(*ancestors(&term, redex).last()?) {
            Phrase::Apply(function, argument) => {
                let Form::Lam(binder, _) = function.term.form() else { return None };
                let argument = self.show_at(&term, argument.position(), argument.term, QUOTED);
                return Some(self.source().print(|out| {
                    out.push("[");
                    out.append(&argument);
                    out.push(&format!("/{}]", binder.name));
                }));
            }
            Phrase::Assign(target, value) => [self.quote(&term, target), self.quote(&term, value)],
            _ => return None,
        };
        Some(text.join(if self.source().ascii() { " |-> " } else { " ↦ " }).into())
    }

    fn explain(&self, now: &Configuration, step: &Step<Site>) -> String {
        if let Some(sentence) = self.semantics.explain(step) {
            return sentence.into();
        }
        let term = named(&now.term);
        let path = ancestors(&term, step.site.redexes.first().copied().unwrap_or_default());
        let (phrase, quote) = (Phrase::of(path[path.len() - 1]), |part| self.quote(&term, part));
        match (phrase, Axiom::of(phrase)) {
            (Phrase::Apply(_, argument), _) => {
                format!(
                    "The copy rule: `{}` goes, unevaluated, wherever the parameter stands.",
                    quote(argument)
                )
            }
            (Phrase::Fix(_), _) => "The recursion is unfolded once.".into(),
            (_, Some(Axiom::Delta)) => "The operands are numerals, so the operator gives its result.".into(),
            (_, Some(Axiom::Agree)) => "Both branches have one value, so the test does not matter.".into(),
            (Phrase::If(test, ..) | Phrase::ParallelIf(test, ..), _) => {
                format!("The test is `{}`, so its branch is kept and the other is dropped.", quote(test))
            }
            (Phrase::Sequence(..), _) => "The first command has finished, so the rest begins.".into(),
            (Phrase::New(..), _) => "The body has finished, so the block's variable is popped.".into(),
            (Phrase::Deref(variable), _) => format!("The contents of `{}` are read.", quote(variable)),
            (Phrase::Assign(target, value), _) => {
                format!("`{}` now holds `{}`, and the assignment leaves `skip`.", quote(target), quote(value))
            }
            _ => "`Ω` steps to itself, for ever.".into(),
        }
    }

    fn aside(&self, now: &Configuration) -> Option<Marked> {
        (!now.globals.is_empty())
            .then(|| self.source().print_within(STATE_TEXT, |out| now.globals.print(out)))
    }

    fn node_aside(&self, now: &Configuration) -> Option<Marked> {
        self.aside(now)
    }

    fn stage(&self, now: &Configuration, offered: &[Step<Site>]) -> Vec<Block> {
        self.semantics.stage(self, now, offered)
    }

    fn closer_look(&self, now: &Configuration, step: Option<&Step<Site>>) -> Vec<Block> {
        step.map(|step| self.semantics.closer_look(self, now, step)).unwrap_or_default()
    }

    fn history(&self, first: usize, run: &[Moment<Self>]) -> Option<Table> {
        self.semantics.history(self, first, run)
    }
}

/// The field `value`.
pub fn reading(term: &Term) -> Option<String> {
    match Phrase::of(Part::root(term)) {
        Phrase::Numeral(value) => Some(value.to_string()),
        Phrase::Truth(value) => Some(value.to_string()),
        _ => None,
    }
}
