//! Reads a term as Church-encoded data (10.4). The annotations tell apart what erases to the same term.

use super::erasure::{with_normal_annotations, without_casts};
use super::syntax::{Phrase, arrow, star};
use crate::calculus::{Form, Part, Term};
use crate::engine::Budget;

enum Reading<'a> {
    Text(String),
    /// Elements between two brackets.
    Group(&'static str, Vec<&'a Term>, &'static str),
}

enum Piece<'a> {
    Text(&'static str),
    Term(&'a Term),
}

pub fn value(term: &Term, work: &mut Budget) -> Option<String> {
    let plain = with_normal_annotations(&without_casts(term, work).ok()?, work).ok()?;
    let (mut text, mut pending) = (String::new(), vec![Piece::Term(&plain)]);
    while let Some(piece) = pending.pop() {
        match piece {
            Piece::Text(punctuation) => text += punctuation,
            Piece::Term(term) => match read(term)? {
                Reading::Text(word) => text += &word,
                Reading::Group(open, elements, close) => {
                    text += open;
                    pending.push(Piece::Text(close));
                    for (index, element) in elements.into_iter().enumerate().rev() {
                        pending
                            .extend([Piece::Term(element), Piece::Text(if index > 0 { ", " } else { "" })]);
                    }
                }
            },
        }
    }
    Some(text)
}

fn read(term: &Term) -> Option<Reading<'_>> {
    let Phrase::TypeLambda(kind, body) = Phrase::of(term) else { return None };
    let (first, rest) = lambda(body.term).filter(|_| *kind.term == star())?;
    // An annotation is under its own binder, so there `X` has the index 1, and in the next it has 2.
    let result = Term::bound(1);
    let step = arrow(result.clone(), result.clone());
    let inner = lambda(rest).filter(|(second, _)| is_variable(second, 2)).map(|(_, inner)| inner);
    let word = |word: &str| Some(Reading::Text(word.into()));
    match inner {
        None if *first == step && is_variable(rest, 0) => word("1"),
        Some(inner) if *first == step => word(&links::<0>(inner)?.len().to_string()),
        Some(inner) if *first == result && is_variable(inner, 1) => word("true"),
        Some(inner) if *first == result && is_variable(inner, 0) => word("false"),
        Some(inner) if *after_element(first)? == step => {
            Some(Reading::Group("[", links::<1>(inner)?.concat(), "]"))
        }
        None if *after_element(after_element(first)?)? == result => match Part::root(rest).spine() {
            (head, parts) if is_variable(head.term, 0) && parts.len() == 2 => {
                Some(Reading::Group("(", parts.iter().map(|part| part.term).collect(), ")"))
            }
            _ => None,
        },
        _ => None,
    }
}

fn lambda(term: &Term) -> Option<(&Term, &Term)> {
    if let Phrase::Lambda(annotation, body) = Phrase::of(term) {
        Some((annotation?.term, body.term))
    } else {
        None
    }
}

fn is_variable(term: &Term, index: u32) -> bool {
    matches!(*term.form(), Form::Bound(other) if other == index)
}

/// The range of `A → T`, where `X` is not free in `A`.
fn after_element(of: &Term) -> Option<&Term> {
    let Phrase::Arrow(element, range) = Phrase::of(of) else { return None };
    let mentions_result = element.term.walk().any(|(part, place)| is_variable(part, place.depth + 1));
    (!mentions_result).then_some(range.term)
}

/// The `N` elements of each link of `c a (c b (… n))`, where `c` and `n` are the two nearest binders.
fn links<const N: usize>(mut chain: &Term) -> Option<Vec<[&Term; N]>> {
    let mut links = Vec::new();
    while !is_variable(chain, 0) {
        let (head, parts) = Part::root(chain).spine();
        let (rest, elements) = parts.split_last().filter(|_| is_variable(head.term, 1))?;
        links.push(<[Part; N]>::try_from(elements).ok()?.map(|element| element.term));
        chain = rest.term;
    }
    Some(links)
}
