//! Well-formedness (Definitions 11 and 24) and annotation (Definition 25). Both go from the leaves up, so
//! they are done as the phrases become expressions, and a definition is built only once.

use super::expression::Expr;
use super::form::{Form, Mark, Number};
use super::options::Semantics;
use super::parse::Phrase;
use crate::calculus::too_large;
use crate::engine::Budget;
use crate::limits;
use crate::source::{Choices, Error, Result, Source, Span};

/// Nodes of a program, with its definitions written out.
const MOST_NODES: u64 = 2_000_000;

/// An expression, and what is known of the marks that the user wrote in it.
#[derive(Clone)]
pub struct Formed {
    pub expr: Expr,
    pub has_marks: bool,
    /// Every `c` is one that annotating would give.
    pub is_consistent: bool,
    /// Its root may be marked `c` by annotating.
    deserves_closed: bool,
    /// Every term in its entries is a constant or marked `c`. Of a term, the same of itself.
    is_shielded: bool,
    written: Mark,
    span: Span,
}

struct Former {
    semantics: Semantics,
    formed: Vec<Formed>,
    numbers: Vec<Number>,
    work: Budget,
}

/// The term of each program, as a system wants it.
pub fn form(source: &Source, phrases: &[(Phrase, Span)], semantics: Semantics) -> Result<Vec<Formed>> {
    let mut former =
        Former { semantics, formed: Vec::new(), numbers: Vec::new(), work: source.budget(limits::WORK) };
    let mut definitions: Vec<Formed> = Vec::new();
    for &(ref phrase, span) in phrases {
        match phrase {
            Phrase::Number(number) => former.numbers.push(number.clone()),
            Phrase::Define => definitions.extend(former.formed.pop()),
            Phrase::Use(number) => former.formed.push(Formed { span, ..definitions[*number].clone() }),
            Phrase::Mark(mark) => former.mark(*mark, span)?,
            _ => former.node(phrase, span)?,
        }
    }
    match former.formed.iter().find(|program| program.expr.size() > MOST_NODES) {
        Some(program) => {
            Err(Error::new(program.span, "this term is too large once its definitions are written out")
                .help(format!("the limit is {MOST_NODES} nodes")))
        }
        None => Ok(former.formed),
    }
}

impl Former {
    fn node(&mut self, phrase: &Phrase, span: Span) -> Result<()> {
        let count = match phrase {
            Phrase::Plain(form) => form.parts().count(),
            Phrase::Binding => 1,
            _ => 2,
        };
        let parts = self.formed.split_off(self.formed.len() - count);
        let expr = self.checked(phrase, &parts, span)?;
        let deserves_closed = expr.is_closed()
            && match expr.form() {
                Form::Lam(..) => true,
                Form::Suspension(_, ol, ..) => (*ol > 0 || parts[0].is_shielded) && parts[1].is_shielded,
                _ => parts.iter().all(|part| part.is_shielded),
            };
        let mut formed = Formed {
            has_marks: parts.iter().any(|part| part.has_marks),
            is_consistent: parts.iter().all(|part| part.is_consistent),
            deserves_closed,
            is_shielded: !matches!(expr.form(), Form::Index(_)) && parts.iter().all(|part| part.is_shielded),
            written: Mark::None,
            expr,
            span,
        };
        if self.semantics.has_marks() && formed.expr.form().takes_mark() {
            formed.set_mark(if deserves_closed { Mark::Closed } else { Mark::Open });
        }
        self.formed.push(formed);
        Ok(())
    }

