//! `{P} c {Q}` by the rules of Stump's Figure 3.1. Each inference is an exact instance of its rule, so
//! `Consequence` appears wherever the formula wanted is not, letter for letter, the one at hand.

use rustc_hash::{FxHashMap, FxHashSet};

use super::conditions::{Annotated, Conditions};
use crate::engine::Spent;
use crate::formula::Expr;
use crate::imperative::print::brackets;
use crate::imperative::{Claim, Command, Head, Kind, Piece, Tree};
use crate::source::{Source, Span};

/// A triple that has been derived.
struct Derived {
    index: usize,
    pre: Expr,
    /// Without annotations, which are no part of the logic.
    command: Command,
    post: Expr,
}

struct Deriver<'a, 'b> {
    source: &'a Source,
    tree: &'a mut Tree<'b>,
    total: bool,
    invalid: FxHashSet<Expr>,
    /// The obligations `bounded` and `decreases` of each loop that has them.
    termination: FxHashMap<Span, Vec<Expr>>,
}

pub fn derive(
    source: &Source,
    tree: &mut Tree,
    conditions: &Conditions,
    claim: &Claim,
) -> Result<usize, Spent> {
    let mut deriver =
        Deriver { source, tree, total: claim.total, invalid: <_>::default(), termination: <_>::default() };
    for obligation in &conditions.obligations {
        deriver.invalid.extend(obligation.is_invalid().then(|| obligation.formula()));
        if matches!(obligation.kind, "bounded" | "decreases") {
            deriver.termination.entry(obligation.span).or_default().push(obligation.formula());
        }
    }
    // Each command with the precondition that is wanted of it and, once they are under way, where its premises start.
    let (mut pending, mut derived) = (vec![(&conditions.root, claim.precondition.clone(), None)], Vec::new());
    while let Some((annotated, wanted, start)) = pending.pop() {
        match start {
            None => {
                pending.push((annotated, wanted, Some(derived.len())));
                pending.extend(goals(annotated).into_iter().rev().map(|(part, wanted)| (part, wanted, None)));
            }
            Some(start) => {
                let premises = derived.split_off(start);
                derived.push(deriver.conclude(annotated, &wanted, premises)?);
            }
        }
    }
    Ok(derived.pop().map_or(0, |root| root.index))
}

/// The commands directly inside one, each with the precondition that its rule wants.
fn goals(Annotated { command, pre, parts, .. }: &Annotated) -> Vec<(&Annotated, Expr)> {
    match command.kind() {
        Kind::If(guard, ..) => vec![(&parts[0], pre.and(guard)), (&parts[1], pre.and(&guard.negated()))],
        Kind::While(head, _) => vec![(&parts[0], head.entering())],
        _ => {
            let commands = parts.iter().filter(|part| !part.command.is_assertion());
            let mut goals: Vec<_> = commands.map(|part| (part, part.pre.clone())).collect();
            // A last command is asked at once for what is wanted of it, so that a loop needs one Consequence.
            if let ([.., assertion, last], Some((_, wanted))) = (&parts[..], goals.last_mut())
                && assertion.command.is_assertion()
                && !last.command.is_assertion()
            {
                *wanted = assertion.pre.clone();
            }
            goals
        }
    }
}

impl Deriver<'_, '_> {
    /// Derives `{wanted} c {post}`, from the triples of its [`goals`].
    fn conclude(
        &mut self,
        annotated: &Annotated,
        wanted: &Expr,
        mut premises: Vec<Derived>,
    ) -> Result<Derived, Spent> {
        let Annotated { command, pre, post, parts } = annotated;
        let derived = match (command.kind(), premises.pop()) {
            (Kind::Assign(..), _) => self.infer("Assign", pre, command.clone(), post, Vec::new())?,
            (Kind::Sequence(..), Some(last)) => self.sequence(parts, premises, last)?,
            (Kind::If(guard, ..), Some(no)) => {
                let yes = premises.remove(0);
                let command = Command::at(command.place(), Kind::If(guard.clone(), yes.command, no.command));
                self.infer("Conditional", pre, command, post, vec![yes.index, no.index])?
            }
            (Kind::While(head, _), Some(body)) => self.repeat(command, head, body)?,
            _ => self.infer("Skip", pre, command.erased(), post, Vec::new())?,
        };
        self.consequence(wanted, derived, post)
    }

    fn repeat(&mut self, whole: &Command, head: &Head, body: Derived) -> Result<Derived, Spent> {
        let mut premises = vec![body.index];
        for formula in self.termination.remove(&whole.span()).unwrap_or_default() {
            premises.push(self.valid(&formula)?);
        }
        let rule = if head.variant.is_some() { "While-Total" } else { "While" };
        let command = Command::at(whole.place(), Kind::While(Head::plain(head.guard.clone()), body.command));
        self.infer(rule, &head.invariant, command, &head.leaving(), premises)
    }

    /// From the last command backwards, as a sequence groups to the right.
    fn sequence(
        &mut self,
        items: &[Annotated],
        mut earlier: Vec<Derived>,
        mut rest: Derived,
    ) -> Result<Derived, Spent> {
        let last = items.iter().rposition(|item| !item.command.is_assertion()).unwrap_or_default();
        let (before, after) = (&items[..last], &items[last + 1..]);
        for assertion in after {
            rest = self.consequence(&rest.pre.clone(), rest, &assertion.post)?;
        }
        for item in before.iter().rev() {
            rest = match earlier.pop_if(|_| !item.command.is_assertion()) {
                None => {
                    let post = rest.post.clone();
                    self.consequence(&item.pre, rest, &post)?
                }
                Some(first) => self.infer(
                    "Sequence",
                    &item.pre,
                    first.command.then(&rest.command),
                    &rest.post,
                    vec![first.index, rest.index],
                )?,
            };
        }
        Ok(rest)
    }

    fn consequence(&mut self, pre: &Expr, derived: Derived, post: &Expr) -> Result<Derived, Spent> {
        if *pre == derived.pre && *post == derived.post {
            return Ok(derived);
        }
        let premises = vec![
            self.valid(&pre.implies(&derived.pre))?,
            derived.index,
            self.valid(&derived.post.implies(post))?,
        ];
        self.infer("Consequence", pre, derived.command, post, premises)
    }

    fn valid(&mut self, formula: &Expr) -> Result<usize, Spent> {
        let mut leaf =
            self.tree.inference("valid", &[Piece::Symbol("⊨ ", "|= "), Piece::Formula(formula)], Vec::new());
        leaf.failed = self.invalid.contains(formula);
        self.tree.add(leaf)
    }

    fn infer(
        &mut self,
        rule: &'static str,
        pre: &Expr,
        command: Command,
        post: &Expr,
        premises: Vec<usize>,
    ) -> Result<Derived, Spent> {
        let [open, close] = brackets(self.total).map(|bracket| move || Piece::Symbol(bracket, bracket));
        let space = || Piece::Symbol(" ", " ");
        let (before, after) = (Piece::Formula(pre), Piece::Formula(post));
        let judgement =
            [open(), before, close(), space(), Piece::Command(&command), space(), open(), after, close()];
        let mut inference = self.tree.inference(rule, &judgement, premises);
        inference.span = command.place().head.map(|span| self.source.locate(span));
        Ok(Derived { index: self.tree.add(inference)?, pre: pre.clone(), command, post: post.clone() })
    }
}
