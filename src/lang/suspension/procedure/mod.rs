//! The head normalisation procedure (Figures 6 and 7). The paper's recursive calls wait on a stack of our
//! own, so that a run can be deep, and can stop after any step.

mod cell;
mod stepping;

use cell::{Cell, Content, Heap};
pub use stepping::Stepping;

use super::expression::Expr;
use super::form::{Form, Length, Mark, Number, as_length};
use super::options::Strategy;
use super::rules::Rule;
use super::run::{Counts, MOST_NODES, Outcome};
use crate::engine::{Budget, Spent};

/// A call that is still to be made, on a cell.
#[derive(Clone, Copy, PartialEq)]
enum Call {
    HeadNorm {
        weak: bool,
    },
    /// What `head_norm` does with an application once its function is in weak head normal form.
    Contract {
        weak: bool,
    },
    LazyRead,
    /// `assign`, on a pointer whose target may itself have become one.
    Shorten,
    /// Normalises the arguments of a head normal form.
    Arguments,
}

struct Procedure {
    heap: Heap,
    root: Cell,
    /// The last is next.
    calls: Vec<(Call, Cell)>,
    counts: Counts,
}

/// Runs for at most `fuel` steps. The program is copied out as a tree, unless it `keeps_sharing`.
pub fn run(strategy: Strategy, term: &Expr, keeps_sharing: bool, fuel: u64, work: &mut Budget) -> Outcome {
    let mut procedure = Procedure::new(strategy, term, keeps_sharing);
    let end = work.spend(8 * procedure.heap.alive() as u64).and_then(|()| procedure.run(fuel, work));
    Outcome { term: procedure.root.term(None).0, counts: procedure.counts, end }
}

impl Procedure {
    fn new(strategy: Strategy, term: &Expr, keeps_sharing: bool) -> Self {
        let heap = Heap::default();
        let root = heap.load(term, keeps_sharing);
        let mut procedure =
            Procedure { heap, root: root.clone(), calls: Vec::new(), counts: Counts::default() };
        match strategy {
            Strategy::NormalOrder => procedure.normalise(&root),
            _ => procedure.call(Call::HeadNorm { weak: strategy == Strategy::WeakHead }, &root),
        }
        procedure
    }

    /// Goes on until `steps` have been taken in all.
    fn run(&mut self, steps: u64, work: &mut Budget) -> Result<(), Spent> {
        while let Some((rule, cell)) = self.next(work)? {
            if self.counts.steps >= steps {
                return Err(Spent::Fuel);
            }
            self.take(rule, &cell, work)?;
        }
        Ok(())
    }

    fn call(&mut self, call: Call, cell: &Cell) {
        self.calls.push((call, cell.clone()));
    }

    fn normalise(&mut self, cell: &Cell) {
        self.call(Call::Arguments, cell);
        self.call(Call::HeadNorm { weak: false }, cell);
    }

    /// Makes the calls that change no term, up to the next step. Gives its rule, and the cell that it overwrites.
    fn next(&mut self, work: &mut Budget) -> Result<Option<(Rule, Cell)>, Spent> {
        while let Some((call, cell)) = self.calls.last().cloned() {
            work.spend(1)?;
            if self.heap.alive() + self.calls.len() > MOST_NODES {
                return Err(Spent::Size("the term"));
            }
            let rule = match (call, cell.content()) {
                (Call::Contract { .. }, Content::Node(_, Form::App(function, _))) => contraction(&function),
                (Call::LazyRead, Content::Node(_, Form::Suspension(body, ..))) => {
                    let (body, mark, form) = body.resolve();
                    let Some(rule) = reading(mark, &form) else {
                        // The last clause of `lazy_read_aux` reads the inner suspension, and tries again.
                        self.call(Call::LazyRead, &body);
                        continue;
                    };
                    Some(rule)
                }
                _ => None,
            };
            if let Some(rule) = rule {
                return Ok(Some((rule, cell)));
            }
            self.calls.pop();
            match call {
                Call::HeadNorm { weak } => self.head_norm(&cell, weak),
                Call::Shorten => cell.assign(&cell),
                Call::Arguments => self.arguments(&cell, work)?,
                Call::Contract { .. } | Call::LazyRead => {}
            }
        }
        Ok(None)
    }

    fn head_norm(&mut self, term: &Cell, weak: bool) {
        match term.content() {
            Content::Node(_, Form::App(function, _)) => {
                self.call(Call::Contract { weak }, term);
                self.call(Call::HeadNorm { weak: true }, &function);
            }
            Content::Node(_, Form::Lam(_, body)) if !weak => self.call(Call::HeadNorm { weak }, &body),
            Content::Node(_, Form::Suspension(..)) => {
                self.call(Call::HeadNorm { weak }, term);
                self.call(Call::LazyRead, term);
            }
            Content::Pointer(target) => {
                self.call(Call::Shorten, term);
                self.call(Call::HeadNorm { weak }, &target);
            }
            Content::Node(..) => {}
        }
    }

    fn arguments(&mut self, term: &Cell, work: &mut Budget) -> Result<(), Spent> {
        let mut form = term.form();
        loop {
            work.spend(1)?;
            form = match form {
                Form::Lam(_, body) => body.form(),
                Form::App(function, argument) => {
                    self.normalise(&argument);
                    function.form()
                }
                _ => return Ok(()),
            };
        }
    }

