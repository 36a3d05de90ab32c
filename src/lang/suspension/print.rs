//! Prints expressions without names, and with the fewest parentheses that their marks allow.

use super::expression::Expr;
use super::form::{Form, Mark};
use crate::limits;
use crate::shape::{Block, Marked, Role, Writer};
use crate::source::Source;

/// Bytes of a term that is shown to a person beside others.
pub const SHOWN: usize = 2_000;

/// What to pick out. The default is plain text.
#[derive(Default)]
pub struct Style {
    /// Roles, each with the position of its subexpression in pre-order.
    pub marks: Vec<(u64, Role)>,
    /// Roles, each for all the copies of the node of this identity.
    pub shared: Vec<(usize, Role)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Stand {
    Alone,
    Function,
    Argument,
}

enum Piece<'a> {
    Part(&'a Expr, Stand),
    Text(&'static str),
    Symbol([&'static str; 2]),
    Number(&'a dyn ToString),
    Mark(Mark),
    Close,
}

/// Brackets, each in Unicode and in ASCII.
pub const SUSPENSION: [[&str; 2]; 2] = [["⟦", "[["], ["⟧", "]]"]];
pub const MERGE: [[&str; 2]; 2] = [["⦃", "{{"], ["⦄", "}}"]];
pub const COMPOSITE: [[&str; 2]; 2] = [["⟪", "<<"], ["⟫", ">>"]];

pub fn write(root: &Expr, mut style: Style, out: &mut Writer) {
    style.marks.sort_by_key(|(position, _)| *position);
    let (mut marks, mut positions) = (style.marks.into_iter().peekable(), 0..);
    let (mut pending, mut roles) = (vec![Piece::Part(root, Stand::Alone)], Vec::new());
    while let Some(piece) = pending.pop().filter(|_| !out.is_full()) {
        match piece {
            Piece::Text(text) => out.push(text),
            Piece::Symbol([unicode, ascii]) => out.symbol(unicode, ascii),
            Piece::Number(number) => out.push(&number.to_string()),
            Piece::Mark(mark) => write_mark(mark, out),
            Piece::Close => out.close(),
            Piece::Part(node, stand) => {
                if needs_parentheses(node, stand) {
                    out.push("(");
                    pending.push(Piece::Text(")"));
                }
                let position = positions.next();
                roles.clear();
                roles.extend(
                    std::iter::from_fn(|| marks.next_if(|(at, _)| Some(*at) == position))
                        .map(|(_, role)| role),
                );
                roles.extend(
                    style.shared.iter().filter(|(it, _)| *it == node.identity()).map(|(_, role)| *role),
                );
                let binder = roles.iter().copied().find(|role| matches!(role, Role::Binder(_)));
                for &role in roles.iter().filter(|&&role| Some(role) != binder) {
                    out.open(role);
                    pending.push(Piece::Close);
                }
                let start = pending.len();
                lay(node, binder, &mut pending, out);
                pending[start..].reverse();
            }
        }
    }
}

fn needs_parentheses(node: &Expr, stand: Stand) -> bool {
    match node.form() {
        Form::Lam(..) => stand != Stand::Alone,
        // A marked application has its own.
        Form::App(..) => stand == Stand::Argument && node.mark() == Mark::None,
        _ => false,
    }
}

/// Writes the start of a node, and lists the rest in order.
fn lay<'a>(node: &'a Expr, binder: Option<Role>, rest: &mut Vec<Piece<'a>>, out: &mut Writer) {
    use Piece::{Number, Part, Symbol, Text};
    let (alone, mark) = (|part| Part(part, Stand::Alone), Piece::Mark(node.mark()));
    let four = |[open, close]: [_; 2], first, [one, other]: [&'a dyn ToString; 2], last| {
        [
            Symbol(open),
            alone(first),
            Text(", "),
            Number(one),
            Text(", "),
            Number(other),
            Text(", "),
            alone(last),
            Symbol(close),
        ]
    };
    match node.form() {
        Form::Constant(name) => out.push_as(Role::Name, name),
        Form::Index(i) => rest.extend([Text("#"), Number(i)]),
        Form::App(t, s) if node.mark() == Mark::None => {
            rest.extend([Part(t, Stand::Function), Text(" "), Part(s, Stand::Argument)])
        }
        Form::App(t, s) => rest.extend([
            Text("("),
            Part(t, Stand::Function),
            Text(" "),
            Part(s, Stand::Argument),
            Text(")"),
            mark,
        ]),
        Form::Lam(_, t) => {
            match binder {
                Some(role) => out.within(role, |out| out.symbol("λ", "\\")),
                None => out.symbol("λ", "\\"),
            }
            rest.extend([mark, Text(" "), alone(t)]);
        }
        Form::Suspension(t, ol, nl, e) => {
            rest.extend(four(SUSPENSION, t, [ol, nl], e).into_iter().chain([mark]))
        }
        Form::Nil => out.push_as(Role::Keyword, "nil"),
        Form::Cons(et, e) => rest.extend([alone(et), Symbol([" ∷ ", " :: "]), alone(e)]),
        Form::Merge(e1, nl, ol, e2) => rest.extend(four(MERGE, e1, [nl, ol], e2)),
        Form::Dummy(l) => rest.extend([Text("@"), Number(l)]),
        Form::Binding(t, l) => rest.extend([Text("("), alone(t), Text(", "), Number(l), Text(")")]),
        Form::Composite(et, nl, ol, e) => rest.extend(four(COMPOSITE, et, [nl, ol], e)),
    }
}

pub fn write_mark(mark: Mark, out: &mut Writer) {
    match mark {
        Mark::None => {}
        Mark::Open => out.push_as(Role::Script, "_o"),
        Mark::Closed => out.push_as(Role::Script, "_c"),
    }
}

/// At most so many bytes of an expression.
pub fn within(source: &Source, bytes: usize, expr: &Expr) -> Marked {
    source.print_within(bytes, |out| write(expr, Style::default(), out))
}

/// The whole of an expression, as text that parses again, if it is not too long for that.
pub fn whole(source: &Source, expr: &Expr) -> Option<String> {
    let fits = expr.size() <= limits::TERM_NODES.into();
    fits.then(|| source.print(|out| write(expr, Style::default(), out))).and_then(Marked::whole)
}

/// An expression for a person to read.
pub fn shown(source: &Source, label: &str, expr: &Expr) -> Block {
    Block::text(label, within(source, SHOWN, expr))
}
