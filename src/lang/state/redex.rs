//! The transitions of the CS and C machines (Section 3, Definition 4.2), and the reductions and computations
//! of λv-S (Definition 5.2). A computation is a machine's transition that is allowed only at the root, so
//! the three systems share one contraction.

use rustc_hash::FxHashSet;

use super::delta::Delta;
use super::labelled::{Labelled, SKELETON, Spot};
use super::rule::Rule;
use super::syntax::{Label, Phrase, Sort, is_value, label_of, label_read, lambda, parameter, sigma};
use crate::calculus::{Part, Term};
use crate::engine::{Budget, Spent};

#[derive(Clone, Copy, PartialEq)]
pub struct Site {
    pub rule: Rule,
    pub spot: Spot,
}

/// An allocation `(λ!x. M) V` or an assignment `(σX. M) V`, as its procedure and its value.
#[derive(Clone, Copy)]
pub struct Effect<'a>(Phrase<'a>, &'a Term);

#[derive(Clone, Copy)]
pub enum Redex<'a> {
    Delta(Delta<'a>),
    /// A body and a value, as in the next two.
    Beta(&'a Term, &'a Term),
    Allocate(&'a Term, &'a Term),
    Assign(Label, &'a Term, &'a Term),
    Read(Label),
    /// `U V^l`
    ReadArgument(&'a Term, Label),
    /// `effect N`
    EffectLeft(Effect<'a>, &'a Term),
    /// `U effect`
    EffectRight(&'a Term, Effect<'a>),
    /// `U X M`
    ReadLeft(&'a Term, &'a Term, &'a Term),
    /// `U (V X)`
    ReadRight(&'a Term, &'a Term, &'a Term),
    /// `V^l M`
    ReadFunction(&'a Term, &'a Term),
}

type Found<'a> = Option<(Rule, Redex<'a>)>;

/// The five numbered rules.
fn transition(part: Part<'_>) -> Found<'_> {
    let (function, value) = match Phrase::of(part) {
        Phrase::Apply(function, argument) if is_value(argument.term) => (function, argument.term),
        _ => return Some((Rule::Read, Redex::Read(label_read(part.term)?))),
    };
    Some(match Phrase::of(function) {
        Phrase::Constant => (Rule::Delta, Redex::Delta(Delta::of(function.term, value)?)),
        Phrase::Lambda(Sort::Plain, _, body) => (Rule::BetaV, Redex::Beta(body.term, value)),
        Phrase::Lambda(Sort::Assignable, _, body) => (Rule::Allocate, Redex::Allocate(body.term, value)),
        Phrase::Sigma(target, body) => {
            (Rule::Assign, Redex::Assign(label_of(target.term)?, body.term, value))
        }
        _ => return None,
    })
}

fn computation(root: Part<'_>) -> Found<'_> {
    match (transition(root), Phrase::of(root)) {
        (Some((Rule::Allocate, redex)), _) => Some((Rule::BetaSigma, redex)),
        (Some((Rule::Assign, redex)), _) => Some((Rule::SigmaT, redex)),
        (Some((Rule::Read, redex)), _) => Some((Rule::Stop, redex)),
        (_, Phrase::Apply(function, argument)) if is_value(function.term) => {
            Some((Rule::ReadT, Redex::ReadArgument(function.term, label_read(argument.term)?)))
        }
        _ => None,
    }
}

fn reduction(part: Part<'_>) -> Found<'_> {
    let Phrase::Apply(left, right) = Phrase::of(part) else { return None };
    let named = |effect: Effect, beta, sigma| if let Phrase::Sigma(..) = effect.0 { sigma } else { beta };
    if let Some(effect) = effect(left) {
        Some((named(effect, Rule::BetaL, Rule::SigmaL), Redex::EffectLeft(effect, right.term)))
    } else if let Some((function, variable)) = reading(left) {
        Some((Rule::ReadL, Redex::ReadLeft(function, variable, right.term)))
    } else if !is_value(left.term) {
        label_read(left.term).map(|_| (Rule::ReadSym, Redex::ReadFunction(left.term, right.term)))
    } else if let Some(effect) = effect(right) {
        Some((named(effect, Rule::BetaR, Rule::SigmaR), Redex::EffectRight(left.term, effect)))
    } else if let Some((function, variable)) = reading(right) {
        Some((Rule::ReadR, Redex::ReadRight(left.term, function, variable)))
    } else {
        transition(part).filter(|(rule, _)| matches!(rule, Rule::Delta | Rule::BetaV))
    }
}

fn effect(part: Part<'_>) -> Option<Effect<'_>> {
    let Phrase::Apply(function, argument) = Phrase::of(part) else { return None };
    let procedure = Phrase::of(function);
    let has_effect = matches!(procedure, Phrase::Lambda(Sort::Assignable, ..) | Phrase::Sigma(..));
    (has_effect && is_value(argument.term)).then_some(Effect(procedure, argument.term))
}

/// `U X`
fn reading(part: Part<'_>) -> Option<(&Term, &Term)> {
    let Phrase::Apply(function, argument) = Phrase::of(part) else { return None };
    (is_value(function.term) && matches!(Phrase::of(argument), Phrase::Read(_)))
        .then_some((function.term, argument.term))
}

impl Effect<'_> {
    /// Takes a neighbour into the procedure's body, which `join` puts it beside.
    fn absorbing(
        self,
        neighbour: &Term,
        join: fn(Term, Term) -> Term,
        work: &mut Budget,
    ) -> Result<Term, Spent> {
        let procedure = match self.0 {
            Phrase::Lambda(sort, binder, body) => {
                lambda(sort, parameter(binder), join(body.term.clone(), neighbour.shift(1, work)?))
            }
            Phrase::Sigma(target, body) => {
                sigma(target.term.clone(), join(body.term.clone(), neighbour.clone()))
            }
            _ => neighbour.clone(),
        };
        Ok(Term::app(procedure, self.1.clone()))
    }
}

impl Redex<'_> {
    fn contract(self, term: &mut Labelled, work: &mut Budget) -> Result<Term, Spent> {
        let app = Term::app;
        // `(λv. body) X`
        let passed = |variable: &Term, body| app(Term::lam("v".into(), None, body), variable.clone());
        let v = || Term::bound(0);
        Ok(match self {
            Redex::Delta(delta) => delta.result(work)?,
            Redex::Beta(body, value) => body.instantiate(value, work)?,
            Redex::Allocate(body, value) => body.instantiate(&term.allocate(value.clone(), work)?, work)?,
            Redex::Assign(label, body, value) => {
                term.set(label, value.clone(), work).map(|()| body.clone())?
            }
            Redex::Read(label) => term.tree(label).clone(),
            Redex::ReadArgument(function, label) => app(function.clone(), term.tree(label).clone()),
            Redex::EffectLeft(effect, argument) => effect.absorbing(argument, Term::app, work)?,
            Redex::EffectRight(function, effect) => {
                effect.absorbing(function, |body, it| Term::app(it, body), work)?
            }
            Redex::ReadLeft(u, x, m) => passed(x, app(app(u.shift(1, work)?, v()), m.shift(1, work)?)),
            Redex::ReadRight(u, inner, x) => {
                passed(x, app(u.shift(1, work)?, app(inner.shift(1, work)?, v())))
            }
            Redex::ReadFunction(x, m) => passed(x, app(v(), m.shift(1, work)?)),
        })
    }
}

/// The subterms that stand in an evaluation context, `E ::= [] | V E | E M`, from the outside in. None but
/// the first is a value.
pub fn in_evaluation_contexts(part: Part<'_>) -> impl Iterator<Item = Part<'_>> {
    std::iter::successors(Some(part), |part| match Phrase::of(*part) {
        Phrase::Apply(function, argument) => {
            [function, argument].into_iter().find(|part| !is_value(part.term))
        }
        _ => None,
    })
}

fn site<'a>(home: Label, part: Part<'a>, rules: fn(Part<'a>) -> Found<'a>) -> Option<Site> {
    rules(part).map(|(rule, _)| Site { rule, spot: Spot { home, position: part.position() } })
}

impl Labelled {
    fn root(&self) -> Part<'_> {
        Part::root(&self.skeleton)
    }

    pub fn transition(&self) -> Option<Site> {
        site(SKELETON, in_evaluation_contexts(self.root()).last()?, transition)
    }

    pub fn computation(&self) -> Option<Site> {
        site(SKELETON, self.root(), computation)
    }

    /// Definition 6.1, with Stop.
    pub fn standard_step(&self) -> Option<Site> {
        let reduction =
            || in_evaluation_contexts(self.root()).find_map(|part| site(SKELETON, part, reduction));
        self.computation().or_else(reduction)
    }

    /// Every step of the calculus, in pre-order.
    pub fn steps(&self, work: &mut Budget) -> Result<Vec<Site>, Spent> {
        let mut sites = Vec::from_iter(self.computation());
        for (home, part) in self.subterms(&[]) {
            work.spend(1)?;
            sites.extend(site(home, part, reduction));
        }
        Ok(sites)
    }

    /// The standard reduction of the first subterm that has one.
    pub fn first_reduction(&self, pinned: &[Label], work: &mut Budget) -> Result<Option<Site>, Spent> {
        let mut tried = FxHashSet::default();
        for (home, part) in self.subterms(pinned) {
            work.spend(2)?;
            let is_new = |part: &Part| tried.insert(Spot { home, position: part.position() });
            let mut candidates = in_evaluation_contexts(part).take_while(is_new);
            if let Some(found) = candidates.find_map(|part| site(home, part, reduction)) {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// The label that a step makes, reads or assigns.
    pub fn label_at(&self, site: Site) -> Option<Label> {
        match redex(site.rule, self.tree(site.spot.home).focus(site.spot.position).term)? {
            Redex::Allocate(..) => Some(self.newest + 1),
            Redex::Assign(label, ..) | Redex::Read(label) | Redex::ReadArgument(_, label) => Some(label),
            _ => None,
        }
    }

    /// Takes a step. One in a labelled value changes the table, and so every copy.
    pub fn after(&self, Site { rule, spot }: Site, work: &mut Budget) -> Result<Labelled, Spent> {
        let (mut next, focus) = (self.clone(), self.tree(spot.home).focus(spot.position));
        // Each level above the redex was searched, and is now rebuilt.
        work.spend(2 * focus.above.len() as u64 + 1)?;
        if let Some(redex) = redex(rule, focus.term) {
            let contractum = redex.contract(&mut next, work)?;
            next.set(spot.home, focus.rewritten(contractum, work)?, work)?;
        }
        Ok(next)
    }
}

fn redex(rule: Rule, term: &Term) -> Option<Redex<'_>> {
    let systems = [transition, reduction, computation];
    let found = systems.into_iter().filter_map(|rules| rules(Part::root(term))).find(|(it, _)| *it == rule);
    found.map(|(_, redex)| redex)
}
