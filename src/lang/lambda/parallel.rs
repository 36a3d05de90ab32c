//! Parallel reduction, `t ⇒ t′`: any set of a term's redexes is contracted at once, and none that this
//! creates. Contracting them all gives the complete development `t*`.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::program::Program;
use crate::answer::{Record, Status};
use crate::calculus::{Built, Form, Label, Name, Place, READABLE, State, Style, Term, beta_redexes};
use crate::engine::{Budget, Halt, Highlights, Spent, Step, System};
use crate::language::Verb;
use crate::limits;
use crate::shape::{Block, Derivation, Inference, Marked, Role, Writer};
use crate::source::Source;
use crate::words::counted;

/// The redexes of which every subset is offered.
const MOST_REDEXES: usize = 12;
/// The steps that are marked in a term. More would bury it.
const MOST_MARKED: usize = 16;
/// The redexes that can be ticked, and the bytes of the term beside each.
const MOST_TICKED: usize = 8;
const TICKED_TEXT: usize = 400;
/// The most nodes of a term whose derivation is given, since it repeats the term at every level.
const DERIVABLE: u32 = 1_000;

/// The positions of some redexes, in order.
pub type Redexes = Rc<[u32]>;

/// Contracts the chosen redexes, innermost first, and tells `seen` the result for every subterm rebuilt.
fn contract_seen(
    term: &Term,
    chosen: &[u32],
    work: &mut Budget,
    skips_normal: bool,
    mut seen: impl FnMut(Place, &Term),
) -> Result<Term, Spent> {
    term.rewrite(
        work,
        |term, _, _| Ok((skips_normal && term.is_beta_normal()).then(|| term.clone())),
        |old, place, new, work| {
            let result =
                if chosen.binary_search(&place.position).is_ok() { new.contractum(work)? } else { new };
            let result = if result == *old { old.clone() } else { result };
            seen(place, &result);
            Ok(Built::Done(result))
        },
    )
}

pub fn contract(term: &Term, chosen: &[u32], work: &mut Budget) -> Result<Term, Spent> {
    contract_seen(term, chosen, work, true, |_, _| {})
}

/// `t*`
pub fn development(term: &Term, work: &mut Budget) -> Result<Term, Spent> {
    contract(term, &beta_redexes(term).collect::<Vec<_>>(), work)
}

/// Gives every redex a label, by which labelled reduction knows its residuals.
pub fn labelled(term: &Term, work: &mut Budget) -> Result<Term, Spent> {
    let redexes: Vec<u32> = beta_redexes(term).collect();
    term.restyle(work, |term, place| match redexes.binary_search(&place.position) {
        Ok(number) => term.with_label(Label::Residual(number as u32)),
        Err(_) => term,
    })
}

/// Every subset, counting in binary with the first redex as the lowest bit.
fn subsets(redexes: &[u32]) -> impl Iterator<Item = Redexes> {
    let redexes = &redexes[..redexes.len().min(u64::BITS as usize - 1)];
    (0..1_u64 << redexes.len()).map(move |subset| {
        redexes
            .iter()
            .enumerate()
            .filter(|(bit, _)| subset >> bit & 1 == 1)
            .map(|(_, position)| *position)
            .collect()
    })
}

/// The redexes to contract so that `from ⇒ to`, if there are any. Only under a redex is there a choice.
pub fn search(from: &Term, to: &Term, work: &mut Budget) -> Result<Option<Vec<u32>>, Spent> {
    let (mut chosen, mut pending) = (Vec::new(), vec![(from, 0, to)]);
    'pairs: while let Some((from, position, to)) = pending.pop() {
        work.spend(1)?;
        match (from.form(), to.form()) {
            _ if from == to => {}
            (Form::App(function, _), _) if function.is_lambda() => {
                let redexes: Vec<u32> = beta_redexes(from).collect();
                for subset in [redexes.as_slice().into()].into_iter().chain(subsets(&redexes)) {
                    if contract(from, &subset, work)? == *to {
                        chosen.extend(subset.iter().map(|inner| position + inner));
                        continue 'pairs;
                    }
                }
                return Ok(None);
            }
            (Form::Lam(_, body), Form::Lam(_, reduct)) => pending.push((body, position + 1, reduct)),
            (Form::App(function, argument), Form::App(left, right)) => {
                pending.extend([
                    (argument, position + 1 + function.size(), right),
                    (function, position + 1, left),
                ]);
            }
            _ => return Ok(None),
        }
    }
    Ok(Some(chosen))
}

/// The derivation of the step that contracts the chosen redexes, if the term is small enough for one.
pub fn derivation(program: &Program, term: &Term, chosen: &[u32], folded: bool) -> Option<Derivation> {
    let term = (term.size() <= DERIVABLE).then(|| term.as_printed())?;
    let mut results = Vec::new();
    let mut work = program.source.budget(limits::WORK);
    contract_seen(&term, chosen, &mut work, false, |place, result| {
        results.push((place.position, result.clone()))
    })
    .ok()
    .filter(|result| result.size() <= DERIVABLE * 20)?;

    let (mut derivation, mut proved) = (Derivation::new("parallel"), Vec::new());
    let is_chosen = |position: u32| chosen.binary_search(&position).is_ok();
    for (position, result) in results {
        let focus = term.focus(position);
        let (rule, premises) = match focus.term.form() {
            // The premise of `par-beta` is about the body of its lambda.
            Form::Lam(..) if position.checked_sub(1).is_some_and(is_chosen) => continue,
            Form::Lam(..) => ("par-lam", 1),
            Form::App(..) if is_chosen(position) => ("par-beta", 2),
            Form::App(..) => ("par-app", 2),
            _ => ("par-var", 0),
        };
        let scope: Vec<Name> = focus.scope();
        let conclusion = program.judgement([focus.term, &result], [" ⇒ ", " => "], &scope, folded);
        let premises = proved.split_off(proved.len() - premises);
        proved.push(derivation.add(Inference::new(rule, conclusion, premises)).ok()?);
    }
    Some(derivation)
}

