//! What the checker did, as trees to read. System F shows no kindings, and its assignment system (Figure 10.1)
//! is the same tree with every term erased.

use std::cell::OnceCell;

use super::report::Report;
use super::{Equalities, Node, PRINTING, TypeSystem};
use crate::calculus::{Form, Style, spelling};
use crate::engine::{Budget, Spent};
use crate::lang::fomega::erasure::erase;
use crate::lang::fomega::syntax::{Phrase, binder};
use crate::limits;
use crate::shape::{Derivation, Inference, Marked, Writer};
use crate::source::Choices;
use crate::types::{Context, Sequents, TYPE_TEXT, write_untyped};

/// The work of one inference, apart from printing it.
const INFERENCE: u64 = 200;
/// Bytes of the type in the substitution that is shown beside `t-tapp`.
const SIDE: usize = 60;

struct Tree<'a> {
    report: &'a Report<'a>,
    sequents: Sequents<'a>,
    /// The inference of each node that has one.
    inferences: Vec<Option<usize>>,
    work: Budget,
}

impl Report<'_> {
    pub fn derivation(&self) -> Result<Derivation, Spent> {
        self.tree(&[self.checker.root], &[], &|_| Ok(()))
    }

    /// `Γ ⊢`, if the context is well formed.
    pub fn context_derivation(&self) -> Result<Derivation, Spent> {
        let kindings = &self.checker.kindings;
        let roots: Vec<usize> = kindings.iter().flatten().copied().collect();
        let contexts: Vec<Context> = [None].into_iter().chain((0..kindings.len()).map(Some)).collect();
        self.tree(&roots, &contexts, &|tree| {
            let mut rest = None;
            for &context in &contexts {
                tree.work.spend(INFERENCE + context.unwrap_or(0) as u64)?;
                let kinding = context.and_then(|entry| tree.inferences[kindings[entry]?]);
                let rule = match (context, kinding) {
                    (None, _) => "wf-empty",
                    (_, Some(_)) => "wf-term",
                    (_, None) => "wf-type",
                };
                let inference = tree.sequents.inference(
                    rule,
                    context,
                    rest.into_iter().chain(kinding).collect(),
                    &|_, _| {},
                )?;
                rest = Some(tree.sequents.derivation.add(Inference { minor: true, ..inference })?);
            }
            Ok(())
        })
    }

    /// The trees of some nodes, and then whatever `finish` builds on them, in these further contexts.
    fn tree(
        &self,
        roots: &[usize],
        more: &[Context],
        finish: &dyn Fn(&mut Tree) -> Result<(), Spent>,
    ) -> Result<Derivation, Spent> {
        let (checker, mut work) = (self.checker, self.source.budget(limits::WORK * 2));
        let (mut pending, mut shown) = (roots.to_vec(), Vec::new());
        while let Some(index) = pending.pop() {
            let Node { subject, classifier, .. } = &checker.nodes[index];
            let size = subject.size() + classifier.as_ref().map_or(0, |classifier| classifier.size());
            work.spend(INFERENCE + PRINTING * u64::from(size))?;
            pending.extend(self.premises(index));
            shown.push(index);
        }
        shown.sort_unstable();
        // Every judgement repeats its context, so each entry is printed only once.
        let entries: Vec<[OnceCell<Marked>; 2]> = checker.contexts.0.iter().map(|_| <_>::default()).collect();
        let write_entry = |entry: usize, folded: bool, out: &mut Writer| {
            out.append(entries[entry][usize::from(folded)].get_or_init(|| self.entry(entry, folded)));
        };
        let used =
            shown.iter().map(|&node| checker.nodes[node].context).chain(more.iter().copied()).collect();
        let sequents =
            Sequents::new(self.source, checker.system.choice().value, &checker.contexts, used, &write_entry);
        let mut tree = Tree { report: self, sequents, inferences: vec![None; checker.nodes.len()], work };
        for node in shown {
            tree.inferences[node] = Some(tree.conclude(node)?);
        }
        finish(&mut tree)?;
        Ok(tree.sequents.derivation)
    }

    fn premises(&self, node: usize) -> impl Iterator<Item = usize> {
        let is_shown =
            |premise: &usize| self.checker.system.has_kinds() || !self.checker.nodes[*premise].is_type;
        self.checker.nodes[node].premises.iter().copied().filter(is_shown)
    }

    fn entry(&self, entry: usize, folded: bool) -> Marked {
        let entry = &self.checker.contexts.0[entry];
        self.source.print_within(TYPE_TEXT, |out| {
            out.push(&format!("{} : ", spelling(&entry.name)));
            self.write(&entry.declared, entry.before, folded, out);
        })
    }
}

