//! A term or a type program as a reduction system for the engine, with its type or kind beside each step.

use std::rc::Rc;

use super::print::{Naming, Printer};
use super::program::Program;
use super::reading;
use super::reduction::{rules, type_rules};
use super::syntax::{Phrase, binder};
use super::typing::{Checker, TypeSystem};
use crate::answer::{Record, Status};
use crate::calculus::{Redex, Rules, State, Style, Term, landing, marked, spelling, within_reach};
use crate::engine::{Budget, End, Halt, Highlights, Run, Spent, Step, System};
use crate::limits;
use crate::shape::{Marked, Role, Sort, Writer};
use crate::source::Source;
use crate::types::Retype;

/// The default of `fuel` for `evaluate`, and the steps within which it looks for a loop.
const FUEL: u64 = 10_000_000;
const LOOKOUT: u64 = 100;
/// Bytes of an argument that is quoted.
const QUOTED: usize = 40;
/// The most entries of a context in which a type is found beside every term.
const MOST_DECLARED: usize = 2_000;

#[derive(Clone)]
pub struct Running {
    pub source: Source,
    pub printer: Rc<Printer>,
    pub program: Program,
    rules: Rules,
}

impl Running {
    pub fn new(source: &Source, printer: Rc<Printer>, program: Program) -> Self {
        let rules =
            if program.is_type { type_rules() } else { rules(source.choice("strategy"), &program.subject) };
        Running { source: source.clone(), printer, program, rules }
    }

    /// The same program with another subject, to be run in normal order.
    pub fn normalising(&self, subject: Term) -> Self {
        let rules = rules(<_>::default(), &subject);
        Running { program: Program { subject, ..self.program.clone() }, rules, ..self.clone() }
    }

    /// Runs to the end. After the first few steps it remembers nothing, and so no longer sees a loop.
    pub fn finish(&self) -> (State, End) {
        let fuel = self.source.fuel(FUEL);
        let run = Run::within(self, &[], fuel.min(LOOKOUT));
        let (taken, Run { last: mut state, end, .. }) = (run.count() as u64, run);
        if !matches!(end, End::Spent(Spent::Fuel)) {
            return (state, end);
        }
        let mut work = self.source.budget(limits::WORK.saturating_add(fuel.saturating_mul(4)));
        let mut proceed = || {
            for count in taken.. {
                match state.next(self.rules, &mut work)? {
                    None => break,
                    Some(_) if count == fuel => return Err(Spent::Fuel),
                    Some(redex) => state = state.contract(redex, self.rules, &mut work)?,
                }
            }
            Ok(End::Halted(self.halt(&state)))
        };
        let end = proceed().unwrap_or_else(End::Spent);
        (state, end)
    }

    /// Writes a subject so that it parses again.
    pub fn write(&self, subject: &Term, style: Style, out: &mut Writer) {
        if !self.program.is_type {
            return self.printer.write(subject, style, out);
        }
        out.push_as(Role::Keyword, "type");
        out.push(" ");
        // Naming a result would hide the very steps that are to be seen.
        self.printer.write_naming(Naming::AsWritten, subject, style, out);
    }

    /// A beta redex's variable, how often it occurs, and what is put for it.
    fn substitution(&self, state: &State, redex: Redex) -> Option<(String, usize, Marked)> {
        let term = if within_reach(state.term()) { state.term().as_printed() } else { state.term().clone() };
        let focus = term.focus(redex.position);
        let (body, argument) = self.rules.substitution(focus.term)?;
        let (Phrase::Apply(function, _) | Phrase::Instantiate(function, _)) = Phrase::of(focus.term) else {
            return None;
        };
        let shown = self
            .source
            .print_within(QUOTED, |out| self.printer.write(argument, Style::folded(&focus.scope()), out));
        Some((spelling(&binder(function.term)).into(), body.occurrences().count(), shown))
    }
}

impl System for Running {
    type Term = State;
    type Site = Redex;

    fn source(&self) -> &Source {
        &self.source
    }

    fn start(&self) -> State {
        State::starting(&self.program.subject, self.rules)
    }

