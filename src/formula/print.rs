//! Prints terms and formulas so that they parse again to the same tree.

use std::fmt;

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;

use super::{Arithmetic, Comparison, Connective, Expr, Form, Quantifier, words};
use crate::limits;
use crate::shape::{Role, Writer};

/// In words, of 19 digits each.
const LONG_INTEGER: usize = 256;

/// How tightly a form holds its operands, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    /// Quantifiers and `if`, which reach as far right as they can.
    Open,
    Iff,
    Implies,
    Or,
    And,
    Not,
    Compare,
    Sum,
    Product,
    Negate,
    Power,
    Atom,
}

/// A binary operator's level, the loosest levels that its two operands may have, and its two spellings.
pub(super) struct Notation {
    pub level: Level,
    pub left: Level,
    right: Level,
    unicode: &'static str,
    ascii: &'static str,
}

const fn notation([level, left, right]: [Level; 3], unicode: &'static str, ascii: &'static str) -> Notation {
    Notation { level, left, right, unicode, ascii }
}

impl Arithmetic {
    pub(super) fn notation(self) -> Notation {
        use Level::*;
        match self {
            Arithmetic::Add => notation([Sum, Sum, Product], " + ", " + "),
            Arithmetic::Subtract => notation([Sum, Sum, Product], " − ", " - "),
            Arithmetic::Multiply => notation([Product, Product, Power], "·", " * "),
            Arithmetic::Divide => notation([Product, Product, Negate], " / ", " / "),
            Arithmetic::Remainder => notation([Product, Product, Negate], " % ", " % "),
            Arithmetic::Power => notation([Power, Atom, Power], "^", "^"),
        }
    }
}

impl Comparison {
    pub(super) fn notation(self) -> Notation {
        let (unicode, ascii) = match self {
            Comparison::Equal => (" = ", " = "),
            Comparison::Unequal => (" ≠ ", " != "),
            Comparison::Less => (" < ", " < "),
            Comparison::Greater => (" > ", " > "),
            Comparison::AtMost => (" ≤ ", " <= "),
            Comparison::AtLeast => (" ≥ ", " >= "),
            Comparison::Divides => (" ∣ ", " | "),
        };
        notation([Level::Compare, Level::Sum, Level::Sum], unicode, ascii)
    }
}

impl Connective {
    pub(super) fn notation(self) -> Notation {
        use Level::*;
        match self {
            Connective::And => notation([And, And, Not], " ∧ ", " /\\ "),
            Connective::Or => notation([Or, Or, And], " ∨ ", " \\/ "),
            Connective::Implies => notation([Implies, Or, Implies], " ⇒ ", " => "),
            Connective::Iff => notation([Iff, Implies, Iff], " ⇔ ", " <=> "),
        }
    }
}

fn binary(form: &Form) -> Option<(Notation, &Expr, &Expr)> {
    match form {
        Form::Arithmetic(operator, left, right) => Some((operator.notation(), left, right)),
        Form::Compare(comparison, left, right) => Some((comparison.notation(), left, right)),
        Form::Connect(connective, left, right) => Some((connective.notation(), left, right)),
        _ => None,
    }
}

fn level(form: &Form) -> Level {
    match form {
        Form::Quantified(..) | Form::If(..) => Level::Open,
        Form::Not(_) => Level::Not,
        Form::Negate(_) => Level::Negate,
        _ => binary(form).map_or(Level::Atom, |(notation, ..)| notation.level),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Mathematics,
    /// In ASCII, as it is typed in a program.
    Code,
    /// With parentheses round every compound operand.
    Parenthesised,
}

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub style: Style,
    /// The mark on a node, if any.
    pub mark: &'a dyn Fn(&Expr) -> Option<Role>,
    /// The mark on the variable that a quantified formula binds.
    pub mark_binder: &'a dyn Fn(&Expr) -> Option<Role>,
}

