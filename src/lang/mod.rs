//! The registry: the one place that lists the languages.

mod algol;
mod arith;
mod ars;
mod ccs;
mod concurrent;
mod fomega;
mod fun;
mod guarded;
mod lambda;
mod reynolds;
mod ski;
mod state;
mod stlc;
mod suspension;
mod systemf;
mod while_;

pub use lambda::workload;

use crate::language::Language;

pub static LANGUAGES: [Language; 16] = [
    lambda::LANGUAGE,
    ski::LANGUAGE,
    suspension::LANGUAGE,
    ars::LANGUAGE,
    stlc::LANGUAGE,
    systemf::LANGUAGE,
    fomega::LANGUAGE,
    fun::LANGUAGE,
    arith::LANGUAGE,
    while_::LANGUAGE,
    algol::LANGUAGE,
    reynolds::LANGUAGE,
    state::LANGUAGE,
    guarded::LANGUAGE,
    concurrent::LANGUAGE,
    ccs::LANGUAGE,
];
