//! `compare`: equality of syntax, and of denotations (Stump, 3.1).
//!
//! Symbolic execution can show that two commands agree in every state. That they differ is shown only by
//! running both from one state.

use std::collections::BTreeSet;

use super::DIALECT;
use super::inputs::inputs;
use super::machine::Machine;
use super::symbolic::{Executor, Fate, doubt};
use crate::answer::{Answer, Status};
use crate::engine::{Budget, Spent};
use crate::formula::{Comparison, Definitions, Expr, Name, State};
use crate::imperative::print::preamble;
use crate::imperative::{
    Command, Inline, Outcome, Program, SEARCH, completed, quoted_state, run_from, small_states,
};
use crate::prover::{self, Verdict};
use crate::shape::{Action, Block, Marked, Role, Table};
use crate::source::{Result, Source, choices};

choices! {
    pub enum Relation {
        Denotation = "denotation" "Same denotation",
        Alpha = "alpha" "Same syntax",
    }
}

const UNROLLINGS: [usize; 2] = [2, 8];

pub fn compare(source: &Source) -> Result<Answer> {
    DIALECT.compare(source, |[first, second]| Ok(Pair::new(source, first, second).compare()))
}

struct Pair<'a> {
    source: &'a Source,
    /// Those of the first program, and those of both.
    definitions: [&'a Definitions; 2],
    commands: [Command; 2],
    machines: [Machine<'a>; 2],
    variables: BTreeSet<Name>,
}

/// A start state, and the two runs from it.
type Witness = (State, [Outcome; 2]);

impl<'a> Pair<'a> {
    fn new(source: &'a Source, first: &'a Program, second: &'a Program) -> Self {
        let (commands, definitions) =
            ([first.erased(), second.erased()], [&first.definitions, &second.definitions]);
        let machines = commands.each_ref().map(|command| Machine::new(Some(command), definitions[1]));
        let variables = commands.iter().flat_map(Command::variables).collect();
        Pair { source, definitions, commands, machines, variables }
    }

    fn compare(&self) -> Answer {
        if self.commands[0] == self.commands[1] {
            return Answer::new(Status::Equivalent).verdict("The two commands are the same.");
        }
        if let Some(witness) = self.search(SEARCH.glance) {
            return self.different(witness);
        }
        for rounds in UNROLLINGS {
            match self.symbolically(rounds, &mut self.source.budget(prover::WORK)) {
                Ok(Verdict::Valid) => {
                    if let Some(doubt) = doubt(self.source, &self.commands, self.definitions[1]) {
                        return Answer::new(Status::Unknown)
                            .verdict(format!("The commands agree wherever their calls end. {doubt}"));
                    }
                    return Answer::new(Status::Equivalent).verdict(
                        "From every state the two commands end in the same state, or neither ends.",
                    );
                }
                Ok(Verdict::Invalid(state)) => {
                    if let Some(witness) =
                        self.tell_apart(&state, SEARCH.long_run, &mut self.source.budget(SEARCH.thorough))
                    {
                        return self.different(witness);
                    }
                }
                _ => {}
            }
        }
        let unknown = "No state was found that tells the commands apart, and no proof that there is none.";
        self.search(SEARCH.thorough)
            .map_or_else(|| Answer::new(Status::Unknown).verdict(unknown), |witness| self.different(witness))
    }

    /// Valid if the commands agree and no loop outlasts its unrolling; invalid at a state where they may not agree.
    fn symbolically(&self, rounds: usize, work: &mut Budget) -> std::result::Result<Verdict, Spent> {
        let mut executor = Executor::new(self.definitions[1], rounds, work);
        let (one, other) = (executor.run(&self.commands[0])?, executor.run(&self.commands[1])?);
        let values = self.variables.iter().map(|name| (one.value(name), other.value(name)));
        let equations: Vec<Expr> = values
            .filter(|(left, right)| left != right)
            .map(|(left, right)| left.compare(Comparison::Equal, &right))
            .collect();
        let agree = one
            .fate()
            .compare(Comparison::Equal, &other.fate())
            .and(&one.has_fate(Fate::Ends).implies(&Expr::all(&equations)));
        let uncut = one.has_fate(Fate::Cut).negated().and(&other.has_fate(Fate::Cut).negated());
        Ok(match executor.decide(&uncut.implies(&agree)) {
            Verdict::Valid if executor.decide(&uncut) != Verdict::Valid => Verdict::Unknown(String::new()),
            verdict => verdict,
        })
    }

    fn search(&self, units: u64) -> Option<Witness> {
        let inputs =
            self.commands.iter().flat_map(|command| inputs(command, self.variables.clone())).collect();
        let fuel = SEARCH.short_run + self.commands.iter().flat_map(Command::parts).count() as u64;
        let (evaluator, work) = (prover::evaluator(self.definitions[1]), &mut self.source.budget(units));
        small_states(&inputs, &Expr::truth(true), evaluator, work, |state, work| {
            self.tell_apart(state, fuel, work)
        })
    }

    fn tell_apart(&self, state: &State, fuel: u64, work: &mut Budget) -> Option<Witness> {
        let start = completed(state, &self.variables);
        let runs = self
            .machines
            .each_ref()
            .map(|machine| work.within(SEARCH.work_per_step * fuel, |work| machine.run(&start, fuel, work)));
        let differ = match runs.each_ref().map(|run| run.end.status()) {
            [Status::Done, Status::Done] => runs[0].last.state != runs[1].last.state,
            [Status::Done, Status::Diverges] | [Status::Diverges, Status::Done] => true,
            _ => false,
        };
        differ.then_some((start, runs))
    }

    fn different(&self, (start, runs): Witness) -> Answer {
        let source = self.source;
        let [one, other] = runs.each_ref().map(|run| run.last.command.is_none().then_some(&*run.last.state));
        let differs =
            |name: &Name| one.zip(other).is_some_and(|(one, other)| one.get(name) != other.get(name));
        let does = |end: Option<&State>| match end {
            Some(state) if one.and(other).is_some() => {
                format!("ends with {}", quoted_state(source, &state.only(differs)))
            }
            Some(_) => "ends".to_owned(),
            None => "runs for ever".to_owned(),
        };
        let row = |(name, end): (&str, Option<&State>)| {
            let marked = |state: &State| {
                source.print(|out| state.print_marking(out, |name| differs(name).then_some(Role::Fault)))
            };
            vec![
                Marked::words(name),
                source.print(|out| start.print(out)),
                end.map_or_else(|| Marked::words("never"), marked),
            ]
        };
        let rows = [("First", one), ("Second", other)].map(row).to_vec();
        let columns = ["Command", "Starts in", "Ends in"].map(String::from).to_vec();
        let buttons = ["Run the first", "Run the second"].into_iter().enumerate().map(|(index, label)| {
            let snippet = source.print(|out| {
                preamble(out, "while", self.definitions[index]);
                Inline::default().print(out, &self.commands[index]);
            });
            Block::Action(Action { label: label.into(), ..run_from(&start).source(snippet.text) })
        });
        Answer::new(Status::Different)
            .with("witness", &start)
            .verdict(format!(
                "From {} the first {}, and the second {}.",
                quoted_state(source, &start),
                does(one),
                does(other)
            ))
            .show(Block::Table(Table { label: "The two runs".into(), columns, rows }))
            .show_all(buttons)
    }
}
