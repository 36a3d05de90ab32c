//! What names mean while a program is read: binders, definitions, labels, and the sort of each variable.
//!
//! A variable's sort may be settled by its last occurrence, so the text is read twice: once to learn the
//! sorts, and again to use them, if there were any to learn.

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::{self, Label, Sort};
use crate::calculus::{Definitions, Form, Name, Scope, Term, too_large};
use crate::engine::Budget;
use crate::source::{Error, Result, Span};

/// A variable as it is written.
#[derive(Clone)]
pub struct Mention {
    pub name: Name,
    pub mark: Option<Sort>,
    pub span: Span,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Owner {
    Free(Name),
    /// Binders are numbered as they are entered.
    Binder(usize),
}

#[derive(Default)]
pub struct Names {
    pub definitions: Definitions,
    pub free: FxHashSet<Name>,
    /// The name of each label, from the first.
    pub labels: Vec<Name>,
    numbers: FxHashMap<Name, Label>,
    scope: Scope,
    binders: Vec<(Name, Owner)>,
    entered: usize,
    sorts: FxHashMap<Owner, Sort>,
}

/// A stem that gives none of the `taken` names when a number is put after it.
pub fn unused_stem<'a>(letters: [&str; 2], taken: impl Iterator<Item = &'a Name>) -> String {
    let numbered = taken.filter(|name| name.ends_with(char::is_numeric));
    let stems: FxHashSet<&str> = numbered.map(|name| name.trim_end_matches(char::is_numeric)).collect();
    let mut candidates = (1..).flat_map(|times| letters.map(|letter| letter.repeat(times)));
    candidates.find(|stem| !stems.contains(stem.as_str())).unwrap_or_default()
}

impl Names {
    pub fn twice<T>(&mut self, read: &dyn Fn(&mut Names) -> Result<T>) -> Result<T> {
        let (before, settled) = ((self.entered, self.definitions.clone()), self.sorts.len());
        let first = read(self)?;
        if self.sorts.len() == settled {
            return Ok(first);
        }
        drop(first);
        (self.entered, self.definitions) = before;
        read(self)
    }

    pub fn location(&mut self, name: &str) -> Term {
        syntax::location(*self.numbers.entry(name.into()).or_insert_with(|| {
            self.labels.push(name.into());
            self.labels.len() as Label
        }))
    }

    /// Enters a binder that an abbreviation adds, and that no name can refer to.
    pub fn bind_dummy(&mut self) {
        self.enter(Name::default(), "d".into());
    }

    pub fn bind(&mut self, mention: &Mention) -> Result<()> {
        let owner = self.enter(mention.name.clone(), mention.name.clone());
        self.settle(&owner, mention.mark, mention)
    }

    fn enter(&mut self, known_as: Name, printed_as: Name) -> Owner {
        self.entered += 1;
        self.scope.enter(known_as);
        self.binders.push((printed_as, Owner::Binder(self.entered)));
        Owner::Binder(self.entered)
    }

    /// Leaves the innermost binder, and makes it a lambda.
    pub fn close(&mut self, body: Term) -> Term {
        self.scope.leave();
        let Some((name, owner)) = self.binders.pop() else { return body };
        syntax::lambda(self.sort(&owner), name, body)
    }

    /// A variable or a defined name, as a term.
    pub fn term(&mut self, mention: &Mention) -> Result<Term> {
        if let Some(defined) = self.defined(mention)? {
            return Ok(defined);
        }
        let (variable, owner) = self.resolve(mention)?;
        Ok(match self.sort(&owner) {
            Sort::Plain => variable,
            Sort::Assignable => syntax::read(variable).at(mention.span),
        })
    }

    /// The target of `σ` or `:=`.
    pub fn target(&mut self, mention: &Mention) -> Result<Term> {
        let assigned = Mention { mark: Some(Sort::Assignable), ..mention.clone() };
        self.defined(&assigned)?;
        self.resolve(mention)?;
        Ok(self.resolve(&assigned)?.0)
    }

    /// A term for a context's hole, with its free variables captured by the binders around it.
    pub fn captured(&mut self, term: &Term, hole: Span, work: &mut Budget) -> Result<Term> {
        for name in term.free_variables() {
            let sort = self.sort(&Owner::Free(name.clone()));
            self.resolve(&Mention { name: name.clone(), mark: Some(sort), span: hole })?;
        }
        let captured = term.map(work, |node, place, work| {
            let Form::Free(name) = node.form() else { return Ok(None) };
            self.scope.variable(name).map(|bound| bound.shift(place.depth as i32, work)).transpose()
        });
        captured.map_err(too_large)
    }

    fn defined(&self, Mention { name, mark, span }: &Mention) -> Result<Option<Term>> {
        let defined = self.definitions.get(name).filter(|_| self.scope.variable(name).is_none());
        if defined.is_some() && *mark == Some(Sort::Assignable) {
            return Err(Error::new(*span, format!("`{name}` is a definition, so it cannot be assigned"))
                .help(format!("for a variable, write `let {name} = … in …`, with `in` in place of `;`")));
        }
        Ok(defined.cloned())
    }

    fn resolve(&mut self, mention: &Mention) -> Result<(Term, Owner)> {
        let name = &mention.name;
        let variable = self.scope.variable(name);
        let variable = variable.unwrap_or_else(|| Term::free(name.clone()).at(mention.span));
        let owner = match *variable.form() {
            Form::Bound(index) => self.binders[self.binders.len() - 1 - index as usize].1.clone(),
            _ => {
                self.free.insert(name.clone());
                Owner::Free(name.clone())
            }
        };
        self.settle(&owner, mention.mark, mention)?;
        Ok((variable, owner))
    }

    fn settle(
        &mut self,
        owner: &Owner,
        sort: Option<Sort>,
        Mention { name, span, .. }: &Mention,
    ) -> Result<()> {
        if sort.is_some_and(|sort| *self.sorts.entry(owner.clone()).or_insert(sort) != sort) {
            return Err(Error::new(
                *span,
                format!("`{name}` is assignable in one place, and not in another"),
            )
            .help(format!("a variable has one sort: `{name}_λ` is never assigned, and `!{name}` may be")));
        }
        Ok(())
    }

    fn sort(&self, owner: &Owner) -> Sort {
        self.sorts.get(owner).copied().unwrap_or(Sort::Plain)
    }
}
