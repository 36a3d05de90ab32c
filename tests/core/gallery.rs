//! Every example has a title and a note, and holds to its `#expect` lines under its view's verb.

use serde_json::Value;

use crate::support::{alpha_equal, ask, directive, files_in, lookup};

fn verb_of(view: &str) -> &str {
    match view {
        "result" => "evaluate",
        "steps" => "trace",
        "graph" | "tree" => "explore",
        "types" => "typecheck",
        "derivation" => "derive",
        "proof" => "verify",
        "analysis" => "analyse",
        "translation" => "translate",
        other => other,
    }
}

#[test]
fn every_example_gives_what_it_expects() {
    let examples: Vec<_> =
        files_in("www/examples").iter().flat_map(|folder| files_in(folder.to_str().unwrap())).collect();
    assert!(!examples.is_empty());
    for path in examples {
        let source = std::fs::read_to_string(&path).unwrap();
        let name = path.display();
        let (heading, _) = source.split_once("*/").unwrap_or_default();
        assert!(
            heading.starts_with("/* ") && heading.trim().lines().count() > 1,
            "{name} has no title and note"
        );

        let result = ask(verb_of(directive(&source, "view").unwrap()), &source, &[]);
        let expectations: Vec<_> =
            source.lines().filter_map(|line| directive(line, "expect")?.split_once(' ')).collect();
        assert!(!expectations.is_empty(), "{name} expects nothing");
        for (field, wanted) in expectations {
            let got = match lookup(&result, field) {
                Some(Value::String(text)) => text,
                other => other.unwrap_or_default().to_string(),
            };
            let lang = directive(&source, "lang").unwrap();
            let agrees = got == wanted || (field.ends_with("term") && alpha_equal(lang, wanted, &got));
            assert!(agrees, "{name}: {field} is {got}, not {wanted}");
        }
    }
}
