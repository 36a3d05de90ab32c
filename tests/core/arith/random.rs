//! Random terms and formulas, as text. A seed always gives the same ones.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Without quantifiers.
    Linear,
    /// Inequalities that each mention every variable, with large coefficients.
    Dense,
    Quantified,
    /// Linear, with `/`, `%` and `|` by numbers, `if`, and now and then a quantifier.
    Division,
    /// With products, and now and then `^`, or division by a term.
    Polynomial,
    /// With calls of [`DEFINITIONS`].
    Recursive,
}

pub const KINDS: [Kind; 6] =
    [Kind::Linear, Kind::Dense, Kind::Quantified, Kind::Division, Kind::Polynomial, Kind::Recursive];

const DEFINITIONS: &str = "function sum(n) = if n <= 0 then 0 else n + sum(n - 1);
function walk(a, b) = if a >= b then a - 1 else 2 - walk(a + 2, b);
";

const NAMES: [&str; 5] = ["x", "y", "z", "u", "v"];

pub struct Random {
    bits: u64,
    kind: Kind,
    /// How many of the names are in use.
    variables: i64,
}

impl Random {
    pub fn new(seed: u64, kind: Kind) -> Self {
        let mut random = Random { bits: seed, kind, variables: 0 };
        random.variables = random.between(2, if matches!(kind, Kind::Linear | Kind::Dense) { 5 } else { 3 });
        random
    }

    fn between(&mut self, least: i64, greatest: i64) -> i64 {
        self.bits = self.bits.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (0..2).fold(self.bits, |bits, _| (bits ^ bits >> 31).wrapping_mul(0xBF58_476D_1CE4_E5B9));
        least + (mixed >> 33) as i64 % (greatest - least + 1)
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.between(0, choices.len() as i64 - 1) as usize]
    }

    pub fn variable(&mut self) -> &'static str {
        self.pick(&NAMES[..self.variables as usize])
    }

    /// A value for every name, as the option `state` takes it.
    pub fn state(&mut self) -> Vec<(&'static str, i64)> {
        NAMES.iter().map(|name| (*name, self.between(-6, 6))).collect()
    }

    /// What must stand before an expression.
    pub fn definitions(&self) -> &'static str {
        if self.kind == Kind::Recursive { DEFINITIONS } else { "" }
    }

    pub fn term(&mut self, depth: u32) -> String {
        let summands: Vec<String> =
            (0..self.between(1, 2 + depth.min(1) as i64)).map(|_| self.summand(depth)).collect();
        format!("({})", summands.join(self.pick(&[" + ", " - "])))
    }

    fn summand(&mut self, depth: u32) -> String {
        let roll = self.between(0, if depth == 0 { 9 } else { 17 });
        let inner = depth.saturating_sub(1);
        match (roll, self.kind) {
            (0..=2, _) => self.between(-9, 9).to_string(),
            (10..=14, Kind::Division) => {
                format!("{} {} {}", self.term(inner), self.pick(&["/", "%"]), self.between(-3, 7))
            }
            (15, Kind::Division) => {
                format!("(if {} then {} else {})", self.atom(inner), self.term(inner), self.term(inner))
            }
            (10..=13, Kind::Polynomial) => format!("{} * {}", self.variable(), self.variable()),
            (14 | 15, Kind::Polynomial) => format!("{} * {}", self.term(inner), self.term(inner)),
            (16, Kind::Polynomial) => format!("{} ^ {}", self.term(inner), self.between(-1, 3)),
            (17, Kind::Polynomial) => {
                format!("{} {} {}", self.term(inner), self.pick(&["/", "%"]), self.variable())
            }
            (10..=13, Kind::Recursive) => format!("sum({} + {})", self.variable(), self.between(-1, 2)),
            (14, Kind::Recursive) => format!("walk({}, {})", self.variable(), self.term(inner)),
            (15, Kind::Recursive) => format!("({}) ^ {}", self.between(-2, 3), self.variable()),
            (3..=6 | 10..=13, _) => self.variable().to_owned(),
            _ => format!("{} * {}", self.between(-7, 9), self.variable()),
        }
    }

    fn atom(&mut self, depth: u32) -> String {
        if self.kind == Kind::Dense {
            let terms: Vec<_> = (NAMES.iter().take(self.variables as usize))
                .map(|name| format!("{} * {name}", self.between(-20, 20)))
                .collect();
            return format!("{} <= {}", terms.join(" + "), self.between(-30, 50));
        }
        if self.kind == Kind::Division && self.between(0, 5) == 0 {
            return format!("{} | {}", self.between(-2, 6), self.term(depth));
        }
        format!(
            "{} {} {}",
            self.term(depth),
            self.pick(&["=", "=", "!=", "<", "<=", ">", ">="]),
            self.term(0)
        )
    }

    pub fn formula(&mut self, depth: u32) -> String {
        let quantifiers = match self.kind {
            Kind::Quantified => 7,
            Kind::Division => 1,
            _ => 0,
        };
        match self.between(0, 6 + quantifiers) {
            _ if depth == 0 => self.atom(1),
            0 | 1 => self.atom(1),
            2 => format!("~({})", self.formula(depth - 1)),
            3..=6 => {
                let connective = self.pick(&["/\\", "/\\", "\\/", "\\/", "=>", "<=>"]);
                format!("({} {connective} {})", self.formula(depth - 1), self.formula(depth - 1))
            }
            _ => format!(
                "({} {}. {})",
                self.pick(&["forall", "exists"]),
                self.variable(),
                self.formula(depth - 1)
            ),
        }
    }

    /// An implication with enough hypotheses to be valid quite often.
    pub fn claim(&mut self) -> String {
        let (hypotheses, depth) = match self.kind {
            Kind::Quantified => (self.between(0, 1), 5),
            Kind::Linear => (self.between(3, 12), 2),
            Kind::Dense => (self.between(4, 12), 1),
            _ => (self.between(2, 6), 2),
        };
        let hypotheses: String = (0..hypotheses).map(|_| self.formula(depth - 1) + " => ").collect();
        hypotheses + &self.formula(depth)
    }
}
