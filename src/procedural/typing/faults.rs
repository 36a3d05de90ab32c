//! Why a phrase has no type, in the words of the construct that was written and with the likely cure.

use super::report::Report;
use super::{Fault, Ground, Node, Restriction};
use crate::calculus::Form;
use crate::procedural::phrase::{looper, partial};
use crate::procedural::{Expressions, Kinds, Operator, Primitive};
use crate::source::Error;
use crate::types::{Claim, Mismatch, Type, TypeError};
use crate::words::list;

/// An operand: whose it is, and which.
type Place = Option<(Primitive, usize)>;

impl<'a> Report<'a> {
    pub fn error(&self) -> Option<TypeError> {
        let (node, fault) = self.typing.fault?;
        let node = &self.typing.nodes[node];
        Some(match fault {
            Fault::Unbound => self.unbound(node).into(),
            Fault::Forbidden => Error::new(node.part.term.span(), "`snapback` is not part of the language")
                .help("to try it in a model, add the lines `#snapback on` and `#semantics S`")
                .into(),
            Fault::NotAFunction => {
                let wish = format!("it is applied to {}", self.term(self.premise(node, 1)));
                let help = "is a `;` or an operator missing, or is there an argument too many?";
                self.conflict(
                    self.premise(node, 0),
                    &wish,
                    Claim::new("a function type", format!("since {wish}")),
                    help,
                )
            }
            Fault::Operand(index, expected, mismatch) => self.operand(node, index, expected, mismatch),
            Fault::Restricted(restriction) => self.restricted(node, restriction),
        })
    }

    fn is_active(&self) -> bool {
        self.typing.setting.expressions == Expressions::Active
    }

    fn unbound(&self, node: &Node) -> Error {
        let name = if let Form::Free(name) = node.part.term.form() { name } else { "" };
        let error = Error::new(node.part.term.span(), format!("`{name}` is not bound"));
        error.help(match (self.typing.setting.escaped.get(name), name) {
            (Some(definition), _) => format!(
                "the definition of `{definition}` ends at its first `;`, so put brackets round its body, as in \
                 `let twice c = (c; c);`"
            ),
            (_, "fi" | "od" | "done") => "nothing closes a conditional or a loop; put brackets round a long body".into(),
            (_, "if0") => "test for zero with `if 0? n then … else …`".into(),
            _ if self.typing.setting.definitions.get(name).is_some() => {
                "a definition sees only those before it; to let one use itself, write `let rec`".into()
            }
            _ => format!("declare it by `new {name} := 0 in`, or make it a global variable with a line `#state {name}=0`"),
        })
    }

    fn conflict(&self, culprit: &Node, wish: &str, expected: Claim, help: &str) -> TypeError {
        let (term, found) = (self.term(culprit), self.quote(culprit.assigned));
        let error =
            Error::new(culprit.part.term.span(), format!("{term} has type {found}, but {wish}")).help(help);
        TypeError::conflict(error, Claim::new(found, format!("the type of {term}")), expected)
    }

    fn place(&self, node: &Node<'a>, index: usize) -> Place {
        if let Some((primitive, _)) = self.typing.with_own_rule(node.part) {
            return Some((primitive, index));
        }
        let function = self.premise(node, 0).part;
        match function.application() {
            _ if *function.term == looper() => Some((Primitive::Loop, 1)),
            Some((head, _)) if *head.term == looper() => Some((Primitive::Loop, 2)),
            _ => partial(function)
                .filter(|(primitive, operands)| operands.len() < primitive.arity())
                .map(|(primitive, operands)| (primitive, operands.len())),
        }
    }

    fn operand(&self, node: &Node<'a>, index: usize, expected: Type, mismatch: Mismatch) -> TypeError {
        use Primitive::*;
        let (culprit, place) = (self.premise(node, index), self.place(node, index));
        // What is wrong with a block's lambda is its body.
        let (culprit, expected) =
            match (place, culprit.part.body(), self.typing.types.as_arrow(expected), mismatch) {
                (Some((New, 1)), Some(_), Some((_, command)), Mismatch::Clash(_, wanted))
                    if wanted == command =>
                {
                    (self.premise(culprit, 0), command)
                }
                _ => (culprit, expected),
            };
        let needed = self.quote(expected);
        let role = match place {
            Some((IfZero | If | ParallelIf, 0) | (Loop, 1)) => "a test".into(),
            Some((IfZero | If | ParallelIf, _)) => "the other branch".into(),
            Some((Same, _)) => "the first program".into(),
            Some((Loop, _)) => "the body of a loop".into(),
            Some((Sequence, 0)) => "what comes before `;`".into(),
            Some((Sequence, _)) => "what comes after `;`".into(),
            Some((Assign, 0)) => "the target of an assignment".into(),
            Some((Assign, _)) => "a value that is assigned".into(),
            Some((New, 0)) => "the first value of a variable".into(),
            Some((New, _)) if self.typing.types.as_arrow(expected).is_none() => "the body of a block".into(),
            Some((Deref, _)) => "what `!` reads".into(),
            Some((Fix, _)) => "the operand of a recursion".into(),
            Some((primitive, _)) => format!("an operand of `{}`", primitive.spelling().1),
            None => format!("the argument of {}", self.term(self.premise(node, 0))),
        };
        let is_sibling = matches!(place, Some((IfZero | If | ParallelIf, 1..) | (Same, _)));
        let wish = format!("{role} {} type {needed}", if is_sibling { "has" } else { "must have" });
        let origin = format!("the type of {role}");
        self.conflict(culprit, &wish, Claim::new(needed, origin), &self.cure(culprit, place, mismatch))
    }

