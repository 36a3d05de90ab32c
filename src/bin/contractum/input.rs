//! What a command is given to read: a file, standard input, or a permalink.

use std::io::{self, Read};

use crate::link;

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

/// Reads UTF-8, or UTF-16 that starts with a byte-order mark.
fn text_of(path: &str) -> io::Result<String> {
    let mut bytes = Vec::new();
    match path {
        "-" => io::stdin().read_to_end(&mut bytes)?,
        _ => std::fs::File::open(path)?.read_to_end(&mut bytes)?,
    };
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = rest.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16(&units).map_err(|_| io::Error::other("its UTF-16 is damaged; save it as UTF-8"))
    };
    match &bytes[..] {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ => String::from_utf8(bytes).map_err(|fault| {
            let before = &fault.as_bytes()[..fault.utf8_error().valid_up_to()];
            let line = before.split(|&byte| byte == b'\n').count();
            io::Error::other(format!("line {line} is not UTF-8; save the file as UTF-8"))
        }),
    }
}
