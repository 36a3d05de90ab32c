//! The small steps of call-by-value (Stump, section 11.1.1) and call-by-name (figure 11.3).
//!
//! Both have the same rules, and differ in their contexts. By name a part is reduced only when the construct
//! around it needs it; by value, all the strict parts of a construct are reduced first. Neither goes under a
//! binder, so a redex is closed, and there is at most one.

use dashu_int::IBig;

use super::datatypes::Datatypes;
use super::operator::Operator;
use super::phrase::{self, Arm, Binding, CONS, FALSE, Head, NIL, Phrase, Spine, TRUE};
use crate::calculus::{Part, Strategy, Term};
use crate::engine::{Budget, Spent};
use crate::source::{Choices, Source};

/// The strategies of this language, the default first.
pub const STRATEGIES: [Strategy; 3] = [Strategy::ByValue, Strategy::ByName, Strategy::ByNeed];

pub fn strategy(source: &Source) -> Strategy {
    source.option("strategy").and_then(Strategy::from_value).unwrap_or(STRATEGIES[0])
}

/// What a term does next.
pub enum Next<'a> {
    Value,
    Redex(Part<'a>, Redex<'a>),
    /// With the part that is to blame.
    Stuck(Stuck, Part<'a>),
}

pub enum Redex<'a> {
    Beta(Binding<'a>, Part<'a>),
    Let(Binding<'a>, Part<'a>),
    Rec(Binding<'a>),
    If(bool, Part<'a>),
    Project(Part<'a>),
    /// The arm, and what each of its variables stands for.
    Match(Arm<'a>, Vec<Part<'a>>),
    Operate(Operator, &'a IBig, &'a IBig),
}

/// Why a term that is no value has no step.
#[derive(Clone, Copy)]
pub enum Stuck {
    NoArm,
    DivisionByZero,
    NotFunction,
    NotInteger,
    NotBoolean,
    NoComponent,
}

/// A construct either knows what it does next, or needs a part of it to be a value first.
enum Look<'a> {
    Decided(Next<'a>),
    Needs(Part<'a>),
}

impl Redex<'_> {
    pub fn rule(&self) -> &'static str {
        match self {
            Redex::Beta(..) => "beta",
            Redex::Let(..) => "let",
            Redex::Rec(_) => "rec",
            Redex::If(true, _) => "if-true",
            Redex::If(false, _) => "if-false",
            Redex::Project(_) => "proj",
            Redex::Match(arm, _) => match Spine::of(arm.pattern).head {
                Phrase::Constructor(name, _) if &**name == NIL => "match-nil",
                Phrase::Constructor(name, _) if &**name == CONS => "match-cons",
                _ => "match",
            },
            Redex::Operate(operator, ..) => operator.rule(),
        }
    }

    /// What the `whole` redex steps to.
    pub fn contract(&self, whole: &Term, work: &mut Budget) -> Result<Term, Spent> {
        match self {
            Redex::Beta(binding, given) | Redex::Let(binding, given) => {
                binding.body.term.instantiate(given.term, work)
            }
            Redex::Rec(binding) => binding.body.term.instantiate(whole, work),
            Redex::If(_, kept) | Redex::Project(kept) => Ok(kept.term.clone()),
            Redex::Match(arm, parts) => {
                parts.iter().try_rfold(arm.body.term.clone(), |body, part| body.instantiate(part.term, work))
            }
            Redex::Operate(operator, left, right) => operator.apply(left, right, work).map(phrase::computed),
        }
    }
}

impl Stuck {
    /// `culprit` is the part to blame, in words or in backticks.
    pub fn sentence(self, culprit: &str) -> String {
        match self {
            Stuck::NoArm => format!("No arm of the match fits {culprit}."),
            Stuck::DivisionByZero => "No rule divides by zero.".to_owned(),
            Stuck::NotFunction => format!("An argument is given to {culprit}, which is not a function."),
            Stuck::NotInteger => format!("An operator is given {culprit}, which is not an integer."),
            Stuck::NotBoolean => format!("An `if` tests {culprit}, which is neither `true` nor `false`."),
            Stuck::NoComponent => format!("A component is asked of {culprit}, which has no such component."),
        }
    }
}

/// The search for the next step.
pub struct Search<'s> {
    pub known: &'s Datatypes,
    pub work: &'s mut Budget,
}

