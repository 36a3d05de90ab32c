//! Processes (Stump, Figure 8.6). Each is stored once and known by its number, so comparing, hashing and
//! dropping cost nothing, however deep a run makes it.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::engine::{Budget, Spent};
use crate::limits;

/// The name of a channel, a process or a set.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(pub u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Action {
    Tau,
    Label { name: Name, barred: bool },
}

/// The default is `0`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Process(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Relabelling(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Form {
    Nil,
    Identifier(Name),
    Prefix(Action, Process),
    Sum(Process, Process),
    Par(Process, Process),
    New(Name, Process),
    Relabel(Process, Relabelling),
}

/// A process as it is written, and equal to another if only names that may be renamed differ.
#[derive(Clone, Copy, Eq)]
pub struct Term {
    pub process: Process,
    canonical: Process,
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.canonical == other.canonical
    }
}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.canonical.hash(state);
    }
}

impl Action {
    pub fn name(self) -> Option<Name> {
        match self {
            Action::Tau => None,
            Action::Label { name, .. } => Some(name),
        }
    }

    /// The action that synchronises with this one.
    pub fn complement(self) -> Option<Action> {
        match self {
            Action::Tau => None,
            Action::Label { name, barred } => Some(Action::Label { name, barred: !barred }),
        }
    }

    pub fn renamed(self, rename: impl FnOnce(Name) -> Option<Name>) -> Action {
        match self {
            Action::Tau => Action::Tau,
            Action::Label { name, barred } => Action::Label { name: rename(name).unwrap_or(name), barred },
        }
    }
}

impl Form {
    pub fn parts(self) -> impl DoubleEndedIterator<Item = Process> {
        let parts = match self {
            Form::Nil | Form::Identifier(_) => [None, None],
            Form::Prefix(_, body) | Form::New(_, body) | Form::Relabel(body, _) => [Some(body), None],
            Form::Sum(left, right) | Form::Par(left, right) => [Some(left), Some(right)],
        };
        parts.into_iter().flatten()
    }
}

struct Entry {
    form: Form,
    /// It holds an identifier or a relabelling, so a `new` around it must keep its name.
    is_opaque: bool,
    /// The same process with its renamable names numbered, once that is known.
    canonical: Option<Process>,
}

pub struct Store {
    entries: Vec<Entry>,
    processes: FxHashMap<Form, Process>,
    spellings: Vec<Rc<str>>,
    names: FxHashMap<Rc<str>, Name>,
    /// Pairs of an old name and its new one, sorted.
    pairs: Vec<Rc<[(Name, Name)]>>,
    relabellings: FxHashMap<Rc<[(Name, Name)]>, Relabelling>,
    pub definitions: FxHashMap<Name, Process>,
}

impl Store {
    pub fn new() -> Self {
        let nil = Process::default();
        Store {
            entries: vec![Entry { form: Form::Nil, is_opaque: false, canonical: Some(nil) }],
            processes: FxHashMap::from_iter([(Form::Nil, nil)]),
            spellings: Vec::new(),
            names: FxHashMap::default(),
            pairs: Vec::new(),
            relabellings: FxHashMap::default(),
            definitions: FxHashMap::default(),
        }
    }

    pub fn name(&mut self, text: &str) -> Name {
        *self.names.entry(text.into()).or_insert_with_key(|text| {
            self.spellings.push(text.clone());
            Name(self.spellings.len() as u32 - 1)
        })
    }

    pub fn spelling(&self, name: Name) -> &str {
        &self.spellings[name.0 as usize]
    }

    /// `a`, `'a` or `tau`.
    pub fn label(&self, action: Action) -> String {
        match action {
            Action::Tau => "tau".to_owned(),
            Action::Label { name, barred } => [if barred { "'" } else { "" }, self.spelling(name)].concat(),
        }
    }

