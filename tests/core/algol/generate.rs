//! Random typed phrases of both Algols, over the globals `x` and `y`. A tape of bytes makes every choice,
//! so a shorter tape is a smaller phrase.

use proptest::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Type {
    Number,
    Truth,
    Command,
    Variable,
    Function(&'static Type, &'static Type),
}

use Type::*;

pub const PROCEDURES: [Type; 5] = [
    Function(&Number, &Number),
    Function(&Function(&Number, &Number), &Number),
    Function(&Command, &Command),
    Function(&Variable, &Command),
    Function(&Number, &Function(&Command, &Command)),
];

/// What a phrase may have in it.
#[derive(Clone, Copy, Debug)]
pub struct Features {
    pub passive: bool,
    /// Variables and commands.
    pub imperative: bool,
    /// Loops and `Omega`.
    pub loops: bool,
    pub recursion: bool,
}

pub const ALGOL: Features = Features { passive: false, imperative: true, loops: true, recursion: true };
pub const REYNOLDS: Features = Features { passive: true, ..ALGOL };

impl Features {
    pub fn terminating(self) -> Self {
        Features { loops: false, recursion: false, ..self }
    }

    pub fn name(self, of: Type) -> String {
        match of {
            Truth if self.passive => "bool".into(),
            Number | Truth => "int".into(),
            Command => "comm".into(),
            Variable => "var".into(),
            Function(domain, range) => format!("({} -> {})", self.name(*domain), self.name(*range)),
        }
    }

    pub fn phrases(self, of: Type) -> impl Strategy<Value = String> {
        prop::collection::vec(any::<u8>(), 10..120).prop_map(move |tape| {
            let globals = if self.imperative { vec![("x", Variable), ("y", Variable)] } else { Vec::new() };
            Generator { features: self, tape, scope: globals }.phrase(of, 4)
        })
    }

    /// Phrases of any of these types, each with its type.
    pub fn typed(self, types: &[Type]) -> impl Strategy<Value = (Type, String)> + use<> {
        prop::sample::select(types.to_vec()).prop_flat_map(move |of| (Just(of), self.phrases(of)))
    }
}

/// Linear formulas over the globals.
pub fn assertions() -> impl Strategy<Value = String> {
    let atoms =
        ["true", "x = y", "x <= y", "x >= 0", "y > 0", "x = 1", "x != 2", "y <= 1", "x + y >= 1", "!y = 0"];
    let atom = || prop::sample::select(atoms.to_vec());
    (atom(), prop::sample::select(&["/\\", "\\/", "\\/"][..]), atom())
        .prop_map(|(a, sign, b)| format!("{a} {sign} {b}"))
}

struct Generator {
    features: Features,
    tape: Vec<u8>,
    scope: Vec<(&'static str, Type)>,
}

impl Generator {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[usize::from(self.tape.pop().unwrap_or(0)) % choices.len()]
    }

    /// Few names are used, so that they often hide one another. The globals are hidden only by blocks.
    fn under(&mut self, declared: Type, of: Type, depth: u32) -> (&'static str, String) {
        let name = self.pick(if declared == Variable { &["x", "y", "u"] } else { &["u", "v", "w"] });
        self.scope.push((name, declared));
        let body = self.phrase(of, depth);
        self.scope.pop();
        (name, body)
    }

    fn leaf(&mut self, of: Type) -> String {
        let visible =
            |name| self.scope.iter().rfind(|(other, _)| *other == name).is_some_and(|entry| entry.1 == of);
        let names: Vec<&str> = ["x", "y", "u", "v", "w"].into_iter().filter(|name| visible(*name)).collect();
        match of {
            _ if !names.is_empty() && (of == Variable || self.pick(&[true, true, false])) => {
                self.pick(&names).into()
            }
            Number if self.features.imperative && self.pick(&[false, true]) => {
                format!("!{}", self.leaf(Variable))
            }
            Number => self.pick(&["1", "0", "2", "3"]).into(),
            Truth => self.pick(&["true", "false"]).into(),
            Function(domain, range) => {
                let (name, body) = self.under(*domain, *range, 0);
                format!("(\\{name}. {body})")
            }
            _ => self.pick(&["skip", "(x := !x + 1)", "(y := !x)"]).into(),
        }
    }

    fn phrase(&mut self, of: Type, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1).filter(|_| !self.tape.is_empty()) else {
            return self.leaf(of);
        };
        let Features { passive, imperative, loops, recursion } = self.features;
        let is_ground = !matches!(of, Function(..));
        let kinds =
            ["leaf", "own", "own", "own", "own", "call", "call", "if", "if", ";", ";", "new", "new", "rare"];
        let text = match (self.pick(&kinds), of) {
            ("call", _) => {
                let domains = [Number, Truth, PROCEDURES[0], Command, Variable, PROCEDURES[2]];
                let domain = self.pick(&domains[..if imperative { 6 } else { 3 }]);
                if let Some(&(name, Function(domain, _))) =
                    self.scope.last().filter(|(_, it)| matches!(it, Function(_, range) if **range == of))
                {
                    return format!("({name} {})", self.phrase(*domain, depth));
                }
                let (name, body) = self.under(domain, of, depth);
                format!("(\\{name}. {body}) {}", self.phrase(domain, depth))
            }
            ("if", _) if is_ground || !passive => {
                let word =
                    if passive && matches!(of, Number | Truth) { self.pick(&["if", "pif"]) } else { "if" };
                let test = self.phrase(Truth, depth);
                format!("{word} {test} then {} else {}", self.phrase(of, depth), self.phrase(of, depth))
            }
            (";", _) if of == Command || !passive => {
                format!("{}; {}", self.phrase(Command, depth), self.phrase(of, depth))
            }
            ("new", Command | Number) if of == Command || !passive => {
                let (initial, (name, body)) = (self.phrase(Number, depth), self.under(Variable, of, depth));
                format!("new {name} := {initial} in {body}")
            }
            ("rare" | "leaf", Command) if loops => {
                let invariant = self.pick(&["true", "x <= 2", "y >= 0", "x <= y", "x >= 0 /\\ y = 0"]);
                format!(
                    "while !x < 2 invariant {invariant} do ({}; x := !x + 1)",
                    self.phrase(Command, depth)
                )
            }
            ("rare", Number) if recursion && self.pick(&[true, true, false]) => {
                let (base, argument) = (self.phrase(Number, depth), self.leaf(Number));
                format!("let rec f n = if n <= 0 then {base} else n + f (n - 1) in f {argument}")
            }
            ("rare", _) if loops && self.pick(&[false, true]) => "Omega".into(),
            ("leaf", _) | (_, Variable) => return self.leaf(of),
            (_, Number) if passive && self.pick(&[false, false, true]) => {
                format!("{} {}", self.pick(&["succ", "pred"]), self.phrase(Number, depth))
            }
            (_, Number) if imperative && self.pick(&[false, false, true]) => {
                format!("!{}", self.phrase(Variable, depth))
            }
            (_, Number | Truth) => {
                let signs: &[&str] =
                    if of == Number { &["+", "-", "+", "-", "*"] } else { &["=", "<", ">=", "!="] };
                format!("{} {} {}", self.phrase(Number, depth), self.pick(signs), self.phrase(Number, depth))
            }
            (_, Command) => format!("{} := {}", self.phrase(Variable, depth), self.phrase(Number, depth)),
            (_, Function(domain, range)) => {
                let (name, body) = self.under(*domain, *range, depth);
                format!("\\{name}. {body}")
            }
        };
        format!("({text})")
    }
}
