//! Finds the snippets in course notes: the same ones that embed.js brings to life.

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};

const LANGUAGE: &str = "contractum";

#[derive(Default)]
pub struct Found {
    /// The line of the notes on which its text starts.
    pub line: usize,
    pub text: String,
    /// Those of its element, if it is one.
    pub attributes: Vec<(String, String)>,
}

/// `None` if a file with this extension is not notes, but a snippet itself.
pub fn finder(extension: &str) -> Option<fn(&str) -> Vec<Found>> {
    match extension.to_ascii_lowercase().as_str() {
        "md" | "markdown" | "mdx" | "qmd" | "rmd" => Some(in_markdown),
        "html" | "htm" | "xhtml" => Some(in_html),
        "rst" => Some(in_restructured_text),
        _ => None,
    }
}

fn line_at(notes: &str, offset: usize) -> usize {
    1 + notes.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// `contractum`, `contractum,editable`, Pandoc's `{.contractum}` or MyST's `{code-block} contractum`.
fn is_ours(info: &str) -> bool {
    info.split([' ', ',', '{', '}']).any(|word| word.trim_start_matches('.') == LANGUAGE)
}

fn in_markdown(notes: &str) -> Vec<Found> {
    let (mut found, mut open) = (Vec::new(), None);
    // What is left once code that only quotes markup is blanked out.
    let mut markup = notes.as_bytes().to_vec();
    for (event, range) in Parser::new(notes).into_offset_iter() {
        let mut blank =
            || markup[range.clone()].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
        match event {
            Event::Start(Tag::CodeBlock(kind)) => {
                blank();
                let line = line_at(notes, range.start) + 1;
                open = matches!(kind, CodeBlockKind::Fenced(info) if is_ours(&info))
                    .then(|| Found { line, ..Found::default() });
            }
            Event::Code(_) => blank(),
            Event::Text(text) => open.iter_mut().for_each(|snippet| snippet.text += &text),
            Event::End(TagEnd::CodeBlock) => found.extend(open.take()),
            _ => {}
        }
    }
    found.extend(in_html(&String::from_utf8_lossy(&markup)));
    found.sort_by_key(|snippet| snippet.line);
    found
}

fn in_html(notes: &str) -> Vec<Found> {
    let mut emitter = DefaultEmitter::<usize>::new_with_span();
    emitter.naively_switch_states(true);
    // The snippet being read, and the tag that will end it.
    let (mut found, mut open): (_, Option<(Found, Vec<u8>)>) = (Vec::new(), None);
    for Ok(token) in Tokenizer::new_with_emitter(notes, emitter) {
        match (token, &mut open) {
            (Token::StartTag(tag), None) => open = opened(notes, &tag),
            (Token::String(text), Some((snippet, _))) => snippet.text += &String::from_utf8_lossy(&text),
            (Token::EndTag(tag), Some((_, last))) if tag.name == *last => {
                found.extend(open.take().map(|(it, _)| it))
            }
            _ => {}
        }
    }
    found.extend(open.map(|(unclosed, _)| unclosed));
    found
}

fn opened(notes: &str, tag: &StartTag<usize>) -> Option<(Found, Vec<u8>)> {
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let attributes: Vec<_> = tag.attributes.iter().map(|(name, value)| (text(name), text(value))).collect();
    let line = line_at(notes, tag.span.end);
    if tag.name == b"contractum-snippet" {
        return Some((Found { line, attributes, ..Found::default() }, tag.name.to_vec()));
    }
    let marks = attributes.iter().filter(|(name, _)| name == "class" || name == "lang");
    let is_marked = marks.flat_map(|(_, value)| value.split_whitespace()).any(|class| match &tag.name[..] {
        b"pre" if class == LANGUAGE => true,
        b"pre" | b"code" | b"div" => matches!(class, "language-contractum" | "highlight-contractum"),
        _ => false,
    });
    let last = if tag.name == b"code" { "code" } else { "pre" };
    is_marked.then(|| (Found { line, ..Found::default() }, last.into()))
}

fn in_restructured_text(notes: &str) -> Vec<Found> {
    let lines: Vec<&str> = notes.lines().collect();
    let margin = |line: &str| line.len() - line.trim_start().len();
    let block = |(at, line): (usize, &&str)| {
        let (directive, language) = line.trim().strip_prefix(".. ")?.split_once("::")?;
        (matches!(directive, "code-block" | "code" | "sourcecode") && language.trim() == LANGUAGE).then(
            || {
                let first = at
                    + 1
                    + lines[at + 1..].iter().take_while(|option| option.trim().starts_with(':')).count();
                let body = lines[first..]
                    .iter()
                    .take_while(|inner| inner.trim().is_empty() || margin(inner) > margin(line));
                Found {
                    line: first + 1,
                    text: body.copied().collect::<Vec<_>>().join("\n"),
                    attributes: Vec::new(),
                }
            },
        )
    };
    lines.iter().enumerate().filter_map(block).collect()
}
