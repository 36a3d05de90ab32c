//! `x → y`: an object steps to each of its successors, in object order.

use super::parse::Program;
use crate::engine::{Budget, Explored, Halt, Highlights, Spent, Step, System};
use crate::shape::{Block, Graph, Lane, Writer};
use crate::source::Source;

/// A larger system is not drawn beside a run or a comparison, and no more successors get a button.
const DRAWN: usize = 60;

pub struct Ars {
    pub source: Source,
    pub program: Program,
    pub start: Option<usize>,
}

impl Ars {
    pub fn name(&self, object: usize) -> &str {
        &self.program.objects[object]
    }

    /// The graph, with a token on one object if it is given.
    pub fn picture(&self, label: &str, token: Option<usize>) -> Option<Block> {
        let explored = Explored::new(self, DRAWN as u64);
        let mut graph = Graph { label: label.into(), ..explored.draw(self, false) };
        if let Some(node) = token.and_then(|object| explored.find(&object)) {
            graph.nodes[node].on_path = true;
            graph.nodes[node].caption = Some("here");
        }
        explored.complete.then_some(Block::Graph(graph))
    }
}

impl System for Ars {
    type Term = usize;
    /// The successor.
    type Site = usize;

    fn source(&self) -> &Source {
        &self.source
    }

    fn start(&self) -> usize {
        self.start.unwrap_or(0)
    }

    fn steps(&self, &x: &usize, work: &mut Budget) -> Result<Vec<Step<usize>>, Spent> {
        let steps: Vec<_> = self.program.relation.successors(x).map(|y| Step::new("edge", y)).collect();
        work.spend(steps.len() as u64)?;
        Ok(steps)
    }

    fn take(&self, _: &usize, step: &Step<usize>, _: &mut Budget) -> Result<usize, Spent> {
        Ok(step.site)
    }

    fn halt(&self, &x: &usize) -> Halt {
        Halt::Done(format!("`{}` is a normal form: no edge leaves it.", self.name(x)))
    }

    fn print(&self, &x: &usize, _: &Highlights<Self>, out: &mut Writer) {
        out.push(self.name(x));
    }

    fn roots(&self) -> Vec<usize> {
        self.start.map_or_else(|| (0..self.program.objects.len()).collect(), |start| vec![start])
    }

    fn rank(&self, &x: &usize) -> usize {
        x
    }

    /// There is only one rule, so arrows go unnamed.
    fn symbol(&self, _: &Step<usize>) -> Option<String> {
        Some(String::new())
    }

    fn explain(&self, &x: &usize, step: &Step<usize>) -> String {
        format!("The relation has an edge from `{}` to `{}`.", self.name(x), self.name(step.site))
    }

    fn stage(&self, &x: &usize, offered: &[Step<usize>]) -> Vec<Block> {
        let lane = |(index, step): (usize, &Step<usize>)| {
            let text = self.source.print(|out| {
                out.push(self.name(x));
                out.symbol(" → ", " -> ");
                out.push(self.name(step.site));
            });
            Lane {
                title: format!("To `{}`", self.name(step.site)),
                text,
                status: String::new(),
                step: Some(index),
            }
        };
        let lanes: Vec<Lane> = offered.iter().enumerate().take(DRAWN).map(lane).collect();
        let choices = (!lanes.is_empty()).then(|| Block::Lanes { label: "Edges".into(), lanes });
        choices.into_iter().chain(self.picture("", Some(x))).collect()
    }
}