enum Piece<'a> {
    Whole(&'a Expr),
    /// In parentheses if it is looser than this.
    Operand(&'a Expr, Level),
    /// In Unicode and in ASCII.
    Symbol(&'static str, &'static str),
    Keyword(&'static str),
    /// The end of a mark.
    Close,
}

impl Piece<'_> {
    fn text(text: &'static str) -> Self {
        Piece::Symbol(text, text)
    }
}

impl Printer<'_> {
    pub fn new(style: Style) -> Self {
        Printer { style, mark: &|_| None, mark_binder: &|_| None }
    }

    pub fn print(&self, out: &mut Writer, expr: &Expr) {
        self.write(out, Piece::Whole(expr));
    }

    /// Prints a part of something larger, in parentheses if it is a quantified formula or an `if`.
    pub fn print_closed(&self, out: &mut Writer, expr: &Expr) {
        self.write(out, Piece::Operand(expr, Level::Iff));
    }

    /// A loop, since the command round the expression may have taken much of the stack.
    fn write(&self, out: &mut Writer, first: Piece) {
        let (mut next, mut pending) = (Some(first), Vec::new());
        while let Some(piece) = next.take().or_else(|| pending.pop()) {
            match piece {
                Piece::Close => out.close(),
                _ if out.is_full() => {}
                Piece::Symbol(unicode, ascii) => self.symbol(out, unicode, ascii),
                Piece::Keyword(word) => {
                    out.push_as(Role::Keyword, word);
                    out.push(" ");
                }
                Piece::Operand(expr, loosest) => {
                    if level(expr.form())
                        < if self.style == Style::Parenthesised { Level::Atom } else { loosest }
                    {
                        out.push("(");
                        pending.push(Piece::text(")"));
                    }
                    next = Some(Piece::Whole(expr));
                }
                Piece::Whole(expr) => {
                    if let Some(role) = (self.mark)(expr) {
                        out.open(role);
                        pending.push(Piece::Close);
                    }
                    let start = pending.len();
                    self.begin(out, expr, &mut pending);
                    pending[start..].reverse();
                }
            }
        }
    }

    /// Prints what comes before the first operand, and lists the rest in order.
    fn begin<'e>(&self, out: &mut Writer, expr: &'e Expr, rest: &mut Vec<Piece<'e>>) {
        match expr.form() {
            Form::Number(value) => print_integer(out, value),
            Form::Variable(name) => out.push(name),
            Form::Truth(value) => out.push_as(Role::Name, if *value { "True" } else { "False" }),
            Form::Negate(operand) => {
                rest.extend([Piece::Symbol("−", "-"), Piece::Operand(operand, Level::Power)])
            }
            Form::Not(operand) => {
                let loosest = if matches!(operand.form(), Form::Not(_)) { Level::Not } else { Level::Atom };
                rest.extend([Piece::Symbol("¬", "~"), Piece::Operand(operand, loosest)]);
            }
            Form::Quantified(quantifier, name, body) => {
                self.binder(out, *quantifier, name, (self.mark_binder)(expr));
                rest.push(Piece::Operand(body, Level::Open));
            }
            Form::If(test, yes, no) => {
                for (space, keyword, part) in [("", "if", test), (" ", "then", yes), (" ", "else", no)] {
                    rest.extend([
                        Piece::text(space),
                        Piece::Keyword(keyword),
                        Piece::Operand(part, Level::Open),
                    ]);
                }
            }
            Form::Call(callee, arguments) => {
                out.push_as(Role::Name, &callee.name);
                for (index, argument) in arguments.iter().enumerate() {
                    rest.extend([Piece::text(if index == 0 { "(" } else { ", " }), Piece::Whole(argument)]);
                }
                rest.extend(arguments.first().map(|_| Piece::text(")")));
            }
            form => {
                if let Some((notation, left, right)) = binary(form) {
                    let sign = Piece::Symbol(notation.unicode, notation.ascii);
                    rest.extend([
                        Piece::Operand(left, notation.left),
                        sign,
                        Piece::Operand(right, notation.right),
                    ]);
                }
            }
        }
    }

    fn binder(&self, out: &mut Writer, quantifier: Quantifier, name: &str, mark: Option<Role>) {
        let (unicode, ascii) =
            if quantifier == Quantifier::Forall { ("∀", "forall ") } else { ("∃", "exists ") };
        out.within(Role::Name, |out| self.symbol(out, unicode, ascii));
        match mark {
            Some(role) => out.push_as(role, name),
            None => out.push(name),
        }
        out.push(". ");
    }

    fn symbol(&self, out: &mut Writer, unicode: &str, ascii: &str) {
        out.symbol(if self.style == Style::Code { ascii } else { unicode }, ascii);
    }
}

pub fn print_integer(out: &mut Writer, value: &IBig) {
    if out.is_full() {
        return;
    }
    if *value < IBig::ZERO {
        out.symbol("−", "-");
    }
    if is_worth_printing(value, out.room()) {
        out.push(&value.unsigned_abs().to_string());
    } else {
        out.cut();
    }
}

/// The first digits of a long integer cost as much to find as all of them, so one that has no room is left out.
pub fn is_worth_printing(value: &IBig, room: usize) -> bool {
    words(value) <= LONG_INTEGER || 19 * words(value) <= room
}

impl Expr {
    pub fn print(&self, out: &mut Writer) {
        Printer::new(Style::Mathematics).print(out, self);
    }
}

/// In ASCII.
impl fmt::Debug for Expr {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut writer = Writer::new(true, limits::TERM_TEXT);
        self.print(&mut writer);
        out.write_str(&writer.finish().text)
    }
}
