//! A file as it was read, and as it runs: with its definitions written out and its ascriptions dropped.

use rustc_hash::FxHashSet;

use super::datatypes::{Datatypes, is_capitalised};
use super::parse::{Item, parse};
use super::phrase::{self, APPEND, NIL, Phrase, defined_name};
use super::print::Printer;
use crate::calculus::{Built, Definitions, Form, Part, Place, Term, too_large};
use crate::engine::{Budget, Spent};
use crate::limits;
use crate::source::{Error, Result, Section, Source, Span};
use crate::types::Type;

const PRELUDE: &str = "
    let not b = if b then false else true;
    let fst (x, y) = x;
    let snd (x, y) = y;
    let head (x :: r) = x;
    let tail (x :: r) = r;
    let rec length l = match l with [] -> 0 | x :: r -> 1 + length r;
    let rec append l m = match l with [] -> m | x :: r -> x :: append r m;
    let rec concat l = match l with [] -> [] | x :: r -> append x (concat r);
    let rec map f l = match l with [] -> [] | x :: r -> f x :: map f r;
    let rec filter p l = match l with [] -> [] | x :: r -> if p x then x :: filter p r else filter p r;
    let rec take n l = if n <= 0 then [] else match l with [] -> [] | x :: r -> x :: take (n - 1) r;
    let rec zipWith f l m = match (l, m) with (x :: r, y :: s) -> f x y :: zipWith f r s | _ -> [];
    ()";

pub fn predefined() -> Vec<&'static str> {
    PRELUDE.split("let ").skip(1).filter_map(|rest| rest.split(' ').find(|word| *word != "rec")).collect()
}

/// Further names for definitions of the prelude, which no program can hide.
const ALIASES: [(&str, &str); 6] = [
    (APPEND, "append"),
    ("List.length", "length"),
    ("List.append", "append"),
    ("List.concat", "concat"),
    ("List.map", "map"),
    ("List.filter", "filter"),
];

/// What was read, with definitions still used by name. This is what is typed.
pub struct File {
    pub source: Source,
    pub known: Datatypes,
    pub prelude: Vec<Item>,
    /// The definitions, with each program's term after its own.
    pub items: Vec<Item>,
}

/// What runs.
pub struct Program {
    pub file: File,
    pub definitions: Definitions,
    /// The definitions that are components of a mutual recursion.
    pub components: FxHashSet<Term>,
    /// Each definition that is only another name for an earlier one, with that one.
    pub synonyms: Vec<[Term; 2]>,
    /// One term, or the two that are compared.
    pub terms: Vec<Term>,
}

impl File {
    pub fn read(source: &Source) -> Result<File> {
        File::of(source, &[source.program()])
    }

    pub fn read_both(source: &Source) -> Result<File> {
        File::of(source, &source.both_programs()?)
    }

    fn of(source: &Source, sections: &[Section]) -> Result<File> {
        let (mut known, work) = (Datatypes::built_in(), &mut source.budget(limits::WORK));
        let mut prelude = parse(Section::detached(PRELUDE), &mut known, work)?;
        prelude.retain(|item| !item.names.is_empty());
        prelude.extend(
            ALIASES.map(|(alias, name)| Item { names: vec![alias.into()], term: Term::free(name.into()) }),
        );
        let mut items = Vec::new();
        for section in sections {
            items.extend(parse(*section, &mut known, work)?);
        }
        Ok(File { source: source.clone(), known, prelude, items })
    }

    /// Drops ascriptions, and annotations that hold a type variable.
    fn erase(&self, node: Term, work: &mut Budget) -> std::result::Result<Term, Spent> {
        let mut is_open = |written: Type| Ok(!self.known.types.unknowns(&[written], work)?.is_empty());
        if !matches!(node.form(), Form::Lam(..) | Form::Annotated(..)) {
            return Ok(node);
        }
        Ok(match Phrase::of(Part::root(&node)) {
            Phrase::Ascribe(inner, _) => inner.term.clone(),
            Phrase::Constructor(_, Some(element)) if is_open(element)? => phrase::constructor(NIL),
            Phrase::Lambda(lambda) if lambda.annotation.map_or(Ok(false), is_open)? => {
                Term::lam(lambda.name.clone(), None, lambda.body.term.clone())
            }
            _ => node,
        })
    }
}

