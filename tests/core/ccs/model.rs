//! Finite processes, with the rules and the relations as plain recursion.

use std::collections::BTreeSet;
use std::fmt;

use proptest::prelude::*;

type Label = &'static str;

#[derive(Clone, Debug)]
pub enum Process {
    Nil,
    Prefix(Label, Box<Process>),
    Sum(Box<Process>, Box<Process>),
    Par(Box<Process>, Box<Process>),
    /// `new a P`
    New(Box<Process>),
    /// `P[a/b]`
    Relabel(Box<Process>),
}

use Process::*;

pub fn label() -> impl Strategy<Value = Label> {
    prop::sample::select(&["a", "'a", "b", "'b", "tau"][..])
}

pub fn process() -> impl Strategy<Value = Process> {
    let leaf = prop_oneof![1 => Just(Nil), 4 => label().prop_map(|label| Prefix(label, Nil.into()))];
    leaf.prop_recursive(3, 6, 2, |inner| {
        let part = || inner.clone().prop_map(Box::new);
        prop_oneof![
            4 => (label(), part()).prop_map(|(label, rest)| Prefix(label, rest)),
            4 => (part(), part()).prop_map(|(left, right)| Sum(left, right)),
            2 => (part(), part()).prop_map(|(left, right)| Par(left, right)),
            1 => part().prop_map(New),
            1 => part().prop_map(Relabel),
        ]
    })
}

impl fmt::Display for Process {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Nil => write!(out, "0"),
            Prefix(label, rest) => write!(out, "({label}.{rest})"),
            Sum(left, right) => write!(out, "({left} + {right})"),
            Par(left, right) => write!(out, "({left} | {right})"),
            New(body) => write!(out, "(new a {body})"),
            Relabel(body) => write!(out, "{body}[a/b]"),
        }
    }
}

impl Process {
    pub fn steps(&self) -> Vec<(Label, Process)> {
        match self {
            Nil => Vec::new(),
            Prefix(label, rest) => vec![(label, *rest.clone())],
            Sum(left, right) => [left.steps(), right.steps()].concat(),
            Par(left, right) => {
                let both = |p: &Process, q: &Process| Par(p.clone().into(), q.clone().into());
                let (lefts, rights) = (left.steps(), right.steps());
                let mut steps: Vec<_> = lefts.iter().map(|(label, p)| (*label, both(p, right))).collect();
                steps.extend(rights.iter().map(|(label, q)| (*label, both(left, q))));
                for (one, p) in &lefts {
                    let meets = |other: &str| *one == format!("'{other}") || other == format!("'{one}");
                    steps.extend(
                        rights.iter().filter(|(other, _)| meets(other)).map(|(_, q)| ("tau", both(p, q))),
                    );
                }
                steps
            }
            New(body) => {
                let allowed = body.steps().into_iter().filter(|(label, _)| !["a", "'a"].contains(label));
                allowed.map(|(label, next)| (label, New(next.into()))).collect()
            }
            Relabel(body) => {
                let renamed = |label| match label {
                    "b" => "a",
                    "'b" => "'a",
                    other => other,
                };
                body.steps().into_iter().map(|(label, next)| (renamed(label), Relabel(next.into()))).collect()
            }
        }
    }

    /// Where a step can lead, or a weak step.
    fn replies(&self, label: Label, is_weak: bool) -> Vec<Process> {
        let mut found = Vec::from_iter((is_weak && label == "tau").then(|| self.clone()));
        for (own, next) in self.steps() {
            match (is_weak, own) {
                (true, "tau") => found.extend(next.replies(label, true)),
                (true, _) if own == label => found.extend(next.replies("tau", true)),
                _ => found.extend((own == label).then_some(next)),
            }
        }
        found
    }

    fn is_matched(
        &self,
        other: &Process,
        is_weak: bool,
        related: impl Fn(&Process, &Process) -> bool,
    ) -> bool {
        self.steps().iter().all(|(label, p)| other.replies(label, is_weak).iter().any(|q| related(p, q)))
    }

    pub fn is_simulated(&self, other: &Process) -> bool {
        self.is_matched(other, false, Process::is_simulated)
    }

    pub fn is_bisimilar(&self, other: &Process, is_weak: bool) -> bool {
        let related = |p: &Process, q: &Process| p.is_bisimilar(q, is_weak);
        self.is_matched(other, is_weak, related) && other.is_matched(self, is_weak, related)
    }

    pub fn traces(&self, is_weak: bool) -> BTreeSet<Vec<Label>> {
        let mut traces = BTreeSet::from([Vec::new()]);
        for (label, next) in self.steps() {
            let seen = Vec::from_iter((!is_weak || label != "tau").then_some(label));
            traces.extend(next.traces(is_weak).into_iter().map(|rest| [seen.clone(), rest].concat()));
        }
        traces
    }
}
