//! Random closed terms that have a type by construction, for both calculi.

use proptest::prelude::*;

pub const TYPES: &str = "type nat = forall X. (X -> X) -> X -> X; type bool = forall X. X -> X -> X;";
pub const SUCCESSOR: &str = r"(\n:nat. \X. \s:X -> X. \z:X. s (n [X] s z))";

#[derive(Clone, PartialEq)]
pub enum Type {
    Nat,
    Bool,
    Arrow(Box<Type>, Box<Type>),
}

struct Generator {
    choices: std::vec::IntoIter<u8>,
    /// Whether to use what only Fω has.
    operators: bool,
    variables: Vec<Type>,
}

/// Programs of this type, or of any. They shrink towards the first choice at each point.
pub fn programs(operators: bool, of: Option<Type>, depth: u32) -> impl Strategy<Value = String> {
    prop::collection::vec(any::<u8>(), 120).prop_map(move |choices| {
        let mut generator = Generator { choices: choices.into_iter(), operators, variables: Vec::new() };
        let of = of.clone().unwrap_or_else(|| generator.any_type());
        format!("{TYPES} {}", generator.term(&of, depth))
    })
}

fn arrow(domain: &Type, range: &Type) -> Type {
    Type::Arrow(domain.clone().into(), range.clone().into())
}

impl Generator {
    fn choose(&mut self, among: u8) -> u8 {
        self.choices.next().unwrap_or(0) % among
    }

    fn any_type(&mut self) -> Type {
        [Type::Nat, Type::Bool, arrow(&Type::Nat, &Type::Bool)][usize::from(self.choose(3))].clone()
    }

    fn spelling(&mut self, of: &Type) -> String {
        let plain = match of {
            Type::Nat => "nat".into(),
            Type::Bool => "bool".into(),
            Type::Arrow(domain, range) => format!("({} -> {})", self.spelling(domain), self.spelling(range)),
        };
        match self.choose(if self.operators { 5 } else { 1 }) {
            3 => format!(r"((\X. X) {plain})"),
            4 => format!(r"((\F:* -> *. F {plain}) (\Y. Y))"),
            _ => plain,
        }
    }

    fn lambda(&mut self, domain: &Type, range: &Type, depth: u32) -> String {
        let binder = format!(r"\x{}:{}", self.variables.len(), self.spelling(domain));
        self.variables.push(domain.clone());
        let body = self.term(range, depth);
        self.variables.pop();
        format!("({binder}. {body})")
    }

    fn leaf(&mut self, of: &Type) -> String {
        match (self.variables.iter().rposition(|declared| declared == of), self.choose(3), of) {
            (Some(level), 1.., _) => format!("x{level}"),
            (_, number, Type::Nat) => number.to_string(),
            (_, choice, Type::Bool) => format!(r"(\X. \t:X. \f:X. {})", if choice == 0 { "t" } else { "f" }),
            (.., Type::Arrow(domain, range)) => self.lambda(domain, range, 0),
        }
    }

    fn term(&mut self, of: &Type, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(of) };
        let (spelt, other) = (self.spelling(of), self.any_type());
        let phrase = match (self.choose(if self.operators { 10 } else { 7 }), of) {
            (1, _) => format!(r"(\X. \x:X. x) [{spelt}] {}", self.term(of, depth)),
            (2, _) => format!("{} {}", self.term(&arrow(&other, of), depth), self.term(&other, depth)),
            (3, _) => format!(
                "{} [{spelt}] {} {}",
                self.term(&Type::Bool, depth),
                self.leaf(of),
                self.term(of, depth)
            ),
            (4, _) => format!(
                "{} [{spelt}] {} {}",
                self.leaf(&Type::Nat),
                self.lambda(of, of, depth),
                self.leaf(of)
            ),
            (5, _) => format!(r"(\X. {}) [{}]", self.term(of, depth), self.spelling(&other)),
            (7, _) => format!(r"(\F:* -> *. \x:F {spelt}. x) [\X. X] {}", self.term(of, depth)),
            (8 | 9, _) => format!("cast {} to {spelt}", self.term(of, depth)),
            (_, Type::Nat) => format!("{SUCCESSOR} {}", self.term(of, depth)),
            (_, Type::Bool) => self.leaf(of),
            (_, Type::Arrow(domain, range)) => self.lambda(domain, range, depth),
        };
        format!("({phrase})")
    }
}

/// Type programs of the kind `*`, rich in redexes and in chances of capture.
pub fn types() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(&["X", "Y", "A"][..]).prop_map(String::from);
    let whole = leaf.prop_recursive(4, 12, 2, |part| {
        (0..5, part.clone(), part).prop_map(|(form, one, other)| match form {
            0 => format!("({one} -> {other})"),
            1 => format!("(forall Y. {one})"),
            2 => format!(r"((\X. {one}) {other})"),
            3 => format!(r"((\Y. {one}) {other})"),
            _ => format!(r"((\F:* -> *. F (F {one})) (\X. {other}))"),
        })
    });
    whole.prop_map(|whole| format!("type {whole}"))
}
