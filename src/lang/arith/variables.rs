//! Free and bound variables, with each bound occurrence linked to its binder.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::syntax::Program;
use crate::answer::{Answer, Status};
use crate::formula::{Expr, Form, Name, Printer, Sort, Style};
use crate::shape::{Block, Role};
use crate::source::{Result, Source, choices};
use crate::words::list;

choices! {
    pub enum Analysis {
        Variables = "variables" "Free and bound variables",
    }
}

pub fn analyse(source: &Source) -> Result<Answer> {
    let Program { expr, .. } = Program::read(source)?;
    let links = Links::of(&expr);
    let binders = expr.parts().filter_map(|part| match part.form() {
        Form::Quantified(_, name, _) => Some(name.clone()),
        _ => None,
    });
    let (free, bound) = (expr.free_variables(), binders.collect::<BTreeSet<Name>>());
    let category = if expr.sort() == Sort::Term { "term" } else { "formula" };
    let printer = Printer {
        style: Style::Mathematics,
        mark: &|part| {
            links.binder_of(part).filter(|_| matches!(part.form(), Form::Variable(_))).map(Role::Bound)
        },
        mark_binder: &|part| links.binder_of(part).map(Role::Binder),
    };
    let texts = |names: &BTreeSet<Name>| names.iter().map(Name::to_string).collect::<Vec<_>>();
    let both: BTreeSet<Name> = free.intersection(&bound).cloned().collect();
    let remark = || Block::note(format!("{} in one place and bound in another.", are(&both, "free")));
    Ok(Answer::new(Status::Ok)
        .with("category", category)
        .with("free", texts(&free))
        .with("bound", texts(&bound))
        .verdict(format!("In this {category}, {}, and {}.", are(&free, "free"), are(&bound, "bound")))
        .show(Block::text("Binders", source.print(|out| printer.print(out, &expr))))
        .show_all((!both.is_empty()).then(remark)))
}

/// "`x` and `y` are free".
fn are(names: &BTreeSet<Name>, what: &str) -> String {
    let subject = list(names.iter().map(|name| format!("`{name}`")), "and");
    match names.len() {
        0 => format!("no variable is {what}"),
        1 => format!("{subject} is {what}"),
        _ => format!("{subject} are {what}"),
    }
}

/// Tells apart the nodes of a tree that was read from the source. The binders of `∀x y.` differ in depth.
pub type Place = (usize, usize);

pub fn place(part: &Expr) -> Place {
    (part.span().start, part.depth())
}

/// Numbers the quantifiers, and gives each bound occurrence the number of its own.
struct Links(FxHashMap<Place, usize>);

impl Links {
    fn of(expr: &Expr) -> Self {
        let (mut links, mut binders) = (FxHashMap::default(), 0);
        let mut scope: Vec<(&Name, usize)> = Vec::new();
        let mut pending = vec![(expr, 0)];
        while let Some((part, enclosing)) = pending.pop() {
            scope.truncate(enclosing);
            match part.form() {
                Form::Quantified(_, name, _) => {
                    links.insert(place(part), binders);
                    scope.push((name, binders));
                    binders += 1;
                }
                Form::Variable(name) => {
                    links.extend(
                        scope
                            .iter()
                            .rfind(|(bound, _)| *bound == name)
                            .map(|(_, binder)| (place(part), *binder)),
                    );
                }
                _ => {}
            }
            pending.extend(part.form().children().rev().map(|child| (child, scope.len())));
        }
        Links(links)
    }

    fn binder_of(&self, part: &Expr) -> Option<usize> {
        self.0.get(&place(part)).copied()
    }
}
