//! The prover's own form of terms and formulas, each kept once in a table.
//!
//! A formula is built from `p ≥ 0`, `∧` and `¬` alone. A term is a linear form, in which whatever is not
//! linear has become an unknown. Tables make equal things identical, and make depth cost no stack.

use std::ops::Not;
use std::rc::Rc;

use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};

use super::linear::{Linear, Unknown};

/// A node of the table, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Prop(u32);

impl Prop {
    pub const TRUE: Prop = Prop(0);
    pub const FALSE: Prop = Prop(1);

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// Itself if `truth`, and otherwise its negation.
    pub fn is(self, truth: bool) -> Prop {
        if truth { self } else { !self }
    }

    pub fn node(self) -> usize {
        (self.0 >> 1) as usize
    }
}

impl Not for Prop {
    type Output = Prop;

    fn not(self) -> Prop {
        Prop(self.0 ^ 1)
    }
}

#[derive(PartialEq, Eq, Hash)]
pub enum Node {
    /// The form is at least 0.
    Atom(Linear),
    All(Vec<Prop>),
}

/// What an unknown stands for.
#[derive(PartialEq, Eq, Hash)]
pub enum Symbol {
    /// Told from the others by a serial number.
    Variable(usize),
    /// Two or more unknowns that are not products, the greatest first.
    Product(Vec<Unknown>),
    Conditional(Prop, Linear, Linear),
    Apply(Function, Vec<Linear>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Quotient,
    Power,
    /// A recursive definition, by its index. A predicate is a function that is positive where it holds.
    Defined(usize),
    /// A quantified formula that could not be eliminated, as a predicate of its free variables.
    Quantified(usize),
}

/// How many eliminated quantifiers enclose the innermost variable that something depends on.
pub type Level = usize;

struct Entry {
    symbol: Rc<Symbol>,
    level: Level,
    /// What is known of the unknown. It is true in every state.
    definition: Prop,
}

pub struct Store {
    nodes: Vec<(Rc<Node>, Level)>,
    props: FxHashMap<Rc<Node>, Prop>,
    entries: Vec<Entry>,
    unknowns: FxHashMap<Rc<Symbol>, Unknown>,
    /// The products as they were written, since multiplying out hides their signs.
    pub factored: Vec<[Linear; 2]>,
}

/// A longer conjunction is not copied into those that contain it.
const MOST_FLATTENED: usize = 24;

impl Store {
    pub fn new() -> Self {
        Store {
            nodes: vec![(Rc::new(Node::All(Vec::new())), 0)],
            props: FxHashMap::default(),
            entries: Vec::new(),
            unknowns: FxHashMap::default(),
            factored: Vec::new(),
        }
    }

    pub fn node(&self, prop: Prop) -> &Node {
        &self.nodes[prop.node()].0
    }

    pub fn level(&self, prop: Prop) -> Level {
        self.nodes[prop.node()].1
    }

    /// The `p` of an atom, or of a negated one, that says `p ≥ 0`.
    pub fn inequality(&self, prop: Prop) -> Option<Linear> {
        let Node::Atom(form) = self.node(prop) else { return None };
        Some(if prop.is_negated() { form.negated().offset(-1) } else { form.clone() })
    }

    fn intern(&mut self, node: Node, level: Level) -> Prop {
        let node = Rc::new(node);
        *self.props.entry(node.clone()).or_insert_with(|| {
            self.nodes.push((node, level));
            Prop(2 * (self.nodes.len() as u32 - 1))
        })
    }

    /// `form ≥ 0`.
    pub fn nonnegative(&mut self, form: Linear) -> Prop {
        if let Some(number) = form.as_number() {
            return Prop::TRUE.is(*number >= IBig::ZERO);
        }
        let (flipped, level) = (form.leads_negative(), self.level_of_form(&form));
        let form = if flipped { form.negated().offset(-1) } else { form };
        self.intern(Node::Atom(form.tightened()), level).is(!flipped)
    }

    pub fn positive(&mut self, form: &Linear) -> Prop {
        self.nonnegative(form.clone().offset(-1))
    }