impl Tree<'_> {
    fn conclude(&mut self, index: usize) -> Result<usize, Spent> {
        let (report, checker) = (self.report, self.report.checker);
        let Node { rule, context, subject, is_type, classifier, .. } = &checker.nodes[index];
        let mut premises: Vec<usize> =
            report.premises(index).filter_map(|premise| self.inferences[premise]).collect();
        if let ("t-conv" | "t-cast", Some(classifier)) = (*rule, classifier) {
            let found = checker.found(checker.nodes[index].premises[0]);
            let widest = if found.reach() > classifier.reach() { &found } else { classifier };
            let (source, printer, tree) = (report.source, report.printer, &mut self.sequents.derivation);
            let scope = checker.contexts.scope(*context, widest);
            premises.push(
                Equalities { source, printer, tree, work: &mut self.work }
                    .derive([&found, classifier], &scope)?,
            );
        }
        let erased =
            (checker.system == TypeSystem::Assignment).then(|| erase(subject, &mut self.work)).transpose()?;
        let rule = match *rule {
            "t-tlam" if erased.is_some() => "t-gen",
            "t-tapp" if erased.is_some() => "t-inst",
            rule => rule,
        };
        let write_classifier = |folded, out: &mut Writer| match classifier {
            Some(classifier) => report.write(classifier, *context, folded, out),
            None => out.push("?"),
        };
        let inference = self.sequents.inference(rule, *context, premises, &|folded, out| {
            match &erased {
                Some(erased) => write_untyped(
                    erased,
                    Style { folded, scope: &checker.contexts.scope(*context, erased), ..Style::default() },
                    out,
                ),
                None => report.write(subject, *context, folded, out),
            }
            out.push(" : ");
            write_classifier(folded, out);
        })?;
        let fault = checker.fault.as_ref().filter(|fault| fault.node == index);
        self.sequents.derivation.add(Inference {
            side: classifier.as_ref().and_then(|_| self.side(index, &|out| write_classifier(true, out))),
            span: subject.origin().map(|origin| report.source.locate(origin.span)),
            note: Some(fault.map_or_else(|| report.note(index), |fault| report.error(fault).note())),
            failed: fault.is_some(),
            minor: *is_type
                && classifier.is_some()
                && fault.is_none()
                && !checker.nodes[checker.root].is_type,
            notable: matches!(rule, "t-conv" | "t-gen" | "t-inst"),
            ..inference
        })
    }

    /// The look-up of `t-var`, and the substitution of `t-tapp`.
    fn side(&self, index: usize, write_classifier: &dyn Fn(&mut Writer)) -> Option<Marked> {
        let (report, checker) = (self.report, self.report.checker);
        let Node { rule, context, subject, premises, .. } = &checker.nodes[index];
        match (*rule, Phrase::of(subject), subject.form()) {
            ("t-var", _, Form::Free(name)) => Some(self.sequents.lookup(*context, name, write_classifier)),
            ("t-var", ..) => Some(self.sequents.lookup(
                *context,
                checker.contexts.scope(*context, subject).first()?,
                write_classifier,
            )),
            ("t-tapp", Phrase::Instantiate(_, instance), _) => {
                let polymorphic = checker.found(premises[0]);
                let Phrase::Forall(operator) = Phrase::of(&polymorphic) else { return None };
                Some(report.source.print(|out| {
                    out.push("[");
                    out.append(
                        &report
                            .source
                            .print_within(SIDE, |out| report.write(instance.term, *context, true, out)),
                    );
                    out.push(&format!("/{}]", spelling(&binder(operator.term))));
                }))
            }
            _ => None,
        }
    }
}
