//! The semantic equations, `⟦M⟧ u s`, with `Y f` read as `fᵏ(⊥)`.
//!
//! Arguments are delayed, and what is left to do is a stack of frames, so no recursion rides on the host's.

use std::rc::Rc;

use dashu_int::IBig;

use super::models::{Approximant, Reading};
use crate::calculus::{Form, Part, Term};
use crate::engine::{Budget, Spent};
use crate::formula::{State, words};
use crate::limits;
use crate::procedural::{Kinds, Operator, Outcome, Phrase, Primitive};

/// The work of one step, and the most states that snapback is seen to throw away.
const STEP: u64 = 4;
const MOST_DISCARDED: usize = 3;

/// A stack of the live cells.
type Cells = Rc<Vec<IBig>>;
/// An index into the meanings.
type Delayed = usize;
type Environment = Option<usize>;

#[derive(Clone)]
enum Meaning<'a> {
    Phrase(Part<'a>, Environment),
    /// A number, a truth value or a location, whatever the state.
    Constant(IBig),
    /// `fᵏ(⊥)`
    Power(Delayed, u64),
    /// `λs′. m s`
    ReadIn(Delayed, Cells),
}

enum Frame {
    Left(Operator, Delayed),
    Right(Operator, IBig),
    Branch(Delayed, Delayed),
    Then(Delayed),
    Read,
    Target(Delayed),
    Write(usize),
    Allocate(Delayed),
    Release,
    /// The command of `snapback` is running, from this state.
    Snap(Delayed, Cells),
    Restore(Cells),
    Remember(Delayed),
    /// The test of `pif` is being read, in this state. Only this frame looks past a ⊥.
    Parallel(Delayed, Delayed, Cells),
    /// That test was ⊥, so the branches must agree.
    FirstBranch(Delayed),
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
    meanings: Vec<Meaning<'a>>,
    bindings: Vec<(Delayed, Environment)>,
    arguments: Vec<Delayed>,
    frames: Vec<Frame>,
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
        meanings: Vec::new(),
        bindings: Vec::new(),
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

impl<'a> Reader<'a> {
    fn finish(&mut self, program: Part<'a>, fuel: u64) -> Result<Option<IBig>, Spent> {
        let mut control = Control::Read(Meaning::Phrase(program, None));
        while self.found.outcome.steps < fuel {
            self.found.outcome.steps += 1;
            self.work.spend(STEP)?;
            if self.meanings.len() + self.bindings.len() + self.frames.len() > limits::MACHINE_NODES / 2 {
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

    fn delay(&mut self, meaning: Meaning<'a>) -> Delayed {
        self.meanings.push(meaning);
        self.meanings.len() - 1
    }

    fn force(&self, delayed: Delayed) -> Control<'a> {
        Control::Read(self.meanings[delayed].clone())
    }

    /// Reads one meaning, and goes on with a frame.
    fn then(&mut self, first: Delayed, frame: Frame) -> Control<'a> {
        self.frames.push(frame);
        self.force(first)
    }

    fn lookup(&mut self, index: u32, environment: Environment) -> Result<Delayed, Spent> {
        self.work.spend(u64::from(index / 2))?;
        let entry = (0..index).fold(environment, |entry, _| self.bindings[entry?].1);
        Ok(entry.map_or(0, |entry| self.bindings[entry].0))
    }

    fn read(&mut self, meaning: Meaning<'a>) -> Result<Control<'a>, Spent> {
        Ok(match meaning {
            Meaning::Phrase(part, environment) => self.phrase(part, environment)?,
            Meaning::Constant(value) => Control::Value(value),
            Meaning::Power(_, 0) => {
                self.found.was_cut = true;
                Control::Bottom
            }
            Meaning::Power(function, times) => {
                self.found.depth = self.found.depth.max(self.cut_off - times + 1);
                let inner = self.delay(Meaning::Power(function, times - 1));
                self.arguments.push(inner);
                self.force(function)
            }
            Meaning::ReadIn(inner, cells) => {
                self.frames.push(Frame::Restore(std::mem::replace(&mut self.cells, cells)));
                // A value is the same each time, so it is worked out once.
                self.frames.extend(self.arguments.is_empty().then_some(Frame::Remember(inner)));
                self.force(inner)
            }
        })
    }

    fn phrase(&mut self, part: Part<'a>, environment: Environment) -> Result<Control<'a>, Spent> {
        // ⟦M N⟧ u = ⟦M⟧ u (⟦N⟧ u), or as a value, ⟦M N⟧ u s = ⟦M⟧ u s (⟦N⟧ u s)
        if let Some((function, argument)) = part.application() {
            let is_value = match self.reading {
                Reading::At(positions) => positions.contains(&part.position()),
                reading => matches!(reading, Reading::Always),
            };
            let mut delayed = match *argument.term.form() {
                Form::Bound(index) => self.lookup(index, environment)?,
                _ => self.delay(Meaning::Phrase(argument, environment)),
            };
            if is_value && !matches!(self.meanings[delayed], Meaning::ReadIn(..)) {
                // What is remembered of this reading must not stand for a reading in another state.
                let own = self.delay(self.meanings[delayed].clone());
                delayed = self.delay(Meaning::ReadIn(own, self.cells.clone()));
            }
            self.arguments.push(delayed);
            return Ok(Control::Read(Meaning::Phrase(function, environment)));
        }
        Ok(match (part.term.form(), part.body(), Primitive::of(part.term)) {
            // ⟦λx. M⟧ u a = ⟦M⟧ (u | x ↦ a)
            (_, Some(body), _) => {
                self.bindings.push((self.arguments.pop().unwrap_or_default(), environment));
                Control::Read(Meaning::Phrase(body, Some(self.bindings.len() - 1)))
            }
            // ⟦x⟧ u = u(x)
            (Form::Bound(index), ..) => {
                let delayed = self.lookup(*index, environment)?;
                self.force(delayed)
            }
            (Form::Free(name), ..) => {
                let location = self.globals.iter().position(|(global, _)| global == name).unwrap_or_default();
                self.work.spend(location as u64 / 2)?;
                Control::Value(location.into())
            }
            (.., Some(primitive)) => self.constant(primitive, part),
            _ => Control::Value(part.numeral().cloned().unwrap_or_default()),
        })
    }

    fn constant(&mut self, primitive: Primitive, part: Part) -> Control<'a> {
        let mut operands = [0; 3];
        operands[..primitive.arity()].fill_with(|| self.arguments.pop().unwrap_or_default());
        let [first, second, third] = operands;
        let frame = match (primitive, primitive.as_section()) {
            (_, Some((operator, right))) => {
                Frame::Left(operator, self.delay(Meaning::Constant(right.into())))
            }
            (Primitive::Operator(operator), _) => Frame::Left(operator, second),
            (Primitive::If, _) => Frame::Branch(second, third),
            (Primitive::ParallelIf, _) => Frame::Parallel(second, third, self.cells.clone()),
            (Primitive::Sequence, _) => Frame::Then(second),
            (Primitive::Deref, _) => Frame::Read,
            (Primitive::Assign, _) => Frame::Target(second),
            (Primitive::New, _) => Frame::Allocate(second),
            (Primitive::Snapback, _) => Frame::Snap(second, self.cells.clone()),
            (Primitive::Fix, _) => return Control::Read(Meaning::Power(first, self.cut_off)),
            (Primitive::Omega, _) => return Control::Bottom,
            _ => return Control::Value(matches!(Phrase::of(part), Phrase::Truth(true)).into()),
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

    fn resume(&mut self, frame: Frame, value: IBig) -> Result<Control<'a>, Spent> {
        self.work.spend(STEP * words(&value) as u64)?;
        let location = usize::try_from(&value).unwrap_or_default();
        Ok(match frame {
            Frame::Left(operator, right) => self.then(right, Frame::Right(operator, value)),
            Frame::Right(operator, left) => Control::Value(operator.apply(&left, &value, self.work)?),
            // ⟦if⟧ a b c s = b(s) if a(s) = tt, and c(s) if a(s) = ff; so too ⟦pif⟧
            Frame::Branch(yes, no) | Frame::Parallel(yes, no, _) => {
                self.force(if value.is_zero() { no } else { yes })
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
            Frame::Then(second) => self.force(second),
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
                let location = self.delay(Meaning::Constant(self.cells.len().into()));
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
                self.meanings[delayed] = Meaning::Constant(value.clone());
                Control::Value(value)
            }
        })
    }
}
