//! What a student is told.

use crate::algol::messages::transcripts;
use crate::support::complaints;

#[test]
fn mistakes_are_explained() {
    insta::assert_snapshot!(complaints(
        "reynolds",
        "evaluate",
        &[
            "new x := 0 in (x := 1; 2) + 3",
            "new x := 0 in !x",
            "new x := 0 in if x then skip",
            "if 1 then 2 else 3",
            r"\v. v := v + 1",
            "-1",
            "#state x=-1\n!x",
            "if0 0 1 2",
            "new(x, 0).skip",
            "if 1 < 2 3 4 + 5",
            "if tt then succ else pred",
            "pif tt skip skip",
            "snapback skip 1",
            "#snapback on\nsnapback skip 1",
            "#semantics P\n(\\c. 0) skip",
            "#semantics S\nsucc",
        ]
    ));
}

#[test]
fn answers_are_explained() {
    insta::assert_snapshot!(transcripts(
        "reynolds",
        &[
            ("evaluate", "#semantics P\nlet rec sum n = if 0? n then 0 else n + sum (pred n); sum 20"),
            ("evaluate", "#semantics S\npif Omega 1 2"),
            ("evaluate", "#semantics C\n#snapback on\n#state l=1\nsnapback (l := 0) !l"),
            ("compare", "\\x. pif x tt tt\n===\n\\x: bool. if x tt tt"),
            ("compare", "#snapback on\n\\f x. if x (f x) ff\n===\n\\f x. if x (f tt) ff"),
            ("verify", "{true} x := pif Omega !y 1 {y = 1}"),
        ]
    ));
}
