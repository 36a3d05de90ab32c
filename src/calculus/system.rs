//! A lambda calculus as a reduction system for the engine.

use super::redex::Rule;
use super::{Code, Definitions, Notation, Redex, Rules, Strategy, Style, Term, marks, sharing, within_reach};
use crate::answer::{Answer, Record, Status};
use crate::engine::{Budget, Halt, Highlights, Spent, Step, System};
use crate::language::Verb;
use crate::limits;
use crate::shape::{Block, Marked, Role, Writer};
use crate::source::{Choices, Error, Source, Span};
use crate::types::{TypePrinter, Types};

/// Bytes of a term that is shown to a person beside others.
const SHOWN: usize = 2_000;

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
        let printed = self.source.print(|out| self.write(term, Style::default(), out));
        if printed.cut { Err(Spent::Size("the term")) } else { Ok(printed.text) }
    }

    /// A term for a person to read.
    pub fn shown(&self, label: &str, term: &Term, style: Style) -> Block {
        Block::text(label, self.source.print_within(SHOWN, |out| self.write(term, style, out)))
    }

    pub(super) fn rule_name(&self, redex: Redex) -> &'static str {
        match redex.rule {
            Rule::Beta if self.rules.labelled => "beta-l",
            Rule::Beta => "beta",
            Rule::Eta => "eta",
        }
    }

    fn is_chosen(&self, strategy: Strategy, term: &Term, redex: Redex) -> bool {
        Rules { strategy, ..self.rules }.choose(term, &mut self.source.budget(limits::WORK))
            == Ok(Some(redex))
    }

    /// Why the strategy has no step, at a term that is or is not a value.
    pub fn halted(&self, at_value: bool) -> Halt {
        Halt::Done(String::from(match self.rules.strategy {
            _ if self.rules.labelled => "No labelled redex is left: this is the complete development.",
            Strategy::NormalOrder | Strategy::Applicative => "No redex is left: this is a normal form.",
            Strategy::Head => "There is no head redex: this is a head normal form.",
            Strategy::ByName | Strategy::ByNeed => {
                "This is a weak head normal form, where the strategy stops."
            }
            Strategy::ByValue | Strategy::RightToLeft if at_value => {
                "This is a value, where the strategy stops."
            }
            Strategy::ByValue | Strategy::RightToLeft if self.rules.variables_are_values => {
                return Halt::Stuck(
                    "A free variable is applied, and that is neither a value nor a redex.".into(),
                );
            }
            Strategy::ByValue | Strategy::RightToLeft => {
                return Halt::Stuck(format!(
                    "A free variable is not a value, so no rule applies.{}",
                    D::STUCK_HELP
                ));
            }
        }))
    }
}

impl<D: Dialect> System for Calculus<D> {
    type Term = Term;
    type Site = Redex;

    fn source(&self) -> &Source {
        &self.source
    }

    fn start(&self) -> Term {
        self.start.clone()
    }

    fn steps(&self, term: &Term, work: &mut Budget) -> Result<Vec<Step<Redex>>, Spent> {
        let redexes = self.rules.all(term, work)?;
        work.spend(redexes.len() as u64)?;
        Ok(redexes.into_iter().map(|redex| Step::new(self.rule_name(redex), redex)).collect())
    }

    fn take(&self, term: &Term, step: &Step<Redex>, work: &mut Budget) -> Result<Term, Spent> {
        term.contract(step.site.position, work)
    }

    fn choose(&self, term: &Term, _taken: usize, work: &mut Budget) -> Result<Option<Step<Redex>>, Spent> {
        Ok(self.rules.choose(term, work)?.map(|redex| Step::new(self.rule_name(redex), redex)))
    }

    fn follow(&self, term: &Term, step: &Step<Redex>, work: &mut Budget) -> Result<Term, Spent> {
        if self.rules.strategy == Strategy::ByNeed && self.is_chosen(Strategy::ByNeed, term, step.site) {
            return sharing::contract(term, step.site.position, work);
        }
        self.take(term, step, work)
    }

