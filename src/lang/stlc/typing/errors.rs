//! Puts a fault into words: the subterm to blame, the two types that disagree, and where each came from.

use super::{Demand, Equation, Fault, Phrase, Report, System};
use crate::source::{Choices, Error};
use crate::types::{Claim, Mismatch, Type, TypeError, quote};

impl Report<'_> {
    pub(super) fn error(&self, fault: Fault) -> TypeError {
        match fault {
            Fault::NoRule(node) => self.no_rule(node).into(),
            Fault::Unequal(equation) => self.conflict(equation, self.unequal(equation)),
            Fault::Unsolvable(equation, mismatch) => self.conflict(equation, self.unsolvable(mismatch)),
            Fault::NotBelow(equation, pair) => self.conflict(equation, self.subtyping().why_not(pair)),
        }
    }

    fn no_rule(&self, node: usize) -> Error {
        let (system, written) = (self.typing.system, self.term(node));
        let lacks = |what| format!("the system `{}` has no rule for {what}", system.choice().value);
        let (message, help) = match self.typing.nodes[node].phrase {
            Phrase::Lambda { .. } => (lacks("a binder without its type"), "write the type, as in `\\x:a. x`"),
            Phrase::Application { .. } => {
                (lacks("an application without its argument's type"), "write the type, as in `(f x)[a]`")
            }
            Phrase::CastTo(..) | Phrase::CastFrom(..) if system.infers() => {
                (lacks("a cast"), "leave the cast out, or choose `#system subtyping`")
            }
            Phrase::CastTo(..) => {
                (lacks("`cast … to`"), "write `cast t from T`, where `T` is the type of `t`")
            }
            Phrase::CastFrom(..) => {
                (lacks("`cast … from`"), "write `cast t to T`, where `T` is the type wanted")
            }
            _ => (
                // A definition that is only a variable is shown by its own name, not by the missing one.
                match quote(self.source, |out| self.write_term(node, false, out)) {
                    variable if variable == written => format!("{variable} is not in the context"),
                    variable => format!("{written} stands for {variable}, which is not in the context"),
                },
                if system.infers() {
                    "bind it with a lambda, declare it as in `x : a |- x`, or start with `? |-` to find its type"
                } else {
                    "bind it with a lambda, or declare it as in `x : a |- x`"
                },
            ),
        };
        Error::new(self.typing.nodes[node].term.span(), message).help(help)
    }

    fn conflict(&self, Equation { node, demand, found, expected }: Equation, help: String) -> TypeError {
        let typing = self.typing;
        let premises = typing.nodes[node].phrase.premises();
        let [first, last] = [premises.first(), premises.last()].map(|premise| *premise.unwrap_or(&node));
        let (culprit, found, demand, expected) = match (demand, typing.types.as_arrow(found)) {
            // Inference asks for the whole arrow at once, but it is the argument that does not fit.
            (Demand::Function, Some((domain, _))) => (last, typing.assigned(last), Demand::Argument, domain),
            (Demand::Function | Demand::Cast, _) => (first, found, demand, expected),
            (Demand::Argument | Demand::Annotation, _) => (last, found, demand, expected),
            (Demand::Goal | Demand::Variable | Demand::Lambda | Demand::Binder, _) => {
                (node, found, demand, expected)
            }
        };
        let subject = self.term(culprit);
        let has = match demand {
            Demand::Lambda => Claim::new("a function type", format!("since {subject} is a lambda")),
            Demand::Binder => Claim::new(self.quote(found), "as written on the binder"),
            _ => Claim::new(self.quote(found), self.origin(culprit)),
        };
        let wanted = match demand {
            Demand::Function if !typing.system.infers() => "a function type".into(),
            _ => self.quote(expected),
        };
        let checked = || (format!("it is checked against {wanted}"), self.checked_because(node));
        let (wish, origin) = match demand {
            Demand::Function => (
                format!("to be applied to {} it needs {wanted}", self.term(last)),
                format!("because it is applied to {}", self.term(last)),
            ),
            Demand::Argument => {
                let function = self.term(first);
                (format!("{function} expects {wanted}"), format!("the type of the parameter of {function}"))
            }
            Demand::Annotation => {
                (format!("the annotation says {wanted}"), "as written in the brackets".into())
            }
            Demand::Goal => (format!("the goal is {wanted}"), "the goal".into()),
            Demand::Cast if typing.system != System::Checking => {
                (format!("it is cast to {wanted}"), "the target of the cast".into())
            }
            Demand::Cast => (format!("its cast is checked against {wanted}"), self.checked_because(node)),
            Demand::Binder => (
                format!("it is checked against {}", self.quote(typing.assigned(node))),
                format!("the domain of {}", self.quote(typing.assigned(node))),
            ),
            Demand::Variable | Demand::Lambda => checked(),
        };
        let message = match demand {
            Demand::Lambda => format!("{subject} is a function, but {wish}"),
            Demand::Binder => format!("{subject} takes {}, but {wish}", has.what),
            _ => format!("{subject} has type {}, but {wish}", has.what),
        };
        let error = Error::new(typing.nodes[culprit].term.span(), message).help(help);
        TypeError::conflict(error, has, Claim::new(wanted, origin))
    }

    /// Where the type of a node came from.
    fn origin(&self, node: usize) -> String {
        let typing = self.typing;
        let is_bare = |entry| {
            let binds = |phrase| matches!(phrase, Phrase::Lambda { entry: bound, annotation: None, .. } if bound == entry);
            let is_found = (typing.given.entries.len()..typing.free.len()).contains(&entry);
            is_found || typing.nodes.iter().any(|node| binds(node.phrase))
        };
        let term = self.term(node);
        match typing.nodes[node].phrase {
            Phrase::Variable(Some(entry)) if is_bare(entry) => match typing.system {
                System::Checking => format!("from the type that the binder of {term} is checked against"),
                system if system.infers() => format!("what is known so far of the type of {term}"),
                _ => format!("the type chosen for {term}"),
            },
            Phrase::Variable(Some(entry)) if entry < typing.free.len() => format!("as {term} is declared"),
            Phrase::Variable(_) => format!("as written on the binder of {term}"),
            _ if typing.system == System::Checking => "as written in the cast".into(),
            Phrase::Application { function, .. } => format!("what {} returns", self.term(function)),
            Phrase::Lambda { .. } => "from the function's parameter and its body".into(),
            _ => "the target of its cast".into(),
        }
    }

    /// Where the type that a node is checked against came from.
    fn checked_because(&self, node: usize) -> String {
        let nodes = &self.typing.nodes;
        let parent = nodes[node..].iter().find(|parent| parent.phrase.premises().contains(&node));
        String::from(match parent.map(|parent| parent.phrase) {
            None => "the goal",
            Some(Phrase::Lambda { .. }) => "the range of the type that its lambda is checked against",
            Some(Phrase::Application { function, .. }) if function == node => {
                "from the type in the brackets to the type wanted of the application"
            }
            Some(Phrase::Application { .. }) => "as written in the brackets",
            Some(_) => "as written in the cast",
        })
    }

    fn unequal(&self, Equation { demand, found, expected, .. }: Equation) -> String {
        let typing = self.typing;
        let mut work = self.source.budget(crate::limits::WORK);
        let mut is_below = |pair| typing.given.subtypes.failure(&typing.types, pair, &mut work) == Ok(None);
        let is_arrow = |of: &Type| typing.types.as_arrow(*of).is_some();
        match demand {
            Demand::Function
                if typing
                    .given
                    .subtypes
                    .mentioned()
                    .filter(is_arrow)
                    .any(|upper| is_below([found, upper])) =>
            {
                "only an argument is subsumed silently; cast this to a function type".into()
            }
            Demand::Function | Demand::Lambda => "a base type is never a function type".into(),
            Demand::Annotation | Demand::Binder => "an annotation must agree exactly".into(),
            _ if is_below([found, expected]) => format!(
                "it is a subtype, but this system needs a cast to use that: {}",
                match typing.system {
                    System::Checking => format!("`cast … from {}", &self.quote(found)[1..]),
                    _ => format!("`cast … to {}", &self.quote(expected)[1..]),
                }
            ),
            _ => "in this system the two types must be the same".into(),
        }
    }

    fn unsolvable(&self, mismatch: Mismatch) -> String {
        let why = match mismatch {
            Mismatch::Occurs { .. } => return self.notation.types.explain(self.source, mismatch),
            Mismatch::Clash(one, other)
                if [one, other].iter().any(|&of| self.typing.types.as_arrow(of).is_some()) =>
            {
                "a base type is never a function type".into()
            }
            Mismatch::Clash(..) => self.notation.types.explain(self.source, mismatch),
        };
        format!("{why}; write `'a` for a type that is to be found")
    }
}
