//! The command, as a person meets it.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::support::answer;

/// The exit status, and all that was printed.
pub fn run(arguments: &str, input: impl AsRef<[u8]>) -> (i32, String) {
    let mut child = Command::new(env!("CARGO_BIN_EXE_contractum"))
        .args(arguments.split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A wrong call ends before it reads.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn prints_for_a_person() {
    let transcripts = [
        ("trace -", "#lang lambda\n(\\x. x x) (I y)"),
        ("step - --ascii", "#lang lambda\n(\\x. x x) (I y)"),
        ("typecheck -", "#lang stlc\n\\f x. f x"),
        ("verify -", "#lang while\n{x > 0} x := x - 1 {x > 0}"),
        ("evaluate -", "#lang lambda\nlet größe = λx. x;\ngröße (a b"),
    ]
    .map(|(arguments, source)| {
        let (status, printed) = run(arguments, source);
        format!("$ contractum {arguments}\n{source}\n\n{printed}(exit {status})\n")
    });
    insta::assert_snapshot!(transcripts.join("\n"));
}

#[test]
fn json_is_the_librarys_answer() {
    let expected = answer("trace", "mult 2 2", &[("lang", "lambda"), ("strategy", "head")]).to_json();
    assert_eq!(run("trace --lang lambda --strategy=head --json -", "mult 2 2"), (0, format!("{expected}\n")));
}

#[test]
fn the_exit_status_says_whether_the_answer_holds() {
    for (arguments, source, status) in [
        ("evaluate -", "#lang lambda\nx", 0),
        ("evaluate -", "#lang lambda\nOmega", 1),
        ("evaluate - --json", "#lang lambda\n(", 2),
        ("evaluate - --speed 9", "#lang lambda\nx", 2),
        ("evaluate no-such-file", "", 2),
        ("run -", "", 2),
    ] {
        assert_eq!(run(arguments, source).0, status, "{arguments} on {source}");
    }
}
