//! Compiles a typed term to instructions. The code of a ground phrase leaves its value in the accumulator;
//! that of a procedure first takes its arguments from their stack.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::calculus::{Form, Name, Part, Term};
use crate::formula::State;
use crate::procedural::phrase::looper;
use crate::procedural::{Operator, Phrase, Primitive};

pub type Address = u32;

/// A variable that is known without running anything.
#[derive(Clone, Copy)]
pub enum Cell {
    /// With its de Bruijn index.
    Local(u32),
    Global(u32),
}

/// A number that is at hand.
#[derive(Clone, Copy)]
pub enum Atom {
    Small(i64),
    Contents(Cell),
}

#[derive(Clone, Copy)]
pub enum Instruction {
    Load(Atom),
    /// An entry of the table of large numerals.
    LoadLarge(u32),
    /// Puts the accumulator on the stack of operands.
    Save,
    /// The accumulator is the left operand.
    Operate(Operator, Atom),
    /// The left operand was saved.
    Combine(Operator),
    /// Reads the variable in the accumulator.
    Fetch,
    Store(Cell),
    /// The target was saved.
    StoreSaved,
    /// Begins a block, and ends it.
    Open,
    Close,
    Jump(Address),
    JumpIfZero(Address),
    /// Notes where to come back to.
    Link(Address),
    Return,
    /// Runs what a name stands for.
    Enter(u32),
    /// Passes what a name stands for as an argument.
    Pass(u32),
    /// Passes the code at an address as an argument: with the environment, or with none if it is closed.
    Delay(Address),
    DelayClosed(Address),
    /// Binds the next argument.
    Grab,
    /// Binds a name to the code that follows: `rec λf. M`.
    Knot,
    /// Runs the three operands of a parallel conditional side by side.
    Fork([Address; 3]),
    Diverge,
}

pub struct Code {
    pub(super) instructions: Vec<Instruction>,
    pub(super) large: Vec<IBig>,
    globals: FxHashMap<Name, u32>,
    looper: Term,
}

enum Task {
    /// Code that goes on to what follows it.
    Value(Term),
    /// Code that returns.
    Tail(Term),
    /// An instruction whose addresses are still labels.
    Emit(Instruction),
    Label(Address),
    /// Enters the scope of a binder, which is a block's or not, and leaves it.
    Bind(bool),
    Unbind,
}

struct Compiler<'a> {
    code: &'a mut Code,
    /// For each binder in scope, whether it is a block's.
    scope: Vec<bool>,
    labels: Vec<Address>,
}

impl Code {
    pub fn new(globals: &State) -> Self {
        let globals = globals.iter().map(|(name, _)| name.clone()).zip(0..).collect();
        Code { instructions: Vec::new(), large: Vec::new(), globals, looper: looper() }
    }

    /// Compiles a term whose free names are globals, and gives its address.
    pub fn add(&mut self, term: &Term) -> Address {
        use Instruction::*;
        let entry = self.instructions.len();
        let mut compiler = Compiler { code: self, scope: Vec::new(), labels: Vec::new() };
        let mut tasks = vec![Task::Tail(term.clone())];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Value(term) => tasks.extend(compiler.phrase(&term, false).into_iter().rev()),
                Task::Tail(term) => tasks.extend(compiler.phrase(&term, true).into_iter().rev()),
                Task::Emit(instruction) => compiler.code.instructions.push(instruction),
                Task::Label(label) => {
                    compiler.labels[label as usize] = compiler.code.instructions.len() as Address
                }
                Task::Bind(is_cell) => compiler.scope.push(is_cell),
                Task::Unbind => drop(compiler.scope.pop()),
            }
        }
        let labels = compiler.labels;
        for instruction in &mut self.instructions[entry..] {
            match instruction {
                Jump(label) | JumpIfZero(label) | Link(label) | Delay(label) | DelayClosed(label) => {
                    *label = labels[*label as usize];
                }
                Fork(operands) => *operands = operands.map(|label| labels[label as usize]),
                _ => {}
            }
        }
        entry as Address
    }
}

