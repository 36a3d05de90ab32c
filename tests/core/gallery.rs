//! Every example has a title, a note and a view, and it and every snippet in the docs hold to their `#expect` lines.

use crate::command::run;
use crate::support::{directive, files_in};

#[test]
fn every_example_is_introduced_and_expects_something() {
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
        for wanted in ["view", "expect"] {
            assert!(directive(&source, wanted).is_some(), "{name} has no #{wanted}");
        }
    }
}

#[test]
fn the_gallery_and_the_docs_pass_check() {
    for checked in ["www/examples", "docs README.md"] {
        let (status, printed) = run(&format!("check {checked}"), "");
        assert!(status == 0 && !printed.starts_with("0 "), "{printed}");
    }
}