    pub fn relabelling(&mut self, sorted_pairs: &[(Name, Name)]) -> Relabelling {
        *self.relabellings.entry(sorted_pairs.into()).or_insert_with_key(|pairs| {
            self.pairs.push(pairs.clone());
            Relabelling(self.pairs.len() as u32 - 1)
        })
    }

    pub fn pairs(&self, relabelling: Relabelling) -> &[(Name, Name)] {
        &self.pairs[relabelling.0 as usize]
    }

    pub fn relabel(&self, action: Action, relabelling: Relabelling) -> Action {
        let pairs = self.pairs(relabelling);
        action.renamed(|name| pairs.binary_search_by_key(&name, |&(old, _)| old).ok().map(|at| pairs[at].1))
    }

    pub fn body(&self, identifier: Name) -> Process {
        self.definitions.get(&identifier).copied().unwrap_or_default()
    }

    pub fn form(&self, process: Process) -> Form {
        self.entry(process).form
    }

    fn entry(&self, process: Process) -> &Entry {
        &self.entries[process.0 as usize]
    }

    pub fn make(&mut self, form: Form) -> Result<Process, Spent> {
        if let Some(&known) = self.processes.get(&form) {
            return Ok(known);
        }
        if self.entries.len() >= limits::TERM_NODES as usize {
            return Err(Spent::Size("the process"));
        }
        let process = Process(self.entries.len() as u32);
        let is_opaque = matches!(form, Form::Identifier(_) | Form::Relabel(..))
            || form.parts().any(|part| self.entry(part).is_opaque);
        let is_canonical = (is_opaque || !matches!(form, Form::New(..)))
            && form.parts().all(|part| self.entry(part).canonical == Some(part));
        self.entries.push(Entry { form, is_opaque, canonical: is_canonical.then_some(process) });
        self.processes.insert(form, process);
        Ok(process)
    }

    /// Finds the canonical form, in which each renamable name is the number of such binders around its own.
    pub fn term(&mut self, process: Process, work: &mut Budget) -> Result<Term, Spent> {
        // Numbered names count down from the top, where no written name is.
        let numbered = |depth: usize| Name(u32::MAX - depth as u32);
        let mut bound: FxHashMap<Name, Name> = FxHashMap::default();
        let mut shadowed: Vec<Option<Name>> = Vec::new();
        let (mut pending, mut results) = (vec![(process, false)], Vec::new());
        while let Some((process, parts_done)) = pending.pop() {
            work.spend(1)?;
            let &Entry { form, is_opaque, canonical } = self.entry(process);
            if !parts_done {
                if let Some(known) = canonical.filter(|_| shadowed.is_empty()) {
                    results.push(known);
                    continue;
                }
                if let (Form::New(name, _), false) = (form, is_opaque) {
                    shadowed.push(bound.insert(name, numbered(shadowed.len())));
                }
                pending.push((process, true));
                pending.extend(form.parts().map(|part| (part, false)));
                continue;
            }
            let mut part = || results.pop().unwrap_or_default();
            let renamed = match form {
                Form::Nil | Form::Identifier(_) => form,
                Form::Prefix(action, _) => {
                    Form::Prefix(action.renamed(|name| bound.get(&name).copied()), part())
                }
                Form::Sum(..) => Form::Sum(part(), part()),
                Form::Par(..) => Form::Par(part(), part()),
                Form::Relabel(_, relabelling) => Form::Relabel(part(), relabelling),
                Form::New(name, _) if is_opaque => Form::New(name, part()),
                Form::New(name, _) => {
                    bound.insert(name, shadowed.pop().flatten().unwrap_or(name));
                    Form::New(numbered(shadowed.len()), part())
                }
            };
            let canonical = self.make(renamed)?;
            if shadowed.is_empty() {
                self.entries[process.0 as usize].canonical = Some(canonical);
            }
            results.push(canonical);
        }
        Ok(Term { process, canonical: results.pop().unwrap_or_default() })
    }
}
