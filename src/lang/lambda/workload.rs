//! `evaluate` and the count of steps with no parsing or printing, for the benchmark to time.

use super::program::{Program, load};
use crate::calculus::{Code, Op, Outcome, Steps, outcome};
use crate::engine::Progress;
use crate::host::Host;
use crate::source::{Diagnostic, Options};

/// A term that has been read and laid flat.
pub struct Workload {
    program: Program,
    start: Flat,
}

/// A term as the machines have it.
pub struct Flat(Code);

/// A term is these in pre-order.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Node<'a> {
    Lambda,
    Application,
    Bound(u32),
    Free(&'a str),
}

impl Workload {
    pub fn read(term: &str) -> Result<Workload, Diagnostic> {
        let host = Host { languages: std::slice::from_ref(&super::LANGUAGE), progress: Progress::default() };
        let options = Options::new().with("lang", "lambda").with("prelude", "off").with("fuel", u32::MAX);
        let program = host.with_source(term, &options, load)?;
        Ok(Workload { start: Flat(Code::new(&program.start)), program })
    }

    pub fn start(&self) -> &Flat {
        &self.start
    }

    /// The normal form, and the steps taken. If `counts`, those are exactly the steps of normal order.
    pub fn normalise(&self, counts: bool) -> Option<(Flat, u64)> {
        let steps = if counts { Steps::Exact } else { Steps::Fewest };
        let Outcome::Finished(code, steps) = outcome(&self.program, &self.start.0, steps) else {
            return None;
        };
        Some((Flat(code), steps))
    }
}

impl Flat {
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node<'_>> {
        self.0.ops.iter().filter_map(|op| match *op {
            Op::Lam(_) => Some(Node::Lambda),
            Op::App(_) => Some(Node::Application),
            Op::Bound(index) => Some(Node::Bound(index)),
            Op::Free(name) | Op::Folded(name) => Some(Node::Free(self.0.name(name))),
            Op::Annotated(_) => None,
        })
    }

    /// A hash that is the same on every platform, by which the browser's results are checked.
    pub fn digest(&self) -> u32 {
        self.nodes().fold(0, |hash: u32, node| {
            hash.wrapping_mul(1_000_003).wrapping_add(match node {
                Node::Lambda => 1,
                Node::Application => 2,
                Node::Bound(index) => 3 + index,
                Node::Free(name) => name.bytes().map(u32::from).sum(),
            })
        })
    }
}
