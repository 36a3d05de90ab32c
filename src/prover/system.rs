//! Systems of linear equations and inequalities, and the moves on them that the Omega test and Cooper's
//! method share: tidying, a step of Euclid's algorithm, and the shadows of Fourier and Motzkin.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_int::ops::{Abs, DivEuclid};

use super::linear::{Linear, Model, Unknown, nearest_quotient};
use crate::engine::{Budget, Spent};

/// The hypotheses that a row follows from, as a set of bits. Past 128 they share bits, which blames more
/// hypotheses than it need, and is still sound.
pub type Origin = u128;

pub fn origin(hypothesis: usize) -> Origin {
    1 << (hypothesis % Origin::BITS as usize)
}

/// Those of the hypotheses that are blamed.
pub fn blamed<T: Copy>(hypotheses: &[T], blame: Origin) -> Vec<T> {
    hypotheses.iter().enumerate().filter(|(at, _)| blame & origin(*at) != 0).map(|(_, one)| *one).collect()
}

#[derive(Clone, Debug)]
pub struct Row {
    pub form: Linear,
    pub origin: Origin,
}

#[derive(Clone, Debug, Default)]
pub struct System {
    /// Each form is 0.
    pub equations: Vec<Row>,
    /// Each form is at least 0.
    pub inequalities: Vec<Row>,
}

impl System {
    /// The hypotheses `form ≥ 0`, each its own origin.
    pub fn of(forms: impl IntoIterator<Item = Linear>) -> Self {
        let rows = forms.into_iter().enumerate().map(|(at, form)| Row { form, origin: origin(at) });
        System { equations: Vec::new(), inequalities: rows.collect() }
    }

    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.equations.iter().chain(&self.inequalities)
    }

    pub fn weight(&self) -> u64 {
        self.rows().map(|row| row.form.weight()).sum()
    }

    /// Keeps the strongest of parallel inequalities, and turns opposite ones that meet into an equation.
    /// Fails with the origin of a plain contradiction.
    pub fn tidy(&mut self) -> Result<(), Origin> {
        let tighten = |row: Row| Row { form: row.form.tightened(), ..row };
        let mut rows: Vec<Row> = self.inequalities.drain(..).map(tighten).collect();
        rows.sort_by(|Row { form: p, .. }, Row { form: q, .. }| {
            let side = || p.leads_negative().cmp(&q.leads_negative());
            direction(p, q).then_with(side).then_with(|| p.constant.cmp(&q.constant))
        });
        rows.dedup_by(|weaker, row| weaker.form.terms == row.form.terms);
        for row in rows {
            if let Some(number) = row.form.as_number() {
                if *number < IBig::ZERO {
                    return Err(row.origin);
                }
                continue;
            }
            match self.inequalities.last().and_then(|last| Some((width(last, &row)?, last.origin))) {
                Some((width, other)) if width < IBig::ZERO => return Err(row.origin | other),
                Some((width, other)) if width.is_zero() => {
                    self.inequalities.pop();
                    self.equations.push(Row { origin: row.origin | other, ..row });
                }
                _ => self.inequalities.push(row),
            }
        }
        Ok(())
    }

    /// In a tidy system, each pair of rows `p ≥ 0` and `p ≤ w`, with its `w`.
    pub fn bands(&self) -> impl Iterator<Item = (&Row, &Row, IBig)> {
        self.inequalities.windows(2).filter_map(|pair| Some((&pair[0], &pair[1], width(&pair[0], &pair[1])?)))
    }

    pub fn narrowest_band(&self) -> Option<(Row, IBig)> {
        let (lower, upper, width) = self.bands().min_by(|one, other| one.2.cmp(&other.2))?;
        Some((Row { form: lower.form.clone(), origin: lower.origin | upper.origin }, width))
    }

    /// Removes `x` from every row by means of an equation.
    pub fn cancel(&mut self, x: Unknown, equation: &Row, budget: &mut Budget) -> Result<(), Spent> {
        for row in self.equations.iter_mut().chain(&mut self.inequalities) {
            budget.spend(1)?;
            if let Some(form) = row.form.cancel(x, &equation.form) {
                budget.spend(form.weight())?;
                *row = Row { form, origin: row.origin | equation.origin };
            }
        }
        Ok(())
    }

    /// A step of Euclid's algorithm on the coefficients of `form`: writes `x − shift` for `x` everywhere, so
    /// that the others become remainders of that of `x`. No solution is lost or gained. Gives `shift`.
    pub fn reduce_by(&mut self, x: Unknown, form: &Linear, budget: &mut Budget) -> Result<Linear, Spent> {
        let least = form.coefficient(x).ok_or(Spent::Work)?;
        let shift = form.only(|y| y != x).map(|a| nearest_quotient(a, least));
        for row in self.equations.iter_mut().chain(&mut self.inequalities) {
            budget.spend(1)?;
            if let Some(a) = row.form.coefficient(x) {
                row.form = row.form.combine(&IBig::ONE, &shift, &-a);
                budget.spend(row.form.weight())?;
            }
        }
        Ok(shift)
    }

    /// The allowed unknown that is cheapest to eliminate from the inequalities: best of all one whose
    /// shadow is exact, because all its lower or all its upper bounds have the coefficient 1.
    pub fn cheapest(&self, allowed: impl Fn(Unknown) -> bool) -> Option<Unknown> {
        let mut sides: BTreeMap<Unknown, [(i64, u64); 2]> = BTreeMap::new();
        for (x, a) in self.inequalities.iter().flat_map(|row| &row.form.terms).filter(|(x, _)| allowed(*x)) {
            let (count, excess) = &mut sides.entry(*x).or_default()[usize::from(*a < IBig::ZERO)];
            *count += 1;
            *excess = excess.saturating_add(u64::try_from(a.abs()).unwrap_or(u64::MAX) - 1);
        }
        let cost = |[(lower, below), (upper, above)]: [(i64, u64); 2]| {
            (below.min(above) > 0, lower * upper - lower - upper, below.min(above))
        };
        sides.into_iter().min_by_key(|(_, sides)| cost(*sides)).map(|(x, _)| x)
    }

    /// Takes out the inequalities that mention `x`.
    pub fn take_bounds(&mut self, x: Unknown) -> Bounds {
        let mut bounds = Bounds { x, lower: Vec::new(), upper: Vec::new() };
        for row in self.inequalities.extract_if(.., |row| row.form.coefficient(x).is_some()) {
            let a = row.form.coefficient(x).cloned().unwrap_or_default();
            let side = if a > IBig::ZERO { &mut bounds.lower } else { &mut bounds.upper };
            side.push((a.abs(), row));
        }
        bounds
    }
}

