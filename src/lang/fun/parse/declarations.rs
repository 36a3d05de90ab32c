//! Reads declarations of datatypes. All those of a file see each other, so their names are read first.

use super::{Kind, Parser, Token};
use crate::lang::fun::datatypes::Datatype;
use crate::source::{Error, Result};

/// Parameters are looked up one by one, and every constructor's type repeats them.
const MOST_PARAMETERS: usize = 100;

impl<'a> Parser<'a> {
    pub(super) fn declare_type_names(&mut self) -> Result<()> {
        let (mut is_in_declaration, mut starts_item) = (false, true);
        while self.tokens.peek().kind != Kind::End {
            let token = self.tokens.take();
            is_in_declaration =
                (starts_item && token.sign == "type") || (is_in_declaration && !token.ends_item());
            starts_item = token.ends_item();
            if is_in_declaration && matches!(token.sign, "type" | "and") {
                let (name, parameters) = self.heading()?;
                let datatype = Datatype { arity: parameters.len(), constructors: Vec::new() };
                if self.known.datatypes.insert(name.text.into(), datatype).is_some() {
                    return Err(declared_twice("type", name));
                }
            }
        }
        self.tokens.rewind();
        Ok(())
    }

    /// What follows `type`.
    pub(super) fn datatypes(&mut self) -> Result<()> {
        loop {
            let (name, parameters) = self.heading()?;
            self.expect("=", "`=`, and the constructors of the type")?;
            self.eat("|");
            self.constructor(name, &parameters)?;
            while self.eat("|") {
                self.constructor(name, &parameters)?;
            }
            if self.eat("deriving") {
                self.skip_classes()?;
            }
            if !self.eat("and") {
                return Ok(());
            }
        }
    }

    /// `('a, 'b) t` or `T a b`
    fn heading(&mut self) -> Result<(Token<'a>, Vec<&'a str>)> {
        let (mut parameters, open) = (Vec::new(), self.tokens.peek());
        if self.eat("(") {
            while parameters.is_empty() || self.eat(",") {
                self.parameter(&mut parameters)?;
            }
            self.eat_closer(open)?;
        } else if open.kind == Kind::TypeVariable {
            self.parameter(&mut parameters)?;
        }
        let name = self.tokens.take();
        if !matches!(name.kind, Kind::Name | Kind::Capitalised) {
            return Err(name.unexpected("the name of a new type"));
        }
        while matches!(self.tokens.peek().kind, Kind::Name | Kind::TypeVariable) {
            self.parameter(&mut parameters)?;
        }
        Ok((name, parameters))
    }

    fn parameter(&mut self, parameters: &mut Vec<&'a str>) -> Result<()> {
        let token = self.tokens.take();
        match token.kind {
            _ if parameters.contains(&token.text) => return Err(declared_twice("parameter", token)),
            _ if parameters.len() == MOST_PARAMETERS => {
                return Err(Error::new(token.span, "this type has too many parameters")
                    .help(format!("the limit is {MOST_PARAMETERS}")));
            }
            Kind::Name | Kind::TypeVariable => parameters.push(token.text),
            _ => return Err(token.unexpected("a type variable, such as `'a`")),
        }
        Ok(())
    }

    /// `C of T` or `C T₁ … Tₙ`
    fn constructor(&mut self, datatype: Token, parameters: &[&str]) -> Result<()> {
        let name = self.tokens.take();
        if matches!(name.text, "True" | "False")
            || (name.kind == Kind::Capitalised && self.known.constructors.contains_key(name.text))
        {
            return Err(declared_twice("constructor", name));
        }
        if name.kind != Kind::Capitalised {
            return Err(name.unexpected(
                "a constructor, which starts with a capital letter; there are no type synonyms",
            ));
        }
        let mut fields = Vec::new();
        if self.eat("of") {
            fields.push(self.read_type(Some(parameters), false)?);
        }
        while self.tokens.peek().starts_type() {
            fields.push(self.read_type(Some(parameters), true)?);
        }
        let parameters: Vec<_> = parameters.iter().map(|name| self.known.types.unknown(name)).collect();
        self.known.add_constructor(name.text, datatype.text, &parameters, &fields);
        Ok(())
    }

    /// `Show` or `(Eq, Show)`
    fn skip_classes(&mut self) -> Result<()> {
        let open = self.tokens.take();
        match open.kind {
            Kind::Name | Kind::Capitalised => Ok(()),
            _ if open.sign == "(" => {
                while matches!(self.tokens.peek().kind, Kind::Name | Kind::Capitalised)
                    || self.tokens.peek().sign == ","
                {
                    self.tokens.take();
                }
                self.eat_closer(open)
            }
            _ => Err(open.unexpected("a class, such as `Show`")),
        }
    }
}

fn declared_twice(what: &str, name: Token) -> Error {
    Error::new(name.span, format!("there is already a {what} `{}`", name.text))
        .help("give this one another name")
}
