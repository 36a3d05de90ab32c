//! Builds derivations whose judgements speak of commands, states and formulas.
//!
//! Every judgement repeats the rest of the program, so a tree grows with the square of a program's length.
//! One that is too large is built again with the long parts of its judgements shortened.

use super::{Abbreviations, Command, Configuration};
use crate::answer::Answer;
use crate::engine::Spent;
use crate::formula::{Expr, State};
use crate::limits;
use crate::shape::{Block, Derivation, Inference, Marked, Role};
use crate::source::Source;

/// Bytes in each part of a judgement as people see it, and in a tree that had to be shortened.
const SHOWN: usize = 300;
const SHORTENED: usize = 80;

pub enum Piece<'a> {
    /// In Unicode and in ASCII.
    Symbol(&'a str, &'a str),
    Word(&'a str),
    Command(&'a Command),
    State(&'a State),
    Formula(&'a Expr),
}

pub struct Tree<'a> {
    source: &'a Source,
    names: &'a Abbreviations,
    derivation: Derivation,
    room: usize,
}

impl<'a> Tree<'a> {
    /// The tree that `grow` builds, whose root is the last inference that it adds.
    pub fn build(
        names: &'a Abbreviations,
        system: &'static str,
        grow: &mut dyn FnMut(&mut Self) -> Result<usize, Spent>,
    ) -> Result<Self, Spent> {
        let mut attempt = |room| {
            let mut tree = Tree { source: &names.source, names, derivation: Derivation::new(system), room };
            tree.derivation.legend = names.legend();
            grow(&mut tree).map(|_| tree)
        };
        attempt(limits::OUTPUT).or_else(|_| attempt(SHORTENED))
    }

    pub fn inference(&self, rule: &'static str, judgement: &[Piece], premises: Vec<usize>) -> Inference {
        let mut inference = Inference::new(rule, self.print(judgement, true), premises);
        inference.unabbreviated = Some(self.print(judgement, false).text);
        inference
    }

    /// An inference of `from → to`, for some arrow.
    pub fn transition(
        &self,
        rule: &'static str,
        [from, to]: [&Configuration; 2],
        (unicode, ascii): (&str, &str),
        premises: Vec<usize>,
    ) -> Inference {
        let mut judgement = Vec::new();
        for (arrow, configuration) in [(None, from), (Some(Piece::Symbol(unicode, ascii)), to)] {
            judgement.extend(arrow);
            if let Some(command) = &configuration.command {
                judgement.extend([Piece::Command(command), Piece::Symbol(", ", ", ")]);
            }
            judgement.push(Piece::State(&configuration.state));
        }
        self.inference(rule, &judgement, premises)
    }

    pub fn add(&mut self, inference: Inference) -> Result<usize, Spent> {
        self.derivation.add(inference)
    }

    fn print(&self, judgement: &[Piece], brief: bool) -> Marked {
        let room = if brief { self.room.min(SHOWN) } else { self.room };
        let part = |piece: &Piece| {
            self.source.print_within(room, |out| match piece {
                Piece::Symbol(unicode, ascii) => out.symbol(unicode, ascii),
                Piece::Word(word) => out.push_as(Role::Name, word),
                Piece::Command(command) => self.names.print(out, command, brief),
                Piece::State(state) => state.print(out),
                Piece::Formula(formula) => formula.print(out),
            })
        };
        self.source.print(|out| judgement.iter().for_each(|piece| out.append(&part(piece))))
    }

    pub fn finish(self) -> Derivation {
        self.derivation
    }

    /// Gives an answer this tree as its field `derivation`, and shows it.
    pub fn attach(self, answer: Answer) -> Answer {
        let shortened = self.room == SHORTENED;
        answer
            .with("derivation", self.derivation.nested())
            .with("derivationShortened", shortened)
            .show(Block::Derivation(self.derivation))
            .show_all(
                shortened.then(|| Block::note("The tree is so large that its judgements are shortened.")),
            )
    }
}

/// A number in the raised or lowered digits that are given.
pub fn in_digits(number: u64, digits: [char; 10]) -> String {
    number.to_string().bytes().map(|digit| digits[usize::from(digit - b'0')]).collect()
}

pub const LOWERED: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
pub const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
