//! Text as it comes from editors, PDFs, slides and notes gives the clean text's result, or names what is wrong.

use contractum::{Diagnostic, Options, Status};

use crate::command::run;
use crate::support::{answer, ask, files_in};

fn italic(character: char) -> char {
    let from =
        |first: char, plain: char| char::from_u32(first as u32 + character as u32 - plain as u32).unwrap();
    match character {
        'h' => 'ℎ',
        'a'..='z' => from('𝑎', 'a'),
        'A'..='Z' => from('𝐴', 'A'),
        'α'..='ω' => from('𝛼', 'α'),
        _ => character,
    }
}

fn saved_otherwise(clean: &str) -> Vec<String> {
    let dashed =
        |dash: &str| clean.split("--").map(|it| it.replace('-', dash)).collect::<Vec<_>>().join("--");
    vec![
        format!("\u{feff}{}", clean.replace('\n', "\r\n")),
        clean.replace('\n', "\r"),
        clean.replace('\n', "\u{b}"),
        clean.replace(' ', "\t"),
        clean.replace(' ', "\u{a0}"),
        clean.chars().flat_map(|it| [it, '\u{200b}']).collect(),
        clean.replace('\'', "’"),
        clean.replace('\'', "′"),
        dashed("−"),
        dashed("–"),
        dashed("‑"),
        clean.chars().map(italic).collect(),
        clean.replace("fi", "ﬁ").replace("ff", "ﬀ").replace('*', "∗").replace('~', "∼").replace('^', "ˆ"),
        clean.replace("#lang ", "#Lang ").replace("#Lang w", "#Lang W"),
        format!("\n\n-- Week 3\n{clean}"),
        format!("```contractum\n{clean}\n```\n"),
        format!("~~~ text\n{clean}\n~~~"),
    ]
}

#[test]
fn an_example_of_each_language_survives_being_pasted() {
    for folder in files_in("www/examples") {
        let clean = std::fs::read_to_string(&files_in(folder.to_str().unwrap())[0]).unwrap();
        let figure = |text: &str| contractum::render(text, &Options::new().with("format", "dot"));
        let wanted = figure(&clean).get::<String>("figure").unwrap();
        for pasted in saved_otherwise(&clean) {
            assert_eq!(figure(&pasted).get("figure").as_ref(), Some(&wanted), "{pasted}");
            assert_eq!(contractum::check(&pasted, &Options::new()).status(), Status::Ok, "{pasted}");
        }
    }
}

#[test]
fn two_spellings_of_a_name_are_one_variable() {
    for (binder, variable) in
        [("é", "e\u{301}"), ("x'", "x’"), ("x''", "x″"), ("𝑥", "x"), ("µ", "𝜇"), ("ﬁn", "fin")]
    {
        assert_eq!(ask("evaluate", &format!("#lang lambda\n(𝜆{binder}. {variable}) a"), &[])["term"], "a");
    }
    assert_eq!(ask("evaluate", "#lang lambda\n(λ𝔹. B) a", &[])["term"], "B");
}

#[test]
fn typeset_minus_signs_never_make_a_comment() {
    for difference in ["5 −−1", "5 -−1", "5 −-1", "5 –\u{200b}–1"] {
        assert_eq!(
            ask("evaluate", &format!("#lang while\nx := {difference}"), &[])["value"],
            "x=6",
            "{difference}"
        );
    }
}

#[test]
fn latex_is_read_on_a_line_with_a_lambda() {
    for (lang, latex, plain) in [
        ("lambda", r"$(\lambda x.\, x\ x)~y$", "y y"),
        ("lambda", r"\left(\lambda\alpha. \alpha\right) y", "y"),
        ("lambda", r"(\to. to) y -- as in \lambda x. x", "y"),
        ("state", r"(\lambda x. x) 3", "3"),
    ] {
        assert_eq!(ask("evaluate", latex, &[("lang", lang)])["term"], plain, "{latex}");
    }
    assert_eq!(ask("typecheck", r"\lambda f: A \to B. f", &[("lang", "stlc")])["type"], "(A → B) → A → B");
}

#[test]
fn tildes_are_a_fence_only_in_pairs() {
    assert_eq!(ask("verify", "~~~false", &[("lang", "arith")])["status"], "proved");
    assert_eq!(ask("evaluate", "a\n~~~", &[("lang", "ars")])["status"], "error");
}

