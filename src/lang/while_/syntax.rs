//! Commands and programs. A sequence groups to the right and may be any length, so its right spine is
//! walked by loops. Every other kind of nesting counts towards the depth, which the parser checks.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use crate::formula::{Definitions, Expr, Name, State};
use crate::source::{Error, Span};

#[derive(Clone, Hash)]
pub enum Kind {
    Skip,
    Assign(Name, Expr),
    Sequence(Command, Command),
    If(Expr, Command, Command),
    While(Head, Command),
    Assert(Expr),
}

/// What stands between `while` and `do`.
#[derive(Clone, Hash)]
pub struct Head {
    pub guard: Expr,
    pub invariant: Expr,
    pub variant: Option<Expr>,
}

impl Head {
    pub fn plain(guard: Expr) -> Self {
        Head { guard, invariant: Expr::truth(true), variant: None }
    }

    /// Whether the user wrote an invariant.
    pub fn has_invariant(&self) -> bool {
        self.invariant.span() != Span::default()
    }
}

/// Where a command was written. A part that was not has no span.
#[derive(Clone, Copy, Default)]
pub struct Place {
    /// All of a simple command; the keyword and the guard of a compound one.
    pub head: Option<Span>,
    pub otherwise: Option<Span>,
    pub closer: Option<Span>,
}

#[derive(Clone)]
pub struct Command(Rc<Node>);

struct Node {
    kind: Kind,
    place: Place,
    depth: usize,
    hash: u64,
}

impl Command {
    pub fn at(place: Place, kind: Kind) -> Self {
        let depth = match &kind {
            Kind::Sequence(first, rest) => rest.depth().max(first.depth() + 1),
            Kind::If(_, yes, no) => yes.depth().max(no.depth()) + 1,
            Kind::While(_, body) => body.depth() + 1,
            _ => 1,
        };
        Command(Rc::new(Node { hash: FxBuildHasher.hash_one(&kind), kind, place, depth }))
    }

    pub fn skip() -> Self {
        Command::at(Place::default(), Kind::Skip)
    }

    /// `self; rest`.
    pub fn then(&self, rest: &Command) -> Self {
        Command::at(Place::default(), Kind::Sequence(self.clone(), rest.clone()))
    }