/// Whether a constructor that was never declared is a fault. A term may be compared without its datatypes.
#[derive(Clone, Copy, PartialEq)]
pub enum Undeclared {
    Refused,
    Allowed,
}

impl Program {
    pub fn load(source: &Source) -> Result<Program> {
        Program::new(File::read(source)?, Undeclared::Refused)
    }

    pub fn new(file: File, undeclared: Undeclared) -> Result<Program> {
        let (mut definitions, mut components, mut terms) = <(Definitions, FxHashSet<_>, Vec<_>)>::default();
        let (mut synonyms, work) = (Vec::new(), &mut file.source.budget(limits::WORK));
        for item in file.prelude.iter().chain(&file.items) {
            // Where something is to be written out or dropped. All else is kept, and not copied.
            let mut changing = Vec::new();
            for (part, place) in item.term.walk() {
                if let Form::Free(name) = part.form()
                    && definitions.get(name).is_none()
                    && (undeclared == Undeclared::Refused || !is_capitalised(name))
                {
                    return Err(unbound(name, part.span(), item));
                }
                changing.extend(may_change(part).then_some(place.position));
            }
            let meaning = |term: &Term, Place { position, .. }, _: &mut Budget| {
                let next = changing.get(changing.partition_point(|&at| at < position));
                Ok(match term.form() {
                    Form::Free(name) => definitions.get(name).cloned(),
                    _ => next.is_none_or(|&at| at >= position + term.size()).then(|| term.clone()),
                })
            };
            let erased =
                item.term.rewrite(work, meaning, |_, _, new, work| file.erase(new, work).map(Built::Done));
            let term = erased.map_err(|spent| Error { span: item.term.span(), ..too_large(spent) })?;
            for (name, meaning) in item.meanings(&term) {
                let defined = definitions.define(name, &meaning);
                synonyms.extend(defined_name(&meaning).is_some().then(|| [defined.clone(), meaning.clone()]));
                components.extend((item.names.len() > 1).then_some(defined));
            }
            terms.extend(item.names.is_empty().then_some(term));
        }
        Ok(Program { file, definitions, components, synonyms, terms })
    }

    pub fn source(&self) -> &Source {
        &self.file.source
    }

    pub fn printer(&self) -> Printer<'_> {
        Printer::new(&self.file, &self.definitions)
    }
}

/// Whether a node may run as something other than what was read.
fn may_change(node: &Term) -> bool {
    match node.form() {
        Form::Free(_) | Form::Annotated(..) => true,
        Form::Lam(binder, _) => binder.annotation.is_some(),
        _ => defined_name(node).is_some(),
    }
}

/// The complaint about a name, used in an item, that means nothing there.
pub fn unbound(name: &str, span: Span, item: &Item) -> Error {
    if is_capitalised(name) {
        return Error::new(span, format!("there is no constructor `{name}`"))
            .help(format!("declare it, as in `type t = {name} | …;`, or start a variable in lower case"));
    }
    Error::new(span, format!("`{name}` is not defined")).help(match name {
        _ if item.names.iter().any(|own| **own == *name) => "a definition that uses itself starts with `let rec`",
        _ if name.contains('.') => "`List` has only `length`, `append`, `concat`, `map` and `filter`",
        "where" | "case" | "when" | "otherwise" => "this word of OCaml or Haskell is left out; use `let`, `match` or `if`",
        _ => "bind it with a lambda or a `let`, or define it earlier; a function that uses itself needs `let rec`",
    })
}
