//! The properties and the relation algebra, against their definitions read as loops over all objects.

use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::{ask, seeded};

type Matrix = Vec<Vec<bool>>;

fn matrix(size: usize, holds: impl Fn(usize, usize) -> bool) -> Matrix {
    (0..size).map(|x| (0..size).map(|y| holds(x, y)).collect()).collect()
}

fn relation() -> impl Strategy<Value = Matrix> {
    (1..8usize).prop_flat_map(|size| {
        prop::collection::vec((0..size, 0..size), 0..2 * size)
            .prop_map(move |edges| matrix(size, |x, y| edges.contains(&(x, y))))
    })
}

fn compose(r: &Matrix, s: &Matrix) -> Matrix {
    matrix(r.len(), |x, z| (0..r.len()).any(|y| r[x][y] && s[y][z]))
}

fn power(r: &Matrix, exponent: usize) -> Matrix {
    (0..exponent).fold(matrix(r.len(), |x, y| x == y), |so_far, _| compose(&so_far, r))
}

fn reflexive(r: &Matrix) -> Matrix {
    matrix(r.len(), |x, y| x == y || r[x][y])
}

fn star(r: &Matrix) -> Matrix {
    power(&reflexive(r), r.len())
}

fn written(r: &Matrix) -> String {
    let pairs =
        (0..r.len()).flat_map(|x| (0..r.len()).filter(move |&y| r[x][y]).map(move |y| format!("({x},{y})")));
    (0..r.len()).map(|x| x.to_string()).chain(pairs).collect::<Vec<_>>().join("; ")
}

fn has(property: &str, r: &Matrix, x: usize) -> bool {
    let (all, many) = (|| 0..r.len(), &star(r));
    let closes = |left: &Matrix, right: &Matrix, by: &Matrix| {
        all().all(|y| all().all(|z| !(left[x][y] && right[x][z]) || all().any(|w| by[y][w] && by[z][w])))
    };
    let normal_forms = all().filter(|&y| many[x][y] && !r[y].contains(&true)).count();
    match property {
        "diamond" => closes(r, r, r),
        "relaxedDiamond" => closes(r, r, &reflexive(r)),
        "locallyConfluent" => closes(r, r, many),
        "semiConfluent" => closes(r, many, many),
        "confluent" => closes(many, many, many),
        "churchRosser" => closes(&power(r, 0), &star(&matrix(r.len(), |y, z| r[y][z] || r[z][y])), many),
        "normalising" => normal_forms > 0,
        "uniqueNormalForms" => normal_forms <= 1,
        "terminating" => !power(r, r.len())[x].contains(&true),
        _ => panic!("no property {property}"),
    }
}

fn runs(r: &Matrix, x: usize) -> usize {
    (0..r.len()).filter(|&y| r[x][y]).map(|y| runs(r, y)).sum::<usize>().max(1)
}

fn explore(program: &str) -> Value {
    ask("explore", program, &[("lang", "ars")])
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn properties_are_as_defined(whole in relation(), start in prop::option::of(0..8usize)) {
        let start = start.map(|start| start % whole.len());
        let reached = star(&whole);
        let nodes: Vec<usize> = (0..whole.len()).filter(|&x| start.is_none_or(|start| reached[start][x])).collect();
        let r = matrix(whole.len(), |x, y| nodes.contains(&x) && whole[x][y]);
        let directive = start.map(|start| format!("#start {start}\n")).unwrap_or_default();
        let (result, root) = (explore(&(directive + &written(&whole))), start.unwrap_or(0));

        let lacking = result["lacking"].as_object().unwrap();
        prop_assert_eq!(lacking.len(), 9);
        for (property, found) in lacking {
            let wanted: Vec<_> = nodes.iter().filter(|&&x| !has(property, &r, x)).map(usize::to_string).collect();
            prop_assert_eq!(found, &json!(wanted), "{}", property);
            prop_assert_eq!(&result["properties"][property], wanted.is_empty());
            prop_assert_eq!(&result["root"][property], has(property, &r, root));
        }
        let cyclic = nodes.iter().any(|&x| !has("terminating", &r, x));
        prop_assert_eq!(&result["cyclic"], cyclic);
        prop_assert_eq!(&result["confluent"], &result["properties"]["confluent"]);
        prop_assert_eq!(&result["pathCount"], &json!((!cyclic).then(|| runs(&r, root).to_string())));
        prop_assert_eq!(&result["deterministic"], r.iter().all(|row| row.iter().filter(|&&edge| edge).count() < 2));
    }

    #[test]
    fn the_properties_imply_each_other(r in relation()) {
        let result = explore(&written(&r));
        let holds = |property: &str| result["properties"][property] == true;
        for (stronger, weaker) in [
            ("diamond", "relaxedDiamond"),
            ("relaxedDiamond", "semiConfluent"),
            ("semiConfluent", "confluent"),
            ("confluent", "churchRosser"),
            ("churchRosser", "semiConfluent"),
            ("confluent", "locallyConfluent"),
            ("confluent", "uniqueNormalForms"),
            ("terminating", "normalising"),
        ] {
            prop_assert!(!holds(stronger) || holds(weaker), "{} without {}", stronger, weaker);
        }
        prop_assert!(!(holds("terminating") && holds("locallyConfluent")) || holds("confluent"));
        let closure = explore(&format!("use {{{}}}^*", written(&r)));
        prop_assert_eq!(&closure["properties"]["diamond"], holds("confluent"));
    }

    #[test]
    fn the_operators_are_as_defined(r in relation(), exponent in 0..40usize) {
        let inverse = matrix(r.len(), |x, y| r[y][x]);
        for (expression, wanted) in [
            ("r^*", star(&r)),
            ("r^*^*", star(&r)),
            ("r^+", compose(&r, &star(&r))),
            ("r^=", reflexive(&r)),
            ("r . r^-1", compose(&r, &inverse)),
            ("r | r^-1", matrix(r.len(), |x, y| r[x][y] || r[y][x])),
            (&format!("r^{exponent}"), power(&r, exponent)),
        ] {
            let source = format!("let r = {{{}}} use {expression}\n===\n{}", written(&r), written(&wanted));
            prop_assert_eq!(&ask("compare", &source, &[("lang", "ars")])["status"], "equivalent", "{}", source);
        }
    }
}
