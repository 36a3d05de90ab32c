//! Graph reduction, for `evaluate`. In normal order a redex is overwritten by its result, so the copies that
//! `S` makes are reduced once. By name nothing is overwritten, since the copies are part of the answer.

use rustc_hash::FxHashMap;

use crate::calculus::{Form, Strategy, Term};
use crate::engine::{Budget, Spent};
use crate::limits;

/// The number of a cell. Those of the leaves come first.
type Link = u32;

#[derive(Clone, Copy)]
enum Cell {
    /// A combinator that needs so many arguments, or a variable, with 0.
    Leaf {
        arity: u8,
    },
    App(Link, Link),
    /// A redex that has become this.
    Moved(Link),
}

struct Machine<'a> {
    cells: Vec<Cell>,
    leaves: Vec<Term>,
    shares: bool,
    fuel: u64,
    work: &'a mut Budget,
}

enum Task {
    Reduce(Link),
    /// Applies the last result but one to the last. That is the result of this application.
    Apply(Link),
}

pub fn run(term: &Term, strategy: Strategy, fuel: u64, work: &mut Budget) -> Result<Term, Spent> {
    let shares = strategy == Strategy::NormalOrder;
    let mut machine = Machine { cells: Vec::new(), leaves: Vec::new(), shares, fuel, work };
    let root = machine.load(term)?;
    if shares {
        return machine.read_back(root);
    }
    let mut spine = Vec::new();
    let head = machine.unwind(root, &mut spine)?;
    let whole = spine
        .iter()
        .rev()
        .try_fold(head, |function, &(_, argument)| machine.add(Cell::App(function, argument)))?;
    machine.read_back(whole)
}

impl Machine<'_> {
    fn add(&mut self, cell: Cell) -> Result<Link, Spent> {
        if self.cells.len() >= limits::MACHINE_NODES {
            return Err(Spent::Size("the term"));
        }
        self.cells.push(cell);
        Ok(self.cells.len() as Link - 1)
    }

    fn load(&mut self, term: &Term) -> Result<Link, Spent> {
        let nodes: Vec<&Term> = term.walk().map(|(node, _)| node).collect();
        let mut links: FxHashMap<&Term, Link> = FxHashMap::default();
        for &node in &nodes {
            if !matches!(node.form(), Form::App(..)) && !links.contains_key(node) {
                links.insert(
                    node,
                    self.add(Cell::Leaf { arity: node.as_combinator().map_or(0, |it| it.arity) })?,
                );
                self.leaves.push(node.clone());
            }
        }
        let mut built = Vec::new();
        for node in nodes.into_iter().rev() {
            let link = match node.form() {
                Form::App(..) => self.add(Cell::App(built.pop().unwrap_or(0), built.pop().unwrap_or(0)))?,
                _ => links[node],
            };
            built.push(link);
        }
        Ok(built.pop().unwrap_or(0))
    }

    /// Follows moves, and shortens the way for the next time.
    fn follow(&mut self, start: Link) -> Link {
        let mut end = start;
        while let Cell::Moved(next) = self.cells[end as usize] {
            end = next;
        }
        let mut link = start;
        while let Cell::Moved(next) = &mut self.cells[link as usize] {
            link = std::mem::replace(next, end);
        }
        end
    }

    /// Reduces to a weak head normal form. Gives its head, and leaves each application in `spine` with its
    /// argument, outermost first.
    fn unwind(&mut self, mut link: Link, spine: &mut Vec<(Link, Link)>) -> Result<Link, Spent> {
        loop {
            self.work.spend(1)?;
            let arity = match self.cells[link as usize] {
                Cell::Moved(_) => {
                    link = self.follow(link);
                    continue;
                }
                Cell::App(function, argument) => {
                    spine.push((link, argument));
                    link = function;
                    continue;
                }
                Cell::Leaf { arity } if arity == 0 || spine.len() < arity.into() => return Ok(link),
                Cell::Leaf { arity } => arity,
            };
            self.fuel = self.fuel.checked_sub(1).ok_or(Spent::Fuel)?;
            let rest = spine.len() - usize::from(arity);
            let result = match spine[rest..] {
                // S a b c ⇝ a c (b c)
                [(_, c), (_, b), (_, a)] => Cell::App(self.add(Cell::App(a, c))?, self.add(Cell::App(b, c))?),
                // K a b ⇝ a, and I a ⇝ a
                _ => Cell::Moved(spine[spine.len() - 1].1),
            };
            link = match result {
                _ if self.shares => {
                    self.cells[spine[rest].0 as usize] = result;
                    spine[rest].0
                }
                Cell::Moved(argument) => argument,
                _ => self.add(result)?,
            };
            spine.truncate(rest);
            if rest > limits::TERM_DEPTH {
                return Err(Spent::Size("the term"));
            }
        }
    }

    /// The term of a cell. With sharing, each part is reduced as it is reached, and read only once.
    fn read_back(&mut self, root: Link) -> Result<Term, Spent> {
        let (mut tasks, mut results, mut spine) = (vec![Task::Reduce(root)], Vec::new(), Vec::new());
        let mut known: FxHashMap<Link, Term> = (0..).zip(self.leaves.clone()).collect();
        while let Some(task) = tasks.pop() {
            self.work.spend(1)?;
            match task {
                Task::Reduce(link) => match (known.get(&self.follow(link)), self.cells[link as usize]) {
                    (Some(term), _) => results.push(term.clone()),
                    (None, Cell::App(function, argument)) if !self.shares => {
                        tasks.extend([Task::Apply(link), Task::Reduce(argument), Task::Reduce(function)]);
                    }
                    _ => {
                        let head = self.unwind(link, &mut spine)?;
                        results.push(self.leaves[head as usize].clone());
                        tasks.extend(
                            spine
                                .drain(..)
                                .flat_map(|(cell, argument)| [Task::Apply(cell), Task::Reduce(argument)]),
                        );
                    }
                },
                Task::Apply(link) => {
                    let (argument, function) = results.pop().zip(results.pop()).ok_or(Spent::Work)?;
                    let term = Term::app(function, argument).checked()?;
                    known.insert(link, term.clone());
                    results.push(term);
                }
            }
            if results.len() > limits::TERM_DEPTH {
                return Err(Spent::Size("the term"));
            }
        }
        results.pop().ok_or(Spent::Work)
    }
}
