//! The metatheory, on random terms.

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::Value;

use crate::fomega::generate::{SUCCESSOR, TYPES, Type, programs};
use crate::fomega::{self, STRATEGIES, text, types_agree};
use crate::lambda::terms;
use crate::support::{self, alpha_equal, seeded};

fn ask(verb: &str, program: &str, options: &[(&str, &str)]) -> Value {
    support::ask(verb, program, &[&[("lang", "systemf")], options].concat())
}

fn erased(program: &str) -> String {
    text(&ask("translate", program, &[])["term"]).into()
}

fn untyped(verb: &str, term: &str) -> Value {
    support::ask(verb, term, &[("lang", "lambda"), ("prelude", "off")])
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn every_step_keeps_the_type(program in programs(false, None, 2)) {
        let listed = ask("step", &program, &[]);
        prop_assert!(listed["type"].is_string());
        for step in listed["steps"].as_array().unwrap() {
            prop_assert!(types_agree("alpha", &ask("typecheck", text(&step["term"]), &[])["type"], &listed["type"]));
        }
    }

    #[test]
    fn typed_terms_have_acyclic_graphs_with_one_normal_form(program in programs(false, None, 1)) {
        let graph = ask("explore", &program, &[("max-nodes", "5000")]);
        prop_assert_eq!((&graph["status"], &graph["cyclic"]), (&"complete".into(), &false.into()));
        prop_assert_eq!(&graph["finalCount"], 1);
    }

    #[test]
    fn erasure_keeps_beta_steps_and_forgets_the_others(program in programs(false, None, 2)) {
        let before = erased(&program);
        let offered = untyped("step", &before);
        for step in ask("step", &program, &[])["steps"].as_array().unwrap() {
            let after = erased(text(&step["term"]));
            let mut reducts = offered["steps"].as_array().unwrap().iter().map(|step| text(&step["term"]));
            match text(&step["rule"]) {
                "beta" => prop_assert!(reducts.any(|reduct| alpha_equal("lambda", reduct, &after))),
                _ => prop_assert!(alpha_equal("lambda", &before, &after)),
            }
        }
    }

    #[test]
    fn data_has_a_value_and_its_erasure_the_same_normal_form(
        program in prop_oneof![programs(false, Some(Type::Nat), 3), programs(false, Some(Type::Bool), 3)],
    ) {
        let normal = ask("evaluate", &program, &[]);
        prop_assert!(normal["value"].is_string());
        let expected = untyped("evaluate", &erased(&program));
        prop_assert!(alpha_equal("lambda", &erased(text(&normal["term"])), text(&expected["term"])));
    }

    #[test]
    fn arithmetic_agrees_with_the_integers(left in 0..12u32, right in 0..12u32) {
        let plus = format!(r"let plus = \n:nat. \m:nat. n [nat] {SUCCESSOR} m;");
        let mult = r"let mult = \n:nat. \m:nat. n [nat] (plus m) 0;";
        for (operation, expected) in [("plus", left + right), ("mult", left * right)] {
            let result = ask("evaluate", &format!("{TYPES} {plus} {mult} {operation} {left} {right}"), &[]);
            prop_assert_eq!(&result["value"], &expected.to_string());
        }
    }

    #[test]
    fn simple_terms_get_the_type_and_the_steps_of_stlc(
        term in terms(&["x:a", "y:a -> a", "x':(a -> a) -> b"]),
        strategy in select(STRATEGIES),
    ) {
        let program = format!("x : a, y : a -> a, x' : (a -> a) -> b |- {term}");
        let options = [("strategy", strategy), ("fuel", "15")];
        let simple = support::ask("trace", &format!("#lang stlc\n{program}"), &options);
        let polymorphic = ask("trace", &program, &options);
        for field in ["status", "count", "term", "types"] {
            prop_assert_eq!(&simple[field], &polymorphic[field]);
        }
    }

    #[test]
    fn fomega_gives_the_same_types_and_steps(program in programs(false, None, 2), strategy in select(STRATEGIES)) {
        let [small, large] = [ask, fomega::ask].map(|ask| ask("trace", &program, &[("strategy", strategy), ("fuel", "30")]));
        prop_assert_eq!(&small["rules"], &large["rules"]);
        prop_assert!(alpha_equal("fomega", text(&small["term"]), text(&large["term"])));
        prop_assert!(types_agree("alpha", &small["type"], &large["type"]));
    }
}