    /// The unmarked node of a phrase, if its numbers are right.
    fn checked(&mut self, phrase: &Phrase, parts: &[Formed], span: Span) -> Result<Expr> {
        let part = |at: usize| parts[at].expr.clone();
        let mut number = || self.numbers.pop().unwrap_or_default();
        Ok(match phrase {
            Phrase::Plain(form) => {
                if let Form::Cons(..) = form {
                    self.check_order(&part(0), &part(1), span)?;
                }
                Expr::plain(form.with_parts(|at, ()| part(at)))
            }
            Phrase::Binding => Expr::plain(Form::Binding(part(0), number())),
            Phrase::Suspension => {
                let (nl, ol) = (number(), number());
                check_length(&ol, &part(1), span)?;
                check_level(&self.index(&part(1))?, "its environment", &nl, span)?;
                Expr::plain(Form::Suspension(part(0), part(1).length(), nl, part(1)))
            }
            _ => {
                let (ol, nl) = (number(), number());
                self.check_merges_allowed(span)?;
                check_length(&ol, &part(1), span)?;
                if let Phrase::Merge = phrase {
                    check_level(&self.index(&part(0))?, "its first environment", &nl, span)?;
                    return Ok(Expr::plain(Form::Merge(part(0), nl, part(1).length(), part(1))));
                }
                check_level(&part(0).entry_index(), "its entry", &nl, span)?;
                Expr::composite(part(0), nl, part(1), &mut self.work).map_err(too_large)?
            }
        })
    }

    fn index(&mut self, environment: &Expr) -> Result<Number> {
        environment.environment_index(&mut self.work).map_err(too_large)
    }

    fn check_order(&mut self, entry: &Expr, rest: &Expr, span: Span) -> Result<()> {
        let (first, later) = (entry.entry_index(), self.index(rest)?);
        match entry.form() {
            _ if later > first => Err(Error::new(
                span,
                format!("the first entry here has index {first}, but the next has index {later}"),
            )
            .help(format!("indices may not increase along an environment; {INDICES}"))),
            Form::Dummy(level) if self.semantics.has_marks() && later > *level => {
                Err(Error::new(span, format!("`@{level}` is followed by an entry of index {later}")).help(
                    format!("in an annotated term, what follows `@l` has an index of at most `l`; {INDICES}"),
                ))
            }
            _ => Ok(()),
        }
    }

    fn check_merges_allowed(&self, span: Span) -> Result<()> {
        match self.semantics {
            semantics if semantics.has_merges() => Ok(()),
            semantics => Err(Error::new(
                span,
                format!("the system `{}` has no merged environments", semantics.choice().value),
            )
            .help("`{{ }}` and `<< >>` belong to `#semantics full` and `eager`, which use no marks")),
        }
    }

    fn mark(&mut self, mark: Mark, span: Span) -> Result<()> {
        let Some(formed) = self.formed.last_mut() else { return Ok(()) };
        if !formed.expr.form().takes_mark() {
            return Err(Error::new(span, "a constant or an index takes no mark")
                .help("marks belong on applications, lambdas and suspensions: `(f a)_c`, `\\_c #1`"));
        }
        if ![Mark::None, mark].contains(&formed.written) {
            return Err(
                Error::new(span, "this term is marked both `_c` and `_o`").help("remove one of the marks")
            );
        }
        (formed.written, formed.has_marks) = (mark, true);
        if !self.semantics.has_marks() {
            return Ok(());
        }
        if mark == Mark::Closed && !formed.expr.is_closed() {
            return Err(Error::new(
                formed.span,
                "this term is marked closed, but an index in it may refer to a lambda outside it",
            )
            .help("mark it `_o`, or leave the mark out and it will be filled in"));
        }
        formed.is_consistent &= mark == Mark::Open || formed.deserves_closed;
        formed.set_mark(mark);
        Ok(())
    }
}

impl Formed {
    fn set_mark(&mut self, mark: Mark) {
        self.expr = Expr::new(mark, self.expr.form().clone());
        self.is_shielded = mark == Mark::Closed;
    }
}

const INDICES: &str = "the index of `(t, l)` is `l`, and that of `@l` is `l + 1`";

fn check_length(ol: &Number, environment: &Expr, span: Span) -> Result<()> {
    let length = environment.length();
    if *ol == length.into() {
        return Ok(());
    }
    let entries = if length == 1 { "entry" } else { "entries" };
    Err(Error::new(span, format!("`ol` is {ol} here, but the environment has {length} {entries}"))
        .help("`ol` counts the lambdas that a term was under, and the environment has one entry for each"))
}

fn check_level(index: &Number, whose: &str, nl: &Number, span: Span) -> Result<()> {
    if index <= nl {
        return Ok(());
    }
    Err(Error::new(span, format!("`nl` is {nl} here, but {whose} has index {index}"))
        .help(format!("no index may be greater than `nl`; {INDICES}")))
}
