//! The registry: the one place that lists the languages.

mod arith;
mod ars;
mod ccs;
mod concurrent;
mod guarded;
mod lambda;
mod stlc;
mod while_;

use crate::language::Language;

pub static LANGUAGES: &[&Language] = &[
    &lambda::LANGUAGE,
    &stlc::LANGUAGE,
    &arith::LANGUAGE,
    &while_::LANGUAGE,
    &guarded::LANGUAGE,
    &concurrent::LANGUAGE,
    &ccs::LANGUAGE,
    &ars::LANGUAGE,
];
