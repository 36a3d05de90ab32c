//! Faults in the user's text. In messages, backticks surround code or mathematics.

use serde::{Deserialize, Serialize};

use super::{Location, Span};
use crate::words::harmless;

pub type Result<T> = std::result::Result<T, Error>;

/// A fault at a span of bytes.
#[derive(Clone, Debug)]
pub struct Error {
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
}

impl Error {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Error { span, message: message.into(), help: None }
    }

    /// This text does not belong at its place.
    pub fn unexpected(span: Span, text: &str) -> Self {
        Error::new(span, format!("`{}` is not expected here", quotable(text)))
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Error { help: Some(help.into()), ..self }
    }
}

/// A fault in the source, at its place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Diagnostic {
    pub message: String,
    pub span: Location,
    pub help: Option<String>,
}

impl Diagnostic {
    pub(super) fn new(message: &str, span: Location, help: Option<&str>) -> Self {
        Diagnostic { message: harmless(message).into(), span, help: help.map(|help| harmless(help).into()) }
    }
}

/// The start of a user's text, which may be of any length.
pub fn quotable(text: &str) -> String {
    text.chars().take(40).collect()
}
