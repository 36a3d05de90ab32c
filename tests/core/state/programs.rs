//! Random programs. They follow simple types often enough to run for a while, and break them now and then.

use proptest::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Features {
    Pure,
    Assignment,
    Labels,
}

/// The label `a` holds a number, and `b` a procedure that can reach itself and `a`.
const NUMBER: &str = "1^a";
const PROCEDURE: &str = r"(\y. if y < 1 then 1^a else @^b (pred y))^b";

struct Maker {
    choices: std::vec::IntoIter<u8>,
    features: Features,
    /// The variables in scope: `n…` and `p…` are not assignable, and `m…` and `q…` are.
    scope: Vec<String>,
}

impl Maker {
    fn choose(&mut self, among: usize) -> usize {
        usize::from(self.choices.next().unwrap_or_default()) % among
    }

    fn variable(&mut self, initials: &[char], or: &str) -> String {
        let mut names: Vec<_> =
            self.scope.iter().filter(|name| name.starts_with(initials)).cloned().collect();
        names.push(or.into());
        names.swap_remove(self.choose(names.len()))
    }

    fn binding(&mut self, initials: [char; 2], body: impl FnOnce(&mut Self) -> String) -> String {
        let is_assignable = self.features != Features::Pure && self.choose(3) > 0;
        let name = format!("{}{}", initials[usize::from(is_assignable)], self.choose(2));
        self.scope.push(name.clone());
        let body = body(self);
        self.scope.pop();
        format!(r"(\{}{name}. {body})", if is_assignable { "!" } else { "" })
    }

    /// `σ` for some variable with this initial or this label, or else a λ that ignores its argument.
    fn capability(&mut self, initial: char, label: &str, depth: u32) -> String {
        let target = self.variable(&[initial], if self.features == Features::Labels { label } else { "" });
        let head = if target.is_empty() { r"\d".into() } else { format!("sigma {target}") };
        format!("({head}. {})", self.number(depth))
    }

    fn number(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            let constant = self.choose(4).to_string();
            let has_label = self.features == Features::Labels && self.choose(2) == 0;
            return self.variable(&['n', 'm'], if has_label { NUMBER } else { &constant });
        };
        match self.choose(32) {
            0..=3 => self.number(0),
            4..=15 => format!("({} {})", self.procedure(depth), self.number(depth)),
            16..=19 => {
                format!("({} {})", self.binding(['p', 'q'], |it| it.number(depth)), self.procedure(depth))
            }
            20..=23 => format!("({} {})", self.capability('q', "@^b", depth), self.procedure(depth)),
            24..=27 => format!("({} - {})", self.number(depth), self.number(depth)),
            28..=30 => format!(
                "(if iszero {} then {} else {})",
                self.number(0),
                self.number(depth),
                self.number(depth)
            ),
            _ => self.procedure(depth),
        }
    }

    fn procedure(&mut self, depth: u32) -> String {
        match self.choose(8) {
            0 if self.features == Features::Labels => PROCEDURE.into(),
            0..=2 => self.variable(&['p', 'q'], "succ"),
            3 | 4 => self.capability('m', "@^a", depth),
            _ => self.binding(['n', 'm'], |it| it.number(depth)),
        }
    }
}

/// Terms of at most this depth, which may use the variables in `scope`.
pub fn terms(features: Features, depth: u32, scope: &'static [&str]) -> impl Strategy<Value = String> {
    proptest::collection::vec(any::<u8>(), 120).prop_map(move |choices| {
        let scope = scope.iter().map(|name| name.to_string()).collect();
        Maker { choices: choices.into_iter(), features, scope }.number(depth)
    })
}

pub fn programs(depth: u32) -> impl Strategy<Value = String> {
    prop_oneof![terms(Features::Assignment, depth, &[]), terms(Features::Labels, depth, &[])]
}
