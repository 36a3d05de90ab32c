//! `|t|`, the de Bruijn term that a suspension term stands for, and the same term with names.

use rustc_hash::FxHashSet;

use super::expression::Expr;
use super::form::{Form, as_length};
use super::options::{Semantics, Strategy, Target};
use super::print::{self, SHOWN, Style};
use super::program::Programs;
use super::rules::Rules;
use super::{eager, machine, marks};
use crate::answer::{Answer, Status};
use crate::calculus::{Name, Term, too_large};
use crate::engine::{Budget, Spent};
use crate::language::View;
use crate::limits;
use crate::shape::{Action, Block};
use crate::source::{Error, Source, Span};
use crate::types::write_untyped;

/// The words that `lambda` reserves, and `suspension` does not.
const RESERVED: [&str; 3] = ["in", "fun", "lambda"];
/// What nameless lambdas are called, by their depth.
const NAMES: [&str; 6] = ["x", "y", "z", "u", "v", "w"];

/// `|term|`: its normal form under the reading and merging rules.
pub fn read_out(term: &Expr, work: &mut Budget) -> Result<Expr, Spent> {
    let rules = Rules { semantics: Semantics::Full, strategy: Strategy::NormalOrder, contracts: false };
    let outcome = machine::run(rules, term, u64::MAX, work);
    outcome.end.map(|()| outcome.term)
}

/// A de Bruijn term with names. The k-th free index is `vk`.
pub fn named(term: &Expr) -> Result<Term, Spent> {
    if term.size() > limits::TERM_NODES.into() {
        return Err(Spent::Size("the term"));
    }
    let nodes: Vec<_> = term.walk(|_, _| true).collect();
    let constants: FxHashSet<&str> = constants(term).collect();
    let mut built = Vec::new();
    for (node, depth) in nodes.into_iter().rev() {
        let mut part = || built.pop().unwrap_or_else(|| Term::bound(0));
        let new = match node.form() {
            Form::Constant(name) => Term::free(name.clone()),
            Form::Index(i) if eager::has_free(node, depth) => {
                let mut name = format!("v{}", i - depth);
                while constants.contains(&*name) {
                    name.push('\'');
                }
                Term::free(name.into())
            }
            Form::Index(i) => Term::bound(as_length(i) as u32 - 1),
            Form::Lam(hint, _) => {
                let given = hint.0.clone().filter(|name| !RESERVED.contains(&&**name));
                Term::lam(
                    given.unwrap_or_else(|| Name::from(NAMES[depth as usize % NAMES.len()])),
                    None,
                    part(),
                )
            }
            _ => Term::app(part(), part()),
        };
        built.push(new);
    }
    Ok(built.pop().unwrap_or_else(|| Term::bound(0)))
}

fn constants(term: &Expr) -> impl Iterator<Item = &str> {
    term.walk(|_, _| true)
        .filter_map(|(node, _)| if let Form::Constant(name) = node.form() { Some(&**name) } else { None })
}

pub fn translate(source: &Source) -> Result<Answer, Error> {
    let programs = Programs::one(source)?;
    let program = programs.formed(programs.semantics())?.swap_remove(0).expr;
    let target = source.choice("to");
    let result = programs
        .starts(if target == Target::Annotated { Semantics::Annotated } else { Semantics::Eager })?
        .swap_remove(0);
    let marked = |marks| source.print(|out| print::write(&result, Style { marks, ..Style::default() }, out));
    let (verdict, label, mut printed, heading) = match target {
        Target::Lambda => {
            let term = named(&result).map_err(too_large)?;
            check_constants(&result)?;
            let verdict =
                "The substitutions are carried out, and the indices get names. No redex is contracted.";
            (
                verdict,
                "With names",
                source.print(|out| write_untyped(&term, <_>::default(), out)),
                "#lang lambda\n#prelude off",
            )
        }
        Target::DeBruijn => {
            let verdict = "The substitutions are carried out. No redex is contracted.";
            (verdict, "De Bruijn term", marked(marks::binders(&result)), "#lang suspension")
        }
        Target::Annotated => {
            let verdict =
                "A substitution can skip what is marked `_c`, for closed. What is marked `_o` may be open.";
            (verdict, "Annotated", marked(marks::marked_closed(&result)), "#lang suspension")
        }
    };
    if printed.cut {
        return Err(too_large(Spent::Size("the term")));
    }
    let snippet = format!("{heading}\n{}\n", printed.text);
    let answer = Answer::new(Status::Ok).with("term", &printed.text).with("source", &snippet);
    printed.clip(SHOWN);
    Ok(answer
        .verdict(verdict)
        .show(print::shown(source, "Program", &program))
        .show(Block::text(label, printed))
        .show(Block::Action(Action::new("Run the translation", View::Steps).source(snippet))))
}

fn check_constants(term: &Expr) -> Result<(), Error> {
    constants(term).find(|name| RESERVED.contains(name)).map_or(Ok(()), |name| {
        Err(Error::new(Span::default(), format!("the constant `{name}` cannot become a variable"))
            .help("it is a reserved word in `lambda`, so give it another name"))
    })
}
