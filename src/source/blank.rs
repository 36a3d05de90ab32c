//! Replaces comments, directives and unusual spaces by plain spaces, byte for byte.

use super::{Error, Result, Span, Text};

/// A line `#name value`.
pub struct Directive {
    pub name: String,
    pub name_span: Span,
    pub value: String,
    pub value_span: Span,
}

/// The code that a grammar reads, and the directives that were taken out of it.
pub fn separate(text: &str, has_ml_comments: bool) -> Result<(String, Vec<Directive>)> {
    let uncommented = without_comments(text, has_ml_comments)?;
    let mut code = String::with_capacity(text.len());
    let mut directives = Vec::new();
    for (span, line) in lines(&uncommented) {
        match directive(span, line) {
            Some(found) => {
                directives.push(found);
                push_blanked(&mut code, line);
            }
            None => code.push_str(line),
        }
    }
    Ok((code, directives))
}

/// None if the text cannot be read, which is reported when it is run.
pub fn directives(text: &Text) -> Vec<Directive> {
    separate(text.plain(), false).map(|(_, directives)| directives).unwrap_or_default()
}

/// The code, with each line blanked from its first `opener` on.
pub fn after(opener: char, code: &str) -> String {
    let mut kept = String::with_capacity(code.len());
    for (_, line) in lines(code) {
        let (before, comment) = line.split_at(line.find(opener).unwrap_or(line.len()));
        kept.push_str(before);
        push_blanked(&mut kept, comment);
    }
    kept
}

/// Each line with its line break, and its span without.
pub fn lines(code: &str) -> impl Iterator<Item = (Span, &str)> {
    code.split_inclusive('\n').scan(0, |start, line| {
        let span = Span::new(*start, *start + line.trim_end_matches('\n').len());
        *start += line.len();
        Some((span, line))
    })
}

fn directive(span: Span, line: &str) -> Option<Directive> {
    let rest = line.trim_start().strip_prefix('#').filter(|rest| rest.starts_with(char::is_alphabetic))?;
    let (name, value) = rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len()));
    let start_of = |suffix: &str| span.start + line.len() - suffix.len();
    let name_span = Span::new(start_of(rest) - 1, start_of(value));
    let value_start = start_of(value.trim_start());
    let value = value.trim();
    let value_span =
        if value.is_empty() { name_span } else { Span::new(value_start, value_start + value.len()) };
    Some(Directive { name: name.to_ascii_lowercase(), name_span, value: value.to_owned(), value_span })
}

fn without_comments(text: &str, has_ml_comments: bool) -> Result<String> {
    let mut code = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(next) = rest.chars().next() {
        let blank = if starts_line_comment(rest) {
            rest.find(['\n', '\r']).unwrap_or(rest.len())
        } else if let Some(closer) = closer_of_comment(rest, has_ml_comments) {
            let opening = Span::new(code.len(), code.len() + 2);
            let unclosed = || {
                Error::new(opening, "this comment is never closed").help(format!("end it with `{closer}`"))
            };
            rest[2..].find(closer).ok_or_else(unclosed)? + "/**/".len()
        } else if rest.starts_with("\r\n") {
            2
        } else if next.is_whitespace() {
            next.len_utf8()
        } else {
            code.push(next);
            rest = &rest[next.len_utf8()..];
            continue;
        };
        push_blanked(&mut code, &rest[..blank]);
        rest = &rest[blank..];
    }
    Ok(code)
}

fn closer_of_comment(rest: &str, has_ml_comments: bool) -> Option<&'static str> {
    match rest.as_bytes() {
        [b'/', b'*', ..] => Some("*/"),
        [b'(', b'*', after @ ..] if has_ml_comments && !after.starts_with(b")") => Some("*)"),
        _ => None,
    }
}

fn starts_line_comment(rest: &str) -> bool {
    let lone_hash =
        rest.strip_prefix('#').is_some_and(|after| after.chars().next().is_none_or(char::is_whitespace));
    lone_hash || rest.starts_with("--") || rest.starts_with("//")
}

/// Appends as many bytes as `text` has, keeping only its line breaks, each as one `\n`.
fn push_blanked(code: &mut String, text: &str) {
    let bytes = text.as_bytes();
    for (at, &byte) in bytes.iter().enumerate() {
        let breaks = byte == b'\n' || (byte == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
        code.push(if breaks { '\n' } else { ' ' });
    }
}
