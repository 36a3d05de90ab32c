//! The commands of `while`, `concurrent` and `guarded`. One tree serves all three, and each language's
//! parser builds only its own kinds.
//!
//! `;`, `∥` and `□` group to the right and may chain to any length, so their right spines are walked by
//! loops. Every other kind of nesting counts towards the depth, which the parsers check.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, Hash, Hasher};
use std::mem::discriminant;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use crate::formula::{Expr, Name};
use crate::limits;
use crate::source::{Error, Result, Span};

#[derive(Clone, Hash)]
pub enum Kind {
    Skip,
    Assign(Name, Expr),
    Sequence(Command, Command),
    If(Expr, Command, Command),
    While(Head, Command),
    Assert(Expr),

    // `concurrent` adds these to `while`.
    Parallel(Command, Command),
    Await(Expr, Command),

    // `guarded` has these in place of `If` and `While`.
    Abort,
    /// Two or more assignments at once.
    Simultaneous(Vec<(Name, Expr)>),
    /// `if G fi` and `do G od`, round a set `G`.
    Alternative(Command),
    Repetition(Command),
    /// The sets `b → S` and `G □ G′`.
    Guarded(Expr, Command),
    Box(Command, Command),
}

impl Kind {
    /// The commands directly inside, in source order.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Command> {
        use Kind::*;
        let children = match self {
            Skip | Abort | Assign(..) | Simultaneous(_) | Assert(_) => [None, None],
            While(_, body) | Await(_, body) | Guarded(_, body) | Alternative(body) | Repetition(body) => {
                [Some(body), None]
            }
            Sequence(left, right) | Parallel(left, right) | Box(left, right) | If(_, left, right) => {
                [Some(left), Some(right)]
            }
        };
        children.into_iter().flatten()
    }

    fn depth(&self) -> usize {
        match self {
            Kind::Sequence(first, rest) => rest.depth().max(first.depth() + 1),
            Kind::Parallel(first, rest) | Kind::Box(first, rest)
                if discriminant(self) == discriminant(rest.kind()) =>
            {
                rest.depth().max(first.depth() + 1)
            }
            // What holds a guarded command is counted in its place.
            Kind::Guarded(_, body) => body.depth(),
            _ => self.children().map(Command::depth).max().unwrap_or(0) + 1,
        }
    }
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
        !is_implicit(&self.invariant)
    }
}

/// Whether a formula is the `True` that stands where none was written.
pub fn is_implicit(formula: &Expr) -> bool {
    formula.span() == Span::default()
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
    width: usize,
    hash: u64,
}

impl Command {
    pub fn at(place: Place, kind: Kind) -> Self {
        let width = match &kind {
            Kind::Sequence(first, _) => first.width(),
            Kind::Parallel(left, right) => left.width() + right.width(),
            _ => 1,
        };
        Command(Rc::new(Node {
            hash: FxBuildHasher.hash_one(&kind),
            depth: kind.depth(),
            kind,
            place,
            width,
        }))
    }

    /// A command whose head stands at a span.
    pub fn written(head: Span, kind: Kind) -> Self {
        Command::at(Place { head: Some(head), ..Place::default() }, kind)
    }

    pub fn skip() -> Self {
        Command::at(Place::default(), Kind::Skip)
    }

    /// `self; rest`.
    pub fn then(&self, rest: &Command) -> Self {
        Command::at(Place::default(), Kind::Sequence(self.clone(), rest.clone()))
    }

    /// `self ∥ right`.
    pub fn beside(&self, right: &Command) -> Self {
        Command::at(Place::default(), Kind::Parallel(self.clone(), right.clone()))
    }

    /// The commands in a row, if there are any.
    pub fn sequence(items: impl DoubleEndedIterator<Item = Command>) -> Option<Self> {
        Command::chain(items, Kind::Sequence)
    }

    /// The commands joined by an operator that groups to the right, if there are any.
    pub fn chain(
        items: impl DoubleEndedIterator<Item = Command>,
        join: fn(Command, Command) -> Kind,
    ) -> Option<Self> {
        items.rev().reduce(|rest, first| Command::at(Place::default(), join(first, rest)))
    }

