//! Notices signs that a program was written for other options. A hint never changes the answer.

use crate::answer::Hint;
use rustc_hash::FxHashMap;

use super::options::{Prelude, Variables};
use crate::calculus::Name;
use crate::source::Source;

#[derive(Default)]
pub struct Hints {
    /// How often each letter occurs in the binders around the current place.
    letters: FxHashMap<char, usize>,
    /// The first name that looks like several variables run together, or like one of those.
    run_together: Option<Name>,
    has_free_k: bool,
}

fn letters_of(name: &str) -> impl Iterator<Item = char> {
    let is_all_letters = name.chars().all(char::is_alphabetic);
    name.chars().filter(move |_| is_all_letters)
}

impl Hints {
    pub fn enter(&mut self, binder: &Name) {
        letters_of(binder).for_each(|letter| *self.letters.entry(letter).or_default() += 1);
        if matches!(&**binder, "xy" | "xyz" | "fx" | "sz") {
            self.suspect(binder);
        }
    }

    pub fn leave(&mut self, binder: &Name) {
        letters_of(binder).for_each(|letter| *self.letters.entry(letter).or_insert(1) -= 1);
    }

    pub fn free(&mut self, variable: &Name) {
        self.has_free_k |= &**variable == "K";
        if variable.chars().all(|letter| self.letters.get(&letter).is_some_and(|count| *count > 0)) {
            self.suspect(variable);
        }
    }

    /// Notes a name that may have been meant as several.
    pub fn suspect(&mut self, name: &Name) {
        self.run_together.get_or_insert_with(|| name.clone());
    }

    pub fn list(&self, source: &Source) -> Vec<Hint> {
        let has_words = source.choice::<Variables>("variables") == Variables::Words;
        let letters = self.run_together.as_ref().filter(|_| has_words).map(|name| Hint {
            code: "letters",
            message: format!(
                "A whole word is one variable, so `{name}` may not mean what you expect. Put spaces between \
                 variables, or add the line `#variables letters`."
            ),
        });
        let has_successor = source.choice::<Prelude>("prelude") == Prelude::On;
        let combinators = (self.has_free_k && has_successor).then(|| Hint {
            code: "combinators",
            message:
                "`K` is a free variable here, and `S` is the successor. For the combinators, add the line \
                      `#prelude combinators`."
                    .into(),
        });
        letters.into_iter().chain(combinators).collect()
    }
}
