//! Z3 judges the prover, and the SMT-LIB that the formulas reach it in.

use std::io::Write;
use std::process::{Command, Stdio};

use super::random::{KINDS, Kind, Random};
use super::{field, verdict};

/// Z3's own count of work, for each query. Unlike a time limit, it is the same on every machine.
const RESOURCES: u32 = 60_000;

/// Z3's verdict on each program, in our words, from one process.
///
/// Z3 4.8 ignores its limit on some polynomials, except in a nested scope and with its older arithmetic.
/// But in such a scope it is weak on quantifiers and crashes on recursion, so those start `afresh`.
fn judge(programs: &[String], afresh: bool) -> Vec<&'static str> {
    let query = |program: &String| {
        let script = field("translate", program, &[("to", "smt-lib")], "term");
        let script = if afresh {
            script + "(reset)"
        } else {
            script.replace("(set-logic ALL)", "(push 1)") + "(pop 1)"
        };
        format!("(set-option :rlimit {RESOURCES})\n{script}\n")
    };
    let queries: String = programs.iter().map(query).collect();
    let z3 = Command::new("z3")
        .args(["-in", "smt.arith.solver=2"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn();
    let mut z3 = z3.expect("these tests need the command z3");
    let mut input = z3.stdin.take().unwrap();
    let writer = std::thread::spawn(move || input.write_all(queries.as_bytes()));
    let output = String::from_utf8(z3.wait_with_output().unwrap().stdout).unwrap();
    writer.join().unwrap().unwrap();
    let verdicts: Vec<_> = (output.lines())
        .map(|line| match line {
            "unsat" => "proved",
            "sat" => "refuted",
            "unknown" => "unknown",
            _ => panic!("z3 said: {line}"),
        })
        .collect();
    assert_eq!(verdicts.len(), programs.len());
    verdicts
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

/// Prints the table of docs/prover.md.
#[test]
fn z3_never_contradicts_the_prover() {
    let (seed, count) = (setting("PROVER_SEED", 0), setting("PROVER_FORMULAS", 500));
    println!("| kind | formulas | valid | invalid | unknown | decided | Z3 decided |");
    let mut faults = Vec::new();
    for kind in KINDS {
        let claim = |at| {
            let mut random = Random::new(seed << 32 | at, kind);
            random.definitions().to_owned() + &random.claim()
        };
        let claims: Vec<String> =
            (0..if matches!(kind, Kind::Dense | Kind::Recursive) { count / 5 } else { count })
                .map(claim)
                .collect();
        let ours: Vec<String> = claims.iter().map(|claim| verdict(claim)).collect();
        let theirs = judge(&claims, matches!(kind, Kind::Quantified | Kind::Recursive));
        let is_linear = !matches!(kind, Kind::Polynomial | Kind::Recursive);
        for ((claim, ours), theirs) in claims.iter().zip(&ours).zip(&theirs) {
            let acceptable =
                if ours == "unknown" { !is_linear } else { ours == theirs || *theirs == "unknown" };
            if !acceptable {
                faults.push(format!("we say {ours} and Z3 {theirs}: {claim}"));
            }
        }
        let [valid, invalid, unknown] =
            ["proved", "refuted", "unknown"].map(|status| ours.iter().filter(|ours| *ours == status).count());
        let (all, judged) = (claims.len(), theirs.iter().filter(|theirs| **theirs != "unknown").count());
        let [decided, share] = [valid + invalid, judged].map(|part| 100.0 * part as f64 / all as f64);
        println!("| {kind:?} | {all} | {valid} | {invalid} | {unknown} | {decided:.1}% | {share:.1}% |");
        // Agreement means little unless both answers are common, and Z3 has an opinion.
        if valid * 10 < all || invalid * 10 < all || share < 60.0 || decided < 90.0 {
            faults.push(format!("too few {kind:?} formulas were valid, invalid or judged"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn assert_z3_says(expected: &str, programs: &[String]) {
    for (program, verdict) in programs.iter().zip(judge(programs, true)) {
        assert_eq!(verdict, expected, "{program}");
    }
}

#[test]
fn each_operator_means_in_smt_lib_what_it_means_to_the_evaluator() {
    let mut claims = Vec::new();
    for operator in ["+", "-", "*", "/", "%", "^", "|", "=", "!=", "<", "<=", ">", ">="] {
        let mut facts = Vec::new();
        for (a, b) in [-7, -2, 0, 2, 6].into_iter().flat_map(|a| [-2, 0, 1, 2, 3].map(|b| (a, b))) {
            for right in [b.to_string(), format!("({b} + 0)")] {
                let expr = format!("({a}) {operator} {right}");
                facts.push(match field("evaluate", &expr, &[], "value").as_str() {
                    truth @ ("true" | "false") => format!("({expr} <=> {truth})"),
                    value => format!("{expr} = {value}"),
                });
            }
        }
        claims.push(facts.join(" /\\ "));
    }
    assert_z3_says("proved", &claims);
    assert_z3_says("refuted", &claims.iter().map(|claim| format!("~({claim})")).collect::<Vec<_>>());
}

#[test]
fn smt_lib_keeps_every_name_apart() {
    let valid = [
        "function ite(Int) = Int + 1; function power(a, base) = a - base; ite(let) = power(let, -1)",
        "function f(x) = 1; function g(x) = f(x); function f(x) = 2; g(f) + 1 = f(g)",
        "function abs(x) = x; predicate größer α β = α > β; predicate P = True; P /\\ größer 0 (abs(-1))",
        "base = 2 /\\ a = 3 => (a + base ^ 2) ^ 2 = 49",
    ];
    assert_z3_says("proved", &valid.map(String::from));
    let invalid = ["x' = x''", "α = β", "x₁ = x1", "_ = assert", "function f(n) = f(n) + 1; f(0) = 7"];
    assert_z3_says("refuted", &invalid.map(String::from));
}
