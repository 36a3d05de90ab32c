//! Makes a program ready to run: reads it, types it, and writes out what depends on its types.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::parse::Text;
use super::{Expressions, Ground, Phrase, Primitive, Printer, Typing, construct, subphrases};
use crate::answer::{Answer, Status};
use crate::calculus::{Built, Definitions, Form, Name, Part, Style, Term, too_large};
use crate::engine::{Budget, Spent};
use crate::formula::{Expr, Reader, State};
use crate::limits;
use crate::shape::{Block, Role};
use crate::source::{Error, Result, Source};
use crate::types::{Type, Types};

/// Bytes of a term that is shown to a person beside others.
const SHOWN: usize = 4_000;

/// What the terms of a file refer to.
pub struct Setting {
    pub source: Source,
    pub expressions: Expressions,
    pub definitions: Definitions,
    pub types: Types,
    pub(super) arithmetic: Reader,
    pub(super) invariants: Vec<Expr>,
    /// A loop stays a construct, with its invariant.
    pub(super) keeps_loops: bool,
    /// Free names that the definition just before them bound, each with that definition.
    pub(super) escaped: FxHashMap<Name, Name>,
}

/// What becomes of a free name that is not a global variable.
#[derive(Clone, Copy, PartialEq)]
pub enum FreeNames {
    Unbound,
    Inferred,
}

pub struct Program {
    pub setting: Setting,
    pub written: Term,
    /// With no annotations, and with `if0`, `begin` and `Ω` at ground types only.
    pub term: Term,
    pub of: Type,
    pub globals: State,
    pub(super) free: Vec<(Name, Type)>,
    pub(super) claim: Option<[Expr; 2]>,
}

/// The two programs of `compare`, typed together as one.
pub struct Pair {
    pub both: Program,
    pub written: [Term; 2],
    pub sides: [Term; 2],
}

impl Setting {
    pub fn new(source: &Source, expressions: Expressions) -> Result<Self> {
        Ok(Setting {
            source: source.clone(),
            expressions,
            definitions: Definitions::default(),
            types: Types::default(),
            arithmetic: Reader::new(false)?,
            invariants: Vec::new(),
            keeps_loops: false,
            escaped: FxHashMap::default(),
        })
    }

    /// Those of the option `state`, and in a triple every free name.
    pub(super) fn globals(&self, Text { term, claim }: &Text) -> Result<State> {
        let asserted = claim.iter().flatten().flat_map(Expr::free_variables);
        let asserted = asserted.filter(|name| self.definitions.get(name).is_none());
        let names = asserted.chain(claim.iter().flat_map(|_| term.free_variables().cloned()));
        let globals = names.map(|name| (name, IBig::ZERO)).collect::<State>().with_option(&self.source)?;
        let is_natural = self.expressions == Expressions::Passive;
        if let Some((name, _)) = globals.iter().find(|(_, value)| is_natural && **value < IBig::ZERO) {
            return Err(Error::new(self.source.option_span("state"), format!("`{name}` cannot be negative"))
                .help("a variable holds a natural number"));
        }
        Ok(globals)
    }

    /// Reads the program. If a number is given, each recursion is unrolled so many times.
    pub fn load(mut self, free_names: FreeNames, unroll: Option<u64>) -> Result<Program> {
        let source = self.source.clone();
        let text = self.read(source.program())?;
        self.prepare(text, free_names, unroll)
    }

    pub fn load_pair(mut self) -> Result<Pair> {
        let source = self.source.clone();
        let [first, second] = source.both_programs()?;
        let (first, second) = (self.read(first)?, self.read(second)?);
        let term = Primitive::Same.on([first.term, second.term.clone()]).as_program(second.term.span())?;
        let both = self.prepare(Text { term, claim: first.claim }, FreeNames::Inferred, None)?;
        let sides = |term: &Term| [0, 1].map(|side| subphrases(Part::root(term))[side].term.clone());
        Ok(Pair { written: sides(&both.written), sides: sides(&both.term), both })
    }

