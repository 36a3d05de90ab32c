//! From the pairs of `formula.pest` to checked syntax. Each grammar that includes it has its own type of
//! rules, so a [`FormulaRule`] says which [`Part`] of arithmetic each of them is.

use std::collections::BTreeSet;

use dashu_int::IBig;
use pest::RuleType;
use pest::iterators::Pair;

use super::assemble::{Infix, Written};
use super::definitions::PREDEFINED;
use super::sort::Sorter;
use super::{Definitions, Expr, Form, Name, Quantifier, Sort, State};
use crate::limits;
use crate::source::{self, Error, Result, Section, Source};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Expr,
    Name,
    Digits,
    /// A name or a number straight after an operand.
    Argument,
    Truth(bool),
    Not,
    Minus,
    Arithmetic(super::Arithmetic),
    Compare(super::Comparison),
    Connect(super::Connective),
    Binder,
    Quantifier(Quantifier),
    Dot,
    Open,
    Close,
    Comma,
    If,
    Then,
    Else,
    Defines(Sort),
    DefiningSign,
    DefinitionEnd,
    MapsTo,
}

impl Part {
    pub(super) fn infix(self) -> Option<Infix> {
        match self {
            Part::Minus => Some(Infix::Arithmetic(super::Arithmetic::Subtract)),
            Part::Arithmetic(operator) => Some(Infix::Arithmetic(operator)),
            Part::Compare(comparison) => Some(Infix::Compare(comparison)),
            Part::Connect(connective) => Some(Infix::Connect(connective)),
            _ => None,
        }
    }
}

pub trait FormulaRule: RuleType {
    fn part(self) -> Option<Part>;

    /// The words for this rule where it was expected.
    fn expected(self) -> Option<&'static str> {
        match self.part()? {
            Part::Expr => Some("a term or a formula"),
            Part::Name => Some("a name"),
            Part::Digits => Some("a number"),
            Part::Then => Some("`then`"),
            Part::Else => Some("`else`"),
            Part::Arithmetic(_) => Some("an operator"),
            Part::Dot => Some("`.`"),
            Part::DefiningSign => Some("`=`"),
            Part::DefinitionEnd => Some("`;`"),
            Part::MapsTo => Some("`|->`"),
            _ => None,
        }
    }
}

/// Implements [`FormulaRule`] for the rules of a grammar that includes `formula.pest`.
macro_rules! reads_formulas {
    ($rule:ident) => {
        impl $crate::formula::FormulaRule for $rule {
            fn part(self) -> Option<$crate::formula::Part> {
                use $crate::formula::{Arithmetic, Comparison, Connective, Part, Quantifier, Sort};
                Some(match self {
                    $rule::expr => Part::Expr,
                    $rule::name => Part::Name,
                    $rule::digits => Part::Digits,
                    $rule::name_argument | $rule::number_argument => Part::Argument,
                    $rule::true_sign => Part::Truth(true),
                    $rule::false_sign => Part::Truth(false),
                    $rule::negation_sign => Part::Not,
                    $rule::minus_sign => Part::Minus,
                    $rule::plus_sign => Part::Arithmetic(Arithmetic::Add),
                    $rule::times_sign => Part::Arithmetic(Arithmetic::Multiply),
                    $rule::quotient_sign => Part::Arithmetic(Arithmetic::Divide),
                    $rule::remainder_sign => Part::Arithmetic(Arithmetic::Remainder),
                    $rule::power_sign => Part::Arithmetic(Arithmetic::Power),
                    $rule::equal_sign => Part::Compare(Comparison::Equal),
                    $rule::unequal_sign => Part::Compare(Comparison::Unequal),
                    $rule::less_sign => Part::Compare(Comparison::Less),
                    $rule::greater_sign => Part::Compare(Comparison::Greater),
                    $rule::at_most_sign => Part::Compare(Comparison::AtMost),
                    $rule::at_least_sign => Part::Compare(Comparison::AtLeast),
                    $rule::divides_sign => Part::Compare(Comparison::Divides),
                    $rule::conjunction_sign => Part::Connect(Connective::And),
                    $rule::disjunction_sign => Part::Connect(Connective::Or),
                    $rule::implication_sign => Part::Connect(Connective::Implies),
                    $rule::iff_sign => Part::Connect(Connective::Iff),
                    $rule::binder => Part::Binder,
                    $rule::forall_sign => Part::Quantifier(Quantifier::Forall),
                    $rule::exists_sign => Part::Quantifier(Quantifier::Exists),
                    $rule::binder_dot => Part::Dot,
                    $rule::open_paren => Part::Open,
                    $rule::close_paren => Part::Close,
                    $rule::argument_comma => Part::Comma,
                    $rule::if_sign => Part::If,
                    $rule::then_sign => Part::Then,
                    $rule::else_sign => Part::Else,
                    $rule::function_word => Part::Defines(Sort::Term),
                    $rule::predicate_word => Part::Defines(Sort::Formula),
                    $rule::defining_sign => Part::DefiningSign,
                    $rule::definition_end => Part::DefinitionEnd,
                    $rule::maps_to_sign => Part::MapsTo,
                    _ => return None,
                })
            }
        }
    };
}
pub(crate) use reads_formulas;

