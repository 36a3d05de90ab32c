//! `P –α→ P′` (Stump, Figure 8.7). A derivation is a path from the root to one prefix, or to two that
//! synchronise. So transitions are listed by their prefixes, and a target is built only when it is wanted.

use std::rc::Rc;

use super::syntax::{Action, Form, Process, Store};
use crate::engine::{Budget, Spent};

/// Places in one process with its identifiers unfolded, and transitions of one process.
const MOST: usize = 1_000_000;

/// A part of a process that no prefix guards. Places are numbered in preorder.
#[derive(Clone, Copy)]
pub struct Place {
    pub process: Process,
    pub parent: Option<usize>,
    /// The outermost place that a step here replaces: sums and identifiers do not outlast a step.
    replaced: usize,
    /// Which of the printed prefixes and identifiers, counted from the left, this is or lies within.
    pub leaf: usize,
}

#[derive(Clone, Copy, PartialEq)]
struct Move {
    action: Action,
    prefix: usize,
    /// The other prefix of a synchronisation, and the `|` at which the two meet.
    partner: Option<(usize, usize)>,
}

#[derive(Clone)]
pub struct Transition {
    places: Rc<[Place]>,
    made: Move,
    /// How many transitions the process has.
    pub among: usize,
}

impl PartialEq for Transition {
    fn eq(&self, other: &Self) -> bool {
        self.made == other.made
    }
}

/// The moves of a place are all those from `first` on. `offers` has the bit of each of their actions.
#[derive(Clone, Copy, Default)]
struct Moves {
    first: usize,
    offers: u64,
}

fn bit(action: Action) -> u64 {
    match action {
        Action::Tau => 0,
        Action::Label { name, barred } => 1 << (name.0 % 32 + 32 * u32::from(barred)),
    }
}

enum Task {
    Enter { process: Process, parent: Option<usize>, is_unfolded: bool },
    Leave(usize),
}

/// One transition for each derivation: the left operand's, the right's, and then their synchronisations.
pub fn transitions(store: &Store, process: Process, work: &mut Budget) -> Result<Vec<Transition>, Spent> {
    let (mut places, mut moves, mut finished) = (Vec::<Place>::new(), Vec::new(), Vec::new());
    let mut tasks = vec![Task::Enter { process, parent: None, is_unfolded: false }];
    let mut leaves = 0;
    while let Some(task) = tasks.pop() {
        work.spend(1)?;
        match task {
            Task::Enter { .. } if places.len() >= MOST => return Err(Spent::Size("the process")),
            Task::Enter { process, parent, is_unfolded } => {
                let (at, form) = (places.len(), store.form(process));
                let vanishes =
                    |above: &Place| matches!(store.form(above.process), Form::Sum(..) | Form::Identifier(_));
                let replaced =
                    parent.map(|above| places[above]).filter(vanishes).map_or(at, |above| above.replaced);
                leaves += usize::from(!is_unfolded && matches!(form, Form::Prefix(..) | Form::Identifier(_)));
                places.push(Place { process, parent, replaced, leaf: leaves.saturating_sub(1) });
                let enter = |process, is_unfolded| Task::Enter { process, parent: Some(at), is_unfolded };
                tasks.push(Task::Leave(at));
                match form {
                    Form::Prefix(..) => {}
                    Form::Identifier(name) => tasks.push(enter(store.body(name), true)),
                    _ => tasks.extend(form.parts().rev().map(|part| enter(part, is_unfolded))),
                }
            }
            Task::Leave(at) => {
                let own =
                    conclude(store, store.form(places[at].process), at, &mut moves, &mut finished, work)?;
                finished.push(own);
            }
        }
    }
    work.spend(2 * moves.len() as u64)?;
    let places: Rc<[Place]> = places.into();
    Ok(moves.iter().map(|&made| Transition { places: places.clone(), made, among: moves.len() }).collect())
}