    fn rule_in_run(&self, term: &Term, step: &Step<Redex>) -> &'static str {
        let strategy = self.rules.strategy;
        if strategy.is_by_value() && self.is_chosen(strategy, term, step.site) {
            D::BETA_BY_VALUE
        } else {
            step.rule
        }
    }

    fn halt(&self, term: &Term) -> Halt {
        self.halted(self.rules.is_value(term))
    }

    fn print(&self, term: &Term, highlights: &Highlights<Self>, out: &mut Writer) {
        let mut style = marks::style(term, highlights);
        if self.rules.labelled {
            style.marks.extend(marks::created(term));
        }
        self.write(term, style, out);
    }

    fn term_fields(&self, term: &Term, _status: Status) -> Record {
        let folded =
            self.source.print_within(limits::OUTPUT, |out| self.write(term, Style::folded(&[]), out));
        Record::new().with("folded", (!folded.cut).then_some(folded.text))
    }

    fn step_fields(&self, verb: Verb, term: &Term, step: &Step<Redex>, _next: &Term) -> Record {
        if verb != Verb::Step {
            return Record::new();
        }
        // Call-by-need takes more than the one redex, and labelled reduction has no strategies.
        let strategies =
            Strategy::ALL.iter().filter(|&&strategy| strategy != Strategy::ByNeed && !self.rules.labelled);
        let takers = strategies.filter(|&&strategy| self.is_chosen(strategy, term, step.site));
        Record::new()
            .with("context", within_reach(term).then(|| self.context(term, step.site, false).text))
            .with("derivation", self.step_derivation(term, step.site, false).map(|tree| tree.nested()))
            .with("strategies", takers.map(|strategy| strategy.choice().value).collect::<Vec<_>>())
    }

    fn value(&self, term: &Term) -> Option<String> {
        self.dialect.value(&self.source, &Code::new(term))
    }

    fn symbol(&self, step: &Step<Redex>) -> Option<String> {
        (!self.source.ascii()).then(|| if step.site.rule == Rule::Beta { "β" } else { "η" }.to_owned())
    }

    fn detail(&self, term: &Term, step: &Step<Redex>) -> Option<Marked> {
        self.substitution(term, step.site)
    }

    fn explain(&self, term: &Term, step: &Step<Redex>) -> String {
        self.explanation(term, step.site)
    }

    fn aside(&self, term: &Term) -> Option<Marked> {
        self.dialect.aside(&self.source, &self.types, term)
    }

    fn closer_look(&self, term: &Term, step: Option<&Step<Redex>>) -> Vec<Block> {
        self.inspection(term, step.map(|step| step.site))
    }
}

/// The refusal of a verb that has no status for running out.
pub fn too_large(spent: Spent) -> Error {
    Error::new(Span::default(), format!("there is no answer, because {spent}")).help("try a smaller term")
}

/// Compares two terms up to the names of bound variables. `what` they are is for the verdict: "terms".
pub fn alpha_compared<D: Dialect>(calculus: &Calculus<D>, what: &str, [first, second]: [&Term; 2]) -> Answer {
    let text = |term| calculus.whole(term).ok();
    if first == second {
        return Answer::new(Status::Equivalent)
            .with("witness", text(first))
            .verdict(format!("The two {what} are the same, up to the names of bound variables."))
            .show(calculus.shown("Both", first, Style::default()));
    }
    let fault = first.walk().zip(second.walk()).find(|((one, _), (other, _))| !one.starts_like(other));
    let marks: Vec<_> = fault.map(|((_, place), _)| (place.position, Role::Fault)).into_iter().collect();
    Answer::new(Status::Different)
        .with("witness", [text(first), text(second)])
        .verdict(format!("The two {what} differ in more than the names of bound variables."))
        .show(calculus.shown("First", first, Style { marks: marks.clone(), ..Style::default() }))
        .show(calculus.shown("Second", second, Style { marks, ..Style::default() }))
}
