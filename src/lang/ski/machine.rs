//! Graph reduction, for `evaluate`. In normal order a redex is overwritten by its result, so the copies that
//! `S` makes are reduced once. By name nothing is overwritten, since the copies are part of the answer.

use std::mem;

use rustc_hash::FxHashMap;

use crate::calculus::{EMPTY, Form, Heap, Ref, Strategy, Term, Traced};
use crate::engine::{Budget, Spent};
use crate::limits;

const TOO_LARGE: Spent = Spent::Size("the term");

#[derive(Clone, Copy)]
enum Cell {
    /// A combinator that needs so many arguments, or a variable, with 0.
    Leaf {
        arity: u8,
        number: u32,
    },
    App(Ref, Ref),
    /// A redex that has become this.
    Became(Ref),
    Moved(Ref),
}

impl Traced for Cell {
    const BLANK: Self = Cell::Leaf { arity: 0, number: 0 };

    fn moved(to: Ref) -> Self {
        Cell::Moved(to)
    }

    fn destination(self) -> Option<Ref> {
        if let Cell::Moved(to) = self { Some(to) } else { None }
    }

    fn references(&mut self) -> impl Iterator<Item = &mut Ref> {
        let parts = match self {
            Cell::App(function, argument) => [Some(function), Some(argument)],
            Cell::Became(result) => [Some(result), None],
            Cell::Leaf { .. } | Cell::Moved(_) => [None, None],
        };
        parts.into_iter().flatten()
    }
}

struct Machine<'a> {
    heap: Heap<Cell>,
    /// The term of each leaf, by its number.
    leaves: Vec<Term>,
    /// Each application on the way down to the head, with its argument, outermost first.
    spine: Vec<[Ref; 2]>,
    tasks: Vec<(Task, Ref)>,
    /// The applications that have been read back.
    known: FxHashMap<Ref, Term>,
    shares: bool,
    fuel: u64,
    work: &'a mut Budget,
}

/// What is still to be done with a cell, in reading the result back.
enum Task {
    Reduce,
    /// Applies the last result but one to the last. That is the result of this application.
    Apply,
}

pub fn run(term: &Term, strategy: Strategy, fuel: u64, work: &mut Budget) -> Result<Term, Spent> {
    let (shares, (leaves, spine, tasks, known)) = (strategy == Strategy::NormalOrder, Default::default());
    let mut machine = Machine { heap: Heap::new(), leaves, spine, tasks, known, shares, fuel, work };
    let mut root = machine.load(term);
    if !shares {
        let head = machine.unwind(root)?;
        let arguments = machine.spine.drain(..).rev();
        root =
            arguments.fold(head, |function, [_, argument]| machine.heap.add(Cell::App(function, argument)));
    }
    machine.read_back(root)
}