#[derive(pest_derive::Parser)]
#[grammar = "source/lexical.pest"]
#[grammar = "formula/formula.pest"]
#[grammar = "formula/detached.pest"]
struct Detached;

reads_formulas!(Rule);

/// Reads the arithmetic in a program, and gathers its definitions.
pub struct Reader {
    pub definitions: Definitions,
    /// Whether undefined names and wrong numbers of arguments pass, as they do in `compare` by `alpha`.
    lenient: bool,
}

impl Reader {
    /// A reader that knows `abs`, `min` and `max`.
    pub fn new(lenient: bool) -> Result<Self> {
        let mut reader = Reader { definitions: Definitions::default(), lenient };
        reader.lone_definitions(Section::detached(PREDEFINED))?;
        reader.definitions.end_predefined();
        Ok(reader)
    }

    /// Reads a section that holds only definitions, and adds them.
    pub fn lone_definitions(&mut self, section: Section) -> Result<()> {
        let pairs = source::parse::<Detached, _>(Rule::lone_definitions, section, Rule::expected)?;
        pairs
            .filter(|pair| pair.as_rule() == Rule::definition)
            .try_for_each(|pair| self.define(section, pair))
    }

    /// Reads a section that holds only an expression.
    pub fn lone_expr(&self, section: Section, sort: Option<Sort>) -> Result<Expr> {
        let pair = source::parse::<Detached, _>(Rule::lone_expr, section, Rule::expected)?.next();
        self.expr(
            section,
            pair.ok_or_else(|| Error::new(section.end(), "there is no expression here"))?,
            sort,
        )
    }

    /// Reads an `expr` of the given sort, or of either.
    pub fn expr<R: FormulaRule>(&self, section: Section, pair: Pair<R>, sort: Option<Sort>) -> Result<Expr> {
        self.sorted(Written::new(section, pair), sort)
    }

    fn sorted(&self, written: Written, sort: Option<Sort>) -> Result<Expr> {
        Sorter { definitions: &self.definitions, lenient: self.lenient }.sort(&written.assemble()?, sort)
    }

    /// Reads a formula without quantifiers.
    pub fn guard(&self, written: Written) -> Result<Expr> {
        let guard = self.sorted(written, Some(Sort::Formula))?;
        if let Some(part) = guard.parts().find(|part| matches!(part.form(), Form::Quantified(..))) {
            return Err(Error::new(part.span(), "a guard cannot hold a quantifier")
                .help("quantifiers belong in assertions; a program tests only what it can compute"));
        }
        Ok(guard)
    }

