//! Reads a Hennessy-Milner formula into a few connectives, with which all the others are defined.

use pest::iterators::Pair;

use crate::lang::ccs::grammar::{self, Rule};
use crate::lang::ccs::syntax::{Action, Store};
use crate::source::{Result, Section};

/// Operands are the indices of earlier parts.
pub enum Part {
    True,
    Not(usize),
    Or(Vec<usize>),
    /// `<m>F`
    Step(Actions, usize),
    /// `F` holds after zero or more silent steps.
    Silently(usize),
}

pub enum Actions {
    Any,
    /// Sorted.
    Among(Vec<Action>),
}

impl Actions {
    pub fn contain(&self, action: Action) -> bool {
        match self {
            Actions::Any => true,
            Actions::Among(actions) => actions.binary_search(&action).is_ok(),
        }
    }
}

/// The last part is the whole.
#[derive(Default)]
pub struct Formula {
    pub parts: Vec<Part>,
}

/// What has been read inside one pair of brackets.
#[derive(Default)]
struct Level<'a> {
    disjuncts: Vec<usize>,
    /// Negated, since a conjunction is the negation of their disjunction.
    conjuncts: Vec<usize>,
    modalities: Vec<Pair<'a, Rule>>,
}

impl Formula {
    pub fn read(store: &mut Store, text: &str) -> Result<Formula> {
        let section = Section::detached(text);
        let (mut formula, mut level, mut outer) = (Formula::default(), Level::default(), Vec::new());
        for token in grammar::parse(Rule::property, section)? {
            let mut operand = match token.as_rule() {
                Rule::truth => formula.add(Part::True),
                Rule::falsity => formula.add(Part::Or(Vec::new())),
                Rule::close => formula.finish(std::mem::replace(&mut level, outer.pop().unwrap_or_default())),
                rule => {
                    match rule {
                        Rule::open => outer.push(std::mem::take(&mut level)),
                        Rule::or => formula.end_conjunction(&mut level),
                        Rule::and | Rule::EOI => {}
                        _ => level.modalities.push(token),
                    }
                    continue;
                }
            };
            while let Some(modality) = level.modalities.pop() {
                operand = formula.modal(modality.as_rule(), actions(store, section, modality)?, operand);
            }
            level.conjuncts.push(formula.add(Part::Not(operand)));
        }
        formula.finish(level);
        Ok(formula)
    }

    fn add(&mut self, part: Part) -> usize {
        self.parts.push(part);
        self.parts.len() - 1
    }

    fn end_conjunction(&mut self, level: &mut Level) {
        let some_fails = self.add(Part::Or(std::mem::take(&mut level.conjuncts)));
        level.disjuncts.push(self.add(Part::Not(some_fails)));
    }

    fn finish(&mut self, mut level: Level) -> usize {
        self.end_conjunction(&mut level);
        self.add(Part::Or(level.disjuncts))
    }

    fn modal(&mut self, rule: Rule, actions: Actions, body: usize) -> usize {
        match rule {
            Rule::diamond => self.add(Part::Step(actions, body)),
            Rule::weak_diamond => {
                // A weak silent step may be no step at all.
                let may_stay = actions.contain(Action::Tau);
                let after = self.add(Part::Silently(body));
                let step = self.add(Part::Step(actions, after));
                let middle = if may_stay { self.add(Part::Or(vec![body, step])) } else { step };
                self.add(Part::Silently(middle))
            }
            // `[m]F` is `not <m> not F`.
            Rule::strong_box | Rule::weak_box => {
                let dual = if rule == Rule::weak_box { Rule::weak_diamond } else { Rule::diamond };
                let fails = self.add(Part::Not(body));
                let can_fail = self.modal(dual, actions, fails);
                self.add(Part::Not(can_fail))
            }
            _ => self.add(Part::Not(body)),
        }
    }
}

fn actions(store: &mut Store, section: Section, modality: Pair<Rule>) -> Result<Actions> {
    let mut actions = Vec::new();
    for token in modality.into_inner() {
        match token.as_rule() {
            Rule::any_action => return Ok(Actions::Any),
            Rule::action => actions.push(grammar::action(store, section, token)?),
            _ => {}
        }
    }
    actions.sort_unstable();
    Ok(Actions::Among(actions))
}
