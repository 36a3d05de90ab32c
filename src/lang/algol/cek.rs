//! The stack machine of Figure 3, alone or as a coroutine with the compiler.
//!
//! A state is kept as one term with its control marked: K is the evaluation context round the control,
//! and E is the variables of the blocks in K. So every state is a phrase, and a row of the figure either
//! moves the mark or makes a step of the calculus.

use super::calculus::{FUNCTIONAL, IMPERATIVE, is_functional};
use crate::calculus::{Form, Part, Term};
use crate::engine::{Budget, Halt, Moment, Spent, Step, System};
use crate::formula::print_integer;
use crate::procedural::{
    Axiom, Configuration, Kinds, Phrase, Running, Semantics, Site, ancestors, named, open_blocks, subphrases,
};
use crate::shape::{Block, Marked, Role, Sort, Table};

/// Bytes of a column, and the most frames or cells in one.
const COLUMN: usize = 300;
const MOST_LISTED: usize = 12;

pub struct Machine {
    /// The compiler takes turns with the machine.
    pub has_compiler: bool,
}

/// The control, and the frames round it from the outermost.
pub fn control_and_frames(now: &Configuration) -> (Part<'_>, Vec<Part<'_>>) {
    let mut frames = ancestors(&now.term, now.control);
    let control = frames.pop().unwrap_or(Part::root(&now.term));
    frames.retain(|frame| !frame.term.is_lambda());
    (control, frames)
}

/// The redex at the head of a phrase's applications.
fn head_redex(mut part: Part) -> Option<(&'static str, u32)> {
    loop {
        part = match (Axiom::of(Phrase::of(part)), Phrase::of(part)) {
            (Some(Axiom::Beta), _) => return Some(("beta", part.position())),
            (Some(Axiom::Fix), _) => return Some(("fix", part.position())),
            (_, Phrase::Apply(function, _)) => function,
            _ => return None,
        };
    }
}

fn row(control: Part, frame: Option<Part>) -> Option<Step<Site>> {
    let here = control.position();
    let go = |rule, to: Part| {
        Some(Step::new(rule, Site { root: here, redexes: Vec::new(), control: to.position() }))
    };
    match Phrase::of(control) {
        Phrase::Operate(_, left, _) => return go("op-left", left),
        Phrase::New(initial, _) => return go("new-init", initial),
        Phrase::Assign(target, _) => return go("set-target", target),
        Phrase::Deref(variable) => return go("deref-target", variable),
        Phrase::If(test, ..) => return go("if-test", test),
        Phrase::Sequence(first, _) => return go("begin-first", first),
        Phrase::Numeral(_) | Phrase::Skip | Phrase::Variable => {}
        _ => {
            let (rule, root) = head_redex(control)?;
            return Some(Step::new(rule, Site { root, redexes: vec![root], control: here }));
        }
    }
    // The control is a value, so the top frame decides.
    let root = frame?.position();
    let pop = |rule| Some(Step::new(rule, Site { root, redexes: vec![root], control: root }));
    match Phrase::of(frame?) {
        Phrase::Operate(_, left, right) if left.position() == here => go("op-right", right),
        Phrase::Operate(..) => pop("op-apply"),
        Phrase::New(initial, procedure) if initial.position() == here => go("new-push", procedure.body()?),
        Phrase::New(..) => pop("new-pop"),
        Phrase::Assign(target, value) if target.position() == here => go("set-source", value),
        Phrase::Assign(..) => pop("set-store"),
        Phrase::Deref(_) => pop("deref-fetch"),
        Phrase::If(..) if control.numeral()?.is_zero() => pop("if-zero"),
        Phrase::If(..) => pop("if-nonzero"),
        _ => pop("begin-next"),
    }
}

impl Semantics for Machine {
    fn steps(&self, now: &Configuration, _most: usize, work: &mut Budget) -> Result<Vec<Step<Site>>, Spent> {
        let (control, frames) = control_and_frames(now);
        work.spend(4 + 4 * frames.len() as u64)?;
        Ok(row(control, frames.last().copied()).into_iter().collect())
    }

    fn halt(&self, now: &Configuration) -> Halt {
        match Phrase::of(control_and_frames(now).0) {
            Phrase::Omega => Halt::Diverges(self.reached_omega().into()),
            _ => Halt::Done("The control is a value and the continuation is empty.".into()),
        }
    }

