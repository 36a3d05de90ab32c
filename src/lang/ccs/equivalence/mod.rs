//! The verb `compare`: decides a relation between two processes, and shows the evidence.

mod game;
mod lts;
mod traces;
mod witness;

use game::Game;
use lts::{Lts, Pair, State, pair};
use witness::Witness;

use super::logic::{Formula, Truth, satisfy};
use super::syntax::Action;
use super::system::{BRIEF, Ccs, DRAWN};
use crate::answer::{Answer, Status};
use crate::engine::{Budget, Explored, Spent};
use crate::limits;
use crate::shape::{Block, Graph, Marked, Role, Table};
use crate::source::choices;

choices! {
    pub enum Relation {
        Bisimulation = "bisimulation" "Bisimilarity",
        Simulation = "simulation" "Simulation",
        WeakBisimulation = "weak-bisimulation" "Weak bisimilarity",
        Traces = "traces" "Traces",
        WeakTraces = "weak-traces" "Weak traces",
        Alpha = "alpha" "Alpha",
    }
}

const SIDES: [&str; 2] = ["first", "second"];
const TITLES: [&str; 2] = ["First", "Second"];
/// Rows of a table, and bytes of a formula.
const ROWS: usize = 40;
const FORMULA_TEXT: usize = 1_000_000;

struct Comparison<'a> {
    sides: &'a [Ccs; 2],
    graphs: [Explored<Ccs>; 2],
    lts: Lts,
    by: Relation,
}

pub fn compare(sides: &[Ccs; 2], by: Relation) -> Answer {
    if by == Relation::Alpha {
        return alpha(sides);
    }
    let graphs = sides.each_ref().map(Ccs::explored);
    let lts = Lts::new(&graphs, matches!(by, Relation::WeakBisimulation | Relation::WeakTraces));
    let comparison = Comparison { sides, graphs, lts, by };
    let work = &mut sides[0].source.budget(limits::WORK * 3);
    let answer = match by {
        Relation::Traces | Relation::WeakTraces => comparison.by_traces(work),
        _ => comparison.by_game(work),
    };
    answer.unwrap_or_else(|spent| {
        let why = match comparison.graphs.iter().position(|graph| graph.can_grow) {
            Some(side) => format!("The {} process has more states than `#max-nodes` allows, and those explored do not settle it.", SIDES[side]),
            None => format!("The comparison was stopped, because {spent}."),
        };
        Answer::new(Status::Unknown).with("witness", ()).verdict(why)
    })
}

fn alpha(sides: &[Ccs; 2]) -> Answer {
    let answer = if sides[0].start == sides[1].start {
        Answer::new(Status::Equivalent)
            .verdict("The processes are the same, up to the names that `new` binds.")
    } else {
        Answer::new(Status::Different)
            .verdict("The processes are written differently, beyond the names that `new` binds.")
    };
    let shown = |(title, side): (&str, &Ccs)| Block::text(title, side.printed(side.start, limits::OUTPUT));
    answer.with("witness", ()).show_all(TITLES.into_iter().zip(sides).map(shown))
}

