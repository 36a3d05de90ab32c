//! LaTeX, pasted from notes. `\to. to` is a good lambda term, so a command is read as one only on a line that
//! gives itself away by `\lambda`. Elsewhere it is a likely cause of an error.

const COMMANDS: &[(&str, &str)] = &[
    ("lambda", "λ"),
    ("Lambda", "Λ"),
    ("forall", "∀"),
    ("exists", "∃"),
    ("to rightarrow longrightarrow", "→"),
    ("Rightarrow implies", "⇒"),
    ("Leftrightarrow iff", "⇔"),
    ("mapsto", "↦"),
    ("land wedge", "∧"),
    ("lor vee", "∨"),
    ("lnot neg", "¬"),
    ("le leq", "≤"),
    ("ge geq", "≥"),
    ("ne neq", "≠"),
    ("times cdot", "×"),
    ("vdash", "⊢"),
    ("bot", "⊥"),
    ("star ast", "*"),
    ("colon", ":"),
    ("coloneqq", ":="),
    ("mid", "|"),
    ("parallel", "||"),
    ("langle", "⟨"),
    ("rangle", "⟩"),
    ("alpha", "α"),
    ("beta", "β"),
    ("gamma", "γ"),
    ("sigma", "σ"),
    ("tau", "τ"),
    ("nu", "ν"),
    ("left right big Big quad qquad", " "),
];

/// Whether a line has `\lambda` and then a variable, outside any comment.
pub fn is_in(line: &str) -> bool {
    let binder = [r"\lambda", r"\Lambda"].into_iter().filter_map(|command| {
        let (before, after) = line.split_once(command)?;
        let variable = after.strip_prefix([' ', '\\', '{'])?.trim_start_matches([' ', '\\', ',']);
        variable.starts_with(|next: char| next.is_alphabetic() || next == '(').then_some(before)
    });
    let is_code = |before: &str| !["--", "//", "/*", "# "].iter().any(|opener| before.contains(opener));
    binder.into_iter().any(|before| is_code(before) && !before.ends_with('/'))
}

/// The length of the command or the spacing at the start of a text, and what it stands for.
pub fn command(text: &str) -> Option<(usize, &'static str)> {
    let Some(rest) = text.strip_prefix('\\') else { return text.starts_with(['$', '~']).then_some((1, " ")) };
    if rest.starts_with([' ', ',', ';', ':', '!', '(', ')', '[', ']']) {
        return Some((2, " "));
    }
    let name = &rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()];
    let (_, symbol) = COMMANDS.iter().find(|(names, _)| names.split(' ').any(|known| known == name))?;
    Some((1 + name.len(), symbol))
}

/// The first command of a line that stands for a symbol, with that symbol.
pub fn first_symbol(line: &str) -> Option<(&str, &'static str)> {
    let commands = line.match_indices('\\').filter_map(|(at, _)| {
        let (length, symbol) = command(&line[at..])?;
        Some((&line[at..at + length], symbol))
    });
    commands.into_iter().find(|(_, symbol)| *symbol != " ")
}
