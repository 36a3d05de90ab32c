//! One view of a snippet as a figure, for the page's Export menu and for `render`.

use super::{Page, Request, fit};
use crate::answer::{Answer, Status};
use crate::engine::{Window, given_path};
use crate::host::Host;
use crate::language::View;
use crate::render::figure::{Format, figure};
use crate::shape::Block;
use crate::source::{Choices, Diagnostic, Options, choices};

choices! {
    /// A Hoare proof comes in two forms, of which a figure shows one.
    pub enum Form {
        Outline = "outline" "Outline",
        Tree = "tree" "Tree",
    }
}

/// The options that say what to draw, and how.
const FIGURE_OPTIONS: [&str; 3] = ["view", "format", "form"];

pub fn render(host: &Host, written: &str, options: &Options) -> Answer {
    let others = options.clone().without(&FIGURE_OPTIONS);
    let asked = host.with_source(written, &others, |source| {
        let request = Request {
            source: written.to_owned(),
            options: others.clone().into_map(),
            view: options.choice("view", &source.text)?,
            folded: true,
            window: Window { path: given_path(source)?, ..Window::default() },
            toggled: Vec::new(),
        };
        Ok((request, options.choice("format", &source.text)?, options.choice("form", &source.text)?))
    });
    asked
        .and_then(|(request, format, form)| Page::new(host.clone()).drawn(&request, format, form))
        .map_or_else(Answer::error, |figure| Answer::new(Status::Ok).with("figure", figure))
}

impl Page {
    pub fn figure(&mut self, request: &Request, format: &str, form: &str) -> Option<String> {
        self.drawn(request, Format::from_value(format)?, Form::from_value(form)?).ok()
    }

    fn drawn(&mut self, request: &Request, format: Format, form: Form) -> Result<String, Diagnostic> {
        let Request { folded, window, toggled, .. } = request;
        let mut blocks = match request.view {
            View::Steps => self.load(request)?.reduction.listing(&window.path, *folded),
            View::Graph => {
                let explored = self.load(request)?.reduction.graph(*folded);
                let cut = Block::note(
                    "The graph is cut off at the dashed nodes. A larger `#max-nodes` shows more.",
                );
                [Block::Graph(explored.graph)]
                    .into_iter()
                    .chain((!explored.complete).then_some(cut))
                    .collect()
            }
            View::Tree => vec![Block::Graph(self.load(request)?.reduction.tree(toggled, *folded).graph)],
            _ => self.answer(request)?.blocks,
        };
        let form_of = |block: &Block| match block {
            Block::Outline(_) => Some(Form::Outline),
            Block::Derivation(_) => Some(Form::Tree),
            _ => None,
        };
        if blocks.iter().any(|block| form_of(block) == Some(form)) {
            blocks.retain(|block| form_of(block).is_none_or(|own| own == form));
        }
        blocks.iter_mut().for_each(fit);
        Ok(figure(&blocks, format))
    }
}
