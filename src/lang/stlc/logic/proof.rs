//! Reads the proof that the search found as a term: beta-normal, and eta-long.

use rustc_hash::FxHashMap;

use super::search::{Hypotheses, Prover};
use super::{ABORT, DNE};
use crate::calculus::{Name, Term};
use crate::engine::Spent;
use crate::types::Type;

/// The work of one node of the term.
const NODE: u64 = 20;

enum Task {
    Prove(Hypotheses, Type),
    /// Applies this to the last so many terms.
    Apply(Term, usize),
    /// Closes the innermost binder round the last term.
    Abstract,
}

/// The assumptions around a place in the term.
#[derive(Default)]
struct Assumptions {
    /// Each binder's name and formula, outermost first.
    binders: Vec<(Name, Type)>,
    /// The outermost binder of each formula.
    levels: FxHashMap<Type, usize>,
    /// How many atoms, and how many implications, are among them.
    counts: [usize; 2],
}

impl Assumptions {
    fn enter(&mut self, formula: Type, is_implication: bool) {
        let letters = if is_implication { ["f", "g", "k"] } else { ["x", "y", "z"] };
        let count = &mut self.counts[usize::from(is_implication)];
        let round = if *count < letters.len() { String::new() } else { (*count / letters.len()).to_string() };
        self.levels.entry(formula).or_insert(self.binders.len());
        self.binders.push((format!("{}{round}", letters[*count % letters.len()]).into(), formula));
        *count += 1;
    }

    fn variable(&self, formula: Type) -> Option<Term> {
        self.levels.get(&formula).map(|level| Term::bound((self.binders.len() - 1 - level) as u32))
    }
}

impl Prover<'_> {
    /// The proof of a formula from the `named` hypotheses. An atom that was not proved is left to `Dne`.
    pub fn term(
        &mut self,
        named: &[(Name, Type)],
        hypotheses: Hypotheses,
        goal: Type,
    ) -> Result<Term, Spent> {
        let free: FxHashMap<Type, &Name> =
            named.iter().rev().map(|(name, formula)| (*formula, name)).collect();
        let (mut tasks, mut built) = (vec![Task::Prove(hypotheses, goal)], Vec::new());
        let mut around = Assumptions::default();
        while let Some(task) = tasks.pop() {
            self.work.spend(NODE)?;
            match task {
                Task::Prove(hypotheses, formula) => {
                    for &premise in &self.clause(formula)?.premises {
                        around.enter(premise, self.types.as_arrow(premise).is_some());
                        tasks.push(Task::Abstract);
                    }
                    let (hypotheses, atom) = self.introduce(hypotheses, formula)?;
                    let Some(reason) = self.reason((hypotheses, atom)) else {
                        let doubly_negated = self.double_negation(atom);
                        tasks.extend([
                            Task::Apply(Term::constant(DNE), 1),
                            Task::Prove(hypotheses, doubly_negated),
                        ]);
                        continue;
                    };
                    let clause = self.clause(reason)?;
                    let assumed =
                        around.variable(reason).or(free.get(&reason).map(|&name| Term::free(name.clone())));
                    let head = assumed.unwrap_or_else(|| Term::constant(ABORT));
                    tasks.push(Task::Apply(head, clause.premises.len()));
                    tasks.extend(
                        clause.premises.iter().rev().map(|&premise| Task::Prove(hypotheses, premise)),
                    );
                }
                Task::Apply(head, count) => {
                    let arguments = built.split_off(built.len() - count);
                    built.push(arguments.into_iter().fold(head, Term::app));
                }
                Task::Abstract => {
                    let Some(((name, formula), body)) = around.binders.pop().zip(built.pop()) else { break };
                    around.counts[usize::from(self.types.as_arrow(formula).is_some())] -= 1;
                    if around.levels.get(&formula) == Some(&around.binders.len()) {
                        around.levels.remove(&formula);
                    }
                    built.push(Term::lam(name, None, body));
                }
            }
        }
        built.pop().ok_or(Spent::Work)
    }

    pub fn double_negation(&mut self, formula: Type) -> Type {
        let negated = self.types.negation(formula);
        self.types.negation(negated)
    }
}
