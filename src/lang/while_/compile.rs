//! Compiles a command for the machine: one instruction for each command that a run can reach.
//!
//! A command in a configuration is its active part and the stack of commands that follow it. Both are
//! interned, so two configurations are equal exactly when their instructions and variables are. That is what
//! lets the machine see a repeat at the very step at which the stepper does.

use rustc_hash::FxHashMap;

use crate::formula::{Arithmetic, Comparison, Connective, Expr, Form, Name};
use crate::imperative::{Command, Kind};

/// The index of a variable, a constant or an intermediate result.
pub type Slot = u32;

/// The index of an instruction, or [`FINISHED`].
pub type Point = u32;
pub const FINISHED: Point = Point::MAX;

/// Stands in a slot for a value that is not a machine integer, or for no value at all.
pub const ELSEWHERE: i64 = i64::MIN;

#[derive(Clone, Copy)]
pub enum Operator {
    Arithmetic(Arithmetic),
    Compare(Comparison),
    Connect(Connective),
}

/// `result := left operator right`, in which truth is 1 and falsehood 0.
#[derive(Clone, Copy)]
pub struct Operation {
    pub operator: Operator,
    pub left: Slot,
    pub right: Slot,
    pub result: Slot,
}

#[derive(Clone, Copy)]
pub enum Effect {
    Skip(Point),
    Assign(Slot, Point),
    /// Where to go if the guard is true, and if it is false.
    Branch(Point, Point),
    Loop(Point, Point),
}

pub struct Instruction {
    /// They leave the value of the active command's expression in `value`.
    pub operations: Box<[Operation]>,
    pub value: Slot,
    pub effect: Effect,
}

/// An index into the interned stacks of commands, or the empty stack.
type Rest = Option<usize>;

#[derive(Default)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    pub entry: Point,
    /// The variables, sorted. They have the first slots.
    pub variables: Vec<Name>,
    /// What each slot holds before a run.
    pub slots: Vec<i64>,
    points: Interned<(Command, Rest)>,
    stacks: Interned<(Command, Rest)>,
}

struct Interned<T> {
    all: Vec<T>,
    indices: FxHashMap<T, usize>,
}

impl<T> Default for Interned<T> {
    fn default() -> Self {
        Interned { all: Vec::new(), indices: FxHashMap::default() }
    }
}

impl<T: Clone + Eq + std::hash::Hash> Interned<T> {
    fn index(&mut self, value: T) -> usize {
        *self.indices.entry(value).or_insert_with_key(|value| {
            self.all.push(value.clone());
            self.all.len() - 1
        })
    }
}

impl Code {
    pub fn new(command: Option<&Command>) -> Self {
        let variables: Vec<Name> = command.into_iter().flat_map(Command::variables).collect();
        let mut code = Code { slots: vec![ELSEWHERE; variables.len()], variables, ..Code::default() };
        code.entry = command.map_or(FINISHED, |command| code.point(command, None));
        while let Some((active, rest)) = code.points.all.get(code.instructions.len()).cloned() {
            let instruction = code.instruction(&active, rest);
            code.instructions.push(instruction);
        }
        code
    }

    pub fn slot(&self, name: &Name) -> usize {
        self.variables.partition_point(|known| known < name)
    }

    /// The expression that the instruction at a point evaluates.
    pub fn expression(&self, point: Point) -> Option<&Expr> {
        self.points.all.get(point as usize)?.0.expressions().next()
    }

    /// The command that is left at a point.
    pub fn command(&self, point: Point) -> Option<Command> {
        let (mut command, mut rest) = self.points.all.get(point as usize)?.clone();
        while let Some((next, below)) = rest.map(|index| &self.stacks.all[index]) {
            (command, rest) = (command.then(next), *below);
        }
        Some(command)
    }

    fn point(&mut self, mut command: &Command, mut rest: Rest) -> Point {
        while let Kind::Sequence(first, second) = command.kind() {
            (command, rest) = (first, Some(self.stacks.index((second.clone(), rest))));
        }
        self.points.index((command.clone(), rest)) as Point
    }

    fn instruction(&mut self, active: &Command, rest: Rest) -> Instruction {
        let after = |code: &mut Code| {
            let top = rest.map(|index| code.stacks.all[index].clone());
            top.map_or(FINISHED, |(next, below)| code.point(&next, below))
        };
        let effect = match active.kind() {
            Kind::Assign(name, _) => Effect::Assign(self.slot(name) as Slot, after(self)),
            Kind::If(_, yes, no) => Effect::Branch(self.point(yes, rest), self.point(no, rest)),
            Kind::While(_, body) => Effect::Loop(self.point(&body.then(active), rest), after(self)),
            _ => Effect::Skip(after(self)),
        };
        let mut operations = Vec::new();
        let value = match active.expressions().next() {
            Some(expr) => self.expr(expr, &mut operations),
            None => self.constant(0),
        };
        Instruction { operations: operations.into(), value, effect }
    }

    /// Every operator is total, so connectives need not be lazy here.
    fn expr(&mut self, expr: &Expr, operations: &mut Vec<Operation>) -> Slot {
        let (operator, left, right) = match expr.form() {
            Form::Number(value) => return self.constant(value.try_into().unwrap_or(ELSEWHERE)),
            Form::Truth(value) => return self.constant((*value).into()),
            Form::Variable(name) => return self.slot(name) as Slot,
            Form::If(..) | Form::Call(..) | Form::Quantified(..) => return self.constant(ELSEWHERE),
            Form::Negate(operand) => (Operator::Arithmetic(Arithmetic::Subtract), None, operand),
            Form::Not(operand) => (Operator::Compare(Comparison::Equal), None, operand),
            Form::Arithmetic(operator, left, right) => (Operator::Arithmetic(*operator), Some(left), right),
            Form::Compare(comparison, left, right) => (Operator::Compare(*comparison), Some(left), right),
            Form::Connect(connective, left, right) => (Operator::Connect(*connective), Some(left), right),
        };
        let left = match left {
            Some(left) => self.expr(left, operations),
            None => self.constant(0),
        };
        let (right, result) = (self.expr(right, operations), self.constant(0));
        operations.push(Operation { operator, left, right, result });
        result
    }

    fn constant(&mut self, value: i64) -> Slot {
        self.slots.push(value);
        self.slots.len() as Slot - 1
    }
}
