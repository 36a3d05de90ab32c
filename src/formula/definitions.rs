//! Defined functions and predicates. Each may use itself and those before it.

use rustc_hash::FxHashMap;

use super::{Callee, Expr, Form, Name, Sort};
use crate::shape::{Role, Writer};

pub(super) const PREDEFINED: &str = "
    function abs(x) = if x < 0 then -x else x;
    function min(x, y) = if x <= y then x else y;
    function max(x, y) = if x >= y then x else y;";

#[derive(Clone)]
pub struct Definition {
    pub callee: Callee,
    pub parameters: Vec<Name>,
    pub body: Expr,
}

impl Definition {
    pub fn is_recursive(&self) -> bool {
        self.body.parts().any(|part| matches!(part.form(), Form::Call(callee, _) if *callee == self.callee))
    }

    /// Whether this says just what an earlier definition of its name does.
    fn repeats(&self, earlier: &Definition) -> bool {
        let same_callee = |(new, old): (&Expr, &Expr)| match (new.form(), old.form()) {
            (Form::Call(new, _), Form::Call(old, _)) => {
                new == old || (*new == self.callee && *old == earlier.callee)
            }
            _ => true,
        };
        self.callee.sort == earlier.callee.sort
            && self.parameters == earlier.parameters
            && self.body.alpha_equal(&earlier.body)
            && self.body.parts().zip(earlier.body.parts()).all(same_callee)
    }

    pub fn print(&self, out: &mut Writer) {
        out.push_as(Role::Keyword, if self.callee.sort == Sort::Term { "function" } else { "predicate" });
        out.push(" ");
        out.push_as(Role::Name, &self.callee.name);
        if !self.parameters.is_empty() {
            out.push(&format!("({})", self.parameters.join(", ")));
        }
        out.push(" = ");
        self.body.print(out);
        out.push(";");
    }
}

#[derive(Clone, Default)]
pub struct Definitions {
    all: Vec<Definition>,
    latest: FxHashMap<Name, usize>,
    predefined: usize,
    /// The definition that the newest one hides.
    hidden: Option<usize>,
}

impl Definitions {
    pub fn get(&self, callee: &Callee) -> Option<&Definition> {
        self.all.get(callee.index)
    }

    /// The definition that a name has now.
    pub fn named(&self, name: &str) -> Option<&Definition> {
        self.latest.get(name).map(|&index| &self.all[index])
    }

    /// All of them, in the order of their indices.
    pub fn all(&self) -> &[Definition] {
        &self.all
    }

    /// Those that the user wrote.
    pub fn written(&self) -> &[Definition] {
        &self.all[self.predefined..]
    }

    /// Prints the user's definitions, one to a line.
    pub fn print(&self, out: &mut Writer) {
        for definition in self.written() {
            definition.print(out);
            out.push("\n");
        }
    }

    /// Adds a definition before its body is read, since the body may use it.
    pub(super) fn declare(&mut self, name: Name, sort: Sort, parameters: Vec<Name>) {
        let index = self.all.len();
        self.hidden = self.latest.insert(name.clone(), index);
        self.all.push(Definition {
            callee: Callee { name, sort, index },
            parameters,
            body: Expr::truth(true),
        });
    }

    /// A definition that is merely repeated, as in the two halves of `compare`, stays one definition.
    pub(super) fn complete(&mut self, body: Expr) {
        let Some(declared) = self.all.pop().map(|declared| Definition { body, ..declared }) else { return };
        match self.hidden.filter(|&earlier| declared.repeats(&self.all[earlier])) {
            Some(earlier) => _ = self.latest.insert(declared.callee.name, earlier),
            None => self.all.push(declared),
        }
    }

    pub(super) fn end_predefined(&mut self) {
        self.predefined = self.all.len();
    }
}
