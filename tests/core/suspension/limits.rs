//! Terms that are deep, long or huge, on a stack as small as a browser's.

use super::{SYSTEMS, ask};
use crate::support::on_small_stack;

#[test]
fn deep_terms_work_in_every_system() {
    let brackets = format!("{}a{}", r"(\ #1) (".repeat(1_000), ")".repeat(1_000));
    let suspensions = format!("{}a{}", "[[".repeat(1_000), ", 0, 1, nil]]".repeat(1_000));
    let binders = format!(r"(\ {}#1) a", r"\ ".repeat(100_000));
    for system in SYSTEMS {
        let result = |program: &str| on_small_stack(|| ask("evaluate", program, &[("semantics", system)]));
        assert_eq!(result(&brackets)["term"], "a", "{system}");
        assert_eq!(result(&suspensions)["term"], "a", "{system}");
        assert_eq!(result(&binders)["status"], "done", "{system}");
    }
}

#[test]
fn a_large_normal_form_is_reached_and_read() {
    let power = r"let two = \f x. f (f x); let six = \f x. f (f (f (f (f (f x))))); \f. six (two two) f";
    for system in ["eager", "full", "annotated", "procedure"] {
        assert_eq!(
            on_small_stack(|| ask("evaluate", power, &[("semantics", system)]))["value"],
            "4096",
            "{system}"
        );
    }
}

#[test]
fn what_doubles_sixty_times_is_stopped() {
    let definitions: String = (0..60).map(|n| format!("let a{} = a{n} a{n};\n", n + 1)).collect();
    assert_eq!(ask("evaluate", &format!("{definitions}a60"), &[])["status"], "error");
    let entries = format!("{}a{}", "⟦#1 #1, 1, 0, (".repeat(60), ", 0) ∷ nil⟧".repeat(60));
    assert_eq!(ask("evaluate", &entries, &[("fuel", "20000")])["status"], "out-of-fuel");
}
