//! Random programs, built from the type that they are to have.

use proptest::prelude::*;

/// The one datatype that programs may use.
pub const TREE: &str = "data Tree = Leaf | Node Tree int Tree;\n";

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Bool,
    Tree,
    List(Box<Type>),
    Pair(Box<Type>, Box<Type>),
    Arrow(Box<Type>, Box<Type>),
}

impl Type {
    fn text(&self) -> String {
        match self {
            Type::Int => "int".into(),
            Type::Bool => "bool".into(),
            Type::Tree => "Tree".into(),
            Type::List(element) => format!("list ({})", element.text()),
            Type::Pair(first, second) => format!("({}) * ({})", first.text(), second.text()),
            Type::Arrow(domain, range) => format!("({}) -> ({})", domain.text(), range.text()),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Freedom {
    /// Typed, and with no `rec`.
    Finite,
    Typed,
    /// Now and then a subterm has another type than it should.
    Careless,
}

struct Builder {
    choices: std::vec::IntoIter<u8>,
    scope: Vec<(String, Type)>,
    freedom: Freedom,
}

/// A closed term, with every binder and nil annotated.
pub fn terms(freedom: Freedom) -> impl Strategy<Value = String> {
    prop::collection::vec(any::<u8>(), 20..400).prop_map(move |choices| {
        let mut builder = Builder { choices: choices.into_iter(), scope: Vec::new(), freedom };
        let wanted = builder.some_type(2);
        builder.term(&wanted, 5)
    })
}

/// A closed lambda term, which may have no type.
pub fn pure_terms() -> impl Strategy<Value = String> {
    let variable = prop::sample::select(vec!["x", "y", "z"]);
    let body = variable.clone().prop_map(String::from).prop_recursive(4, 12, 2, move |inner| {
        prop_oneof![
            (variable.clone(), inner.clone()).prop_map(|(name, body)| format!(r"(\{name}. {body})")),
            (inner.clone(), inner).prop_map(|(function, argument)| format!("({function} {argument})")),
        ]
    });
    body.prop_map(|body| format!(r"\x. \y. \z. {body}"))
}

impl Builder {
    fn pick(&mut self, among: usize) -> usize {
        usize::from(self.choices.next().unwrap_or(0)) % among
    }

    fn some_type(&mut self, depth: usize) -> Type {
        let choice = self.pick(if depth == 0 { 4 } else { 9 });
        let mut part = || Box::new(self.some_type(depth - 1));
        match choice {
            0 | 1 => Type::Int,
            2 => Type::Bool,
            3 => Type::Tree,
            4 | 5 => Type::List(part()),
            6 | 7 => Type::Pair(part(), part()),
            _ => Type::Arrow(part(), part()),
        }
    }

    /// Few names are used, so that they often hide each other.
    fn under(&mut self, bound: &Type, wanted: &Type, depth: usize) -> (String, String) {
        let name = ["x", "y", "z", "p"][self.pick(4)].to_owned();
        self.scope.push((name.clone(), bound.clone()));
        let body = self.term(wanted, depth);
        self.scope.pop();
        (name, body)
    }

    fn term(&mut self, wanted: &Type, depth: usize) -> String {
        if self.freedom == Freedom::Careless && self.pick(16) == 15 {
            let other = self.some_type(1);
            return self.introduction(&other, depth);
        }
        let (other, below) = (self.some_type(1), depth.saturating_sub(1));
        match self.pick(if depth == 0 { 4 } else { 13 }) {
            1..=3 => self.variable(wanted).unwrap_or_else(|| self.introduction(wanted, depth)),
            4 => {
                let function = Type::Arrow(other.clone().into(), wanted.clone().into());
                format!("({} {})", self.term(&function, below), self.term(&other, below))
            }
            5 => {
                let (bound, (name, body)) = (self.term(&other, below), self.under(&other, wanted, below));
                format!("(let {name} = {bound} in {body})")
            }
            6 => {
                let test = self.term(&Type::Bool, below);
                format!("(if {test} then {} else {})", self.term(wanted, below), self.term(wanted, below))
            }
            7 => format!("{}.2", self.term(&Type::Pair(other.into(), wanted.clone().into()), below)),
            8 | 9 => {
                let arms: Vec<String> = (0..=self.pick(3)).map(|_| self.arm(&other, wanted, below)).collect();
                let last = if self.pick(8) < 7 {
                    format!(" | _ -> {}", self.term(wanted, 0))
                } else {
                    String::new()
                };
                format!("(match {} with {}{last})", self.term(&other, below), arms.join(" | "))
            }
            10 if self.freedom != Freedom::Finite => {
                let (name, body) = self.under(wanted, wanted, below);
                format!("(rec {name} : {}. {body})", wanted.text())
            }
            _ => self.introduction(wanted, depth),
        }
    }

    fn variable(&mut self, wanted: &Type) -> Option<String> {
        let meaning = |name: &String| &self.scope.iter().rfind(|(other, _)| other == name).unwrap().1;
        let names: Vec<String> =
            self.scope.iter().map(|(name, _)| name.clone()).filter(|name| meaning(name) == wanted).collect();
        (!names.is_empty()).then(|| names[self.pick(names.len())].clone())
    }

    fn introduction(&mut self, wanted: &Type, depth: usize) -> String {
        let (is_leaf, below) = (depth == 0 || self.pick(4) == 0, depth.saturating_sub(1));
        match wanted {
            Type::Int if is_leaf => {
                ["1", "0", "2", "3", "(-7)", "9223372036854775807", "(-9223372036854775809)"][self.pick(7)]
                    .into()
            }
            Type::Int => self.operation(&["+", "-", "*", "+", "/", "mod"], below),
            Type::Bool if is_leaf => ["true", "false"][self.pick(2)].into(),
            Type::Bool => self.operation(&["=", "!=", "<", ">", "<=", ">="], below),
            Type::Tree if is_leaf => "Leaf".into(),
            Type::Tree => format!(
                "(Node {} {} {})",
                self.term(wanted, below),
                self.term(&Type::Int, below),
                self.term(wanted, below)
            ),
            Type::List(element) if is_leaf => format!("nil[{}]", element.text()),
            Type::List(element) => format!("({} :: {})", self.term(element, below), self.term(wanted, below)),
            Type::Pair(first, second) => {
                format!("({}, {})", self.term(first, below), self.term(second, below))
            }
            Type::Arrow(domain, range) if **domain == Type::Int && **range == Type::Int && !is_leaf => {
                format!("((-) {})", self.term(&Type::Int, below))
            }
            Type::Arrow(domain, range) => {
                let (name, body) = self.under(domain, range, below);
                format!(r"(\{name} : {}. {body})", domain.text())
            }
        }
    }

    fn operation(&mut self, signs: &[&str], depth: usize) -> String {
        let sign = signs[self.pick(signs.len())];
        format!("({} {sign} {})", self.term(&Type::Int, depth), self.term(&Type::Int, depth))
    }

    fn arm(&mut self, matched: &Type, wanted: &Type, depth: usize) -> String {
        let outer = self.scope.len();
        let (pattern, body) = (self.pattern(matched, 3), self.term(wanted, depth));
        self.scope.truncate(outer);
        format!("{pattern} -> {body}")
    }

    fn pattern(&mut self, matched: &Type, depth: usize) -> String {
        match (matched, if depth == 0 { self.pick(2) } else { self.pick(7) }) {
            (_, 0) => "_".into(),
            (Type::Arrow(..), _) | (_, 1) => {
                let name = format!("v{}", self.scope.len());
                self.scope.push((name.clone(), matched.clone()));
                name
            }
            (Type::Int, choice) => ["0", "1", "(-7)", "2", "(-9223372036854775809)"][choice - 2].into(),
            (Type::Bool, choice) => (choice % 2 == 0).to_string(),
            (Type::Tree, 2) => "Leaf".into(),
            (Type::Tree, _) => {
                let parts = [matched, &Type::Int, matched].map(|part| self.pattern(part, depth - 1));
                format!("(Node {})", parts.join(" "))
            }
            (Type::List(_), 2) => "[]".into(),
            (Type::List(element), _) => {
                format!("({} :: {})", self.pattern(element, depth - 1), self.pattern(matched, depth - 1))
            }
            (Type::Pair(first, second), _) => {
                format!("({}, {})", self.pattern(first, depth - 1), self.pattern(second, depth - 1))
            }
        }
    }
}
