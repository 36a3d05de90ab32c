//! Bracket abstraction one clause at a time, for people to follow. A lambda stands for `λ*` here.

use super::combinators::Letters;
use crate::calculus::{Definitions, Form, Mixfix, Part, Piece, Style, Term, Tightness, within_reach};
use crate::engine::{Budget, Spent};
use crate::limits;
use crate::shape::{Bar, Block, Marked, Role, Table};
use crate::source::Source;

const MOST_CLAUSES: usize = 24;
/// Bytes of each term.
const LINE: usize = 240;

/// The clauses that take `written` to `translated`, and the sizes of the two. Nothing if none is needed.
pub fn shown(source: &Source, definitions: &Definitions, written: &Term, translated: &Term) -> Vec<Block> {
    if written == translated {
        return Vec::new();
    }
    let bars = [("before", written), ("after", translated)].map(|(label, term)| Bar {
        label: label.into(),
        amounts: vec![term.size().into()],
        remark: None,
    });
    let sizes = Block::Bars { label: "Size".into(), series: vec!["nodes"], bars: bars.into() };
    let table = within_reach(written).then(|| table(source, definitions, written).ok()).flatten();
    table.map(Block::Table).into_iter().chain([sizes]).collect()
}

fn table(source: &Source, definitions: &Definitions, written: &Term) -> Result<Table, Spent> {
    let (letters, mut work) = (Letters::new(source.choice("basis")), source.budget(limits::WORK));
    let (mut rows, mut term, mut clause) = (Vec::new(), written.clone(), "");
    loop {
        let next = innermost(&term);
        let marks = next.map(|position| (position, Role::Next)).into_iter().collect();
        let style = Style { revealed: next, marks, ..Style::folded(&[]) };
        let printed = source.print_within(LINE, |out| Starred.write(definitions, &term, style, out));
        rows.push(vec![Marked::words(clause), printed]);
        let Some(position) = next else { break };
        if rows.len() > MOST_CLAUSES {
            rows.push(vec![Marked::words("and so on"), Marked::default()]);
            break;
        }
        let focus = term.focus(position);
        let (name, result) = apply(&letters, focus.term, &mut work)?;
        (clause, term) = (name, focus.plug(result));
    }
    Ok(Table { label: "Bracket abstraction".into(), columns: vec!["Clause".into(), "Term".into()], rows })
}

/// The position of the first abstraction that holds no other.
fn innermost(term: &Term) -> Option<u32> {
    let mut lambdas = term.walk().filter(|(term, _)| term.is_lambda());
    let (mut found, mut place) = lambdas.next()?;
    while let Some(inner) = lambdas.next().filter(|(_, next)| next.position < place.position + found.size()) {
        (found, place) = inner;
    }
    Some(place.position)
}

/// The first clause that fits an abstraction, and its result.
fn apply(letters: &Letters, abstraction: &Term, work: &mut Budget) -> Result<(&'static str, Term), Spent> {
    let Form::Lam(binder, body) = abstraction.form() else { return Ok(("", abstraction.clone())) };
    let over = |part: &Term| Term::lam(binder.name.clone(), None, part.clone());
    Ok(match body.form() {
        Form::Bound(0) => ("variable", letters.i.clone()),
        Form::App(first, second) if body.occurrences().next().is_some() => {
            ("application", letters.shared_between(over(first), over(second)))
        }
        _ => ("constant", letters.constantly(body.shift(-1, work)?)),
    })
}

struct Starred;

impl Mixfix for Starred {
    fn lay<'a>(&self, part: Part<'a>) -> (Tightness, Vec<Piece<'a>>) {
        match (part.body(), part.application()) {
            (Some(body), _) => {
                (0, vec![Piece::Symbol("λ*", "\\*"), Piece::Name(part), ". ".into(), Piece::Part(body, 0)])
            }
            (_, Some((function, argument))) => {
                (1, vec![Piece::Part(function, 1), " ".into(), Piece::Part(argument, 2)])
            }
            _ if part.term.as_constant().is_some() => {
                (2, vec![Piece::Open(Role::Name), Piece::Name(part), Piece::Close])
            }
            _ => (2, vec![Piece::Name(part)]),
        }
    }
}