impl Comparison<'_> {
    fn ccs(&self) -> &Ccs {
        &self.sides[0]
    }

    fn printed(&self, state: State, bytes: usize) -> Marked {
        self.ccs().printed(self.lts.terms[state], bytes)
    }

    fn claim(&self, holds: bool) -> String {
        let not = if holds { "" } else { "not " };
        match self.by {
            Relation::Simulation => format!("The first process is {not}simulated by the second"),
            Relation::WeakBisimulation => format!("The processes are {not}weakly bisimilar"),
            _ => format!("The processes are {not}bisimilar"),
        }
    }

    fn by_game(&self, work: &mut Budget) -> Result<Answer, Spent> {
        let solve = if self.by == Relation::Simulation { Game::simulation } else { Game::bisimulation };
        let game = solve(&self.lts, work)?;
        if game.rounds(self.lts.starts).is_some() {
            return self.separated(&game, work);
        }
        let relation = game.relation(&self.lts, work)?;
        // Every reply is a real step, so the relation is a proof if no challenge was left out.
        if relation.iter().any(|position| game.challengers().any(|side| self.lts.is_cut[position[side]])) {
            return Err(Spent::Size("the graph"));
        }
        Ok(self.related(&game, &relation))
    }

    fn related(&self, game: &Game, relation: &[Pair]) -> Answer {
        let share = limits::OUTPUT / (2 * relation.len());
        let pairs: Vec<_> =
            relation.iter().map(|pair| pair.map(|state| self.printed(state, share).text)).collect();
        let colours = game.colours(&self.lts, relation);
        let cell =
            |state: State| self.printed(state, BRIEF).inside(Role::Group(colours[state].unwrap_or_default()));
        let rows = relation.iter().take(ROWS).map(|pair| pair.map(cell).to_vec()).collect();
        let (columns, why) = match self.by {
            Relation::Simulation => {
                (["First", "is simulated by"], "the second can match every step of the first")
            }
            _ => (TITLES, "each can match every step of the other"),
        };
        Answer::new(Status::Equivalent)
            .with("relation", pairs)
            .with("witness", ())
            .verdict(format!("{}: in each related pair, {why}, and reach a related pair.", self.claim(true)))
            .titled(if self.by == Relation::Simulation { "Simulated" } else { "Equivalent" })
            .show_all(self.pictures(|state| colours[state]))
            .show_all(table("Related pairs", &columns, rows, relation.len() > ROWS))
    }

    fn separated(&self, game: &Game, work: &mut Budget) -> Result<Answer, Spent> {
        let witness = Witness::new(&self.lts, game, work)?;
        let formula = self.formula(&witness, witness.whole(), FORMULA_TEXT);
        let is_whole = self.graphs.iter().all(|graph| graph.complete);
        if !is_whole && !self.confirms(&formula.text) {
            return Err(Spent::Size("the graph"));
        }
        Ok(Answer::new(Status::Different)
            .with("witness", (!formula.cut).then_some(&formula.text))
            .verdict(format!(
                "{}: this formula is true of the first, and false of the second.",
                self.claim(false)
            ))
            .show(Block::text("Formula", formula))
            .show_all(if is_whole { self.played(&witness, work) } else { Vec::new() })
            .show_all(self.pictures(|_| None)))
    }

    /// A formula that was found in a part of each graph counts only if it separates the processes themselves.
    fn confirms(&self, text: &str) -> bool {
        let Ok(formula) = Formula::read(&mut self.ccs().store.borrow_mut(), text) else { return false };
        let truth = |side: usize| {
            satisfy(&self.sides[side], &self.graphs[side], &formula, &[self.sides[side].start])[0]
        };
        truth(0) == Truth::True && truth(1) == Truth::False
    }

    fn formula(&self, witness: &Witness, formula: usize, bytes: usize) -> Marked {
        let store = self.ccs().store.borrow();
        self.ccs().source.print_within(bytes, |out| witness.print(formula, &store, self.lts.is_weak, out))
    }

    fn transition(&self, ends: [State; 2], action: Action) -> Marked {
        let (store, ends) = (self.ccs().store.borrow(), ends.map(|state| self.lts.terms[state].process));
        self.ccs()
            .source
            .print_within(BRIEF, |out| store.print_transition(ends, action, self.lts.is_weak, out))
    }

    /// The formula as a game: a row for each reply to each challenge, followed by how that reply is beaten.
    fn played(&self, witness: &Witness, work: &mut Budget) -> Vec<Block> {
        let mut rows = Vec::new();
        let mut pending = vec![(1, witness.whole(), self.lts.starts, 0)];
        while rows.len() < ROWS
            && let Some((round, formula, position, tried)) = pending.pop()
            && let Some((challenge, onward)) = witness.play(&self.lts, formula, position, work)
        {
            let (side, action) = (challenge.side, challenge.action);
            let reply = challenge.replies.get(tried).copied();
            let stuck = || Marked::words(&format!("the {} has none", SIDES[1 - side])).inside(Role::Fault);
            rows.push(vec![
                Marked::words(&if tried == 0 { round.to_string() } else { format!("or {round}") }),
                self.formula(witness, formula, BRIEF),
                Marked::words(SIDES[side]),
                self.transition([position[side], challenge.target], action),
                reply.map_or_else(stuck, |reply| self.transition([position[1 - side], reply], action)),
            ]);
            pending.extend((tried + 1 < onward.len()).then_some((round, formula, position, tried + 1)));
            pending.extend(
                reply.map(|reply| (round + 1, onward[tried], pair(side, challenge.target, reply), 0)),
            );
        }
        let columns = ["Round", "Formula", "Side", "Challenge", "Reply"];
        table("The game: every reply loses", &columns, rows, !pending.is_empty())
    }

    fn by_traces(&self, work: &mut Budget) -> Result<Answer, Spent> {
        let store = self.ccs().store.borrow();
        let kind = if self.lts.is_weak { "weak trace" } else { "trace" };
        let Some(parting) = traces::parting(&self.lts, &store, work)? else {
            let answer = Answer::new(Status::Equivalent).with("witness", ());
            return Ok(answer
                .verdict(format!("The processes have the same {kind}s."))
                .show_all(self.pictures(|_| None)));
        };
        let actions = || parting.iter().filter_map(|(action, _)| *action);
        let side = usize::from(parting.last().is_some_and(|(_, sets)| sets[0].is_empty()));
        let skipped = parting.len().saturating_sub(ROWS);
        let rows = parting.iter().skip(skipped).map(|(action, sets)| {
            let action =
                action.map_or_else(|| Marked::words("start"), |action| self.ccs().printed_actions([action]));
            vec![action, self.whereabouts(&sets[0]), self.whereabouts(&sets[1])]
        });
        Ok(Answer::new(Status::Different)
            .with("witness", actions().map(|action| store.label(action)).collect::<Vec<_>>().join(" "))
            .with("side", SIDES[side])
            .verdict(format!(
                "Only the {} process has this {kind}: the {} cannot do its last action.",
                SIDES[side],
                SIDES[1 - side]
            ))
            .show(Block::text("Trace", self.ccs().printed_actions(actions())))
            .show_all(table(
                "Along the trace",
                &["After", "The first can be", "The second can be"],
                rows.collect(),
                skipped > 0,
            ))
            .show_all(self.pictures(|_| None)))
    }

    fn whereabouts(&self, states: &[State]) -> Marked {
        if states.is_empty() {
            return Marked::words("cannot follow").inside(Role::Fault);
        }
        let store = self.ccs().store.borrow();
        self.ccs().source.print_within(BRIEF, |out| {
            for (index, &state) in states.iter().enumerate() {
                if index > 0 {
                    out.push_as(Role::Name, " or ");
                }
                store.print(self.lts.terms[state].process, out);
            }
        })
    }

    /// The transition systems that are small enough to draw.
    fn pictures(&self, colour: impl Fn(State) -> Option<usize>) -> impl Iterator<Item = Block> {
        (0..2).filter(|&side| self.graphs[side].nodes.len() <= DRAWN).map(move |side| {
            let mut graph =
                Graph { label: TITLES[side].into(), ..self.graphs[side].draw(&self.sides[side], false) };
            graph
                .nodes
                .iter_mut()
                .zip(self.lts.starts[side]..)
                .for_each(|(node, state)| node.group = colour(state));
            Block::Graph(graph)
        })
    }
}

fn table(label: &str, columns: &[&str], rows: Vec<Vec<Marked>>, has_more: bool) -> Vec<Block> {
    let table =
        Table { label: label.into(), columns: columns.iter().map(|&column| column.into()).collect(), rows };
    let note = has_more.then(|| Block::note(format!("Only {ROWS} rows are shown.")));
    [Block::Table(table)].into_iter().chain(note).collect()
}
