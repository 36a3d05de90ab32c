//! Prints types with the fewest parentheses.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::{Former, Mismatch, Shape, Type, Types, quote};
use crate::calculus::{Definitions, Notation, Style, Term};
use crate::shape::Writer;
use crate::source::Source;

/// What unknowns are called. New names are given in the order in which they are first printed.
#[derive(Clone, Copy, PartialEq)]
pub enum Unknowns {
    /// `'a`, `'b`, …
    Primed,
    /// `a`, `b`, …
    Bare,
    /// What the user called them, and otherwise primed.
    AsWritten,
}

/// How a named constructor stands with its parts.
#[derive(Clone, Copy, PartialEq)]
pub enum Constructors {
    /// `f(T, U)`
    Bracketed,
    /// `list (int → int)`
    Prefix,
}

pub struct TypePrinter<'a> {
    types: &'a Types,
    unknowns: Unknowns,
    constructors: Constructors,
    /// The unknowns met so far, each with its place in the order of first appearance.
    met: RefCell<FxHashMap<Type, usize>>,
}

/// How tightly a type holds together. One that is looser than its place asks gets parentheses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Arrow,
    Product,
    Applied,
    Atom,
}

#[derive(Clone, Copy)]
enum Piece {
    Type(Type, Level),
    /// In Unicode, and in ASCII.
    Symbol(&'static str, &'static str),
}

const fn text(text: &'static str) -> Piece {
    Piece::Symbol(text, text)
}

/// Writes a term that has no annotations, and so needs no store of types.
pub fn write_untyped(term: &Term, style: Style, out: &mut Writer) {
    let (definitions, types) = (&Definitions::default(), Types::default());
    Notation { definitions, types: TypePrinter::as_written(&types) }.write(term, style, out);
}

impl<'a> TypePrinter<'a> {
    pub fn new(types: &'a Types, unknowns: Unknowns, constructors: Constructors) -> Self {
        TypePrinter { types, unknowns, constructors, met: RefCell::default() }
    }

    pub fn renaming(types: &'a Types) -> Self {
        TypePrinter::new(types, Unknowns::Primed, Constructors::Bracketed)
    }

    pub fn as_written(types: &'a Types) -> Self {
        TypePrinter::new(types, Unknowns::AsWritten, Constructors::Bracketed)
    }

    pub fn write(&self, of: Type, out: &mut Writer) {
        let mut pending = vec![Piece::Type(of, Level::Arrow)];
        while let Some(piece) = pending.pop().filter(|_| !out.is_full()) {
            match piece {
                Piece::Symbol(unicode, ascii) => out.symbol(unicode, ascii),
                Piece::Type(of, least) if self.level(of) < least => {
                    pending.extend([text(")"), Piece::Type(of, Level::Arrow), text("(")]);
                }
                Piece::Type(of, _) => {
                    let first = pending.len();
                    self.lay(of, &mut pending, out);
                    pending[first..].reverse();
                }
            }
        }
    }

    /// A type in backticks, for a sentence.
    pub fn quote(&self, source: &Source, of: Type) -> String {
        quote(source, |out| self.write(of, out))
    }

    /// Why two types cannot be made equal, in words.
    pub fn explain(&self, source: &Source, mismatch: Mismatch) -> String {
        let quote = |of| self.quote(source, of);
        match mismatch {
            Mismatch::Clash(one, other) => format!("{} and {} are different types", quote(one), quote(other)),
            Mismatch::Occurs { unknown, within } => {
                format!("{} would have to be {}, and no type contains itself", quote(unknown), quote(within))
            }
        }
    }

    fn level(&self, of: Type) -> Level {
        match self.types.parts(of) {
            Some((Former::Arrow, _)) => Level::Arrow,
            Some((Former::Product, _)) => Level::Product,
            Some((Former::Named(_), [_, ..])) if self.constructors == Constructors::Prefix => Level::Applied,
            _ => Level::Atom,
        }
    }

    /// Writes the name that a type starts with, if any, and lists what follows.
    fn lay(&self, of: Type, rest: &mut Vec<Piece>, out: &mut Writer) {
        let mut joined = |parts: &[Type], level, [open, between, close]: [Piece; 3]| {
            for (index, &part) in parts.iter().enumerate() {
                rest.extend([if index == 0 { open } else { between }, Piece::Type(part, level)]);
            }
            rest.extend(parts.first().map(|_| close));
        };
        match self.types.shape(of) {
            Shape::Unknown(Some(name)) if self.unknowns == Unknowns::AsWritten => out.push(name),
            Shape::Unknown(_) => out.push(&self.name_of(of)),
            Shape::Formed(Former::Bottom, _) => out.symbol("⊥", "_|_"),
            Shape::Formed(Former::Named(name), parts) => {
                out.push(name);
                match self.constructors {
                    Constructors::Bracketed => joined(parts, Level::Arrow, ["(", ", ", ")"].map(text)),
                    Constructors::Prefix => joined(parts, Level::Atom, [" ", " ", ""].map(text)),
                }
            }
            Shape::Formed(Former::Product, parts) => {
                joined(parts, Level::Applied, [text(""), Piece::Symbol(" × ", " * "), text("")]);
            }
            Shape::Formed(Former::Arrow, parts) => rest.extend([
                Piece::Type(parts[0], Level::Product),
                Piece::Symbol(" → ", " -> "),
                Piece::Type(parts[1], Level::Arrow),
            ]),
        }
    }

    fn name_of(&self, unknown: Type) -> String {
        let mut met = self.met.borrow_mut();
        let next = met.len();
        let number = *met.entry(self.types.find(unknown)).or_insert(next);
        let letter = char::from(b'a' + (number % 26) as u8);
        let round = if number < 26 { String::new() } else { (number / 26).to_string() };
        match self.unknowns {
            Unknowns::Bare => format!("{letter}{round}"),
            Unknowns::Primed | Unknowns::AsWritten => format!("'{letter}{round}"),
        }
    }
}