    /// Reads a `definition`, and adds it.
    pub fn define<R: FormulaRule>(&mut self, section: Section, pair: Pair<R>) -> Result<()> {
        let (mut sort, mut names) = (Sort::Term, Vec::new());
        for inner in pair.into_inner() {
            match inner.as_rule().part() {
                Some(Part::Defines(defined)) => sort = defined,
                Some(Part::Name) => names.push((Name::from(inner.as_str()), section.span(&inner))),
                Some(Part::Expr) => {
                    let parameters = self.declare(sort, &names)?;
                    let body = self.expr(section, inner, Some(sort))?;
                    check_closed(&body, &parameters)?;
                    self.definitions.complete(body);
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn declare(&mut self, sort: Sort, names: &[(Name, source::Span)]) -> Result<BTreeSet<Name>> {
        let ((name, span), parameters) = (&names[0], &names[1..]);
        if sort == Sort::Term && parameters.is_empty() {
            return Err(Error::new(*span, format!("the function `{name}` has no parameter"))
                .help(format!("give it one, as in `function {name}(n) = …;`")));
        }
        let mut distinct = BTreeSet::new();
        if let Some((twice, span)) = parameters.iter().find(|(name, _)| !distinct.insert(name.clone())) {
            return Err(
                Error::new(*span, format!("`{name}` has two parameters called `{twice}`")).help("rename one")
            );
        }
        self.definitions.declare(
            name.clone(),
            sort,
            parameters.iter().map(|(name, _)| name.clone()).collect(),
        );
        Ok(distinct)
    }

    /// Reads a `state`.
    pub fn state<R: FormulaRule>(&self, section: Section, pair: Pair<R>) -> Result<State> {
        let (mut state, mut name, mut negative) = (State::default(), Name::from(""), false);
        for inner in pair.into_inner() {
            let span = section.span(&inner);
            match inner.as_rule().part() {
                Some(Part::Name) if state.get(inner.as_str()).is_some() => {
                    return Err(Error::new(
                        span,
                        format!("`{}` has two values in this state", inner.as_str()),
                    )
                    .help("remove one of them"));
                }
                Some(Part::Name) => (name, negative) = (inner.as_str().into(), false),
                Some(Part::Minus) => negative = true,
                Some(Part::Digits) => {
                    let value = numeral(inner.as_str()).ok_or_else(|| too_long(span))?;
                    state.set(name.clone(), if negative { -value } else { value });
                }
                _ => {}
            }
        }
        Ok(state)
    }
}

fn check_closed(body: &Expr, parameters: &BTreeSet<Name>) -> Result<()> {
    let Some(stray) = body.free_variables().into_iter().find(|name| !parameters.contains(name)) else {
        return Ok(());
    };
    let place = body.parts().find(|part| matches!(part.form(), Form::Variable(name) if *name == stray));
    Err(Error::new(place.unwrap_or(body).span(), format!("`{stray}` is not a parameter of this definition"))
        .help(format!("a definition sees only its parameters, so add `{stray}` to them")))
}

/// The value of decimal digits, unless they are something else or are too many.
pub fn numeral(digits: &str) -> Option<IBig> {
    let fits = digits.len() <= limits::INTEGER_BITS / 10 * 3;
    (fits && digits.bytes().all(|byte| byte.is_ascii_digit())).then(|| digits.parse().ok())?
}

pub fn too_long(span: source::Span) -> Error {
    Error::new(span, "this number is too long").help(format!("the limit is {} bits", limits::INTEGER_BITS))
}

/// Reads an expression that is not in the program, such as an option's value. Spans count from its start.
pub fn parse_detached(reader: &Reader, text: &str, sort: Option<Sort>) -> Result<Expr> {
    reader.lone_expr(Section::detached(text), sort)
}

/// The variables in the option `state`, each with the text of its value.
pub fn state_entries(source: &Source) -> Result<Vec<(Name, String)>> {
    let section = Section::detached(source.option("state").unwrap_or_default());
    let pairs = source::parse::<Detached, _>(Rule::state_option, section, Rule::expected).map_err(|_| {
        Error::new(source.option_span("state"), "this state cannot be read")
            .help("write a state as `x=3, y=-4`")
    })?;
    let texts: Vec<_> = pairs.filter(|pair| matches!(pair.as_rule(), Rule::name | Rule::setting)).collect();
    Ok(texts
        .chunks_exact(2)
        .map(|entry| (entry[0].as_str().into(), entry[1].as_str().trim().into()))
        .collect())
}
