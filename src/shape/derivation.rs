//! Inference trees. They are stored flat, premises before conclusions, so that depth costs no stack.

use serde::Serialize;
use serde_json::value::RawValue;

use super::Marked;
use crate::engine::Spent;
use crate::limits;
use crate::source::Location;

#[derive(Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Derivation {
    /// Which of the language's rule schemas apply: their `system`.
    pub system: &'static str,
    /// The last one is the root.
    pub inferences: Vec<Inference>,
    /// What the abbreviations stand for: `Γ = f : A → B, x : A`.
    pub legend: Vec<Marked>,
    #[serde(skip)]
    bytes: usize,
}

#[derive(Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Inference {
    pub rule: &'static str,
    pub conclusion: Marked,
    /// Indices of earlier inferences. Each serves as a premise only once.
    pub premises: Vec<usize>,
    /// A side condition.
    pub side: Option<Marked>,
    /// The part of the source that it is about.
    pub span: Option<Location>,
    /// This use of the rule, in prose.
    pub note: Option<String>,
    /// The derivation fails here.
    pub failed: bool,
    /// Bookkeeping, such as a kinding: its premises start folded.
    pub minor: bool,
    /// Worth a look, such as a conversion.
    pub notable: bool,
    /// The whole conclusion, for programs, where people are shown an abbreviation.
    #[serde(skip)]
    pub unabbreviated: Option<String>,
}

impl Inference {
    pub fn new(rule: &'static str, conclusion: Marked, premises: Vec<usize>) -> Self {
        Inference { rule, conclusion, premises, ..Inference::default() }
    }

    fn full_conclusion(&self) -> &str {
        self.unabbreviated.as_deref().unwrap_or(&self.conclusion.text)
    }
}

impl Derivation {
    pub fn new(system: &'static str) -> Self {
        Derivation { system, ..Derivation::default() }
    }

    /// Adds an inference after its premises, and gives its index.
    pub fn add(&mut self, inference: Inference) -> Result<usize, Spent> {
        self.bytes += inference.full_conclusion().len() + inference.rule.len();
        if self.bytes > limits::OUTPUT || inference.conclusion.cut {
            return Err(Spent::Size("the derivation"));
        }
        self.inferences.push(inference);
        Ok(self.inferences.len() - 1)
    }

    /// Each inference with its depth, from the root, premises left to right.
    pub fn walk(&self) -> impl Iterator<Item = (usize, &Inference)> {
        let mut pending: Vec<_> = self.inferences.last().map(|root| (0, root)).into_iter().collect();
        std::iter::from_fn(move || {
            let (depth, inference) = pending.pop()?;
            pending.extend(inference.premises.iter().rev().map(|&at| (depth + 1, &self.inferences[at])));
            Some((depth, inference))
        })
    }

    /// The field of a result: `{rule, conclusion, premises: [derivation]}`.
    pub fn nested(&self) -> Box<RawValue> {
        let quote = |text: &str| serde_json::to_string(text).unwrap_or_default();
        let mut json = String::new();
        let mut open = 0;
        for (depth, inference) in self.walk() {
            if depth < open {
                json += &"]}".repeat(open - depth);
                json.push(',');
            }
            let (rule, conclusion) = (quote(inference.rule), quote(inference.full_conclusion()));
            let failed = if inference.failed { r#""failed":true,"# } else { "" };
            json += &format!(r#"{{"rule":{rule},"conclusion":{conclusion},{failed}"premises":["#);
            open = depth + 1;
        }
        json += &"]}".repeat(open);
        RawValue::from_string(json).unwrap_or_default()
    }
}
