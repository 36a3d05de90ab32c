//! The verb `verify` on a formula (7.7): a proof with its term, or a countermodel.
//!
//! One search serves the three logics. By Glivenko's theorem an atom follows classically just when its double
//! negation follows intuitionistically, so a classical proof needs `Dne` only at the goal's last atom.

mod kripke;
mod proof;
mod search;

use std::collections::BTreeMap;

use super::program::Given;
use super::typing::{Report, System, Typing};
use crate::answer::{Answer, Status};
use crate::calculus::{Constant, Definitions, Notation, Style, Term};
use crate::engine::Spent;
use crate::language::View;
use crate::limits;
use crate::shape::{Action, Block, Writer};
use crate::source::{Choices, Source, choices};
use crate::types::{TYPE_TEXT, Type, TypePrinter, Types, with_derivation};
use kripke::Model;
use search::{Hypotheses, NO_HYPOTHESES, Prover};

choices! {
    pub enum Logic {
        Minimal = "minimal" "Minimal",
        Intuitionistic = "intuitionistic" "Intuitionistic",
        Classical = "classical" "Classical",
    }
}

/// The terms of `FalseElim` and `Dne`.
pub const ABORT: Constant = Constant::Symbol("abort");
const DNE: Constant = Constant::Symbol("dne");

/// Bytes of the term that people are shown.
const SHOWN: usize = 2_000;

struct Inquiry<'a> {
    source: &'a Source,
    /// Every hypothesis, with a name.
    given: Given,
    goal: Type,
}

pub fn verify(
    source: &Source,
    types: &mut Types,
    mut given: Given,
    hypotheses: &[Type],
    goal: Type,
) -> Answer {
    let mut names = (1..).map(|number| format!("h{number}"));
    for &hypothesis in hypotheses {
        let name = names.find(|name| given.get(name).is_none()).unwrap_or_default();
        given.add(name.into(), hypothesis);
    }
    Inquiry { source, given, goal }.decide(types).unwrap_or_else(|spent| {
        Answer::new(Status::Unknown).verdict(format!("The search for a proof was stopped, because {spent}."))
    })
}

