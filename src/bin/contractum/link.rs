//! Permalinks, in the three forms that docs/playground.md fixes.

use std::collections::BTreeMap;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;

use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};
use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::gallery::example;
use crate::input::Input;

/// Bytes of a short link once inflated.
const LARGEST: usize = 16_000_000;
const DAMAGED: &str = "the link is cut short or damaged; ask for it again, and copy all of it";

type Fields = BTreeMap<String, String>;

/// The part of a link after `#`.
pub fn write(Input { text, options, .. }: &Input, readable: bool) -> String {
    let escaped = |text: &str| utf8_percent_encode(text, NON_ALPHANUMERIC).to_string();
    let source = format!("src={}", escaped(&text.trim_start_matches('\u{feff}').replace("\r\n", "\n")));
    let mut link =
        options.iter().fold(source, |link, (name, value)| format!("{link}&{name}={}", escaped(value)));
    if readable {
        return link;
    }
    // Markdown drops a final `_` or `-` from an address, so pad with empty fields until there is none.
    loop {
        let packed = URL_SAFE_NO_PAD.encode(compress_to_vec(link.as_bytes(), 9));
        if !packed.ends_with(['_', '-']) {
            return format!("z={packed}");
        }
        link.push('&');
    }
}

/// What a link holds, or what is wrong with it. `None` if this is no link.
pub fn open(address: &str) -> Option<Result<Input, String>> {
    let (_, link) = address.split_once('#')?;
    let has = |name: &str| link.split('&').any(|field| field.starts_with(name));
    (has("src=") || has("z=") || has("example=")).then(|| snippet(link))
}

fn snippet(link: &str) -> Result<Input, String> {
    let mut outer = fields(link)?;
    let mut all = outer.remove("z").map_or(Ok(Fields::new()), |packed| fields(&inflated(&packed)?))?;
    all.append(&mut outer);
    let text = match (all.remove("src"), all.remove("example")) {
        (Some(source), _) => source,
        (None, Some(id)) => example(&id).ok_or(format!("there is no example called `{id}`"))?.to_owned(),
        (None, None) => return Err("the link holds no program".into()),
    };
    Ok(Input { name: "<link>".into(), text, options: all.into_iter().collect() })
}

fn fields(text: &str) -> Result<Fields, &'static str> {
    let unescaped = |text: &str| {
        let is_cut = text
            .rsplit_once('%')
            .is_some_and(|(_, rest)| rest.len() < 2 && rest.bytes().all(|it| it.is_ascii_hexdigit()));
        percent_decode_str(text).decode_utf8().ok().filter(|_| !is_cut).map(String::from).ok_or(DAMAGED)
    };
    let pairs = text
        .split('&')
        .filter(|field| !field.is_empty())
        .map(|field| field.split_once('=').unwrap_or((field, "")));
    pairs.map(|(name, value)| Ok((unescaped(name)?, unescaped(value)?))).collect()
}

fn inflated(packed: &str) -> Result<String, &'static str> {
    let deflated = URL_SAFE_NO_PAD.decode(packed.trim_end_matches('=')).map_err(|_| DAMAGED)?;
    let bytes = decompress_to_vec_with_limit(&deflated, LARGEST).map_err(|fault| match fault.status {
        TINFLStatus::HasMoreOutput => "the link holds more text than can be opened",
        _ => DAMAGED,
    })?;
    String::from_utf8(bytes).map_err(|_| DAMAGED)
}
