//! The verb `evaluate` on a program of ground type: it runs on closures, and its outcome is read back.

use dashu_int::IBig;

use super::machine::Code;
use super::system::reading;
use super::{Ground, Primitive, Printer, Program, numeral};
use crate::answer::{Answer, Status};
use crate::calculus::Term;
use crate::engine::{Budget, End, Halt, Spent, concluded};
use crate::formula::State;
use crate::limits;
use crate::shape::Block;
use crate::source::Source;

pub const EVALUATE_FUEL: u64 = 10_000_000;

/// How a program of ground type came out.
pub struct Outcome {
    /// `None` if it diverges. A truth value is 1 or 0, a variable is its place among the globals, and a
    /// command gives any number.
    pub result: Result<Option<IBig>, Spent>,
    /// The contents of the globals, in the order of their names.
    pub cells: Vec<IBig>,
    pub steps: u64,
}

impl Outcome {
    pub fn state(&self, globals: &State) -> State {
        globals.iter().map(|(name, _)| name.clone()).zip(self.cells.iter().cloned()).collect()
    }
}

/// A step is one unit of work. The rest is for large integers and long scopes.
pub fn work_for(source: &Source, fuel: u64) -> Budget {
    source.budget((10 * limits::WORK).saturating_add(fuel.saturating_mul(4)))
}

pub fn run(term: &Term, globals: &State, fuel: u64, work: &mut Budget) -> Outcome {
    let mut code = Code::new(globals);
    let entry = code.add(term);
    code.run(entry, &[], globals, fuel, work)
}

/// The answer for an outcome. `why` says how it is known that a run diverges.
pub fn evaluated(program: &Program, outcome: &Outcome, why: &str) -> Answer {
    let source = &program.setting.source;
    let (term, end) = match (&outcome.result, program.ground()) {
        (Err(spent), _) => {
            let end = End::Spent(*spent);
            return Answer::new(Status::OutOfFuel).with("term", ()).with("value", ()).verdict(end.sentence());
        }
        (Ok(None), _) => (Primitive::Omega.term(), Halt::Diverges(why.into())),
        (Ok(Some(_)), Some(Ground::Command)) => {
            (Primitive::Skip.term(), Halt::Done("The command has finished.".into()))
        }
        (Ok(Some(place)), Some(Ground::Variable)) => {
            let global = usize::try_from(place).ok().and_then(|place| program.globals.iter().nth(place));
            let name = global.map(|(name, _)| name.clone()).unwrap_or_default();
            (Term::free(name), Halt::Done("The phrase stands for this variable.".into()))
        }
        (Ok(Some(value)), ground) => {
            let is_truth = ground == Some(Ground::Truth);
            let datum =
                if is_truth { Primitive::Truth(!value.is_zero()).term() } else { numeral(value.clone()) };
            (datum, Halt::Done("The expression has a value.".into()))
        }
    };
    let mut answer =
        concluded(Printer::new(&program.setting).whole(&term), &End::Halted(end), || reading(&term));
    // A result says all that its reading would, and the verdict all that `Ω` would.
    answer.blocks.truncate(if answer.status() == Status::Done { 2 } else { 1 });
    let state = outcome.state(&program.globals);
    let shown = (!state.is_empty() && answer.status() == Status::Done)
        .then(|| Block::text("State", source.print(|out| state.print(out))));
    answer.with("state", &state).show_all(shown)
}
