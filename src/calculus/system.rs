//! A lambda calculus as a reduction system for the engine.

use super::redex::Rule;
use super::{Code, Definitions, Notation, Redex, Rules, State, Strategy, Style, Term, marks, sharing};
use crate::answer::{Answer, Record, Status};
use crate::engine::{Budget, Halt, Highlights, Spent, Step, System};
use crate::language::Verb;
use crate::limits;
use crate::shape::{Block, Marked, Role, Writer};
use crate::source::{Choices, Error, Source, Span};
use crate::types::{TypePrinter, Types};

/// Bytes of a term that is shown to a person beside others.
const SHOWN: usize = 2_000;

/// The most nodes of a term whose steps each repeat it as a context.
const CONTEXT_NODES: u32 = 20_000;

/// What one calculus adds to the common reduction.
pub trait Dialect {
    /// What the by-value strategies call beta.
    const BETA_BY_VALUE: &'static str = "beta";
    /// How to get past a variable that is not a value, if there is a way.
    const STUCK_HELP: &'static str = "";

    /// The reading of a final term.
    fn value(&self, _source: &Source, _term: &Code) -> Option<String> {
        None
    }

    /// What is shown beside a term.
    fn aside(&self, _source: &Source, _types: &Types, _term: &Term) -> Option<Marked> {
        None
    }
}

pub struct Calculus<D> {
    pub source: Source,
    pub start: Term,
    pub rules: Rules,
    pub definitions: Definitions,
    /// The store that the annotations refer to.
    pub types: Types,
    pub dialect: D,
}

impl<D: Dialect> Calculus<D> {
    pub fn notation(&self) -> Notation<'_> {
        Notation { definitions: &self.definitions, types: TypePrinter::as_written(&self.types) }
    }

    pub fn write(&self, term: &Term, style: Style, out: &mut Writer) {
        self.notation().write(term, style, out);
    }

    /// The whole of a term, as text that parses again.
    pub fn whole(&self, term: &Term) -> Result<String, Spent> {
        self.source
            .print(|out| self.write(term, Style::default(), out))
            .whole()
            .ok_or(Spent::Size("the term"))
    }

    /// A term for a person to read.
    pub fn shown(&self, label: &str, term: &Term, style: Style) -> Block {
        Block::text(label, self.source.print_within(SHOWN, |out| self.write(term, style, out)))
    }

    pub(super) fn rule_name(&self, redex: Redex) -> &'static str {
        match redex.rule {
            Rule::Beta if self.rules.labelled => "beta-l",
            rule => rule.name(),
        }
    }

    fn is_chosen(&self, strategy: Strategy, term: &Term, redex: Redex) -> bool {
        Rules { strategy, ..self.rules }.choose(term, &mut self.source.budget(limits::WORK))
            == Ok(Some(redex))
    }

    fn is_next(&self, state: &State, step: &Step<Redex>) -> bool {
        state.next(self.rules, &mut self.source.budget(limits::WORK)) == Ok(Some(step.site))
    }

    /// Why the strategy has no step, at a term that is or is not a value.
    pub fn halted(&self, at_value: bool) -> Halt {
        match self.rules.stop(at_value) {
            Some(why) => Halt::Done(why.into()),
            None if self.rules.variables_are_values => {
                Halt::Stuck("A free variable is applied, and that is neither a value nor a redex.".into())
            }
            None => {
                Halt::Stuck(format!("A free variable is not a value, so no rule applies.{}", D::STUCK_HELP))
            }
        }
    }
}

impl<D: Dialect> System for Calculus<D> {
    type Term = State;
    type Site = Redex;

    fn source(&self) -> &Source {
        &self.source
    }

    fn start(&self) -> State {
        State::starting(&self.start, self.rules)
    }

    fn steps(&self, state: &State, work: &mut Budget) -> Result<Vec<Step<Redex>>, Spent> {
        let redexes = self.rules.all(state.term(), work)?;
        work.spend(redexes.len() as u64)?;
        Ok(redexes.into_iter().map(|redex| Step::new(self.rule_name(redex), redex)).collect())
    }

    fn take(&self, state: &State, step: &Step<Redex>, work: &mut Budget) -> Result<State, Spent> {
        state.contract(step.site, self.rules, work)
    }

    fn choose(&self, state: &State, _taken: usize, work: &mut Budget) -> Result<Option<Step<Redex>>, Spent> {
        Ok(state.next(self.rules, work)?.map(|redex| Step::new(self.rule_name(redex), redex)))
    }

    fn follow(&self, state: &State, step: &Step<Redex>, work: &mut Budget) -> Result<State, Spent> {
        if self.rules.strategy == Strategy::ByNeed && self.is_next(state, step) {
            return State::new(sharing::contract(state.term(), step.site.position, work)?, self.rules, work);
        }
        self.take(state, step, work)
    }

