//! The semantic equations, `⟦M⟧ u s`, with `Y f` read as `fᵏ(⊥)`.
//!
//! Arguments are delayed, and what is left to do is a stack of frames, so no recursion rides on the host's.

use std::rc::Rc;

use dashu_int::IBig;

use super::meanings::{Cells, Delayed, Environment, Heap, Meaning};
use super::models::{Approximant, Reading};
use crate::calculus::{Form, Part, Term};
use crate::engine::{Budget, Spent};
use crate::formula::{State, words};
use crate::limits;
use crate::procedural::{Kinds, Operator, Outcome, Primitive};

/// The work of one step, and the most states that snapback is seen to throw away.
const STEP: u64 = 4;
const MOST_DISCARDED: usize = 3;

enum Frame<'a> {
    Left(Operator, Delayed<'a>),
    Right(Operator, IBig),
    Branch(Delayed<'a>, Delayed<'a>),
    Then(Delayed<'a>),
    Read,
    Target(Delayed<'a>),
    Write(usize),
    Allocate(Delayed<'a>),
    Release,
    /// The command of `snapback` is running, from this state.
    Snap(Delayed<'a>, Cells),
    Restore(Cells),
    Remember(Delayed<'a>),
    /// The test of `pif` is being read, in this state. Only this frame looks past a ⊥.
    Parallel(Delayed<'a>, Delayed<'a>, Cells),
    /// That test was ⊥, so the branches must agree.
    FirstBranch(Delayed<'a>),
    SecondBranch(IBig),
}

enum Control<'a> {
    Read(Meaning<'a>),
    Value(IBig),
    Bottom,
}

struct Reader<'a> {
    reading: &'a Reading,
    globals: &'a State,
    cut_off: u64,
    heap: Heap,
    arguments: Vec<Delayed<'a>>,
    frames: Vec<Frame<'a>>,
    cells: Cells,
    found: Approximant,
    work: &'a mut Budget,
}

pub fn approximant(
    term: &Term,
    reading: &Reading,
    globals: &State,
    cut_off: u64,
    fuel: u64,
    work: &mut Budget,
) -> Approximant {
    let outcome = Outcome { result: Ok(None), cells: Vec::new(), steps: 0 };
    let mut reader = Reader {
        reading,
        globals,
        cut_off,
        heap: Heap::default(),
        arguments: Vec::new(),
        frames: Vec::new(),
        cells: Rc::new(globals.iter().map(|(_, value)| value.clone()).collect()),
        found: Approximant { outcome, depth: 0, was_cut: false, discarded: Vec::new() },
        work,
    };
    reader.found.outcome.result = reader.finish(Part::root(term), fuel);
    reader.found.outcome.cells = reader.cells.to_vec();
    reader.found
}

fn force(delayed: Delayed<'_>) -> Control<'_> {
    Control::Read(delayed.meaning())
}

impl<'a> Reader<'a> {
    fn finish(&mut self, program: Part<'a>, fuel: u64) -> Result<Option<IBig>, Spent> {
        let mut control = Control::Read(Meaning::Phrase(program, Environment::default()));
        while self.found.outcome.steps < fuel {
            self.found.outcome.steps += 1;
            self.work.spend(STEP)?;
            if self.heap.size() + self.frames.len() > limits::MACHINE_NODES / 2 {
                return Err(Spent::Size("the model's memory"));
            }
            control = match control {
                Control::Read(meaning) => self.read(meaning)?,
                Control::Value(value) => match self.frames.pop() {
                    Some(frame) => self.resume(frame, value)?,
                    None => return Ok(Some(value)),
                },
                // Every equation is strict, but for the test of `pif`.
                Control::Bottom => match self.frames.pop() {
                    Some(Frame::Parallel(yes, no, cells)) => {
                        self.arguments.clear();
                        self.cells = cells;
                        self.then(yes, Frame::FirstBranch(no))
                    }
                    Some(Frame::Snap(_, cells) | Frame::Restore(cells)) => {
                        self.cells = cells;
                        Control::Bottom
                    }
                    Some(_) => Control::Bottom,
                    None => return Ok(None),
                },
            };
        }
        Err(Spent::Fuel)
    }

    /// Reads one meaning, and goes on with a frame.
    fn then(&mut self, first: Delayed<'a>, frame: Frame<'a>) -> Control<'a> {
        self.frames.push(frame);
        force(first)
    }

    /// The next argument. A term that has a type never lacks one.
    fn argument(&mut self) -> Delayed<'a> {
        self.arguments.pop().unwrap_or_else(|| self.heap.delay(Meaning::Bottom))
    }

    fn lookup(&mut self, index: u32, environment: Environment<'a>) -> Result<Delayed<'a>, Spent> {
        self.work.spend(u64::from(index / 2))?;
        Ok(environment.get(index).unwrap_or_else(|| self.heap.delay(Meaning::Bottom)))
    }

    fn read(&mut self, meaning: Meaning<'a>) -> Result<Control<'a>, Spent> {
        Ok(match meaning {
            Meaning::Phrase(part, environment) => self.phrase(part, environment)?,
            Meaning::Bottom => Control::Bottom,
            Meaning::Constant(value) => Control::Value(value),
            Meaning::Power(_, 0) => {
                self.found.was_cut = true;
                Control::Bottom
            }
            Meaning::Power(function, times) => {
                self.found.depth = self.found.depth.max(self.cut_off - times + 1);
                let inner = self.heap.delay(Meaning::Power(function.clone(), times - 1));
                self.arguments.push(inner);
                force(function)
            }
            Meaning::ReadIn(inner, cells) => {
                self.frames.push(Frame::Restore(std::mem::replace(&mut self.cells, cells)));
                // A value is the same each time, so it is worked out once.
                self.frames.extend(self.arguments.is_empty().then(|| Frame::Remember(inner.clone())));
                force(inner)
            }
        })
    }

    fn phrase(&mut self, part: Part<'a>, environment: Environment<'a>) -> Result<Control<'a>, Spent> {
        // ⟦M N⟧ u = ⟦M⟧ u (⟦N⟧ u), or as a value, ⟦M N⟧ u s = ⟦M⟧ u s (⟦N⟧ u s)
        if let Some((function, argument)) = part.application() {
            let is_value = match self.reading {
                Reading::At(positions) => positions.contains(&part.position()),
                reading => matches!(reading, Reading::Always),
            };
            let mut delayed = match *argument.term.form() {
                Form::Bound(index) => self.lookup(index, environment.clone())?,
                _ => self.heap.delay(Meaning::Phrase(argument, environment.clone())),
            };
            if is_value && !matches!(delayed.meaning(), Meaning::ReadIn(..)) {
                // What is remembered of this reading must not stand for a reading in another state.
                let own = self.heap.delay(delayed.meaning());
                delayed = self.heap.delay(Meaning::ReadIn(own, self.cells.clone()));
            }
            self.arguments.push(delayed);
            return Ok(Control::Read(Meaning::Phrase(function, environment)));
        }
        Ok(match (part.term.form(), part.body(), Primitive::of(part.term)) {
            // ⟦λx. M⟧ u a = ⟦M⟧ (u | x ↦ a)
            (_, Some(body), _) => {
                let argument = self.argument();
                Control::Read(Meaning::Phrase(body, self.heap.bind(argument, environment)))
            }
            // ⟦x⟧ u = u(x)
            (Form::Bound(index), ..) => force(self.lookup(*index, environment)?),
            (Form::Free(name), ..) => {
                let location = self.globals.iter().position(|(global, _)| global == name).unwrap_or_default();
                self.work.spend(location as u64 / 2)?;
                Control::Value(location.into())
            }
            (.., Some(primitive)) => self.constant(primitive),
            _ => Control::Value(part.numeral().cloned().unwrap_or_default()),
        })
    }

    fn constant(&mut self, primitive: Primitive) -> Control<'a> {
        let first = match primitive {
            Primitive::Omega => return Control::Bottom,
            _ if primitive.arity() == 0 => {
                return Control::Value((primitive == Primitive::Truth(true)).into());
            }
            _ => self.argument(),
        };
        let frame = match (primitive, primitive.as_section()) {
            (_, Some((operator, right))) => {
                Frame::Left(operator, self.heap.delay(Meaning::Constant(right.into())))
            }
            (Primitive::Operator(operator), _) => Frame::Left(operator, self.argument()),
            (Primitive::If, _) => Frame::Branch(self.argument(), self.argument()),
            (Primitive::ParallelIf, _) => {
                Frame::Parallel(self.argument(), self.argument(), self.cells.clone())
            }
            (Primitive::Sequence, _) => Frame::Then(self.argument()),
            (Primitive::Deref, _) => Frame::Read,
            (Primitive::Assign, _) => Frame::Target(self.argument()),
            (Primitive::New, _) => Frame::Allocate(self.argument()),
            (Primitive::Snapback, _) => Frame::Snap(self.argument(), self.cells.clone()),
            (Primitive::Fix, _) => return Control::Read(Meaning::Power(first, self.cut_off)),
            // This language has none of the others.
            _ => return Control::Bottom,
        };
        self.then(first, frame)
    }

    /// The cells, to be changed. A state that is still to be read elsewhere is copied first.
    fn changed(&mut self) -> Result<&mut Vec<IBig>, Spent> {
        if Rc::strong_count(&self.cells) > 1 {
            self.work.spend(self.cells.iter().map(|value| STEP * (3 + words(value) as u64)).sum())?;
        }
        Ok(Rc::make_mut(&mut self.cells))
    }

    fn resume(&mut self, frame: Frame<'a>, value: IBig) -> Result<Control<'a>, Spent> {
        self.work.spend(STEP * words(&value) as u64)?;
        let location = usize::try_from(&value).unwrap_or_default();
        Ok(match frame {
            Frame::Left(operator, right) => self.then(right, Frame::Right(operator, value)),
            Frame::Right(operator, left) => Control::Value(operator.apply(&left, &value, self.work)?),
            // ⟦if⟧ a b c s = b(s) if a(s) = tt, and c(s) if a(s) = ff; so too ⟦pif⟧
            Frame::Branch(yes, no) | Frame::Parallel(yes, no, _) => {
                force(if value.is_zero() { no } else { yes })
            }
            // ⟦pif⟧ a b c s = b(s) if b(s) = c(s)
            Frame::FirstBranch(no) => self.then(no, Frame::SecondBranch(value)),
            Frame::SecondBranch(yes) => {
                if yes == value {
                    Control::Value(value)
                } else {
                    Control::Bottom
                }
            }
            // ⟦;⟧ a b s = b(a(s))
            Frame::Then(second) => force(second),
            // ⟦deref⟧ a s = s(a(s))
            Frame::Read => Control::Value(self.cells[location].clone()),
            // ⟦:=⟧ a b s = (s | a(s) ↦ b(s))
            Frame::Target(source) => self.then(source, Frame::Write(location)),
            Frame::Write(target) => {
                self.changed()?[target] = value;
                Control::Value(IBig::ZERO)
            }
            // ⟦new⟧ e p s = p (λs. ℓ) (s | ℓ ↦ e(s)), with ℓ released afterwards
            Frame::Allocate(procedure) => {
                let location = self.heap.delay(Meaning::Constant(self.cells.len().into()));
                self.changed()?.push(value);
                self.arguments.push(location);
                self.then(procedure, Frame::Release)
            }
            Frame::Release => {
                self.changed()?.pop();
                Control::Value(value)
            }
            // snapback c e s = e(c(s))
            Frame::Snap(expression, before) => {
                if self.found.discarded.len() < MOST_DISCARDED {
                    let names = self.globals.iter().map(|(name, _)| name.clone());
                    self.found.discarded.push(names.zip(self.cells.iter().cloned()).collect());
                }
                self.then(expression, Frame::Restore(before))
            }
            Frame::Restore(cells) => {
                self.cells = cells;
                Control::Value(value)
            }
            Frame::Remember(delayed) => {
                delayed.remember(value.clone());
                Control::Value(value)
            }
        })
    }
}
