//! A term laid flat for the machine. A definition is compiled once, however often it is used.

use std::ops::Range;
use std::ptr;

use rustc_hash::FxHashMap;

use crate::calculus::{Name, Origin, Part, Term};
use crate::lang::fun::datatypes::Datatypes;
use crate::lang::fun::operator::Operator;
use crate::lang::fun::phrase::{self, Arm, FALSE, Head, Phrase, Spine, TRUE, defined_name, inside, partial};

/// The index of an [`Op`].
pub type Address = u32;

#[derive(Clone, Copy)]
pub enum Op {
    Variable(u32),
    Defined(u32),
    Integer(i64),
    /// An integer that is too long for the machine's. The term at this address has it.
    Long,
    /// A constructor, an operator or the start of a tuple, as its shape with no arguments.
    Constant(u32),
    Lambda(Address),
    Apply(Address, Address),
    Operate(Operator, Address, Address),
    /// The same, on operands that need no frame. They are also at this address and the next.
    Simple(Operator, Operand, Operand, Address),
    If(Address, Address, Address),
    Let(Address, Address),
    Rec(Address),
    Project(Address, u32),
    /// With the range of its cases.
    Match(Address, u32, u32),
}

#[derive(Clone, Copy)]
pub enum Operand {
    Variable(u16),
    Integer(i16),
}

impl Operand {
    fn of(part: Part) -> Option<Operand> {
        match inside(part)? {
            Phrase::Bound(index) => index.try_into().ok().map(Operand::Variable),
            Phrase::Integer(value) => value.try_into().ok().map(Operand::Integer),
            _ => None,
        }
    }
}

/// A constructor, operator or tuple with some of its arguments. One more argument gives the next shape.
#[derive(Clone)]
pub struct Shape {
    pub builder: Builder,
    pub given: u32,
    pub lacking: u32,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Builder {
    Constructor(Name),
    Operator(Operator),
    Tuple(usize),
}

pub const FALSE_SHAPE: u32 = 0;
pub const TRUE_SHAPE: u32 = 1;

/// An arm: the nodes of its pattern in pre-order, and its body.
pub struct Case {
    pub tests: Range<usize>,
    pub body: Address,
}

#[derive(Clone, Copy)]
pub struct Test {
    pub wanted: Wanted,
    /// The test whose part this looks at, counted within the case, and how many parts follow that one.
    pub parent: u32,
    pub from_last: u32,
}

#[derive(Clone, Copy)]
pub enum Wanted {
    Anything,
    Variable,
    /// The one at this address.
    Integer(Address),
    /// `None` for a constructor with too many arguments, which no value is.
    Shape(Option<u32>),
}

#[derive(Default)]
pub struct Code {
    pub ops: Vec<Op>,
    /// What each address was compiled from.
    pub terms: Vec<Term>,
    pub shapes: Vec<Shape>,
    pub cases: Vec<Case>,
    pub tests: Vec<Test>,
    pub definitions: Vec<Address>,
}

struct Compiler<'a> {
    code: Code,
    known: &'a Datatypes,
    pending: Vec<(Address, &'a Term)>,
    shapes: FxHashMap<Builder, u32>,
    definitions: FxHashMap<Identity, u32>,
    /// For a definition that only renames another, the first of those that it stands for.
    originals: FxHashMap<Identity, Identity>,
}

/// What all the uses of one definition have in common.
type Identity = Option<*const Origin>;

fn identity(term: &Term) -> Identity {
    term.origin().map(ptr::from_ref)
}

impl Code {
    /// The term starts at address 0.
    pub fn new(term: &Term, known: &Datatypes, synonyms: &[[Term; 2]]) -> Code {
        let (code, pending, shapes, definitions, originals) = Default::default();
        let mut compiler = Compiler { code, known, pending, shapes, definitions, originals };
        for [synonym, earlier] in synonyms {
            let original = compiler.original(earlier);
            compiler.originals.insert(identity(synonym), original);
        }
        for truth in [FALSE, TRUE] {
            compiler.shape(Builder::Constructor(truth.into()));
        }
        compiler.later(Part::root(term));
        while let Some((address, term)) = compiler.pending.pop() {
            compiler.code.ops[address as usize] = compiler.compile(term);
        }
        compiler.code
    }
}

impl<'a> Compiler<'a> {
    fn add(&mut self, op: Op, term: &Term) -> Address {
        self.code.ops.push(op);
        self.code.terms.push(term.clone());
        self.code.ops.len() as Address - 1
    }

    fn original(&self, defined: &Term) -> Identity {
        self.originals.get(&identity(defined)).copied().unwrap_or(identity(defined))
    }

