//! What the page asks for: one view of one snippet, cut down to what can be on screen.

mod figures;
mod practice;
mod side_by_side;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::answer::{Answer, Status};
use crate::engine::{Exploration, Reduction, Stepper, Unfolding, Window};
use crate::host::Host;
use crate::language::{Verb, View};
use crate::render::layout::lay_out;
use crate::shape::Block;
use crate::source::{Diagnostic, Options, Result, Source};
pub use figures::render;
use practice::{Attempt, Feedback};
use side_by_side::side_by_side;

/// Bytes of a term that stands alone, of one on a line, and of one in a tree or a table.
const LONG_TEXT: usize = 6_000;
const LINE_TEXT: usize = 2_000;
const SHORT_TEXT: usize = 400;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Request {
    pub source: String,
    pub options: BTreeMap<String, String>,
    pub view: View,
    /// Show definitions by name.
    pub folded: bool,
    pub window: Window,
    /// The nodes of the reduction tree that the user has opened or closed.
    pub toggled: Vec<Vec<usize>>,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Response {
    /// Absent if the snippet has an error.
    pub scene: Option<Scene>,
    pub diagnostics: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    /// Advice that the scene does not already give.
    pub hints: Vec<String>,
    /// Folding names makes a difference to this scene.
    pub has_names: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "is", content = "of", rename_all = "camelCase")]
pub enum Scene {
    Blocks(Vec<Block>),
    Stepper(Box<Stepper>),
    Exploration(Exploration),
    Unfolding(Unfolding),
}

/// Answers requests, keeping the latest snippet's run so that moving along it is quick.
pub struct Page {
    host: Host,
    latest: Option<Loaded>,
}

/// The part of a hint that people read.
#[derive(Deserialize)]
struct Advice {
    message: String,
}

struct Loaded {
    source: Source,
    options: Options,
    reduction: Box<dyn Reduction>,
    has_names: bool,
    warnings: Vec<Diagnostic>,
    hints: Vec<String>,
}

impl Page {
    pub fn new(host: Host) -> Self {
        Page { host, latest: None }
    }

    pub fn show(&mut self, request: &Request) -> Response {
        self.respond(request)
            .unwrap_or_else(|fault| Response { diagnostics: vec![fault], ..Response::default() })
    }

    /// The steps before the current term, as a path.
    pub fn trail(&mut self, request: &Request) -> Vec<usize> {
        self.load(request).map(|loaded| loaded.reduction.trail(&request.window)).unwrap_or_default()
    }

    /// Marks a guess at the step after the current term. `None` if there is no such step.
    pub fn mark(&mut self, request: &Request, attempt: &Attempt) -> Option<Feedback> {
        let Loaded { source, options, reduction, .. } = self.load(request).ok()?;
        Some(practice::mark(source, options, &reduction.exercise(&request.window)?, attempt))
    }

    /// All of a text that was shown cut short: the current term, or the block with this label.
    pub fn whole(&mut self, request: &Request, label: &str) -> Option<String> {
        if request.view == View::Steps {
            return Some(self.load(request).ok()?.reduction.whole(&request.window, request.folded));
        }
        let answer = self.answer(request).ok()?;
        answer.blocks.iter().find_map(|block| match block {
            Block::Text { label: own, text } if own == label => {
                answer.get("term").filter(|_| text.cut).or_else(|| Some(text.text.clone()))
            }
            _ => None,
        })
    }

    fn respond(&mut self, request: &Request) -> std::result::Result<Response, Diagnostic> {
        let Request { folded, window, toggled, .. } = request;
        match request.view {
            View::Steps => self.reduce(request, |it| Scene::Stepper(it.stepper(window, *folded).into())),
            View::Graph => self.reduce(request, |it| Scene::Exploration(it.graph(*folded))),
            View::Tree => self.reduce(request, |it| Scene::Unfolding(it.tree(toggled, *folded))),
            _ => self.answer(request).map(Response::from),
        }
    }

    fn answer(&self, request: &Request) -> std::result::Result<Answer, Diagnostic> {
        let options = request.options();
        self.host.with_source(&request.source, &options, |source| match request.view.verb() {
            Verb::Compare if !source.has_two_programs() => side_by_side(source, &options),
            verb => source.language.handler(verb)?(source),
        })
    }

