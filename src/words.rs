//! Small pieces of English that messages share, and ways to take plain text apart.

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

pub fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || "_'".contains(character)
}

/// The word that a text begins with, after any space, and the rest. The word is empty if a sign comes first.
pub fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    text.split_at(text.find(|next| !is_in_word(next)).unwrap_or(text.len()))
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
