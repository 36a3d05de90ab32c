//! Reads types, with arguments after a type's name as in Haskell, or before it as in OCaml.

use std::mem;

use super::{Kind, Parser, Token};
use crate::lang::fun::datatypes::{list_of, product};
use crate::source::{Error, Result, Span};
use crate::types::{Former, Type};
use crate::words::counted;

enum Atom<'a> {
    /// The name of a type, which may take arguments.
    Named(Token<'a>),
    /// A type, or the several in `(T₁, …, Tₙ)`.
    Group(Vec<Type>, Span),
}

/// What has been read of a type, inside one bracket.
#[derive(Default)]
struct Level<'a> {
    elements: Vec<Type>,
    /// The types before each `->`.
    domains: Vec<Type>,
    factors: Vec<Type>,
    atoms: Vec<Atom<'a>>,
}

/// The parameters of the datatype being declared. Elsewhere, any type variable may be written.
pub type Parameters<'p> = Option<&'p [&'p str]>;

impl Token<'_> {
    pub fn starts_type(self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Capitalised | Kind::TypeVariable)
            || matches!(self.sign, "(" | "[")
    }
}

impl<'a> Parser<'a> {
    pub(super) fn annotation(&mut self) -> Result<Type> {
        self.read_type(None, false)
    }

    pub(super) fn read_type(&mut self, parameters: Parameters, is_atomic: bool) -> Result<Type> {
        let (mut level, mut outer): (Level, Vec<(Level, Token)>) = Default::default();
        loop {
            let token = self.tokens.take();
            let mut atom = match token.sign {
                "(" if self.eat(")") => Atom::Group(Vec::new(), self.since(token.span)),
                "(" | "[" => {
                    outer.push((mem::take(&mut level), token));
                    continue;
                }
                _ => self.type_name(token, parameters)?,
            };
            loop {
                if is_atomic && outer.is_empty() {
                    return self.whole(atom);
                }
                level.atoms.push(atom);
                let Some(whole) = self.extend(&mut level)? else { break };
                let Some(&(_, open)) = outer.last() else { return Ok(whole) };
                level.elements.push(if open.sign == "[" {
                    list_of(&mut self.known.types, whole)
                } else {
                    whole
                });
                if open.sign == "(" && self.eat(",") {
                    break;
                }
                self.eat_closer(open)?;
                let inside =
                    mem::replace(&mut level, outer.pop().map(|(level, _)| level).unwrap_or_default());
                atom = Atom::Group(inside.elements, self.since(open.span));
            }
        }
    }

    /// After an atom: gives the whole type of this level, unless more of it follows.
    fn extend(&mut self, level: &mut Level<'a>) -> Result<Option<Type>> {
        if self.tokens.peek().starts_type() {
            return Ok(None);
        }
        level.factors.push(self.applied(mem::take(&mut level.atoms))?);
        if self.eat("*") {
            return Ok(None);
        }
        let last = product(&mut self.known.types, &mem::take(&mut level.factors));
        if self.eat("->") {
            level.domains.push(last);
            return Ok(None);
        }
        Ok(Some(level.domains.drain(..).rfold(last, |range, domain| self.known.types.arrow(domain, range))))
    }

    fn type_name(&mut self, token: Token<'a>, parameters: Parameters) -> Result<Atom<'a>> {
        let name = token.text;
        let is_variable = parameters.map_or(token.kind == Kind::TypeVariable, |known| known.contains(&name));
        match token.kind {
            _ if is_variable => Ok(Atom::Group(vec![self.known.types.unknown(name)], token.span)),
            Kind::TypeVariable => {
                Err(Error::new(token.span, format!("`{name}` is not a parameter of this datatype"))
                    .help(format!("list it with the type's name, as in `type {name} box = Box of {name}`")))
            }
            Kind::Name | Kind::Capitalised if self.known.type_named(name).is_some() => Ok(Atom::Named(token)),
            Kind::Name | Kind::Capitalised => Err(Error::new(
                token.span,
                format!("there is no type `{name}`"),
            )
            .help(
                "use `int`, `bool`, `unit`, `list`, a type that you declare, or a type variable such as `'a`",
            )),
            _ => Err(token.unexpected("a type, such as `int` or `list bool`")),
        }
    }

    /// Atoms side by side: `list int`, or `int list list`.
    fn applied(&mut self, atoms: Vec<Atom<'a>>) -> Result<Type> {
        let mut atoms = atoms.into_iter();
        let mut current = atoms.next().unwrap_or(Atom::Group(Vec::new(), Span::default()));
        if let Atom::Named(name) = current
            && self.known.type_named(name.text).is_some_and(|(_, arity)| arity > 0)
        {
            let arguments = atoms.map(|atom| self.whole(atom)).collect::<Result<Vec<_>>>()?;
            return self.formed(name, &arguments);
        }
        for atom in atoms {
            let arguments = match current {
                Atom::Group(arguments, _) if !arguments.is_empty() => arguments,
                other => vec![self.whole(other)?],
            };
            current = match atom {
                Atom::Named(name) => Atom::Group(vec![self.formed(name, &arguments)?], name.span),
                Atom::Group(_, span) => {
                    return Err(Error::new(span, "the type before this one takes no arguments")
                        .help("is a `*` or `->` missing?"));
                }
            };
        }
        self.whole(current)
    }

    fn whole(&mut self, atom: Atom) -> Result<Type> {
        match atom {
            Atom::Named(name) => self.formed(name, &[]),
            Atom::Group(factors, _) => Ok(product(&mut self.known.types, &factors)),
        }
    }

    fn formed(&mut self, token: Token, arguments: &[Type]) -> Result<Type> {
        let (name, arity) = self.known.type_named(token.text).unwrap_or_default();
        if arguments.len() != arity {
            let (takes, given) = (counted(arity, "type argument"), arguments.len());
            return Err(Error::new(token.span, format!("`{}` takes {takes}, but is given {given}", token.text))
                .help("write `list int` or `int list`, and parentheses round a longer argument: `list (int * bool)`"));
        }
        Ok(self.known.types.formed(Former::Named(name), arguments))
    }
}
