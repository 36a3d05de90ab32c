//! Deep, long and endless programs, on a browser's stack.

use serde_json::Value;

use super::{STRATEGIES, run};
use crate::support::on_small_stack;

fn evaluate(program: &str, strategy: &str) -> Value {
    on_small_stack(|| run("evaluate", program, &[("strategy", strategy)]))
}

#[test]
fn a_recursion_may_be_a_million_deep() {
    let sum = "let rec sum n = if n = 0 then 0 else n + sum (n - 1); sum 1000000";
    let length = "let rec down n = if n = 0 then [] else n :: down (n - 1); head (down 1000000)";
    for strategy in [STRATEGIES[0], STRATEGIES[2]] {
        assert_eq!(evaluate(sum, strategy)["value"], "500000500000");
        assert_eq!(evaluate(length, strategy)["value"], "1000000");
    }
}

/// It makes more cells than the machine may hold at once.
#[test]
fn a_loop_holds_steady_in_memory() {
    let program = "let rec loop n a = if n = 0 then a else loop (n - 1) (a + 2); loop 3000000 0";
    assert_eq!(run("evaluate", program, &[("fuel", "30000000")])["value"], "6000000");
}

#[test]
fn long_integers_outlive_collections() {
    let program = "let rec fact n = if n = 0 then 1 else n * fact (n - 1); (fact 6000 / fact 5999, fact 21)";
    assert_eq!(evaluate(program, STRATEGIES[0])["value"], "(6000, 51090942171709440000)");
}

#[test]
fn nesting_and_length_cost_no_stack() {
    let nested = |open: &str, inside: &str, close: &str| open.repeat(1000) + inside + &close.repeat(1000);
    let programs = [
        (nested("(1 + ", "0", ")"), "1000"),
        (format!("match [] with {} -> 1 | _ -> 2", nested("(", "x", " :: _)")), "2"),
        (format!(r"\x : {}. x", nested("list (", "int", ")")), "<fun>"),
        (r"\x. ".repeat(30_000) + "x", "<fun>"),
        (format!("let x = 0 in {}x", "let x = x + 1 in ".repeat(10_000)), "10000"),
        (format!("let x = 0; {}x", "let x = x + 1; ".repeat(10_000)), "10000"),
        (format!("length [{}1]", "1, ".repeat(9_999)), "10000"),
    ];
    for (program, value) in programs {
        let result = evaluate(&program, STRATEGIES[0]);
        assert!(result["value"] == value && result["type"].is_string(), "{}", &program[..30]);
    }
}

#[test]
fn what_doubles_for_ever_is_stopped() {
    let doubling = format!("let x = 1; {}x", "let x = (x, x); ".repeat(60));
    assert_eq!(evaluate(&doubling, STRATEGIES[0])["status"], "error");
    assert_eq!(evaluate("let rec f x = f (x * x); f 2", STRATEGIES[0])["status"], "out-of-fuel");
}

#[test]
fn a_value_too_large_to_read_is_still_reached() {
    let answer = evaluate("rec x. (x, x)", STRATEGIES[2]);
    assert_eq!((&answer["status"], &answer["value"]), (&"done".into(), &serde_json::Value::Null));
}

#[test]
fn steps_far_down_a_term_soon_use_up_the_work() {
    let traced = run("trace", &format!("{}1", "1 + ".repeat(30_000)), &[("fuel", "100")]);
    assert_eq!(traced["status"], "out-of-fuel");
    assert!((1..100).contains(&traced["count"].as_u64().unwrap()), "{}", traced["count"]);
}
