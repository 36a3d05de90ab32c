//! The gallery's examples, which a link may name.

use include_dir::{Dir, File, include_dir};

static EXAMPLES: Dir = include_dir!("$CARGO_MANIFEST_DIR/www/examples");

/// `lambda/omega` is the file `lambda/03-omega.ctm`.
pub fn example(id: &str) -> Option<&'static str> {
    let (language, slug) = id.split_once('/')?;
    let is_it = |file: &&File| {
        file.path().file_stem().and_then(|stem| Some(stem.to_str()?.split_once('-')?.1)) == Some(slug)
    };
    EXAMPLES.get_dir(language)?.files().find(is_it)?.contents_utf8()
}
