//! The metatheory, on random terms.

use proptest::prelude::*;

use super::{ask, rigid};
use crate::lambda::terms;
use crate::support::{alpha_equal, seeded};

pub const CONTEXT: &str = "x : a, y : a -> a, x' : (a -> a) -> b |-";

pub fn annotated() -> impl Strategy<Value = String> {
    terms(&["x", "y", "x'", "x y", "x:a", "y:a -> a", "x':~(a -> b)"])
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn a_reduct_has_the_original_type(term in annotated()) {
        let typed = ask("typecheck", &format!("{CONTEXT} {term}"), &[]);
        let Some(rigid) = typed.get("type").map(rigid) else { return Ok(()) };
        let steps = ask("step", &term, &[]);
        let reducts = steps["steps"].as_array().unwrap().iter().map(|step| step["term"].as_str().unwrap());
        for reduct in reducts.chain([&*term]) {
            let checked = ask("typecheck", &format!("{CONTEXT} {reduct} : {rigid}"), &[]);
            prop_assert_eq!(&checked["type"], &rigid);
        }
    }

    #[test]
    fn typed_terms_have_finite_acyclic_graphs(term in annotated()) {
        let graph = ask("explore", &format!("? |- {term}"), &[("max-nodes", "20000")]);
        if graph["type"].is_string() {
            prop_assert_eq!((&graph["status"], &graph["cyclic"]), (&"complete".into(), &false.into()));
        }
    }

    #[test]
    fn a_found_context_gives_the_found_type(term in annotated()) {
        let found = ask("typecheck", &format!("? |- {term}"), &[]);
        let Some(context) = found["context"].as_object() else { return Ok(()) };
        let entries: Vec<_> = context.iter().map(|(name, of)| format!("{name} : {}", rigid(of))).collect();
        let judgement = format!("{} |- {term} : {}", entries.join(", "), rigid(&found["type"]));
        prop_assert_eq!(&ask("typecheck", &judgement, &[])["status"], "typed");
    }

    #[test]
    fn what_is_printed_parses_again(term in annotated(), ascii in prop::sample::select(&["on", "off"][..])) {
        let printed = ask("step", &term, &[("ascii", ascii)]);
        prop_assert!(alpha_equal("stlc", &term, printed["term"].as_str().unwrap()));
    }

    #[test]
    fn erasure_commutes_with_reduction(term in annotated()) {
        let erased = ask("translate", &term, &[]);
        let untyped = crate::support::ask("trace", erased["source"].as_str().unwrap(), &[("fuel", "20")]);
        let typed = ask("trace", &term, &[("fuel", "20")]);
        if typed["status"] == "done" {
            let result = ask("translate", typed["term"].as_str().unwrap(), &[]);
            prop_assert_eq!((&typed["count"], &result["term"]), (&untyped["count"], &untyped["term"]));
        }
    }
}
