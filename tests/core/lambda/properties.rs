//! The metatheory, on random terms.

use proptest::prelude::*;
use serde_json::Value;

use super::{ask, terms};
use crate::support::{alpha_equal, seeded};

const STRATEGIES: [&str; 7] =
    ["normal-order", "applicative", "head", "call-by-name", "call-by-value", "right-to-left", "call-by-need"];

fn open() -> impl Strategy<Value = String> {
    terms(&["x", "y", "x'"])
}

/// Mostly closed terms, on which the weak strategies get far.
fn programs() -> impl Strategy<Value = String> {
    let arguments = ["I", "2", "true", "omega", "(I I)", "(2 I)", r"(\a b. b a)", "z"];
    let argument = || prop::sample::select(arguments.to_vec());
    (open(), argument(), argument(), argument())
        .prop_map(|(body, x, y, z)| format!(r"(\x y x'. {body}) {x} {y} {z}"))
}

fn same(left: &Value, right: &Value) -> bool {
    alpha_equal("lambda", left.as_str().unwrap(), right.as_str().unwrap())
}

fn run(term: &str, strategy: &str) -> Value {
    ask("trace", term, &[("strategy", strategy), ("fuel", "40")])
}

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

fn text(term: &Value) -> &str {
    term.as_str().unwrap()
}

