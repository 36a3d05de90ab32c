//! Reads terms. Each construct that has begun waits on a stack for the term that it needs next.

use super::bindings::Bindings;
use super::sugar;
use super::{Item, Kind, Parser, Token};
use crate::calculus::{Name, Term};
use crate::lang::fun::phrase;
use crate::source::{Error, Result, Span};
use crate::types::Type;

/// A construct that waits for a term. Most know where they began.
enum Waiting<'a> {
    Function(Term),
    Operator(Term, Token<'a>),
    Negation(Span),
    Bracket(Token<'a>, Vec<Term>),
    Lambda(Span, Vec<Term>),
    Rec(Span, Name, Option<Type>),
    If(Span, Vec<Term>),
    Scrutinee(Span),
    Arm(Arms, Term),
    Bindings(Box<Bindings<'a>>),
    LetBody(Span, Item),
    /// `let p = □ in t`, and then `let p = s in □`.
    Destructured(Span, Term),
    DestructuringBody(Span, Term, Term),
}

struct Arms {
    start: Span,
    /// `function` has none.
    scrutinee: Option<Term>,
    arms: Vec<Term>,
    /// What joins the arms, once that is known.
    separator: Option<&'static str>,
}

/// What comes of giving a construct its term.
enum Given<'a> {
    Waits(Waiting<'a>),
    Whole(Term),
    /// A bracket was closed, so arguments and operators may follow.
    Atom(Term),
    Definition(Item),
}

const COMPARISON: u8 = 3;
const NEGATION: u8 = 7;

/// How tightly an infix sign binds, and whether it groups to the left.
fn binding_power(sign: &str) -> Option<(u8, bool)> {
    Some(match sign {
        "||" => (1, false),
        "&&" => (2, false),
        "=" | "==" | "!=" | "<" | ">" | "<=" | ">=" => (COMPARISON, true),
        "::" | "@" => (4, false),
        "+" | "-" => (5, true),
        "*" | "/" | "mod" => (6, true),
        _ => return None,
    })
}

impl Token<'_> {
    fn starts_argument(self) -> bool {
        self.starts_pattern_atom()
            || self.kind == Kind::Reserved
            || matches!(
                self.sign,
                "cons" | "nil_int" | "nil_bool" | "\\" | "rec" | "if" | "let" | "match" | "function"
            )
    }
}

impl<'a> Parser<'a> {
    /// A term or, if it `may_define`, a `let` with no `in`.
    pub(super) fn item(&mut self, may_define: bool) -> Result<Item> {
        let mut stack: Vec<Waiting> = Vec::new();
        let mut given = self.begin()?;
        loop {
            given = match given {
                Given::Waits(waiting) => {
                    stack.push(waiting);
                    self.begin()?
                }
                Given::Atom(atom) => self.after_atom(atom, &mut stack)?,
                Given::Whole(term) => match stack.pop() {
                    Some(waiting) => self.give(waiting, term)?,
                    None => return Ok(Item { names: Vec::new(), term }),
                },
                Given::Definition(item) if may_define && stack.is_empty() => return Ok(item),
                Given::Definition(_) => return Err(self.missing_in(&stack)),
            };
        }
    }

    /// Reads an atom, or the beginning of a construct.
    fn begin(&mut self) -> Result<Given<'a>> {
        let token = self.tokens.take();
        let start = token.span;
        if let Some(atom) = self.atom(token)? {
            return Ok(Given::Atom(atom.at(self.since(start))));
        }
        Ok(Given::Waits(match token.sign {
            "(" | "[" => Waiting::Bracket(token, Vec::new()),
            "-" => Waiting::Negation(start),
            "if" => Waiting::If(start, Vec::new()),
            "match" => Waiting::Scrutinee(start),
            "function" => self.first_arm(start, None)?,
            "\\" => Waiting::Lambda(start, self.lambda_parameters()?),
            "rec" => {
                let name = self.tokens.take();
                if name.kind != Kind::Name {
                    return Err(name.unexpected("a name, as in `rec f. t`"));
                }
                let annotation = self.eat(":").then(|| self.annotation()).transpose()?;
                self.expect(".", "`.`, as in `rec f. t`; a definition starts with `let rec`")?;
                Waiting::Rec(start, name.text.into(), annotation)
            }
            "let"
                if self.tokens.peek().sign == "rec"
                    || (self.tokens.peek().kind == Kind::Name && self.tokens.second().sign != "::") =>
            {
                Waiting::Bindings(Box::new(self.begin_bindings(start)?))
            }
            "let" => {
                let pattern = self.pattern()?;
                self.expect("=", "`=`; a pattern of several parts needs parentheses")?;
                Waiting::Destructured(start, pattern)
            }
            "_" => return Err(token.unexpected("a term; `_` stands only in a pattern")),
            _ if token.kind == Kind::TypeVariable => {
                return Err(token.unexpected("a term; there are no characters"));
            }
            _ => return Err(token.unexpected("a term")),
        }))
    }

    /// The atom that starts with this token, if it holds no term.
    fn atom(&mut self, token: Token<'a>) -> Result<Option<Term>> {
        let (next, after) = (self.tokens.peek(), self.tokens.second());
        Ok(Some(match (token.kind, token.sign) {
            (Kind::Reserved, _) if !token.text.contains('.') => Term::free("not".into()),
            (Kind::Name | Kind::Capitalised | Kind::Reserved, _) => Term::free(token.text.into()),
            (Kind::Integer, _) => phrase::integer(token.integer()?),
            (_, "-") if next.kind == Kind::Integer && !after.starts_argument() && after.sign != "." => {
                phrase::integer(-self.tokens.take().integer()?)
            }
            (_, "nil") if next.sign == "[" && next.span.start == token.span.end => {
                self.tokens.take();
                let element = self.annotation()?;
                self.eat_closer(next)?;
                phrase::typed_nil(element)
            }
            (_, "nil_int" | "nil_bool") => {
                phrase::typed_nil(self.known.types.base(&token.sign["nil_".len()..]))
            }
            (_, "true" | "false" | "nil" | "cons") => phrase::constructor(token.sign),
            (_, "(" | "[") if self.is_bracket_empty() => self.close_bracket(token, Vec::new())?,
            (_, "(") if after.sign == ")" && binding_power(next.sign).is_some() => {
                self.tokens.take();
                self.tokens.take();
                sugar::section(next.sign).ok_or_else(|| {
                    Error::new(
                        next.span,
                        format!("`{}` is not a function, since it may skip its right operand", next.text),
                    )
                    .help(format!("write `fun a b -> a {} b`", next.sign))
                })?
            }
            (_, "(") if next.sign != "-" && binding_power(next.sign).is_some() => {
                return Err(
                    next.unexpected("a term; there are no sections, so write `fun x -> x + 1` for `(+ 1)`")
                );
            }
            _ => return Ok(None),
        }))
    }

    /// `p₁ … pₙ : T.`, where the type is that of the last.
    fn lambda_parameters(&mut self) -> Result<Vec<Term>> {
        let mut parameters = self.parameters()?;
        let Some(mut last) = parameters.pop() else {
            return Err(self.tokens.peek().unexpected("a parameter"));
        };
        if self.eat(":") {
            let is_dotted = |token: &Token| token.sign == ".";
            let annotation =
                self.annotation().map_err(|error| match self.tokens.rest().iter().any(is_dotted) {
                    true => error,
                    false => {
                        error.help(r"write `\x:int. t` or `fun (x : int) -> t`, so that the type has an end")
                    }
                })?;
            let span = self.since(last.span());
            last = phrase::ascribe(last, annotation).at(span);
            self.expect(".", "`.` after the type, as in `\\x:int. x`")?;
        } else if !(self.eat(".") || self.eat("->") || self.eat("=>")) {
            return Err(self.tokens.peek().unexpected("`.` or `->` after the parameters"));
        }
        parameters.push(last);
        Ok(parameters)
    }

    /// Takes components of an atom, gives it to the function before it, and looks at what follows.
    fn after_atom(&mut self, mut term: Term, stack: &mut Vec<Waiting<'a>>) -> Result<Given<'a>> {
        while self.tokens.peek().sign == "." && self.tokens.second().kind == Kind::Integer {
            self.tokens.take();
            let index = self.tokens.take();
            let too_high =
                |_| Error::new(index.span, "no tuple has so many components").help("they count from 1");
            let index: u32 = index.text.parse().map_err(too_high)?;
            let span = self.since(term.span());
            term = phrase::project(term, index as usize).at(span);
        }
        if let Some(Waiting::Function(function)) = stack.pop_if(|top| matches!(top, Waiting::Function(_))) {
            term = sugar::apply(function, term);
        }
        let next = self.tokens.peek();
        if next.starts_argument() {
            return Ok(Given::Waits(Waiting::Function(term)));
        }
        let Some((power, groups_left)) = binding_power(next.sign) else { return Ok(Given::Whole(term)) };
        loop {
            let earlier = match stack.last() {
                Some(Waiting::Operator(_, sign)) => binding_power(sign.sign).map_or(0, |(power, _)| power),
                Some(Waiting::Negation(_)) => NEGATION,
                _ => 0,
            };
            if earlier == COMPARISON && power == COMPARISON {
                return Err(Error::new(next.span, "comparisons cannot be chained")
                    .help("write `a < b && b < c`; or is a `;` missing before a definition?"));
            }
            match stack.pop_if(|_| earlier > power || (earlier == power && groups_left)) {
                Some(Waiting::Operator(left, sign)) => term = sugar::infix(left, sign.sign, sign.span, term),
                Some(Waiting::Negation(start)) => term = negated(start, term),
                _ => return Ok(Given::Waits(Waiting::Operator(term, self.tokens.take()))),
            }
        }
    }

    fn give(&mut self, waiting: Waiting<'a>, term: Term) -> Result<Given<'a>> {
        let end = term.span();
        let whole = |start: Span, built: Term| Given::Whole(built.at(start.to(end)));
        Ok(match waiting {
            Waiting::Function(function) => Given::Whole(sugar::apply(function, term)),
            Waiting::Operator(left, sign) => Given::Whole(sugar::infix(left, sign.sign, sign.span, term)),
            Waiting::Negation(start) => Given::Whole(negated(start, term)),
            Waiting::Bracket(open, mut elements) => {
                elements.push(term);
                match self.eat_separator(open) {
                    true => Given::Waits(Waiting::Bracket(open, elements)),
                    false => Given::Atom(self.close_bracket(open, elements)?),
                }
            }
            Waiting::Lambda(start, parameters) => whole(start, sugar::lambdas(parameters, term)?),
            Waiting::Rec(start, name, annotation) => whole(start, phrase::rec(name, annotation, term)),
            Waiting::If(start, mut parts) => {
                match &parts[..] {
                    [] => self.expect("then", "`then`")?,
                    [_] => self.expect("else", "`else`, which every `if` needs")?,
                    [test, .., yes] => {
                        return Ok(whole(start, phrase::conditional(test.clone(), yes.clone(), term)));
                    }
                }
                parts.push(term);
                Given::Waits(Waiting::If(start, parts))
            }
            Waiting::Scrutinee(start) => {
                self.expect("with", "`with`; to match several terms, put them in parentheses")?;
                Given::Waits(self.first_arm(start, Some(term))?)
            }
            Waiting::Arm(mut arms, pattern) => {
                arms.arms.push(sugar::arm(pattern, term)?);
                if self.eat_arm_separator(&mut arms) {
                    return Ok(Given::Waits(self.arm(arms)?));
                }
                match arms.scrutinee {
                    Some(scrutinee) => whole(arms.start, phrase::matching(scrutinee, arms.arms)),
                    None => Given::Whole(sugar::function(arms.start.to(end), 1, arms.arms)),
                }
            }
            Waiting::Bindings(mut bindings) => match self.continue_bindings(&mut bindings, term)? {
                true => Given::Waits(Waiting::Bindings(bindings)),
                false if self.eat("in") => {
                    Given::Waits(Waiting::LetBody(bindings.start, bindings.into_item()))
                }
                false => Given::Definition(bindings.into_item()),
            },
            Waiting::LetBody(start, item) => {
                let bind = |body, (name, bound)| phrase::let_in(name, bound, body).at(start.to(end));
                Given::Whole(item.meanings(&item.term).into_iter().rfold(term, bind))
            }
            Waiting::Destructured(_, pattern) if self.tokens.peek().ends_item() => {
                return Err(Error::new(
                    pattern.span(),
                    "a definition needs a name that starts in lower case",
                )
                .help(
                    "a capitalised name is a constructor; take a value apart with `let pattern = … in …`",
                ));
            }
            Waiting::Destructured(start, pattern) => {
                self.expect("in", "`in`")?;
                Given::Waits(Waiting::DestructuringBody(start, pattern, term))
            }
            Waiting::DestructuringBody(start, pattern, bound) => {
                whole(start, phrase::matching(bound, vec![sugar::arm(pattern, term)?]))
            }
        })
    }

    fn first_arm(&mut self, start: Span, scrutinee: Option<Term>) -> Result<Waiting<'a>> {
        let separator = self.eat("|").then_some("|");
        self.arm(Arms { start, scrutinee, arms: Vec::new(), separator })
    }

    fn arm(&mut self, arms: Arms) -> Result<Waiting<'a>> {
        let pattern = self.pattern()?;
        if !self.tokens.peek().is_arrow() {
            return Err(self.misplaced(self.tokens.peek(), "`->` after the pattern"));
        }
        self.tokens.take();
        Ok(Waiting::Arm(arms, pattern))
    }

    /// A comma joins exactly two arms, and bars any number. Either does so only before a pattern and an arrow.
    fn eat_arm_separator(&mut self, arms: &mut Arms) -> bool {
        let separator = match (arms.separator, self.tokens.peek().sign) {
            _ if !self.tokens.second().starts_arm => return false,
            (None, ",") => ",",
            (None | Some("|"), "|") => "|",
            _ => return false,
        };
        arms.separator = Some(separator);
        self.eat(separator)
    }

    /// A `let` with no `in`, inside a term. It is often a definition, with no `;` before it.
    fn missing_in(&self, stack: &[Waiting]) -> Error {
        match stack.last() {
            Some(Waiting::Function(before)) => {
                let end = before.span().end;
                Error::new(
                    Span::new(end, end),
                    "a `;` is missing here, or the `let` that follows has no `in`",
                )
                .help("end each definition with `;`")
            }
            _ => self.misplaced(self.tokens.peek(), "`in`, since this `let` is inside a term"),
        }
    }
}

/// `-t` is `0 - t`.
fn negated(sign: Span, operand: Term) -> Term {
    sugar::infix(phrase::integer(0.into()).at(sign), "-", sign, operand)
}
