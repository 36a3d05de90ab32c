//! The unification algorithm of Figure 7.4, `C ⇝ C′`, one rule at a time. It is the specification of the
//! fast unifier in `types`, which inference uses.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::answer::{Record, Status};
use crate::engine::{Budget, Halt, Highlights, Spent, Step, System};
use crate::limits;
use crate::shape::{Marked, Role, Writer};
use crate::source::Source;
use crate::types::{Mismatch, Type, TypePrinter, Types, quote};

/// Bytes of the substitution that is shown beside a step.
const DETAIL: usize = 60;

/// A list of equations with no duplicates. Two are equal if they are as sets.
#[derive(Clone)]
pub struct Problem(pub Rc<[[Type; 2]]>);

impl Problem {
    pub fn new(equations: &[[Type; 2]]) -> Self {
        let mut seen = FxHashSet::default();
        Problem(equations.iter().copied().filter(|&equation| seen.insert(equation)).collect())
    }

    fn sorted(&self) -> Vec<[Type; 2]> {
        let mut sorted = self.0.to_vec();
        sorted.sort_unstable();
        sorted
    }
}

impl PartialEq for Problem {
    fn eq(&self, other: &Problem) -> bool {
        self.sorted() == other.sorted()
    }
}

impl Eq for Problem {}

impl Hash for Problem {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.sorted().hash(state);
    }
}

pub struct Unifier {
    pub source: Source,
    /// Steps add types to it, but link none, so equal types are always the same index.
    types: RefCell<Types>,
    start: Problem,
}

pub fn write_equation(printer: &TypePrinter, [left, right]: [Type; 2], out: &mut Writer) {
    printer.write(left, out);
    out.push(" = ");
    printer.write(right, out);
}

impl Unifier {
    pub fn new(source: &Source, types: Types, equations: &[[Type; 2]]) -> Self {
        Unifier { source: source.clone(), types: RefCell::new(types), start: Problem::new(equations) }
    }

    /// Each equation as text, if they are within the limit on output.
    pub fn texts(&self, equations: &[[Type; 2]]) -> Option<Vec<String>> {
        let share = limits::OUTPUT / equations.len().max(1);
        let print = |&equation| self.source.print_within(share, |out| self.write_equation(equation, out));
        equations.iter().map(print).map(|printed| printed.whole()).collect()
    }

    fn write_equation(&self, equation: [Type; 2], out: &mut Writer) {
        write_equation(&TypePrinter::as_written(&self.types.borrow()), equation, out);
    }

    fn write(&self, of: Type, out: &mut Writer) {
        TypePrinter::as_written(&self.types.borrow()).write(of, out);
    }

    /// Why the first equation that is not `X = t`, with `X` outside `t`, cannot be solved.
    fn obstacle(&self, problem: &Problem) -> Option<Mismatch> {
        let (types, mut work) = (self.types.borrow(), self.source.budget(u64::MAX));
        problem.0.iter().find_map(|&[left, right]| match [left, right].map(|side| types.is_unknown(side)) {
            [true, _] => {
                let occurs = types.unknowns(&[right], &mut work).is_ok_and(|found| found.contains(&left));
                occurs.then_some(Mismatch::Occurs { unknown: left, within: right })
            }
            [_, true] => Some(Mismatch::Occurs { unknown: right, within: left }),
            _ => Some(Mismatch::Clash(left, right)),
        })
    }
}

impl System for Unifier {
    type Term = Problem;
    /// The index of an equation.
    type Site = usize;

    const FINAL: &'static str = "solved form";

    fn source(&self) -> &Source {
        &self.source
    }

    fn start(&self) -> Problem {
        self.start.clone()
    }

    fn steps(&self, problem: &Problem, work: &mut Budget) -> Result<Vec<Step<usize>>, Spent> {
        let types = self.types.borrow();
        // How many sides hold each unknown.
        let mut mentions: FxHashMap<Type, usize> = FxHashMap::default();
        let mut are_apart = Vec::new();
        for &[left, right] in problem.0.iter() {
            work.spend(8)?;
            let [in_left, in_right] = [types.unknowns(&[left], work)?, types.unknowns(&[right], work)?];
            are_apart.push(!in_left.contains(&right) && !in_right.contains(&left));
            in_left
                .into_iter()
                .chain(in_right)
                .for_each(|unknown| *mentions.entry(unknown).or_default() += 1);
        }
        let rule = |[left, right]: [Type; 2], apart: bool| match (types.parts(left), types.parts(right)) {
            _ if left == right => Some("delete"),
            (Some((f, these)), Some((g, those))) if f == g && these.len() == those.len() => Some("decompose"),
            (Some(_), None) if apart => Some("orient"),
            (None, _) if apart && mentions[&left] > 1 => Some("solve"),
            _ => None,
        };
        let rules = problem.0.iter().zip(are_apart).map(|(&equation, apart)| rule(equation, apart));
        Ok(rules.enumerate().filter_map(|(index, rule)| Some(Step::new(rule?, index))).collect())
    }

