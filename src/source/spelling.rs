//! Undoes what PDFs, slides, word processors and Markdown do to a program, so that no grammar has to know.

use unicode_normalization::char::compose;

use super::latex;

/// What typesetters make of plain text. Arrows come out of a PDF in the two halves that TeX drew.
const TYPESET: &[(&[&str], &str)] = &[
    (&["−→", "⟶", "➔", "➝", "\u{f0e0}"], "→"),
    (&["=⇒", "⟹", "\u{f0e8}"], "⇒"),
    (&["⇐⇒", "⟺"], "⇔"),
    (&["⟼"], "↦"),
    (&["\u{338}="], "≠"),
    (&["⩽", "≦"], "≤"),
    (&["⩾", "≧"], "≥"),
    (&["′", "’", "‘", "ʹ", "ʼ", "´"], "'"),
    (&["″", "”"], "''"),
    (&["‴"], "'''"),
    (&["∗"], "*"),
    (&["∼", "˜"], "~"),
    (&["ˆ"], "^"),
    (&["∶"], ":"),
    (&["∖"], "\\"),
    (&["ﬀ"], "ff"),
    (&["ﬁ"], "fi"),
    (&["ﬂ"], "fl"),
    (&["ﬃ"], "ffi"),
    (&["ﬄ"], "ffl"),
    (&["ℎ"], "h"),
    (&["µ"], "μ"),
    (&["\u{2126}"], "Ω"),
    (&["∆"], "Δ"),
    // The lambda of the Symbol font, as it is pasted from a slide.
    (&["\u{f06c}"], "λ"),
    (&["\u{85}", "\u{2028}", "\u{2029}"], "\n"),
    // Invisible application and multiplication, from an equation editor.
    (&["\u{2061}", "\u{2062}"], " "),
];

pub struct Respeller {
    /// `~~~p` is a formula, so tildes make a fence only if the text starts with them and ends in a line of them.
    is_within_tildes: bool,
}

impl Respeller {
    pub fn new(text: &str) -> Self {
        let last = text.trim_end().rsplit(['\n', '\r']).next().unwrap_or_default().trim();
        Respeller {
            is_within_tildes: text.trim_start_matches(is_blank).starts_with("~~~")
                && last.len() >= 3
                && last.bytes().all(|byte| byte == b'~'),
        }
    }

    /// Adds a line to `plain`. After each piece, `wrote` hears how many bytes it took, and the new length.
    pub fn line(&self, line: &str, plain: &mut String, mut wrote: impl FnMut(usize, usize)) {
        let mut rest = line;
        if self.is_fence(line) {
            rest = &line[line.trim_end_matches(['\n', '\r']).len()..];
            wrote(line.len() - rest.len(), plain.len());
        }
        let is_latex = latex::is_in(rest);
        let mut after_dash = false;
        while !rest.is_empty() {
            // Most text needs no change.
            let usual = |byte: &u8| matches!(byte, b' '..=b'~' | b'\t'..=b'\n' | b'\r') && *byte != b'=';
            let mut taken = rest.bytes().take_while(|byte| !is_latex && !after_dash && usual(byte)).count();
            plain.push_str(&rest[..taken]);
            if taken == 0 {
                taken = piece(rest, is_latex, &mut after_dash, plain);
            }
            rest = &rest[taken..];
            wrote(taken, plain.len());
        }
    }

    fn is_fence(&self, line: &str) -> bool {
        let line = line.trim_start_matches(is_blank);
        line.starts_with("```") || (self.is_within_tildes && line.starts_with("~~~"))
    }
}

/// Writes the first symbol of `rest`, and gives its length.
fn piece(rest: &str, is_latex: bool, after_dash: &mut bool, plain: &mut String) -> usize {
    let follows_dash = std::mem::take(after_dash);
    let typeset = || {
        let mut spellings = TYPESET.iter().flat_map(|(all, plain)| all.iter().map(move |one| (one, *plain)));
        spellings.find(|(one, _)| rest.starts_with(**one)).map(|(one, plain)| (one.len(), plain))
    };
    if let Some((length, spelling)) = is_latex.then(|| latex::command(rest)).flatten().or_else(typeset) {
        plain.push_str(spelling);
        return length;
    }
    let Some(written) = rest.chars().next() else { return 0 };
    match plain_character(written) {
        _ if is_invisible(written) => *after_dash = follows_dash,
        '-' => {
            *after_dash = written != '-';
            // `−−x` is a double negation, and must not become a comment.
            if plain.ends_with('-') && (*after_dash || follows_dash) {
                plain.push(' ');
            }
            plain.push('-');
        }
        character => {
            let composed = plain.chars().next_back().and_then(|before| compose(before, character));
            composed.inspect(|_| _ = plain.pop());
            plain.push(composed.unwrap_or(character));
        }
    }
    written.len_utf8()
}

fn plain_character(character: char) -> char {
    let nth = |first: char, index: u32| char::from_u32(u32::from(first) + index).unwrap_or(character);
    let since = |first: char| u32::from(character) - u32::from(first);
    match character {
        '‐' | '‑' | '‒' | '–' | '−' | '﹣' => '-',
        '\u{b}' => '\n',
        '！'..='～' => nth('!', since('！')),
        // Bold, italic, sans-serif and typewriter letters. Script, Fraktur and double-struck ones are
        // other symbols: `𝔹` is not `B`.
        '𝐀'..='𝒛' | '𝖠'..='𝚣' => match since('𝐀') % 52 {
            index @ ..26 => nth('A', index),
            index => nth('a', index - 26),
        },
        '𝚨'..='𝟉' => match since('𝚨') % 58 {
            17 => 'Θ',
            index @ ..=24 => nth('Α', index),
            index @ 26..=50 => nth('α', index - 26),
            index => "∇∂ϵϑϰϕϱϖ".chars().nth(index.saturating_sub(50) as usize).unwrap_or(character),
        },
        '𝟎'..='𝟗' | '𝟢'..='𝟿' => nth('0', since('𝟎') % 10),
        _ => character,
    }
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || is_invisible(character)
}

/// Marks of byte order and direction, joiners, soft hyphens, and the end of a DOS file.
fn is_invisible(character: char) -> bool {
    matches!(character, '\u{1a}' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}')
        || matches!(character, '\u{2066}'..='\u{2069}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}')
}
