//! The rewrite rules (Figures 1 to 5), and which of them each system has. An annotated rule is the plain
//! one with marks, so the two are one arm here.

use super::eager;
use super::expression::Expr;
use super::form::{Form, Mark, Number, monus};
use super::options::{Semantics, Strategy};
use crate::engine::{Budget, Spent};

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    Beta, BetaS, BetaSPrime,
    R1, R2, R3, R4, R5, R6, R7,
    Bump, Nulle, Cl, ClosedApp, ClosedLam, ClosedSuspension,
    /// The procedure's `r2` to `r5`, all at once.
    Lookup,
    M1, M2, M3, M4, M5, M6, M7, M8, M9, M10,
}

/// What a step is counted as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Contraction,
    Reading,
    Merging,
}

#[derive(Clone, Copy)]
pub struct Rules {
    pub semantics: Semantics,
    pub strategy: Strategy,
    pub contracts: bool,
}

impl Rules {
    /// The rules that could apply to a node, in order of preference.
    pub fn candidates(self, node: &Expr) -> &'static [Rule] {
        use {Rule::*, Semantics::*};
        match (node.form(), self.semantics) {
            (Form::App(function, _), _) if !(self.contracts && function.is_lambda()) => &[],
            (Form::App(..), Eager) => &[Beta],
            (Form::App(..), Reading | Full) => &[BetaS],
            (Form::App(..), _) => &[BetaSPrime, BetaS],
            (Form::Suspension(..), Eager | Reading) => &[R1, R2, R3, R4, R5, R6, R7],
            (Form::Suspension(..), Full) => &[R1, R2, R3, R4, R5, R6, R7, M1],
            (Form::Suspension(..), Simple) => &[R1, Nulle, Bump, R2, R3, R4, R5, R6, R7],
            (Form::Suspension(..), Closed) => &[R1, Nulle, Cl, Bump, R2, R3, R4, R5, R6, R7],
            (Form::Suspension(..), Annotated | Procedure) => {
                &[R1, Nulle, ClosedApp, ClosedLam, ClosedSuspension, Bump, R2, R3, R4, R5, R6, R7]
            }
            (Form::Merge(..), _) => &[M2, M3, M4, M5],
            (Form::Composite(..), _) => &[M6, M7, M8, M9, M10],
            _ => &[],
        }
    }

    /// Whether a run could take a step at this node or within it.
    pub fn reaches_into(self, node: &Expr) -> bool {
        node.holds().delay || (self.contracts && node.holds().redex)
    }

    /// Whether a run that has come to this term is over.
    pub fn stop_at(self, term: &Expr) -> bool {
        !self.reaches_into(term) || self.strategy.is_met_by(term)
    }

    /// The part in which a run looks for its step, where a node has none of its own.
    pub fn next_part(self, node: &Expr) -> Option<(usize, &Expr)> {
        node.form().parts().enumerate().find(|(_, part)| self.reaches_into(part))
    }

    pub fn name(self, rule: Rule) -> &'static str {
        rule.names()[usize::from(self.semantics.has_marks())]
    }
}

impl Strategy {
    pub fn is_met_by(self, term: &Expr) -> bool {
        match self {
            Strategy::NormalOrder => !term.holds().step,
            Strategy::Head => term.is_head_normal(),
            Strategy::WeakHead => term.is_weak_head_normal(),
        }
    }
}

impl Rule {
    pub fn applies(self, node: &Expr, work: &mut Budget) -> Result<bool, Spent> {
        Ok(if self == Rule::Beta {
            node.as_beta_redex().is_some()
        } else {
            self.rewrite(node, work)?.is_some()
        })
    }

    /// What a node becomes by this rule, if the rule applies to it.
    pub fn rewrite(self, node: &Expr, work: &mut Budget) -> Result<Option<Expr>, Spent> {
        match node.form() {
            Form::App(..) => self.contract(node, work),
            Form::Suspension(..) => Ok(self.read(node)),
            Form::Merge(..) => self.merge_environments(node, work),
            _ => Ok(self.merge_entry(node)),
        }
    }

