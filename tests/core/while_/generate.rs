//! Random programs over `x`, `y` and `z`.

use proptest::prelude::*;
use proptest::sample::select;

use super::model::State;

fn variable() -> impl Strategy<Value = &'static str> {
    select(&["x", "y", "z"][..])
}

pub fn term() -> impl Strategy<Value = String> {
    let leaf =
        prop_oneof![3 => variable().prop_map(String::from), 2 => (-2..4).prop_map(|n| format!("({n})"))];
    leaf.prop_recursive(2, 4, 2, |inner| {
        let operator = select(&["+", "-", "+", "-", "+", "-", "*", "/", "%"][..]);
        (inner.clone(), operator, inner)
            .prop_map(|(left, operator, right)| format!("({left} {operator} {right})"))
    })
}

pub fn formula() -> impl Strategy<Value = String> {
    let comparison = (variable(), select(&["=", "!=", "<", "<=", ">", ">="][..]), term());
    comparison.prop_map(|(left, sign, right)| format!("{left} {sign} {right}")).prop_recursive(
        1,
        2,
        2,
        |inner| {
            let connective = select(&["/\\", "\\/", "=>", "/\\ ~"][..]);
            (inner.clone(), connective, inner)
                .prop_map(|(left, sign, right)| format!("({left}) {sign} ({right})"))
        },
    )
}

/// A command, with its annotations and without.
pub fn annotated() -> impl Strategy<Value = (String, String)> {
    let assignment = (variable(), term()).prop_map(|(name, term)| format!("{name} := {term}"));
    let leaf =
        prop_oneof![1 => Just("skip".to_owned()), 6 => assignment].prop_map(|text| (text.clone(), text));
    leaf.prop_recursive(3, 8, 2, |inner| {
        let both = |write: &dyn Fn(&str, &str) -> String, one: (String, String), other: (String, String)| {
            (write(&one.0, &other.0), write(&one.1, &other.1))
        };
        let variant = proptest::option::weighted(0.3, term());
        prop_oneof![
            3 => (inner.clone(), inner.clone()).prop_map(move |(one, other)| both(&|a, b| format!("({a}); ({b})"), one, other)),
            2 => (formula(), inner.clone(), inner.clone())
                .prop_map(move |(guard, one, other)| both(&|a, b| format!("if {guard} then ({a}) else ({b})"), one, other)),
            2 => (formula(), formula(), variant, inner.clone()).prop_map(|(guard, invariant, variant, (noted, plain))| {
                let variant = variant.map(|term| format!("variant {term}")).unwrap_or_default();
                (format!("while {guard} invariant {invariant} {variant} do ({noted})"), format!("while {guard} do ({plain})"))
            }),
            1 => (formula(), any::<bool>(), inner).prop_map(|(assertion, first, (noted, plain))| {
                (if first { format!("({{{assertion}}} ({noted}))") } else { format!("(({noted}) {{{assertion}}})") }, plain)
            }),
        ]
    })
}

pub fn command() -> impl Strategy<Value = String> {
    annotated().prop_map(|(_, plain)| plain)
}

pub fn state() -> impl Strategy<Value = State> {
    [-4..5i128, -4..5, -4..5]
        .prop_map(|values| ["x", "y", "z"].map(String::from).into_iter().zip(values).collect())
}
