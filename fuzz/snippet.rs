//! Any text, in the language that `FUZZ_LANGUAGE` names: no verb panics, a fault lies in the text, and what
//! is printed parses back.
#![no_main]

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::LazyLock;

use contractum::{Answer, Diagnostic, Options, Status};

const VERBS: [fn(&str, &Options) -> Answer; 10] = {
    use contractum::*;
    [evaluate, typecheck, trace, explore, derive, verify, analyse, translate, compare, render]
};

/// `step` prints another term than these were given: without annotations, with abbreviations written out, or
/// only the object that the run is at.
const REWRITTEN: [&str; 5] = ["stlc", "while", "concurrent", "algol", "ars"];

static LANGUAGE: LazyLock<String> =
    LazyLock::new(|| std::env::var("FUZZ_LANGUAGE").unwrap_or("lambda".into()));

libfuzzer_sys::fuzz_target!(|text: &str| {
    let options = Options::new().with("lang", &*LANGUAGE).with("fuel", 20).with("max-nodes", 12);
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    let answer = VERBS[hasher.finish() as usize % VERBS.len()](text, &options);
    for Diagnostic { span, .. } in answer.get::<Vec<_>>("diagnostics").unwrap_or_default() {
        assert!(span.start <= span.end && span.end <= text.encode_utf16().count(), "{span:?}");
    }
    parses_back(text, &options.with("by", "alpha").with("ascii", text.len().is_multiple_of(2)));
});

fn parses_back(text: &str, options: &Options) {
    // Under some directives `step` prints another term than the program, or a machine's state.
    let is_program = |line: &&str| {
        !line.contains("===")
            && !line.trim_start().starts_with("~~~")
            && line.split('#').skip(1).all(|it| it.starts_with(char::is_numeric))
    };
    let text = &text.split(['\n', '\r']).filter(is_program).collect::<Vec<_>>().join("\n");
    let compared = |second: &str| contractum::compare(&format!("{text}\n===\n{second}"), options);
    let Some(printed) = contractum::step(text, options).get::<String>("term") else { return };
    // A numeral can print as more brackets than a source may nest.
    if printed.matches('(').count() > 1_000 {
        return;
    }
    let again = compared(&printed);
    let is_settled =
        || contractum::step(&printed, options).get::<String>("term").is_none_or(|it| it == printed);
    // The second of two programs sees the definitions of the first, which may bind a name that is printed free.
    let holds_alone = || contractum::compare(&format!("{printed}\n===\n{text}"), options).status().holds();
    let holds = again.status().holds()
        || holds_alone()
        || (again.status() == Status::Different && REWRITTEN.contains(&&**LANGUAGE) && is_settled());
    assert!(holds || compared(text).status() == Status::Error, "{text:?} prints as {printed:?}: {again:?}");
}