    fn reduce(
        &mut self,
        request: &Request,
        scene: impl FnOnce(&mut dyn Reduction) -> Scene,
    ) -> std::result::Result<Response, Diagnostic> {
        let Loaded { reduction, has_names, warnings, hints, .. } = self.load(request)?;
        Ok(Response {
            warnings: warnings.clone(),
            hints: hints.clone(),
            has_names: *has_names,
            ..Response::showing(scene(reduction.as_mut()))
        })
    }

    fn load(&mut self, request: &Request) -> std::result::Result<&mut Loaded, Diagnostic> {
        let options = request.options();
        let loaded = match self.latest.take() {
            Some(latest) if latest.source.text.written() == request.source && latest.options == options => {
                latest
            }
            _ => self.host.with_source(&request.source, &options, |source| {
                let reduction = reduction_of(source)?;
                // Every language has this verb, and it reports on a program without running it.
                let checked = source.language.handler(Verb::Typecheck)?(source)
                    .unwrap_or_else(|_| Answer::new(Status::Untyped));
                let hints: Vec<Advice> = checked.get("hints").unwrap_or_default();
                Ok(Loaded {
                    source: source.clone(),
                    options: options.clone(),
                    has_names: reduction.has_names(),
                    reduction,
                    warnings: checked.get("warnings").unwrap_or_default(),
                    hints: hints.into_iter().map(|hint| hint.message).collect(),
                })
            })?,
        };
        Ok(self.latest.insert(loaded))
    }
}

fn reduction_of(source: &Source) -> Result<Box<dyn Reduction>> {
    source.language.reduction.ok_or_else(|| source.language.lacks(Verb::Step))?(source)
}

impl Request {
    fn options(&self) -> Options {
        self.options.iter().fold(Options::new(), |all, (name, value)| all.with(name, value))
    }
}

impl From<Answer> for Response {
    fn from(answer: Answer) -> Self {
        let [diagnostics, warnings] =
            ["diagnostics", "warnings"].map(|field| answer.get(field).unwrap_or_default());
        Response { diagnostics, warnings, ..Response::showing(Scene::Blocks(answer.blocks)) }
    }
}

impl Response {
    fn showing(mut scene: Scene) -> Self {
        match &mut scene {
            Scene::Blocks(blocks) => blocks.iter_mut().for_each(fit),
            Scene::Stepper(stepper) => stepper.stage.iter_mut().chain(&mut stepper.blocks).for_each(fit),
            Scene::Exploration(Exploration { graph, .. }) | Scene::Unfolding(Unfolding { graph, .. }) => {
                lay_out(graph)
            }
        }
        Response { scene: Some(scene), ..Response::default() }
    }
}

/// Readies a block for the screen.
fn fit(block: &mut Block) {
    match block {
        Block::Text { text, .. } => text.clip(LONG_TEXT),
        Block::Outline(outline) => outline.lines.iter_mut().for_each(|line| line.text.clip(LINE_TEXT)),
        Block::Table(table) => table.rows.iter_mut().flatten().for_each(|cell| cell.clip(SHORT_TEXT)),
        Block::Derivation(tree) => tree.inferences.iter_mut().for_each(|it| it.conclusion.clip(SHORT_TEXT)),
        Block::Lanes { lanes, .. } => lanes.iter_mut().for_each(|lane| lane.text.clip(SHORT_TEXT)),
        Block::Graph(graph) => lay_out(graph),
        // JavaScript has no exact number for the largest counts.
        Block::Slider { value, most, .. } => {
            [value, most].into_iter().for_each(|it| *it = (*it).min(u32::MAX.into()))
        }
        Block::Beside { columns } => columns.iter_mut().flat_map(|(_, blocks)| blocks).for_each(fit),
        Block::Sequence { rows } => rows.iter_mut().for_each(|row| row.term.clip(LINE_TEXT)),
        Block::Verdict { .. }
        | Block::Checklist { .. }
        | Block::Note { .. }
        | Block::Bars { .. }
        | Block::Action(_) => {}
    }
}

/// Writes the TypeScript for everything that crosses to the page. The page's type check runs this first.
#[test]
fn export_typescript() {
    use ts_rs::{Config, TS};
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/www/generated");
    let config = Config::new().with_out_dir(folder).with_large_int("number");
    Request::export_all(&config).unwrap();
    Response::export_all(&config).unwrap();
    Attempt::export_all(&config).unwrap();
    Feedback::export_all(&config).unwrap();
    crate::language::Language::export_all(&config).unwrap();
    assert!(std::path::Path::new(folder).join("Scene.ts").exists());
}
