//! Tests of the core through its public verbs. They form one binary, so that it is linked once.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod arith;
mod ars;
mod cases;
mod ccs;
mod command;
mod concurrent;
mod gallery;
mod guarded;
mod lambda;
mod source;
mod stlc;
mod support;
mod while_;