fn fault(source: &str) -> Diagnostic {
    answer("typecheck", source, &[]).get::<Vec<_>>("diagnostics").expect(source).remove(0)
}

#[test]
fn what_cannot_be_undone_is_named() {
    for (source, cause) in [
        ("#lang while\nx := 1 — one", "dashes"),
        ("#lang while\n– sets x\nx := 1", "dashes"),
        ("#lang lambda\n#strategy call—by—value\nx", "dashes"),
        ("#lang arith\nx \\leq 1", "write `≤`"),
        ("#lang arith\n$x < 1$", "LaTeX"),
        ("#lang lambda\nÎ»x. x", "Windows-1252"),
        ("#lang lambda\n“x”", "curly quotes"),
        ("#lang lambda\n`x`", "backticks"),
        ("#\0l\0a\0n\0g\0", "UTF-16"),
    ] {
        assert!(fault(source).help.unwrap().contains(cause), "{:?}", fault(source));
    }
}

#[test]
fn a_fault_is_placed_in_the_text_as_it_was_written() {
    let source = "```\n#lang lambda\n𝜆ﬁ\u{200b}e\u{301}. 𝑥 )\n```";
    let Diagnostic { span, .. } = fault(source);
    let units: Vec<u16> = source.encode_utf16().collect();
    assert_eq!(
        (String::from_utf16_lossy(&units[span.start..span.end]), span.line, span.column),
        (")".into(), 3, 10)
    );
}

#[test]
fn a_missing_language_is_suggested() {
    for (program, lang) in [
        (r"(\x. x x) y", "lambda"),
        (r"\x: A. x", "stlc"),
        (r"/\X. \x: X. x", "systemf"),
        ("let rec f n = if n = 0 then 1 else n * f (n - 1) in f 5", "fun"),
        ("forall x. x + 1 > x", "arith"),
        ("x := 0; while x < 3 do x := x + 1", "while"),
        ("do x > 0 -> x := x - 1 od", "guarded"),
        ("x := 1 || x := 2", "concurrent"),
        ("a.b.0 | 'a.0", "ccs"),
        ("a -> b; b -> a", "ars"),
    ] {
        assert!(
            fault(program).help.unwrap().contains(&format!("`#lang {lang}`")),
            "{program}: {:?}",
            fault(program)
        );
    }
}

#[test]
fn files_in_other_encodings_are_read_or_named() {
    let text = "#lang lambda\r\n(λx. x) größe";
    for marked in [text.to_owned(), format!("\u{feff}{text}")] {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let file: Vec<u8> = marked.encode_utf16().flat_map(bytes).collect();
            assert!(run("evaluate -", file).1.contains("Result: größe"));
        }
    }
    assert_eq!(run("evaluate -", b"#lang lambda\nx -- gr\xf6\xdfe").0, 0);
    for (arguments, words) in [("evaluate -", "Windows-1252"), ("link - --base .", "line 2 is not UTF-8")] {
        let (status, printed) = run(arguments, b"#lang lambda\ngr\xf6\xdfe");
        assert!(status == 2 && printed.contains(words), "{printed}");
    }
}

#[test]
fn a_terminal_finds_nothing_to_obey() {
    const HOSTILE: &str = "\u{1b}]0;owned\u{7}\u{1b}[2J\u{9b}31m";
    let sources = files_in("www/examples").into_iter().flat_map(|folder| {
        let lang = folder.file_name().unwrap().display().to_string();
        [
            format!("#lang {lang}\nx {HOSTILE}"),
            format!("#lang {lang}\n( -- {HOSTILE}"),
            format!("#lang {lang}\n#{HOSTILE}"),
        ]
    });
    let others =
        ["#lang ", "#lang while\nskip\n#state ", "#lang lambda\nx\n#path ", "#lang lambda\nx\n#expect term "];
    let mut printed: Vec<_> = sources.map(|source| run("evaluate -", source).1).collect();
    for source in others.map(|start| format!("{start}{HOSTILE}")) {
        printed.extend(["step -", "check -"].map(|arguments| run(arguments, &source).1));
    }
    printed.push(run("evaluate #example=%1B%5B2J", "").1);
    for printed in printed {
        assert!(!printed.contains(|it: char| it.is_control() && it != '\n'), "{printed:?}");
    }
}
