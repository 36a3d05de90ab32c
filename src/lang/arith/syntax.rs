//! Reads a program: definitions, one term or formula, and perhaps a state.

use crate::formula::{Definitions, Expr, FormulaRule, Reader, Sort, State, reads_formulas};
use crate::source::{self, Error, Result, Section, Source};

#[derive(pest_derive::Parser)]
#[grammar = "source/lexical.pest"]
#[grammar = "formula/formula.pest"]
#[grammar = "lang/arith/grammar.pest"]
struct Grammar;

reads_formulas!(Rule);

pub struct Program {
    pub reader: Reader,
    pub expr: Expr,
    pub state: State,
}

impl Program {
    pub fn read(source: &Source) -> Result<Self> {
        let mut reader = Reader::new(false)?;
        let (expr, state) = read_section(&mut reader, source.program())?;
        Ok(Program { reader, expr, state: state.with_option(source)? })
    }

    pub fn definitions(&self) -> &Definitions {
        &self.reader.definitions
    }

    /// The expression, for a verb that has no meaning for terms.
    pub fn formula(&self) -> Result<&Expr> {
        if self.expr.sort() == Sort::Formula {
            return Ok(&self.expr);
        }
        Err(Error::new(self.expr.span(), "this is a term, and only a formula can be valid or satisfiable")
            .help("use `evaluate` for its value, or make it a formula, as in `x + 1 > x`"))
    }
}

/// The two expressions of `compare`, and the definitions of both.
pub fn read_both(source: &Source, lenient: bool) -> Result<([Expr; 2], Definitions)> {
    let mut reader = Reader::new(lenient)?;
    let [first, second] = source.both_programs()?;
    let exprs = [read_section(&mut reader, first)?.0, read_section(&mut reader, second)?.0];
    Ok((exprs, reader.definitions))
}

fn read_section(reader: &mut Reader, section: Section) -> Result<(Expr, State)> {
    let (mut expr, mut state) = (Expr::truth(true), State::default());
    for pair in source::parse::<Grammar, _>(Rule::program, section, Rule::expected)? {
        match pair.as_rule() {
            Rule::definition => reader.define(section, pair)?,
            Rule::expr => expr = reader.expr(section, pair, None)?,
            Rule::state => state = reader.state(section, pair)?,
            Rule::assignment => {
                return Err(Error::new(section.span(&pair), "`arith` has no assignment").help(
                    "give a variable its value with `#state x=1`, or write a program in `#lang while`",
                ));
            }
            _ => {}
        }
    }
    Ok((expr, state))
}
