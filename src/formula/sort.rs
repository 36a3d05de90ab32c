//! Tells terms from formulas, and links each call to its definition.

use super::{Callee, Definitions, Expr, Form, Name, Sort};
use crate::source::{Error, Result};
use crate::words::counted;

pub(super) struct Sorter<'a> {
    pub definitions: &'a Definitions,
    pub lenient: bool,
}

impl Sorter<'_> {
    pub fn sort(&self, expr: &Expr, wanted: Option<Sort>) -> Result<Expr> {
        let sort = wanted.or_else(|| self.evident(expr)).unwrap_or(Sort::Term);
        self.check(expr, sort).map_err(|error| *error)
    }

    /// The sort that an expression shows by itself. A name that is not defined shows none.
    fn evident(&self, expr: &Expr) -> Option<Sort> {
        match expr.form() {
            Form::Variable(name) => self
                .definitions
                .named(name)
                .filter(|known| known.parameters.is_empty())
                .map(|_| Sort::Formula),
            Form::Call(callee, _) => self.definitions.named(&callee.name).map(|known| known.callee.sort),
            Form::If(_, yes, no) => self.evident(yes).or_else(|| self.evident(no)),
            _ => Some(expr.sort()),
        }
    }

    /// The error is boxed to keep this frame small.
    fn check(&self, expr: &Expr, wanted: Sort) -> std::result::Result<Expr, Box<Error>> {
        let node = self.check_node(expr, wanted)?;
        let mut children = Vec::new();
        for child in node.form().children() {
            let sort = match node.form() {
                Form::If(..) if !children.is_empty() => wanted,
                Form::If(..) | Form::Not(_) | Form::Connect(..) | Form::Quantified(..) => Sort::Formula,
                _ => Sort::Term,
            };
            children.push(self.check(child, sort)?);
        }
        Ok(node.with_children(children))
    }

    #[inline(never)]
    fn check_node(&self, expr: &Expr, wanted: Sort) -> std::result::Result<Expr, Box<Error>> {
        Ok(match expr.form() {
            Form::Variable(name) if wanted == Sort::Formula => self.call(expr, name, &[], wanted)?,
            Form::Call(callee, arguments) => self.call(expr, &callee.name, arguments, wanted)?,
            Form::If(..) => expr.clone(),
            _ if expr.sort() == wanted => expr.clone(),
            _ => return Err(misplaced(expr, wanted).into()),
        })
    }

    fn call(&self, expr: &Expr, name: &Name, arguments: &[Expr], wanted: Sort) -> Result<Expr> {
        let callee = match self.definitions.named(name) {
            Some(known) if known.callee.sort == wanted && known.parameters.len() == arguments.len() => {
                known.callee.clone()
            }
            _ if self.lenient => Callee { name: name.clone(), sort: wanted, index: Callee::UNDEFINED },
            Some(known) if known.callee.sort != wanted => return Err(misplaced(expr, wanted)),
            Some(known) => {
                let takes = counted(known.parameters.len(), "argument");
                return Err(Error::new(
                    expr.span(),
                    format!("`{name}` takes {takes}, but has {} here", arguments.len()),
                )
                .help(match &known.parameters[..] {
                    [] => format!("write `{name}` alone"),
                    parameters => format!("call it as `{name}({})`", parameters.join(", ")),
                }));
            }
            None => return Err(undefined(expr, name, arguments, wanted)),
        };
        Ok(Expr::at(expr.span(), Form::Call(callee, arguments.to_vec())))
    }
}

fn misplaced(expr: &Expr, wanted: Sort) -> Error {
    match wanted {
        Sort::Term => Error::new(expr.span(), "this is a formula, but a term belongs here")
            .help("a term stands for an integer; `if … then 1 else 0` makes one from a formula"),
        Sort::Formula => Error::new(expr.span(), "this is a term, but a formula belongs here")
            .help("a formula is true or false; compare the term with something, as in `… != 0`"),
    }
}

fn undefined(expr: &Expr, name: &str, arguments: &[Expr], wanted: Sort) -> Error {
    let (kind, help) = match (wanted, arguments) {
        (Sort::Term, _) => (
            "function",
            format!("define it first, as in `function {name}(n) = …;`, or write `*` for a product"),
        ),
        (Sort::Formula, []) => (
            "predicate",
            format!("to test a variable, write `{name} != 0`; or define `predicate {name} = …;` first"),
        ),
        (Sort::Formula, _) => ("predicate", format!("define it first, as in `predicate {name}(n) = …;`")),
    };
    Error::new(expr.span(), format!("there is no {kind} `{name}`")).help(help)
}