    fn rule_in_run(&self, state: &State, step: &Step<Redex>) -> &'static str {
        if self.rules.strategy.is_by_value() && self.is_next(state, step) {
            D::BETA_BY_VALUE
        } else {
            step.rule
        }
    }

    fn halt(&self, state: &State) -> Halt {
        self.halted(self.rules.is_value(state.term()))
    }

    fn print(&self, state: &State, highlights: &Highlights<Self>, out: &mut Writer) {
        let mut style = marks::marked(state.term(), self.rules, highlights);
        if self.rules.labelled {
            style.marks.extend(marks::created(state.term()));
        }
        self.write(state.term(), style, out);
    }

    fn term_fields(&self, state: &State, _status: Status) -> Record {
        let folded =
            self.source.print_within(limits::OUTPUT, |out| self.write(state.term(), Style::folded(&[]), out));
        Record::new().with("folded", folded.whole())
    }

    fn step_fields(&self, verb: Verb, state: &State, step: &Step<Redex>, _next: &State) -> Record {
        if verb != Verb::Step {
            return Record::new();
        }
        // Call-by-need takes more than the one redex, and labelled reduction has no strategies.
        let strategies =
            Strategy::ALL.iter().filter(|&&strategy| strategy != Strategy::ByNeed && !self.rules.labelled);
        let takers = strategies.filter(|&&strategy| self.is_chosen(strategy, state.term(), step.site));
        Record::new()
            .with(
                "context",
                (state.term().size() <= CONTEXT_NODES)
                    .then(|| self.context(state.term(), step.site, false).text),
            )
            .with(
                "derivation",
                self.step_derivation(state.term(), step.site, false).map(|tree| tree.nested()),
            )
            .with("strategies", takers.map(|strategy| strategy.choice().value).collect::<Vec<_>>())
    }

    fn value(&self, state: &State) -> Option<String> {
        self.dialect.value(&self.source, &Code::new(state.term()))
    }

    fn symbol(&self, step: &Step<Redex>) -> Option<String> {
        (!self.source.ascii()).then(|| if step.site.rule == Rule::Beta { "β" } else { "η" }.to_owned())
    }

    fn detail(&self, state: &State, step: &Step<Redex>) -> Option<Marked> {
        self.substitution(state.term(), step.site)
    }

    fn principle(&self) -> Option<&'static str> {
        (!self.rules.labelled).then(|| self.rules.strategy.principle())
    }

    fn explain(&self, state: &State, step: &Step<Redex>) -> String {
        self.explanation(state.term(), step.site)
    }

    fn aside(&self, state: &State) -> Option<Marked> {
        self.dialect.aside(&self.source, &self.types, state.term())
    }

    fn closer_look(&self, state: &State, step: Option<&Step<Redex>>) -> Vec<Block> {
        self.inspection(state.term(), step.map(|step| step.site))
    }
}

/// The refusal of a verb that has no status for running out.
pub fn too_large(spent: Spent) -> Error {
    Error::new(Span::default(), format!("there is no answer, because {spent}")).help("try a smaller term")
}

/// Compares two terms up to the names of bound variables. `what` they are is for the verdict: "terms".
pub fn alpha_compared<D: Dialect>(calculus: &Calculus<D>, what: &str, terms: [&Term; 2]) -> Answer {
    alpha_verdict(&calculus.source, &|term, style, out| calculus.write(term, style, out), what, terms)
}

/// The same, for terms with a printer of their own.
pub fn alpha_verdict(
    source: &Source,
    write: &dyn Fn(&Term, Style, &mut Writer),
    what: &str,
    [first, second]: [&Term; 2],
) -> Answer {
    let text = |term| source.print(|out| write(term, Style::default(), out)).whole();
    let shown = |label, term, marks| {
        Block::text(
            label,
            source.print_within(SHOWN, |out| write(term, Style { marks, ..Style::default() }, out)),
        )
    };
    if first == second {
        return Answer::new(Status::Equivalent)
            .with("witness", text(first))
            .verdict(format!("The two {what} are the same, up to the names of bound variables."))
            .show(shown("Both", first, Vec::new()));
    }
    let fault = first.walk().zip(second.walk()).find(|((one, _), (other, _))| !one.starts_like(other));
    let marks: Vec<_> = fault.map(|((_, place), _)| (place.position, Role::Fault)).into_iter().collect();
    Answer::new(Status::Different)
        .with("witness", [text(first), text(second)])
        .verdict(format!("The two {what} differ in more than the names of bound variables."))
        .show(shown("First", first, marks.clone()))
        .show(shown("Second", second, marks))
}
