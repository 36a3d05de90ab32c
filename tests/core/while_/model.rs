//! A plain reader and interpreter for programs as they are printed in ASCII.

use std::collections::BTreeMap;

use serde_json::Value;

/// An operator and its operands. A bound variable is called `#n`, for the depth of its binder, so `==` is
/// equality up to bound names and substitution cannot capture.
#[derive(Clone, Debug, PartialEq)]
pub struct Tree(pub String, pub Vec<Tree>);

pub type State = BTreeMap<String, i128>;

pub fn node(operator: &str, operands: &[&Tree]) -> Tree {
    Tree(operator.into(), operands.iter().map(|&operand| operand.clone()).collect())
}

pub fn state_of(json: &Value) -> State {
    let entries = json.as_object().unwrap().iter();
    entries.map(|(name, value)| (name.clone(), value.as_str().unwrap().parse().unwrap())).collect()
}

pub fn written(state: &State) -> String {
    state.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(", ")
}

pub struct Reader {
    /// Last first.
    tokens: Vec<String>,
    bound: Vec<String>,
}

/// An operator's level, and the level of its right operand.
fn levels(operator: &str) -> Option<(u8, u8)> {
    Some(match operator {
        "<=>" => (1, 1),
        "=>" => (2, 2),
        "\\/" => (3, 4),
        "/\\" => (4, 5),
        "=" | "!=" | "<" | ">" | "<=" | ">=" | "|" => (6, 7),
        "+" | "-" => (7, 8),
        "*" | "/" | "%" => (8, 9),
        "^" => (10, 9),
        _ => return None,
    })
}

impl Reader {
    pub fn new(text: &str) -> Self {
        let mut spaced = text.to_owned();
        for sign in ["(", ")", "{", "}", "[", "]", ";", ",", ".", "~", "-", "^"] {
            spaced = spaced.replace(sign, &format!(" {sign} "));
        }
        Reader { tokens: spaced.split_whitespace().rev().map(String::from).collect(), bound: Vec::new() }
    }

    pub fn take(&mut self) -> String {
        self.tokens.pop().expect("the text stops too soon")
    }

    fn skip(&mut self, token: &str) -> bool {
        self.tokens.pop_if(|next| next == token).is_some()
    }

    fn before(&mut self, closer: &str) -> Tree {
        let inside = self.expr(0);
        assert_eq!(self.take(), closer);
        inside
    }

    pub fn expr(&mut self, loosest: u8) -> Tree {
        let token = self.take();
        let mut left = match token.as_str() {
            "(" => self.before(")"),
            "-" => Tree("negate".into(), vec![self.expr(9)]),
            "~" => Tree(token, vec![self.expr(5)]),
            "if" => Tree("?".into(), vec![self.before("then"), self.before("else"), self.expr(0)]),
            "forall" | "exists" => {
                let name = self.take();
                self.bound.push(name);
                assert!(self.skip("."));
                let body = self.expr(0);
                self.bound.pop();
                Tree(token, vec![body])
            }
            _ if self.skip("(") => {
                let mut arguments = vec![self.expr(0)];
                while self.take() == "," {
                    arguments.push(self.expr(0));
                }
                Tree(token, arguments)
            }
            _ => Tree(
                self.bound.iter().rposition(|name| *name == token).map_or(token, |at| format!("#{at}")),
                vec![],
            ),
        };
        while let Some((_, right)) =
            self.tokens.last().and_then(|next| levels(next)).filter(|(own, _)| *own >= loosest)
        {
            left = Tree(self.take(), vec![left, self.expr(right)]);
        }
        left
    }

    pub fn commands(&mut self) -> Tree {
        let first = self.command();
        if self.skip(";") { Tree(";".into(), vec![first, self.commands()]) } else { first }
    }