    fn prepare(mut self, text: Text, free_names: FreeNames, unroll: Option<u64>) -> Result<Program> {
        let (globals, mut work) = (self.globals(&text)?, self.source.budget(limits::WORK * 3));
        let typing =
            Typing::new(&self, &text.term, &globals, free_names, &mut work).map_err(too_large)?.checked()?;
        let term = elaborate(&typing, self.expressions, unroll, &mut work).map_err(too_large)?;
        let (of, free) = (typing.root().assigned, typing.free.into_iter().collect());
        self.types = typing.types;
        Ok(Program { setting: self, written: text.term, term, of, globals, free, claim: text.claim })
    }

    /// A term for a person to read.
    pub fn shown(&self, label: &str, term: &Term, marks: Vec<(u32, Role)>) -> Block {
        let style = Style { marks, ..Style::default() };
        Block::text(label, self.source.print_within(SHOWN, |out| Printer::new(self).print(term, style, out)))
    }

    /// The whole of a term, as text that parses again.
    pub fn text(&self, term: &Term) -> Option<String> {
        Printer::new(self).whole(term).whole()
    }

    /// The same for the subterm at a position, with the names that are bound around it.
    pub fn text_at(&self, term: &Term, position: u32) -> Option<String> {
        let focus = term.focus(position);
        let style = Style { scope: &focus.scope(), ..Style::default() };
        let whole = self.source.print(|out| Printer::new(self).print(focus.term, style, out));
        whole.whole()
    }

    pub fn erased(&self, term: &Term) -> Result<Term> {
        term.restyle(&mut self.source.budget(limits::WORK * 2), |term, _| unannotated(term))
            .map_err(too_large)
    }

    /// Compares two terms up to the names of bound variables. `what` they are is for the verdict: "terms".
    pub fn alpha_compared(&self, what: &str, [first, second]: [&Term; 2]) -> Answer {
        if first == second {
            return Answer::new(Status::Equivalent)
                .with("witness", self.text(first))
                .verdict(format!("The two {what} are the same, up to the names of bound variables."))
                .show(self.shown("Both", first, Vec::new()));
        }
        let mut pending = vec![[first, second].map(Part::root)];
        let mut fault = pending[0];
        while let Some(parts) = pending.pop().filter(|[one, other]| one.term != other.term) {
            fault = parts;
            let differing = aligned(parts).into_iter().flatten().find(|[one, other]| one.term != other.term);
            pending.extend(differing);
        }
        Answer::new(Status::Different)
            .with("witness", [self.text(first), self.text(second)])
            .verdict(format!("The two {what} differ in more than the names of bound variables."))
            .show(self.shown("First", first, vec![(fault[0].position(), Role::Fault)]))
            .show(self.shown("Second", second, vec![(fault[1].position(), Role::Fault)]))
    }
}

/// The parts of two phrases side by side, if the same construct makes both.
pub fn aligned<'a>([one, other]: [Part<'a>; 2]) -> Option<Vec<[Part<'a>; 2]>> {
    let head = |part| {
        construct(part).map(|(primitive, _)| primitive).filter(|it| !matches!(it, Primitive::Operator(_)))
    };
    let parts =
        |part| if head(part).is_some() { subphrases(part).to_vec() } else { part.children().collect() };
    let is_alike = head(one) == head(other) && one.term.starts_like(other.term);
    is_alike.then(|| parts(one).into_iter().zip(parts(other)).map(<[_; 2]>::from).collect())
}

/// `compare` by `alpha`, which needs no types.
pub fn compare_alpha(source: &Source, expressions: Expressions) -> Result<Answer> {
    let mut setting = Setting::new(source, expressions)?;
    let [first, second] = source.both_programs()?;
    let (first, second) = (setting.read(first)?.term, setting.read(second)?.term);
    Ok(setting.alpha_compared("phrases", [&setting.erased(&first)?, &setting.erased(&second)?]))
}

