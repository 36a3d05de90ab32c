//! The registry: the one place that lists the languages.

mod arith;
mod lambda;
mod stlc;
mod while_;

use crate::language::Language;

pub static LANGUAGES: &[&Language] =
    &[&lambda::LANGUAGE, &stlc::LANGUAGE, &arith::LANGUAGE, &while_::LANGUAGE];
