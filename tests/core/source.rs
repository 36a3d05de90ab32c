//! What all languages share: directives, options, comments, and the places of faults.

use serde_json::Value;

use crate::support::ask;

fn fault(source: &str, options: &[(&str, &str)]) -> Value {
    let result = ask("evaluate", source, options);
    assert_eq!(result["status"], "error", "{source}");
    result["diagnostics"][0].clone()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

#[test]
fn the_callers_option_wins_over_a_directive() {
    let source = "#lang lambda\n#strategy call-by-value -- eager\n(\\x y. y) Omega";
    assert_eq!(ask("evaluate", source, &[])["status"], "diverges");
    assert_eq!(ask("evaluate", source, &[("strategy", "call-by-name")])["status"], "done");
}

#[test]
fn options_of_no_use_are_ignored() {
    let source = "#lang while\n#view graph\n#expect value x=1\n#strategy first\nx := 1";
    assert_eq!(ask("evaluate", source, &[("eta", "on"), ("max-nodes", "1")])["value"], "x=1");
}

#[test]
fn an_unknown_name_or_value_lists_the_known_ones() {
    for (source, line, column, known) in [
        ("#lang lamda\nx", 1, 7, "`lambda`"),
        ("#lang lambda\n#stratgy head\nx", 2, 1, "`strategy`"),
        ("#lang lambda\n#strategy lazy\nx", 2, 11, "`call-by-need`"),
        ("#lang lambda\n#fuel lots\nx", 2, 7, "whole number"),
        (")", 1, 1, "`while`"),
    ] {
        let found = fault(source, &[]);
        assert_eq!(
            (&found["span"]["line"], &found["span"]["column"]),
            (&line.into(), &column.into()),
            "{source}"
        );
        assert!(text(&found["help"]).contains(known), "{found}");
    }
    assert!(text(&fault("#lang lambda\nx", &[("speed", "9")])["message"]).contains("`speed`"));
}

#[test]
fn a_missing_verb_names_those_that_exist() {
    let result = ask("verify", "#lang lambda\nx", &[]);
    assert!(text(&result["diagnostics"][0]["help"]).contains("`evaluate`"), "{result}");
}

#[test]
fn comments_of_every_kind_are_passed_over() {
    let source = "-- above\n\n#lang while\nx := 0; // one\nwhile x < 3 do # two\n  x := x + 1; /* #fuel 1\n */\ny := x";
    let result = ask("trace", source, &[]);
    assert_eq!((&result["value"], &result["count"]), (&"x=3, y=3".into(), &9.into()));
}

#[test]
fn faults_are_placed_by_characters_and_utf16_units() {
    for line_break in ["\n", "\r\n", "\r"] {
        let source =
            format!("#lang lambda{line_break}{}/* 🙂 */ α )", format!("-- é{line_break}").repeat(50));
        let span = &fault(&source, &[])["span"];
        assert_eq!((&span["line"], &span["column"]), (&52.into(), &11.into()));
        assert_eq!(span["end"], source.encode_utf16().count());
    }
}

#[test]
fn brackets_and_comments_that_stay_open_are_named() {
    assert_eq!(fault("#lang lambda\nf (g x\n", &[])["message"], "this `(` is never closed");
    assert_eq!(fault("#lang lambda\nf /* x", &[])["message"], "this comment is never closed");
    let deep = format!("#lang lambda\n{}", "(".repeat(1_000_000));
    assert_eq!(fault(&deep, &[])["message"], "the brackets are nested too deeply");
}

#[test]
fn only_compare_reads_the_second_program() {
    let source = "#lang lambda\nI a\n===\na";
    assert_eq!(ask("evaluate", source, &[])["term"], "a");
    assert_eq!(ask("compare", source, &[("by", "beta")])["status"], "equivalent");
    assert_eq!(ask("compare", "#lang lambda\na", &[])["status"], "error");
}

#[test]
fn a_path_that_leads_nowhere_is_an_error() {
    for path in ["1", "0,0", "first"] {
        assert_eq!(ask("step", "#lang lambda\nI a", &[("path", path)])["status"], "error", "{path}");
    }
}
