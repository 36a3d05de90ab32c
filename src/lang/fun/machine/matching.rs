//! Matching on the machine. When a pattern meets a thunk, that is evaluated and the arms are tried afresh.

use super::code::{Address, Op, Wanted};
use super::memory::{Cell, Frame};
use super::{Going, Machine, Move, State, Stop};
use crate::calculus::{Constant, Ref};
use crate::lang::fun::reduction::Stuck;

enum Tried {
    Fits(usize),
    /// The last part that this case inspected is not yet a value.
    Needs(usize),
}

impl Machine {
    #[inline(always)]
    pub(super) fn inspect(&mut self, address: Address, mut environment: Ref, scrutinee: Ref) -> Move {
        match self.try_cases(address, scrutinee)? {
            Tried::Fits(case) => {
                self.step()?;
                let case = &self.code.cases[case];
                for (test, &part) in self.code.tests[case.tests.clone()].iter().zip(&self.inspected) {
                    if let Wanted::Variable = test.wanted {
                        environment = self.heap.add(Cell::Bind(part, environment));
                    }
                }
                Ok(State::evaluate(case.body, environment))
            }
            Tried::Needs(_) => {
                self.stack.push(Frame::Inspect(address, environment, scrutinee));
                self.force(self.inspected[self.inspected.len() - 1])
            }
        }
    }

    fn try_cases(&mut self, address: Address, scrutinee: Ref) -> Going<Tried> {
        let Op::Match(_, first, end) = self.code.ops[address as usize] else {
            return Err(Stop::Failed.into());
        };
        'cases: for case in first as usize..end as usize {
            self.inspected.clear();
            for test in self.code.cases[case].tests.clone() {
                self.work.spend(1)?;
                let test = self.code.tests[test];
                let part = match self.inspected.get(test.parent as usize) {
                    Some(&parent) => self.part(parent, test.from_last)?,
                    None => scrutinee,
                };
                self.inspected.push(part);
                match test.wanted {
                    Wanted::Anything | Wanted::Variable => {}
                    _ if !self.heap[part].is_value() => return Ok(Tried::Needs(case)),
                    Wanted::Shape(shape) if shape.is_some() && shape == self.heap[part].shape() => {}
                    Wanted::Integer(literal) if self.is_literal(part, literal) => {}
                    _ => continue 'cases,
                }
            }
            return Ok(Tried::Fits(case));
        }
        Err(Stuck::NoArm.into())
    }

    fn is_literal(&self, value: Ref, literal: Address) -> bool {
        match (
            self.heap[value],
            self.code.ops[literal as usize],
            self.code.terms[literal as usize].as_constant(),
        ) {
            (Cell::Integer(value), Op::Integer(wanted), _) => value == wanted,
            (Cell::Long(index), _, Some(Constant::Integer(wanted))) => *self.longs[index as usize] == *wanted,
            _ => false,
        }
    }

    /// By name, the part that was needed is reduced in place, and no other copy of it is: this is a copy of the
    /// scrutinee with that part's `value`.
    pub(super) fn graft(&mut self, address: Address, scrutinee: Ref, mut value: Ref) -> Going<Ref> {
        let Tried::Needs(case) = self.try_cases(address, scrutinee)? else { return Ok(scrutinee) };
        let tests = &self.code.tests[self.code.cases[case].tests.clone()];
        let mut changed = self.inspected.len() - 1;
        while changed > 0 {
            let test = tests[changed];
            changed = test.parent as usize;
            let (mut data, mut later) = (self.inspected[changed], Vec::new());
            while let Cell::Data { shape, before, last } = self.heap[data]
                && later.len() <= test.from_last as usize
            {
                later.push((shape, if later.len() == test.from_last as usize { value } else { last }));
                data = before;
            }
            value = later
                .into_iter()
                .rfold(data, |before, (shape, last)| self.heap.add(Cell::Data { shape, before, last }));
        }
        Ok(value)
    }
}
