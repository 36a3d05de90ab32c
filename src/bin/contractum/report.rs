//! Answers and faults, for a person.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use contractum::{Answer, Diagnostic};

/// Prints an answer's warnings and diagnostics, in a snippet that starts at `first_line` of its file.
pub fn faults(answer: &Answer, name: &str, source: &str, first_line: usize) -> io::Result<()> {
    let coloured = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
    // The renderer shows the first range of control characters as pictures, but passes the second on. Their
    // stand-in has as many bytes.
    let (name, shown) = (printable(name), source.replace(|it| matches!(it, '\u{80}'..='\u{9f}'), "¤"));
    for (field, level) in [("warnings", Level::WARNING), ("diagnostics", Level::ERROR)] {
        for Diagnostic { message, span, help, .. } in answer.get::<Vec<_>>(field).unwrap_or_default() {
            let place =
                AnnotationKind::Primary.span(byte_offset(source, span.start)..byte_offset(source, span.end));
            let snippet = Snippet::source(&shown).line_start(first_line).path(&name).annotation(place);
            let report = level.clone().primary_title(message).element(snippet);
            let report = report.elements(help.map(|help| Level::HELP.message(help)));
            writeln!(io::stderr(), "{}", renderer.render(&[report]))?;
        }
    }
    Ok(())
}

/// Reports a fault that is in no snippet. It may quote a link or a file's name.
pub fn failure(why: impl Display) -> io::Result<()> {
    writeln!(io::stderr(), "error: {}", printable(&why.to_string()))
}

fn printable(text: &str) -> String {
    text.replace(|it: char| it.is_control() && it != '\n', "¤")
}

fn byte_offset(text: &str, utf16_offset: usize) -> usize {
    let mut units = 0;
    let found = text.char_indices().find(|(_, character)| {
        units += character.len_utf16();
        units > utf16_offset
    });
    found.map_or(text.len(), |(byte, _)| byte)
}
