//! What the command does for course notes: checking, links and figures.

use crate::command::run;

#[test]
fn check_reports_each_failure_by_file_and_line() {
    let (status, printed) = run("check tests/notes", "");
    assert_eq!(status, 1);
    insta::assert_snapshot!(printed);
}

#[test]
fn a_link_stands_in_for_its_file() {
    let source = "#lang lambda\n-- größe & 100% #1\n(\\x y. y) Omega";
    for form in ["", " --readable"] {
        let (_, link) =
            run(&format!("link - --base notes/index.html --strategy call-by-value{form}"), source);
        assert!(link.starts_with("notes/index.html#"), "{link}");
        assert!(run(&format!("evaluate {}", link.trim()), "").1.starts_with("Diverges"));
        assert!(run(&format!("evaluate {} --strategy head", link.trim()), "").1.starts_with("Done"));
    }
    assert_eq!(run("check #example=lambda/omega&at=1", ""), (0, "1 snippet checked, 0 failed\n".into()));
}

#[test]
fn a_bad_link_says_what_is_wrong() {
    for (link, words) in [
        ("z=Ky5KtlU1", "damaged"),
        ("src=x%C", "damaged"),
        ("src=%CE", "damaged"),
        ("example=lambda/none", "no example"),
    ] {
        let (status, printed) = run(&format!("evaluate index.html#{link}"), "");
        assert!(status == 2 && printed.contains(words), "{link}: {printed}");
    }
}

#[test]
fn a_run_is_drawn_with_its_redexes_and_its_path() {
    let source = "#lang lambda\n#view steps\n(\\a. a) x ((\\b. b) y)";
    let figures =
        ["dot", "latex"].map(|format| run(&format!("render - --path 1 --format {format}"), source).1);
    insta::assert_snapshot!(figures.join("\n"));
}

#[test]
fn a_figure_of_a_faulty_snippet_is_an_error() {
    for (arguments, words) in
        [("render -", "is never closed"), ("render - --view picture", "choose `result`, `steps`")]
    {
        let (status, printed) = run(arguments, "#lang lambda\n(x");
        assert!(status == 2 && printed.contains(words), "{printed}");
    }
}