impl Search<'_> {
    pub fn next<'a>(&mut self, strategy: Strategy, term: &'a Term) -> Result<Next<'a>, Spent> {
        let root = Part::root(term);
        if strategy == Strategy::ByValue { self.by_value(root) } else { self.by_name(root) }
    }

    pub fn by_name<'a>(&mut self, mut part: Part<'a>) -> Result<Next<'a>, Spent> {
        loop {
            match self.look(part)? {
                Look::Decided(next) => return Ok(next),
                Look::Needs(inner) => part = inner,
            }
        }
    }

    /// The first construct, from the left and from the inside, whose strict parts are values while it is not.
    fn by_value<'a>(&mut self, root: Part<'a>) -> Result<Next<'a>, Spent> {
        // Each part comes up twice: before its strict parts, and after them.
        let mut pending = vec![(root, false)];
        while let Some((part, is_ready)) = pending.pop() {
            if is_ready {
                match self.by_name(part)? {
                    Next::Value => continue,
                    next => return Ok(next),
                }
            }
            let phrase = Phrase::of(part);
            self.work.spend(1 + width(&phrase) as u64)?;
            let mut wait_for = |parts: &[Part<'a>]| {
                pending.push((part, true));
                pending.extend(parts.iter().rev().map(|&part| (part, false)));
            };
            match phrase {
                Phrase::Apply(function, argument) => wait_for(&[function, argument]),
                Phrase::Tuple(components) => wait_for(&components),
                Phrase::If(first, ..)
                | Phrase::Let(first, _)
                | Phrase::Project(first, _)
                | Phrase::Match(first, _) => {
                    wait_for(&[first]);
                }
                Phrase::Rec(_) => wait_for(&[]),
                _ => {}
            }
        }
        Ok(Next::Value)
    }

    /// The rules.
    fn look<'a>(&mut self, part: Part<'a>) -> Result<Look<'a>, Spent> {
        let spine = self.spine(part)?;
        if self.is_value(&spine) {
            return Ok(Look::Decided(Next::Value));
        }
        // The head with so many of its arguments.
        let applied = |count| {
            (count..spine.arguments.len()).fold(part, |part, _| part.children().next().unwrap_or(part))
        };
        let redex = |count, redex| Look::Decided(Next::Redex(applied(count), redex));
        let stuck = |why, culprit| Look::Decided(Next::Stuck(why, culprit));
        Ok(match (&spine.head, &spine.arguments[..]) {
            (&Phrase::Lambda(binding), &[argument, ..]) => redex(1, Redex::Beta(binding, argument)),
            (&Phrase::Let(bound, binding), _) => redex(0, Redex::Let(binding, bound)),
            (&Phrase::Rec(binding), _) => redex(0, Redex::Rec(binding)),
            (&Phrase::If(test, yes, no), _) => match self.value(test)?.map(Spine::into_data) {
                None => Look::Needs(test),
                Some(Some((Head::Constructor(name, _), _))) if &**name == TRUE => {
                    redex(0, Redex::If(true, yes))
                }
                Some(Some((Head::Constructor(name, _), _))) if &**name == FALSE => {
                    redex(0, Redex::If(false, no))
                }
                Some(_) => stuck(Stuck::NotBoolean, test),
            },
            (&Phrase::Project(tuple, index), _) => match self.value(tuple)?.map(|value| value.head) {
                None => Look::Needs(tuple),
                Some(Phrase::Tuple(parts)) if (1..=parts.len()).contains(&index) => {
                    redex(0, Redex::Project(parts[index - 1]))
                }
                Some(_) => stuck(Stuck::NoComponent, tuple),
            },
            (&Phrase::Operator(operator), &[left, right, ..]) => {
                match (self.value(left)?.map(|value| value.head), self.value(right)?.map(|value| value.head))
                {
                    (None, _) => Look::Needs(left),
                    (_, None) => Look::Needs(right),
                    (Some(Phrase::Integer(left)), Some(Phrase::Integer(divisor))) => {
                        match operator.divides() && divisor.is_zero() {
                            true => stuck(Stuck::DivisionByZero, applied(2)),
                            false => redex(2, Redex::Operate(operator, left, divisor)),
                        }
                    }
                    (Some(Phrase::Integer(_)), _) => stuck(Stuck::NotInteger, right),
                    _ => stuck(Stuck::NotInteger, left),
                }
            }
            (Phrase::Match(scrutinee, arms), _) => self.choose_arm(spine.root, *scrutinee, arms)?,
            (Phrase::Constructor(name, _), _) => stuck(Stuck::NotFunction, applied(self.known.arity(name))),
            _ => stuck(Stuck::NotFunction, spine.root),
        })
    }

    /// Tries the arms in order, and each pattern from left to right.
    fn choose_arm<'a>(
        &mut self,
        whole: Part<'a>,
        scrutinee: Part<'a>,
        arms: &[Arm<'a>],
    ) -> Result<Look<'a>, Spent> {
        'arms: for arm in arms {
            let (mut pending, mut bound) = (vec![(arm.pattern, scrutinee)], Vec::new());
            while let Some((pattern, part)) = pending.pop() {
                let pattern = self.spine(pattern)?;
                bound.extend(matches!(pattern.head, Phrase::Bound(_)).then_some(part));
                let Some((wanted, patterns)) = pattern.into_data() else { continue };
                match self.value(part)?.map(Spine::into_data) {
                    None => return Ok(Look::Needs(part)),
                    Some(Some((head, parts))) if head == wanted => {
                        pending.extend(patterns.into_iter().zip(parts).rev())
                    }
                    Some(_) => continue 'arms,
                }
            }
            return Ok(Look::Decided(Next::Redex(whole, Redex::Match(arm.clone(), bound))));
        }
        Ok(Look::Decided(Next::Stuck(Stuck::NoArm, scrutinee)))
    }

    fn spine<'a>(&mut self, part: Part<'a>) -> Result<Spine<'a>, Spent> {
        let spine = Spine::of(part);
        self.work.spend((1 + width(&spine.head) + spine.arguments.len()) as u64)?;
        Ok(spine)
    }

    /// The part, if it is a value whatever its own parts may be.
    fn value<'a>(&mut self, part: Part<'a>) -> Result<Option<Spine<'a>>, Spent> {
        Ok(Some(self.spine(part)?).filter(|spine| self.is_value(spine)))
    }

    fn is_value(&self, spine: &Spine) -> bool {
        match spine.head {
            Phrase::Integer(_) | Phrase::Lambda(_) | Phrase::Tuple(_) => spine.arguments.is_empty(),
            Phrase::Operator(_) => spine.arguments.len() <= 1,
            Phrase::Constructor(name, _) => spine.arguments.len() <= self.known.arity(name),
            _ => false,
        }
    }
}

/// The parts that were listed in taking a phrase apart, where there may be any number.
fn width(phrase: &Phrase) -> usize {
    match phrase {
        Phrase::Tuple(components) => components.len(),
        Phrase::Match(_, arms) => arms.iter().map(|arm| 1 + arm.variables.len()).sum(),
        _ => 0,
    }
}