    fn cure(&self, culprit: &Node, place: Place, mismatch: Mismatch) -> String {
        use Ground::*;
        let explained = self.types.explain(self.source, mismatch);
        let Mismatch::Clash(found, expected) = mismatch else { return explained };
        let is_whole = self.typing.types.find(found) == self.typing.types.find(culprit.assigned);
        let [found, expected] = [found, expected].map(|of| Ground::of(&self.typing.types, of));
        let name =
            Some(self.term(culprit)).filter(|_| culprit.part.is_variable()).unwrap_or_else(|| "`x`".into());
        String::from(match (found, expected, place.map(|(primitive, _)| primitive)) {
            (.., Some(Primitive::Same)) => "only programs of one type can be compared, except by `alpha`",
            (Some(Number | Truth), Some(Command), Some(Primitive::New)) => {
                "a block is always a command; to get a number out of it, assign to a variable outside"
            }
            _ if !is_whole => return explained,
            (Some(Variable), Some(Number), Some(Primitive::Operator(Operator::EQUAL))) => {
                return format!(
                    "`=` compares, so write `!{}` to read the variable, or `:=` to assign it",
                    name.trim_matches('`')
                );
            }
            (Some(Variable), Some(Number), _) => {
                return format!(
                    "a variable is not its contents: write `!{}` to read it",
                    name.trim_matches('`')
                );
            }
            (Some(Number), Some(Variable), _) => {
                "only a variable can be assigned or read; leave out `!` to mean the variable itself, or make one by `new`"
            }
            (Some(Number | Variable), Some(Truth), _) => {
                "only a comparison or a truth value can be tested, as in `n > 0` or `!x = 0`"
            }
            (Some(_), Some(_), Some(Primitive::IfZero | Primitive::If | Primitive::ParallelIf))
                if place.is_some_and(|(_, index)| index > 0) =>
            {
                "both branches must have one type, and a missing `else` stands for `else skip`"
            }
            (Some(Number | Truth), Some(Command), Some(Primitive::Sequence))
                if matches!(place, Some((_, 1))) =>
            {
                "expressions are passive here: `;` joins two commands, so no expression can change the state"
            }
            (Some(Number | Truth), Some(Command), _) => {
                "an expression is not a command; `=` compares, and `:=` assigns"
            }
            (Some(Command), Some(Number), _) if self.is_active() => {
                "a command has no value; follow it with one, as in `(x := 1; !x)`"
            }
            (None, Some(_), _) => "this is a procedure, so it may lack an argument",
            _ => return explained,
        })
    }

    fn restricted(&self, node: &Node<'a>, Restriction { of, allowed, primitive }: Restriction) -> TypeError {
        let names =
            allowed.iter().map(|ground| format!("`{}`", ground.name(self.typing.setting.expressions)));
        let (found, allowed) = (self.quote(of), list(names, "or"));
        let (what, help) = match primitive {
            Primitive::New if Ground::of(&self.typing.types, of).is_some() => (
                "the body of a block".into(),
                "a variable could outlive its block; give its contents, as in `!x`",
            ),
            Primitive::New => (
                "the body of a block".into(),
                "a procedure could outlive the block's variable; put the block inside it",
            ),
            Primitive::Sequence => ("a sequence".into(), "`#abbreviations on` allows it at any type"),
            _ if self.is_active() => {
                (format!("`{}`", primitive.spelling().1), "`#abbreviations on` allows it at any type")
            }
            Primitive::If => {
                ("`if`".into(), "apply each branch to its arguments, as in `\\x. if b then f x else g x`")
            }
            _ => (format!("`{}`", primitive.spelling().1), "it gives only numbers and truth values"),
        };
        let culprit = if primitive == Primitive::New { self.premise(node, 1) } else { node };
        let message = format!("{what} is used at type {found}, but it may have only {allowed}");
        TypeError::conflict(
            Error::new(culprit.part.term.span(), message).help(help),
            Claim::new(found, format!("the type of {what} here")),
            Claim::new(allowed, "the side condition of its rule"),
        )
    }
}
