//! The properties that both Algols have.

use proptest::prelude::*;
use serde_json::Value;

use super::generate::{Features, Type};
use crate::support::alpha_equal;

pub type Checked = Result<(), TestCaseError>;

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is not text"))
}

/// What can be seen of a run that ends.
pub fn outcome(result: &Value) -> [&Value; 3] {
    [&result["status"], &result["value"], &result["state"]]
}

impl Features {
    pub fn lang(self) -> &'static str {
        if self.passive { "reynolds" } else { "algol" }
    }

    /// Asks with both globals at 1, unless the options say otherwise.
    pub fn ask(self, verb: &str, program: &str, options: &[(&str, &str)]) -> Value {
        let state = if self.imperative { "x=1, y=1" } else { "" };
        crate::support::ask(verb, program, &[&[("lang", self.lang()), ("state", state)], options].concat())
    }

    pub fn steps_keep_the_type(self, of: Type, phrase: &str) -> Checked {
        let (offered, run) = (self.ask("step", phrase, &[]), self.ask("trace", phrase, &[("fuel", "12")]));
        for step in
            [&offered, &run].iter().flat_map(|result| result["steps"].as_array().unwrap().iter().take(12))
        {
            let checked = format!(r"(\it: {}. it) ({})", self.name(of), text(&step["term"]));
            prop_assert_eq!(&self.ask("typecheck", &checked, &[])["status"], "typed", "{}", checked);
        }
        Ok(())
    }

    pub fn reads_back(self, verb: &str, phrase: &str, options: &[(&str, &str)]) -> Checked {
        for ascii in ["on", "off"] {
            let printed = self.ask(verb, phrase, &[options, &[("ascii", ascii)]].concat());
            let printed = text(&printed["term"]);
            prop_assert!(alpha_equal(self.lang(), phrase, printed), "{}", printed);
            prop_assert!(ascii == "off" || printed.is_ascii(), "{}", printed);
        }
        Ok(())
    }

    /// Compares two phrases, and runs the witness if there is one. Gives the status.
    pub fn witness_runs_as_claimed(
        self,
        left: &str,
        right: &str,
        options: &[(&str, &str)],
    ) -> Result<String, TestCaseError> {
        let result =
            self.ask("compare", &format!("{left}\n===\n{right}"), &[options, &[("fuel", "20000")]].concat());
        prop_assert_ne!(&result["status"], "error", "{}", result);
        if result["status"] == "different" {
            let snippets = ["left", "right"].map(|side| text(&result["witness"][side]));
            let [one, other] = snippets.map(|snippet| crate::support::ask("evaluate", snippet, &[]));
            let mut ends = [text(&one["status"]), text(&other["status"])];
            ends.sort();
            let differ_in_value = !self.passive && ends == ["done"; 2] && one["value"] != other["value"];
            prop_assert!(ends == ["diverges", "done"] || differ_in_value, "{}", result);
            let wanted = if self.passive { "comm" } else { "int" };
            for snippet in snippets {
                let typed = crate::support::ask("typecheck", snippet, &[]);
                prop_assert!(typed["type"] == wanted || typed["type"] == "a", "{}", snippet);
            }
        }
        Ok(text(&result["status"]).into())
    }

    fn holds(formula: &str, state: &Value) -> bool {
        let state =
            format!("x={}, y={}", state["x"].as_str().unwrap_or("0"), state["y"].as_str().unwrap_or("0"));
        let formula = formula.replace("!y", "y");
        crate::support::ask("evaluate", &formula, &[("lang", "arith"), ("state", &state)])["value"] == "true"
    }

    /// Whether the run from a state starts in the precondition and ends outside the postcondition.
    fn breaks(self, [before, command, after]: [&str; 3], start: &Value) -> bool {
        let state =
            format!("x={}, y={}", start["x"].as_str().unwrap_or("0"), start["y"].as_str().unwrap_or("0"));
        let run = self.ask("evaluate", command, &[("state", &state), ("fuel", "20000")]);
        Self::holds(before, start) && run["status"] == "done" && !Self::holds(after, &run["state"])
    }

    pub fn verdict_agrees_with_runs(self, triple @ [before, command, after]: [&str; 3]) -> Checked {
        let result = self.ask("verify", &format!("{{{before}}} {command} {{{after}}}"), &[]);
        match text(&result["status"]) {
            "refuted" => prop_assert!(self.breaks(triple, &result["counterexample"]), "{}", result),
            status => {
                prop_assert_ne!(status, "error", "{}", result);
                let values = if self.passive { ["0", "1", "2", "3"] } else { ["-2", "0", "1", "3"] };
                for (x, y) in values.into_iter().flat_map(|x| values.map(|y| (x, y))) {
                    prop_assert!(
                        !self.breaks(triple, &serde_json::json!({"x": x, "y": y})),
                        "{} at {}, {}",
                        status,
                        x,
                        y
                    );
                }
            }
        }
        if let Some(outline) = result["outline"].as_str() {
            prop_assert_eq!(
                &crate::support::ask("verify", outline, &[])["status"],
                &result["status"],
                "{}",
                outline
            );
        }
        Ok(())
    }

    /// With no loop, symbolic execution is exact.
    pub fn a_run_is_proved(self, command: &str) -> Checked {
        let end = &self.ask("evaluate", command, &[])["state"];
        let reached = format!("x = {} /\\ y = {}", text(&end["x"]), text(&end["y"]));
        for (claim, status) in [(reached.clone(), "proved"), (format!("~({reached})"), "refuted")] {
            let result = self.ask("verify", &format!("{{x = 1 /\\ y = 1}} {command} {{{claim}}}"), &[]);
            prop_assert_eq!(&result["status"], status, "{}", result);
        }
        Ok(())
    }
}
