//! Idealized Algol with passive expressions.

mod messages;
mod properties;

use contractum::Status;

use crate::support::{answer, on_small_stack};

#[test]
fn deep_recursion_needs_no_stack_in_any_semantics() {
    let program = "let rec down n = pif (0? n) 0 (succ (down (pred n))); down 600";
    let counted = "let rec count = if !x < 20000 then (x := !x + 1; count; y := !y + 1); count";
    for (semantics, program) in [
        ("operational", program),
        ("P", program),
        ("S", program),
        ("C", program),
        ("S", counted),
        ("C", counted),
    ] {
        let options =
            [("lang", "reynolds"), ("semantics", semantics), ("state", "x=0, y=0"), ("fuel", "50000000")];
        assert_eq!(
            on_small_stack(|| answer("evaluate", program, &options).status()),
            Status::Done,
            "{semantics}"
        );
    }
}

#[test]
fn parallel_conditionals_that_only_multiply_run_out() {
    for semantics in ["operational", "S"] {
        let options = [("lang", "reynolds"), ("semantics", semantics), ("fuel", "300000")];
        let status = on_small_stack(|| answer("evaluate", r"Y (\b. pif b b b)", &options).status());
        assert_eq!(status, Status::OutOfFuel, "{semantics}");
    }
}