    fn steps(&self, state: &State, work: &mut Budget) -> Result<Vec<Step<Redex>>, Spent> {
        Ok(self
            .rules
            .all(state.term(), work)?
            .into_iter()
            .map(|redex| Step::new(redex.rule.name(), redex))
            .collect())
    }

    fn take(&self, state: &State, step: &Step<Redex>, work: &mut Budget) -> Result<State, Spent> {
        state.contract(step.site, self.rules, work)
    }

    fn choose(&self, state: &State, _taken: usize, work: &mut Budget) -> Result<Option<Step<Redex>>, Spent> {
        Ok(state.next(self.rules, work)?.map(|redex| Step::new(redex.rule.name(), redex)))
    }

    fn halt(&self, state: &State) -> Halt {
        match self.rules.stop(self.rules.is_value(state.term())) {
            Some(why) => Halt::Done(why.into()),
            None => Halt::Stuck(
                "This is not a value, and no rule applies: a free variable is in the way, or an argument is of the wrong sort."
                    .into(),
            ),
        }
    }

    fn print(&self, state: &State, highlights: &Highlights<Self>, out: &mut Writer) {
        self.write(state.term(), marked(state.term(), self.rules, highlights), out);
    }

    fn term_fields(&self, state: &State, _status: Status) -> Record {
        let folded =
            self.source.print_within(limits::OUTPUT, |out| self.write(state.term(), Style::folded(&[]), out));
        Record::new().with("folded", folded.whole())
    }

    fn value(&self, state: &State) -> Option<String> {
        reading::value(state.term(), &mut self.source.budget(limits::WORK))
    }

    fn symbol(&self, step: &Step<Redex>) -> Option<String> {
        (!self.source.ascii() && step.rule.starts_with("beta")).then(|| step.rule.replace("beta", "β"))
    }

    fn sort(&self, step: &Step<Redex>) -> Option<Sort> {
        let (index, name) = match step.rule {
            "beta-tyop" => return None,
            "beta" => (0, "term application"),
            "beta-type" => (1, "type application"),
            _ => (2, "cast"),
        };
        Some(Sort { index, name, arrow: "→" })
    }

    fn detail(&self, state: &State, step: &Step<Redex>) -> Option<Marked> {
        let (name, _, argument) = self.substitution(state, step.site)?;
        Some(self.source.print(|out| {
            out.push("[");
            out.append(&argument);
            out.push(&format!("/{name}]"));
        }))
    }

    fn principle(&self) -> Option<&'static str> {
        Some(self.rules.strategy.principle())
    }

    fn explain(&self, state: &State, step: &Step<Redex>) -> String {
        match (self.substitution(state, step.site), step.rule) {
            (Some((name, places, _)), "beta") => landing("argument", &name, places),
            (Some((name, places, _)), _) => landing("type", &name, places),
            (_, "cast-app") => {
                "The cast on the function becomes two: one on its argument, and one on its result.".into()
            }
            (_, "cast-inst") => {
                "The type goes into the body and into the cast, which moves to the result.".into()
            }
            _ => "Only the outer of two casts matters, so the inner one is dropped.".into(),
        }
    }

    fn aside(&self, state: &State) -> Option<Marked> {
        (self.program.context.len() <= MOST_DECLARED).then(|| self.beside(state.term()))?
    }
}

impl Retype for Running {
    fn source(&self) -> &Source {
        &self.source
    }

    fn type_of(
        &self,
        subject: &Term,
        folded: bool,
        bytes: usize,
        work: &mut Budget,
    ) -> Result<Option<Marked>, Spent> {
        let system = TypeSystem::chosen(&self.source);
        let checker = work.within(limits::WORK, |work| {
            Checker::run(system, &self.program.context, (subject, self.program.is_type), None, work)
        })?;
        let write = |found: &Term, out: &mut Writer| system.write_result(&self.printer, found, folded, out);
        Ok(checker.result.map(|found| self.source.print_within(bytes, |out| write(&found, out))))
    }

    fn names(&self) -> [&'static str; 3] {
        if self.program.is_type { ["kind", "kinds", "Kind"] } else { ["type", "types", "Type"] }
    }
}
