//! Terms and types that are deep or huge, on a stack as small as a browser's.

use contractum::Status;

use crate::support::{answer, on_small_stack};

fn status(verb: &str, program: &str) -> Status {
    on_small_stack(|| answer(verb, program, &[("lang", "fomega")]).status())
}

#[test]
fn a_thousand_brackets_work() {
    let (open, close) = ("(".repeat(1_000), ")".repeat(1_000));
    let program =
        format!(r"\X:{open}*{close}. \f:{open}X{close} -> X. \x:X. {}x{close}", "f (".repeat(1_000));
    assert_eq!(status("typecheck", &program), Status::Typed);
    assert_eq!(
        status("typecheck", &format!("type {}A{}", "<".repeat(50_000), ">".repeat(50_000))),
        Status::Typed
    );
}

#[test]
fn thirty_thousand_binders_work() {
    for binder in [r"\x:A. ", r"\X. "] {
        assert_eq!(status("typecheck", &format!("{}0", binder.repeat(30_000))), Status::Typed);
    }
}

#[test]
fn a_long_run_costs_only_what_each_step_changes() {
    let product = r"\X. \s:X -> X. \z:X. 100 [X] (200 [X] s) z";
    let value = on_small_stack(|| answer("evaluate", product, &[("lang", "fomega")]).get::<String>("value"));
    assert_eq!(value.as_deref(), Some("20000"));
}

#[test]
fn types_that_double_sixty_times_are_refused() {
    let doubled: String =
        (0..60).map(|level| format!("type T{} = T{level} -> T{level};", level + 1)).collect();
    assert_eq!(status("typecheck", &format!(r"{doubled} \x:T60. x")), Status::Error);
    let applied = format!(r"type D = \X. X -> X; \x:{}A{}. x", "D (".repeat(60), ")".repeat(60));
    assert_eq!(status("typecheck", &applied), Status::Error);
}