/// The rules: turns the moves of the parts of a place, which are the last `finished`, into its own.
fn conclude(
    store: &Store,
    form: Form,
    at: usize,
    moves: &mut Vec<Move>,
    finished: &mut Vec<Moves>,
    work: &mut Budget,
) -> Result<Moves, Spent> {
    let mut part = || finished.pop().unwrap_or_default();
    let mut rewrite = |Moves { first, .. }, rule: &dyn Fn(Action) -> Option<Action>| {
        work.spend((moves.len() - first) as u64 / 4)?;
        let premises = moves.split_off(first);
        moves.extend(
            premises.into_iter().filter_map(|made| Some(Move { action: rule(made.action)?, ..made })),
        );
        Ok(Moves { first, offers: moves[first..].iter().fold(0, |offers, made| offers | bit(made.action)) })
    };
    match form {
        Form::Nil => Ok(Moves { first: moves.len(), offers: 0 }),
        // prefix
        Form::Prefix(action, _) => {
            moves.push(Move { action, prefix: at, partner: None });
            Ok(Moves { first: moves.len() - 1, offers: bit(action) })
        }
        // def
        Form::Identifier(_) => Ok(part()),
        // new
        Form::New(name, _) => rewrite(part(), &|action| (action.name() != Some(name)).then_some(action)),
        // relabel
        Form::Relabel(_, relabelling) => rewrite(part(), &|action| Some(store.relabel(action, relabelling))),
        // sum-left, sum-right; par-left, par-right, sync
        Form::Sum(..) | Form::Par(..) => {
            let (right, left) = (part(), part());
            if matches!(form, Form::Par(..)) && left.offers.rotate_left(32) & right.offers != 0 {
                synchronise(moves, left.first, right.first, at, work)?;
            }
            Ok(Moves { first: left.first, offers: left.offers | right.offers })
        }
    }
}

fn synchronise(
    moves: &mut Vec<Move>,
    left: usize,
    right: usize,
    at: usize,
    work: &mut Budget,
) -> Result<(), Spent> {
    let end = moves.len();
    work.spend((right - left) as u64 / 8)?;
    for one in left..right {
        let Some(wanted) = moves[one].action.complement() else { continue };
        work.spend(1 + (end - right) as u64 / 8)?;
        for other in right..end {
            if moves[other].action == wanted {
                let partner = Some((moves[other].prefix, at));
                moves.push(Move { action: Action::Tau, prefix: moves[one].prefix, partner });
            }
        }
        if moves.len() > MOST {
            return Err(Spent::Size("the list of steps"));
        }
    }
    Ok(())
}

impl Transition {
    pub fn action(&self) -> Action {
        self.made.action
    }

    pub fn place(&self, at: usize) -> Place {
        self.places[at]
    }

    /// The places of the one or two prefixes that take part.
    pub fn prefixes(&self) -> impl Iterator<Item = usize> + use<> {
        std::iter::once(self.made.prefix).chain(self.made.partner.map(|(prefix, _)| prefix))
    }

    /// The `|` at which the prefixes of a synchronisation meet.
    pub fn meeting(&self) -> Option<usize> {
        self.made.partner.map(|(_, meeting)| meeting)
    }

    /// The action of the prefix at a place, and what follows it.
    pub fn prefix(&self, store: &Store, at: usize) -> (Action, Process) {
        match store.form(self.places[at].process) {
            Form::Prefix(action, rest) => (action, rest),
            _ => (Action::Tau, Process::default()),
        }
    }

    pub fn target(&self, store: &mut Store, work: &mut Budget) -> Result<Process, Spent> {
        let mut side = |prefix, until| self.climb(store, prefix, self.prefix(store, prefix).1, until, work);
        let Some((partner, meeting)) = self.made.partner else { return side(self.made.prefix, None) };
        let both = Form::Par(side(self.made.prefix, Some(meeting))?, side(partner, Some(meeting))?);
        let both = store.make(both)?;
        self.climb(store, meeting, both, None, work)
    }

    /// Puts `result` at a place, and rebuilds what lies above it and below `until`.
    fn climb(
        &self,
        store: &mut Store,
        mut at: usize,
        mut result: Process,
        until: Option<usize>,
        work: &mut Budget,
    ) -> Result<Process, Spent> {
        loop {
            work.spend(2)?;
            let child = self.places[at].replaced;
            let Some(parent) = self.places[child].parent.filter(|&parent| Some(parent) != until) else {
                return Ok(result);
            };
            (at, result) = (parent, self.around(store, parent, child, result)?);
        }
    }

    /// What a place becomes when its child becomes `result`.
    pub fn around(
        &self,
        store: &mut Store,
        parent: usize,
        child: usize,
        result: Process,
    ) -> Result<Process, Spent> {
        match store.form(self.places[parent].process) {
            Form::Par(_, right) if is_left(parent, child) => store.make(Form::Par(result, right)),
            Form::Par(left, _) => store.make(Form::Par(left, result)),
            Form::New(name, _) => store.make(Form::New(name, result)),
            Form::Relabel(_, relabelling) => store.make(Form::Relabel(result, relabelling)),
            _ => Ok(result),
        }
    }
}

/// In preorder, a left child comes straight after its parent.
pub fn is_left(parent: usize, child: usize) -> bool {
    child == parent + 1
}
