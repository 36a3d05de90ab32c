//! Reads programs, and holds them to the restrictions on labels (Definition 4.1), scope and purity.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::labelled::{Labelled, Store, reachable};
use super::names::Names;
use super::parse::{LOOP_WORDS, NO_LOOPS, parse};
use super::syntax::{Label, Phrase, Sort, has_labels, integer, label_of, label_read, mentions, read};
use super::tokens::{Token, advice, tokens};
use crate::calculus::{Built, Form, Term, too_large};
use crate::engine::Spent;
use crate::limits;
use crate::source::{Error, Result, Section, Source, advised};

pub struct Reading<'a> {
    source: &'a Source,
    pub names: Names,
    /// The programs, with their labelled values written out.
    pub written: Vec<Term>,
}

impl<'a> Reading<'a> {
    pub fn new(source: &'a Source, sections: &[Section]) -> Result<Self> {
        let programs: Result<Vec<_>> = sections.iter().map(|section| tokens(*section)).collect();
        let programs = programs.map_err(|error| advised(source, error, advice))?;
        let mut names = Names::default();
        let written =
            names.twice(&|names| programs.iter().map(|it| parse(source, names, it, None)).collect())?;
        Ok(Reading { source, names, written })
    }

    /// Each program, put into the hole of the option `context`.
    pub fn in_context(&mut self) -> Result<Vec<Term>> {
        let (source, span) = (self.source, self.source.option_span("context"));
        let mut fill = || -> Result<Vec<Term>> {
            let context = tokens(Section::detached(source.option("context").unwrap_or("[]")))?;
            if context.iter().filter(|(token, _)| matches!(token, Token::Hole)).count() != 1 {
                return Err(Error::new(span, "there must be just one hole `[]`")
                    .help("for example, `#context let x = 0 in [] 1`"));
            }
            let filled = |term| self.names.twice(&|names| parse(source, names, &context, Some(term)));
            self.written.iter().map(filled).collect()
        };
        fill().map_err(|error| Error { span, message: format!("in the context, {}", error.message), ..error })
    }

    /// Moves each labelled value into the table. A label that is only the target of a σ holds 0.
    pub fn tabulated(&self, written: &Term) -> Result<Labelled> {
        let table = RefCell::new(Table {
            names: &self.names,
            around: FxHashSet::default(),
            store: Store::default(),
            fault: None,
        });
        let skeleton = written.rewrite(
            &mut self.source.budget(2 * limits::WORK),
            |term, _, _| table.borrow_mut().enter(term),
            |old, _, new, _| table.borrow_mut().leave(old, new).map(Built::Done),
        );
        let Table { store, fault, .. } = table.into_inner();
        let skeleton = skeleton.map_err(|spent| fault.unwrap_or_else(|| too_large(spent)))?;
        let store =
            reachable(&skeleton, &mut |label| Ok(store.get(&label).cloned().unwrap_or_else(|| integer(0))));
        Ok(Labelled {
            skeleton,
            store: Rc::new(store.map_err(too_large)?),
            newest: self.names.labels.len() as Label,
        })
    }
}

struct Table<'a> {
    names: &'a Names,
    /// The labels of the values around the present subterm.
    around: FxHashSet<Label>,
    store: Store,
    fault: Option<Error>,
}

impl Table<'_> {
    fn enter(&mut self, term: &Term) -> std::result::Result<Option<Term>, Spent> {
        match (Phrase::at_root(term), label_read(term)) {
            _ if !has_labels(term) => Ok(Some(term.clone())),
            (_, Some(label)) if !self.around.contains(&label) => Err(self.refuse(
                term,
                format!("this bullet is not inside a value with the label `{}`", self.name(label)),
                "a bullet stands for the labelled value around it, as in `(λy. •^l)^l`",
            )),
            (Phrase::Labelled(location, value), _) => {
                if !self.around.insert(label_of(location.term).unwrap_or_default()) {
                    return Ok(Some(read(location.term.clone())));
                }
                if value.term.reach() == 0 {
                    return Ok(None);
                }
                Err(self.refuse(
                    term,
                    "this labelled value uses a variable that is bound outside it".into(),
                    "all copies of a labelled value are the same, so it cannot depend on a parameter",
                ))
            }
            _ => Ok(None),
        }
    }

    fn leave(&mut self, old: &Term, new: Term) -> std::result::Result<Term, Spent> {
        let Phrase::Labelled(location, value) = Phrase::at_root(&new) else { return Ok(new) };
        let label = label_of(location.term).unwrap_or_default();
        self.around.remove(&label);
        let first = self.store.entry(label).or_insert_with(|| value.term.clone());
        if first == value.term && mentions(first).eq(mentions(value.term)) {
            return Ok(read(location.term.clone()));
        }
        Err(self.refuse(
            old,
            format!("the label `{}` is on two different values", self.name(label)),
            "a label is a location, which holds one value at a time; use another label",
        ))
    }

    fn name(&self, label: Label) -> &str {
        &self.names.labels[label as usize - 1]
    }

    /// Notes the fault, and gives something to stop the traversal with.
    fn refuse(&mut self, term: &Term, message: String, help: &str) -> Spent {
        self.fault = Some(Error::new(term.span(), message).help(help));
        Spent::Work
    }
}

pub fn check_closed(term: &Labelled) -> Result<()> {
    let Some(variable) = term.free_variable() else { return Ok(()) };
    let Form::Free(name) = variable.form() else { return Ok(()) };
    let help = match &**name {
        word if LOOP_WORDS.contains(&word) => NO_LOOPS.into(),
        _ => format!(
            "bind it with `let {name} = … in` (`σ` and `:=` do not bind), or use `#semantics calculus`, which takes open terms"
        ),
    };
    Err(Error::new(variable.span(), format!("`{name}` is not bound, and a machine needs a closed program"))
        .help(help))
}

/// Refuses whatever is not in Λ. `instead` is the directive that would allow it.
pub fn check_pure(written: &Term, instead: &str) -> Result<()> {
    let impure = written.walk().find_map(|(term, _)| match Phrase::at_root(term) {
        Phrase::Sigma(..) => Some((term, "assignment")),
        Phrase::Labelled(..) => Some((term, "labels")),
        Phrase::Lambda(Sort::Assignable, ..) | Phrase::Read(_) => Some((term, "assignable variables")),
        _ => None,
    });
    let Some((term, what)) = impure else { return Ok(()) };
    Err(Error::new(term.span(), format!("the λv calculus has no {what}"))
        .help(format!("use `{instead}`, or do without `σ`, `:=`, `!`, `var`, `letrec` and labels")))
}
