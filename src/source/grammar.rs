//! Runs a pest grammar on a section of the source, and words its failures for a student.
//!
//! pest descends on the host's stack, which is small in a browser. So a grammar recurses only through
//! brackets, whose depth is checked here first; binders, keywords and operators are read as flat lists.

use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::{Pair, Pairs};
use pest::{Parser, RuleType};

use super::{Error, Result, Span};
use crate::limits;
use crate::words::list;

/// A stretch of code for a grammar to read.
#[derive(Clone, Copy)]
pub struct Section<'a> {
    text: &'a str,
    start: usize,
    /// How deep its brackets may be nested.
    levels: usize,
}

impl<'a> Section<'a> {
    pub(super) fn new(code: &'a str, span: Span) -> Self {
        Section::placed(&code[span.start..span.end], span.start)
    }

    /// Text that is not in the program, such as a prelude or an option's value.
    pub fn detached(text: &'a str) -> Self {
        Section::placed(text, 0)
    }

    /// Text that stands for as many bytes of the source, from `start` on.
    pub fn placed(text: &'a str, start: usize) -> Self {
        Section { text, start, levels: limits::NESTING }
    }

    /// For a grammar that does not recurse, and in which `[[` is one bracket.
    pub fn with_double_brackets(self) -> Self {
        Section { levels: 2 * self.levels, ..self }
    }

    /// Where a pair of this section stands in the whole source, less any white space at its end.
    pub fn span<R: RuleType>(&self, pair: &Pair<R>) -> Span {
        let start = self.start + pair.as_span().start();
        Span::new(start, start + pair.as_str().trim_end().len())
    }

    /// The place just after the last token.
    pub fn end(&self) -> Span {
        let end = self.start + self.text.trim_end().len();
        Span::new(end, end)
    }
}

/// Parses a section. `describe` gives the words for a rule that was expected, such as "a term".
pub fn parse<'a, P: Parser<R>, R: RuleType>(
    rule: R,
    section: Section<'a>,
    describe: fn(R) -> Option<&'static str>,
) -> Result<Pairs<'a, R>> {
    let unmatched = check_brackets(section)?;
    P::parse(rule, section.text).map_err(|failure| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = failure.location;
        let mut expected = Vec::new();
        if let ErrorVariant::ParsingError { positives, .. } = failure.variant {
            for words in positives.into_iter().filter_map(describe) {
                if !expected.contains(&words) {
                    expected.push(words);
                }
            }
        }
        let error = unexpected(section, at, &expected);
        // A bracket explains the failure only if the parser got as far as it.
        match unmatched {
            Some((bracket, noticed)) if section.start + at >= noticed => bracket,
            _ => error,
        }
    })
}

fn unexpected(section: Section, at: usize, expected: &[&str]) -> Error {
    let rest = section.text[at..].trim_start();
    let error = match first_token(rest) {
        "" if section.text.trim().is_empty() => Error::new(section.end(), "there is no program here yet"),
        "" => Error::new(section.end(), "the program stops too soon"),
        token => {
            let start = section.start + section.text.len() - rest.len();
            Error::unexpected(Span::new(start, start + token.len()), token)
        }
    };
    match expected {
        [] => error.help("check the text just before this place"),
        _ => error.help(format!("expected {}", list(expected, "or"))),
    }
}

/// A whole word, a whole symbol such as `:=`, or else one character.
fn first_token(text: &str) -> &str {
    let run = |belongs: fn(char) -> bool| text.find(|next| !belongs(next)).unwrap_or(text.len());
    let word = run(|next| next.is_alphanumeric() || next == '_');
    let symbol = run(|next| r"+-*/\<>=!&|:".contains(next));
    &text[..word.max(symbol).max(text.chars().next().map_or(0, char::len_utf8))]
}

/// Refuses nesting that is too deep. Otherwise gives the first bracket with no partner, if there is one,
/// and the offset at which that shows.
fn check_brackets(section: Section) -> Result<Option<(Error, usize)>> {
    let mut open: Vec<(Span, char, char)> = Vec::new();
    let mut unmatched = None;
    for (at, character) in section.text.char_indices() {
        let span = Span::new(section.start + at, section.start + at + 1);
        match character {
            '(' => open.push((span, '(', ')')),
            '[' => open.push((span, '[', ']')),
            '{' => open.push((span, '{', '}')),
            ')' | ']' | '}' => {
                let error = match open.pop() {
                    Some((_, _, closer)) if closer == character => continue,
                    Some(bracket) => unclosed(bracket),
                    None => Error::new(span, format!("this `{character}` closes nothing"))
                        .help("remove it, or add the bracket that it should close"),
                };
                unmatched.get_or_insert((error, span.start));
            }
            _ => {}
        }
        if open.len() > section.levels {
            return Err(Error::new(span, "the brackets are nested too deeply")
                .help(format!("the limit is {} levels", section.levels)));
        }
    }
    Ok(unmatched.or_else(|| open.pop().map(|bracket| (unclosed(bracket), section.end().start))))
}

fn unclosed((span, opener, closer): (Span, char, char)) -> Error {
    Error::new(span, format!("this `{opener}` is never closed")).help(format!("add the matching `{closer}`"))
}