    /// The commands in a row, if there are any.
    pub fn sequence(items: impl DoubleEndedIterator<Item = Command>) -> Option<Self> {
        items.rev().reduce(|rest, first| first.then(&rest))
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub fn place(&self) -> Place {
        self.0.place
    }

    pub fn span(&self) -> Span {
        self.0.place.head.unwrap_or_default()
    }

    pub fn depth(&self) -> usize {
        self.0.depth
    }

    pub fn is_assertion(&self) -> bool {
        matches!(self.kind(), Kind::Assert(_))
    }

    pub fn is_loop(&self) -> bool {
        matches!(self.kind(), Kind::While(..))
    }

    /// The items of a sequence, or else the command itself.
    pub fn items(&self) -> impl Iterator<Item = &Command> {
        let mut rest = Some(self);
        std::iter::from_fn(move || match rest?.kind() {
            Kind::Sequence(first, second) => {
                rest = Some(second);
                Some(first)
            }
            _ => rest.take(),
        })
    }

    /// Every command in this one, in source order.
    pub fn parts(&self) -> impl Iterator<Item = &Command> {
        self.parts_outside(|_| false)
    }

    /// The same, without looking inside those that are `closed`.
    pub fn parts_outside(&self, closed: fn(&Command) -> bool) -> impl Iterator<Item = &Command> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let part = pending.pop()?;
            match part.kind() {
                _ if closed(part) => {}
                Kind::Sequence(first, second) | Kind::If(_, first, second) => pending.extend([second, first]),
                Kind::While(_, body) => pending.push(body),
                _ => {}
            }
            Some(part)
        })
    }

    /// The expressions in this command itself, apart from those in its bodies.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let found = match self.kind() {
            Kind::Skip | Kind::Sequence(..) => [None; 3],
            Kind::Assign(_, only) | Kind::If(only, ..) | Kind::Assert(only) => [Some(only), None, None],
            Kind::While(head, _) => [Some(&head.guard), Some(&head.invariant), head.variant.as_ref()],
        };
        found.into_iter().flatten()
    }

    pub fn assigned(&self) -> BTreeSet<Name> {
        let targets = self.parts().filter_map(|part| match part.kind() {
            Kind::Assign(name, _) => Some(name.clone()),
            _ => None,
        });
        targets.collect()
    }

    pub fn variables(&self) -> BTreeSet<Name> {
        let read = self.parts().flat_map(Command::expressions).flat_map(Expr::free_variables);
        read.chain(self.assigned()).collect()
    }

    /// The command without its assertions, invariants and variants.
    pub fn erased(&self) -> Command {
        let kind = match self.kind() {
            Kind::Skip | Kind::Assign(..) => return self.clone(),
            Kind::Assert(_) => return Command::skip(),
            Kind::If(guard, yes, no) => Kind::If(guard.clone(), yes.erased(), no.erased()),
            Kind::While(head, body) => Kind::While(Head::plain(head.guard.clone()), body.erased()),
            Kind::Sequence(..) => {
                let mut items = Vec::new();
                for item in self.items().filter(|item| !item.is_assertion()) {
                    items.push(item.erased());
                }
                return Command::sequence(items.into_iter()).unwrap_or_else(Command::skip);
            }
        };
        Command::at(self.place(), kind)
    }

    /// Whether two commands have one shape, and expressions that are `alike`.
    pub fn matches(&self, other: &Command, alike: fn(&Expr, &Expr) -> bool) -> bool {
        self.parts().zip(other.parts()).all(|(one, other)| {
            let same_shape = match (one.kind(), other.kind()) {
                (Kind::Assign(left, _), Kind::Assign(right, _)) => left == right,
                (Kind::While(left, _), Kind::While(right, _)) => {
                    left.variant.is_some() == right.variant.is_some()
                }
                (left, right) => std::mem::discriminant(left) == std::mem::discriminant(right),
            };
            same_shape && one.expressions().zip(other.expressions()).all(|(left, right)| alike(left, right))
        })
    }
}

impl PartialEq for Command {
    fn eq(&self, other: &Command) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || (self.0.hash == other.0.hash && self.matches(other, Expr::eq))
    }
}

impl Eq for Command {}

impl Hash for Command {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.0.hash);
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let (mut kind, mut pending) = (std::mem::replace(&mut self.kind, Kind::Skip), Vec::new());
        loop {
            let parts = match kind {
                Kind::Sequence(first, second) | Kind::If(_, first, second) => [Some(first), Some(second)],
                Kind::While(_, body) => [Some(body), None],
                _ => [None, None],
            };
            let unshared = parts.into_iter().flatten().filter_map(|part| Rc::into_inner(part.0));
            pending.extend(unshared.map(|mut node| std::mem::replace(&mut node.kind, Kind::Skip)));
            let Some(next) = pending.pop() else { return };
            kind = next;
        }
    }
}

/// What a triple claims of its command.
#[derive(Clone)]
pub struct Claim {
    pub precondition: Expr,
    pub postcondition: Expr,
    /// Written `[P] c [Q]`: the command ends, too.
    pub total: bool,
}

pub struct Program {
    pub definitions: Definitions,
    /// A bare state has none.
    pub command: Option<Command>,
    pub claim: Option<Claim>,
    pub state: State,
    pub warnings: Vec<Error>,
    /// The place just after the last token.
    pub end: Span,
}

impl Program {
    /// The command as it runs. A bare state does nothing.
    pub fn erased(&self) -> Command {
        self.command.as_ref().map_or_else(Command::skip, Command::erased)
    }

    pub fn alpha_equal(&self, other: &Program) -> bool {
        let same_command = match (&self.command, &other.command) {
            (Some(one), Some(other)) => one.matches(other, Expr::alpha_equal),
            (one, other) => one.is_none() && other.is_none(),
        };
        let same_claim = match (&self.claim, &other.claim) {
            (Some(one), Some(other)) => {
                one.total == other.total
                    && one.precondition.alpha_equal(&other.precondition)
                    && one.postcondition.alpha_equal(&other.postcondition)
            }
            (one, other) => one.is_none() && other.is_none(),
        };
        same_command && same_claim && self.state == other.state
    }
}
