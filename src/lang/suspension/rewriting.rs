//! The six rewriting systems, for the engine: every rule at every position.

use super::expression::Expr;
use super::form::Form;
use super::options::{Semantics, Strategy};
use super::rules::{Kind, Rule, Rules};
use super::translation::{named, read_out};
use super::{marks, picture, print};
use crate::answer::Record;
use crate::calculus::Code;
use crate::engine::{Budget, Halt, Highlights, Spent, Step, System};
use crate::lang::lambda::reading::Reader;
use crate::language::Verb;
use crate::limits;
use crate::shape::{Block, Marked, Sort, Writer};
use crate::source::Source;
use crate::types::write_untyped;

/// The most nodes of a term whose steps are listed, and of one that is also shown with names.
const LISTED: u64 = 2_000_000;
const NAMED: u64 = 60;

pub struct Rewriting {
    pub source: Source,
    pub rules: Rules,
    pub start: Expr,
    pub reader: Reader,
}

/// A place in a term: the number of the part taken at each level. Sharing makes terms too large for positions.
pub type Path = Vec<u8>;

#[derive(Clone, PartialEq)]
pub struct Site {
    pub rule: Rule,
    pub path: Path,
}

impl Expr {
    /// The nodes from the root down to a place.
    pub fn along<'a>(&'a self, path: &[u8]) -> impl Iterator<Item = &'a Expr> {
        let mut numbers = path.iter();
        std::iter::successors(Some(self), move |node| node.part((*numbers.next()?).into()))
    }

    pub fn at(&self, path: &[u8]) -> &Expr {
        self.along(path).last().unwrap_or(self)
    }

    /// Whether the redex at a place is a head redex (Definition 29).
    pub fn is_at_head(&self, path: &[u8]) -> bool {
        let mut is_weak = false;
        self.along(path).zip(path).all(|(node, &number)| {
            is_weak |= matches!(node.form(), Form::App(..));
            number == 0 && !(is_weak && node.is_lambda())
        })
    }
}

impl Rules {
    pub fn halt(self, term: &Expr) -> Halt {
        Halt::Done(String::from(match self.strategy {
            _ if !term.holds().step => "No rule applies: this is a normal form.",
            strategy if !strategy.is_met_by(term) => {
                "Every substitution has been carried out, and contractions are off."
            }
            Strategy::WeakHead => "This is a weak head normal form, where the strategy stops.",
            Strategy::Head | Strategy::NormalOrder => {
                "This is a head normal form. Its arguments are left as they are."
            }
        }))
    }
}

impl Rule {
    pub fn sort(self) -> Sort {
        let name = match self.kind() {
            Kind::Contraction => "contraction",
            Kind::Reading => "reading",
            Kind::Merging => "merging",
        };
        Sort { index: self.kind() as usize, name, arrow: "→" }
    }
}

impl Rewriting {
    fn step(&self, rule: Rule, path: &[u8]) -> Step<Site> {
        Step::new(self.rules.name(rule), Site { rule, path: path.to_vec() })
    }
}

impl System for Rewriting {
    type Term = Expr;
    type Site = Site;

    fn source(&self) -> &Source {
        &self.source
    }

    fn start(&self) -> Expr {
        self.start.clone()
    }

    fn steps(&self, term: &Expr, work: &mut Budget) -> Result<Vec<Step<Site>>, Spent> {
        if term.size() > LISTED {
            return Err(Spent::Size("the term"));
        }
        // Each node waits with the length of its parent's path, and its own number.
        let (mut steps, mut path, mut pending) = (Vec::new(), Path::new(), vec![(term, 0, None)]);
        while let Some((node, depth, number)) = pending.pop() {
            work.spend(1)?;
            path.truncate(depth);
            path.extend(number);
            for &rule in self.rules.candidates(node) {
                if rule.applies(node, work)? {
                    work.spend(4 + path.len() as u64 / 8)?;
                    steps.push(self.step(rule, &path));
                }
            }
            let parts = [1, 0]
                .into_iter()
                .filter_map(|number| Some((node.part(number.into())?, path.len(), Some(number))));
            pending.extend(parts.filter(|(part, ..)| part.holds().step));
        }
        Ok(steps)
    }

