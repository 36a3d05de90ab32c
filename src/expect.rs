//! Holds a snippet to its `#expect FIELD VALUE` lines, under its view's verb.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use crate::answer::{Answer, Status};
use crate::host::Host;
use crate::language::{Verb, View};
use crate::source::{Directive, Error, Options, Result, Text, directives};
use crate::words::{counted, in_ascii, is_in_word, list};

/// Characters of a value that are quoted in a message.
const QUOTED: usize = 200;

pub fn check(host: &Host, written: &str, options: &Options) -> Answer {
    let text = Text::new(written);
    held(host, &text, options).unwrap_or_else(|error| Answer::error(text.diagnostic(error)))
}

fn held(host: &Host, text: &Text, options: &Options) -> Result<Answer> {
    let verb = options.choice::<View>("view", text)?.verb();
    let answer = host.ask(verb, text.written(), options);
    let expectations: Vec<_> = directives(text).into_iter().filter(|line| line.name == "expect").collect();
    let expects_error = |line: &Directive| line.value.split_whitespace().eq(["status", "error"]);
    if answer.status() == Status::Error && !expectations.iter().any(expects_error) {
        return Ok(answer);
    }
    // A translated term is in the language that its `source` names.
    let translated =
        answer.get::<String>("source").and_then(|source| Options::new().setting("lang", &Text::new(&source)));
    let lang = translated.or_else(|| options.setting("lang", text)).map(|it| it.value).unwrap_or_default();
    let json = answer.to_json();
    let faults = expectations.iter().filter_map(|line| fault(host, line, &json, &lang));
    let faults: Vec<_> = faults.map(|fault| text.diagnostic(fault)).collect();
    let words = format!(
        "Under `{}`, {} of {} failed.",
        verb.name(),
        faults.len(),
        counted(expectations.len(), "expectation")
    );
    let status = if faults.is_empty() { Status::Ok } else { Status::Refuted };
    Ok(Answer::new(status)
        .with("expectations", expectations.len())
        .with("diagnostics", faults)
        .verdict(words))
}

fn fault(
    host: &Host,
    Directive { value, value_span, .. }: &Directive,
    json: &str,
    lang: &str,
) -> Option<Error> {
    let at_line = |message: String| Error::new(*value_span, message);
    let Some((field, wanted)) = value.split_once(char::is_whitespace) else {
        return Some(
            at_line("`#expect` needs a field and a value".into()).help("for example, `#expect value 6`"),
        );
    };
    let Some(found) = field.split('.').try_fold(json.to_owned(), |json, key| member(&json, key)) else {
        let fields: BTreeMap<&str, &RawValue> = serde_json::from_str(json).unwrap_or_default();
        let known = list(fields.keys().map(|name| format!("`{name}`")), "and");
        return Some(
            at_line(format!("the result has no field `{field}`"))
                .help(format!("it has {known}; `#view` picks the verb")),
        );
    };
    let (found, wanted) = (serde_json::from_str(&found).unwrap_or(found), wanted.trim());
    let alpha_equal = |left: &str, right: &str| {
        let options = Options::new().with("lang", lang).with("by", "alpha");
        host.ask(Verb::Compare, &format!("{left}\n===\n{right}"), &options).status().holds()
    };
    let is_type = field.ends_with("type");
    let agrees = words(&found, is_type) == words(wanted, is_type)
        || match field.rsplit('.').next() {
            Some("term") => alpha_equal(wanted, &found),
            // Where types bind names, two are equal if they make equal annotations.
            Some("type") => {
                found.contains(['∀', '.'])
                    && alpha_equal(&format!(r"\v:({wanted}). v"), &format!(r"\v:({found}). v"))
            }
            _ => false,
        };
    let quoted: String = found.chars().take(QUOTED).collect();
    (!agrees).then(|| at_line(format!("`{field}` is `{quoted}`, not `{wanted}`")))
}

/// The JSON under a key, an index or `length`. It is read one level at a time, as a derivation may be deep.
fn member(json: &str, key: &str) -> Option<String> {
    if let Ok(items) = serde_json::from_str::<Vec<&RawValue>>(json) {
        return if key == "length" {
            Some(items.len().to_string())
        } else {
            Some(items.get(key.parse::<usize>().ok()?)?.to_string())
        };
    }
    serde_json::from_str::<BTreeMap<String, &RawValue>>(json).ok()?.get(key).map(ToString::to_string)
}

/// Names and single symbols, whatever their spacing and spelling. A type's unknowns are numbered as they come.
fn words(text: &str, is_type: bool) -> Vec<String> {
    let characters: Vec<char> = in_ascii(text).chars().collect();
    let mut unknowns = BTreeMap::new();
    let words =
        characters.chunk_by(|one, other| is_in_word(*one) && is_in_word(*other)).map(String::from_iter);
    let numbered = words.filter(|word| !word.trim().is_empty()).map(|word| {
        let next = unknowns.len();
        if is_type && word.starts_with('\'') {
            format!("'{}", unknowns.entry(word).or_insert(next))
        } else {
            word
        }
    });
    numbered.collect()
}
