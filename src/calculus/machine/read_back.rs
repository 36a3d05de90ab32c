//! Writes a machine's result, node by node. The strategy decides how much more is evaluated on the way: for
//! normal order everything, which makes the whole a lazy normalisation by evaluation.

use super::value::{Cell, Shape, Value};
use super::{Machine, Pause};
use crate::calculus::{EMPTY, Op, Strategy};

/// An argument that is still to be read back.
#[derive(Clone, Copy)]
pub struct Task {
    pub argument: Value,
    depth: u32,
    /// The position of its application in the result.
    application: u32,
}

impl Machine<'_> {
    #[inline(always)]
    pub(super) fn read_back(
        &mut self,
        evaluate: impl Fn(&mut Self, Value) -> Result<Value, Pause>,
    ) -> Result<(), Pause> {
        let (strategy, mut focus) = (self.rules.strategy, self.focus);
        loop {
            if self.evaluates {
                focus = evaluate(self, focus)?;
                self.evaluates = false;
            }
            if self.needs_tidying() {
                return Err(Pause::Tidy(focus));
            }
            let (leaf, mut arguments) = match focus.shape() {
                Shape::Bound(level, arguments) => (Op::Bound(self.depth - 1 - level), arguments),
                Shape::Free(position, arguments) => (self.ops[position as usize], arguments),
                Shape::Closure(position, environment) | Shape::Function(position, environment) => {
                    match self.ops[position as usize] {
                        lambda @ Op::Lam(_) => {
                            let variable =
                                Cell { value: Shape::Bound(self.depth, EMPTY).into(), rest: environment };
                            focus = Shape::Closure(position + 1, self.heap.add(variable)).into();
                            self.depth += 1;
                            self.result.push(lambda);
                            let is_leading = self.depth as usize == self.result.len();
                            self.evaluates = strategy.is_full() || (strategy == Strategy::Head && is_leading);
                            continue;
                        }
                        Op::App(argument) => {
                            self.write_application(Shape::Closure(argument, environment).into());
                            focus = Shape::Closure(position + 1, environment).into();
                            continue;
                        }
                        Op::Bound(index) => {
                            focus = Shape::Same(self.variable(environment, index)).into();
                            continue;
                        }
                        free => (free, EMPTY),
                    }
                }
                Shape::Stuck(halves) => {
                    let Cell { value: argument, rest: function } = self.heap[halves];
                    self.write_application(argument);
                    focus = self.heap[function].value;
                    continue;
                }
                _ => {
                    focus = self.heap[*focus.cell()].value;
                    continue;
                }
            };
            if arguments != EMPTY {
                while self.heap[arguments].rest != EMPTY {
                    self.write_application(Shape::Same(arguments).into());
                    arguments = self.heap[arguments].rest;
                }
                // The first argument comes straight after the variable, so it need not wait.
                self.result.extend_from_slice(&[Op::App(self.result.len() as u32 + 2), leaf]);
                (focus, self.evaluates) = (Shape::Same(arguments).into(), strategy.is_full());
                continue;
            }
            self.result.push(leaf);
            let Some(Task { argument, depth, application }) = self.tasks.pop() else { return Ok(()) };
            self.result[application as usize] = Op::App(self.result.len() as u32);
            (focus, self.depth, self.evaluates) = (argument, depth, strategy.is_full());
        }
    }

    #[inline(always)]
    fn write_application(&mut self, argument: Value) {
        self.moves += 1;
        self.tasks.push(Task { argument, depth: self.depth, application: self.result.len() as u32 });
        self.result.push(Op::App(0));
    }
}
