//! The typing systems agree with each other, on random terms.

use proptest::prelude::*;
use serde_json::Value;

use super::properties::{CONTEXT, annotated};
use super::{ask, rigid, types};
use crate::lambda::terms;
use crate::support::seeded;

const ORDER: &str = "subtype a <: b; subtype b <: c; subtype d <: c;";
const SUBTYPED: &str = "x : a, y : b -> b, x' : (a -> c) -> d |-";

fn typecheck(system: &str, program: &str) -> Value {
    ask("typecheck", program, &[("system", system)])
}

fn is_subtype(lower: &str, upper: &str) -> bool {
    ask("verify", &format!("{ORDER} {lower} <: {upper}"), &[])["status"] == "proved"
}

/// The term and the type of a conclusion.
fn judged(tree: &Value) -> (&str, String) {
    let (_, judgement) = tree["conclusion"].as_str().unwrap().split_once("⊢ ").unwrap();
    let (term, assigned) = judgement.rsplit_once(" : ").unwrap();
    (term, rigid(&assigned.into()))
}

/// The term of an assignment tree, with the types of its binders and of its arguments.
fn annotate(tree: &Value) -> String {
    let premise = |index: usize| &tree["premises"][index];
    match tree["rule"].as_str().unwrap() {
        "t-lam" => {
            let (context, _) = premise(0)["conclusion"].as_str().unwrap().split_once(" ⊢").unwrap();
            let binder = context.rsplit(", ").next().unwrap();
            let (name, declared) = binder.split_once(" : ").unwrap();
            format!("(\\{name}:{}. {})", rigid(&declared.into()), annotate(premise(0)))
        }
        "t-app" => format!("(({} {})[{}])", annotate(premise(0)), annotate(premise(1)), judged(premise(1)).1),
        _ => judged(tree).0.into(),
    }
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn assignment_is_constraints_solved(term in annotated()) {
        let program = format!("{CONTEXT} {term}");
        let [assigned, solved] = ["assignment", "constraints"].map(|system| typecheck(system, &program));
        prop_assert_eq!((&assigned["type"], &assigned["reason"]), (&solved["type"], &solved["reason"]));
        let equations: Vec<&str> = solved["constraints"].as_array().unwrap().iter().map(|it| it.as_str().unwrap()).collect();
        let run = ask("trace", &format!("unify {{{}}}", equations.join(", ")), &[]);
        prop_assert_eq!(&run["reason"], &solved["reason"]);
        prop_assert_eq!(&run["count"], solved["unification"].as_array().unwrap().len());
    }

    #[test]
    fn annotating_from_the_tree_satisfies_checking_and_computation(term in annotated()) {
        let typed = typecheck("assignment", &format!("{CONTEXT} {term}"));
        let Some(goal) = typed.get("type").map(rigid) else { return Ok(()) };
        let program = format!("{CONTEXT} {}", annotate(&typed["derivation"]));
        prop_assert_eq!(&typecheck("checking", &format!("{program} : {goal}"))["status"], "typed");
        prop_assert_eq!(&typecheck("computation", &program)["type"], &goal);
    }

    #[test]
    fn subtyping_is_reflexive_and_transitive(three in prop::array::uniform3(prop::array::uniform3(types(&["a", "b", "c"], 0)))) {
        let [first, second, third] = three.map(|[one, two, three]| format!("({one} -> {two}) -> {three}"));
        prop_assert!(is_subtype(&first, &first));
        prop_assert!(!(is_subtype(&first, &second) && is_subtype(&second, &third)) || is_subtype(&first, &third));
    }

    #[test]
    fn the_subtyping_systems_agree(term in annotated(), goal in prop::option::of(types(&["a", "b", "c"], 2))) {
        let program = format!("{ORDER} {SUBTYPED} {term}{}", goal.map_or(String::new(), |goal| format!(" : {goal}")));
        let [built_in, declarative, alternating] =
            ["subtyping", "declarative", "alternating"].map(|system| typecheck(system, &program)["type"].clone());
        prop_assert_eq!((&built_in, &built_in), (&declarative, &alternating));
    }

    #[test]
    fn a_reduct_has_a_subtype(term in terms(&["x:a", "x:b", "x:c", "y:a -> c", "y:b -> b"])) {
        let run = ask("trace", &format!("{ORDER} {SUBTYPED} {term}"), &[("fuel", "10")]);
        for pair in run["types"].as_array().unwrap().windows(2).filter(|pair| pair[0].is_string()) {
            prop_assert!(is_subtype(pair[1].as_str().unwrap(), pair[0].as_str().unwrap()));
        }
    }

    #[test]
    fn bare_binders_get_types_if_any_annotation_works(term in terms(&["x:a", "x:b", "x:c", "y:a -> c", "y:b -> b"])) {
        let typed = typecheck("subtyping", &format!("{ORDER} {SUBTYPED} {term}"));
        let Some(goal) = typed["type"].as_str() else { return Ok(()) };
        let bare = ask("translate", &term, &[]);
        let program = format!("{ORDER} {SUBTYPED} {} : {goal}", bare["term"].as_str().unwrap());
        prop_assert_eq!(&typecheck("subtyping", &program)["status"], "typed");
    }
}