    fn contract(self, node: &Expr, work: &mut Budget) -> Result<Option<Expr>, Spent> {
        let Some((body, s)) = node.as_beta_redex() else { return Ok(None) };
        let suspend = |t: &Expr, nl: Number, e: Expr| {
            let e = Expr::plain(Form::Cons(Expr::plain(Form::Binding(s.clone(), nl.clone())), e));
            Some(Expr::new(node.mark(), Form::Suspension(t.clone(), e.length(), nl, e)))
        };
        Ok(match (self, body.form()) {
            (Rule::Beta, _) => Some(eager::substitute(body, s, work)?),
            (Rule::BetaS, _) => suspend(body, Number::ZERO, Expr::plain(Form::Nil)),
            (Rule::BetaSPrime, Form::Suspension(t, _, nl, environment)) if body.mark() != Mark::Closed => {
                let Form::Cons(first, e) = environment.form() else { return Ok(None) };
                match first.form() {
                    Form::Dummy(l) if l + 1 == *nl && e.environment_index(work)? <= *l => {
                        suspend(t, l.clone(), e.clone())
                    }
                    _ => None,
                }
            }
            _ => None,
        })
    }

    /// The rules for `⟦body, ol, nl, e⟧`.
    fn read(self, node: &Expr) -> Option<Expr> {
        use {Form::*, Rule::*};
        let (mark, Suspension(body, ol, nl, e)) = (node.mark(), node.form()) else { return None };
        let suspend = |t: &Expr, nl: Number, e: &Expr| {
            Expr::new(mark, Suspension(t.clone(), e.length(), nl, e.clone()))
        };
        let first = if let Cons(et, _) = e.form() { et.form() } else { e.form() };
        let is_marked_closed = body.mark() == Mark::Closed;
        Some(match (self, body.form(), first) {
            (R1, Constant(_), _) => body.clone(),
            (R2, Index(i), Nil) => Expr::plain(Index(i + nl)),
            (R3, Index(i), Dummy(l)) if i.is_one() => Expr::plain(Index(nl - l)),
            (R4, Index(i), Binding(t, l)) if i.is_one() => suspend(t, nl - l, &Expr::plain(Nil)),
            (R5, Index(i), Dummy(_) | Binding(..) | Composite(..)) if !i.is_one() => {
                suspend(&Expr::plain(Index(i - 1)), nl.clone(), e.part(1)?)
            }
            (R6, App(t, s), _) => Expr::new(mark, App(suspend(t, nl.clone(), e), suspend(s, nl.clone(), e))),
            (R7, Lam(hint, t), _) => {
                let e = Expr::plain(Cons(Expr::plain(Dummy(nl.clone())), e.clone()));
                Expr::new(
                    mark,
                    Lam(hint.clone(), Expr::new(mark.opened(), Suspension(t.clone(), e.length(), nl + 1, e))),
                )
            }
            (Nulle, _, Nil) if nl.is_zero() => body.clone(),
            (Cl, ..) if body.is_closed() => body.clone(),
            (ClosedApp, App(..), _) | (ClosedLam, Lam(..), _) | (ClosedSuspension, Suspension(..), _)
                if is_marked_closed =>
            {
                body.clone()
            }
            (Bump, Suspension(t, _, inner, e), Nil) if !is_marked_closed && mark != Mark::Closed => {
                suspend(t, inner + nl, e)
            }
            (M1, Suspension(t, _, n1, e1), _) => {
                suspend(t, nl + monus(n1, *ol), &Expr::plain(Merge(e1.clone(), n1.clone(), *ol, e.clone())))
            }
            _ => return None,
        })
    }

    /// The rules for `⦃e₁, nl, ol, e₂⦄`.
    fn merge_environments(self, node: &Expr, work: &mut Budget) -> Result<Option<Expr>, Spent> {
        use {Form::*, Rule::*};
        let Merge(e1, nl, ol, e2) = node.form() else { return Ok(None) };
        Ok(Some(match (self, e1.form(), e2.form()) {
            (M2, Nil, Nil) => e1.clone(),
            (M3, Nil, Cons(_, e)) if !nl.is_zero() => {
                Expr::plain(Merge(e1.clone(), nl - 1, ol - 1, e.clone()))
            }
            (M4, Nil, _) if nl.is_zero() => e2.clone(),
            (M5, Cons(et, rest), _) => Expr::plain(Cons(
                Expr::composite(et.clone(), nl.clone(), e2.clone(), work)?,
                node.with_part(0, rest),
            )),
            _ => return Ok(None),
        }))
    }

