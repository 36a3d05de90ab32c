//! Reads a normal form as data: the inverse of the literals.

use super::options::Encoding;
use super::tokens::{Rule, pairs};
use crate::calculus::{Code, Op, normalise};
use crate::source::{Error, Result, Section, Source};

/// The uncounted steps in which the normal form of a result is sought.
const STEPS: u64 = 10_000;

/// The three meanings of `λa. λb. b`.
#[derive(Clone, Copy)]
pub enum Nothing {
    Zero,
    False,
    EmptyList,
}

/// What to read a term as. Its parts are earlier entries of the same list.
#[derive(Clone, Copy)]
enum Reading {
    Auto,
    None,
    Numeral,
    Boolean,
    Pair(usize, usize),
    List(usize),
}

/// The entry that is always `Auto`.
const AUTO: usize = 0;

pub struct Reader {
    /// The last is the reading of the whole.
    readings: Vec<Reading>,
    encoding: Encoding,
    nothing: Nothing,
}

enum Piece {
    Text(&'static str),
    Term(u32, usize),
}

impl Reader {
    pub fn new(source: &Source, nothing: Nothing) -> Result<Self> {
        let readings =
            source.option("read").map_or(Some(vec![Reading::Auto]), readings).ok_or_else(|| {
                Error::new(source.option_span("read"), "this is not a way to read a result").help(
                    "choose `auto`, `none`, `numeral`, `boolean`, `list` or `pair`, or build one such as \
                 `[(numeral, boolean)]`",
                )
            })?;
        Ok(Reader { readings, encoding: source.choice("encoding"), nothing })
    }

    pub fn read(&self, source: &Source, code: &Code) -> Option<String> {
        match (self.readings.last()?, self.nothing) {
            (Reading::None, _) => None,
            _ if !code.is_beta_normal() => self.read(source, &normalise(source, code, STEPS).ok()?),
            (Reading::Auto, Nothing::False) if boolean(code, 0) == Some(false) => Some("false".into()),
            (Reading::Auto, Nothing::EmptyList) if boolean(code, 0) == Some(false) => Some("[]".into()),
            _ => self.read_normal(code),
        }
    }

    fn read_normal(&self, code: &Code) -> Option<String> {
        let mut text = String::new();
        let mut pieces = vec![Piece::Term(0, self.readings.len() - 1)];
        while let Some(piece) = pieces.pop() {
            let (at, reading) = match piece {
                Piece::Term(at, reading) => (at, self.readings[reading]),
                Piece::Text(punctuation) => {
                    text += punctuation;
                    continue;
                }
            };
            match (self.settle(code, at, reading), from(code, at)) {
                (Reading::Auto, [Op::Free(name), ..]) => text += code.name(*name),
                // The eta-contracted one.
                (Reading::Numeral, [Op::Lam(_), Op::Bound(0), ..]) if self.encoding == Encoding::Church => {
                    text += "1"
                }
                (Reading::Numeral, _) => text += &self.numeral(code, at)?.to_string(),
                (Reading::Boolean, _) => text += &boolean(code, at)?.to_string(),
                (
                    Reading::Pair(first, second),
                    [Op::Lam(_), Op::App(right), Op::App(left), Op::Bound(0), ..],
                ) => {
                    text += "(";
                    pieces.extend([Piece::Text(")"), Piece::Term(*right, second)]);
                    pieces.extend([Piece::Text(", "), Piece::Term(*left, first)]);
                }
                (Reading::List(reading), _) => {
                    text += "[";
                    pieces.push(Piece::Text("]"));
                    for (index, item) in self.items(code, at)?.into_iter().enumerate().rev() {
                        pieces.extend([
                            Piece::Term(item, reading),
                            Piece::Text(if index > 0 { ", " } else { "" }),
                        ]);
                    }
                }
                _ => return None,
            }
        }
        Some(text)
    }

    /// The one reading that `auto` could find to fit, judging by how the term starts.
    fn settle(&self, code: &Code, at: u32, reading: Reading) -> Reading {
        match (reading, from(code, at)) {
            (Reading::Auto, [Op::Lam(_), Op::App(_), ..]) => Reading::Pair(AUTO, AUTO),
            (Reading::Auto, [Op::Lam(_), Op::Lam(_), Op::Bound(1), ..]) => Reading::Boolean,
            (Reading::Auto, [Op::Lam(_), Op::Lam(_), Op::App(_), Op::App(_), ..]) => Reading::List(AUTO),
            (Reading::Auto, [Op::Lam(_), Op::Lam(_), ..]) => Reading::Numeral,
            _ => reading,
        }
    }

    fn numeral(&self, code: &Code, at: u32) -> Option<usize> {
        let (mut at, mut number) = (body(code, at)?, 0);
        while let [Op::App(rest), Op::Bound(1), ..] = from(code, at) {
            (at, number) = (self.rest(code, *rest)?, number + 1);
        }
        matches!(from(code, at), [Op::Bound(0), ..]).then_some(number)
    }

    /// The positions of a list's items.
    fn items(&self, code: &Code, at: u32) -> Option<Vec<u32>> {
        let (mut at, mut items) = (body(code, at)?, Vec::new());
        while let [Op::App(rest), Op::App(item), Op::Bound(1), ..] = from(code, at) {
            items.push(*item);
            at = self.rest(code, *rest)?;
        }
        matches!(from(code, at), [Op::Bound(0), ..]).then_some(items)
    }

    /// Where a numeral or a list goes on. Scott's has two new lambdas at every turn.
    fn rest(&self, code: &Code, at: u32) -> Option<u32> {
        if self.encoding == Encoding::Church { Some(at) } else { body(code, at) }
    }
}

fn from(code: &Code, at: u32) -> &[Op] {
    &code.ops[at as usize..]
}

/// The position under two lambdas.
fn body(code: &Code, at: u32) -> Option<u32> {
    matches!(from(code, at), [Op::Lam(_), Op::Lam(_), ..]).then_some(at + 2)
}

fn boolean(code: &Code, at: u32) -> Option<bool> {
    match from(code, body(code, at)?) {
        [Op::Bound(index @ (0 | 1)), ..] => Some(*index == 1),
        _ => None,
    }
}

/// The value of the option `read`, with parts before wholes.
fn readings(text: &str) -> Option<Vec<Reading>> {
    let (mut readings, mut parts) = (vec![Reading::Auto], Vec::new());
    let pairs: Vec<_> = pairs(Rule::read_option, Section::detached(text)).ok()?.flatten().collect();
    for pair in pairs.iter().rev() {
        readings.push(match (pair.as_rule(), pair.as_str()) {
            (Rule::EOI, _) => continue,
            (Rule::list_of, _) => Reading::List(parts.pop()?),
            (Rule::pair_of, _) => Reading::Pair(parts.pop()?, parts.pop()?),
            (_, "auto") => Reading::Auto,
            (_, "none") => Reading::None,
            (_, "numeral") => Reading::Numeral,
            (_, "boolean") => Reading::Boolean,
            (_, "list") => Reading::List(AUTO),
            (_, "pair") => Reading::Pair(AUTO, AUTO),
            _ => return None,
        });
        parts.push(readings.len() - 1);
    }
    Some(readings)
}
