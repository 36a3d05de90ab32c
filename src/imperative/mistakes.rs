//! The mistakes in putting commands together, worded once for every language.

use crate::source::{Error, Span};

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
