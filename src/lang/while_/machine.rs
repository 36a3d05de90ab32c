//! The fast route to the end of a run, step for step the same as the stepper.
//!
//! Values are machine integers in slots. Whatever they cannot do (an overflow, a call, a variable with no
//! value) is left to the ordinary evaluator.

use std::rc::Rc;

use dashu_int::IBig;

use super::compile::{Code, ELSEWHERE, Effect, FINISHED, Instruction, Operator, Point};
use crate::engine::{Budget, End, Spent};
use crate::formula::{Definitions, Evaluator, State};
use crate::imperative::repeats::{self, Deterministic, Stop};
use crate::imperative::{self, Command, Configuration, Outcome, blocking_variable};
use crate::limits;
use crate::prover::evaluator;

/// So many variables are loaded and read back within what a search pays for each state.
const FEW_VARIABLES: usize = 16;

pub struct Machine<'a> {
    code: Code,
    evaluator: Evaluator<'a>,
}

/// A configuration, as the machine holds it.
#[derive(Clone)]
pub struct Registers {
    point: Point,
    slots: Vec<i64>,
    /// The values of the variables whose slots say [`ELSEWHERE`].
    large: Vec<Option<IBig>>,
    /// The bits in them.
    bits: usize,
}

impl<'a> Machine<'a> {
    pub fn new(command: Option<&Command>, definitions: &'a Definitions) -> Self {
        Machine { code: Code::new(command), evaluator: evaluator(definitions) }
    }

    /// Runs for at most `fuel` steps, and stops at the first configuration that comes round again.
    pub fn run(&self, state: &State, fuel: u64, work: &mut Budget) -> Outcome {
        self.run_watching(state, fuel, true, work)
    }

    /// Runs for at most `fuel` steps, without looking for repeats.
    pub fn run_counted(&self, state: &State, fuel: u64, work: &mut Budget) -> Outcome {
        self.run_watching(state, fuel, false, work)
    }

    fn run_watching(&self, start: &State, fuel: u64, watchful: bool, work: &mut Budget) -> Outcome {
        // A search makes many short runs. If this spends the budget, the first step says so.
        _ = work.spend(
            (self.code.slots.len() / 8 + 24 * self.code.variables.len().saturating_sub(FEW_VARIABLES)) as u64,
        );
        let Stop { now, end, count } = repeats::run(self, self.load(start), fuel, watchful, work);
        let mut state = start.clone();
        for (slot, name) in self.code.variables.iter().enumerate() {
            if let Some(value) = now.get(slot) {
                state.set(name.clone(), value);
            }
        }
        Outcome {
            last: Configuration { command: self.code.command(now.point), state: Rc::new(state) },
            end,
            count,
        }
    }

    #[cold]
    fn perform_slowly(&self, effect: Effect, now: &mut Registers, work: &mut Budget) -> Result<Point, End> {
        let Some(expr) = self.code.expression(now.point) else { return Ok(FINISHED) };
        let mut state = State::default();
        expr.each_free(&mut |name| {
            if let Some(value) = now.get(self.code.slot(name)) {
                state.set(name.clone(), value);
            }
        });
        let stopped = |undefined| {
            blocking_variable(undefined)
                .map_or_else(End::Spent, |name| End::Halted(imperative::unbound(&name)))
        };
        Ok(match effect {
            Effect::Skip(next) => next,
            Effect::Assign(slot, next) => {
                let value = self.evaluator.integer(expr, &state, work).map_err(stopped)?;
                if now.bits > limits::STATE_BITS {
                    return Err(End::Spent(Spent::Size("the state")));
                }
                now.set(slot as usize, value);
                next
            }
            Effect::Branch(yes, no) | Effect::Loop(yes, no) => {
                if self.evaluator.truth(expr, &state, work).map_err(stopped)? { yes } else { no }
            }
        })
    }

    fn load(&self, state: &State) -> Registers {
        let (slots, large) = (self.code.slots.clone(), vec![None; self.code.variables.len()]);
        let mut registers = Registers { point: self.code.entry, slots, large, bits: 0 };
        for (slot, name) in self.code.variables.iter().enumerate() {
            if let Some(value) = state.get(name) {
                registers.set(slot, value.clone());
            }
        }
        registers
    }
}

impl Deterministic for Machine<'_> {
    type Now = Registers;

    #[inline(always)]
    fn step(&self, now: &mut Registers, _taken: u64, work: &mut Budget) -> Result<(), End> {
        let Some(instruction) = self.code.instructions.get(now.point as usize) else {
            return Err(End::Halted(imperative::finished()));
        };
        work.spend(1 + instruction.operations.len() as u64).map_err(End::Spent)?;
        now.point = match (instruction.effect, calculate(instruction, &mut now.slots)) {
            (Effect::Skip(next), _) => next,
            (Effect::Assign(slot, next), Some(value)) => {
                if std::mem::replace(&mut now.slots[slot as usize], value) == ELSEWHERE {
                    now.keep_large(slot as usize, None);
                }
                next
            }
            (Effect::Branch(_, no) | Effect::Loop(_, no), Some(0)) => no,
            (Effect::Branch(yes, _) | Effect::Loop(yes, _), Some(_)) => yes,
            (effect, None) => self.perform_slowly(effect, now, work)?,
        };
        Ok(())
    }

    /// Every cycle passes the head of a loop.
    #[inline(always)]
    fn is_landmark(&self, now: &Registers) -> bool {
        matches!(
            self.code.instructions.get(now.point as usize),
            Some(Instruction { effect: Effect::Loop(..), .. })
        )
    }

    /// The variable that differed last time is tried first, as it usually differs again.
    #[inline(always)]
    fn same(&self, one: &Registers, other: &Registers, differing: &mut usize) -> bool {
        let differs =
            |&slot: &usize| one.slots[slot] != other.slots[slot] || one.large[slot] != other.large[slot];
        if one.point != other.point || (*differing < one.large.len() && differs(differing)) {
            return false;
        }
        (0..one.large.len()).find(differs).inspect(|&slot| *differing = slot).is_none()
    }
}

/// The value of an instruction's expression, if machine integers suffice.
#[inline(always)]
fn calculate(instruction: &Instruction, slots: &mut [i64]) -> Option<i64> {
    for operation in &instruction.operations {
        let (left, right) = (slots[operation.left as usize], slots[operation.right as usize]);
        if left == ELSEWHERE || right == ELSEWHERE {
            return None;
        }
        slots[operation.result as usize] = match operation.operator {
            Operator::Arithmetic(operator) => operator.apply_small(left, right)?,
            Operator::Compare(comparison) => comparison.apply_small(left, right).into(),
            Operator::Connect(connective) => connective.apply(left != 0, right != 0).into(),
        };
    }
    Some(slots[instruction.value as usize]).filter(|&value| value != ELSEWHERE)
}

impl Registers {
    fn get(&self, slot: usize) -> Option<IBig> {
        if self.slots[slot] == ELSEWHERE { self.large[slot].clone() } else { Some(self.slots[slot].into()) }
    }

    fn set(&mut self, slot: usize, value: IBig) {
        self.slots[slot] = i64::try_from(&value).unwrap_or(ELSEWHERE);
        self.keep_large(slot, (self.slots[slot] == ELSEWHERE).then_some(value));
    }

    #[cold]
    fn keep_large(&mut self, slot: usize, value: Option<IBig>) {
        let bits = |value: &Option<IBig>| value.as_ref().map_or(0, dashu_int::ops::BitTest::bit_len);
        self.bits = self.bits + bits(&value) - bits(&self.large[slot]);
        self.large[slot] = value;
    }
}
