//! Marks a student's guess at the next step, and says why a wrong one is wrong. It needs nothing of a
//! language but its steps and its `compare --by alpha`.

use serde::{Deserialize, Serialize};

use crate::answer::{Answer, Status};
use crate::engine::{Exercise, Spellings};
use crate::host::Host;
use crate::language::Verb;
use crate::shape::Role;
use crate::source::{Diagnostic, Options, Source, Text};
use crate::words::in_ascii;

/// The most places at which the end of the definitions is sought.
const MOST_CUTS: usize = 200;
/// Characters of a wrong answer that are quoted back.
const QUOTED: usize = 30;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "is", content = "of", rename_all = "camelCase")]
pub enum Attempt {
    /// One of the offered steps.
    Pick(usize),
    Term(String),
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Feedback {
    pub right: bool,
    pub text: String,
}

pub fn mark(source: &Source, options: &Options, exercise: &Exercise, attempt: &Attempt) -> Feedback {
    let fault = match attempt {
        Attempt::Pick(index) if exercise.taken == Some(*index) => None,
        Attempt::Pick(index) => Some(format!("That step is possible, but {}", passed_over(exercise, *index))),
        Attempt::Term(typed) => Marker::new(source, options, exercise).fault_in(Text::new(typed).plain()),
    };
    Feedback { right: fault.is_none(), text: fault.unwrap_or_else(|| exercise.explanation.clone()) }
}

/// Where the step that the run takes lies, seen from another one.
fn passed_over(exercise: &Exercise, picked: usize) -> String {
    let extent = |index: usize| {
        let mark = exercise.marked.marks.iter().find(|mark| mark.kind == Role::Redex(index))?;
        Some((mark.start, mark.end))
    };
    let place = match (exercise.taken.and_then(extent), extent(picked)) {
        (Some(taken), Some(picked)) if taken == picked => "another step at the same place",
        (Some(taken), Some(picked)) if taken.0 <= picked.0 && picked.1 <= taken.1 => {
            "a redex that contains it"
        }
        (Some(taken), Some(picked)) if picked.0 <= taken.0 && taken.1 <= picked.1 => "a redex inside it",
        (Some(taken), Some(picked)) if taken.0 < picked.0 => "one further left",
        (Some(_), Some(_)) => "one further right",
        _ => "another",
    };
    let principle = exercise.principle.map(|words| format!(" {words}")).unwrap_or_default();
    format!("the strategy first takes {place}.{principle}")
}

struct Marker<'a> {
    host: &'a Host,
    exercise: &'a Exercise,
    options: Options,
    /// The snippet up to its program, so that an answer may use its definitions.
    preamble: &'a str,
}

impl<'a> Marker<'a> {
    fn new(source: &'a Source, options: &Options, exercise: &'a Exercise) -> Self {
        let options = options.clone().with("lang", source.language.name).with("by", "alpha");
        let text = source.text();
        let cuts = text.rmatch_indices([';', '\n']).take(MOST_CUTS).map(|(at, _)| &text[..=at]);
        // The preamble is the longest beginning that, put before the program, leaves it the same program.
        let markers =
            cuts.map(|preamble| Marker { host: &source.host, exercise, options: options.clone(), preamble });
        let mut fitting =
            markers.filter(|marker| marker.compared(&exercise.start, &exercise.start).status().holds());
        fitting.next().unwrap_or_else(|| Marker {
            host: &source.host,
            exercise,
            options: options.clone(),
            preamble: "",
        })
    }

    fn compared(&self, printed: &str, typed: &str) -> Answer {
        self.host.ask(Verb::Compare, &format!("{}\n{printed}\n===\n{typed}\n", self.preamble), &self.options)
    }

    /// A machine's state is printed but never parsed, so equal text counts too.
    fn is(&self, term: &Spellings, typed: &str) -> bool {
        [&term.plain, &term.folded].into_iter().any(|printed| bare(printed) == bare(typed))
            || self.compared(&term.plain, typed).status().holds()
    }

    fn fault_in(&self, typed: &str) -> Option<String> {
        let Exercise { present, next, after_next, offered, explanation, .. } = self.exercise;
        if self.is(next, typed) {
            return None;
        }
        Some(if self.is(present, typed) {
            format!("That is the present term, up to bound names. {explanation}")
        } else if let Some(index) = offered.iter().position(|other| self.is(other, typed)) {
            format!("A step does lead there, but {}", passed_over(self.exercise, index))
        } else if after_next.as_ref().is_some_and(|later| self.is(later, typed)) {
            "That is two steps on. Write the term in between.".to_owned()
        } else if let Some(Diagnostic { message, help, .. }) = self.unreadable(typed) {
            format!("That cannot be read: {message}{}.", help.map(|it| format!("; {it}")).unwrap_or_default())
        } else {
            format!("No step leads there{}. {explanation}", parting(next, typed))
        })
    }

    /// Why an answer does not parse, where the right one does.
    fn unreadable(&self, typed: &str) -> Option<Diagnostic> {
        let right = &self.exercise.next.plain;
        let diagnostics: Vec<Diagnostic> = self.compared(right, typed).get("diagnostics")?;
        diagnostics.into_iter().next().filter(|_| self.compared(right, right).status() != Status::Error)
    }
}

/// How far a wrong answer follows the right one as it is printed.
fn parting(right: &Spellings, typed: &str) -> String {
    let spellings = [bare(&right.plain), bare(&right.folded)];
    let ends = typed.char_indices().map(|(at, _)| at).take(1_000);
    let agrees = |end: &usize| spellings.iter().any(|right| right.starts_with(&bare(&typed[..*end])));
    let agreed: Vec<char> = typed[..ends.filter(agrees).last().unwrap_or(0)].trim().chars().collect();
    let quoted: String = agreed[agreed.len().saturating_sub(QUOTED)..].iter().collect();
    if agreed.len() < 2 {
        String::new()
    } else {
        format!(": the next term agrees with yours as far as `{quoted}`")
    }
}

/// Text with no spaces, and one spelling for each common symbol.
fn bare(text: &str) -> String {
    in_ascii(text).split_whitespace().collect()
}
