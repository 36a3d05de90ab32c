//! What a command is given to read: a file, standard input, or a permalink.

use std::fs::File;
use std::io::{self, Read};

use crate::link;

/// Bytes of a file, which may be notes with many snippets.
const LARGEST: u64 = 64_000_000;

pub struct Input {
    /// What messages call it.
    pub name: String,
    pub text: String,
    /// The options that a link carries, its view among them.
    pub options: Vec<(String, String)>,
}

pub fn read(argument: &str) -> io::Result<Input> {
    if let Some(opened) = link::open(argument).filter(|_| !std::path::Path::new(argument).exists()) {
        return opened.map_err(io::Error::other);
    }
    let text =
        text_of(argument).map_err(|cause| io::Error::other(format!("cannot read {argument}: {cause}")))?;
    Ok(Input { name: if argument == "-" { "<stdin>" } else { argument }.into(), text, options: Vec::new() })
}

/// Reads UTF-8, or UTF-16 as told by its mark or by a first zero byte.
/// A stray byte becomes `\u{fffd}`, which does no harm in a comment, and which the core
/// explains anywhere else.
fn text_of(path: &str) -> io::Result<String> {
    let file: Box<dyn Read> = if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    if file.take(LARGEST + 1).read_to_end(&mut bytes)? as u64 > LARGEST {
        return Err(io::Error::other(format!("it is too long; the limit is {LARGEST} bytes")));
    }
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&rest.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    Ok(match &bytes[..] {
        [0xff, 0xfe, rest @ ..] | rest @ [1..=0xff, 0, ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] | rest @ [0, 1..=0xff, ..] => utf16(rest, u16::from_be_bytes),
        _ => String::from_utf8_lossy(&bytes).into_owned(),
    })
}