    fn take(&self, problem: &Problem, step: &Step<usize>, work: &mut Budget) -> Result<Problem, Spent> {
        work.spend(4 * problem.0.len() as u64)?;
        let mut types = self.types.borrow_mut();
        let (mut equations, [left, right]) = (problem.0.to_vec(), problem.0[step.site]);
        let replacement = match (step.rule, types.parts(left).zip(types.parts(right))) {
            ("delete", _) => vec![],
            ("decompose", Some(((_, these), (_, those)))) => {
                these.iter().zip(those).map(|(&s, &t)| [s, t]).collect()
            }
            ("orient", _) => vec![[right, left]],
            _ => {
                let substitute = &mut |_: &mut Types, leaf| if leaf == left { right } else { leaf };
                let sides = types.rewrite(equations.as_flattened(), work, substitute)?;
                equations.as_flattened_mut().copy_from_slice(&sides);
                vec![[left, right]]
            }
        };
        equations.splice(step.site..=step.site, replacement);
        Ok(Problem::new(&equations))
    }

    fn halt(&self, problem: &Problem) -> Halt {
        let Some(mismatch) = self.obstacle(problem) else {
            return Halt::Done(
                "This is a solved form. Read as a substitution, it is a most general unifier.".into(),
            );
        };
        let why = TypePrinter::as_written(&self.types.borrow()).explain(&self.source, mismatch);
        Halt::Stuck(format!("No rule applies, and there is no unifier: {why}."))
    }

    fn print(&self, problem: &Problem, highlights: &Highlights<Self>, out: &mut Writer) {
        // People are spared the keyword that makes it a program.
        if !highlights.folded {
            out.push_as(Role::Keyword, "unify");
            out.push(" ");
        }
        out.push("{");
        for (index, &equation) in problem.0.iter().enumerate() {
            out.push(if index > 0 { ", " } else { "" });
            let next = highlights.next.filter(|step| step.site == index).map(|_| Role::Next);
            let offered =
                highlights.offered.binary_search_by_key(&index, |step| step.site).ok().map(Role::Redex);
            next.iter().chain(&offered).for_each(|&role| out.open(role));
            self.write_equation(equation, out);
            next.iter().chain(&offered).for_each(|_| out.close());
        }
        out.push("}");
    }

    fn repeats_diverge(&self) -> bool {
        false
    }

    fn term_fields(&self, problem: &Problem, status: Status) -> Record {
        let share = limits::OUTPUT / problem.0.len().max(1);
        let text =
            |of| Some(self.source.print_within(share, |out| self.write(of, out))).filter(|text| !text.cut);
        match status {
            Status::Done => {
                let pairs =
                    problem.0.iter().map(|sides| sides.map(|side| text(side).map(|whole| whole.text)));
                let substitution: BTreeMap<_, _> =
                    pairs.filter_map(|[name, value]| Some((name?, value))).collect();
                Record::new().with("substitution", substitution)
            }
            Status::Stuck => Record::new().with("reason", self.obstacle(problem).map(Mismatch::name)),
            _ => Record::new(),
        }
    }

    fn detail(&self, problem: &Problem, step: &Step<usize>) -> Option<Marked> {
        let [unknown, meaning] = problem.0[step.site];
        (step.rule == "solve").then(|| {
            self.source.print(|out| {
                out.push("[");
                out.append(&self.source.print_within(DETAIL, |out| self.write(meaning, out)));
                out.push("/");
                self.write(unknown, out);
                out.push("]");
            })
        })
    }

    fn principle(&self) -> Option<&'static str> {
        Some("The run works on the first equation to which a rule applies.")
    }

    fn explain(&self, problem: &Problem, step: &Step<usize>) -> String {
        let [left, right] = problem.0[step.site].map(|side| quote(&self.source, |out| self.write(side, out)));
        match step.rule {
            "delete" => "The two sides are the same already, so the equation is dropped.".into(),
            "decompose" => "The two sides are built alike, so their parts must be equal.".into(),
            "orient" => format!("The equation is turned round, to put the unknown {right} on the left."),
            _ => format!("{left} is replaced by {right} in every other equation."),
        }
    }
}
