//! Hennessy-Milner logic, and the verb `verify`.

mod formula;
mod satisfaction;

pub use formula::Formula;
pub use satisfaction::{Truth, satisfy};

use super::syntax::Term;
use super::system::{Ccs, DRAWN};
use crate::answer::{Answer, Status};
use crate::engine::Explored;
use crate::shape::{Block, Graph, Marked, Role};
use crate::source::{Error, Result};

pub fn verify(ccs: &Ccs) -> Result<Answer> {
    let span = ccs.source.option_span("formula");
    let Some(text) = ccs.source.option("formula").filter(|text| !text.is_empty()) else {
        return Err(
            Error::new(span, "there is no formula to verify").help("add a line such as `#formula [a]<b>tt`")
        );
    };
    let formula = Formula::read(&mut ccs.store.borrow_mut(), text).map_err(|error| {
        let message = format!("in the formula, {}", error.message.replace("the program", "the text"));
        Error { span, message, ..error }
    })?;
    let explored = ccs.explored();
    let answer = match satisfy(ccs, &explored, &formula, &[ccs.start])[0] {
        Truth::True => Answer::new(Status::Proved).verdict("The process satisfies the formula."),
        Truth::False => Answer::new(Status::Refuted).verdict("The process does not satisfy the formula."),
        Truth::Unknown => Answer::new(Status::Unknown)
            .verdict("The formula looks further than the states that could be explored. A larger `#max-nodes` may decide it."),
    };
    Ok(answer
        .show(Block::text("Formula", Marked::from(text).inside(Role::Code)))
        .show(picture(ccs, &explored, &formula)))
}

/// The transition system, or its beginning, with the nodes at which the formula holds.
fn picture(ccs: &Ccs, explored: &Explored<Ccs>, formula: &Formula) -> Block {
    let drawn = Explored::new(
        ccs,
        if explored.nodes.len() <= DRAWN { ccs.source.max_nodes() } else { DRAWN as u64 / 4 },
    );
    let terms: Vec<Term> = drawn.nodes.iter().map(|&(term, _)| term).collect();
    let label = if drawn.complete { "Where it holds" } else { "Where it holds, near the start" };
    let mut graph = Graph { label: label.into(), ..drawn.draw(ccs, false) };
    for (index, (node, truth)) in
        graph.nodes.iter_mut().zip(satisfy(ccs, explored, formula, &terms)).enumerate()
    {
        node.group = (truth == Truth::True).then_some(0);
        node.caption = match (truth, index) {
            (Truth::True, 0) => Some("start: holds"),
            (Truth::True, _) => Some("holds"),
            (Truth::False, 0) => Some("start: fails"),
            (Truth::Unknown, 1..) => Some("not known"),
            _ => node.caption,
        };
    }
    Block::Graph(graph)
}
