//! A type error that teaches: it points at a subterm, and gives the type found and the type expected,
//! each with where it came from.

use crate::answer::{Answer, Status};
use crate::engine::Spent;
use crate::shape::{Block, Derivation, Role, Writer};
use crate::source::{Error, Source};

/// Bytes of a term or a type that is quoted in a sentence.
const QUOTED: usize = 80;

/// Mathematics in backticks, cut short if it is long.
pub fn quote(source: &Source, write: impl FnOnce(&mut Writer)) -> String {
    format!("`{}`", source.print_within(QUOTED, write).text)
}

/// One of two types that disagree. Both fields are prose.
pub struct Claim {
    /// "`nat`", or "a function type".
    pub what: String,
    /// "the type of the parameter of `succ`"
    pub origin: String,
}

impl Claim {
    pub fn new(what: impl Into<String>, origin: impl Into<String>) -> Self {
        Claim { what: what.into(), origin: origin.into() }
    }
}

pub struct TypeError {
    pub error: Error,
    /// The type found and the type expected, if the fault is that they disagree.
    pub claims: Option<[Claim; 2]>,
}

impl From<Error> for TypeError {
    fn from(error: Error) -> Self {
        TypeError { error, claims: None }
    }
}

impl TypeError {
    pub fn conflict(error: Error, found: Claim, expected: Claim) -> Self {
        TypeError { error, claims: Some([found, expected]) }
    }

    /// The note on the inference that fails.
    pub fn note(&self) -> String {
        format!("This fails: {}.", self.error.message)
    }

    /// The answer `ill-typed`, still without its derivation.
    pub fn answer(&self, source: &Source) -> Answer {
        let claims = self.claims.iter().flatten().zip(["Found", "Expected"]);
        let lines = claims.map(|(Claim { what, origin }, label)| {
            let line = source.print(|out| {
                write_prose(what, out);
                out.within(Role::Dim, |out| write_prose(&format!(", {origin}"), out));
            });
            Block::text(label, line)
        });
        Answer::new(Status::IllTyped)
            .verdict(format!("There is no derivation: {}.", self.error.message))
            .with("diagnostics", [source.diagnostic(self.error.clone())])
            .show_all(lines)
    }
}

fn write_prose(prose: &str, out: &mut Writer) {
    for (index, stretch) in prose.split('`').enumerate().filter(|(_, stretch)| !stretch.is_empty()) {
        if index % 2 == 0 { out.push_as(Role::Name, stretch) } else { out.push(stretch) }
    }
}

/// Adds the field `derivation` and its picture, or says why there is none.
pub fn with_derivation(answer: Answer, derivation: Result<Derivation, Spent>) -> Answer {
    match derivation {
        Ok(derivation) => answer.with("derivation", derivation.nested()).show(Block::Derivation(derivation)),
        Err(spent) => answer
            .with("derivation", None::<()>)
            .show(Block::note(format!("There is no tree, because {spent}."))),
    }
}
