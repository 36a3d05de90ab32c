//! Finds a value that no arm of a match fits, by Maranget's method (*Warnings for pattern matching*, 2007):
//! split on the first column of a matrix of patterns until no row, or a row that fits everything, is left.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Typing;
use crate::calculus::{Definitions, Part, Term};
use crate::engine::{Budget, Spent};
use crate::lang::fun::datatypes::Datatypes;
use crate::lang::fun::phrase::{self, Arm, Head, Phrase, Spine, unascribed};
use crate::lang::fun::print::Printer;
use crate::limits;
use crate::source::{Error, Span};

/// A row of patterns, with its first column last. `None` fits everything.
type Row<'a> = Vec<Option<Part<'a>>>;

/// The values that start with these `choices`, in pre-order, and the rows that may still fit them.
struct Region<'a> {
    choices: Vec<Choice<'a>>,
    width: usize,
    rows: Vec<Row<'a>>,
}

#[derive(Clone, Copy)]
enum Choice<'a> {
    Anything,
    Head(Head<'a>),
    Integer(usize),
}

/// Matches beyond this many with a missing case are not looked at.
const MOST_WARNINGS: usize = 100;

impl Typing<'_> {
    /// Warns of each match of the current item that misses a case. One too costly to decide gets no warning.
    pub(super) fn check_coverage(&mut self) {
        let (file, no_names) = (self.file, Definitions::default());
        for node in &self.nodes {
            let Phrase::Match(_, arms) = &node.phrase else { continue };
            let span = node.part.term.span();
            let is_known = |warning: &Error| (warning.span.start, warning.span.end) == (span.start, span.end);
            if self.warnings.len() == MOST_WARNINGS || self.warnings.iter().any(is_known) {
                continue;
            }
            let allowed = (limits::WORK / 20).min(self.work.left() / 20);
            if let Ok(Some(case)) = self.work.within(allowed, |work| missing(arms, &file.known, work)) {
                self.warnings.push(warning(span, &Printer::new(file, &no_names).quote(&case)));
            }
        }
    }
}

fn warning(span: Span, case: &str) -> Error {
    Error::new(span, format!("no pattern here fits {case}"))
        .help("add a case for it, or a run that comes to it is stuck")
}

fn missing<'a>(arms: &[Arm<'a>], known: &'a Datatypes, work: &mut Budget) -> Result<Option<Term>, Spent> {
    let rows = arms.iter().map(|arm| vec![Some(arm.pattern)]).collect();
    let mut regions = vec![Region { choices: Vec::new(), width: 1, rows }];
    while let Some(Region { mut choices, width, rows }) = regions.pop() {
        if rows.is_empty() {
            choices.extend((0..width).map(|_| Choice::Anything));
            return Ok(example(choices));
        }
        if rows.iter().any(|row| row.iter().all(Option::is_none)) {
            continue;
        }
        // The rows that start with each head, taken apart, and those that start with a variable.
        let (mut heads, mut by_head, mut general) =
            (Vec::new(), FxHashMap::<Head, Vec<Row>>::default(), Vec::new());
        for mut row in rows {
            work.spend(4 + width as u64)?;
            match row.pop().flatten().and_then(|pattern| Spine::of(unascribed(pattern)).into_data()) {
                Some((head, parts)) => {
                    heads.push(head);
                    row.extend(parts.into_iter().rev().map(refutable));
                    by_head.entry(head).or_default().push(row);
                }
                None => general.push(row),
            }
        }
        let all = heads.first().map_or(Vec::new(), |&first| alternatives(first, known));
        work.spend(all.len() as u64)?;
        let cases: Vec<Choice> = match (all.iter().find(|head| !by_head.contains_key(head)), heads.first()) {
            (Some(&absent), _) => vec![Choice::Head(absent)],
            (None, None) => vec![Choice::Anything],
            (None, Some(Head::Integer(_))) => vec![unlisted_integer(&heads)],
            (None, _) => all.into_iter().rev().map(Choice::Head).collect(),
        };
        for case in cases {
            let (parts, mut rows) = match case {
                Choice::Head(head) => (head.width(), by_head.remove(&head).unwrap_or_default()),
                _ => (0, Vec::new()),
            };
            work.spend((choices.len() + general.len() * (4 + width + parts)) as u64)?;
            rows.extend(general.iter().map(|row| [&row[..], &vec![None; parts]].concat()));
            regions.push(Region {
                choices: [&choices[..], &[case]].concat(),
                width: width - 1 + parts,
                rows,
            });
        }
    }
    Ok(None)
}

fn refutable(pattern: Part) -> Option<Part> {
    Some(pattern)
        .filter(|&pattern| !matches!(Phrase::of(unascribed(pattern)), Phrase::Bound(_) | Phrase::Wildcard))
}

/// Every head of the same type, unless there is no end to them.
fn alternatives<'a>(head: Head<'a>, known: &'a Datatypes) -> Vec<Head<'a>> {
    match head {
        Head::Integer(_) => Vec::new(),
        Head::Tuple(_) => vec![head],
        Head::Constructor(name, _) => {
            known.siblings(name).iter().map(|name| Head::Constructor(name, known.arity(name))).collect()
        }
    }
}

fn unlisted_integer<'a>(heads: &[Head]) -> Choice<'a> {
    let small =
        |head: &Head| if let Head::Integer(value) = head { usize::try_from(*value).ok() } else { None };
    let listed: FxHashSet<usize> = heads.iter().filter_map(small).collect();
    Choice::Integer((0..listed.len()).find(|value| !listed.contains(value)).unwrap_or(listed.len()))
}

fn example(choices: Vec<Choice>) -> Option<Term> {
    let mut built = Vec::new();
    for choice in choices.into_iter().rev() {
        let pattern = match choice {
            Choice::Anything => phrase::wildcard(),
            Choice::Integer(value) => phrase::integer(value.into()),
            Choice::Head(head) => head.on(built.drain(built.len() - head.width()..).rev().collect()),
        };
        built.push(pattern);
    }
    built.pop()
}
