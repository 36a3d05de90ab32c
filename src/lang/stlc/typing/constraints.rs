//! The system `constraints` (7.9) shows what inference does: the tree `Γ ⊢ t : T > C` with its unknowns still
//! unsolved, and then the run of the unification algorithm on `C`.

use super::{Demand, Fault, Report};
use crate::answer::{Answer, Record};
use crate::calculus::Notation;
use crate::engine::{End, Highlights, Run, row};
use crate::lang::stlc::unification::{Unifier, write_equation};
use crate::language::View;
use crate::limits;
use crate::shape::{Action, Block, Writer};
use crate::types::{Former, TYPE_TEXT, Type, TypePrinter, with_derivation};

/// The most constraints that a conclusion shows to people, and the most steps of unification that it lists.
const SHOWN_CONSTRAINTS: usize = 2;
const SHOWN_STEPS: usize = 60;
const ROW_TEXT: usize = 400;

impl Report<'_> {
    pub(super) fn with_constraints(&self) -> Answer {
        let (source, typing, definitions) = (self.source, self.typing, self.notation.definitions);
        let keeping_names = |types| Report { source, typing, notation: Notation { definitions, types } };
        let verdict = match typing.fault {
            None => self.verdict(),
            Some(_) => keeping_names(TypePrinter::as_written(&typing.types)).verdict(),
        };
        let mut unsolved = typing.types.clone();
        unsolved.unlink();
        let answer = with_derivation(verdict, keeping_names(TypePrinter::as_written(&unsolved)).derivation());
        if let Some(Fault::NoRule(_)) = typing.fault {
            return answer;
        }
        let equations: Vec<[Type; 2]> =
            typing.equations.iter().map(|equation| [equation.found, equation.expected]).collect();
        let unifier = Unifier::new(source, unsolved, &equations);
        let answer = with_unification(answer.with("constraints", unifier.texts(&equations)), &unifier);
        answer.show_all(self.stepping(&unifier, &equations))
    }

    /// ` > C`, with the constraints of a node's whole derivation.
    pub(super) fn write_constraints(&self, node: usize, folded: bool, out: &mut Writer) {
        let all = &self.typing.equations;
        let start = all.partition_point(|equation| equation.node < self.typing.nodes[node].first);
        let end = all.partition_point(|equation| equation.node <= node && equation.demand != Demand::Goal);
        let shown = if folded { start.max(end.saturating_sub(SHOWN_CONSTRAINTS)) } else { start };
        out.push(" > ");
        if start == end {
            out.symbol("·", ".");
        } else if shown > start {
            out.symbol("…, ", "..., ");
        }
        for (index, equation) in all[shown..end].iter().enumerate() {
            out.push(if index > 0 { ", " } else { "" });
            write_equation(&self.notation.types, [equation.found, equation.expected], out);
        }
    }

    /// The link to the same constraints as a `unify` program, unless that would read a base type as an unknown.
    fn stepping(&self, unifier: &Unifier, equations: &[[Type; 2]]) -> Option<Block> {
        let types = &self.typing.types;
        let parts = types.reachable(equations.as_flattened(), &mut self.source.budget(limits::WORK)).ok()?;
        let is_capital = |&part: &Type| matches!(types.parts(part), Some((Former::Named(name), _)) if name.starts_with(char::is_uppercase));
        if equations.is_empty() || parts.iter().any(is_capital) {
            return None;
        }
        let listed = unifier.texts(equations)?.join(",\n  ");
        let snippet =
            Some(format!("#lang stlc\nunify\n  {listed}\n")).filter(|text| text.len() <= TYPE_TEXT)?;
        Some(Block::Action(Action::new("Step through the unification", View::Steps).source(snippet)))
    }
}

fn with_unification(answer: Answer, unifier: &Unifier) -> Answer {
    let run = Run::spending(unifier, &[], u64::MAX, unifier.source.budget(limits::WORK / 10));
    let (mut steps, mut rows, mut bytes) = (Vec::new(), Vec::new(), 0);
    let mut before = None;
    for (number, (problem, step)) in run.replay(unifier, 0).enumerate() {
        let came_from = before.as_ref().map(|(problem, step)| (problem, step));
        if number <= SHOWN_STEPS {
            let highlights = Highlights { folded: true, came_from, next: step.as_ref(), offered: &[] };
            rows.push(row(unifier, number, &problem, &highlights, ROW_TEXT));
        }
        if let Some((_, taken)) = came_from {
            let texts = unifier.texts(&problem.0);
            bytes += texts.as_ref().map_or(limits::OUTPUT, |texts| texts.iter().map(String::len).sum());
            steps.push(Record::new().with("rule", taken.rule).with("constraints", texts));
        }
        if bytes >= limits::OUTPUT {
            break;
        }
        before = step.map(|step| (problem, step));
    }
    let is_whole = bytes < limits::OUTPUT && matches!(run.end, End::Halted(_));
    let unlisted = Block::unlisted(run.count() + 1 - rows.len(), "step");
    answer
        .with("unification", is_whole.then_some(steps))
        .show(Block::Sequence { rows })
        .show_all(unlisted)
        .show(Block::note(run.end.sentence()))
}
