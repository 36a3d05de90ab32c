//! Programs that are deep, long or huge, on a stack as small as a browser's. Both Algols take each.

use contractum::Status;

use crate::support::{answer, on_small_stack};

pub fn man_or_boy(k: usize) -> String {
    format!(
        "let rec A k0 x1 x2 x3 x4 x5 = new k := k0 in
           let rec B = (k := !k - 1; A !k B x1 x2 x3 x4) in if !k <= 0 then x4 + x5 else B;
         A {k} 1 (-1) (-1) 1 0"
    )
}

fn in_both(verb: &str, program: &str, options: &[(&str, &str)], wanted: Status) {
    for lang in ["algol", "reynolds"] {
        let status =
            on_small_stack(|| answer(verb, program, &[&[("lang", lang)], options].concat()).status());
        assert_eq!(status, wanted, "{verb} in {lang}");
    }
}

#[test]
fn man_or_boy_goes_half_a_million_calls_deep() {
    let options = [("lang", "algol"), ("fuel", "200000000")];
    let value = on_small_stack(|| answer("evaluate", &man_or_boy(20), &options).get::<String>("value"));
    assert_eq!(value.as_deref(), Some("-175416"));
}

#[test]
fn a_thousand_brackets_work() {
    let triple = format!("{{true}} x := {}0{} {{x = 1000}}", "(1 + ".repeat(1_000), ")".repeat(1_000));
    for (verb, status) in
        [("typecheck", Status::Typed), ("evaluate", Status::Done), ("verify", Status::Proved)]
    {
        in_both(verb, &triple, &[], status);
    }
}

#[test]
fn ten_thousand_statements_work() {
    let triple = format!("{{x = 0}} {} {{x = 10000}}", "x := !x + 1;".repeat(10_000));
    in_both("evaluate", &triple, &[], Status::Done);
    in_both("verify", &triple, &[], Status::Proved);
}

#[test]
fn a_hundred_thousand_blocks_work() {
    let program = format!("{}x := !y", "new y := 1 in ".repeat(100_000));
    in_both("evaluate", &program, &[("state", "x=0")], Status::Done);
}

#[test]
fn ten_thousand_blocks_of_one_name_are_verified() {
    let triple = format!("{{true}} {}x := !y {{x = 1}}", "new y := 1 in ".repeat(10_000));
    in_both("verify", &triple, &[], Status::Proved);
}

#[test]
fn what_doubles_sixty_times_is_refused() {
    let definitions: String =
        (0..60).map(|level| format!("let a{} = (a{level}; a{level});", level + 1)).collect();
    in_both("evaluate", &format!("let a0 = skip; {definitions} a60"), &[], Status::Error);
    in_both("evaluate", "new x := 2 in while true do x := !x * !x", &[], Status::OutOfFuel);
}

/// The machine refuses to hold more than sixteen million bindings, and this loop makes eighteen million.
#[test]
fn a_loop_of_tail_calls_holds_steady() {
    let program = "let rec count v a b c d e = if !v < 3000000 then (e; count v a b c d e);
                   new i := 0 in count i 1 2 3 4 (i := !i + 1)";
    let options = [("lang", "algol"), ("fuel", "1000000000")];
    assert_eq!(answer("evaluate", program, &options).status(), Status::Done);
}

/// A model refuses to hold more than eight million meanings, and this loop makes more.
#[test]
fn a_loop_in_a_model_holds_steady() {
    let program = "new i := 0 in while i < 600000 do i := i + 1";
    let options = [("lang", "reynolds"), ("semantics", "S"), ("fuel", "1000000000")];
    assert_eq!(answer("evaluate", program, &options).status(), Status::Done);
}

#[test]
fn a_long_chain_of_meanings_is_freed_on_a_small_stack() {
    let program = "let rec f n = f (succ n); succ (f 0)";
    let options = [("lang", "reynolds"), ("semantics", "S"), ("fuel", "300000")];
    assert_eq!(on_small_stack(|| answer("evaluate", program, &options).status()), Status::OutOfFuel);
}

#[test]
fn a_parallel_conditional_that_forks_for_ever_is_stopped() {
    let program = "let rec f n = pif (0? (f n)) (f n) (f (n + 1)); f 0";
    assert_eq!(answer("evaluate", program, &[("lang", "reynolds")]).status(), Status::OutOfFuel);
}
