//! Writes a term with de Bruijn indices in place of names.

use rustc_hash::FxHashMap;

use super::program::Program;
use crate::answer::{Answer, Status};
use crate::calculus::{Code, Op, Style};
use crate::engine::Spent;
use crate::limits;
use crate::shape::{Block, Writer};

#[derive(Clone, Copy, PartialEq)]
enum Convention {
    /// Nadathur's: from `#1`, with every parenthesis.
    FromOne,
    /// Stump's: `λ.λ.1`.
    FromZero,
}

pub fn translate(program: &Program) -> Result<Answer, Spent> {
    let (mut free, mut numbers) = (Vec::new(), FxHashMap::default());
    for name in program.start.free_variables() {
        numbers.entry(&**name).or_insert_with(|| {
            free.push(&**name);
            free.len() - 1
        });
    }
    let code = Code::new(&program.start);
    let print =
        |convention, bytes| program.source.print_within(bytes, |out| write(&code, &numbers, convention, out));
    let term = Some(print(Convention::FromOne, limits::TERM_TEXT))
        .filter(|term| !term.cut)
        .ok_or(Spent::Size("the term"))?;
    let numbering = (!free.is_empty()).then(|| Block::text("Free, in order", free.join(", ")));
    Ok(Answer::new(Status::Ok)
        .with("term", &term.text)
        .with("source", format!("#lang suspension\n{}\n", term.text))
        .with("free", &free)
        .verdict("Each variable becomes the number of lambdas out to its binder. Free variables count on from there.")
        .show(program.shown("With names", &program.start, Style::default()))
        .show(Block::text("Indices from 1", term))
        .show(Block::text("Indices from 0", print(Convention::FromZero, limits::OUTPUT)))
        .show_all(numbering))
}

fn write(code: &Code, free: &FxHashMap<&str, usize>, convention: Convention, out: &mut Writer) {
    // Where each open lambda and parenthesis ends.
    let (mut binders, mut parentheses, mut previous) = (Vec::new(), Vec::new(), None);
    for (position, op, end) in code.nodes() {
        let is_argument = matches!(previous, Some(Op::Bound(_) | Op::Free(_)));
        out.push(if is_argument { " " } else { "" });
        let is_enclosed = match op {
            Op::App(_) => convention == Convention::FromOne || is_argument,
            Op::Lam(_) => {
                convention == Convention::FromOne || is_argument || matches!(previous, Some(Op::App(_)))
            }
            _ => false,
        };
        if is_enclosed {
            out.push("(");
            parentheses.push(end);
        }
        let index = match op {
            Op::Bound(index) => Some(index as usize),
            Op::Free(name) => free.get(&**code.name(name)).map(|number| binders.len() + number),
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
