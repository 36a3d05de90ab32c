//! Runs every case in tests/cases. Terms are compared up to bound names, and types up to their variables.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;

use crate::support::{alpha_equal, ask, directive, files_in, lookup};

#[derive(Deserialize)]
struct File {
    case: Vec<Case>,
}

#[derive(Deserialize)]
struct Case {
    name: String,
    verb: String,
    source: String,
    #[serde(default)]
    options: BTreeMap<String, Value>,
    expect: BTreeMap<String, Value>,
}

#[test]
fn every_case_gives_what_it_expects() {
    let mut failures = Vec::new();
    let files = files_in("tests/cases");
    for path in &files {
        let file: File = toml::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
        let name = path.file_name().unwrap().display();
        for case in &file.case {
            failures.extend(faults(case).into_iter().map(|fault| format!("{name}: {}: {fault}", case.name)));
        }
    }
    assert!(!files.is_empty());
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn faults(case: &Case) -> Vec<String> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let options: Vec<_> = case.options.iter().map(|(name, value)| (name.as_str(), text(value))).collect();
    let options: Vec<_> = options.iter().map(|(name, value)| (*name, value.as_str())).collect();
    let result = ask(&case.verb, &case.source, &options);
    let translated = result["source"].as_str().and_then(|source| directive(source, "lang"));
    let lang = translated.or(directive(&case.source, "lang")).unwrap_or_default();
    let check = |(path, wanted): (&String, &Value)| {
        let got = lookup(&result, path);
        let field = path.rsplit('.').next().unwrap();
        let agrees = got.as_ref().is_some_and(|got| matches(lang, field, wanted, got));
        (!agrees).then(|| format!("{path}: expected {wanted}, got {got:?} (status {})", result["status"]))
    };
    case.expect.iter().filter_map(check).collect()
}

fn matches(lang: &str, field: &str, wanted: &Value, got: &Value) -> bool {
    match (field, wanted, got) {
        ("finals", Value::Array(wanted), Value::Array(got)) => {
            let found = |term| got.iter().any(|other| matches(lang, "term", term, other));
            wanted.len() == got.len() && wanted.iter().all(found)
        }
        (_, Value::Array(wanted), Value::Array(got)) => {
            wanted.len() == got.len()
                && wanted.iter().zip(got).all(|(one, other)| matches(lang, field, one, other))
        }
        (_, Value::Object(wanted), Value::Object(got)) => {
            let inner = if matches!(field, "context" | "substitution") { "type" } else { "" };
            wanted.iter().all(|(key, one)| got.get(key).is_some_and(|other| matches(lang, inner, one, other)))
        }
        ("term", Value::String(wanted), Value::String(got)) => alpha_equal(lang, wanted, got),
        ("type" | "types", Value::String(wanted), Value::String(got)) if has_type_binders(lang) => {
            alpha_equal(lang, &format!(r"\v:({wanted}). v"), &format!(r"\v:({got}). v"))
        }
        ("type" | "types" | "kind", Value::String(wanted), Value::String(got)) => {
            type_words(lang, wanted) == type_words(lang, got)
        }
        _ => wanted == got,
    }
}

fn has_type_binders(lang: &str) -> bool {
    matches!(lang, "systemf" | "fomega")
}

/// The words of a type, in ASCII, with its variables numbered by first appearance.
fn type_words(lang: &str, text: &str) -> Vec<String> {
    let spellings =
        [("→", " -> "), ("⊥", "_|_"), ("×", "*"), ("⋆", "*"), ("(", " ( "), (")", " ) "), (",", " , ")];
    let spaced = spellings.iter().fold(text.to_owned(), |text, (from, to)| text.replace(from, to));
    let words: Vec<&str> = spaced.split_whitespace().collect();
    let is_variable = |word: &str| match lang {
        "algol" | "reynolds" => {
            word.starts_with(char::is_alphabetic) && word.trim_end_matches(char::is_numeric).len() == 1
        }
        _ => word.starts_with('\''),
    };
    let first_use = |word| words.iter().position(|other| other == word).unwrap().to_string();
    words.iter().map(|word| if is_variable(word) { first_use(word) } else { word.to_string() }).collect()
}
