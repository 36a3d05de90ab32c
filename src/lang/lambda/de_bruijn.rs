//! Writes a term with de Bruijn indices in place of names.

use rustc_hash::FxHashMap;

use super::program::Program;
use crate::answer::{Answer, Status};
use crate::calculus::{Code, Form, Op, Style, too_large};
use crate::engine::Spent;
use crate::language::View;
use crate::limits;
use crate::shape::{Action, Block, Role, Writer};
use crate::source::{Error, Result};

/// What becomes of free variables.
#[derive(Clone, Copy, PartialEq)]
pub enum Free {
    Numbered,
    Constants,
}

#[derive(Clone, Copy, PartialEq)]
enum Convention {
    /// Nadathur's: `λ λ #2`.
    FromOne,
    /// Stump's: `λ.λ.1`.
    FromZero,
}

pub fn translate(program: &Program, treatment: Free) -> Result<Answer> {
    let (mut free, mut numbers) = (Vec::new(), FxHashMap::default());
    for (term, _) in program.start.walk() {
        let Form::Free(name) = term.form() else { continue };
        if treatment == Free::Constants && &**name == "nil" {
            return Err(Error::new(term.span(), "the free variable `nil` cannot become a constant")
                .help("in `suspension` it is the empty environment, so give it another name"));
        }
        numbers.entry(&**name).or_insert_with(|| {
            free.push(&**name);
            free.len() - 1
        });
    }
    let fate = match treatment {
        _ if free.is_empty() => "",
        Free::Numbered => " Free variables count on from there.",
        Free::Constants => " Free variables stay, as constants.",
    };
    numbers.retain(|_, _| treatment == Free::Numbered);
    let code = Code::new(&program.start);
    let print =
        |convention, bytes| program.source.print_within(bytes, |out| write(&code, &numbers, convention, out));
    let term = print(Convention::FromOne, limits::TERM_TEXT);
    if term.cut {
        return Err(too_large(Spent::Size("the term")));
    }
    let snippet = format!("#lang suspension\n{}\n", term.text);
    let numbering = (!numbers.is_empty()).then(|| Block::text("Free, in order", free.join(", ")));
    Ok(Answer::new(Status::Ok)
        .with("term", &term.text)
        .with("source", &snippet)
        .with("free", &free)
        .verdict(format!("Each bound variable becomes the number of lambdas out to its binder.{fate}"))
        .show(program.shown("With names", &program.start, Style::default()))
        .show(Block::text("Indices from 1", term))
        .show(Block::text("Indices from 0", print(Convention::FromZero, limits::OUTPUT)))
        .show_all(numbering)
        .show(Block::Action(Action::new("Run it with suspensions", View::Steps).source(snippet))))
}

/// A free variable that has no number keeps its name.
fn write(code: &Code, free: &FxHashMap<&str, usize>, convention: Convention, out: &mut Writer) {
    // Where each open lambda and parenthesis ends.
    let (mut binders, mut parentheses, mut previous) = (Vec::new(), Vec::new(), None);
    for (position, op, end) in code.nodes() {
        let is_argument = matches!(previous, Some(Op::Bound(_) | Op::Free(_)));
        out.push(if is_argument { " " } else { "" });
        let is_enclosed = match op {
            Op::App(_) => is_argument,
            Op::Lam(_) => is_argument || matches!(previous, Some(Op::App(_))),
            _ => false,
        };
        if is_enclosed {
            out.push("(");
            parentheses.push(end);
        }
        let index = match op {
            Op::Bound(index) => Some(index as usize),
            Op::Free(name) => {
                let number = free.get(&**code.name(name));
                if number.is_none() {
                    out.push_as(Role::Name, code.name(name));
                }
                number.map(|number| binders.len() + number)
            }
            Op::Lam(_) => {
                out.symbol("λ", "\\");
                out.push(if convention == Convention::FromOne { " " } else { "." });
                binders.push(end);
                None
            }
            _ => None,
        };
        if let Some(index) = index {
            out.push(&if convention == Convention::FromOne {
                format!("#{}", index + 1)
            } else {
                index.to_string()
            });
        }
        while binders.pop_if(|end| *end == position + 1).is_some() {}
        while parentheses.pop_if(|end| *end == position + 1).is_some() {
            out.push(")");
        }
        previous = Some(op);
    }
}
