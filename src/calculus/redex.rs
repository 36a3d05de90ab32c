//! Reduction, `t ⇝ t′`: which subterms are redexes, what they contract to, and which one a strategy takes.
//!
//! One function lists the redexes. A strategy is a restriction on the contexts that it looks in, and a
//! choice from what it finds there.

use super::term::holds;
use super::traversal::{Child, Side};
use super::{Combinator, Form, Label, Term};
use crate::engine::{Budget, Spent};
use crate::language::View;
use crate::source::{Choice, Choices, Kind, OptionSpec, choices};

choices! {
    pub enum Strategy {
        NormalOrder = "normal-order" "Normal order",
        Applicative = "applicative" "Applicative order",
        Head = "head" "Head reduction",
        ByName = "call-by-name" "Call by name",
        ByValue = "call-by-value" "Call by value",
        RightToLeft = "right-to-left" "Right to left",
        ByNeed = "call-by-need" "Call by need",
    }
}

impl Strategy {
    /// The strategies that contract one redex at a time: all but the last.
    pub const UNSHARED: &[Choice] = Self::CHOICES.split_at(Self::CHOICES.len() - 1).0;

    pub const fn option(choices: &'static [Choice]) -> OptionSpec {
        OptionSpec::new("strategy", "Strategy", "which redex to contract next", Kind::Choice(choices))
            .shown_in(&[View::Result, View::Steps, View::Graph])
    }

    pub fn is_by_value(self) -> bool {
        matches!(self, Strategy::ByValue | Strategy::RightToLeft)
    }

    /// Whether it goes on to a normal form.
    pub fn is_full(self) -> bool {
        matches!(self, Strategy::NormalOrder | Strategy::Applicative)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    Beta,
    Eta,
    Combinator(&'static Combinator),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Redex {
    pub rule: Rule,
    pub position: u32,
    /// The position just after it.
    end: u32,
}

impl Redex {
    /// The same redex, where its term is the subterm at a position of a larger one.
    pub(super) fn moved_by(self, offset: u32) -> Redex {
        Redex { position: self.position + offset, end: self.end + offset, ..self }
    }
}

/// The relation, and the strategy that picks from it. The default is beta, in normal order.
#[derive(Clone, Copy, Default)]
pub struct Rules {
    pub strategy: Strategy,
    pub eta: bool,
    /// Only residuals contract.
    pub labelled: bool,
    pub variables_are_values: bool,
}

/// The positions of a term's beta redexes, in pre-order.
pub fn beta_redexes(term: &Term) -> impl Iterator<Item = u32> {
    let unreduced = term.walk_where(|_, child| !child.term.is_beta_normal());
    unreduced.filter(|(term, _)| term.as_beta_redex().is_some()).map(|(_, place)| place.position)
}

impl Rules {
    /// Every redex, in pre-order.
    pub fn all(self, term: &Term, work: &mut Budget) -> Result<Vec<Redex>, Spent> {
        work.spend(1)?;
        Rules { strategy: Strategy::NormalOrder, ..self }.redexes(term, work).collect()
    }

    /// The redex that the strategy contracts.
    pub fn choose(self, term: &Term, work: &mut Budget) -> Result<Option<Redex>, Spent> {
        let mut redexes = self.redexes(term, work);
        let Some(mut chosen) = redexes.next().transpose()? else { return Ok(None) };
        // The first in post-order is the first in pre-order that holds no other.
        while self.strategy == Strategy::Applicative
            && let Some(inner) = redexes.next().transpose()?.filter(|next| next.position < chosen.end)
        {
            chosen = inner;
        }
        Ok(Some(chosen))
    }

    /// The redexes in the strategy's contexts, in pre-order.
    fn redexes(self, term: &Term, work: &mut Budget) -> impl Iterator<Item = Result<Redex, Spent>> {
        let wanted = match self {
            Rules { labelled: true, .. } => holds::RESIDUAL,
            Rules { eta: true, .. } => holds::BETA | holds::ETA_SHAPE,
            _ => holds::BETA | holds::COMBINATOR,
        };
        let subterms =
            term.walk_where(move |parent, child| child.term.holds(wanted) && self.enters(parent, child));
        subterms.filter_map(move |(term, place)| {
            let redex = |rule| Redex { rule, position: place.position, end: place.position + term.size() };
            self.axiom(term, work).map(|rule| rule.map(redex)).transpose()
        })
    }

    /// The rules that carry a step through a term: `lam`, `app1` and `app2`, as far as the strategy has them.
    fn enters(self, parent: &Term, child: &Child) -> bool {
        use Strategy::*;
        match (self.strategy, parent.form(), child.side) {
            (NormalOrder | Applicative, ..) => true,
            (Head, _, side) => side != Side::Argument,
            (ByName | ByNeed | ByValue, _, Side::Function) | (RightToLeft, _, Side::Argument) => true,
            (ByValue, Form::App(other, _), _) | (RightToLeft, Form::App(_, other), _) => self.is_value(other),
            _ => false,
        }
    }

    /// The rule by which the whole of a term is a redex.
    pub(super) fn axiom(self, term: &Term, work: &mut Budget) -> Result<Option<Rule>, Spent> {
        let applies = match term.form() {
            Form::App(function, _) if function.lacking() == 1 => {
                return Ok(term.as_combinator_redex().map(|(combinator, _)| Rule::Combinator(combinator)));
            }
            // beta-l: (λx. t)ˡ u
            Form::App(..) if self.labelled => matches!(term.label(), Label::Residual(_)),
            // beta-v: (λx. t) v
            Form::App(function, argument) if self.strategy.is_by_value() => {
                function.is_lambda() && self.is_value(argument)
            }
            // beta: (λx. t) u
            Form::App(function, _) => function.is_lambda(),
            // eta: λx. t x, where x is not free in t
            Form::Lam(_, body) if self.eta && self.strategy.is_full() => only_passes_on(body, work)?,
            _ => false,
        };
        Ok(applies.then(|| if term.is_lambda() { Rule::Eta } else { Rule::Beta }))
    }

    pub fn is_value(self, term: &Term) -> bool {
        term.is_lambda() || (self.variables_are_values && matches!(term.form(), Form::Free(_)))
    }
}

fn only_passes_on(body: &Term, work: &mut Budget) -> Result<bool, Spent> {
    let Form::App(function, argument) = body.form() else { return Ok(false) };
    if !matches!(argument.form(), Form::Bound(0)) {
        return Ok(false);
    }
    for (term, place) in function.exposed() {
        work.spend(1)?;
        if term.is_bound_at(place) {
            return Ok(false);
        }
    }
    Ok(true)
}

impl Term {
    /// What this redex contracts to.
    pub fn contractum(&self, work: &mut Budget) -> Result<Term, Spent> {
        match (self.as_beta_redex(), self.form()) {
            // (λx. t) u ⇝ [u/x]t
            (Some((_, body, argument)), _) => body.instantiate(argument, work),
            // λx. t x ⇝ t
            (_, Form::Lam(_, body)) => body.focus(1).term.shift(-1, work),
            _ => Ok(self
                .as_combinator_redex()
                .map_or_else(|| self.clone(), |(it, given)| (it.contract)(&given))),
        }
    }

    /// Contracts the redex at a position.
    pub fn contract(&self, position: u32, work: &mut Budget) -> Result<Term, Spent> {
        let focus = self.focus(position);
        work.spend(focus.above.len() as u64 * 2)?;
        focus.plug(focus.term.contractum(work)?).checked()
    }
}
