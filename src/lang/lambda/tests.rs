//! The marks of the Steps view, which no verb gives.

use crate::Options;
use crate::engine::Window;
use crate::host::Host;
use crate::shape::{Marked, Role};

fn row(program: &str, at: usize, number: usize) -> Marked {
    let rows = Host::whole().with_source(program, &Options::new().with("lang", "lambda"), |source| {
        Ok(super::verbs::reduction(source)?.stepper(&Window { at, ..Window::default() }, true).rows)
    });
    rows.unwrap().remove(number).term
}

const PRODUCT: &str = r"two = \f x. f (f x); three = \g y. g (g (g y)); (\m n s. m (n s)) two three";

#[test]
fn the_next_function_is_unfolded_to_show_where_its_argument_lands() {
    let current = row(PRODUCT, 2, 2);
    assert_eq!(current.text, "λs. (λf. λx. f (f x)) (three s)");
    assert_eq!(current.stretches(Role::Function(0)), ["(λf. λx. f (f x))"]);
    assert_eq!(current.stretches(Role::Argument(0)), ["(three s)"]);
    assert_eq!(current.stretches(Role::Landing(0)), ["f", "f"]);
    assert_eq!(current.stretches(Role::Redex(1)), ["three s"]);
    assert!(current.stretches(Role::Landing(1)).is_empty());
    assert_eq!(row(PRODUCT, 0, 2).stretches(Role::Next), ["two (three s)"]);
}

#[test]
fn a_step_leaves_its_copies_and_renamed_binders_marked() {
    assert_eq!(row(PRODUCT, 2, 3).stretches(Role::Copy), ["three s", "three s"]);
    let renaming = r"(\y x. I y) x";
    assert_eq!(row(renaming, 0, 1).stretches(Role::Renamed), ["x'"]);
    assert!(row(renaming, 0, 2).stretches(Role::Renamed).is_empty());
}

#[test]
fn a_hidden_redex_is_marked_on_its_name() {
    assert_eq!(row("f (I a) Omega", 0, 0).stretches(Role::Redex(1)), ["Omega"]);
}

#[test]
fn shared_copies_and_residuals_have_colours() {
    let shared = row("#strategy call-by-need\nomega (I I)", 0, 1);
    assert_eq!(shared.stretches(Role::Group(1)), ["I I", "I I"]);
    let labelled = row("#semantics labelled\n(\\f. f (I a)) I", 0, 1);
    assert_eq!(labelled.stretches(Role::Group(1)), ["I a"]);
    assert_eq!(labelled.stretches(Role::Dim), ["I (I a)"]);
}