    /// The same command, if it may be walked by recursion.
    pub fn checked(self, span: Span) -> Result<Self> {
        if self.depth() > limits::NESTING {
            return Err(Error::new(span, "the commands are nested too deeply")
                .help(format!("the limit is {} levels", limits::NESTING)));
        }
        Ok(self)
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

    /// How many threads are running.
    pub fn width(&self) -> usize {
        self.0.width
    }

    /// Tells this node from equal ones written elsewhere.
    pub fn identity(&self) -> *const Kind {
        self.kind()
    }

    pub fn is_assertion(&self) -> bool {
        matches!(self.kind(), Kind::Assert(_))
    }

    pub fn is_loop(&self) -> bool {
        matches!(self.kind(), Kind::While(..) | Kind::Repetition(_))
    }

    /// The items of a sequence, or else the command itself.
    pub fn items(&self) -> impl Iterator<Item = &Command> {
        self.links(matches!(self.kind(), Kind::Sequence(..)))
    }

    /// The operands of a chain of `∥` or of `□`, or else the command itself.
    pub fn operands(&self) -> impl Iterator<Item = &Command> {
        self.links(matches!(self.kind(), Kind::Parallel(..) | Kind::Box(..)))
    }

    fn links(&self, is_chain: bool) -> impl Iterator<Item = &Command> {
        let mut rest = Some(self);
        std::iter::from_fn(move || {
            let kind = rest?.kind();
            if !is_chain || discriminant(kind) != discriminant(self.kind()) {
                return rest.take();
            }
            rest = kind.children().next_back();
            kind.children().next()
        })
    }

    /// The set that this command chooses from: that of an `if` or a `do`, or itself.
    pub fn set(&self) -> Option<&Command> {
        match self.kind() {
            Kind::Alternative(set) | Kind::Repetition(set) => Some(set),
            Kind::Guarded(..) | Kind::Box(..) => Some(self),
            _ => None,
        }
    }

    /// The guards of a set in source order, each with its body.
    pub fn choices(&self) -> impl Iterator<Item = (&Expr, &Command)> {
        self.subsets().filter_map(|part| match part.kind() {
            Kind::Guarded(guard, body) => Some((guard, body)),
            _ => None,
        })
    }

    /// A set and the sets that `□` joins in it, parents first.
    pub fn subsets(&self) -> impl Iterator<Item = &Command> {
        self.parts_outside(|part| !matches!(part.kind(), Kind::Box(..)))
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
            if !closed(part) {
                pending.extend(part.kind().children().rev());
            }
            Some(part)
        })
    }

    /// The expressions in this command itself, apart from those in its bodies.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        use Kind::*;
        let found = match self.kind() {
            Assign(_, only) | If(only, ..) | Assert(only) | Await(only, _) | Guarded(only, _) => {
                [Some(only), None, None]
            }
            While(head, _) => [Some(&head.guard), Some(&head.invariant), head.variant.as_ref()],
            Simultaneous(_) | Skip | Abort | Sequence(..) | Parallel(..) | Box(..) | Alternative(_)
            | Repetition(_) => [None; 3],
        };
        found.into_iter().flatten().chain(self.simultaneous().iter().map(|(_, term)| term))
    }

    /// The variables that this command itself assigns.
    pub fn targets(&self) -> impl Iterator<Item = &Name> {
        let single = if let Kind::Assign(name, _) = self.kind() { Some(name) } else { None };
        single.into_iter().chain(self.simultaneous().iter().map(|(name, _)| name))
    }

    fn simultaneous(&self) -> &[(Name, Expr)] {
        if let Kind::Simultaneous(pairs) = self.kind() { pairs } else { &[] }
    }

    pub fn assigned(&self) -> BTreeSet<Name> {
        self.parts().flat_map(Command::targets).cloned().collect()
    }

    pub fn variables(&self) -> BTreeSet<Name> {
        let read = self.parts().flat_map(Command::expressions).flat_map(Expr::free_variables);
        read.chain(self.assigned()).collect()
    }

    /// The command without its assertions, invariants and variants.
    pub fn erased(&self) -> Command {
        let kind = match self.kind() {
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
            // Only `while` has annotations.
            _ => return self.clone(),
        };
        Command::at(self.place(), kind)
    }

    /// Whether two commands have one shape, and expressions that are `alike`.
    pub fn matches(&self, other: &Command, alike: fn(&Expr, &Expr) -> bool) -> bool {
        self.parts().zip(other.parts()).all(|(one, other)| {
            let same_shape = match (one.kind(), other.kind()) {
                (Kind::While(left, _), Kind::While(right, _)) => {
                    left.variant.is_some() == right.variant.is_some()
                }
                (left, right) => discriminant(left) == discriminant(right),
            };
            same_shape
                && one.targets().eq(other.targets())
                && one.expressions().zip(other.expressions()).all(|(left, right)| alike(left, right))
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
            // These copies keep the children alive while their parent goes.
            let parts = [0, 1].map(|index| kind.children().nth(index).cloned());
            drop(kind);
            let unshared = parts.into_iter().flatten().filter_map(|part| Rc::into_inner(part.0));
            pending.extend(unshared.map(|mut node| std::mem::replace(&mut node.kind, Kind::Skip)));
            let Some(next) = pending.pop() else { return };
            kind = next;
        }
    }
}