    /// The address at which a part will be compiled.
    fn later(&mut self, Part { term, .. }: Part<'a>) -> Address {
        let address = self.add(Op::Long, term);
        if defined_name(term).is_none() {
            self.pending.push((address, term));
            return address;
        }
        let (original, unseen) = (self.original(term), self.code.definitions.len() as u32);
        let index = *self.definitions.entry(original).or_insert(unseen);
        if index == unseen {
            let body = self.add(Op::Long, term);
            self.pending.push((body, term));
            self.code.definitions.push(body);
        }
        self.code.ops[address as usize] = Op::Defined(index);
        address
    }

    fn compile(&mut self, term: &'a Term) -> Op {
        match Phrase::of(Part::root(term)) {
            Phrase::Bound(index) => Op::Variable(index),
            Phrase::Integer(value) => i64::try_from(value).map_or(Op::Long, Op::Integer),
            Phrase::Operator(operator) => Op::Constant(self.shape(Builder::Operator(operator))),
            Phrase::Constructor(name, _) => Op::Constant(self.shape(Builder::Constructor(name.clone()))),
            Phrase::Lambda(binding) => Op::Lambda(self.later(binding.body)),
            Phrase::Apply(function, argument) => match partial(function) {
                Some((Phrase::Operator(operator), left)) => {
                    let (first, second) = (self.later(left), self.later(argument));
                    match Operand::of(left).zip(Operand::of(argument)) {
                        Some((left, right)) => Op::Simple(operator, left, right, first),
                        None => Op::Operate(operator, first, second),
                    }
                }
                _ => Op::Apply(self.later(function), self.later(argument)),
            },
            Phrase::If(test, yes, no) => Op::If(self.later(test), self.later(yes), self.later(no)),
            Phrase::Let(bound, binding) => Op::Let(self.later(bound), self.later(binding.body)),
            Phrase::Rec(binding) => Op::Rec(self.later(binding.body)),
            Phrase::Tuple(components) => {
                let start = Op::Constant(self.shape(Builder::Tuple(components.len())));
                components
                    .into_iter()
                    .fold(start, |op, component| Op::Apply(self.add(op, term), self.later(component)))
            }
            Phrase::Project(tuple, index) => Op::Project(self.later(tuple), index as u32),
            Phrase::Match(scrutinee, arms) => {
                let first = self.code.cases.len() as u32;
                arms.iter().for_each(|arm| self.add_case(arm));
                Op::Match(self.later(scrutinee), first, self.code.cases.len() as u32)
            }
            // A term that runs holds none of these.
            Phrase::Free(_) | Phrase::Wildcard | Phrase::Ascribe(..) => Op::Long,
        }
    }

    fn add_case(&mut self, arm: &Arm<'a>) {
        let first = self.code.tests.len();
        let mut pending = vec![(arm.pattern, 0, 0)];
        while let Some((pattern, parent, from_last)) = pending.pop() {
            let (spine, own) = (Spine::of(pattern), (self.code.tests.len() - first) as u32);
            let irrefutable =
                if matches!(spine.head, Phrase::Bound(_)) { Wanted::Variable } else { Wanted::Anything };
            let wanted = spine.into_data().map_or(irrefutable, |(head, parts)| {
                pending
                    .extend(parts.into_iter().rev().zip(0..).map(|(part, from_last)| (part, own, from_last)));
                let builder = match head {
                    Head::Integer(_) => return Wanted::Integer(self.later(pattern)),
                    Head::Tuple(width) => Builder::Tuple(width),
                    Head::Constructor(name, _) => Builder::Constructor(name.clone()),
                };
                let (empty, width) = (self.shape(builder), head.width() as u32);
                Wanted::Shape((width <= self.code.shapes[empty as usize].lacking).then_some(empty + width))
            });
            self.code.tests.push(Test { wanted, parent, from_last });
        }
        let case = Case { tests: first..self.code.tests.len(), body: self.later(arm.body) };
        self.code.cases.push(case);
    }

    /// The shape of a builder with no arguments yet.
    fn shape(&mut self, builder: Builder) -> u32 {
        let (shapes, known) = (&mut self.code.shapes, self.known);
        *self.shapes.entry(builder).or_insert_with_key(|builder| {
            let arity = match builder {
                Builder::Constructor(name) => known.arity(name),
                Builder::Operator(_) => 2,
                Builder::Tuple(width) => *width,
            } as u32;
            shapes.extend((0..=arity).map(|given| Shape {
                builder: builder.clone(),
                given,
                lacking: arity - given,
            }));
            shapes.len() as u32 - 1 - arity
        })
    }
}

impl Builder {
    pub fn on(&self, arguments: Vec<Term>) -> Term {
        match self {
            Builder::Constructor(name) => Head::Constructor(name, arguments.len()).on(arguments),
            Builder::Operator(operator) => arguments.into_iter().fold(phrase::operator(*operator), Term::app),
            Builder::Tuple(_) => phrase::tuple(arguments),
        }
    }
}
