//! A [`System`] with its types hidden, so that the page can step and draw any language.

use super::drawing::{exploration, unfolding};
use super::exercise::exercise;
use super::stepper::{Ending, ending, has_names, listing, stepper, trail};
use super::system::show;
use super::{Exercise, Exploration, Highlights, Run, Stepper, System, Unfolding, Window};
use crate::shape::{Block, Row};

/// Bytes of a term that is opened on request.
const WHOLE_TEXT: usize = 4_000_000;

pub trait Reduction {
    /// Whether the program looks different with its definitions folded.
    fn has_names(&self) -> bool;

    fn stepper(&mut self, window: &Window, folded: bool) -> Stepper;

    /// The steps before the window's current term, as a path.
    fn trail(&mut self, window: &Window) -> Vec<usize>;

    /// A run from its start, as it would be printed.
    fn listing(&mut self, path: &[usize], folded: bool) -> Vec<Block>;

    fn exercise(&mut self, window: &Window) -> Option<Exercise>;

    /// The window's current term, with nothing left out.
    fn whole(&mut self, window: &Window, folded: bool) -> String;

    /// How the strategy's run ends.
    fn ending(&mut self) -> Ending;

    fn graph(&self, folded: bool) -> Exploration;

    /// The reduction tree, with the nodes at these paths opened if they start closed, and the reverse.
    fn tree(&self, toggled: &[Vec<usize>], folded: bool) -> Unfolding;
}

pub fn reduction<S: System + 'static>(system: S) -> Box<dyn Reduction> {
    Box::new(Remembering { system, latest: None, drawn_by: None })
}

/// For a machine, which makes no choices: its graph and tree are those of the `rules` that it follows.
pub fn reduction_within<S: System + 'static>(system: S, rules: Box<dyn Reduction>) -> Box<dyn Reduction> {
    Box::new(Remembering { system, latest: None, drawn_by: Some(rules) })
}

/// Keeps the latest run, so that moving along it costs only a few steps.
struct Remembering<S: System> {
    system: S,
    latest: Option<Latest<S>>,
    drawn_by: Option<Box<dyn Reduction>>,
}

struct Latest<S: System> {
    /// As it was asked for. The run's own may be shorter.
    path: Vec<usize>,
    run: Run<S>,
    ending: Ending,
    /// Some of its rows, with definitions written out and with them folded.
    printed: [Vec<Row>; 2],
}

impl<S: System> Remembering<S> {
    fn run(&mut self, path: &[usize]) -> (&S, &mut Latest<S>) {
        self.latest.take_if(|latest| latest.path != path);
        let latest = self.latest.get_or_insert_with(|| {
            let run = Run::after(&self.system, path);
            Latest {
                path: path.to_vec(),
                ending: ending(&self.system, &run),
                run,
                printed: Default::default(),
            }
        });
        (&self.system, latest)
    }
}

impl<S: System> Reduction for Remembering<S> {
    fn has_names(&self) -> bool {
        has_names(&self.system)
    }

    fn stepper(&mut self, window: &Window, folded: bool) -> Stepper {
        let (system, Latest { run, ending, printed, .. }) = self.run(&window.path);
        stepper(system, run, ending.clone(), window, folded, &mut printed[usize::from(folded)])
    }

    fn trail(&mut self, window: &Window) -> Vec<usize> {
        let (system, Latest { run, .. }) = self.run(&window.path);
        trail(system, run, window.at)
    }

    fn listing(&mut self, path: &[usize], folded: bool) -> Vec<Block> {
        let (system, Latest { run, ending, .. }) = self.run(path);
        listing(system, run, ending.clone(), folded)
    }

    fn exercise(&mut self, window: &Window) -> Option<Exercise> {
        let (system, Latest { run, .. }) = self.run(&window.path);
        exercise(system, run, window.at)
    }

    fn whole(&mut self, window: &Window, folded: bool) -> String {
        let (system, Latest { run, .. }) = self.run(&window.path);
        let term = run.replay(system, window.at).next().map_or_else(|| system.start(), |(term, _)| term);
        show(system, &term, &Highlights { folded, ..Highlights::default() }, WHOLE_TEXT).text
    }

    fn ending(&mut self) -> Ending {
        self.run(&[]).1.ending.clone()
    }

    fn graph(&self, folded: bool) -> Exploration {
        match &self.drawn_by {
            // A path among the rules is none that the machine could follow.
            Some(rules) => Exploration { arrivals: Vec::new(), ..rules.graph(folded) },
            None => exploration(&self.system, folded),
        }
    }

    fn tree(&self, toggled: &[Vec<usize>], folded: bool) -> Unfolding {
        match &self.drawn_by {
            Some(rules) => rules.tree(toggled, folded),
            None => unfolding(&self.system, toggled, folded),
        }
    }
}
