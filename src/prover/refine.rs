//! The loop that carries the linear solver beyond linear arithmetic.
//!
//! The solver takes products, powers and calls for free unknowns, so its solution may be no real one. If the
//! evaluator rejects it, the methods below are asked in turn for lemmas, which are true in every state, and
//! the solver tries again. So when it finds no solution, there is none.

use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cases::{Case, Solver};
use super::linear::{Linear, Unknown};
use super::lower::Lowering;
use super::search::Question;
use super::store::{Function, Prop, Store, Symbol};
use crate::engine::{Budget, Spent};
use crate::formula::{Name, State};

type Method<'a> = fn(&mut Refiner<'a>, &mut Budget) -> Result<(), Spent>;

/// The work that one method may do for one case.
const METHOD_WORK: u64 = 150_000;

pub struct Refiner<'a> {
    pub lowering: Lowering<'a>,
    pub solver: Solver,
    /// The case that the solver's model satisfies.
    pub case: Case,
    /// How many unfoldings it took to produce each unknown that the formula does not contain.
    pub generations: FxHashMap<Unknown, usize>,
    pub unfolded: FxHashSet<Unknown>,
    /// The values at which each quantifier has been tried.
    pub tried: FxHashSet<(Unknown, Linear)>,
    /// Whether each recursive definition met so far is known to terminate. `None` while that itself is the
    /// question, so that nothing is unfolded.
    pub terminating: Option<FxHashMap<usize, bool>>,
    /// A lower bound on the results of each definition, where one was found.
    pub least_results: FxHashMap<usize, Option<i32>>,
    variables: Vec<(Name, Unknown)>,
    lemmas: FxHashSet<Prop>,
}

/// An application that the case depends on.
#[derive(Clone)]
pub struct Call {
    pub unknown: Unknown,
    pub result: Linear,
    pub function: Function,
    pub arguments: Vec<Linear>,
}

impl<'a> Refiner<'a> {
    /// The surest and cheapest come first. The last ones never run out of lemmas.
    const METHODS: [Method<'a>; 10] = [
        Self::unfold,
        Self::congruence,
        Self::algebra,
        Self::laws_of_powers,
        Self::lower_bounds,
        Self::residues,
        Self::signs,
        Self::instantiate_at_bounds,
        Self::wider_algebra,
        Self::sample,
    ];

    pub fn new(question: &Question<'a>, may_unfold: bool, budget: &mut Budget) -> Result<Self, Spent> {
        let mut lowering = Lowering::new(question.evaluator);
        let variables: Vec<_> =
            question.variables.iter().map(|name| (name.clone(), lowering.store.variable(0))).collect();
        let fixed = question.fixed.iter().map(|(name, value)| (name.clone(), Linear::number(value.clone())));
        let values = fixed.chain(variables.iter().map(|(name, x)| (name.clone(), Linear::unknown(*x))));
        let formula = lowering.lower(question.body, values, 0, Some(question.wanted), budget)?.formula();
        let mut solver = Solver::default();
        solver.assume(formula.is(question.wanted));
        let (case, generations, unfolded, tried, least_results, lemmas) = Default::default();
        let terminating = may_unfold.then(FxHashMap::default);
        Ok(Refiner {
            lowering,
            solver,
            case,
            generations,
            unfolded,
            tried,
            least_results,
            terminating,
            variables,
            lemmas,
        })
    }

    /// A state that may answer the question, or `None` if no state does.
    pub fn propose(&mut self, budget: &mut Budget) -> Result<Option<State>, Spent> {
        let Some(case) = self.solver.solve(&self.lowering.store, budget)? else { return Ok(None) };
        self.case = case;
        Ok(Some(self.state(&self.solver)))
    }

    /// The same, with no value greater in size than `bound`.
    pub fn propose_within(&mut self, bound: &IBig, budget: &mut Budget) -> Result<Option<State>, Spent> {
        let mut solver = self.solver.clone();
        for &(_, x) in &self.variables {
            for side in [Linear::unknown(x), Linear::unknown(x).negated()] {
                solver.assume(self.lowering.store.nonnegative(side.offset(bound.clone())));
            }
        }
        Ok(solver.solve(&self.lowering.store, budget)?.map(|_| self.state(&solver)))
    }