pub struct Parallel(pub Program);

impl System for Parallel {
    type Term = Term;
    type Site = Redexes;

    fn source(&self) -> &Source {
        &self.0.source
    }

    fn start(&self) -> Term {
        self.0.start.clone()
    }

    fn steps(&self, term: &Term, work: &mut Budget) -> Result<Vec<Step<Redexes>>, Spent> {
        let redexes: Vec<u32> = beta_redexes(term).take(MOST_REDEXES).collect();
        let (mut steps, mut results) = (Vec::new(), FxHashSet::default());
        for subset in subsets(&redexes) {
            if results.insert(contract(term, &subset, work)?) {
                steps.push(Step::new("par", subset));
            }
        }
        Ok(steps)
    }

    fn lists_every_step(&self, term: &Term) -> bool {
        beta_redexes(term).nth(MOST_REDEXES).is_none()
    }

    fn take(&self, term: &Term, step: &Step<Redexes>, work: &mut Budget) -> Result<Term, Spent> {
        contract(term, &step.site, work)
    }

    fn choose(&self, term: &Term, _taken: usize, _work: &mut Budget) -> Result<Option<Step<Redexes>>, Spent> {
        Ok((!term.is_beta_normal()).then(|| Step::new("par", beta_redexes(term).collect())))
    }

    fn halt(&self, term: &Term) -> Halt {
        self.0.halted(term.is_lambda())
    }

    fn print(&self, term: &Term, highlights: &Highlights<Self>, out: &mut Writer) {
        let mut style = Style { folded: highlights.folded, ..Style::default() };
        let next = highlights.next.iter().flat_map(|step| step.site.iter().take(READABLE as usize));
        style.marks.extend(next.map(|&position| (position, Role::Next)));
        for (index, step) in highlights.offered.iter().enumerate() {
            // The step that contracts nothing belongs to the whole term.
            let positions = if step.site.is_empty() { &[0] } else { &step.site[..] };
            if highlights.offered.len() <= MOST_MARKED || positions.len() == 1 {
                style.marks.extend(positions.iter().map(|&position| (position, Role::Redex(index))));
            }
        }
        self.0.write(term, style, out);
    }

    fn term_fields(&self, term: &Term, status: Status) -> Record {
        self.0.term_fields(&State::at_rest(term.clone()), status)
    }

    fn step_fields(&self, verb: Verb, term: &Term, step: &Step<Redexes>, _next: &Term) -> Record {
        if verb != Verb::Step {
            return Record::new();
        }
        // Thousands of derivations would crowd the steps themselves out of the answer.
        let is_affordable =
            u64::from(term.size()).pow(2) << beta_redexes(term).take(MOST_REDEXES).count() <= 1 << 23;
        let derivation = is_affordable.then(|| derivation(&self.0, term, &step.site, false)).flatten();
        Record::new().with("derivation", derivation.map(|derivation| derivation.nested()))
    }

    fn value(&self, term: &Term) -> Option<String> {
        self.0.value(&State::at_rest(term.clone()))
    }

    fn symbol(&self, _step: &Step<Redexes>) -> Option<String> {
        Some("∥".into())
    }

    fn detail(&self, _term: &Term, step: &Step<Redexes>) -> Option<Marked> {
        Some(Marked::words(&format!("{} at once", step.site.len())))
    }

    fn explain(&self, _term: &Term, step: &Step<Redexes>) -> String {
        match step.site.len() {
            0 => "No redex is contracted: every term steps to itself.".into(),
            count => format!("This step makes {} at once.", counted(count, "contraction")),
        }
    }

    fn stage(&self, term: &Term, _offered: &[Step<Redexes>]) -> Vec<Block> {
        let redexes: Vec<u32> = beta_redexes(term).take(MOST_TICKED).collect();
        // `steps` offers each result where it first appears, and these subsets come first there too.
        let (mut indices, mut work) = (FxHashMap::default(), self.0.source.budget(limits::WORK));
        let steps = subsets(&redexes).map(|subset| {
            let next = indices.len();
            Ok(*indices.entry(contract(term, &subset, &mut work)?).or_insert(next))
        });
        let Ok(steps) = steps.collect::<Result<_, Spent>>() else { return Vec::new() };
        let item = |&position: &u32| {
            let style = Style { folded: true, marks: vec![(position, Role::Next)], ..Style::default() };
            self.0.source.print_within(TICKED_TEXT, |out| self.0.write(term, style, out))
        };
        let items: Vec<Marked> = redexes.iter().map(item).collect();
        let label = "Redexes to contract together".into();
        (!items.is_empty()).then_some(Block::Checklist { label, items, steps }).into_iter().collect()
    }

    fn closer_look(&self, term: &Term, step: Option<&Step<Redexes>>) -> Vec<Block> {
        let step = step.filter(|_| term.size() <= READABLE / 2);
        let derivation = step.and_then(|step| derivation(&self.0, term, &step.site, true));
        derivation.map(Block::Derivation).into_iter().chain(self.0.syntax_tree(term, None)).collect()
    }
}
