//! Lambdas, definitions and blocks, with their parameters and types.
//!
//! How far a binder reaches depends on where it stands: at the head of a sequence it takes in all of it,
//! and anywhere else it ends at the first `;`.

use std::mem;

use super::Parser;
use super::phrases::{Frame, Level, Parsed, Progress};
use super::tokens::Kind;
use crate::calculus::{Form, Name, Origin, Term};
use crate::procedural::{Ground, Primitive};
use crate::source::{Error, Result, Span};
use crate::types::Type;

pub type Parameter = (Name, Option<Type>);

pub struct Binding {
    name: Name,
    is_recursive: bool,
    parameters: Vec<Parameter>,
}

impl Parser<'_> {
    pub(super) fn enter(&mut self, name: &Name, is_cell: bool) {
        self.scope.enter(name.clone());
        self.cells.push(is_cell);
        self.bound.insert(name.clone());
    }

    /// Leaves the scope of the parameters, and puts their lambdas round the body.
    pub(super) fn abstraction(&mut self, parameters: Vec<Parameter>, body: Term, span: Span) -> Term {
        parameters.into_iter().rev().fold(body, |body, (name, annotation)| {
            self.scope.leave();
            self.cells.pop();
            Term::lam(name, annotation, body).at(span)
        })
    }

    /// The level of a binder that stands here.
    pub(super) fn binder_level(&self) -> Level {
        Some(self.wanted()).filter(|wanted| *wanted <= Level::Statement).unwrap_or(Level::Operand)
    }

    pub(super) fn resolve(&mut self, name: &str, span: Span) -> Term {
        if let Some(variable) = self.scope.variable(name) {
            return variable.at(span);
        }
        if let Some(meaning) = self.setting.definitions.get(name) {
            return meaning.with_origin(Origin { name: Some(name.into()), span });
        }
        if let Some((definition, _)) = self.latest.as_ref().filter(|(_, bound)| bound.contains(name)) {
            self.setting.escaped.insert(name.into(), definition.clone());
        }
        Term::free(name.into()).at(span)
    }

    pub(super) fn begin_lambda(&mut self, start: Span) -> Result<Progress> {
        let mut parameters = self.parameters()?;
        let Some((_, last)) = parameters.last_mut() else {
            return Err(self
                .tokens
                .name("expected the name of a parameter")
                .err()
                .unwrap_or_else(|| self.left_over()));
        };
        if self.tokens.accept(":") {
            *last = Some(self.annotation(false)?);
        }
        self.tokens.expect(".", "expected another parameter, or the `.` that ends them")?;
        let mut frames = self.stack.iter().rev().map(|waiting| &waiting.frame);
        let is_block = match frames.find(|frame| !matches!(frame, Frame::Group(_))) {
            Some(Frame::Apply(function)) => {
                matches!(function.term.form(), Form::App(head, _) if Primitive::of(head) == Some(Primitive::New))
            }
            _ => false,
        };
        parameters.iter().for_each(|(name, _)| self.enter(name, is_block));
        let wants = if self.wanted() == Level::Sequence { Level::Sequence } else { Level::Statement };
        Ok(self.wait(Frame::Lambda(parameters), start, wants))
    }

    pub(super) fn begin_binding(&mut self, start: Span) -> Result<Progress> {
        let is_recursive = self.tokens.peek().text == "rec";
        if is_recursive {
            self.tokens.take();
        }
        let name = Name::from(self.tokens.name("expected the name that is being defined")?.text);
        let mut parameters = self.parameters()?;
        self.tokens.expect("=", "expected a parameter or `=`; a variable is declared by `new x := 0 in`")?;
        parameters.splice(0..0, is_recursive.then(|| (name.clone(), None)));
        parameters.iter().for_each(|(name, _)| self.enter(name, false));
        Ok(self.wait(Frame::Binding(Binding { name, is_recursive, parameters }), start, Level::Statement))
    }

    pub(super) fn close_binding(&mut self, binding: Binding, body: Parsed, start: Span) -> Result<Progress> {
        let (Binding { name, is_recursive, parameters }, span) = (binding, start.to(body.span));
        let mut value = self.abstraction(parameters, body.term, span);
        if is_recursive {
            value = self.build(Primitive::Fix, start, span, vec![value]);
        }
        if self.tokens.accept("in") {
            self.enter(&name, false);
            return Ok(self.wait(Frame::LetBody(name, value), start, self.binder_level()));
        }
        let may_define = self.may_define && self.stack.len() == 1;
        if may_define && self.tokens.accept(";") {
            self.setting.definitions.define(name.clone(), &value);
            self.latest = Some((name, mem::take(&mut self.bound)));
            return Ok(Progress::Defined);
        }
        Err(match &self.latest {
            _ if may_define => self.stray("expected the `;` that ends a definition, or `in`"),
            Some((earlier, _)) if self.may_define && self.tokens.peek().sign == ";" => self.tokens.unexpected(&format!(
                "expected `in`, since the program has begun; if `{earlier}` was to go on past its first `;`, put \
                 brackets round its body"
            )),
            _ => self.stray("expected `in`: only before the program does `;` end a definition"),
        })
    }

    /// After `new`, or after the comma between two of its variables.
    pub(super) fn begin_block(&mut self, start: Span) -> Result<Progress> {
        let is_prefix = self.is_active() && self.tokens.accept("(");
        let name = self.tokens.name("expected the name of the new variable")?.text.into();
        if is_prefix {
            self.tokens.expect(",", "write a block as `new(x, 0).M`")?;
        } else {
            self.tokens.expect(":=", "give the variable its first value, as in `new x := 0 in`")?;
        }
        Ok(self.wait(
            Frame::Initial(name, is_prefix),
            start,
            if is_prefix { Level::Sequence } else { Level::Statement },
        ))
    }

    pub(super) fn close_initial(
        &mut self,
        name: Name,
        is_prefix: bool,
        initial: Term,
        start: Span,
    ) -> Result<Progress> {
        let goes_on = !is_prefix && self.tokens.accept(",");
        if is_prefix {
            self.tokens.expect(")", "write a block as `new(x, 0).M`")?;
            self.tokens.expect(".", "write a block as `new(x, 0).M`")?;
        } else if !goes_on && !self.tokens.accept("in") {
            return Err(self.stray("expected `in`, and then the body of the block"));
        }
        self.enter(&name, true);
        let waits = self.wait(Frame::NewBody(name, initial), start, self.binder_level());
        if goes_on { self.begin_block(self.tokens.peek().span) } else { Ok(waits) }
    }

    fn parameters(&mut self) -> Result<Vec<Parameter>> {
        let mut parameters = Vec::new();
        loop {
            let is_bracketed = self.tokens.accept("(");
            if !is_bracketed && self.tokens.peek().kind != Kind::Name {
                return Ok(parameters);
            }
            let name = self.tokens.name("expected the name of a parameter")?.text.into();
            let annotation = if is_bracketed {
                let help =
                    "write parameters side by side, as in `f x y`; brackets are for a type, as in `(x: int)`";
                self.tokens.expect(":", help)?;
                let annotation = self.annotation(false)?;
                self.tokens.expect(")", "expected `->` or `)`")?;
                Some(annotation)
            } else {
                self.tokens.accept("^").then(|| self.annotation(true)).transpose()?
            };
            parameters.push((name, annotation));
        }
    }

    /// A type. If it must be `atomic`, it has arrows only inside brackets.
    fn annotation(&mut self, atomic: bool) -> Result<Type> {
        // The domains so far at this level of brackets, and at each level outside it.
        let (mut domains, mut outer): (Vec<Type>, Vec<Vec<Type>>) = (Vec::new(), Vec::new());
        loop {
            while self.tokens.accept("(") {
                outer.push(mem::take(&mut domains));
            }
            let mut range = self.ground()?;
            while (atomic && outer.is_empty()) || !self.tokens.accept("->") {
                range = domains
                    .drain(..)
                    .rev()
                    .fold(range, |range, domain| self.setting.types.arrow(domain, range));
                let Some(around) = outer.pop() else { return Ok(range) };
                self.tokens.expect(")", "expected `->` or `)`")?;
                domains = around;
            }
            domains.push(range);
        }
    }

    fn ground(&mut self) -> Result<Type> {
        let (token, is_active) = (self.tokens.peek(), self.is_active());
        let known =
            if is_active { "`int`, `comm`, `int ref` or `var`" } else { "`nat`, `bool`, `var` or `comm`" };
        let ground = match token.text {
            "int" if self.tokens.second().text == "ref" => {
                self.tokens.take();
                Ground::Variable
            }
            "int" => Ground::Number,
            "nat" if !is_active => Ground::Number,
            "bool" if !is_active => Ground::Truth,
            "comm" => Ground::Command,
            "var" => Ground::Variable,
            other if token.kind == Kind::Name => {
                return Err(Error::new(token.span, format!("there is no type `{other}`"))
                    .help(format!("choose {known}")));
            }
            _ => return Err(self.tokens.unexpected(&format!("expected a type: {known}"))),
        };
        self.tokens.take();
        Ok(self.setting.types.base(ground.name(self.setting.expressions)))
    }
}