    fn state(&self, solver: &Solver) -> State {
        self.variables.iter().map(|(name, x)| (name.clone(), solver.model.get(*x))).collect()
    }

    /// Learns something new about the last case, and tells whether it could.
    pub fn refine(&mut self, budget: &mut Budget) -> Result<bool, Spent> {
        let before = (self.lemmas.len(), self.unfolded.len());
        for method in Self::METHODS {
            // A method that runs out of work leaves its lemmas so far, and the next has its turn.
            budget.within(METHOD_WORK, |budget| method(self, budget)).or_else(|_| budget.spend(1))?;
            if (self.lemmas.len(), self.unfolded.len()) != before {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the last case is one that the solver understands fully.
    pub fn is_linear(&self) -> bool {
        self.products().is_empty() && self.calls().is_empty()
    }

    /// What most likely stood in the way of an answer, in a student's words.
    pub fn obstacle(&self) -> String {
        let calls = self.calls();
        let meets = |kind: fn(Function) -> bool| calls.iter().any(|call| kind(call.function));
        let reason = if self.is_linear() {
            "The prover ran out of work on this formula's cases."
        } else if meets(|function| matches!(function, Function::Defined(_) | Function::Power)) {
            "Unfolding twice gave no proof, and no counterexample turned up. This may need induction, which \
             the prover does not do."
        } else if meets(|function| matches!(function, Function::Quantified(_))) {
            "A quantified variable is multiplied, divided by or passed to a function. The prover tried some \
             values for it, and found neither a proof nor a counterexample."
        } else {
            "Variables are multiplied or divided here, and no method decides all such formulas. The prover \
             found neither a proof nor a counterexample."
        };
        reason.to_owned()
    }

    pub fn store(&mut self) -> &mut Store {
        &mut self.lowering.store
    }

    pub fn lemma(&mut self, premises: impl IntoIterator<Item = Prop>, conclusion: Prop) {
        let lemma = self.store().implies(premises, conclusion);
        if lemma != Prop::TRUE && self.lemmas.insert(lemma) {
            self.solver.assume(lemma);
        }
    }

    /// The value in the model. A monomial that the case lacks has the product of its factors.
    pub fn value(&self, form: &Linear) -> IBig {
        let model = &self.solver.model;
        let value = |x: &Unknown| match self.case.unknowns.contains(x) {
            true => model.get(*x),
            false => self.lowering.store.factors(x).iter().map(|factor| model.get(*factor)).product(),
        };
        form.terms.iter().map(|(x, a)| a * value(x)).sum::<IBig>() + &form.constant
    }

    pub fn products(&self) -> Vec<Unknown> {
        self.case.unknowns.iter().copied().filter(|x| self.lowering.store.factors(x).len() > 1).collect()
    }

    /// The applications in the case, apart from quotients by numbers, whose definitions say everything.
    pub fn calls(&self) -> Vec<Call> {
        let call = |&unknown: &Unknown| match &**self.lowering.store.symbol(unknown) {
            Symbol::Apply(Function::Quotient, arguments) if arguments[1].as_number().is_some() => None,
            Symbol::Apply(function, arguments) => Some(Call {
                unknown,
                result: Linear::unknown(unknown),
                function: *function,
                arguments: arguments.clone(),
            }),
            _ => None,
        };
        self.case.unknowns.iter().filter_map(call).collect()
    }

    /// The pairs of calls of one function to which the model gives different results.
    pub fn differing_calls(&self, budget: &mut Budget) -> Result<Vec<(Call, Call)>, Spent> {
        let (calls, model, mut pairs) = (self.calls(), &self.solver.model, Vec::new());
        for (at, one) in calls.iter().enumerate() {
            for other in calls[..at].iter().filter(|other| other.function == one.function) {
                budget.spend(8)?;
                if model.get(one.unknown) != model.get(other.unknown) {
                    pairs.push((one.clone(), other.clone()));
                }
            }
        }
        Ok(pairs)
    }
}