impl Inquiry<'_> {
    fn hypotheses(&self) -> Vec<Type> {
        self.given.entries.iter().map(|(_, formula)| *formula).collect()
    }

    /// Searches in one logic, and gives the prover, the hypotheses and whether the goal follows.
    fn search<'t>(
        &self,
        types: &'t mut Types,
        logic: Logic,
        units: u64,
    ) -> Result<(Prover<'t>, Hypotheses, bool), Spent> {
        let absurdity = (logic != Logic::Minimal).then(|| types.bottom());
        let mut prover = Prover::new(types, absurdity, self.source.budget(units));
        let hypotheses = prover.assume(NO_HYPOTHESES, &self.hypotheses())?;
        let mut holds = prover.derives(hypotheses, self.goal)?;
        if !holds && logic == Logic::Classical {
            let (assumed, atom) = prover.introduce(hypotheses, self.goal)?;
            let doubly_negated = prover.double_negation(atom);
            holds = prover.derives(assumed, doubly_negated)?;
        }
        Ok((prover, hypotheses, holds))
    }

    fn decide(&self, types: &mut Types) -> Result<Answer, Spent> {
        let logic = self.source.choice("logic");
        let (mut prover, hypotheses, holds) = self.search(types, logic, 4 * limits::WORK)?;
        if holds {
            let term = prover.term(&self.given.entries, hypotheses, self.goal);
            let Some(given) = term.as_ref().ok().and_then(|proof| self.apart_from_rules(proof)) else {
                return Ok(self.proved(types, logic, term));
            };
            let term = prover.term(&given.entries, hypotheses, self.goal);
            return Ok(Inquiry { source: self.source, given, goal: self.goal }.proved(types, logic, term));
        }
        let mut model = prover.empty_model(&[self.hypotheses(), vec![self.goal]].concat())?;
        let (root, atom) = prover.introduce(hypotheses, self.goal)?;
        if logic == Logic::Classical {
            let denial = prover.types.negation(atom);
            let root = prover.assume(root, &[denial])?;
            prover.valuation(&mut model, root)?;
        } else {
            prover.grow(&mut model, root)?;
        }
        Ok(self.refuted(types, logic, &model))
    }

    /// If a hypothesis has the name of a rule's term in this proof: all of them, with primes on such names.
    fn apart_from_rules(&self, proof: &Term) -> Option<Given> {
        let is_used = |rule: &Constant| proof.walk().any(|(part, _)| part.as_constant() == Some(rule));
        let used: Vec<Constant> = [ABORT, DNE].into_iter().filter(is_used).collect();
        let mut given = Given::default();
        for (name, formula) in &self.given.entries {
            let clashes = used.iter().any(|rule| matches!(rule, Constant::Symbol(word) if **word == **name));
            let mut fresh = name.to_string();
            while clashes && self.given.get(&fresh).is_some() {
                fresh.push('\'');
            }
            given.add(fresh.into(), *formula);
        }
        (given.entries != self.given.entries).then_some(given)
    }

    fn proved(&self, types: &Types, logic: Logic, term: Result<Term, Spent>) -> Answer {
        let (source, definitions) = (self.source, &Definitions::default());
        let notation = Notation { definitions, types: TypePrinter::as_written(types) };
        let text = |write: &dyn Fn(&mut Writer), bytes| source.print_within(bytes, write).whole();
        let share = TYPE_TEXT.min(limits::OUTPUT / self.given.entries.len().max(1));
        let entries = self.given.entries.iter();
        let context: BTreeMap<&str, _> =
            entries.map(|(name, of)| (&**name, text(&|out| notation.types.write(*of, out), share))).collect();
        let goal = notation.types.quote(source, self.goal);
        let claim = if context.is_empty() { "is provable" } else { "follows from the hypotheses" };
        let answer = Answer::new(Status::Proved)
            .with("context", context)
            .verdict(format!("{goal} {claim} in {} logic.", logic.choice().value));
        let term = match term {
            Ok(term) => term.as_printed(),
            Err(spent) => return with_derivation(answer.with("term", None::<()>), Err(spent)),
        };
        let write = |out: &mut Writer| notation.write(&term, Style::default(), out);
        let answer = answer
            .with("term", text(&write, limits::TERM_TEXT))
            .show(Block::text("The proof as a term", source.print_within(SHOWN, write)));
        let judgement = (&term, Some(self.goal));
        let typing =
            Typing::new(System::Logic, types, &self.given, judgement, &mut source.budget(limits::WORK));
        with_derivation(
            answer,
            typing.and_then(|typing| Report::new(source, definitions, &typing).derivation()),
        )
    }

    fn refuted(&self, types: &mut Types, logic: Logic, model: &Model) -> Answer {
        let source = self.source;
        let goal = TypePrinter::as_written(types).quote(source, self.goal);
        let verdict = match (logic, self.given.entries.is_empty()) {
            (Logic::Classical, true) => format!("this valuation makes {goal} false"),
            (Logic::Classical, false) => format!("this valuation makes the hypotheses true and {goal} false"),
            (_, true) => format!("in this Kripke model, the world `w0` does not force {goal}"),
            (_, false) => {
                format!("in this Kripke model, the world `w0` forces the hypotheses but not {goal}")
            }
        };
        let mut answer = Answer::new(Status::Refuted)
            .with("counterexample", model.record(source, types))
            .verdict(format!("There is no proof in {} logic: {verdict}.", logic.choice().value));
        if logic != Logic::Classical {
            answer = answer.show(model.picture(source, types)).show(Block::note(
                "A world forces `A → B` if it, and every world that its arrows lead to, forces `B` or does not force `A`.",
            ));
        }
        answer = answer.show_all(model.table(source, types, logic == Logic::Classical));
        let mut stronger = Logic::ALL.iter().skip_while(|&&other| other != logic).skip(1);
        let enough =
            stronger.find(|&&other| matches!(self.search(types, other, limits::WORK / 30), Ok((.., true))));
        let Some(name) = enough.map(|logic| logic.choice().value) else { return answer };
        answer.show(Block::note(format!("There is a proof in {name} logic."))).show(Block::Action(
            Action::new(format!("Prove it in {name} logic"), View::Proof).option("logic", name),
        ))
    }
}
