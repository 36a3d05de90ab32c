//! Prints types with the fewest parentheses.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::{Former, Shape, Type, Types};
use crate::shape::Writer;

pub struct TypePrinter<'a> {
    types: &'a Types,
    keeps_names: bool,
    /// The unknowns met so far, each with its place in the order of first appearance.
    met: RefCell<FxHashMap<Type, usize>>,
}

enum Piece {
    Type(Type),
    Arrow,
    Text(&'static str),
}

impl<'a> TypePrinter<'a> {
    /// Calls the unknowns `'a`, `'b`, … in the order in which it first prints them.
    pub fn renaming(types: &'a Types) -> Self {
        TypePrinter { types, keeps_names: false, met: RefCell::default() }
    }

    /// Calls the user's unknowns what the user did.
    pub fn as_written(types: &'a Types) -> Self {
        TypePrinter { keeps_names: true, ..TypePrinter::renaming(types) }
    }

    pub fn write(&self, of: Type, out: &mut Writer) {
        let mut pieces = vec![Piece::Type(of)];
        while let Some(piece) = pieces.pop().filter(|_| !out.is_full()) {
            match piece {
                Piece::Text(text) => out.push(text),
                Piece::Arrow => out.symbol(" → ", " -> "),
                Piece::Type(of) => match self.types.shape(of) {
                    Shape::Unknown(Some(name)) if self.keeps_names => out.push(name),
                    Shape::Unknown(_) => out.push(&self.name_of(of)),
                    Shape::Formed(Former::Named(name), _) => out.push(name),
                    Shape::Formed(Former::Bottom, _) => out.symbol("⊥", "_|_"),
                    Shape::Formed(Former::Arrow, parts) => {
                        let (open, close) = self.types.as_arrow(parts[0]).map_or(("", ""), |_| ("(", ")"));
                        out.push(open);
                        pieces.extend([Piece::Type(parts[1]), Piece::Arrow]);
                        pieces.extend([Piece::Text(close), Piece::Type(parts[0])]);
                    }
                },
            }
        }
    }

    fn name_of(&self, unknown: Type) -> String {
        let mut met = self.met.borrow_mut();
        let next = met.len();
        let number = *met.entry(self.types.find(unknown)).or_insert(next);
        let letter = char::from(b'a' + (number % 26) as u8);
        if number < 26 { format!("'{letter}") } else { format!("'{letter}{}", number / 26) }
    }
}