fn count_rule(derivation: &Value, rule: &str) -> u64 {
    let above: u64 = items(&derivation["premises"]).iter().map(|premise| count_rule(premise, rule)).sum();
    above + u64::from(derivation["rule"] == rule)
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn what_is_printed_parses_again(term in open(), ascii in prop::sample::select(&["on", "off"][..])) {
        let result = ask("step", &term, &[("ascii", ascii)]);
        prop_assert!(alpha_equal("lambda", &term, text(&result["term"])));
        // A reduct that was printed with a captured variable would have other reducts of its own.
        for (index, step) in items(&result["steps"]).iter().enumerate() {
            let again = ask("step", text(&step["term"]), &[]);
            let taken = ask("step", &term, &[("path", &index.to_string())]);
            prop_assert_eq!(items(&again["steps"]).len(), items(&taken["steps"]).len());
            for (one, other) in items(&again["steps"]).iter().zip(items(&taken["steps"])) {
                prop_assert!(same(&one["term"], &other["term"]));
            }
        }
    }

    #[test]
    fn a_strategy_takes_the_offered_step_that_names_it(term in programs(), eta in any::<bool>()) {
        let eta = ("eta", if eta { "on" } else { "off" });
        let offered = ask("step", &term, &[eta]);
        for strategy in &STRATEGIES[..6] {
            let taken = ask("trace", &term, &[("strategy", strategy), ("fuel", "1"), eta]);
            let named = items(&offered["steps"]).iter().filter(|step| items(&step["strategies"]).contains(&(*strategy).into()));
            let named: Vec<_> = named.map(|step| &step["term"]).collect();
            prop_assert_eq!(named, items(&taken["steps"]).iter().map(|step| &step["term"]).collect::<Vec<_>>());
        }
    }

    #[test]
    fn the_machines_end_where_the_stepper_does(
        term in prop_oneof![open(), programs()],
        option in prop::sample::select(&[("eta", "off"), ("eta", "on"), ("values", "variables")][..]),
    ) {
        for strategy in STRATEGIES {
            let stepped = ask("trace", &term, &[("strategy", strategy), ("fuel", "40"), option]);
            if stepped["status"] != "out-of-fuel" {
                let fast = ask("evaluate", &term, &[("strategy", strategy), ("fuel", "1000"), option]);
                prop_assert_eq!((&fast["status"], &fast["value"]), (&stepped["status"], &stepped["value"]), "{}", strategy);
                prop_assert!(same(&fast["term"], &stepped["term"]), "{}: {}", strategy, fast["term"]);
                let counted = ask("analyse", &term, &[("analysis", "count"), ("strategy", strategy), ("fuel", "1000"), option]);
                let steps = if stepped["status"] == "diverges" { &Value::Null } else { &stepped["count"] };
                prop_assert_eq!(&counted["count"], steps, "{}", strategy);
            }
        }
    }

    #[test]
    fn complete_graphs_are_confluent_and_normal_order_finds_the_normal_form(term in open()) {
        let graph = ask("explore", &term, &[("max-nodes", "100")]);
        prop_assert!(graph["status"] == "truncated" || graph["confluent"] == true);
        for last in items(&graph["finals"]) {
            prop_assert!(same(last, &ask("evaluate", &term, &[])["term"]));
        }
    }

    #[test]
    fn big_steps_agree_with_both_by_value_strategies(term in programs()) {
        let (small, big) = (run(&term, "call-by-value"), ask("derive", &term, &[("fuel", "40")]));
        if small["status"] == "done" || small["status"] == "stuck" {
            prop_assert_eq!(&big["status"], &small["status"]);
            prop_assert!(same(&big["term"], &small["term"]));
        }
        if small["status"] == "done" {
            let reversed = run(&term, "right-to-left");
            prop_assert!(same(&reversed["term"], &small["term"]));
            prop_assert_eq!(&reversed["count"], &small["count"]);
            prop_assert_eq!(&small["count"], count_rule(&big["derivation"], "app"));
        }
    }

    #[test]
    fn need_ends_when_name_does_in_no_more_steps(term in programs()) {
        let (by_name, by_need) = (run(&term, "call-by-name"), run(&term, "call-by-need"));
        if by_name["status"] == "done" {
            prop_assert_eq!(&by_need["status"], "done");
            prop_assert!(by_need["count"].as_u64() <= by_name["count"].as_u64());
        }
    }

    #[test]
    fn parallel_steps_close_at_the_complete_development(term in open()) {
        prop_assume!(ask("analyse", &term, &[])["redexCount"].as_u64() <= Some(4));
        let developed = ask("analyse", &term, &[("analysis", "development")]);
        for step in items(&ask("step", &term, &[("semantics", "parallel")])["steps"]) {
            for (from, to) in [(&*term, text(&step["term"])), (text(&step["term"]), text(&developed["term"]))] {
                prop_assert_eq!(&ask("compare", &format!("{from}\n===\n{to}"), &[("by", "parallel")])["status"], "equivalent");
            }
        }
        let graph = ask("explore", &term, &[("semantics", "parallel"), ("max-nodes", "30")]);
        prop_assert!(graph["status"] == "truncated" || graph["properties"]["diamond"] == true);
    }

    #[test]
    fn labelled_reduction_ends_at_the_complete_development(term in open()) {
        let labelled = ask("trace", &term, &[("semantics", "labelled")]);
        prop_assert_eq!(&labelled["status"], "done");
        prop_assert!(same(&labelled["term"], &ask("analyse", &term, &[("analysis", "development")])["term"]));
    }

    #[test]
    fn steps_add_no_free_variables(term in open()) {
        let before = ask("analyse", &term, &[]);
        for step in items(&ask("step", &term, &[("eta", "on")])["steps"]) {
            let after = ask("analyse", text(&step["term"]), &[]);
            prop_assert!(items(&after["free"]).iter().all(|name| items(&before["free"]).contains(name)));
        }
    }

    #[test]
    fn the_prelude_does_arithmetic(
        n in 0..6_u32,
        m in 0..4_u32,
        encoding in prop::sample::select(&["church", "scott"][..]),
    ) {
        let program = format!("([plus {n} {m}, minus {n} {m}, mult {n} {m}, exp {n} {m}, pred {n}], [leq {n} {m}, eqnat {n} {m}])");
        let numbers = [n + m, n.saturating_sub(m), n * m, n.pow(m), n.saturating_sub(1)];
        let result = ask("evaluate", &program, &[("encoding", encoding), ("read", "([numeral], [boolean])")]);
        prop_assert_eq!(&result["value"], &format!("({numbers:?}, {:?})", [n <= m, n == m]));
    }
}
