//! A typing as a tree to read, in the rules of its system. Subtyping premises and subsumptions are put in
//! here, since they follow from the types. If the term has no type, the tree goes as far as the rule that fails.

use super::{Demand, Fault, Phrase, Report, System};
use crate::engine::{Budget, Spent};
use crate::limits;
use crate::shape::{Derivation, Inference, Role, Writer};
use crate::source::Choices;
use crate::types::{Sequents, Type};

/// A larger tree could not be within the limit on output.
const MOST_INFERENCES: usize = 200_000;

struct Tree<'a> {
    report: &'a Report<'a>,
    sequents: Sequents<'a>,
    /// The inference of each node that has one.
    inferences: Vec<Option<usize>>,
    work: Budget,
}

impl Report<'_> {
    pub fn derivation(&self) -> Result<Derivation, Spent> {
        let typing = self.typing;
        if typing.nodes.len() > MOST_INFERENCES {
            return Err(Spent::Size("the derivation"));
        }
        let reached = || (0..typing.nodes.len()).filter(|&node| self.is_reached(node));
        let used = reached().map(|node| typing.nodes[node].context).collect();
        let write_entry = |entry, _, out: &mut Writer| self.write_entry(entry, out);
        let sequents =
            Sequents::new(self.source, typing.system.choice().value, &typing.contexts, used, &write_entry);
        let work = self.source.budget(limits::WORK);
        let mut tree = Tree { report: self, sequents, inferences: vec![None; typing.nodes.len()], work };
        for node in reached() {
            tree.inferences[node] = Some(tree.conclude(node)?);
        }
        tree.finish()?;
        Ok(tree.sequents.derivation)
    }

    fn is_reached(&self, node: usize) -> bool {
        let nodes = &self.typing.nodes;
        let Some(fault) = self.typing.fault else { return true };
        let is_premise = (nodes[fault.node()].first..fault.node()).contains(&node);
        match fault.demand() {
            None | Some(Demand::Lambda | Demand::Binder) if is_premise => false,
            // All the constraints are generated before any is solved.
            Some(_) if self.typing.system == System::Constraints => true,
            _ => nodes[node].first <= fault.node(),
        }
    }

    fn rule(&self, phrase: Phrase) -> &'static str {
        let [variable, lambda, application] = match self.typing.system {
            System::Logic => ["Assump", "ImpIntro", "ImpElim"],
            System::Constraints => ["c-var", "c-lam", "c-app"],
            _ => ["t-var", "t-lam", "t-app"],
        };
        match phrase {
            Phrase::Variable(_) => variable,
            _ if !self.typing.system.has_rule(phrase) => "no rule",
            Phrase::Lambda { .. } => lambda,
            Phrase::Application { .. } => application,
            Phrase::CastTo(..) => "t-cast-to",
            Phrase::CastFrom(..) => "t-cast-from",
            Phrase::Abort(_) => "FalseElim",
            Phrase::Dne => "Dne",
        }
    }
}

