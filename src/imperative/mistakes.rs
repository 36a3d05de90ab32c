//! The mistakes in putting commands together, worded once for every language.

use crate::source::{Error, Source, Span};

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
    let earlier = before.trim_end_matches(|last: char| last.is_alphanumeric() || "_'".contains(last));
    let word = &before[earlier.len()..];
    if rest.starts_with(":=") && earlier.trim_end().ends_with('|') {
        return error.help("bars join commands only in `#lang concurrent`, where two threads are `c || d`");
    }
    // A word of another language is taken for a variable, so the error comes just after it.
    if error.help.as_deref() != Some("expected `:=`") {
        return error;
    }
    let foreign = |help: &str| {
        Error::new(Span::new(earlier.len(), before.len()), format!("`{word}` is not a word of this language"))
            .help(help)
    };
    match word {
        _ if ["++", "+=", "-=", "*="].iter().any(|sign| rest.starts_with(sign)) => {
            error.help(format!("write the assignment in full, as in `{word} := {word} + 1`"))
        }
        _ if rest.starts_with('[') => error.help("there are no arrays: every variable holds one integer"),
        "for" | "repeat" | "until" | "loop" => foreign(&format!("the only loop is `{own_loop}`")),
        "elif" | "elsif" | "elseif" => foreign("put another `if` inside the branch"),
        "endif" | "endwhile" | "done" | "wend" => foreign("`fi` closes a conditional, and `od` a loop"),
        "int" | "var" | "let" => foreign("a variable needs no declaration: assign to it, as in `x := 0`"),
        "print" | "return" => foreign("the result of a command is its final state"),
        "cobegin" | "coend" => foreign("in `#lang concurrent`, two threads are `c || d`"),
        _ => error,
    }
}