    /// Takes the step that `next` has just given.
    fn take(&mut self, rule: Rule, term: &Cell, work: &mut Budget) -> Result<(), Spent> {
        let call = self.calls.pop();
        self.counts.add(rule);
        match (call, term.content()) {
            (Some((Call::Contract { weak }, _)), Content::Node(mark, Form::App(function, argument))) => {
                self.beta_contract(term, mark, &function, argument);
                self.call(Call::HeadNorm { weak }, term);
            }
            (_, Content::Node(mark, Form::Suspension(body, ol, nl, e))) => {
                let suspend = |mark, t, ol, nl, e| self.heap.cell(mark, Form::Suspension(t, ol, nl, e));
                match (rule, body.resolve()) {
                    (Rule::R1 | Rule::ClosedLam, (_, inner, form)) => term.set(inner, form),
                    (Rule::ClosedApp, _) => term.assign(&body),
                    (Rule::ClosedSuspension, _) => self.read_and_share(term, &body),
                    (_, (_, _, Form::Index(i))) => {
                        self.lookup(term, mark, &i, (ol, &nl, e));
                        work.spend(as_length(&i).min(ol) / 4)?;
                    }
                    (_, (_, _, Form::App(t1, t2))) => {
                        term.set(
                            mark,
                            Form::App(
                                suspend(mark, t1, ol, nl.clone(), e.clone()),
                                suspend(mark, t2, ol, nl, e),
                            ),
                        );
                    }
                    (_, (_, _, Form::Lam(hint, t1))) => {
                        let e = self.heap.plain(Form::Cons(self.heap.plain(Form::Dummy(nl.clone())), e));
                        term.set(mark, Form::Lam(hint, suspend(Mark::Open, t1, ol + 1, nl + 1, e)));
                    }
                    _ => {}
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn beta_contract(&self, term: &Cell, mark: Mark, function: &Cell, argument: Cell) {
        let Form::Lam(_, body) = function.form() else { return };
        let (t, ol, nl, e) =
            extensible(&body).unwrap_or_else(|| (body, 1, Number::ZERO, self.heap.plain(Form::Nil)));
        let e = self.heap.plain(Form::Cons(self.heap.plain(Form::Binding(argument, nl.clone())), e));
        term.set(mark, Form::Suspension(t, ol, nl, e));
    }

    /// The clause of `lazy_read_aux` for an index.
    fn lookup(&mut self, term: &Cell, mark: Mark, i: &Number, (ol, nl, e): (Length, &Number, Cell)) {
        match (as_length(i) <= ol).then(|| nth(e, as_length(i))) {
            Some(Form::Dummy(l)) => term.set(Mark::None, Form::Index(nl - l)),
            Some(Form::Binding(t, l)) if l == *nl => self.read_and_share(term, &t),
            Some(Form::Binding(t, l)) => {
                match t.resolve() {
                    (_, Mark::Open, Form::Suspension(ti, oli, nli, ei)) => {
                        term.set(Mark::Open, Form::Suspension(ti, oli, nli + (nl - l), ei))
                    }
                    _ => term.set(mark, Form::Suspension(t, 0, nl - l, self.heap.plain(Form::Nil))),
                }
                self.call(Call::LazyRead, term);
            }
            _ => term.set(Mark::None, Form::Index(i + nl - ol)),
        }
    }

    /// `lazy_read(other); assign(term, other)`. Pointing first changes no result, and lets the step be seen.
    fn read_and_share(&mut self, term: &Cell, other: &Cell) {
        term.assign(other);
        self.call(Call::Shorten, term);
        self.call(Call::LazyRead, &other.resolve().0);
    }
}

/// The rule by which `beta_contract` would apply a function, if it is a lambda.
fn contraction(function: &Cell) -> Option<Rule> {
    let Form::Lam(_, body) = function.form() else { return None };
    Some(if extensible(&body).is_some() { Rule::BetaSPrime } else { Rule::BetaS })
}

/// `t`, `ol`, `nl` and `e`, if a body is the open `⟦t, ol, nl + 1, @nl ∷ e⟧`. A pointer to one is not.
fn extensible(body: &Cell) -> Option<(Cell, Length, Number, Cell)> {
    let Content::Node(Mark::Open, Form::Suspension(t, ol, nl, environment)) = body.content() else {
        return None;
    };
    let Form::Cons(first, e) = environment.form() else { return None };
    let Form::Dummy(l) = first.form() else { return None };
    (&l + 1 == nl).then_some((t, ol, l, e))
}

/// The clause of `lazy_read_aux` that a suspended term enters, unless it is the last.
fn reading(mark: Mark, form: &Form<Cell>) -> Option<Rule> {
    Some(match (form, mark) {
        (Form::Constant(_), _) => Rule::R1,
        (Form::App(..), Mark::Closed) => Rule::ClosedApp,
        (Form::Lam(..), Mark::Closed) => Rule::ClosedLam,
        (Form::Suspension(..), Mark::Closed) => Rule::ClosedSuspension,
        (Form::Index(_), _) => Rule::Lookup,
        (Form::App(..), _) => Rule::R6,
        (Form::Lam(..), _) => Rule::R7,
        _ => return None,
    })
}

/// The entry for an index.
fn nth(mut environment: Cell, mut index: Length) -> Form<Cell> {
    while let Form::Cons(entry, rest) = environment.form() {
        if index == 1 {
            return entry.form();
        }
        (environment, index) = (rest, index - 1);
    }
    Form::Nil
}
