//! What a student reads: explanations, and the messages for mistakes.

use crate::support::answer;

fn transcript(requests: &[(&str, &str)]) -> String {
    let exchange = |(verb, program): &(&str, &str)| {
        let answer = answer(verb, program, &[("lang", "arith")]);
        let faults: Vec<contractum::Diagnostic> = answer.get("diagnostics").unwrap_or_default();
        let faults =
            faults.iter().map(|fault| format!("{}\nhelp: {}\n", fault.message, fault.help.as_ref().unwrap()));
        format!("$ {verb}\n{program}\n--\n{answer}{}", faults.collect::<String>())
    };
    requests.iter().map(exchange).collect::<Vec<_>>().join("\n")
}

#[test]
fn explanations() {
    let text = transcript(&[
        ("derive", "(x * y) + 1, {x |-> 4, y |-> 5}"),
        ("derive", "x > 0 \\/ exists k. x = 2 * k, {x |-> -6}"),
        ("evaluate", "x + y * z, {x |-> 3}"),
        ("evaluate", "forall x y. x < y => x < 2 * y"),
        ("evaluate", "exists x y z. x * y * z != 0 /\\ x^3 + y^3 = z^3"),
        ("verify", "forall x y. x < y => x < 2 * y"),
        ("verify", "#goal satisfiable\nexists k. x = 3 * k /\\ x > 4"),
        ("verify", "function f(n) = if n = 0 then 1 else n * f(n - 1);\nn > 0 => f(n) = n * f(n - 1)"),
        ("compare", "x / 2 * 2\n===\nx"),
        ("analyse", "x > y /\\ forall y. y * y >= y"),
        ("translate", "#to substituted\n#substitute y := x\nforall x. y <= x"),
        ("translate", "#to smt-lib\npredicate Odd n = ~ 2 | n;\nOdd x' => x' / y ^ 2 != α"),
        ("derive", "#semantics natural-deduction\nTrue /\\ 0 = 0"),
    ]);
    insta::assert_snapshot!(text);
}

#[test]
fn mistakes() {
    let text = transcript(&[
        ("step", "1 + 2"),
        ("trace", "1 + 2"),
        ("explore", "1 + 2"),
        ("verify", "x + 1"),
        ("compare", "x\n===\nx > 0"),
        ("evaluate", "x := 1"),
        ("translate", "#to substituted\nx"),
        ("translate", "#to substituted\n#substitute x = 1\nx"),
        ("translate", "#to substituted\n#substitute 2 := 1\nx"),
        ("translate", "#to substituted\n#substitute x := y > 0\nx"),
    ]);
    insta::assert_snapshot!(text);
}
