//! pre(c, Q), and the obligations that loops and assertions leave behind.
//! Nothing is carried past a loop or an assertion but what it says.

use std::collections::BTreeSet;

use crate::engine::{Budget, Spent};
use crate::formula::{Comparison, Expr, Name, fresh};
use crate::imperative::{Claim, Command, Head, Kind, Obligation};
use crate::limits;
use crate::source::{Source, Span};

/// The work of pushing assertions through a program, and the charge for each node that will be printed.
const WORK: u64 = limits::WORK;
const PRINTED: u64 = 12;

/// A command with the assertions round it, and round each of its items, branches or body.
pub struct Annotated {
    pub command: Command,
    pub pre: Expr,
    pub post: Expr,
    pub parts: Vec<Annotated>,
}

/// Where an obligation arises: at the start, or at a loop or an assertion.
pub struct Site {
    pub command: Option<Command>,
    /// The rest of the program from there.
    pub onward: Command,
}

pub struct Conditions {
    pub root: Annotated,
    pub obligations: Vec<Obligation>,
    pub sites: Vec<Site>,
}

impl Conditions {
    pub fn new(source: &Source, command: &Command, claim: &Claim) -> Result<Self, Spent> {
        let mut names = command.variables();
        names.extend([&claim.precondition, &claim.postcondition].into_iter().flat_map(Expr::free_variables));
        let mut generator =
            Generator { names, obligations: Vec::new(), sites: Vec::new(), work: source.budget(WORK) };
        let root = generator.annotate(command, &claim.postcondition)?;
        let written = Some(claim.precondition.span()).filter(|span| *span != Span::default());
        let span = written.unwrap_or(claim.postcondition.span());
        generator.oblige(
            Obligation::new("precondition", &claim.precondition, &root.pre, span),
            None,
            command,
        )?;
        generator.collect(&root, None)?;
        Ok(Conditions { root, obligations: generator.obligations, sites: generator.sites })
    }
}

impl Head {
    /// `I ∧ b`.
    pub fn entering(&self) -> Expr {
        self.invariant.and(&self.guard)
    }

    /// `I ∧ ¬b`.
    pub fn leaving(&self) -> Expr {
        self.invariant.and(&self.guard.negated())
    }
}

fn branches(guard: &Expr, yes: &Expr, no: &Expr) -> Result<Expr, Spent> {
    guard.implies(yes).and(&guard.negated().implies(no)).checked()
}

/// A command whose parts are being annotated.
struct Open<'a> {
    command: &'a Command,
    post: Expr,
    waiting: Vec<&'a Command>,
    /// Those that are done, from the last.
    parts: Vec<Annotated>,
}

impl<'a> Open<'a> {
    fn new(command: &'a Command, post: &Expr) -> Self {
        let waiting = match command.kind() {
            Kind::Sequence(..) => command.items().collect(),
            kind => kind.children().collect(),
        };
        Open { command, post: post.clone(), waiting, parts: Vec::new() }
    }

    fn post_of_next(&self) -> &Expr {
        match (self.command.kind(), self.parts.last()) {
            (Kind::Sequence(..), Some(later)) => &later.pre,
            (Kind::While(head, _), _) => &head.invariant,
            _ => &self.post,
        }
    }
}

struct Generator {
    /// The variables in use, which a new one must avoid.
    names: BTreeSet<Name>,
    obligations: Vec<Obligation>,
    sites: Vec<Site>,
    work: Budget,
}

impl Generator {
    /// From the end backwards. A loop, since substitution may need much of the stack.
    fn annotate(&mut self, command: &Command, post: &Expr) -> Result<Annotated, Spent> {
        let (mut now, mut outer) = (Open::new(command, post), Vec::new());
        loop {
            if let Some(part) = now.waiting.pop() {
                let inner = Open::new(part, now.post_of_next());
                outer.push(std::mem::replace(&mut now, inner));
                continue;
            }
            let annotated = self.close(now)?;
            let Some(parent) = outer.pop() else { return Ok(annotated) };
            now = parent;
            now.parts.push(annotated);
        }
    }

    fn close(&mut self, Open { command, post, mut parts, .. }: Open) -> Result<Annotated, Spent> {
        parts.reverse();
        let pre = match command.kind() {
            Kind::Assign(name, term) => post.substitute(name, term, &mut self.work)?,
            Kind::Assert(assertion) => assertion.clone(),
            Kind::Sequence(..) => parts[0].pre.clone(),
            Kind::If(guard, ..) => branches(guard, &parts[0].pre, &parts[1].pre)?,
            Kind::While(head, _) => head.invariant.clone(),
            // `skip`: the parser of `while` makes no other kind.
            _ => post.clone(),
        };
        self.work.spend(PRINTED * pre.size() as u64)?;
        Ok(Annotated { command: command.clone(), pre, post, parts })
    }

