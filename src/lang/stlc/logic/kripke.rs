//! Countermodels. A world is a set of subformulas that is closed under derivability. It forces just its
//! members, provided that for each missing `A → B` some world above it has `A` and lacks `B`.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::search::{Hypotheses, Prover};
use crate::answer::Record;
use crate::engine::Spent;
use crate::shape::{Block, Edge, Graph, Marked, Node, Table, Writer};
use crate::source::Source;
use crate::types::{Type, TypePrinter, Types};

/// The most worlds that are thinned out or drawn, and the most rows and columns of the table.
const MOST_WORLDS: usize = 40;
const TABLE: usize = 12;
/// The most subformulas for which the worlds are thinned out.
const MOST_FORMULAS: usize = 300;
const LABEL: usize = 200;

pub struct Model {
    /// The subformulas, parts first, each with the places of its two sides if it is an implication.
    formulas: Vec<(Type, Option<[usize; 2]>)>,
    /// The places of the hypotheses, and last that of the goal.
    claims: Vec<usize>,
    /// The first is the root, and a world is above those whose formulas it includes.
    worlds: Vec<FixedBitSet>,
}

impl Prover<'_> {
    /// A model with no worlds yet, for these hypotheses and this goal.
    pub fn empty_model(&mut self, claims: &[Type]) -> Result<Model, Spent> {
        let subformulas = self.types.reachable(claims, &mut self.work)?;
        let places: FxHashMap<Type, usize> = subformulas.iter().copied().zip(0..).collect();
        let sides = |formula| self.types.as_arrow(formula).map(|(from, to)| [places[&from], places[&to]]);
        Ok(Model {
            formulas: subformulas.iter().map(|&formula| (formula, sides(formula))).collect(),
            claims: claims.iter().map(|claim| places[claim]).collect(),
            worlds: Vec::new(),
        })
    }

    /// Adds the world of these hypotheses, and all that it needs above it.
    pub fn grow(&mut self, model: &mut Model, root: Hypotheses) -> Result<(), Spent> {
        let mut pending = vec![(root, self.closure(model, root)?)];
        model.worlds.push(pending[0].1.clone());
        while let Some((hypotheses, world)) = pending.pop() {
            for missing in world.zeroes() {
                let Some([from, to]) = model.formulas[missing].1 else { continue };
                self.work.spend((model.worlds.len() * (1 + world.len() / 256)) as u64)?;
                if !model.worlds.iter().any(|other| other[from] && !other[to] && world.is_subset(other)) {
                    let more = self.assume(hypotheses, &[model.formulas[from].0])?;
                    let above = self.closure(model, more)?;
                    model.worlds.push(above.clone());
                    pending.push((more, above));
                }
            }
        }
        self.work.spend((model.worlds.len().pow(2) * (1 + model.formulas.len() / 256)) as u64)?;
        model.thin_out();
        Ok(())
    }

    /// Adds one world, a valuation: each atom is true unless that would make the hypotheses inconsistent.
    pub fn valuation(&mut self, model: &mut Model, mut hypotheses: Hypotheses) -> Result<(), Spent> {
        let mut world = FixedBitSet::with_capacity(model.formulas.len());
        for (place, atom) in model.atoms() {
            let denial = self.types.negation(atom);
            if !self.derives(hypotheses, denial)? {
                hypotheses = self.assume(hypotheses, &[atom])?;
                world.insert(place);
            }
        }
        model.worlds.push(world);
        Ok(())
    }

    fn closure(&mut self, model: &Model, hypotheses: Hypotheses) -> Result<FixedBitSet, Spent> {
        let mut world = FixedBitSet::with_capacity(model.formulas.len());
        for (place, &(formula, sides)) in model.formulas.iter().enumerate() {
            let holds = match sides {
                Some([from, to]) if world[from] || world[to] => world[to],
                _ => self.derives(hypotheses, formula)?,
            };
            world.set(place, holds);
        }
        Ok(world)
    }
}

impl Model {
    fn atoms(&self) -> impl Iterator<Item = (usize, Type)> {
        let formulas = self.formulas.iter().enumerate();
        formulas.filter_map(|(place, (formula, sides))| sides.is_none().then_some((place, *formula)))
    }

    fn above(&self, world: usize) -> impl Iterator<Item = usize> {
        let includes =
            move |&other: &usize| other != world && self.worlds[world].is_subset(&self.worlds[other]);
        (0..self.worlds.len()).filter(includes)
    }

