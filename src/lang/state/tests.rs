//! The marks and panels of the Steps view, which no verb gives.

use crate::Options;
use crate::engine::{Stepper, Window};
use crate::host::Host;
use crate::shape::{Block, Marked, Role};

const TWO_CALLS: &str = "let p = λx. begin x := λy. x result x in begin p 0; p 0 end";

fn stepper(program: &str, semantics: &str, at: usize) -> Stepper {
    let options = Options::new().with("lang", "state").with("semantics", semantics);
    let window = Window { at, ..Window::default() };
    Host::whole()
        .with_source(program, &options, |source| Ok(super::verbs::reduction(source)?.stepper(&window, true)))
        .unwrap()
}

fn registers(view: &Stepper) -> Vec<&Marked> {
    view.stage
        .iter()
        .filter_map(|block| if let Block::Text { text, .. } = block { Some(text) } else { None })
        .collect()
}

#[test]
fn every_copy_of_a_label_has_its_colour_and_its_redexes() {
    let view = stepper("f (λd. (λy. succ 1)^l) (λd. (λy. succ 1)^l) (2 + 3)", "calculus", 0);
    let term = &view.rows[0].term;
    assert_eq!(term.stretches(Role::Group(0)), ["(λy. succ 1)^l"; 2]);
    assert_eq!(term.stretches(Role::Script), ["^l"; 2]);
    assert_eq!(term.stretches(Role::Redex(0)), ["succ 1"; 2]);
    assert_eq!(term.stretches(Role::Redex(1)), ["(+) 2"]);
}

#[test]
fn an_assignment_bubbles_and_then_changes_every_copy() {
    let view = stepper("succ ((σ•^l. 0^l + 0^l) 7)", "calculus", 0);
    let arrows: Vec<_> =
        view.rows[1..3].iter().map(|row| row.arrival.as_ref().unwrap().sort.unwrap().arrow).collect();
    assert_eq!(arrows, ["→", "▷"]);
    assert_eq!(view.rows[2].term.stretches(Role::Copy), ["7"; 2]);
}

#[test]
fn the_cs_machine_shows_its_context_and_greys_its_garbage() {
    assert_eq!(registers(&stepper("succ (pred 1)", "cs", 0))[0].text, "succ [ ]");
    let view = stepper(TWO_CALLS, "cs", 6);
    assert_eq!(registers(&view)[2].stretches(Role::Dim), ["l1 ↦ λy. l1"]);
}

#[test]
fn the_cesk_machine_points_at_its_control() {
    let view = stepper("(λx. succ x) 1", "cesk", 5);
    let pointed: Vec<_> = view.rows.iter().flat_map(|row| row.term.stretches(Role::Next)).collect();
    assert_eq!(pointed, ["(λx. succ x) 1", "λx. succ x", "(λx. succ x) 1", "succ 1", "succ", "1", "succ 1"]);
    let texts: Vec<_> = registers(&view).iter().map(|register| register.text.as_str()).collect();
    assert_eq!(texts, ["x", "{x ↦ 1}", "{}", "fun(succ) : stop"]);
}

#[test]
fn the_lock_step_is_the_same_from_each_machine() {
    let program = "letrec f = λ!n. if n = 0 then 0 else f (n - 1) in f 3";
    let last_row = |semantics| {
        let Some(Block::Table(table)) = stepper(program, semantics, 1_000).blocks.pop() else {
            return Vec::new();
        };
        table.rows.last().unwrap().iter().map(|cell| cell.text.clone()).collect()
    };
    assert_eq!(last_row("c")[4], "0");
    assert!(last_row("c")[3].ends_with("l2 ↦ 3, l3 ↦ 2, l4 ↦ 1, l5 ↦ 0}⟩"));
    assert_eq!([last_row("cs"), last_row("cesk")], [last_row("c"), last_row("c")]);
}