impl Tree<'_> {
    fn conclude(&mut self, node: usize) -> Result<usize, Spent> {
        let (report, typing) = (self.report, self.report.typing);
        let (phrase, context) = (typing.nodes[node].phrase, typing.nodes[node].context);
        let fault = typing.fault.filter(|fault| fault.node() == node);
        // A subtyping that fails is marked at its own leaf, and a goal that fails is no fault of this rule.
        let own_fault = fault.filter(|fault| !matches!(fault, Fault::NotBelow(..)));
        let is_unfinished =
            typing.fault.is_some_and(|fault| (typing.nodes[node].first..node).contains(&fault.node()));
        let premises = self.premises(node, is_unfinished)?;
        let colon = if typing.system == System::Alternating { " :: " } else { " : " };
        let side = match phrase {
            Phrase::Variable(Some(entry)) if typing.system != System::Logic => {
                let write = |out: &mut Writer| report.notation.types.write(typing.declared(entry), out);
                Some(self.sequents.lookup(context, &typing.contexts.0[entry].name, &write))
            }
            _ => None,
        };
        let note = match fault.filter(|fault| own_fault.is_some() || fault.demand() != Some(Demand::Goal)) {
            Some(fault) => report.error(fault).note(),
            None if is_unfinished && typing.system != System::Constraints => {
                "This rests on a premise that fails.".into()
            }
            None => report.note(node),
        };
        let inference = self.inference(report.rule(phrase), node, colon, typing.assigned(node), premises)?;
        self.sequents.derivation.add(Inference {
            side,
            note: Some(note),
            failed: own_fault.is_some(),
            ..inference
        })
    }

    fn premises(&mut self, node: usize, is_unfinished: bool) -> Result<Vec<usize>, Spent> {
        let typing = self.report.typing;
        let phrase = typing.nodes[node].phrase;
        // The subtyping that the rule needs of its last typing premise.
        let needed = match phrase {
            _ if is_unfinished || !typing.system.has_rule(phrase) => None,
            Phrase::Application { function, .. } if typing.system.subsumes() => {
                typing.types.as_arrow(typing.assigned(function)).map(|(domain, _)| domain)
            }
            Phrase::CastTo(_, target) => Some(target),
            Phrase::CastFrom(..) => Some(typing.assigned(node)),
            _ => None,
        };
        let is_subsumed = matches!(phrase, Phrase::Application { .. }) && typing.system != System::Subtyping;
        let (subterms, mut premises) = (phrase.premises(), Vec::new());
        for &subterm in subterms.iter().filter(|&&subterm| self.report.is_reached(subterm)) {
            let found = typing.assigned(subterm);
            match needed.filter(|_| subterms.last() == Some(&subterm)) {
                Some(upper) if is_subsumed => premises.push(self.at_type(subterm, upper)?),
                Some(upper) => {
                    premises.extend([self.at_type(subterm, found)?, self.subtyping([found, upper])?])
                }
                None => premises.push(self.at_type(subterm, found)?),
            }
        }
        Ok(premises)
    }

    fn finish(&mut self) -> Result<usize, Spent> {
        let typing = self.report.typing;
        let is_whole = typing.fault.is_none_or(|fault| fault.demand() == Some(Demand::Goal));
        let goal = typing.goal.filter(|_| is_whole && typing.system.subsumes());
        self.at_type(typing.root(), goal.unwrap_or(typing.assigned(typing.root())))
    }

    /// A node's inference, under `t-sub` if it is wanted at another type or the rules must alternate.
    fn at_type(&mut self, node: usize, wanted: Type) -> Result<usize, Spent> {
        let (report, typing) = (self.report, self.report.typing);
        let (found, inference) = (typing.assigned(node), self.inferences[node].unwrap_or_default());
        let has_failed =
            typing.fault.is_some_and(|fault| (typing.nodes[node].first..=node).contains(&fault.node()));
        if found == wanted && (typing.system != System::Alternating || has_failed) {
            return Ok(inference);
        }
        let premises = vec![inference, self.subtyping([found, wanted])?];
        let (term, lower, upper) = (report.term(node), report.quote(found), report.quote(wanted));
        let note = if found == wanted {
            "The rules must alternate, so this subsumption changes nothing.".into()
        } else {
            format!("{term} has type {lower}, and is wanted at {upper}. That needs a subtyping.")
        };
        let inference = self.inference("t-sub", node, " : ", wanted, premises)?;
        self.sequents.derivation.add(Inference { note: Some(note), notable: found != wanted, ..inference })
    }

    fn subtyping(&mut self, pair: [Type; 2]) -> Result<usize, Spent> {
        self.report.subtyping().derive(pair, &mut self.sequents.derivation, &mut self.work)
    }

    fn inference(
        &self,
        rule: &'static str,
        node: usize,
        colon: &str,
        assigned: Type,
        premises: Vec<usize>,
    ) -> Result<Inference, Spent> {
        let (report, typing) = (self.report, self.report.typing);
        let write = |folded, out: &mut Writer| {
            report.write_subject(out, &|out| {
                report.write_term(node, folded, out);
                out.push(colon);
            });
            let write_type = |out: &mut Writer| report.notation.types.write(assigned, out);
            if typing.system == System::Computation {
                out.within(Role::Output, write_type)
            } else {
                write_type(out)
            }
            if typing.system == System::Constraints {
                report.write_constraints(node, folded, out);
            }
        };
        let span = typing.nodes[node].term.origin().map(|origin| report.source.locate(origin.span));
        Ok(Inference { span, ..self.sequents.inference(rule, typing.nodes[node].context, premises, &write)? })
    }
}