/// The unknown with the smallest coefficient, and whether that is ±1.
pub fn pivot(form: &Linear) -> Option<(Unknown, bool)> {
    let (x, a) = form.terms.iter().rev().min_by_key(|(_, a)| a.abs())?;
    Some((*x, a.abs().is_one()))
}

/// Orders forms so that those with equal or opposite terms are equal.
fn direction(p: &Linear, q: &Linear) -> Ordering {
    let (flip_p, flip_q) = (p.leads_negative(), q.leads_negative());
    let oriented = |a: &IBig, flip| if flip { -a } else { a.clone() };
    let mut orders = p
        .terms
        .iter()
        .zip(&q.terms)
        .map(|((x, a), (y, b))| x.cmp(y).then_with(|| oriented(a, flip_p).cmp(&oriented(b, flip_q))));
    orders.find(|order| order.is_ne()).unwrap_or_else(|| p.terms.len().cmp(&q.terms.len()))
}

/// The room between two different rows of a tidy system, if they are opposite.
fn width(one: &Row, other: &Row) -> Option<IBig> {
    direction(&one.form, &other.form).is_eq().then(|| &one.form.constant + &other.form.constant)
}

/// The inequalities on one unknown, each with the size of its coefficient.
pub struct Bounds {
    pub x: Unknown,
    pub lower: Vec<(IBig, Row)>,
    pub upper: Vec<(IBig, Row)>,
}

/// What `l ≤ a·x` and `b·x ≤ u` say without `x`.
#[derive(Clone, Copy, PartialEq)]
pub enum Shadow {
    /// `a·u − b·l ≥ 0`: there is a rational `x`.
    Real,
    /// `a·u − b·l ≥ (a − 1)(b − 1)`: the gap is so wide that there is an integer `x`.
    Dark,
}

impl Bounds {
    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.lower.iter().chain(&self.upper).map(|(_, row)| row)
    }

    /// Whether the two shadows are the same.
    pub fn are_exact(&self) -> bool {
        [&self.lower, &self.upper].iter().any(|side| side.iter().all(|(a, _)| a.is_one()))
    }

    pub fn shadow(&self, shadow: Shadow, budget: &mut Budget) -> Result<Vec<Row>, Spent> {
        let mut rows = Vec::new();
        for (a, lower) in &self.lower {
            for (b, upper) in &self.upper {
                let mut form = lower.form.combine(b, &upper.form, a);
                if shadow == Shadow::Dark {
                    form.constant -= (a - IBig::ONE) * (b - IBig::ONE);
                }
                budget.spend(4 * form.weight())?;
                rows.push(Row { form, origin: lower.origin | upper.origin });
            }
        }
        Ok(rows)
    }

    /// Gives `x` the value nearest to 0 that the model leaves it, and tells whether there is one.
    pub fn extend(&self, model: &mut Model) -> bool {
        model.set(self.x, IBig::ZERO);
        let room = |(a, row): &(IBig, Row)| model.value(&row.form).div_euclid(a);
        let least = self.lower.iter().map(|bound| -room(bound)).max();
        let greatest = self.upper.iter().map(room).min();
        let value = least.into_iter().fold(greatest.iter().cloned().fold(IBig::ZERO, Ord::min), Ord::max);
        let fits = greatest.is_none_or(|greatest| value <= greatest);
        model.set(self.x, value);
        fits
    }
}