    /// Lists the obligations of loops and assertions, in source order. `rest` is what runs afterwards.
    fn collect(&mut self, annotated: &Annotated, rest: Option<&Command>) -> Result<(), Spent> {
        let then_rest = |command: &Command| rest.map_or_else(|| command.clone(), |rest| command.then(rest));
        let Annotated { command, pre, post, parts } = annotated;
        match command.kind() {
            Kind::Assert(_) => self.oblige(
                Obligation::new("assertion", pre, post, command.span()),
                Some(command),
                &then_rest(command),
            ),
            Kind::While(head, _) => {
                let onward = then_rest(command);
                self.oblige_loop(annotated, head, &onward)?;
                self.collect(&parts[0], Some(&onward))
            }
            Kind::Sequence(..) => {
                let mut remaining = Some(command);
                for part in parts {
                    remaining = match remaining.map(Command::kind) {
                        Some(Kind::Sequence(_, later)) => Some(later),
                        _ => None,
                    };
                    self.collect(part, remaining.map(then_rest).as_ref().or(rest))?;
                }
                Ok(())
            }
            _ => parts.iter().try_for_each(|part| self.collect(part, rest)),
        }
    }

    #[inline(never)]
    fn oblige_loop(&mut self, annotated: &Annotated, head: &Head, onward: &Command) -> Result<(), Spent> {
        let (body, entering) = (&annotated.parts[0], head.entering());
        let mut duties = vec![("preserved", entering.clone(), body.pre.clone())];
        if let Some(variant) = &head.variant {
            duties.push((
                "bounded",
                entering.clone(),
                variant.compare(Comparison::AtLeast, &Expr::integer(0)),
            ));
            let before = Name::from("#before");
            let smaller = variant.compare(Comparison::Less, &Expr::variable(&before));
            let falls = self.assuming(&body.command, smaller, &mut BTreeSet::new())?;
            duties.push(("decreases", entering, falls.substitute(&before, variant, &mut self.work)?));
        }
        duties.push(("exit", head.leaving(), annotated.post.clone()));
        duties.into_iter().try_for_each(|(kind, premise, goal)| {
            let obligation = Obligation::new(kind, &premise, &goal, annotated.command.span());
            self.oblige(obligation, Some(&annotated.command), onward)
        })
    }

    fn oblige(
        &mut self,
        obligation: Obligation,
        command: Option<&Command>,
        onward: &Command,
    ) -> Result<(), Spent> {
        self.work.spend(PRINTED * obligation.formula().checked()?.size() as u64)?;
        self.obligations.push(obligation);
        self.sites.push(Site { command: command.cloned(), onward: onward.clone() });
        Ok(())
    }

    /// post(c, R): pre(c, R), but assuming the annotations, which other obligations check.
    fn assuming(
        &mut self,
        command: &Command,
        mut goal: Expr,
        new: &mut BTreeSet<Name>,
    ) -> Result<Expr, Spent> {
        for item in command.items().collect::<Vec<_>>().into_iter().rev() {
            self.work.spend(1)?;
            goal = match item.kind() {
                Kind::Assign(name, term) => goal.substitute(name, term, &mut self.work)?,
                Kind::Assert(assertion) => assertion.implies(&goal).checked()?,
                Kind::Sequence(..) => self.assuming(item, goal, new)?,
                Kind::If(guard, yes, no) => {
                    branches(guard, &self.assuming(yes, goal.clone(), new)?, &self.assuming(no, goal, new)?)?
                }
                Kind::While(head, body) => self.forgetting(body, &head.leaving().implies(&goal), new)?,
                _ => goal,
            };
        }
        Ok(goal)
    }

    /// Gives new names to the variables that a loop's body assigns.
    #[inline(never)]
    fn forgetting(
        &mut self,
        body: &Command,
        formula: &Expr,
        new: &mut BTreeSet<Name>,
    ) -> Result<Expr, Spent> {
        self.work.spend((body.parts().count() + new.len()) as u64)?;
        let mut renaming = Vec::new();
        for name in body.assigned() {
            let renamed = fresh(&name, |name| self.names.contains(name) || new.contains(name));
            renaming.push((name, Expr::variable(&renamed)));
            new.insert(renamed);
        }
        formula.substitute_all(&renaming, &mut self.work)
    }
}