    /// For each subformula, whether each world forces it.
    fn forcing(&self) -> Vec<Vec<bool>> {
        let worlds = 0..self.worlds.len();
        let later: Vec<Vec<usize>> =
            worlds.clone().map(|world| self.above(world).chain([world]).collect()).collect();
        let mut forced: Vec<Vec<bool>> = Vec::new();
        for (place, (_, sides)) in self.formulas.iter().enumerate() {
            let forces = |world: usize| match *sides {
                None => self.worlds[world][place],
                Some([from, to]) => {
                    later[world].iter().all(|&there| !forced[from][there] || forced[to][there])
                }
            };
            forced.push(worlds.clone().map(forces).collect());
        }
        forced
    }

    fn refutes(&self) -> bool {
        let forced = self.forcing();
        let is_goal = |index| index + 1 == self.claims.len();
        self.claims.iter().enumerate().all(|(index, &claim)| forced[claim][0] != is_goal(index))
    }

    /// Drops each world that the refutation can do without.
    fn thin_out(&mut self) {
        if self.worlds.len() > MOST_WORLDS || self.formulas.len() > MOST_FORMULAS {
            return;
        }
        for world in (1..self.worlds.len()).rev() {
            let dropped = self.worlds.remove(world);
            if !self.refutes() {
                self.worlds.insert(world, dropped);
            }
        }
    }

    fn atoms_at(&self, world: usize) -> impl Iterator<Item = Type> {
        self.atoms().filter(move |&(place, _)| self.worlds[world][place]).map(|(_, atom)| atom)
    }

    /// The field `counterexample`.
    pub fn record(&self, source: &Source, types: &Types) -> Record {
        let name = |atom| source.print(|out| TypePrinter::as_written(types).write(atom, out)).text;
        let worlds = (0..self.worlds.len()).map(|world| {
            let atoms: Vec<String> = self.atoms_at(world).map(name).collect();
            Record::new().with("atoms", atoms).with("above", self.above(world).collect::<Vec<_>>())
        });
        Record::new().with("worlds", worlds.collect::<Vec<_>>())
    }

    /// The worlds with the atoms that they force, and an arrow to each that is directly above.
    pub fn picture(&self, source: &Source, types: &Types) -> Block {
        if self.worlds.len() > MOST_WORLDS {
            return Block::note(format!("The model has {} worlds, too many to draw.", self.worlds.len()));
        }
        let mut graph = Graph { label: "Kripke model".into(), ..Graph::default() };
        for world in 0..self.worlds.len() {
            let label = source.print_within(LABEL, |out| {
                out.push(&format!("w{world}"));
                for (index, atom) in self.atoms_at(world).enumerate() {
                    if index == 0 {
                        out.symbol(" ⊩ ", " ||- ")
                    } else {
                        out.push(", ")
                    }
                    TypePrinter::as_written(types).write(atom, out);
                }
            });
            graph
                .nodes
                .push(Node { caption: (world == 0).then_some("the goal fails here"), ..Node::new(label) });
            let is_direct =
                |&upper: &usize| !self.above(world).any(|between| self.above(between).any(|it| it == upper));
            graph.edges.extend(self.above(world).filter(is_direct).map(|upper| Edge::new(world, upper, "")));
        }
        Block::Graph(graph)
    }

    /// Which world forces which subformula, under these headings. A long table has only atoms and claims.
    pub fn table(&self, source: &Source, types: &Types, is_classical: bool) -> Option<Block> {
        let is_listed = |place: &usize| {
            self.formulas.len() <= TABLE || self.formulas[*place].1.is_none() || self.claims.contains(place)
        };
        let forced = (self.worlds.len() <= TABLE).then(|| self.forcing())?;
        let words = if is_classical { ["false", "true"] } else { ["no", "yes"] };
        let rows = (0..self.formulas.len()).filter(is_listed).take(4 * TABLE).map(|place| {
            let write = |out: &mut Writer| TypePrinter::as_written(types).write(self.formulas[place].0, out);
            let cells = forced[place].iter().map(|&holds| Marked::words(words[usize::from(holds)]));
            [source.print_within(LABEL, write)].into_iter().chain(cells).collect()
        });
        let heading = |world| if is_classical { "Value".into() } else { format!("w{world}") };
        let columns = ["Formula".into()].into_iter().chain((0..self.worlds.len()).map(heading)).collect();
        let label = if is_classical { "The valuation" } else { "What each world forces" }.into();
        Some(Block::Table(Table { label, columns, rows: rows.collect() }))
    }
}
