//! The mistakes in putting commands together, worded once for every language.

use crate::source::{Error, Source, Span};
use crate::words::{first_word, is_in_word};

pub fn missing_semicolon(command: Span) -> Error {
    Error::new(command, "a `;` is missing before this command").help("put `;` between two commands")
}

pub fn stray_semicolon(span: Span) -> Error {
    Error::new(span, "a command is missing before this `;`").help("remove the `;`, or write `skip`")
}

pub fn missing_command(span: Span) -> Error {
    Error::new(span, "a command is missing here").help("write `skip` to do nothing")
}

pub fn stray_closer(span: Span, closer: &str, opener: &str) -> Error {
    Error::new(span, format!("this `{closer}` belongs to no `{opener}`"))
        .help("remove it, or check the brackets and closers before it")
}

pub fn unclosed(span: Span, opener: &str, closer: &str) -> Error {
    Error::new(span, format!("this `{opener}` is never closed")).help(format!("add the matching `{closer}`"))
}

pub fn braced_commands(span: Span) -> Error {
    Error::new(Span::new(span.start, span.start + 1), "braces never group commands; they hold assertions")
        .help("write `while … do … od` or `if … then … else … fi`, or group with `( … )`")
}

/// Names the habit from another language, if that is what a syntax error comes of. `own_loop` is how this
/// language writes a loop.
pub fn with_advice(source: &Source, own_loop: &str, error: Error) -> Error {
    let (before, rest) = source.text().split_at_checked(error.span.start).unwrap_or_default();
    let before = before.trim_end();
    let earlier = before.trim_end_matches(is_in_word);
    let word = &before[earlier.len()..];
    if rest.starts_with(":=") && earlier.trim_end().ends_with('|') {
        return error.help("bars join commands only in `#lang concurrent`, where two threads are `c || d`");
    }
    // A word of another language is taken for a variable, so the error comes just after it.
    if error.help.as_deref() != Some("expected `:=`") {
        return error;
    }
    let span = Span::new(earlier.len(), before.len());
    match word {
        _ if ["++", "+=", "-=", "*="].iter().any(|sign| rest.starts_with(sign)) => {
            error.help(format!("write the assignment in full, as in `{word} := {word} + 1`"))
        }
        _ if rest.starts_with('[') => error.help("there are no arrays: every variable holds one integer"),
        "for" | "repeat" | "until" | "loop" => foreign(span, word, &format!("the only loop is `{own_loop}`")),
        _ => habit(word).map_or(error, |help| foreign(span, word, help)),
    }
}

/// Moves an error to the word that it comes of: a keyword that is assigned, or a word of another language
/// that the term before it took for an argument.
pub fn with_word_at_fault(source: &Source, error: Error) -> Error {
    let text = source.text();
    let spelling = |span: Span| text.get(span.start..span.end).unwrap_or_default();
    let before = text.get(..error.span.start).unwrap_or_default().trim_end();
    let previous = Span::new(before.trim_end_matches(is_in_word).len(), before.len());
    let here = word_from(text, error.span.start);

    let is_assigned_keyword = |span: &Span| {
        let after = text.get(span.end..).unwrap_or_default().trim_start();
        after.starts_with(":=")
            && source.language.keywords.iter().copied().flatten().any(|word| *word == spelling(*span))
    };
    if let Some(span) = [previous, here].into_iter().find(is_assigned_keyword) {
        return Error::new(span, format!("`{}` is a reserved word", spelling(span)))
            .help("give the variable another name");
    }

    let suspect = if error.message.starts_with("an operator is missing") {
        Some(here)
    } else if error.message.starts_with("there is no function") {
        Some(word_from(text, here.end))
    } else if spelling(here) == "then" {
        let mut words = before.rsplit(|character: char| !is_in_word(character));
        let opener = words.find(|word| matches!(*word, "if" | "then" | "elif" | "elsif" | "elseif"));
        opener.and_then(|word| before.rfind(word)).map(|start| word_from(text, start))
    } else {
        None
    };
    suspect.and_then(|span| Some(foreign(span, spelling(span), habit(spelling(span))?))).unwrap_or(error)
}

/// The place of the word that comes next.
fn word_from(text: &str, start: usize) -> Span {
    let (word, rest) = first_word(text.get(start..).unwrap_or_default());
    let end = text.len() - rest.len();
    Span::new(end - word.len(), end)
}

/// What to write in place of a word of another language.
fn habit(word: &str) -> Option<&'static str> {
    Some(match word {
        "elif" | "elsif" | "elseif" => "put another `if` inside the branch",
        "endif" | "endwhile" | "done" | "wend" => "`fi` closes a conditional, and `od` a loop",
        "int" | "var" | "let" => "a variable needs no declaration: assign to it, as in `x := 0`",
        "print" | "return" => "the result of a command is its final state",
        "cobegin" | "coend" => "in `#lang concurrent`, two threads are `c || d`",
        _ => return None,
    })
}

fn foreign(span: Span, word: &str, help: &str) -> Error {
    Error::new(span, format!("`{word}` is not a word of this language")).help(help)
}
