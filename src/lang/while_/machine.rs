//! The fast route to the end of a run, step for step the same as the stepper.
//!
//! Values are machine integers in slots. Whatever they cannot do (an overflow, a call, a variable with no
//! value) is left to the ordinary evaluator. Repeats are found by Brent's method, in constant memory.

use std::rc::Rc;

use dashu_int::IBig;

use super::compile::{Code, ELSEWHERE, Effect, FINISHED, Instruction, Operator, Point};
use crate::engine::{Budget, End, Spent};
use crate::formula::{Definitions, Evaluator, Name, State};
use crate::imperative::{self, Command, Configuration, Outcome, blocking_variable};
use crate::limits;
use crate::prover::evaluator;

pub struct Machine<'a> {
    code: Code,
    evaluator: Evaluator<'a>,
}

/// A configuration, as the machine holds it.
#[derive(Clone)]
struct Registers {
    point: Point,
    slots: Vec<i64>,
    /// The values of the variables whose slots say [`ELSEWHERE`].
    large: Vec<Option<IBig>>,
    /// The bits in them.
    bits: usize,
    count: u64,
}

enum Stop {
    Finished,
    Unbound(Name),
    Spent(Spent),
    /// The watcher asked for it.
    Noticed,
}

impl<'a> Machine<'a> {
    pub fn new(command: Option<&Command>, definitions: &'a Definitions) -> Self {
        Machine { code: Code::new(command), evaluator: evaluator(definitions) }
    }

    /// Runs for at most `fuel` steps, and stops at the first configuration that comes round again.
    pub fn run(&self, state: &State, fuel: u64, work: &mut Budget) -> Outcome {
        let start = self.load(state);
        let mut now = start.clone();
        // Every cycle passes the head of a loop, so only those are compared with the one remembered.
        let (mut remembered, mut next_memory, mut differing) = (start.clone(), 1, 0);
        let stop = self.advance(&mut now, fuel, work, |now| {
            let repeated = now.count != remembered.count && now.same(&remembered, &mut differing);
            if !repeated && now.count >= next_memory {
                next_memory = now.count.saturating_mul(2);
                remembered.clone_from(now);
            }
            repeated
        });
        // Looking back costs a few times what the run did, so it needs no limit of its own.
        let free = &mut Budget::new(u64::MAX, Default::default());
        let period = match stop {
            Stop::Noticed => Some(now.count - remembered.count),
            Stop::Spent(Spent::Fuel) => self.period(&start, &now, free),
            _ => None,
        };
        match period {
            Some(period) => self.first_repeat(state, start, period, free),
            None => self.outcome(state, &now, stop),
        }
    }

    /// Runs for at most `fuel` steps, without looking for repeats.
    pub fn run_counted(&self, state: &State, fuel: u64, work: &mut Budget) -> Outcome {
        let mut now = self.load(state);
        let stop = self.advance(&mut now, fuel, work, |_| false);
        self.outcome(state, &now, stop)
    }

    /// Brent's method notices a cycle late, so the fuel may run out first. Then the last configuration has
    /// been seen before, and this is how many steps ago.
    fn period(&self, start: &Registers, last: &Registers, work: &mut Budget) -> Option<u64> {
        let (mut now, mut differing, mut latest) = (start.clone(), 0, None);
        while now.count < last.count {
            if now.same(last, &mut differing) {
                latest = Some(now.count);
            }
            self.step(&mut now, work).ok()?;
        }
        latest.map(|count| last.count - count)
    }

    fn first_repeat(&self, state: &State, mut behind: Registers, period: u64, work: &mut Budget) -> Outcome {
        let (mut ahead, mut differing) = (behind.clone(), 0);
        self.advance(&mut ahead, period, work, |_| false);
        while !ahead.same(&behind, &mut differing)
            && self.step(&mut ahead, work).and_then(|()| self.step(&mut behind, work)).is_ok()
        {}
        Outcome {
            end: End::Repeats(behind.count.try_into().ok()),
            ..self.outcome(state, &ahead, Stop::Noticed)
        }
    }

    /// Steps until `fuel` steps have been taken, or `watch` returns true at the head of a loop.
    fn advance(
        &self,
        now: &mut Registers,
        fuel: u64,
        work: &mut Budget,
        mut watch: impl FnMut(&Registers) -> bool,
    ) -> Stop {
        while let Some(instruction) = self.code.instructions.get(now.point as usize) {
            if matches!(instruction.effect, Effect::Loop(..)) && watch(now) {
                return Stop::Noticed;
            }
            if now.count >= fuel {
                // Being stuck takes no step, so it shows even when the fuel is gone.
                return self.step(&mut now.clone(), work).err().unwrap_or(Stop::Spent(Spent::Fuel));
            }
            if let Err(stop) = self.perform(instruction, now, work) {
                return stop;
            }
        }
        Stop::Finished
    }

    fn step(&self, now: &mut Registers, work: &mut Budget) -> Result<(), Stop> {
        self.perform(self.code.instructions.get(now.point as usize).ok_or(Stop::Finished)?, now, work)
    }

    #[inline(always)]
    fn perform(&self, instruction: &Instruction, now: &mut Registers, work: &mut Budget) -> Result<(), Stop> {
        work.spend(1 + instruction.operations.len() as u64).map_err(Stop::Spent)?;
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
        now.count += 1;
        Ok(())
    }

    #[cold]
    fn perform_slowly(&self, effect: Effect, now: &mut Registers, work: &mut Budget) -> Result<Point, Stop> {
        let Some(expr) = self.code.expression(now.point) else { return Ok(FINISHED) };
        let mut state = State::default();
        expr.each_free(&mut |name| {
            if let Some(value) = now.get(self.code.slot(name)) {
                state.set(name.clone(), value);
            }
        });
        let stopped = |undefined| blocking_variable(undefined).map_or_else(Stop::Spent, Stop::Unbound);
        Ok(match effect {
            Effect::Skip(next) => next,
            Effect::Assign(slot, next) => {
                let value = self.evaluator.integer(expr, &state, work).map_err(stopped)?;
                if now.bits > limits::STATE_BITS {
                    return Err(Stop::Spent(Spent::Size("the state")));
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
        let mut registers = Registers { point: self.code.entry, slots, large, bits: 0, count: 0 };
        for (slot, name) in self.code.variables.iter().enumerate() {
            if let Some(value) = state.get(name) {
                registers.set(slot, value.clone());
            }
        }
        registers
    }

    fn outcome(&self, start: &State, now: &Registers, stop: Stop) -> Outcome {
        let mut state = start.clone();
        for (slot, name) in self.code.variables.iter().enumerate() {
            if let Some(value) = now.get(slot) {
                state.set(name.clone(), value);
            }
        }
        let end = match stop {
            Stop::Finished => End::Halted(imperative::finished()),
            Stop::Unbound(name) => End::Halted(imperative::unbound(&name)),
            Stop::Spent(spent) => End::Spent(spent),
            Stop::Noticed => End::Repeats(None),
        };
        let last = Configuration { command: self.code.command(now.point), state: Rc::new(state) };
        Outcome { last, end, count: now.count }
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

    /// The variable that differed last time is tried first, as it usually differs again.
    #[inline(always)]
    fn same(&self, other: &Registers, differing: &mut usize) -> bool {
        let differs =
            |&slot: &usize| self.slots[slot] != other.slots[slot] || self.large[slot] != other.large[slot];
        if self.point != other.point || (*differing < self.large.len() && differs(differing)) {
            return false;
        }
        (0..self.large.len()).find(differs).inspect(|&slot| *differing = slot).is_none()
    }
}
