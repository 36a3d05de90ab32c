//! What released programs, scripts and links rely on. Add to tests/promises, but never change what is there.

use contractum::{Answer, Diagnostic, Location, Options, Status};
use serde_json::Value;

use crate::command::run;
use crate::support::lookup;

fn promised(file: &str) -> Vec<Value> {
    let all: Value =
        toml::from_str(&std::fs::read_to_string(format!("tests/promises/{file}.toml")).unwrap()).unwrap();
    all["promise"].as_array().unwrap().clone()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn assert_gives(printed: &str, promise: &Value) {
    let answer: Value = serde_json::from_str(printed).unwrap();
    for (path, wanted) in promise["gives"].as_object().unwrap() {
        assert_eq!(lookup(&answer, path).as_ref(), Some(wanted), "{path} of {promise}");
    }
}

#[test]
fn commands_give_what_they_gave() {
    for promise in promised("commands") {
        let (status, printed) = run(text(&promise["run"]), text(&promise["input"]));
        assert_eq!(promise["exits"], status, "{promise}: {printed}");
        assert!(printed.contains(text(&promise["prints"])), "{promise}: {printed}");
        if promise.get("gives").is_some() {
            assert_gives(&printed, &promise);
        }
    }
}

#[test]
fn links_open_in_the_command() {
    for promise in promised("links") {
        assert_gives(&run(&format!("evaluate index.html#{} --json", text(&promise["link"])), "").1, &promise);
    }
}

#[test]
fn every_example_that_had_a_link_still_has_it() {
    for id in std::fs::read_to_string("tests/promises/examples.txt").unwrap().split_whitespace() {
        assert_eq!(run(&format!("link #example={id} --base ."), "").0, 0, "{id}");
    }
}

#[test]
fn a_rust_program_still_compiles_and_runs() {
    let functions: [fn(&str, &Options) -> Answer; 12] = {
        use contractum::*;
        [
            evaluate, typecheck, step, trace, explore, derive, verify, analyse, translate, compare, render,
            check,
        ]
    };
    let options = Options::default().with("lang", "while").with("fuel", 10);
    for function in functions {
        let answer = function("x := (", &options).clone();
        let Diagnostic { message, span: Location { start, end, line, column, .. }, help, .. } =
            answer.get::<Vec<Diagnostic>>("diagnostics").unwrap().remove(0);
        assert!(start <= end && line == 1 && column >= 1 && !message.is_empty() && help.is_some());
        assert!(answer.status() == Status::Error && !answer.status().holds());
    }
    let answer = contractum::evaluate("x := 1", &options);
    assert!(answer.to_json().contains(r#""status":"done""#) && answer.to_string().starts_with("Done"));
    assert!(contractum::known_options().any(|(name, _help)| name == "max-nodes"));

    use Status::*;
    let holding = [Done, Typed, Untyped, Ok, Complete, Proved, Equivalent];
    let others =
        [Stuck, Diverges, OutOfFuel, IllTyped, Truncated, Refuted, Unproved, Unknown, Different, Error];
    assert!(holding.iter().all(|it| it.holds()) && !others.iter().any(|it| it.holds()));
}
