//! Helpers that the tests share.

use std::path::PathBuf;

use contractum::{Answer, Diagnostic, Options};
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

/// Calls a verb by name, and gives its JSON.
pub fn ask(verb: &str, source: &str, options: &[(&str, &str)]) -> Value {
    serde_json::from_str(&answer(verb, source, options).to_json()).unwrap()
}

pub fn answer(verb: &str, source: &str, options: &[(&str, &str)]) -> Answer {
    let verb = match verb {
        "evaluate" => contractum::evaluate,
        "typecheck" => contractum::typecheck,
        "step" => contractum::step,
        "trace" => contractum::trace,
        "explore" => contractum::explore,
        "derive" => contractum::derive,
        "verify" => contractum::verify,
        "analyse" => contractum::analyse,
        "translate" => contractum::translate,
        "compare" => contractum::compare,
        _ => panic!("no verb {verb}"),
    };
    verb(source, &options.iter().fold(Options::new(), |all, (name, value)| all.with(name, value)))
}

/// Whether two terms are equal up to bound names.
pub fn alpha_equal(lang: &str, left: &str, right: &str) -> bool {
    left == right
        || ask("compare", &format!("{left}\n===\n{right}"), &[("lang", lang), ("by", "alpha")])["status"]
            == "equivalent"
}

/// The same random cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2014), failure_persistence: None, ..Config::default() }
}

/// The entries of a folder of the project, in order.
pub fn files_in(folder: &str) -> Vec<PathBuf> {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(folder);
    let mut files: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}

/// The value at a dotted path, such as `steps.0.rule` or `steps.length`.
pub fn lookup(value: &Value, path: &str) -> Option<Value> {
    path.split('.').try_fold(value.clone(), |value, key| match (&value, key.parse::<usize>()) {
        (Value::Array(items), _) if key == "length" => Some(items.len().into()),
        (Value::Array(items), Ok(index)) => items.get(index).cloned(),
        _ => value.get(key).cloned(),
    })
}

/// The value of the first `#name` line.
pub fn directive<'a>(source: &'a str, name: &str) -> Option<&'a str> {
    source.lines().find_map(|line| line.strip_prefix(&format!("#{name} "))).map(str::trim)
}

/// Runs a job with no more stack than a browser's worker has.
pub fn on_small_stack<T: Send>(job: impl FnOnce() -> T + Send) -> T {
    let thread = std::thread::Builder::new().stack_size(500_000);
    std::thread::scope(|scope| thread.spawn_scoped(scope, job).unwrap().join().unwrap())
}

/// Each faulty program with its status, and the place, message and help of its first diagnostic.
pub fn complaints(lang: &str, verb: &str, programs: &[&str]) -> String {
    let complaint = |program: &&str| {
        let answer = answer(verb, program, &[("lang", lang)]);
        let Diagnostic { message, span, help, .. } =
            answer.get::<Vec<_>>("diagnostics").expect(program).remove(0);
        let (status, help) = (answer.status(), help.unwrap_or_default());
        format!("> {program}\n{status:?} at {}:{}: {message}\nhelp: {help}\n", span.line, span.column)
    };
    programs.iter().map(complaint).collect::<Vec<_>>().join("\n")
}
