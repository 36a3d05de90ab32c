//! Puts a fault into words: the part to blame, the two types or kinds that disagree, and where each came from.

use super::report::Report;
use super::{Demand, Fault, Node, TypeSystem};
use crate::calculus::{Form, Term, spelling};
use crate::lang::fomega::reduction::normal;
use crate::lang::fomega::syntax::{Phrase, binder, star, type_name};
use crate::limits;
use crate::source::{Error, Span};
use crate::types::{Claim, TypeError};

impl Report<'_> {
    pub(super) fn reason(&self, fault: &Fault) -> &'static str {
        match fault.demand {
            Demand::Known => "unbound",
            _ if self.checker.nodes[fault.culprit].is_type => "kind",
            _ => "clash",
        }
    }

    pub(super) fn error(&self, fault: &Fault) -> TypeError {
        let (checker, subject) = (self.checker, self.subject(fault.culprit));
        let culprit = &checker.nodes[fault.culprit];
        let sort = if culprit.is_type { "kind" } else { "type" };
        let quote = |of: &Term| self.quote(of, culprit.context);
        let function = || self.subject(*checker.nodes[fault.node].premises.first().unwrap_or(&fault.node));
        let (expected, wish, origin) = match &fault.demand {
            Demand::Known => return self.unbound(fault).into(),
            Demand::Function if culprit.is_type => (
                "the kind of an operator".into(),
                "it is applied to a type".into(),
                "because it is applied".into(),
            ),
            Demand::Function => {
                ("a function type".into(), "it is applied to a term".into(), "because it is applied".into())
            }
            Demand::Polymorphic => (
                "a `forall` type".into(),
                "it is applied to a type".into(),
                "because it is given a type".into(),
            ),
            Demand::Argument(wanted) => (
                quote(wanted),
                format!("{} expects {}", function(), quote(wanted)),
                format!("the {sort} of the parameter of {}", function()),
            ),
            Demand::Cast(target) => {
                (quote(target), format!("it is cast to {}", quote(target)), "the target of the cast".into())
            }
            Demand::Goal(goal) => (quote(goal), format!("the goal is {}", quote(goal)), "the goal".into()),
            Demand::Proper(what) => {
                let star = quote(&star());
                (star.clone(), format!("{what} must have kind {star}"), format!("as for {what}"))
            }
        };
        let found = quote(&checker.found(fault.culprit));
        let error = Error::new(self.place(fault), format!("{subject} has {sort} {found}, but {wish}"));
        TypeError::conflict(
            error.help(self.advice(fault)),
            Claim::new(found, self.origin(fault.culprit)),
            Claim::new(expected, origin),
        )
    }

    /// The culprit's place, or that of the nearest conclusion below it that has one.
    fn place(&self, fault: &Fault) -> Span {
        let nodes = &self.checker.nodes;
        let below = nodes[fault.node..].iter().filter(|node| node.classifier.is_none());
        let mut places =
            [&nodes[fault.culprit]].into_iter().chain(below).filter_map(|node| node.subject.origin());
        places.next().map(|origin| origin.span).unwrap_or_default()
    }

    fn unbound(&self, fault: &Fault) -> Error {
        let Node { subject, context, .. } = &self.checker.nodes[fault.culprit];
        let Form::Free(name) = subject.form() else { return needs_annotation(subject) };
        let as_type = type_name(name);
        let is_type = self.printer.definitions.get(&as_type).is_some()
            || self.checker.contexts.entries(*context).any(|entry| entry.name == as_type);
        Error::new(self.place(fault), format!("`{name}` is not in the context")).help(if is_type {
            format!("`{name}` is a type, and a type is passed in square brackets: `t [{name}]`")
        } else {
            format!("bind it with a lambda, or declare it as in `assume {name} : A;`")
        })
    }

    /// Where the type or kind of a node came from.
    fn origin(&self, index: usize) -> String {
        let (node, subject) = (&self.checker.nodes[index], self.subject(index));
        match (node.rule, node.subject.form()) {
            ("t-conv", _) => format!("the normal form of the type of {subject}"),
            ("k-var", Form::Free(name)) if !self.checker.free.contains_key(name) => {
                format!("since {subject} is not declared")
            }
            ("t-var" | "k-var", Form::Free(_)) => format!("as {subject} is declared"),
            ("t-var" | "k-var", _) => format!("from the binder of {subject}"),
            ("t-app" | "k-app", _) => format!("what {} returns", self.subject(node.premises[0])),
            ("t-tapp", _) => format!("an instance of the type of {}", self.subject(node.premises[0])),
            ("t-cast", _) => "the target of its cast".into(),
            ("k-arrow" | "k-forall", _) => "since it is a type of terms".into(),
            _ => "from its parameter and its body".into(),
        }
    }

    fn advice(&self, fault: &Fault) -> String {
        let (checker, subject) = (self.checker, self.subject(fault.culprit));
        let (culprit, found) = (&checker.nodes[fault.culprit], checker.found(fault.culprit));
        let quote = |of: &Term| self.quote(of, culprit.context);
        let normal =
            |of: &Term| normal(of, &mut self.source.budget(limits::WORK)).unwrap_or_else(|_| of.clone());
        let cast = |target: &Term| {
            let (term, target) = (subject.trim_matches('`'), quote(target));
            format!(
                "the types are convertible, but this system needs a cast: `cast {term} to {}`",
                target.trim_matches('`')
            )
        };
        let (reduced, can_cast) = (normal(&found), checker.system == TypeSystem::Casts);
        let instantiate = "nothing is instantiated implicitly; give it a type first, as in `t [T]`".into();
        match (&fault.demand, Phrase::of(&reduced)) {
            (Demand::Function, _) if culprit.is_type => "only an operator takes a type; give a name its kind as in `F : * -> *`".into(),
            (Demand::Proper(_), _) => "an operator is not a type of terms until it has all its arguments".into(),
            _ if culprit.is_type => "the two kinds must be the same".into(),
            (Demand::Function, Phrase::Arrow(..)) | (Demand::Polymorphic, Phrase::Forall(_)) if can_cast => cast(&reduced),
            (Demand::Function, Phrase::Forall(_)) => instantiate,
            (Demand::Function, _) => "only a term of a function type takes an argument".into(),
            (Demand::Argument(wanted) | Demand::Goal(wanted) | Demand::Cast(wanted), phrase) => match normal(wanted) {
                other if other == reduced => cast(wanted),
                other if matches!(phrase, Phrase::Forall(_)) && !matches!(Phrase::of(&other), Phrase::Forall(_)) => instantiate,
                other if reduced != found || other != *wanted => {
                    format!("their normal forms differ: {} and {}", quote(&reduced), quote(&other))
                }
                _ => self.renaming().unwrap_or_else(|| "the two types must be the same, up to the names of bound variables".into()),
            },
            _ => "only a term of a `forall` type takes a type; `t u [T]` is `(t u) [T]`, so a polymorphic argument needs parentheses".into(),
        }
    }

    /// Says that a type binder was renamed, if one was.
    fn renaming(&self) -> Option<String> {
        let (written, renamed) = (0..self.checker.nodes.len()).find_map(|node| self.renamed(node))?;
        Some(format!(
            "the context already speaks of `{written}`, so the binder `{written}` is a new variable, `{renamed}`"
        ))
    }

    /// The name on a type abstraction and the one that its variable got, if they differ.
    pub(super) fn renamed(&self, index: usize) -> Option<(String, String)> {
        let node = Some(&self.checker.nodes[index]).filter(|node| node.rule == "t-tlam")?;
        let entry = &self.checker.contexts.0[self.checker.nodes[*node.premises.first()?].context?];
        let written = binder(&node.subject);
        (written != entry.name).then(|| (spelling(&written).into(), spelling(&entry.name).into()))
    }
}

pub fn needs_annotation(lambda: &Term) -> Error {
    let name = binder(lambda);
    Error::new(
        lambda.span(),
        format!("`{name}` has no type, and finding one is undecidable in this calculus"),
    )
    .help(format!(
        "annotate it, as in `\\{name}:A.`, or try `stlc`, which infers types; a type is bound by `/\\{name}.`"
    ))
}
