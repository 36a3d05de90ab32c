//! Prints a language whose constructs are constants. The language says how one node is laid out; the
//! parentheses, names, folded definitions and marks are dealt with here, and at any depth.

use std::borrow::Cow;

use super::naming::Naming;
use super::{Code, Definitions, Op, Part, Style, Term};
use crate::shape::{Role, Writer};

/// How tightly a piece of syntax holds together. A part that is looser than its place asks gets parentheses.
pub type Tightness = u8;

/// Starts every name of a second name space, such as that of types. It is not printed.
pub const OTHER_SORT: char = '§';

pub fn spelling(name: &str) -> &str {
    name.strip_prefix(OTHER_SORT).unwrap_or(name)
}

pub enum Piece<'a> {
    Text(Cow<'a, str>),
    Keyword(&'static str),
    /// In Unicode, and in ASCII.
    Symbol(&'static str, &'static str),
    /// The name of a variable, or of a lambda's binder.
    Name(Part<'a>),
    /// A subterm, which must be at least this tight.
    Part(Part<'a>, Tightness),
    /// A keyword that stands for a subterm, and takes its marks.
    Standing(Part<'a>, &'static str),
    Open(Role),
    Close,
}

impl<'a> From<&'a str> for Piece<'a> {
    fn from(text: &'a str) -> Self {
        Piece::Text(text.into())
    }
}

pub trait Mixfix {
    /// How the root of a subterm is written, and how tight that is.
    fn lay<'a>(&self, part: Part<'a>) -> (Tightness, Vec<Piece<'a>>);

    fn write(&self, definitions: &Definitions, term: &Term, style: Style, out: &mut Writer) {
        write(&|part| self.lay(part), definitions, term, style, out);
    }
}

type Lay<'l> = dyn for<'a> Fn(Part<'a>) -> (Tightness, Vec<Piece<'a>>) + 'l;

/// Sugar may take fewer bytes than it has nodes, but not by more than this.
const NODES_PER_BYTE: usize = 8;

fn write(lay: &Lay, definitions: &Definitions, term: &Term, style: Style, out: &mut Writer) {
    // The position in the term of each node of the code, from which folded definitions are left out.
    let mut laid = Vec::new();
    let room = (out.room() + 1).saturating_mul(NODES_PER_BYTE);
    let code = Code::abridged(term, |term, place| {
        laid.push(place.position);
        style.leaf(definitions, term, place, laid.len() > room)
    });
    let naming = Naming::new(&code);
    let mut marks = style.marks;
    marks.sort_by_key(|(position, _)| *position);
    let roles_in = |start: u32, end: u32| {
        let [first, last] = [start, end].map(|bound| marks.partition_point(|(at, _)| *at < bound));
        let shows = move |(at, role): &&(u32, Role)| *at == start || role.outlasts_folding();
        marks[first..last].iter().filter(shows).map(|(_, role)| *role)
    };
    let op_of = |part: Part| {
        // Until something is folded, a node's position is its place in the code.
        let unmoved = Some(part.position() as usize).filter(|&at| laid.get(at) == Some(&part.position()));
        unmoved.or_else(|| laid.binary_search(&part.position()).ok()).map(|at| (at as u32, code.ops[at]))
    };

    let mut pending = vec![Piece::Part(Part::root(term), 0)];
    while let Some(piece) = pending.pop().filter(|_| !out.is_full()) {
        match piece {
            Piece::Text(text) => out.push(&text),
            Piece::Keyword(word) => out.push_as(Role::Keyword, word),
            Piece::Symbol(unicode, ascii) => out.symbol(unicode, ascii),
            Piece::Open(role) => out.open(role),
            Piece::Close => out.close(),
            Piece::Name(part) => {
                let name = op_of(part).map_or("…", |(at, _)| spelling(naming.at(at)));
                let start = part.position();
                match roles_in(start, start + 1).find(|role| role.is_on_binder()) {
                    Some(role) => out.push_as(role, name),
                    None => out.push(name),
                }
            }
            Piece::Standing(part, word) => {
                for role in roles_in(part.position(), part.position() + 1) {
                    out.open(role);
                    pending.push(Piece::Close);
                }
                pending.push(Piece::Keyword(word));
            }
            Piece::Part(part, least) => {
                let start = part.position();
                let (extent, (tightness, pieces)) = match op_of(part) {
                    Some((_, Op::Folded(_))) => {
                        let name = vec![Piece::Open(Role::Name), Piece::Name(part), Piece::Close];
                        (part.term.size(), (Tightness::MAX, name))
                    }
                    _ => (1, lay(part)),
                };
                if tightness < least {
                    out.push("(");
                    pending.push(")".into());
                }
                for role in roles_in(start, start.saturating_add(extent)).filter(|role| !role.is_on_binder())
                {
                    out.open(role);
                    pending.push(Piece::Close);
                }
                pending.extend(pieces.into_iter().rev());
            }
        }
    }
}
