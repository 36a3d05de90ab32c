//! Puts a fault into words: the subterm, the type found and the type expected, and where each came from.

use super::report::Report;
use super::{Demand, Fault, Node, Problem};
use crate::calculus::Part;
use crate::lang::fun::operator::Operator;
use crate::lang::fun::phrase::{Phrase, Spine};
use crate::lang::fun::program::unbound;
use crate::source::Error;
use crate::types::{Claim, Former, Mismatch, Type, TypeError};
use crate::words::counted;

impl Report<'_> {
    pub(super) fn error(&self) -> Option<TypeError> {
        let (failing, fault) = self.typing.fault?;
        let (span, subject) = (fault.subject.term.span(), self.term(fault.subject, fault.context));
        Some(match fault.problem {
            Problem::Unbound => {
                let name = if let Phrase::Free(name) = Phrase::of(fault.subject) { &**name } else { "" };
                unbound(name, span, self.typing.item).into()
            }
            Problem::Arity(takes, given) => {
                let constructor = self.term(Spine::of(fault.subject).root, fault.context);
                Error::new(span, format!("{constructor} takes {}, but this pattern gives it {given}", counted(takes, "argument")))
                    .help("a pattern gives a constructor all its arguments; one declared with `of` takes just one, perhaps a tuple")
                    .into()
            }
            Problem::NoComponent(found, index) => self.no_component(fault, &subject, found, index).into(),
            Problem::Conflict { demand, found, expected, mismatch } => {
                let node = &self.typing.nodes[failing];
                let (found, wanted) = (self.quote(found), self.quote(expected));
                let (message, origin) = self.demanded(node, demand, &subject, &found, &wanted);
                let error = Error::new(span, message).help(self.advice(node, demand, fault, mismatch));
                let wanted = if demand == Demand::Function { "a function type".to_owned() } else { wanted };
                TypeError::conflict(
                    error,
                    Claim::new(found, self.provenance(fault, demand, &subject)),
                    Claim::new(wanted, origin),
                )
            }
        })
    }

    fn no_component(&self, fault: Fault, subject: &str, found: Type, index: usize) -> Error {
        let (span, quoted) = (fault.subject.term.span(), self.quote(found));
        match self.typing.types.parts(found) {
            None => Error::new(
                span,
                format!("{subject} is not yet known to be a tuple, so `.{index}` has no type"),
            )
            .help("annotate it, as in `\\p : int * int. p.1`, or take it apart with a pattern `(x, y)`"),
            Some((Former::Product, factors)) => {
                Error::new(span, format!("{subject} has type {quoted}, which has no component {index}"))
                    .help(format!("its components count from 1 to {}", factors.len()))
            }
            Some(_) => Error::new(span, format!("{subject} has type {quoted}, which is not that of a tuple"))
                .help("`.` takes a component of a tuple; there are no decimals"),
        }
    }

    fn premise(&self, node: &Node, index: usize) -> String {
        let premise = &self.typing.nodes[node.premises[index]];
        self.term(premise.part, premise.context)
    }

    /// The operator that a node gives an operand to.
    fn operator(&self, node: &Node) -> Option<Operator> {
        let Spine { head: Phrase::Operator(operator), .. } = Spine::of(node.part) else { return None };
        Some(operator)
    }

    /// The complaint, and where the expected type comes from.
    fn demanded(
        &self,
        node: &Node,
        demand: Demand,
        subject: &str,
        found: &str,
        expected: &str,
    ) -> (String, String) {
        let (what, but, origin) = match (demand, self.operator(node), &node.phrase) {
            (Demand::Function, ..) => (
                "",
                format!("it is applied to {}", self.premise(node, 1)),
                "because it is given an argument".into(),
            ),
            (Demand::Argument, Some(operator), _) => {
                let sign =
                    self.source.print(|out| out.symbol(operator.spelling().0, operator.spelling().1)).text;
                (
                    "the operand ",
                    format!("`{sign}` takes {expected}"),
                    format!("the type of the operands of `{sign}`"),
                )
            }
            (Demand::Argument, ..) => {
                let function = self.premise(node, 0);
                (
                    "the argument ",
                    format!("{function} takes {expected}"),
                    format!("the type of the parameter of {function}"),
                )
            }
            (Demand::Tail, ..) => {
                let head = self.premise(node, 0);
                (
                    "the tail ",
                    format!("after {head} it must be {expected}"),
                    format!("since the head is {head}"),
                )
            }
            (Demand::Test, ..) => {
                ("the test ", format!("it must be {expected}"), "the type of every test".into())
            }
            (Demand::Branch, ..) => {
                let other = self.premise(node, 1);
                (
                    "the branch ",
                    format!("the other has type {expected}"),
                    format!("the type of the branch {other}"),
                )
            }
            (Demand::Pattern, ..) => {
                let matched = self.premise(node, 0);
                (
                    "the pattern ",
                    format!("what it is matched with has type {expected}"),
                    format!("from the type of {matched}"),
                )
            }
            (Demand::Arm, ..) => {
                let first = self.premise(node, 1);
                (
                    "the result ",
                    format!("the first arm gives {expected}"),
                    format!("the type of the first result, {first}"),
                )
            }
            (Demand::Recursion, _, Phrase::Rec(binding)) if binding.annotation.is_none() => {
                ("the body ", format!("its recursive uses need {expected}"), "from the recursive uses".into())
            }
            (Demand::Recursion | Demand::Ascription, ..) => {
                ("", format!("it is declared to have {expected}"), "as it is written".into())
            }
        };
        (format!("{what}{subject} has type {found}, but {but}"), origin)
    }

    /// Where the type that was found comes from.
    fn provenance(&self, fault: Fault, demand: Demand, subject: &str) -> String {
        let head = |part: Part| self.term(Spine::of(part).root, fault.context);
        match Phrase::of(fault.subject) {
            _ if demand == Demand::Pattern => format!("the type of the values that {subject} fits"),
            Phrase::Bound(_) => format!("what the binder of {subject} and its earlier uses have fixed"),
            Phrase::Free(_) => format!("from the definition of {subject}"),
            Phrase::Apply(..) => format!("what {} gives here", head(fault.subject)),
            _ => format!("the type of {subject}"),
        }
    }

    fn advice(&self, node: &Node, demand: Demand, fault: Fault, mismatch: Mismatch) -> String {
        let is_lambda_bound = |part: Part, context| match Spine::of(part).head {
            Phrase::Bound(index) => self
                .typing
                .contexts
                .entries(context)
                .nth(index as usize)
                .is_some_and(|entry| entry.declared.quantified.is_empty()),
            _ => false,
        };
        let is_arrow = |of: Type| self.typing.types.as_arrow(of).is_some();
        let lacks_argument = match fault.problem {
            Problem::Conflict { found, expected, .. } => is_arrow(found) && !is_arrow(expected),
            _ => false,
        };
        let advice = match (demand, self.operator(node), mismatch) {
            (.., Mismatch::Occurs { .. }) => "",
            (Demand::Function, ..) => {
                "; only a function takes an argument, so is a `;`, a `,` or an operator missing?"
            }
            (Demand::Argument | Demand::Test, ..) if lacks_argument => {
                "; is an argument missing, or are parentheses, as in `f (-1)`?"
            }
            (Demand::Argument, Some(operator), _) if operator.compares() => {
                "; only integers are compared, so use `match` for other values"
            }
            (Demand::Argument, ..) if is_lambda_bound(node.part, node.context) => {
                "; this variable has one type in all its uses, unlike one that `let` has generalised"
            }
            (Demand::Tail, ..) => "; all the elements of a list have one type, and `@` joins two lists",
            (Demand::Branch, ..) => {
                "; both branches of an `if` have one type, and `&&` and `||` stand for an `if`"
            }
            _ => "",
        };
        self.types.explain(self.source, mismatch) + advice
    }
}
