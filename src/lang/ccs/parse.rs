//! Reads definitions and processes, and checks that every identifier is defined and guarded.

use pest::iterators::{Pair, Pairs};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};

use super::grammar::{self, Rule};
use super::syntax::{Action, Form, Name, Process, Store, Term};
use crate::engine::{Budget, Spent};
use crate::limits;
use crate::source::{Error, Result, Section, Source, Span, advised};

const MOST_WARNINGS: usize = 50;

/// What the programs read so far have in common.
pub struct Reader {
    pub store: Store,
    pub warnings: Vec<Error>,
    sets: FxHashMap<Name, Vec<Name>>,
    defined: Vec<(Name, Span)>,
    used: Vec<(Name, Span)>,
    source: Source,
    work: Budget,
}

/// What stands before a process, and waits for it.
enum Head {
    Prefix(Action),
    New(Name),
}

/// What has been read inside one pair of brackets.
#[derive(Default)]
struct Level {
    /// Finished operands, each with the operator after it.
    operands: Vec<(Process, Rule, Span)>,
    heads: Vec<Head>,
    /// It is `0` until something is read, so that `a` is `a.0`.
    atom: Process,
}

fn too_large(span: Span) -> impl Fn(Spent) -> Error {
    move |spent| Error::new(span, format!("this cannot be read: {spent}")).help("try a smaller process")
}

impl Reader {
    pub fn new(source: &Source) -> Self {
        Reader {
            store: Store::new(),
            warnings: Vec::new(),
            sets: FxHashMap::default(),
            defined: Vec::new(),
            used: Vec::new(),
            source: source.clone(),
            work: source.budget(limits::WORK),
        }
    }

    /// Adds a program's definitions, and gives its process.
    pub fn read(&mut self, section: Section) -> Result<Term> {
        let mut main = None;
        let items = grammar::parse(Rule::program, section);
        for item in items.map_err(|error| advised(&self.source, error, grammar::advice))? {
            match item.as_rule() {
                Rule::definition | Rule::set_definition => main = self.define(section, item)?.or(main),
                Rule::main => main = Some(self.process(section, item.into_inner())?),
                _ => {}
            }
        }
        let missing =
            || Error::new(section.end(), "there is no process here yet").help("write one, such as `a.b.0`");
        self.term(main.ok_or_else(missing)?, section.end())
    }

    fn term(&mut self, process: Process, span: Span) -> Result<Term> {
        self.store.term(process, &mut self.work).map_err(too_large(span))
    }

    fn make(&mut self, form: Form, span: Span) -> Result<Process> {
        self.work.spend(1).and_then(|()| self.store.make(form)).map_err(too_large(span))
    }

    /// Gives the identifier, if it is a process that is defined.
    fn define(&mut self, section: Section, item: Pair<Rule>) -> Result<Option<Process>> {
        let is_set = item.as_rule() == Rule::set_definition;
        let mut tokens = item.into_inner();
        let Some(identifier) = tokens.find(|token| token.as_rule() == Rule::identifier) else {
            return Ok(None);
        };
        let (name, span) = (self.store.name(identifier.as_str()), section.span(&identifier));
        let twice = || {
            Error::new(span, format!("`{}` already has a different definition", identifier.as_str()))
                .help("give one of the two another name")
        };
        if is_set {
            let listed = tokens.nth(1).map(|names| grammar::names(&mut self.store, section, names));
            let members = listed.transpose()?.unwrap_or_default();
            let known = self.sets.entry(name).or_insert_with(|| members.clone());
            let agrees = FxHashSet::from_iter(&*known) == FxHashSet::from_iter(&members);
            return if agrees { Ok(None) } else { Err(twice()) };
        }
        let body = self.process(section, tokens)?;
        let known = *self.store.definitions.entry(name).or_insert_with(|| {
            self.defined.push((name, span));
            body
        });
        if known != body && self.term(known, span)? != self.term(body, span)? {
            return Err(twice());
        }
        self.make(Form::Identifier(name), span).map(Some)
    }

    fn process(&mut self, section: Section, tokens: Pairs<Rule>) -> Result<Process> {
        let (mut level, mut outer, mut span) = (Level::default(), Vec::new(), Span::default());
        for token in tokens {
            span = section.span(&token);
            match token.as_rule() {
                Rule::action => {
                    level.heads.push(Head::Prefix(grammar::action(&mut self.store, section, token)?))
                }
                Rule::binder => {
                    level
                        .heads
                        .extend(grammar::names(&mut self.store, section, token)?.into_iter().map(Head::New));
                }
                Rule::identifier => {
                    let name = self.store.name(token.as_str());
                    self.used.push((name, span));
                    level.atom = self.make(Form::Identifier(name), span)?;
                }
                Rule::restriction => {
                    for name in self.restricted(section, token)?.into_iter().rev() {
                        level.atom = self.make(Form::New(name, level.atom), span)?;
                    }
                }
                Rule::relabelling => level.atom = self.relabelled(level.atom, section, token)?,
                operator @ (Rule::plus | Rule::bar) => {
                    let operand = self.operand(&mut level, span)?;
                    level.operands.push((operand, operator, span));
                }
                Rule::open => outer.push(std::mem::take(&mut level)),
                Rule::close => {
                    let inner = std::mem::replace(&mut level, outer.pop().unwrap_or_default());
                    level.atom = self.finish(inner, span)?;
                }
                _ => {}
            }
        }
        self.finish(level, span)
    }

