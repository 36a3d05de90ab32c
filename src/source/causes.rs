//! What may have happened to a line on its way here, where that could not be undone without guessing.

use super::{Diagnostic, Error, Text, latex};

/// The signs of each mishap, and what to say of it.
const MISHAPS: &[(&[&str], &str)] = &[
    (
        &["\0"],
        "this line holds zero bytes, as UTF-16 or UTF-32 does when it is read as UTF-8: save it as UTF-8",
    ),
    (
        &["\u{fffd}"],
        "`\u{fffd}` stands for a byte that is not UTF-8, as in a file saved in the encoding Windows-1252: save it \
         as UTF-8",
    ),
    (
        &["Î»", "â†", "âˆ", "â‰", "â€", "ï»¿"],
        "this line is garbled, as UTF-8 is when it is opened in the encoding Windows-1252: open the original as \
         UTF-8",
    ),
    (
        &["—", "―", "––", "−−", "‐‐", "‑‑", "‒‒", " – "],
        "a word processor may have changed the dashes on this line: a comment starts with `--`, and minus is `-`",
    ),
    (&["“", "„", "«"], "a program needs no quotation marks: remove the curly quotes"),
    (&["`"], "a program needs no backticks: remove the Markdown"),
    (
        &["$", r"\math", r"\text", r"\begin{", r"\end{", r"\overline", r"\bar{", "_{"],
        "this looks like LaTeX: remove its `$` signs, braces and commands, and write plain symbols",
    ),
];

/// The diagnostic for an error that stopped a verb, with the likely cause if its line shows one.
pub fn explained(text: &Text, mut error: Error) -> Diagnostic {
    if let Some(cause) = cause(text.written_around(error.span)) {
        error.help = Some(error.help.map_or_else(|| cause.clone(), |help| format!("{help}; also, {cause}")));
    }
    text.diagnostic(error)
}

fn cause(line: &str) -> Option<String> {
    let code = ["--", "//"].iter().fold(line, |code, opener| code.split(opener).next().unwrap_or(code));
    if let Some((command, symbol)) = latex::first_symbol(code).filter(|_| !latex::is_in(code)) {
        return Some(format!("if `{command}` is LaTeX, write `{symbol}` in its place"));
    }
    let signed = if code.trim_start().starts_with("– ") { "—" } else { code };
    let (_, cause) = MISHAPS.iter().find(|(signs, _)| signs.iter().any(|sign| signed.contains(sign)))?;
    Some((*cause).to_owned())
}
