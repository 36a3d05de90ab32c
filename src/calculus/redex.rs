//! Reduction, `t ⇝ t′`: which subterms are redexes, what they contract to, and which one a strategy takes.
//!
//! One function lists the redexes. A strategy is a restriction on the contexts that it looks in, and a
//! choice from what it finds there.

use super::term::holds;
use super::traversal::{Child, Side};
use super::{Combinator, Extension, Form, Label, Term};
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

    /// How it picks its redex, in a sentence.
    pub fn principle(self) -> &'static str {
        match self {
            Strategy::NormalOrder => "Normal order takes the leftmost of the outermost redexes.",
            Strategy::Applicative => "Applicative order takes the leftmost of the innermost redexes.",
            Strategy::Head => "Head reduction goes under the leading lambdas, but never into an argument.",
            Strategy::ByName => "Call by name passes an argument as it is, and never goes under a lambda.",
            Strategy::ByNeed => {
                "Call by need passes an argument as it is, and reduces all its copies at once."
            }
            Strategy::ByValue => "Call by value finishes the function, then the argument, and then applies.",
            Strategy::RightToLeft => {
                "Right to left finishes the argument, then the function, and then applies."
            }
        }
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
    /// One of an [`Extension`].
    Named(&'static str),
}

impl Rule {
    pub fn name(self) -> &'static str {
        match self {
            Rule::Beta => "beta",
            Rule::Eta => "eta",
            Rule::Combinator(combinator) => combinator.name,
            Rule::Named(name) => name,
        }
    }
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
    pub extension: Option<&'static dyn Extension>,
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
        let anywhere = self.extension.is_some_and(Extension::has_other_redexes);
        let subterms = term.walk_where(move |parent, child| {
            (anywhere || child.term.holds(wanted)) && self.enters(parent, child)
        });
        subterms.filter_map(move |(term, place)| {
            let redex = |rule| Redex { rule, position: place.position, end: place.position + term.size() };
            self.axiom(term, work).map(|rule| rule.map(redex)).transpose()
        })
    }

    /// The rules that carry a step through a term: `lam`, `app1` and `app2`, as far as the strategy has them.
    fn enters(self, parent: &Term, child: &Child) -> bool {
        use Strategy::*;
        if let Some(passes) = self.extension.and_then(|extension| extension.passes(parent, child.side)) {
            return passes;
        }
        match (self.strategy, parent.form(), child.side) {
            (NormalOrder | Applicative, ..) => true,
            // A lambda that is applied is not a leading one, even where the two make no redex.
            (Head, _, Side::Function) => !self.is_value(child.term),
            (Head, _, side) => side != Side::Argument,
            (ByName | ByNeed | ByValue, _, Side::Function) | (RightToLeft, _, Side::Argument) => true,
            (ByValue, Form::App(other, _), _) | (RightToLeft, Form::App(_, other), _) => self.is_value(other),
            _ => false,
        }
    }

    /// The rule by which the whole of a term is a redex.
    pub(super) fn axiom(self, term: &Term, work: &mut Budget) -> Result<Option<Rule>, Spent> {
        if let Some(extension) = self.extension {
            return Ok(extension.rule(term, self.strategy.is_by_value(), work)?.map(Rule::Named));
        }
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
        match self.extension {
            Some(extension) => extension.is_value(term),
            None => term.is_lambda() || (self.variables_are_values && matches!(term.form(), Form::Free(_))),
        }
    }

    /// Why the strategy stops where it has no step, unless it is stuck there.
    pub fn stop(self, at_value: bool) -> Option<&'static str> {
        Some(match self.strategy {
            _ if self.labelled => "No labelled redex is left: this is the complete development.",
            Strategy::NormalOrder | Strategy::Applicative => "No redex is left: this is a normal form.",
            Strategy::Head => "There is no head redex: this is a head normal form.",
            Strategy::ByName | Strategy::ByNeed => {
                "This is a weak head normal form, where the strategy stops."
            }
            Strategy::ByValue | Strategy::RightToLeft if at_value => {
                "This is a value, where the strategy stops."
            }
            Strategy::ByValue | Strategy::RightToLeft => return None,
        })
    }

    /// The body of a beta redex, and what is put for its variable.
    pub fn substitution(self, redex: &Term) -> Option<(&Term, &Term)> {
        match self.extension {
            Some(extension) => extension.substitution(redex),
            None => redex.as_beta_redex().map(|(_, body, argument)| (body, argument)),
        }
    }

    pub(super) fn contractum(self, redex: &Term, work: &mut Budget) -> Result<Term, Spent> {
        match self.extension {
            Some(extension) => extension.contractum(redex, work),
            None => redex.contractum(work),
        }
    }

    /// Contracts the redex at a position.
    pub fn contract(self, term: &Term, position: u32, work: &mut Budget) -> Result<Term, Spent> {
        let focus = term.focus(position);
        work.spend(focus.above.len() as u64 * 2)?;
        focus.rewritten(self.contractum(focus.term, work)?, work)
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
}
