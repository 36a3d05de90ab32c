//! Tests of the core through its public verbs. They form one binary, so that it is linked once.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod algol;
mod arith;
mod ars;
mod cases;
mod ccs;
mod command;
mod concurrent;
mod fomega;
mod fun;
mod gallery;
mod guarded;
mod lambda;
mod notes;
mod pasted;
mod promises;
mod reynolds;
mod ski;
mod source;
mod state;
mod stlc;
mod support;
mod suspension;
mod systemf;
mod while_;