    fn restricted(&mut self, section: Section, restriction: Pair<Rule>) -> Result<Vec<Name>> {
        match restriction.clone().into_inner().next() {
            Some(set) if set.as_rule() == Rule::identifier => {
                self.sets.get(&self.store.name(set.as_str())).cloned().ok_or_else(|| {
                    Error::new(section.span(&set), format!("there is no set `{}`", set.as_str())).help(
                        format!("define it before this place, as in `set {} = {{a, b}};`", set.as_str()),
                    )
                })
            }
            Some(list) if list.as_rule() == Rule::names => grammar::names(&mut self.store, section, list),
            _ => grammar::names(&mut self.store, section, restriction),
        }
    }

    fn relabelled(&mut self, process: Process, section: Section, token: Pair<Rule>) -> Result<Process> {
        let span = section.span(&token);
        let names = grammar::names(&mut self.store, section, token)?;
        let mut pairs: Vec<_> = names.chunks_exact(2).map(|pair| (pair[1], pair[0])).collect();
        pairs.sort_unstable();
        pairs.dedup();
        if let Some(clash) = pairs.windows(2).find(|two| two[0].0 == two[1].0) {
            return Err(Error::new(
                span,
                format!("`{}` is given two new names", self.store.spelling(clash[0].0)),
            )
            .help("the new name comes first: `[b/a]` renames `a` to `b`"));
        }
        let relabelling = self.store.relabelling(&pairs);
        self.make(Form::Relabel(process, relabelling), span)
    }

    fn operand(&mut self, level: &mut Level, span: Span) -> Result<Process> {
        let atom = std::mem::take(&mut level.atom);
        level.heads.drain(..).rev().try_fold(atom, |body, head| match head {
            Head::Prefix(action) => self.make(Form::Prefix(action, body), span),
            Head::New(name) => self.make(Form::New(name, body), span),
        })
    }

    fn finish(&mut self, mut level: Level, span: Span) -> Result<Process> {
        let mixed = level.operands.windows(2).find(|two| (two[0].1, two[1].1) == (Rule::bar, Rule::plus));
        if let Some(two) = mixed.filter(|_| self.warnings.len() < MOST_WARNINGS) {
            let warning = Error::new(two[1].2, "`P | Q + R` is read as `P | (Q + R)`");
            self.warnings
                .push(warning.help("CAAL and the Concurrency Workbench read `(P | Q) + R`; add brackets"));
        }
        let last = self.operand(&mut level, span)?;
        level.operands.into_iter().rev().try_fold(last, |right, (left, operator, span)| {
            self.make(
                if operator == Rule::plus { Form::Sum(left, right) } else { Form::Par(left, right) },
                span,
            )
        })
    }

    pub fn check_defined(&self) -> Result<()> {
        let Some(&(name, span)) =
            self.used.iter().find(|(name, _)| !self.store.definitions.contains_key(name))
        else {
            return Ok(());
        };
        let name = self.store.spelling(name);
        Err(Error::new(span, format!("`{name}` is not defined"))
            .help(format!("define it, as in `{name} = a.0;`, or start it in lower case if it is an action")))
    }

    /// No identifier may reach itself without passing a prefix, or listing its steps would never end.
    pub fn check_guarded(&self) -> Result<()> {
        let mut reaches = DiGraph::<Process, ()>::new();
        let mut nodes = FxHashMap::default();
        let mut pending: Vec<_> =
            self.defined.iter().map(|&(name, _)| (None, self.store.body(name))).collect();
        while let Some((from, process)) = pending.pop() {
            let node = *nodes.entry(process).or_insert_with(|| {
                let node = reaches.add_node(process);
                match self.store.form(process) {
                    Form::Prefix(..) => {}
                    Form::Identifier(name) => pending.push((Some(node), self.store.body(name))),
                    form => pending.extend(form.parts().map(|part| (Some(node), part))),
                }
                node
            });
            if let Some(from) = from {
                reaches.add_edge(from, node, ());
            }
        }
        let cycles = kosaraju_scc(&reaches).into_iter();
        let on_cycle =
            cycles.filter(|nodes| nodes.len() > 1 || reaches.contains_edge(nodes[0], nodes[0])).flatten();
        let looping: FxHashSet<Form> = on_cycle.map(|node| self.store.form(reaches[node])).collect();
        let Some(&(name, span)) =
            self.defined.iter().find(|(name, _)| looping.contains(&Form::Identifier(*name)))
        else {
            return Ok(());
        };
        let name = self.store.spelling(name);
        Err(Error::new(
            span,
            format!("the recursion in `{name}` is unguarded: it reaches itself before any action"),
        )
        .help(format!("put a prefix before the recursive use, as in `a.{name}`")))
    }
}
