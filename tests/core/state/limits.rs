//! Deep, long and exploding programs, on a browser's stack.

use super::ask;
use crate::support::on_small_stack;

fn evaluated(program: &str, options: &[(&str, &str)]) -> (String, Option<String>) {
    let answer = on_small_stack(|| ask("evaluate", program, options));
    (answer["status"].as_str().unwrap().into(), answer["value"].as_str().map(String::from))
}

fn done(value: &str) -> (String, Option<String>) {
    ("done".into(), Some(value.into()))
}

#[test]
fn deep_and_long_programs_run() {
    assert_eq!(evaluated(&format!("{}0{}", "succ (".repeat(1_000), ")".repeat(1_000)), &[]), done("1000"));
    assert_eq!(
        evaluated(&format!("begin var x; {}x end", "x := x + 1; ".repeat(10_000)), &[]),
        done("10000")
    );
    assert_eq!(evaluated(&format!("{}x", r"\x. ".repeat(100_000)), &[]), ("done".into(), None));
    let sum = r"letrec sum = \n. if n = 0 then 0 else n + sum (n - 1) in sum 50000";
    assert_eq!(evaluated(sum, &[]), done("1250025000"));
}

#[test]
fn collecting_garbage_keeps_what_can_still_be_read() {
    let program = r"
        let cell = \!x. \m. m (\d. x) (sigma x. x);
        letrec chain = \n rest. if n = 0 then rest else
            let c = cell n in begin cell 0; chain (n - 1) (\d. c (\r w. r 0) + rest 0) end
        in chain 20000 (\d. 5^l) 0";
    assert_eq!(evaluated(program, &[]), done("200010005"));
}

#[test]
fn what_explodes_is_stopped() {
    let doubling = r"letrec f = \n g. if n = 0 then g else let !h = g in f (n - 1) (\d. h h) in f 60 succ";
    let squaring = r"letrec f = \n. f (n * n) in f 2";
    for program in [doubling, squaring] {
        assert_eq!(evaluated(program, &[]), ("out-of-fuel".into(), None));
    }
    let definitions: String = (1..=60).map(|n| format!("let a{n} = a{0} a{0};\n", n - 1)).collect();
    assert_eq!(evaluated(&format!("let a0 = 0^l;\n{definitions}a60"), &[]).0, "error");
}

#[test]
fn a_late_repeat_is_noticed() {
    let program = r"letrec f = \n. if n = 0 then f 0 else f (n - 1) in f 5000";
    assert_eq!(evaluated(program, &[("fuel", "100000")]).0, "diverges");
}
