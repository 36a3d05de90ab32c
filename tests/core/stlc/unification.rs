//! Unification, on random equations.

use proptest::prelude::*;
use serde_json::Value;

use super::{ask, types};
use crate::support::seeded;

/// A solved form as a substitution, or `None` if it is stuck.
fn unifier(last: &Value) -> Option<String> {
    let solved = ask("evaluate", last.as_str().unwrap(), &[]);
    let pairs = solved["substitution"].as_object()?.iter();
    let pairs: Vec<String> =
        pairs.map(|(name, value)| format!("{name} |-> {}", value.as_str().unwrap())).collect();
    Some(format!("{{{}}}", pairs.join(", ")))
}

proptest! {
    #![proptest_config(seeded(192))]

    #[test]
    fn every_order_gives_the_same_verdict_and_equally_general_unifiers(
        sides in prop::array::uniform4(types(&["X", "Y", "Z", "W", "V", "a", "f(X)"], 1)),
    ) {
        let [one, two, three, four] = sides;
        let graph = ask("explore", &format!("unify {one} = {two}, {three} = {four}"), &[("max-nodes", "5000")]);
        prop_assert_eq!((&graph["status"], &graph["cyclic"]), (&"complete".into(), &false.into()));
        let unifiers: Vec<_> = graph["finals"].as_array().unwrap().iter().map(unifier).collect();
        for other in &unifiers {
            prop_assert_eq!(other.is_some(), unifiers[0].is_some());
            if let Some((first, other)) = unifiers[0].as_ref().zip(other.as_ref()) {
                let compared = ask("compare", &format!("{first}\n===\n{other}"), &[("by", "generality")]);
                prop_assert_eq!(&compared["relation"], "equivalent");
            }
        }
    }
}
