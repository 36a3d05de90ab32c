//! What a program itself makes a name mean: the nearest binder, or else a definition above it.

use rustc_hash::FxHashSet;

use super::options::Variables;
use super::parse::parse;
use super::syntax::Syntax;
use super::tokens::Token;
use crate::calculus::{Definitions, Name, Scope, Term};
use crate::source::{Error, Result, Source, Span};

#[derive(Default)]
pub struct Names {
    pub definitions: Definitions,
    pub scope: Scope,
    /// The names that the program defines, now or later.
    defined: FxHashSet<Name>,
}

impl Names {
    /// Parses a program and notes what it defines. `is_given` knows the names of a prelude.
    pub fn parse(
        &mut self,
        source: &Source,
        tokens: &[Token],
        is_given: &dyn Fn(&str) -> bool,
    ) -> Result<Syntax> {
        let is_lettered = source.choice::<Variables>("variables") == Variables::Letters;
        let mut syntax = parse(tokens, is_lettered.then_some(&|_| true))?;
        // Which words stay whole is known only once the program has been read.
        if is_lettered {
            let whole: FxHashSet<Name> =
                syntax.bound_by_equals().chain(self.definitions.names()).cloned().collect();
            syntax = parse(tokens, Some(&|word| whole.contains(word) || is_given(word)))?;
        }
        self.defined.extend(syntax.definitions.iter().map(|binding| binding.name.clone()));
        Ok(syntax)
    }

    pub fn meaning(&self, name: &str, span: Span) -> Result<Option<Term>> {
        let meaning = self.scope.variable(name).or_else(|| self.definitions.get(name).cloned());
        if meaning.is_none() && self.defined.contains(name) {
            return Err(Error::new(span, format!("`{name}` is used before its definition is complete"))
                .help("a definition sees only the ones above it; for recursion use `fix` or `Y`"));
        }
        Ok(meaning)
    }
}