    fn command(&mut self) -> Tree {
        let token = self.take();
        match token.as_str() {
            "skip" => Tree(token, vec![]),
            "while" => Tree(token, vec![self.before("do"), self.command()]),
            "if" => {
                let (guard, yes) = (self.before("then"), self.command());
                assert!(self.skip("else"));
                Tree(token, vec![guard, yes, self.command()])
            }
            "(" => {
                let inside = self.commands();
                assert!(self.skip(")"));
                inside
            }
            _ => {
                assert!(self.skip(":="));
                Tree(":=".into(), vec![Tree(token, vec![]), self.expr(0)])
            }
        }
    }

    pub fn assertion(&mut self) -> Tree {
        let closer = if self.take() == "[" { "]" } else { "}" };
        self.before(closer)
    }
}

impl Tree {
    pub fn parts(&self) -> (&str, &[Tree]) {
        (&self.0, &self.1)
    }

    pub fn substitute(&self, variable: &Tree, term: &Tree) -> Tree {
        let operands = self.1.iter().map(|operand| operand.substitute(variable, term));
        if self == variable { term.clone() } else { Tree(self.0.clone(), operands.collect()) }
    }

    /// Truth is 1. There is no value on overflow, or for a call or a quantifier.
    pub fn value(&self, state: &State) -> Option<i128> {
        let values: Vec<i128> = self.1.iter().map(|operand| operand.value(state)).collect::<Option<_>>()?;
        Some(match (self.0.as_str(), &values[..]) {
            ("True", []) => 1,
            ("False", []) => 0,
            (word, []) => word.parse().ok().or(state.get(word).copied())?,
            ("negate", &[a]) => a.checked_neg()?,
            ("~", &[a]) => 1 - a,
            ("+", &[a, b]) => a.checked_add(b)?,
            ("-", &[a, b]) => a.checked_sub(b)?,
            ("*" | "/\\", &[a, b]) => a.checked_mul(b)?,
            ("/", &[a, b]) => a.checked_div_euclid(b).unwrap_or(0),
            ("%", &[a, b]) => a.checked_rem_euclid(b).unwrap_or(a),
            ("\\/", &[a, b]) => a.max(b),
            ("=" | "<=>", [a, b]) => (a == b).into(),
            ("!=", [a, b]) => (a != b).into(),
            ("<", [a, b]) => (a < b).into(),
            (">", [a, b]) => (a > b).into(),
            ("<=" | "=>", [a, b]) => (a <= b).into(),
            (">=", [a, b]) => (a >= b).into(),
            _ => return None,
        })
    }

    /// Runs a command. It fails if the small steps in `fuel` run out, or a value is missing.
    pub fn run(&self, state: &mut State, fuel: &mut u32) -> Option<()> {
        if let (";", [first, second]) = self.parts() {
            first.run(state, fuel)?;
            return second.run(state, fuel);
        }
        *fuel = fuel.checked_sub(1)?;
        match self.parts() {
            (":=", [variable, term]) => _ = state.insert(variable.0.clone(), term.value(state)?),
            ("if", [guard, yes, no]) => if guard.value(state)? == 1 { yes } else { no }.run(state, fuel)?,
            ("while", [guard, body]) if guard.value(state)? == 1 => {
                body.run(state, fuel)?;
                self.run(state, fuel)?;
            }
            _ => {}
        }
        Some(())
    }
}

/// The final state of a program that ends within 200 steps.
pub fn final_state(program: &str, start: &State) -> Option<State> {
    let mut state = start.clone();
    Reader::new(program).commands().run(&mut state, &mut 200).map(|()| state)
}

/// Every state of `x`, `y` and `z` within `radius` of 0.
pub fn states(radius: i128) -> impl Iterator<Item = State> {
    let range = move || -radius..=radius;
    let triples = range().flat_map(move |x| range().flat_map(move |y| range().map(move |z| [x, y, z])));
    triples.map(|values| ["x", "y", "z"].map(String::from).into_iter().zip(values).collect())
}
