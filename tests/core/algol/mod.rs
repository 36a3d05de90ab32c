//! Idealized Algol with active expressions, and what both Algols share.

pub mod common;
pub mod generate;
mod limits;
pub mod messages;
mod properties;

use generate::ALGOL;

/// Theorem 2.3 as printed lets `(setref! y E)` be an evaluation context for a parameter `y`. Then `!x` is read
/// before β in one reduct, and can never be read after β in the other.
#[test]
fn the_counterexample_to_church_rosser_has_one_normal_form() {
    let phrase = r"\z. (\y. new x := 0 in y := !x) (if0 !z z z)";
    let offered = ALGOL.ask("step", phrase, &[]);
    assert_eq!(offered["steps"].as_array().unwrap().len(), 1, "only β applies");
    let graph = ALGOL.ask("explore", phrase, &[]);
    assert_eq!(graph["finals"], serde_json::json!(["λz. new x := 0 in if0 !z z z := !x"]));

    // The reduct that the printed rule would allow has another normal form.
    let early = r"\z. (\y. new x := 0 in y := 0) (if0 !z z z)";
    assert_eq!(
        ALGOL.ask("compare", &format!("{phrase}\n===\n{early}"), &[("by", "conversion")])["status"],
        "different"
    );

    // With a block's variable as the target, the context is an evaluation context as before.
    assert_eq!(ALGOL.ask("step", "new y := 0 in new x := 0 in y := !x", &[])["steps"][0]["rule"], "D");
}

#[test]
fn a_definition_in_an_assertion_is_no_variable() {
    let run = ALGOL.ask("evaluate", "let N = 3; {true} x := N {x = N}", &[]);
    assert_eq!((run["state"].get("N"), run["state"]["x"].as_str()), (None, Some("3")));
}

#[test]
fn man_or_boy_gives_knuths_numbers() {
    for (k, value) in [1, 0, -2, 0, 1, 0, 1, -1, -10, -30, -67].into_iter().enumerate() {
        assert_eq!(
            ALGOL.ask("evaluate", &limits::man_or_boy(k), &[("fuel", "100000")])["value"],
            value.to_string()
        );
    }
}