    fn take(&self, term: &Expr, Step { site, .. }: &Step<Site>, work: &mut Budget) -> Result<Expr, Spent> {
        work.spend(3 * (site.path.len() as u64 + 2))?;
        let mut above: Vec<&Expr> = term.along(&site.path).collect();
        let redex = above.pop().unwrap_or(term);
        let result = site.rule.rewrite(redex, work)?.unwrap_or_else(|| redex.clone());
        Ok(above
            .iter()
            .zip(&site.path)
            .rfold(result, |part, (parent, &number)| parent.with_part(number.into(), &part)))
    }

    fn choose(&self, term: &Expr, _taken: usize, work: &mut Budget) -> Result<Option<Step<Site>>, Spent> {
        let (mut next, mut path) = ((!self.rules.stop_at(term)).then_some(term), Path::new());
        while let Some(node) = next {
            work.spend(1)?;
            for &rule in self.rules.candidates(node) {
                if rule.applies(node, work)? {
                    return Ok(Some(self.step(rule, &path)));
                }
            }
            let part = self.rules.next_part(node);
            path.extend(part.map(|(number, _)| number as u8));
            next = part.map(|(_, part)| part);
        }
        Ok(None)
    }

    fn halt(&self, term: &Expr) -> Halt {
        self.rules.halt(term)
    }

    fn print(&self, term: &Expr, highlights: &Highlights<Self>, out: &mut Writer) {
        print::write(term, marks::style(self.rules.semantics, term, highlights), out);
    }

    fn step_fields(&self, _verb: Verb, term: &Expr, step: &Step<Site>, _next: &Expr) -> Record {
        Record::new().with("head", term.is_at_head(&step.site.path))
    }

    fn value(&self, term: &Expr) -> Option<String> {
        let plain = read_out(term, &mut self.source.budget(limits::WORK / 4)).ok()?;
        self.reader.read(&self.source, &Code::new(&named(&plain).ok()?))
    }

    fn sort(&self, step: &Step<Site>) -> Option<Sort> {
        (self.rules.semantics != Semantics::Eager).then(|| step.site.rule.sort())
    }

    fn detail(&self, term: &Expr, step: &Step<Site>) -> Option<Marked> {
        (self.rules.semantics.has_marks() && term.is_at_head(&step.site.path)).then(|| Marked::words("head"))
    }

    fn explain(&self, term: &Expr, step: &Step<Site>) -> String {
        let is_flagged = self.detail(term, step).is_some();
        format!("{}{}", if is_flagged { "This is a head redex. " } else { "" }, step.site.rule.explanation())
    }

    fn principle(&self) -> Option<&'static str> {
        Some(
            "A run takes the leftmost outermost step that is not in the term of an entry, by the preferred rule.",
        )
    }

    fn aside(&self, term: &Expr) -> Option<Marked> {
        let is_wanted = self.rules.semantics == Semantics::Eager && term.size() <= NAMED;
        let named = is_wanted.then(|| named(term).ok())??;
        Some(self.source.print(|out| write_untyped(&named, <_>::default(), out)))
    }

    fn stage(&self, term: &Expr, offered: &[Step<Site>]) -> Vec<Block> {
        let next = self.choose(term, 0, &mut self.source.budget(limits::WORK)).ok().flatten();
        let heads = offered.iter().filter(|step| self.detail(term, step).is_some());
        let flagged: Vec<&[u8]> = heads.map(|step| &step.site.path[..]).collect();
        let tree = picture::tree(&self.source, term, next.as_ref().map(|step| &step.site.path[..]), &flagged);
        vec![Block::Graph(tree)]
    }
}
