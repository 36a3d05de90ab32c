//! Text in runs of one style each, which is all that print can show of marks.

use crate::render::layout::text_width;
use crate::shape::{Marked, Role, Tone};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Face {
    /// Mathematics that is not a letter.
    #[default]
    Symbol,
    Variable,
    /// Prose, names and keywords.
    Words,
    Code,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Ink {
    #[default]
    Plain,
    Soft,
    Accent,
    Good,
    Bad,
    Warm,
    Violet,
}

impl Ink {
    pub const ALL: [Ink; 7] =
        [Ink::Plain, Ink::Soft, Ink::Accent, Ink::Good, Ink::Bad, Ink::Warm, Ink::Violet];

    /// Its name, and its red, green and blue in hexadecimal.
    pub fn colour(self) -> (&'static str, &'static str) {
        match self {
            Ink::Plain => ("plain", "1C1B1A"),
            Ink::Soft => ("soft", "625D55"),
            Ink::Accent => ("accent", "1D4A9E"),
            Ink::Good => ("good", "0A6655"),
            Ink::Bad => ("bad", "AB2234"),
            Ink::Warm => ("warm", "874A00"),
            Ink::Violet => ("violet", "6F35A5"),
        }
    }

    pub fn of_group(index: usize) -> Ink {
        [Ink::Accent, Ink::Good, Ink::Violet, Ink::Warm][index % 4]
    }
}

impl From<Tone> for Ink {
    fn from(tone: Tone) -> Ink {
        match tone {
            Tone::Good => Ink::Good,
            Tone::Bad => Ink::Bad,
            Tone::Unsure => Ink::Warm,
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Style {
    pub face: Face,
    pub ink: Ink,
    pub underlined: bool,
    pub level: Level,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Level {
    #[default]
    Line,
    Lowered,
    Raised,
}

impl Style {
    /// The style inside a mark whose text starts with `first`.
    fn under(self, role: Role, first: char) -> Style {
        let face = if self.face == Face::Code { Face::Code } else { Face::Words };
        match role {
            Role::Name => Style { face, ..self },
            Role::Keyword => Style { face, ink: Ink::Accent, ..self },
            Role::Code => Style { face: Face::Code, ..self },
            Role::Dim => Style { ink: Ink::Soft, ..self },
            Role::Script => {
                Style { level: if first == '^' { Level::Raised } else { Level::Lowered }, ..self }
            }
            Role::Next => Style { underlined: true, ..self },
            Role::Fault => Style { ink: Ink::Bad, underlined: true, ..self },
            Role::Group(index) | Role::Binder(index) | Role::Bound(index) => {
                Style { ink: Ink::of_group(index), ..self }
            }
            _ => self,
        }
    }
}

#[derive(Clone, Default)]
pub struct Styled(pub Vec<(Style, String)>);

impl Styled {
    pub fn words(text: &str) -> Styled {
        Styled::from(&Marked::words(text))
    }

    /// Mathematics that came without marks. Words are set upright, and short names in italics.
    pub fn formula(text: &str) -> Styled {
        let characters: Vec<char> = text.chars().collect();
        let stretches =
            characters.chunk_by(|one, other| one.is_ascii_alphabetic() == other.is_ascii_alphabetic());
        stretches.fold(Styled::default(), |all, stretch| {
            let text = String::from_iter(stretch);
            let is_word = stretch.len() > 2 && stretch[0].is_ascii_alphabetic();
            all.then(if is_word { Styled::words(&text) } else { Styled::from(&text.into()) })
        })
    }

    /// Prose, in which backticks surround mathematics.
    pub fn prose(text: &str) -> Styled {
        let pieces = text.split('`').zip([Styled::words, Styled::formula].into_iter().cycle());
        pieces.fold(Styled::default(), |all, (piece, set)| all.then(set(piece)))
    }

    pub fn then(mut self, other: Styled) -> Styled {
        self.0.extend(other.0);
        self
    }

    pub fn inked(mut self, ink: Ink) -> Styled {
        self.0.iter_mut().for_each(|(style, _)| style.ink = ink);
        self
    }

    pub fn plain(&self) -> String {
        let stretch = |runs: &[(Style, String)]| {
            let sign = ["", "_", "^"][runs[0].0.level as usize];
            runs.iter().fold(sign.to_owned(), |all, (_, text)| all + text)
        };
        self.0.chunk_by(|one, other| one.0.level == other.0.level).map(stretch).collect()
    }

    /// In ems, as estimated.
    pub fn width(&self) -> f32 {
        self.0.iter().map(|(style, text)| run_width(*style, text)).sum()
    }

    /// Breaks at line feeds, and at spaces so that no line is wider than `most` ems if it can be helped.
    pub fn lines(&self, most: f32) -> Vec<Styled> {
        let (mut lines, mut line, mut width, mut may_break) = (Vec::new(), Styled::default(), 0.0, false);
        for (style, text) in &self.0 {
            for word in text.split_inclusive([' ', '\n']) {
                if may_break && width + run_width(*style, word) > most {
                    lines.push(std::mem::take(&mut line));
                    width = 0.0;
                }
                word.chars().filter(|&it| it != '\n').for_each(|character| line.push(*style, character));
                width = if word.ends_with('\n') { f32::INFINITY } else { width + run_width(*style, word) };
                may_break = word.ends_with([' ', '\n']);
            }
        }
        lines.push(line);
        lines
    }

    fn push(&mut self, style: Style, character: char) {
        match self.0.last_mut() {
            Some((last, text)) if *last == style => text.push(character),
            _ => self.0.push((style, character.into())),
        }
    }
}

fn run_width(style: Style, text: &str) -> f32 {
    match style.face {
        Face::Code => 0.52 * text.chars().count() as f32,
        Face::Words => 0.94 * text_width(text),
        Face::Symbol | Face::Variable => text_width(text),
    }
}

impl From<&Marked> for Styled {
    fn from(Marked { text, marks, .. }: &Marked) -> Styled {
        let (mut styled, mut offset) = (Styled::default(), 0);
        let (mut marks, mut open) = (marks.iter().peekable(), vec![(usize::MAX, Style::default())]);
        for character in text.chars() {
            while open.pop_if(|(end, _)| *end <= offset).is_some() {}
            let around = |open: &[(usize, Style)]| open.last().map(|(_, style)| *style).unwrap_or_default();
            while let Some(mark) = marks.next_if(|mark| mark.start <= offset) {
                open.extend(
                    (mark.end > offset).then_some((mark.end, around(&open).under(mark.kind, character))),
                );
            }
            let mut style = around(&open);
            offset += character.len_utf16();
            if style.level != Level::Line && "^_{}".contains(character) {
                continue;
            }
            if style.face == Face::Symbol && character.is_alphabetic() && !('Α'..='Ω').contains(&character)
            {
                style.face = Face::Variable;
            }
            // No format has a way to write a control character.
            styled.push(style, if character.is_control() && character != '\n' { ' ' } else { character });
        }
        styled
    }
}
