//! Operators on the machine, with machine integers until they overflow, and the short cuts by which a simple
//! term gets its value with no frame. Each short cut counts the rules that the long way would.

use super::code::{Address, Op, Operand};
use super::memory::{Cell, Frame};
use super::{Going, Machine, Move, State};
use crate::calculus::{Ref, Strategy};
use crate::formula::words;
use crate::lang::fun::operator::{Computed, Operator};
use crate::lang::fun::reduction::Stuck;

impl Machine {
    /// Starts an application. A recursive call by value, the commonest, makes no closure if its argument is ready.
    #[inline(always)]
    pub(super) fn apply(&mut self, function: Address, argument: Address, environment: Ref) -> Move {
        if self.strategy == Strategy::ByValue
            && let Op::Variable(index) = self.code.ops[function as usize]
            && let own = self.look_up(environment, index)?
            && let Cell::Recursive { body: term, .. } = self.heap[own]
            && let Op::Lambda(body) = self.code.ops[term as usize]
        {
            self.step()?;
            if let Some(given) = self.ready(argument, environment)? {
                return self.bind(given, body, own);
            }
            let closure = self.heap.add(Cell::Closure { term, body, environment: own });
            return self.after(argument, environment, Frame::Call(closure));
        }
        match self.ready(function, environment)? {
            Some(function) => self.supply(function, argument, environment),
            None => self.after(function, environment, Frame::Argument(argument, environment)),
        }
    }

    /// Goes on to a branch, at once if it is a variable or an operation.
    #[inline(always)]
    pub(super) fn go_to(&mut self, branch: Address, environment: Ref) -> Move {
        match self.code.ops[branch as usize] {
            Op::Variable(index) => {
                let cell = self.look_up(environment, index)?;
                self.force(cell)
            }
            Op::Operate(operator, left, right) => {
                self.after(left, environment, Frame::Right(operator, right, environment))
            }
            _ => Ok(State::evaluate(branch, environment)),
        }
    }

    /// The value of a term that has one already, or is one step from it.
    #[inline(always)]
    pub(super) fn ready(&mut self, address: Address, environment: Ref) -> Going<Option<Ref>> {
        let Op::Variable(index) = self.code.ops[address as usize] else {
            return Ok(self.at_once(address, environment)?.map(|result| self.add_small(result)));
        };
        let cell = self.look_up(environment, index)?;
        if let Cell::Recursive { body: term, .. } = self.heap[cell]
            && let Op::Lambda(body) = self.code.ops[term as usize]
        {
            self.step()?;
            return Ok(Some(self.heap.add(Cell::Closure { term, body, environment: cell })));
        }
        Ok(self.heap[cell].is_value().then_some(cell))
    }

    /// Takes the step of an operator whose operands are machine integers that are already at hand.
    #[inline(always)]
    pub(super) fn at_once(&mut self, address: Address, environment: Ref) -> Going<Option<Computed<i64>>> {
        let Op::Simple(operator, left, right, _) = self.code.ops[address as usize] else { return Ok(None) };
        let Some(left) = self.at_hand(left, environment)? else { return Ok(None) };
        let result = self.at_hand(right, environment)?.and_then(|right| operator.apply_small(left, right));
        result.map(|result| self.step().map(|()| result)).transpose()
    }

    #[inline(always)]
    fn at_hand(&mut self, operand: Operand, environment: Ref) -> Going<Option<i64>> {
        let cell = match operand {
            Operand::Integer(value) => return Ok(Some(value.into())),
            Operand::Variable(index) => self.look_up(environment, index.into())?,
        };
        Ok(if let Cell::Integer(value) = self.heap[cell] { Some(value) } else { None })
    }

    #[inline(always)]
    pub(super) fn operate(&mut self, operator: Operator, left: Ref, right: Ref) -> Going<Ref> {
        if let (Cell::Integer(left), Cell::Integer(right)) = (self.heap[left], self.heap[right])
            && let Some(result) = operator.apply_small(left, right)
        {
            return self.step().map(|()| self.add_small(result));
        }
        self.operate_slowly(operator, left, right)
    }

    #[cold]
    fn operate_slowly(&mut self, operator: Operator, left: Ref, right: Ref) -> Going<Ref> {
        let (left, right) = self.integer(left).zip(self.integer(right)).ok_or(Stuck::NotInteger)?;
        if operator.divides() && right.is_zero() {
            return Err(Stuck::DivisionByZero.into());
        }
        self.step()?;
        self.work.spend(words(&left).min(words(&right)) as u64 / 4)?;
        match operator.apply(&left, &right, &mut self.work)? {
            Computed::Integer(value) => self.add_integer(value),
            Computed::Truth(value) => Ok(self.add_small(Computed::Truth(value))),
        }
    }
}
