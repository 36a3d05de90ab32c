//! The metatheory, on random terms and types.

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::Value;

use super::generate::{programs, types};
use super::{STRATEGIES, ask, text, types_agree};
use crate::support::{alpha_equal, seeded};

const CASTS: (&str, &str) = ("system", "casts");

/// The last entry of the context, the subject and the classifier of a conclusion.
fn judged(tree: &Value) -> [&str; 3] {
    let (context, judgement) = text(&tree["conclusion"]).split_once(" ⊢ ").unwrap();
    let (subject, classifier) = judgement.rsplit_once(" : ").unwrap();
    [context.rsplit(", ").next().unwrap(), subject, classifier]
}

/// The term of a derivation, with a cast for each conversion.
fn with_casts(tree: &Value) -> String {
    let premise = |index: usize| &tree["premises"][index];
    match text(&tree["rule"]) {
        "t-lam" => format!(r"(\{}. {})", judged(premise(1))[0], with_casts(premise(1))),
        "t-tlam" => format!(r"(\{}. {})", judged(premise(0))[0], with_casts(premise(0))),
        "t-app" => format!("({} {})", with_casts(premise(0)), with_casts(premise(1))),
        "t-tapp" => format!("({} [{}])", with_casts(premise(0)), judged(premise(1))[1]),
        "t-conv" | "t-cast" => format!("(cast {} to {})", with_casts(premise(0)), judged(tree)[2]),
        _ => judged(tree)[1].into(),
    }
}

fn explicit() -> impl Strategy<Value = String> {
    programs(true, None, 2).prop_map(|program| with_casts(&ask("typecheck", &program, &[])["derivation"]))
}

/// Checks that each equality of a derivation holds, and that `eq-trans` and `eq-sym` join the right sides.
fn check_equalities(tree: &Value) {
    let sides = |tree: &Value| text(&tree["conclusion"]).split(" = ").map(Value::from).collect::<Vec<_>>();
    let premises: Vec<_> =
        tree["premises"].as_array().unwrap().iter().inspect(|it| check_equalities(it)).map(sides).collect();
    let own = sides(tree);
    assert!(types_agree("beta", &own[0], &own[1]));
    let joined = match (text(&tree["rule"]), &premises[..]) {
        ("eq-trans", [first, second]) => {
            vec![[&own[0], &first[0]], [&first[1], &second[0]], [&second[1], &own[1]]]
        }
        ("eq-sym", [only]) => vec![[&own[0], &only[1]], [&own[1], &only[0]]],
        ("eq-refl", []) => vec![[&own[0], &own[1]]],
        (rule, premises) => return assert_eq!(premises.len(), usize::from(rule != "eq-beta")),
    };
    assert!(joined.iter().all(|[one, other]| types_agree("alpha", one, other)));
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn steps_of_types_keep_the_kind_and_end_in_one_normal_form(program in types()) {
        let run = ask("trace", &program, &[("ascii", "on")]);
        prop_assert!(run["kinds"].as_array().unwrap().iter().all(|kind| kind == "*"));
        let graph = ask("explore", &program, &[("max-nodes", "300")]);
        prop_assert_ne!(&graph["cyclic"], true);
        for last in graph["finals"].as_array().unwrap() {
            prop_assert!(alpha_equal("fomega", text(last), text(&run["term"])));
        }
    }

    #[test]
    fn convertible_types_get_a_derivation(program in types(), steps in 0..4usize) {
        let reduct = ask("trace", &program, &[("fuel", &steps.to_string())]);
        for pair in [[&*program, text(&reduct["term"])], [text(&reduct["term"]), &program]] {
            check_equalities(&ask("compare", &pair.join("\n===\n"), &[("by", "beta")])["derivation"]);
        }
    }

    #[test]
    fn steps_keep_the_type_up_to_conversion(program in programs(true, None, 2), strategy in select(STRATEGIES)) {
        let run = ask("trace", &program, &[("strategy", strategy), ("fuel", "20")]);
        prop_assert!(run["types"].as_array().unwrap().iter().all(|found| types_agree("alpha", found, &run["type"])));
        prop_assert!(run["type"].is_string());
    }

    #[test]
    fn under_casts_steps_keep_the_type_literally(program in explicit(), strategy in select(STRATEGIES)) {
        let run = ask("trace", &program, &[CASTS, ("strategy", strategy), ("fuel", "20")]);
        prop_assert!(run["types"].as_array().unwrap().iter().all(|found| types_agree("alpha", found, &run["type"])));
        prop_assert!(types_agree("beta", &run["type"], &ask("typecheck", &program, &[])["type"]));
        prop_assert!(run["type"].is_string());
    }

    #[test]
    fn a_closed_typed_term_is_a_value_or_has_a_step(program in programs(true, None, 3), strategy in select(&STRATEGIES[4..])) {
        prop_assert_eq!(&ask("evaluate", &program, &[("strategy", strategy)])["status"], "done");
    }

    #[test]
    fn casts_do_not_change_the_normal_form(program in explicit()) {
        let normal = ask("evaluate", &program, &[]);
        let compared = ask("compare", &format!("{program}\n===\n{}", text(&normal["term"])), &[("by", "beta")]);
        prop_assert_eq!(&compared["status"], "equivalent");
    }

    #[test]
    fn erasure_commutes_with_normalising(program in programs(true, None, 3)) {
        let untyped = crate::support::ask("evaluate", text(&ask("translate", &program, &[])["source"]), &[]);
        let erased = ask("translate", text(&ask("evaluate", &program, &[])["term"]), &[]);
        prop_assert!(alpha_equal("lambda", text(&untyped["term"]), text(&erased["term"])));
    }

    #[test]
    fn what_is_printed_parses_again(program in programs(true, None, 3), ascii in select(&["on", "off"][..])) {
        let printed = ask("step", &program, &[("ascii", ascii)]);
        for field in ["term", "folded"] {
            prop_assert!(alpha_equal("fomega", &program, text(&printed[field])));
        }
    }

    /// A large term is held open at its redex, and a small one is searched from its root.
    #[test]
    fn the_size_of_a_term_does_not_change_its_steps(program in explicit(), strategy in select(STRATEGIES)) {
        let rules = |padding: usize| {
            let padded = format!(r"(\pad:{}A. {program}) \u:A. u", "A -> ".repeat(padding));
            let kept = format!(r"cast {padded} to {}A", "A -> ".repeat(padding));
            ask("trace", &kept, &[("strategy", strategy), ("fuel", "25")])["rules"].clone()
        };
        prop_assert_eq!(rules(0), rules(300));
    }
}