    fn principle(&self) -> &'static str {
        "The control decides which row applies; if it is a value, the top frame does."
    }

    fn sort(&self, step: &Step<Site>) -> Option<Sort> {
        let turn = if is_functional(step.rule) {
            Sort { name: "compiler", ..FUNCTIONAL }
        } else {
            Sort { name: "machine", ..IMPERATIVE }
        };
        self.has_compiler.then_some(turn)
    }

    fn explain(&self, step: &Step<Site>) -> Option<&'static str> {
        Some(match step.rule {
            "op-left" => "The left operand is evaluated first, and the rest waits in a frame.",
            "op-right" => "The left operand is a numeral, so the right one is next.",
            "new-init" => "The first value of the block's variable is evaluated first.",
            "new-push" => "The variable is pushed with its first value, and the body begins.",
            "set-target" => "The target of the assignment is evaluated first.",
            "set-source" => "The target is a variable, so the value is next.",
            "deref-target" => "The phrase under `!` is evaluated to a variable.",
            "if-test" => "The test is evaluated, and both branches wait in a frame.",
            "begin-first" => "The first command runs, and the rest waits in a frame.",
            _ => return None,
        })
    }

    fn stage(&self, running: &Running, now: &Configuration, offered: &[Step<Site>]) -> Vec<Block> {
        let turn = offered
            .first()
            .and_then(|step| self.sort(step))
            .map(|turn| Block::text("Turn", Marked::words(turn.name)));
        let stacks = columns(running, now);
        let height = stacks.iter().map(Vec::len).max().unwrap_or_default();
        let row = |level| stacks.iter().map(|stack| stack.get(level).cloned().unwrap_or_default()).collect();
        let columns = ["Control, C", "Environment, E", "Continuation, K"].map(String::from).to_vec();
        let table = Table {
            label: "The machine, newest first".into(),
            columns,
            rows: (0..height).map(row).collect(),
        };
        [Block::Table(table)].into_iter().chain(turn).collect()
    }

    fn history(&self, running: &Running, first: usize, run: &[Moment<Running>]) -> Option<Table> {
        let rows = (first..).zip(run).map(|(number, (now, step))| {
            let rule = Marked::words(step.as_ref().map_or("", |step| step.rule));
            let [control, cells, frames] = columns(running, now);
            let stacks = [cells, frames].map(|stack| in_a_line(running, stack));
            [number.to_string().into()].into_iter().chain(control).chain(stacks).chain([rule]).collect()
        });
        let columns = ["", "C", "E", "K", "Next"].map(String::from).to_vec();
        Some(Table { label: "The machine".into(), columns, rows: rows.collect() })
    }
}

impl Machine {
    pub fn reached_omega(&self) -> &'static str {
        if self.has_compiler {
            "The run has come to `Ω`, so it never ends."
        } else {
            "The compiled program has come to `Ω`. If a recursion was cut off there, a larger `#unroll` gets further."
        }
    }
}

fn in_a_line(running: &Running, stack: Vec<Marked>) -> Marked {
    running.source().print(|out| {
        for item in stack {
            out.append(&item.inside(Role::Shaded));
            out.push_as(Role::Dim, " :: ");
        }
        out.push_as(Role::Name, "nil");
    })
}

/// C, and the stacks E and K from their tops.
fn columns(running: &Running, now: &Configuration) -> [Vec<Marked>; 3] {
    let now = Configuration { term: named(&now.term), ..now.clone() };
    let ((control, frames), source) = (control_and_frames(&now), running.source());
    let blocks = open_blocks(&now.term, now.control);
    let locals = blocks.iter().rev().filter_map(|(name, contents)| Some((name, contents.numeral()?)));
    let cells = locals.chain(now.globals.iter()).map(|(name, value)| {
        source.print_within(COLUMN, |out| {
            out.push(&format!("({name}, "));
            print_integer(out, value);
            out.push(")");
        })
    });
    let frames = frames.iter().rev().map(|frame| {
        let inside =
            subphrases(*frame).into_iter().rfind(|inner| inner.position() <= now.control).unwrap_or(control);
        let hole = inside.position() + u32::from(matches!(inside.term.form(), Form::Lam(..)));
        let shown = frame.term.focus(hole - frame.position()).plug(Term::free("[]".into()));
        running.show_at(&now.term, frame.position(), &shown, COLUMN / 4)
    });
    let abridged = |mut stack: Vec<Marked>| {
        if let Some(last) = stack.get_mut(MOST_LISTED) {
            *last = source.print(|out| out.symbol("…", "..."));
        }
        stack
    };
    [
        vec![running.show_at(&now.term, now.control, control.term, COLUMN)],
        abridged(cells.take(MOST_LISTED + 1).collect()),
        abridged(frames.take(MOST_LISTED + 1).collect()),
    ]
}
