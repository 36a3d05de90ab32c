//! The proof outline: the program, one command to a line, with an assertion before each command.
//! Neighbouring assertions stand for an implication, and the lower one carries its obligation.

use super::conditions::{Annotated, Conditions};
use crate::formula::Expr;
use crate::imperative::print::{assertion, preamble};
use crate::imperative::{Claim, Head, Kind, Obligation, Program};
use crate::lang::while_::print::{Listing, annotated_head};
use crate::shape::{Check, Outline, OutlineLine, Role};
use crate::source::{Source, Span};

/// Deeper lines are indented no further in the text.
const DEEPEST: usize = 40;

struct Builder<'a> {
    listing: Listing<'a>,
    /// Each line, and whether it belongs to the program text.
    lines: Vec<(OutlineLine, bool)>,
    /// The obligations in their order, each with its tick or cross if it was decided.
    duties: Box<dyn Iterator<Item = (&'a Obligation, Option<Check>)> + 'a>,
    /// Set while the next assertion must follow from the last one.
    owed: Option<Option<Check>>,
}

/// The outline, and the same as a snippet. `checks` are those of the obligations, or there are none.
pub fn outline(
    source: &Source,
    program: &Program,
    claim: &Claim,
    conditions: &Conditions,
    checks: Vec<Check>,
) -> (Outline, String) {
    let checks = checks.into_iter().map(Some).chain(std::iter::repeat_with(|| None));
    let duties = Box::new(conditions.obligations.iter().zip(checks));
    let mut builder = Builder { listing: Listing(source), lines: Vec::new(), duties, owed: None };
    builder.assert(0, &claim.precondition, Some(claim.precondition.span()), claim.total);
    builder.owed = Some(builder.next_check());
    builder.command(&conditions.root, 0, false);
    builder.assert(0, &claim.postcondition, Some(claim.postcondition.span()), claim.total);
    let mut text = source.print(|out| preamble(out, "while", &program.definitions)).text;
    for (line, _) in builder.lines.iter().filter(|(_, is_text)| *is_text) {
        text += &format!("{}{}\n", "  ".repeat(line.indent.min(DEEPEST)), line.text.text);
    }
    (Outline { lines: builder.lines.into_iter().map(|(line, _)| line).collect() }, text)
}

impl Builder<'_> {
    fn command(&mut self, annotated: &Annotated, indent: usize, followed: bool) {
        let Annotated { command, pre, post, parts } = annotated;
        match command.kind() {
            Kind::Sequence(..) => {
                let last = parts.iter().rposition(|part| !part.command.is_assertion()).unwrap_or_default();
                for (index, part) in parts.iter().enumerate() {
                    self.command(part, indent, followed || index < last);
                }
            }
            Kind::Assert(_) => self.written(indent, pre, command.span()),
            Kind::While(head, _) => {
                let mut exit = self.loop_head(indent, command.span(), head);
                self.command(&parts[0], indent + 1, false);
                self.assert(indent + 1, &head.invariant, None, false);
                self.code(|listing| listing.closer(indent, command, followed));
                self.loop_exit(indent, head, &mut exit);
            }
            _ => {
                self.assert(indent, pre, None, false);
                self.code(|listing| listing.head(indent, command, followed));
                if let [yes, no] = &parts[..] {
                    self.branch(yes, indent + 1, post);
                    self.code(|listing| listing.otherwise(indent, command));
                    self.branch(no, indent + 1, post);
                    self.code(|listing| listing.closer(indent, command, followed));
                }
            }
        }
    }

    #[inline(never)]
    fn written(&mut self, indent: usize, assertion: &Expr, span: Span) {
        self.assert(indent, assertion, Some(span), false);
        self.owed = Some(self.next_check());
    }

    #[inline(never)]
    fn loop_exit(&mut self, indent: usize, head: &Head, check: &mut Option<Check>) {
        self.assert(indent, &head.leaving(), None, false);
        self.owed = Some(check.take());
    }

    fn branch(&mut self, branch: &Annotated, indent: usize, post: &Expr) {
        self.command(branch, indent, false);
        if self.owed.is_some() {
            self.assert(indent, post, None, false);
        }
    }

    /// The lines up to the body. It gives the check of `exit`, which comes after the body.
    #[inline(never)]
    fn loop_head(&mut self, indent: usize, span: Span, head: &Head) -> Box<Option<Check>> {
        self.assert(indent, &head.invariant, None, false);
        self.code(|listing| listing.line(indent, Some(span), |out| annotated_head(out, head)));
        let preserved = self.next_check();
        for _ in 0..if head.variant.is_some() { 2 } else { 0 } {
            self.aside(indent + 2);
        }
        self.assert(indent + 1, &head.entering(), None, false);
        self.owed = Some(preserved);
        Box::new(self.next_check())
    }

    /// An obligation of the variant, under its own premise. Neither line is an assertion of the program.
    fn aside(&mut self, indent: usize) {
        let Some((obligation, Some(check))) = self.duties.next() else { return };
        for (formula, check) in [(&obligation.premise, None), (&obligation.goal, Some(check))] {
            let line = self.listing.line(indent, None, |out| out.within(Role::Dim, |out| formula.print(out)));
            self.lines.push((OutlineLine { check, ..line }, false));
        }
    }

    fn next_check(&mut self) -> Option<Check> {
        self.duties.next().and_then(|(_, check)| check)
    }

    #[inline(never)]
    fn assert(&mut self, indent: usize, formula: &Expr, written: Option<Span>, total: bool) {
        let role =
            if written.is_some_and(|span| span != Span::default()) { Role::Written } else { Role::Dim };
        let line =
            self.listing.line(indent, written, |out| out.within(role, |out| assertion(out, formula, total)));
        self.lines.push((OutlineLine { check: self.owed.take().flatten(), ..line }, true));
    }

    #[inline(never)]
    fn code(&mut self, line: impl FnOnce(Listing) -> OutlineLine) {
        self.lines.push((line(self.listing), true));
    }
}