impl Machine<'_> {
    fn load(&mut self, term: &Term) -> Ref {
        let nodes: Vec<&Term> = term.walk().map(|(node, _)| node).collect();
        let (mut built, mut leaves) = (Vec::new(), FxHashMap::default());
        for node in nodes.into_iter().rev() {
            let mut part = || built.pop().unwrap_or(EMPTY);
            let cell = match node.form() {
                Form::App(..) => self.heap.add(Cell::App(part(), part())),
                _ => *leaves.entry(node).or_insert_with(|| {
                    let (arity, number) =
                        (node.as_combinator().map_or(0, |it| it.arity), self.leaves.len() as u32);
                    self.leaves.push(node.clone());
                    self.heap.add(Cell::Leaf { arity, number })
                }),
            };
            built.push(cell);
        }
        built.pop().unwrap_or(EMPTY)
    }

    /// What a cell has become in the end. The way is shortened for the next time.
    fn follow(&mut self, start: Ref) -> Ref {
        let mut end = start;
        while let Cell::Became(next) = self.heap[end] {
            end = next;
        }
        let mut cell = start;
        while let Cell::Became(next) = &mut self.heap[cell] {
            cell = mem::replace(next, end);
        }
        end
    }

    /// Reduces to a weak head normal form. Gives its head, and leaves the rest in the spine.
    fn unwind(&mut self, mut cell: Ref) -> Result<Ref, Spent> {
        loop {
            self.work.spend(1)?;
            let arity = match self.heap[cell] {
                Cell::Became(_) => {
                    cell = self.follow(cell);
                    continue;
                }
                Cell::App(function, argument) => {
                    self.spine.push([cell, argument]);
                    cell = function;
                    continue;
                }
                Cell::Leaf { arity, .. } if (1..=self.spine.len()).contains(&arity.into()) => arity,
                _ => return Ok(cell),
            };
            self.fuel = self.fuel.checked_sub(1).ok_or(Spent::Fuel)?;
            let rest = self.spine.len() - usize::from(arity);
            let result = match self.spine[rest..] {
                // S a b c ⇝ a c (b c)
                [[_, c], [_, b], [_, a]] => {
                    Cell::App(self.heap.add(Cell::App(a, c)), self.heap.add(Cell::App(b, c)))
                }
                // K a b ⇝ a, and I a ⇝ a
                _ => Cell::Became(self.spine[self.spine.len() - 1][1]),
            };
            cell = match result {
                _ if self.shares => {
                    self.heap[self.spine[rest][0]] = result;
                    self.spine[rest][0]
                }
                Cell::Became(argument) => argument,
                _ => self.heap.add(result),
            };
            self.spine.truncate(rest);
            if rest > limits::TERM_DEPTH {
                return Err(TOO_LARGE);
            }
            if self.heap.is_crowded() {
                cell = self.collect(cell)?;
            }
        }
    }

    /// Frees what the machine can no longer reach, and says where `held` has gone.
    #[cold]
    fn collect(&mut self, mut held: Ref) -> Result<Ref, Spent> {
        // A loop leaves a chain of old redexes behind it, which the first of them would keep alive.
        for at in 0..self.heap.cells_mut().len() {
            if let Cell::Became(result) = self.heap.cells_mut()[at] {
                self.heap.cells_mut()[at] = Cell::Became(self.follow(result));
            }
        }
        let mut known: Vec<_> = self.known.drain().collect();
        let waiting =
            self.tasks.iter_mut().map(|(_, cell)| cell).chain(known.iter_mut().map(|(cell, _)| cell));
        self.heap.collect(waiting.chain(self.spine.as_flattened_mut()).chain([&mut held]));
        self.known.extend(known);
        if self.heap.cells_mut().len() > limits::MACHINE_NODES { Err(TOO_LARGE) } else { Ok(held) }
    }

    /// The term of a cell. With sharing, each part is reduced as it is reached, and read only once.
    fn read_back(&mut self, root: Ref) -> Result<Term, Spent> {
        let mut results = Vec::new();
        self.tasks.push((Task::Reduce, root));
        while let Some((task, cell)) = self.tasks.pop() {
            self.work.spend(1)?;
            let cell = self.follow(cell);
            match (task, self.known.get(&cell), self.heap[cell]) {
                (Task::Apply, ..) => {
                    let (argument, function) = results.pop().zip(results.pop()).ok_or(Spent::Work)?;
                    let term = Term::app(function, argument).checked()?;
                    self.known.insert(cell, term.clone());
                    results.push(term);
                }
                (_, Some(term), _) => results.push(term.clone()),
                (.., Cell::Leaf { number, .. }) => results.push(self.leaves[number as usize].clone()),
                (.., Cell::App(function, argument)) if !self.shares => {
                    self.tasks.extend([
                        (Task::Apply, cell),
                        (Task::Reduce, argument),
                        (Task::Reduce, function),
                    ]);
                }
                _ => {
                    let head = self.unwind(cell)?;
                    let arguments = self.spine.drain(..);
                    self.tasks.extend(
                        arguments
                            .flat_map(|[cell, argument]| [(Task::Apply, cell), (Task::Reduce, argument)]),
                    );
                    self.tasks.push((Task::Reduce, head));
                }
            }
            if results.len() > limits::TERM_DEPTH {
                return Err(TOO_LARGE);
            }
        }
        results.pop().ok_or(Spent::Work)
    }
}