    pub fn zero(&mut self, form: &Linear) -> Prop {
        let sides = [self.nonnegative(form.clone()), !self.positive(form)];
        self.all(sides)
    }

    pub fn equal(&mut self, left: &Linear, right: &Linear) -> Prop {
        self.zero(&left.minus(right))
    }

    pub fn all(&mut self, props: impl IntoIterator<Item = Prop>) -> Prop {
        let mut parts = Vec::new();
        for prop in props {
            match self.node(prop) {
                Node::All(inner) if !prop.is_negated() && inner.len() <= MOST_FLATTENED => {
                    parts.extend(inner)
                }
                _ => parts.push(prop),
            }
        }
        parts.sort_unstable();
        parts.dedup();
        if parts.first() == Some(&Prop::FALSE) || parts.windows(2).any(|pair| pair[0] == !pair[1]) {
            return Prop::FALSE;
        }
        match parts[..] {
            [] => Prop::TRUE,
            [only] => only,
            _ => {
                let level = parts.iter().map(|part| self.level(*part)).max().unwrap_or(0);
                self.intern(Node::All(parts), level)
            }
        }
    }

    pub fn any(&mut self, props: impl IntoIterator<Item = Prop>) -> Prop {
        !self.all(props.into_iter().map(Not::not))
    }

    pub fn implies(&mut self, premises: impl IntoIterator<Item = Prop>, conclusion: Prop) -> Prop {
        !self.all(premises.into_iter().chain([!conclusion]))
    }

    /// `(test ∧ then) ∨ (¬test ∧ otherwise)`.
    pub fn branch(&mut self, test: Prop, then: Prop, otherwise: Prop) -> Prop {
        let cases = [self.all([test, then]), self.all([!test, otherwise])];
        self.any(cases)
    }

    pub fn symbol(&self, x: Unknown) -> &Rc<Symbol> {
        &self.entries[x].symbol
    }

    pub fn level_of(&self, x: Unknown) -> Level {
        self.entries[x].level
    }

    pub fn level_of_form(&self, form: &Linear) -> Level {
        form.unknowns().map(|x| self.level_of(x)).max().unwrap_or(0)
    }

    pub fn definition(&self, x: Unknown) -> Prop {
        self.entries[x].definition
    }

    /// Adds to what is known of an unknown.
    pub fn define(&mut self, x: Unknown, fact: Prop) {
        self.entries[x].definition = self.all([self.definition(x), fact]);
    }

    /// The unknowns that this one is computed from, apart from those that its definition mentions.
    pub fn operands(&self, x: Unknown) -> Vec<Unknown> {
        match &**self.symbol(x) {
            Symbol::Product(factors) => factors.clone(),
            Symbol::Apply(_, arguments) => arguments.iter().flat_map(Linear::unknowns).collect(),
            _ => Vec::new(),
        }
    }

    /// The unknown that will be made next.
    pub fn next_unknown(&self) -> Unknown {
        self.entries.len()
    }

    pub fn unknown(&mut self, symbol: Symbol, level: Level) -> Unknown {
        let symbol = Rc::new(symbol);
        *self.unknowns.entry(symbol.clone()).or_insert_with(|| {
            self.entries.push(Entry { symbol, level, definition: Prop::TRUE });
            self.entries.len() - 1
        })
    }

    pub fn variable(&mut self, level: Level) -> Unknown {
        self.unknown(Symbol::Variable(self.entries.len()), level)
    }

    /// The atoms of at least this level in a formula, and in the definitions that it depends on.
    pub fn atoms(&self, prop: Prop, level: Level) -> Vec<&Linear> {
        let (mut pending, mut seen, mut atoms) = (vec![prop], FxHashSet::default(), Vec::new());
        while let Some(prop) = pending.pop() {
            if self.level(prop) < level || !seen.insert(prop.node()) {
                continue;
            }
            match self.node(prop) {
                Node::All(parts) => pending.extend(parts),
                Node::Atom(form) => {
                    pending.extend(form.unknowns().map(|x| self.definition(x)));
                    atoms.push(form);
                }
            }
        }
        atoms
    }
}
