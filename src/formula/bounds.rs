//! Recognises bounded quantifiers: `∀x. a ≤ x ∧ x < b ⇒ F` and `∃x. a ≤ x ∧ x < b ∧ F`.

use super::{Comparison, Connective, Expr, Form, Name, Quantifier};

/// A term, and what to add to its value to get the first or the last integer to try.
pub(super) type Bound<'a> = (&'a Expr, i8);

/// A lower and an upper bound, outside which the body cannot decide the quantifier.
pub(super) fn bounds<'a>(
    quantifier: Quantifier,
    name: &'a Name,
    mut body: &'a Expr,
) -> Option<[Bound<'a>; 2]> {
    let mut bound = vec![name];
    while let Form::Quantified(inner, other, rest) = body.form()
        && *inner == quantifier
        && other != name
    {
        bound.push(other);
        body = rest;
    }
    let mut conditions = if quantifier == Quantifier::Exists { body.conjuncts() } else { Vec::new() };
    while let (Quantifier::Forall, Form::Connect(Connective::Implies, condition, rest)) =
        (quantifier, body.form())
    {
        conditions.extend(condition.conjuncts());
        body = rest;
    }
    let (mut lower, mut upper) = (None, None);
    for condition in conditions {
        let Form::Compare(comparison, left, right) = condition.form() else { continue };
        for (comparison, variable, term) in
            [(Some(*comparison), left, right), (comparison.mirrored(), right, left)]
        {
            let is_ours = matches!(variable.form(), Form::Variable(other) if other == name);
            match comparison.filter(|_| is_ours && !bound.iter().any(|name| term.mentions(name))) {
                Some(Comparison::Equal) => return Some([(term, 0); 2]),
                Some(Comparison::AtLeast) => lower = lower.or(Some((term, 0))),
                Some(Comparison::Greater) => lower = lower.or(Some((term, 1))),
                Some(Comparison::AtMost) => upper = upper.or(Some((term, 0))),
                Some(Comparison::Less) => upper = upper.or(Some((term, -1))),
                _ => {}
            }
        }
    }
    Some([lower?, upper?])
}