    /// The rules for `⟪et, nl, ol, e⟫`.
    fn merge_entry(self, node: &Expr) -> Option<Expr> {
        use {Form::*, Rule::*};
        let Composite(et, nl, ol, e) = node.form() else { return None };
        let Cons(first, rest) = e.form() else {
            return (self == M6 && matches!(e.form(), Nil)).then(|| et.clone());
        };
        let has_met = *nl == et.entry_index();
        let raised = |l: &Number| l + monus(nl, *ol);
        Some(match (self, et.form(), first.form()) {
            (M7, Dummy(_), Dummy(l)) if has_met => Expr::plain(Dummy(raised(l))),
            (M8, Dummy(_), Binding(t, l)) if has_met => Expr::plain(Binding(t.clone(), raised(l))),
            (M9, Binding(t, _), _) if has_met => {
                let l = first.entry_index();
                Expr::plain(Binding(
                    Expr::plain(Suspension(t.clone(), *ol, l.clone(), e.clone())),
                    raised(&l),
                ))
            }
            (M10, ..) if !has_met => node.with_form(Composite(et.clone(), nl - 1, ol - 1, rest.clone())),
            _ => return None,
        })
    }

    pub fn kind(self) -> Kind {
        use Rule::*;
        match self {
            Beta | BetaS | BetaSPrime => Kind::Contraction,
            M1 | M2 | M3 | M4 | M5 | M6 | M7 | M8 | M9 | M10 => Kind::Merging,
            _ => Kind::Reading,
        }
    }

    /// Without marks, and with them.
    fn names(self) -> [&'static str; 2] {
        use Rule::*;
        match self {
            Beta => ["beta"; 2],
            BetaS => ["beta-s", "a-beta-s"],
            BetaSPrime => ["beta-s'", "a-beta-s'"],
            R1 => ["r1", "ar1"],
            R2 => ["r2", "ar2"],
            R3 => ["r3", "ar3"],
            R4 => ["r4", "ar4"],
            R5 => ["r5", "ar5"],
            R6 => ["r6", "ar6"],
            R7 => ["r7", "ar7"],
            Cl | ClosedApp => ["cl", "ar8"],
            ClosedLam => ["cl", "ar9"],
            ClosedSuspension => ["cl", "ar10"],
            Bump => ["bump", "ar11"],
            Nulle => ["nulle", "ar12"],
            Lookup => ["lookup"; 2],
            M1 | M2 | M3 | M4 | M5 | M6 | M7 | M8 | M9 | M10 => {
                [["m1", "m2", "m3", "m4", "m5", "m6", "m7", "m8", "m9", "m10"][self as usize - M1 as usize];
                    2]
            }
        }
    }

    pub fn explanation(self) -> &'static str {
        use Rule::*;
        match self {
            Beta => "The argument replaces the lambda's index at once, and the free indices are renumbered.",
            BetaS => "Nothing is substituted yet: the argument waits in an environment.",
            BetaSPrime => {
                "The body is already suspended, so the argument takes the place of this lambda's dummy entry."
            }
            R1 => "A substitution does nothing to a constant.",
            R2 => "The environment has no entry for this index, so it is raised by `nl`.",
            R3 => "This index belongs to a lambda that is still there, `nl − l` lambdas out.",
            R4 => "This index finds its term, whose free indices must still be raised by `nl − l`.",
            R5 => "The first entry is not for this index, so it is passed over.",
            R6 => "The substitution sinks into both sides of the application.",
            R7 => "The substitution sinks under the lambda, which gets a dummy entry.",
            Bump => "The outer suspension only raises indices, so the inner one can do that too.",
            Nulle => "This suspension substitutes nothing and raises nothing.",
            Cl => "The term is closed, so the substitution skips all of it.",
            ClosedApp | ClosedLam | ClosedSuspension => {
                "The term is marked closed, so the substitution skips all of it."
            }
            Lookup => "The index is looked up in the environment, in one step.",
            M1 => {
                "Two suspensions become one, so the term is walked only once. Their environments must be merged."
            }
            M2 => "Both environments are used up.",
            M3 => {
                "The inner environment is used up, and it has already dealt with this entry of the outer one."
            }
            M4 => "The inner environment is used up, and the rest of the outer one is kept.",
            M5 => "The first entry of the inner environment is merged on its own.",
            M6 => "No outer entry is left to affect this one.",
            M7 => "Both substitutions keep this lambda, so its entry stays a dummy.",
            M8 => "The inner substitution kept this lambda, and the outer one has a term for it.",
            M9 => "The outer substitution is suspended on this entry's term.",
            M10 => {
                "The first outer entry is for a lambda that this entry is not under, so it is passed over."
            }
        }
    }
}
