//! Terms that are deep, long or huge, on a stack as small as a browser's.

use serde_json::Value;

use super::ask;
use crate::support::{answer, on_small_stack};

fn status(verb: &str, program: &str, options: &[(&str, &str)]) -> Value {
    on_small_stack(|| ask(verb, program, options))["status"].clone()
}

#[test]
fn a_thousand_brackets_work() {
    let program = format!("{}x{}", "I (".repeat(1_000), ")".repeat(1_000));
    assert_eq!(on_small_stack(|| ask("evaluate", &program, &[]))["term"], "x");
}

#[test]
fn a_result_too_deep_to_read_again_is_refused_for_that() {
    let printed = ask("evaluate", "7777", &[]);
    let again = on_small_stack(|| ask("evaluate", printed["term"].as_str().unwrap(), &[]));
    assert_eq!(again["diagnostics"][0]["message"], "the brackets are nested too deeply");
}

#[test]
fn a_hundred_thousand_binders_work() {
    let program = format!(r"(\y. {}y) x", r"\x. ".repeat(100_000));
    for verb in ["evaluate", "trace"] {
        let result = on_small_stack(|| ask(verb, &program, &[]));
        assert!(result["term"].as_str().unwrap().ends_with(". x"), "{verb}");
        assert!(!result["term"].as_str().unwrap().contains("λx."), "{verb}");
    }
}

#[test]
fn ten_thousand_bindings_work() {
    let bindings: String = (0..10_000).map(|n| format!("a{} = S a{n}\n", n + 1)).collect();
    for program in [format!("a0 = 0\n{bindings}a10000"), format!("let a0 = 0\n{bindings}in a10000")] {
        assert_eq!(on_small_stack(|| ask("evaluate", &program, &[]))["value"], "10000");
    }
}

#[test]
fn a_deep_normal_form_survives_the_collector() {
    assert_eq!(on_small_stack(|| ask("evaluate", "18 2", &[]))["value"], "262144");
    let by_value = [("strategy", "call-by-value")];
    assert_eq!(on_small_stack(|| ask("evaluate", "mult 300 301 not true", &by_value))["term"], "λt. λf. t");
}

#[test]
fn a_run_goes_on_after_looking_for_a_loop() {
    for strategy in ["normal-order", "call-by-name", "call-by-need", "call-by-value", "right-to-left"] {
        assert_eq!(
            ask("evaluate", "18 2 I true", &[("strategy", strategy)])["term"],
            "λt. λf. t",
            "{strategy}"
        );
    }
}

#[test]
fn doubling_sixty_times_is_refused() {
    let doubled: String = (0..60).map(|n| format!("d{} = d{n} d{n};", n + 1)).collect();
    assert_eq!(status("evaluate", &format!("d0 = x; {doubled} d60"), &[]), "error");
    assert_eq!(status("evaluate", &format!("d0 = x; {doubled} d3"), &[]), "done");
    let substituted = format!("{}x", "[x x/x]".repeat(60));
    assert_eq!(status("evaluate", &substituted, &[]), "error");
    assert_eq!(status("evaluate", r"60 (\x. f x x) y", &[("strategy", "applicative")]), "out-of-fuel");
}

#[test]
fn a_term_that_grows_deeper_takes_all_its_fuel() {
    for program in ["Y f", r"(\x. x x x) (\x. x x x)"] {
        // The numeral makes the term too large to be listed many times.
        let result = answer("trace", &format!("g 100000 ({program})"), &[("lang", "lambda")]);
        assert_eq!(result.get("count"), Some(10_000), "{program}");
    }
}

/// A large term is held open at its redex. Padding must change neither the steps nor where a loop is seen.
#[test]
fn large_terms_step_as_small_ones_do() {
    let programs =
        ["minus 3 (pred 2) I I", r"fst (I I, 2 I) (\x. I x) y", "I (I Omega)", r"(\x y. x (I y)) I"];
    let strategies =
        ["normal-order", "applicative", "head", "call-by-name", "call-by-value", "right-to-left"];
    for (program, strategy) in
        programs.iter().flat_map(|program| strategies.map(|strategy| (program, strategy)))
    {
        let run = |padding: usize| {
            let padded = format!(r"{program} (\p. q {})", "r ".repeat(padding));
            let result = ask("trace", &padded, &[("strategy", strategy)]);
            let terms = result["steps"].as_array().unwrap().iter().map(|step| step["term"].as_str().unwrap());
            (result["status"].clone(), terms.map(|term| term.replace(" r", "")).collect::<Vec<_>>())
        };
        assert_eq!(run(600), run(0), "{program} {strategy}");
    }
}

#[test]
fn steps_are_counted_without_keeping_the_terms() {
    let factorial = include_str!("../../../benches/terms/fact7.lam");
    assert_eq!(ask("analyse", factorial, &[("analysis", "count")])["count"], 1_905_806);
    assert_eq!(status("analyse", factorial, &[("analysis", "count"), ("fuel", "1905805")]), "out-of-fuel");
}
