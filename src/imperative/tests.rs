//! The marks and lanes of the Steps view, which no verb gives.

use crate::Options;
use crate::engine::{Stepper, Window};
use crate::host::Host;
use crate::shape::{Block, Role};

fn stepper(snippet: &str, path: &[usize]) -> Stepper {
    let window = Window { path: path.to_vec(), at: path.len(), focus: None };
    let stepper = Host::whole().with_source(snippet, &Options::new().with("ascii", "on"), |source| {
        Ok(source.language.reduction.unwrap()(source)?.stepper(&window, true))
    });
    stepper.unwrap()
}

/// What is lit or grey in the current configuration.
fn lit(stepper: &Stepper) -> Vec<(Role, &str)> {
    let term = &stepper.rows[stepper.at].term;
    let marks = term.marks.iter().filter(|mark| matches!(mark.kind, Role::Redex(_) | Role::Dim));
    marks.map(|mark| (mark.kind, &term.text[mark.start..mark.end])).collect()
}

#[test]
fn true_guards_are_lit_and_false_ones_grey() {
    let view = stepper("#lang guarded\nif (1 < 0 -> abort [] 1 < 2 -> skip) [] 1 < 3 -> skip fi; skip", &[]);
    let wanted =
        [(Role::Dim, "1 < 0 -> abort"), (Role::Redex(0), "1 < 2 -> skip"), (Role::Redex(1), "1 < 3 -> skip")];
    assert_eq!(lit(&view), wanted);
    assert_eq!(view.rows[1].arrival.clone().unwrap().detail.unwrap().text, "1 < 2 is true (choice 1 of 2)");
}

#[test]
fn a_thread_keeps_its_name_and_says_what_it_waits_for() {
    let view = stepper("#lang concurrent\nx := 0 || await x = 1 || x := 1; y := 2", &[0]);
    assert_eq!(lit(&view), [(Role::Dim, "await x = 1 then skip"), (Role::Redex(0), "x := 1")]);
    let Block::Lanes { lanes, .. } = &view.stage[0] else { panic!("no lanes") };
    let lanes: Vec<_> = lanes.iter().map(|lane| (&*lane.title, &*lane.status, lane.step)).collect();
    assert_eq!(
        lanes,
        [("Thread 2", "Waits for `x = 1`.", None), ("Thread 3", "`x` gets the value `1`.", Some(0))]
    );
}