impl Compiler<'_> {
    fn label(&mut self) -> Address {
        self.labels.push(0);
        self.labels.len() as Address - 1
    }

    fn cell(&self, variable: Part) -> Option<Cell> {
        match variable.term.form() {
            Form::Free(name) => self.code.globals.get(name).copied().map(Cell::Global),
            Form::Bound(index) => {
                self.scope[self.scope.len() - 1 - *index as usize].then_some(Cell::Local(*index))
            }
            _ => None,
        }
    }

    fn atom(&self, part: Part) -> Option<Atom> {
        match Phrase::of(part) {
            Phrase::Numeral(value) => value.try_into().ok().map(Atom::Small),
            Phrase::Truth(value) => Some(Atom::Small(value.into())),
            Phrase::Deref(variable) => self.cell(variable).map(Atom::Contents),
            Phrase::Variable => match self.cell(part)? {
                Cell::Global(place) => Some(Atom::Small(place.into())),
                Cell::Local(_) => None,
            },
            _ => None,
        }
    }

    fn phrase(&mut self, term: &Term, is_tail: bool) -> Vec<Task> {
        use {Instruction::*, Task::*};
        let part = Part::root(term);
        if let Some(mut tasks) = self.ground(part) {
            tasks.extend(is_tail.then_some(Emit(Return)));
            return tasks;
        }
        let last = |part: Part| if is_tail { Tail(part.term.clone()) } else { Value(part.term.clone()) };
        match Phrase::of(part) {
            Phrase::Omega => vec![Emit(Diverge)],
            Phrase::Sequence(first, second) => vec![Value(first.term.clone()), last(second)],
            Phrase::If(test, yes, no) => {
                let (otherwise, end) = (self.label(), self.label());
                let test = [Value(test.term.clone()), Emit(JumpIfZero(otherwise))];
                test.into_iter()
                    .chain([last(yes), Emit(Jump(end)), Label(otherwise), last(no), Label(end)])
                    .collect()
            }
            _ if !is_tail => {
                let back = self.label();
                vec![Emit(Link(back)), Tail(term.clone()), Label(back)]
            }
            phrase => self.call(term, phrase),
        }
    }

    /// The phrases that are always of ground type, and never end in a call.
    fn ground(&mut self, part: Part) -> Option<Vec<Task>> {
        use {Instruction::*, Task::*};
        let (phrase, value) = (Phrase::of(part), |part: Part| Value(part.term.clone()));
        if let Some(atom) = self.atom(part) {
            return Some(vec![Emit(Load(atom))]);
        }
        if let Some([_, test, body]) = phrase.as_loop(&self.code.looper) {
            let (top, end) = (self.label(), self.label());
            return Some(vec![
                Label(top),
                value(test),
                Emit(JumpIfZero(end)),
                value(body),
                Emit(Jump(top)),
                Label(end),
            ]);
        }
        Some(match phrase {
            Phrase::Skip => Vec::new(),
            Phrase::Numeral(large) => {
                self.code.large.push(large.clone());
                vec![Emit(LoadLarge(self.code.large.len() as u32 - 1))]
            }
            Phrase::Operate(operator, left, right) => match self.atom(right) {
                Some(atom) => vec![value(left), Emit(Operate(operator, atom))],
                None => vec![value(left), Emit(Save), value(right), Emit(Combine(operator))],
            },
            Phrase::Section(operator, operand, right) => {
                vec![value(operand), Emit(Operate(operator, Atom::Small(right)))]
            }
            Phrase::Deref(variable) => vec![value(variable), Emit(Fetch)],
            Phrase::Assign(target, source) => match self.cell(target) {
                Some(cell) => vec![value(source), Emit(Store(cell))],
                None => vec![value(target), Emit(Save), value(source), Emit(StoreSaved)],
            },
            Phrase::New(initial, procedure) => {
                vec![value(initial), Emit(Open), Bind(true), value(procedure.body()?), Unbind, Emit(Close)]
            }
            Phrase::ParallelIf(test, yes, no) => {
                let (labels, end) = ([(); 3].map(|()| self.label()), self.label());
                let operands = labels
                    .into_iter()
                    .zip([test, yes, no])
                    .flat_map(|(label, it)| [Label(label), Tail(it.term.clone())]);
                [Emit(Fork(labels)), Emit(Jump(end))]
                    .into_iter()
                    .chain(operands)
                    .chain([Label(end)])
                    .collect()
            }
            _ => return None,
        })
    }

    /// Names, lambdas, applications and recursion, in tail position.
    fn call(&mut self, term: &Term, phrase: Phrase) -> Vec<Task> {
        use {Instruction::*, Task::*};
        let under = |first, body: Part| vec![Emit(first), Bind(false), Tail(body.term.clone()), Unbind];
        match (phrase, term.form()) {
            (_, Form::Bound(index)) => vec![Emit(Enter(*index))],
            (Phrase::Lambda(body), _) => under(Grab, body),
            (Phrase::Fix(function), _) => match function.body() {
                Some(body) => under(Knot, body),
                None => {
                    let again = self.label();
                    vec![Label(again), Emit(Delay(again)), Tail(function.term.clone())]
                }
            },
            (Phrase::New(initial, procedure), _) => {
                let operands = [initial, procedure].map(|operand| operand.term.clone());
                vec![Tail(operands.into_iter().fold(as_procedure(Primitive::New), Term::app))]
            }
            (Phrase::Apply(function, argument), _) => match argument.term.form() {
                Form::Bound(index) => vec![Emit(Pass(*index)), Tail(function.term.clone())],
                _ => {
                    let code = self.label();
                    let delay = if argument.term.reach() == 0 { DelayClosed(code) } else { Delay(code) };
                    vec![Emit(delay), Tail(function.term.clone()), Label(code), Tail(argument.term.clone())]
                }
            },
            (Phrase::Unapplied(primitive), _) => vec![Tail(as_procedure(primitive))],
            // Nothing else is in a program that may be run.
            _ => vec![Emit(Diverge)],
        }
    }
}

/// `λx⃗. c x⃗`, for a constant that is short of operands. That of `new` passes its variable on.
fn as_procedure(primitive: Primitive) -> Term {
    let lambda = |body| Term::lam(Name::default(), None, body);
    let body = match primitive {
        Primitive::New => primitive.on([Term::bound(1), lambda(Term::app(Term::bound(1), Term::bound(0)))]),
        _ => primitive.on((0..primitive.arity() as u32).rev().map(Term::bound)),
    };
    (0..primitive.arity()).fold(body, |body, _| lambda(body))
}
