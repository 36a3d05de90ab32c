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

impl Printer<'_> {
    pub fn new(style: Style) -> Self {
        Printer { style, mark: &|_| None, mark_binder: &|_| None }
    }

    pub fn print(&self, out: &mut Writer, expr: &Expr) {
        if out.is_full() {
            return;
        }
        let marked = (self.mark)(expr).map(|role| out.open(role));
        match expr.form() {
            Form::Number(value) => print_integer(out, value),
            Form::Variable(name) => out.push(name),
            Form::Truth(value) => out.push_as(Role::Name, if *value { "True" } else { "False" }),
            Form::Negate(operand) => {
                self.symbol(out, "−", "-");
                self.operand(out, operand, Level::Power);
            }
            Form::Not(operand) => {
                self.symbol(out, "¬", "~");
                let repeated = matches!(operand.form(), Form::Not(_));
                self.operand(out, operand, if repeated { Level::Not } else { Level::Atom });
            }
            Form::Quantified(quantifier, name, body) => {
                self.binder(out, *quantifier, name, (self.mark_binder)(expr));
                self.operand(out, body, Level::Open);
            }
            Form::If(test, yes, no) => {
                for (space, keyword, part) in [("", "if", test), (" ", "then", yes), (" ", "else", no)] {
                    out.push(space);
                    out.push_as(Role::Keyword, keyword);
                    out.push(" ");
                    self.operand(out, part, Level::Open);
                }
            }
            Form::Call(callee, arguments) => {
                out.push_as(Role::Name, &callee.name);
                for (index, argument) in arguments.iter().enumerate() {
                    out.push(if index == 0 { "(" } else { ", " });
                    self.print(out, argument);
                }
                out.push(if arguments.is_empty() { "" } else { ")" });
            }
            form => {
                if let Some((notation, left, right)) = binary(form) {
                    self.operand(out, left, notation.left);
                    self.symbol(out, notation.unicode, notation.ascii);
                    self.operand(out, right, notation.right);
                }
            }
        }
        if marked.is_some() {
            out.close();
        }
    }

    /// Prints a part of something larger, in parentheses if it is a quantified formula or an `if`.
    pub fn print_closed(&self, out: &mut Writer, expr: &Expr) {
        self.operand(out, expr, Level::Iff);
    }

    fn operand(&self, out: &mut Writer, expr: &Expr, loosest: Level) {
        let bracketed =
            level(expr.form()) < if self.style == Style::Parenthesised { Level::Atom } else { loosest };
        out.push(if bracketed { "(" } else { "" });
        self.print(out, expr);
        out.push(if bracketed { ")" } else { "" });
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

#[inline(never)]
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