impl Program {
    pub fn ground(&self) -> Option<Ground> {
        Ground::of(&self.setting.types, self.of)
    }

    /// Refuses a procedure. `what` needs a program.
    pub fn ground_for(&self, what: &str) -> Result<Ground> {
        self.ground().ok_or_else(|| {
            Error::new(
                self.written.span(),
                format!("{what} needs a program of ground type, but this is a procedure"),
            )
            .help("apply it to its arguments")
        })
    }
}

fn unannotated(term: Term) -> Term {
    match term.form() {
        Form::Lam(binder, body) if binder.annotation.is_some() => {
            Term::lam(binder.name.clone(), None, body.clone())
        }
        _ => term,
    }
}

/// Erases the annotations, expands the abbreviations, and unrolls if asked. What needs none of that is kept.
fn elaborate(
    typing: &Typing,
    expressions: Expressions,
    unroll: Option<u64>,
    work: &mut Budget,
) -> std::result::Result<Term, Spent> {
    let mut changes: Vec<(u32, Type)> = Vec::new();
    for node in &typing.nodes {
        let is_changed = match (node.part.term.form(), Phrase::of(node.part)) {
            (Form::Lam(binder, _), _) => binder.annotation.is_some(),
            (_, Phrase::Fix(_)) => unroll.is_some(),
            (_, Phrase::If(..) | Phrase::Sequence(..) | Phrase::Omega) => {
                expressions == Expressions::Active && typing.types.as_arrow(node.assigned).is_some()
            }
            _ => false,
        };
        changes.extend(is_changed.then_some((node.part.position(), node.assigned)));
    }
    changes.sort_unstable();
    let next_change = |position: u32| changes.get(changes.partition_point(|(at, _)| *at < position));
    typing.root().part.term.rewrite(
        work,
        |term, place, _| {
            let is_kept =
                next_change(place.position).is_none_or(|(at, _)| *at >= place.position + term.size());
            Ok(is_kept.then(|| term.clone()))
        },
        |_, place, term, work| {
            let Some((_, of)) =
                next_change(place.position).filter(|(at, _)| *at == place.position && !term.is_lambda())
            else {
                return Ok(Built::Done(unannotated(term)));
            };
            let arity = Ground::after_arguments(&typing.types, *of).0.len();
            Ok(Built::Done(match Phrase::of(Part::root(&term)) {
                // ⟦(rec M)⟧ᵢ = ⟦M⟧ᵢ (… (⟦M⟧ᵢ Ω) …)
                Phrase::Fix(function) => {
                    let bottom = expanded(&Primitive::Omega.term(), arity, work)?;
                    (0..unroll.unwrap_or_default()).try_fold(bottom, |inner, _| {
                        work.spend(4)?;
                        Term::app(function.term.clone(), inner).checked()
                    })?
                }
                _ => expanded(&term, arity, work)?,
            }))
        },
    )
}

/// `λx⃗. (if0 L (M x⃗) (N x⃗))`, `λx⃗. (begin M (N x⃗))` or `λx⃗. Ω`.
fn expanded(term: &Term, arity: usize, work: &mut Budget) -> std::result::Result<Term, Spent> {
    work.spend(16 * arity as u64)?;
    let shifted = term.shift(arity as i32, work)?;
    let (head, operands) = Part::root(&shifted).spine();
    let operands = operands.iter().enumerate().map(|(index, operand)| {
        let parameters = (0..if index == 0 { 0 } else { arity as u32 }).rev().map(Term::bound);
        parameters.fold(operand.term.clone(), Term::app)
    });
    let body = operands.fold(head.term.clone(), Term::app);
    Ok((0..arity).rev().fold(body, |body, index| Term::lam(parameter(index, arity, "x"), None, body)))
}

/// The name of one of `count` parameters: `x`, or `x1`, `x2`, …
pub fn parameter(index: usize, count: usize, stem: &str) -> Name {
    if count == 1 { stem.into() } else { format!("{stem}{}", index + 1).into() }
}
