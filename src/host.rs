//! The way in for every request: it reads a snippet, has its language do a job, and locates any fault.

use std::rc::Rc;

use crate::answer::{Answer, Status};
use crate::engine::Progress;
use crate::lang::LANGUAGES;
use crate::language::{Language, Verb};
use crate::source::{self, Diagnostic, Error, Options, Source, Text, explained};
use crate::words::list;

/// Bytes of a snippet that is worth reading in every language, to see which it is written in.
const GUESSED: usize = 20_000;

#[derive(Clone)]
pub struct Host {
    pub languages: &'static [Language],
    pub progress: Progress,
}

impl Host {
    /// With every language, and nobody listening for progress.
    pub fn whole() -> Self {
        Host { languages: &LANGUAGES, progress: Progress::default() }
    }

    pub fn ask(&self, verb: Verb, written: &str, options: &Options) -> Answer {
        let answer = self.with_source(written, options, |source| source.language.handler(verb)?(source));
        answer.unwrap_or_else(Answer::error)
    }

    pub fn with_source<T>(
        &self,
        written: &str,
        options: &Options,
        job: impl FnOnce(&Source) -> source::Result<T>,
    ) -> Result<T, Diagnostic> {
        let text = Rc::new(Text::new(written));
        let source =
            Source::new(text.clone(), options, self).map_err(|error| self.suggesting(&text, options, error));
        source.and_then(|source| job(&source)).map_err(|error| explained(&text, error))
    }

    /// Where no language is named, suggests those that can read the snippet, the ones that type it first.
    fn suggesting(&self, text: &Rc<Text>, options: &Options, error: Error) -> Error {
        if text.plain().len() > GUESSED
            || text.plain().trim().is_empty()
            || options.setting("lang", text).is_some()
        {
            return error;
        }
        let (mut fitting, mut ill_typed) = (Vec::new(), Vec::new());
        for language in self.languages {
            let source = Source::new(text.clone(), &options.clone().with("lang", language.name), self);
            match source.and_then(|source| language.handler(Verb::Typecheck)?(&source)).map(|it| it.status())
            {
                Ok(Status::IllTyped) => ill_typed.push(language.name),
                Ok(_) => fitting.push(language.name),
                Err(_) => {}
            }
        }
        fitting.append(&mut ill_typed);
        let Some((likeliest, others)) = fitting.split_first() else { return error };
        let help = format!("this looks like `{likeliest}`: start with the line `#lang {likeliest}`");
        match list(others.iter().take(3).map(|name| format!("`{name}`")), "or").as_str() {
            "" => error.help(help),
            others => error.help(format!("{help}. It could also be {others}")),
        }
    }
}
