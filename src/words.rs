//! Small pieces of English that messages share.

use std::borrow::Cow;

/// "1 step", "2 steps".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Joins words as a sentence does: "a, b or c".
pub fn list<S: AsRef<str>>(words: impl IntoIterator<Item = S>, conjunction: &str) -> String {
    let words: Vec<S> = words.into_iter().collect();
    let words: Vec<&str> = words.iter().map(AsRef::as_ref).collect();
    match words.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => words.concat(),
    }
}

/// Printed text with its commonest symbols as they are typed.
pub fn in_ascii(text: &str) -> String {
    let spellings = [
        ("λ", "\\"),
        ("↦", "|->"),
        ("→", "->"),
        ("⟨", "<"),
        ("⟩", ">"),
        ("−", "-"),
        ("′", "'"),
        ("×", "*"),
        ("⊥", "_|_"),
    ];
    spellings.iter().fold(text.to_owned(), |text, (symbol, ascii)| text.replace(symbol, ascii))
}

/// The text with nothing in it that a terminal would obey, but for its line breaks.
pub fn harmless(text: &str) -> Cow<'_, str> {
    let is_harmful = |character: char| character.is_control() && character != '\n';
    if !text.contains(is_harmful) {
        return text.into();
    }
    text.chars()
        .flat_map(|it| if is_harmful(it) { it.escape_unicode().collect() } else { vec![it] })
        .collect()
}
