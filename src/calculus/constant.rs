//! Constants. As in Church's type theory, a language's other constructs are constants applied to their
//! parts, with a lambda for each binder: `new x := M in N` is `new M (λx. N)`. So binding, substitution
//! and equality up to bound names are written once, for every language.

use std::fmt::{self, Display};

use dashu_int::IBig;

use super::{Combinator, Form, Label, Name, Term};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Constant {
    /// A construct or a primitive of the language.
    Symbol(&'static str),
    /// One of a family: the tuple of three, the second projection, the fifth label.
    Indexed(&'static str, u32),
    Integer(IBig),
    /// One that the program declares.
    Named(Name),
    Combinator(&'static Combinator),
}

impl Display for Constant {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Constant::Symbol(symbol) => out.write_str(symbol),
            Constant::Indexed(family, index) => write!(out, "{family}{index}"),
            Constant::Integer(integer) => write!(out, "{integer}"),
            Constant::Named(name) => out.write_str(name),
            Constant::Combinator(combinator) => out.write_str(combinator.name),
        }
    }
}

impl Term {
    pub fn constant(constant: Constant) -> Term {
        Term::new(Form::Constant(constant.into()), Label::None)
    }

    /// `symbol part₁ … partₙ`
    pub fn construct(symbol: &'static str, parts: impl IntoIterator<Item = Term>) -> Term {
        parts.into_iter().fold(Term::constant(Constant::Symbol(symbol)), Term::app)
    }

    pub fn as_constant(&self) -> Option<&Constant> {
        if let Form::Constant(constant) = self.form() { Some(constant) } else { None }
    }
}
