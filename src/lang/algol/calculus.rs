//! The calculus of Figure 2, `M → N`: any redex may be contracted, except that a variable is read or
//! assigned only in the hole of an evaluation context within its own block.
//!
//! One walk in pre-order finds every redex. It remembers where the evaluation context that it is in began,
//! so no block has to be searched for its hole. Holes come in the same order as the blocks that own them.

use rustc_hash::FxHashMap;

use crate::calculus::{Form, Part, Term};
use crate::engine::{Budget, Halt, Spent, Step, System};
use crate::procedural::{
    Axiom, Configuration, Kinds, Phrase, Running, Semantics, Site, named, open_blocks, subphrases,
};
use crate::shape::{Block, Marked, Role, Sort};
use crate::source::choices;

choices! { pub enum Rules {
    All = "ia" "All rules",
    BetaFix = "beta-fix" "β and fix",
    Rho = "rho" "ρ, the imperative rules",
    BetaRho = "beta-rho" "All but fix",
} }

choices! { pub enum Strategy {
    Standard = "standard" "Standard",
    NormalOrder = "normal-order" "Normal order",
    TwoPhase = "two-phase" "Two phases",
} }

pub const FUNCTIONAL: Sort = Sort { index: 0, name: "functional", arrow: "→" };
pub const IMPERATIVE: Sort = Sort { index: 1, name: "imperative", arrow: "→" };

/// Bytes of a phrase in a closer look.
const SHOWN: usize = 1_000;

pub fn is_functional(rule: &str) -> bool {
    matches!(rule, "beta" | "fix")
}

#[derive(Default)]
pub struct Calculus {
    pub rules: Rules,
    pub strategy: Strategy,
    /// `Ω → Ω` is left out, as it is in the search for a normal form.
    pub ignores_omega: bool,
    /// In two phases: the redex to contract in each configuration of the first, and the term that it leaves.
    pub plan: FxHashMap<Configuration, u32>,
    pub residue: Option<Term>,
}

/// What is around a phrase.
#[derive(Clone, Copy)]
struct Context {
    /// From this many binders down, it is an evaluation context.
    evaluating_from: u32,
    /// All of it is one.
    is_evaluating: bool,
    /// For the procedure of a block, the position of that block.
    block: Option<u32>,
}

impl Calculus {
    fn name(&self, axiom: Axiom) -> Option<&'static str> {
        let name = match axiom {
            Axiom::Beta => "beta",
            Axiom::Fix => "fix",
            Axiom::Delta => "delta",
            Axiom::Pop => "pop",
            Axiom::Read => "D",
            Axiom::Write => "sigma",
            Axiom::Choose(false) => "T",
            Axiom::Choose(true) => "F",
            Axiom::Next => "B",
            Axiom::Omega if !self.ignores_omega => "Omega",
            Axiom::Omega | Axiom::Agree => return None,
        };
        let is_allowed = match self.rules {
            Rules::All => true,
            Rules::BetaFix => is_functional(name),
            Rules::Rho => !is_functional(name),
            Rules::BetaRho => axiom != Axiom::Fix,
        };
        is_allowed.then_some(name)
    }
}

/// The position of the block whose variable this is. `blocks` has an entry for each binder in scope.
fn block_of(variable: Part, blocks: &[Option<u32>]) -> Option<u32> {
    let Form::Bound(index) = *variable.term.form() else { return None };
    blocks[(variable.place.depth - 1 - index) as usize]
}

/// The grammar of evaluation contexts: the part of a phrase that may hold the hole.
fn hole<'a>(phrase: Phrase<'a>, blocks: &[Option<u32>]) -> Option<Part<'a>> {
    // A parameter may yet be replaced by a phrase that must run first, so `(setref! x E)` is not for it.
    let is_location =
        |target: Part| matches!(target.term.form(), Form::Free(_)) || block_of(target, blocks).is_some();
    match phrase {
        Phrase::Operate(_, first, second) | Phrase::New(first, second) => {
            Some(if first.is_datum() { second } else { first })
        }
        Phrase::Assign(target, value) => Some(if is_location(target) { value } else { target }),
        Phrase::Deref(first) | Phrase::If(first, ..) | Phrase::Sequence(first, _) => Some(first),
        _ => None,
    }
}

impl Semantics for Calculus {
    fn steps(&self, now: &Configuration, most: usize, work: &mut Budget) -> Result<Vec<Step<Site>>, Spent> {
        let mut pending =
            vec![(Part::root(&now.term), Context { evaluating_from: 0, is_evaluating: true, block: None })];
        let (mut steps, mut blocks) = (Vec::new(), Vec::new());
        while let Some((part, context)) = pending.pop().filter(|_| steps.len() < most) {
            work.spend(4)?;
            let (phrase, depth) = (Phrase::of(part), part.place.depth);
            let axiom = Axiom::of(phrase);
            let root = match (axiom, phrase) {
                (Some(_), Phrase::Deref(variable) | Phrase::Assign(variable, _)) => {
                    match variable.term.form() {
                        Form::Free(name) => {
                            (context.is_evaluating && now.globals.get(name).is_some()).then_some(0)
                        }
                        Form::Bound(index) if depth - index > context.evaluating_from => {
                            block_of(variable, &blocks)
                        }
                        _ => None,
                    }
                }
                _ => Some(part.position()),
            };
            if let (Some(rule), Some(root)) = (axiom.and_then(|axiom| self.name(axiom)), root) {
                steps.push(Step::new(rule, Site { root, redexes: vec![part.position()], control: 0 }));
            }
            let hole = match phrase {
                Phrase::Lambda(body) => {
                    blocks.truncate(depth as usize);
                    blocks.push(context.block);
                    context.block.map(|_| body)
                }
                _ => hole(phrase, &blocks),
            };
            for inner in subphrases(part).into_iter().rev() {
                let block = matches!(phrase, Phrase::New(..)).then_some(part.position());
                let context = match hole {
                    Some(hole) if hole.position() == inner.position() => Context { block, ..context },
                    // The variable of a block that has no contents yet is outside the context that starts here.
                    _ => Context {
                        evaluating_from: depth + u32::from(inner.term.is_lambda()),
                        is_evaluating: false,
                        block,
                    },
                };
                pending.push((inner, context));
            }
        }
        Ok(steps)
    }

    fn choose(&self, now: &Configuration, work: &mut Budget) -> Result<Option<Step<Site>>, Spent> {
        if let Some(&root) = self.plan.get(now) {
            let rule = Axiom::of(Phrase::of(Part::root(now.term.focus(root).term)))
                .and_then(|axiom| self.name(axiom));
            return Ok(rule.map(|rule| Step::new(rule, Site { root, redexes: vec![root], control: 0 })));
        }
        if self.strategy != Strategy::NormalOrder && now.term.is_lambda() {
            return Ok(None);
        }
        Ok(self.steps(now, 1, work)?.pop())
    }

    fn halt(&self, now: &Configuration) -> Halt {
        Halt::Done(String::from(match Phrase::of(Part::root(&now.term)) {
            Phrase::Numeral(_) => "The expression has a value.",
            Phrase::Skip => "The command has finished.",
            Phrase::Lambda(_) if self.strategy != Strategy::NormalOrder => {
                "This is a procedure, where the strategy stops."
            }
            _ if self.rules == Rules::All => "No redex is left: this is a normal form.",
            _ => "No rule of this part of the calculus applies.",
        }))
    }

    fn principle(&self) -> &'static str {
        match self.strategy {
            Strategy::Standard => "The standard strategy works in the hole of the evaluation context.",
            Strategy::NormalOrder => "Normal order contracts the leftmost, outermost redex.",
            Strategy::TwoPhase => {
                "Every β and fix step of the standard run comes first, and then its other steps."
            }
        }
    }

    fn sort(&self, step: &Step<Site>) -> Option<Sort> {
        Some(if is_functional(step.rule) { FUNCTIONAL } else { IMPERATIVE })
    }

    fn stage(&self, running: &Running, now: &Configuration, offered: &[Step<Site>]) -> Vec<Block> {
        let Some(residue) = &self.residue else {
            return running.live_blocks(now, offered).into_iter().collect();
        };
        let residue = Block::text("Residue", running.show_at(residue, 0, residue, SHOWN));
        if self.plan.contains_key(now) {
            return vec![
                Block::note("The functional phase: the copy rule works towards the residue."),
                residue,
            ];
        }
        let phase = Block::note("The imperative phase: the residue runs, and needs no procedure.");
        [phase, residue].into_iter().chain(running.live_blocks(now, offered)).collect()
    }

    /// The parts of `new(x, n).E[!x]`.
    fn closer_look(&self, running: &Running, now: &Configuration, step: &Step<Site>) -> Vec<Block> {
        let (term, Site { root, redexes, .. }) = (named(&now.term), &step.site);
        let (&[position], "D" | "sigma") = (&redexes[..], step.rule) else { return Vec::new() };
        let access = term.focus(position);
        let is_global =
            subphrases(Part::root(access.term)).first().is_some_and(|variable| variable.term.reach() == 0);
        let mut inside = open_blocks(&term, position);
        inside.retain(|(_, contents)| contents.position() > *root);
        let owner = (!is_global && !inside.is_empty()).then(|| inside.remove(0));
        // The body of a block comes after its first value and its lambda.
        let start = owner.as_ref().map_or(0, |(_, contents)| contents.position() + 2);
        let context = access.plug(Term::free("[]".into()));
        let block = owner.map(|(name, contents)| {
            let block = running.source().print(|out| {
                out.push_as(Role::Keyword, "new");
                out.push(&format!(" {name} := "));
                out.append(&running.show_at(&term, 0, contents.term, SHOWN));
            });
            Block::text("Block", block)
        });
        let trapped = inside.iter().map(|(name, _)| &**name).collect::<Vec<_>>().join(", ");
        let rest = [
            Block::text("Context E", running.show_at(&context, start, context.focus(start).term, SHOWN)),
            Block::text("In its hole", running.show_at(&term, position, access.term, SHOWN)),
            Block::text("Trapped, TR(E)", Marked::from(format!("{{{trapped}}}"))),
        ];
        block.into_iter().chain(rest).collect()
    }
}

/// No verb shows a closer look, so it is tried here.
#[cfg(test)]
mod tests {
    use crate::Options;
    use crate::engine::Window;
    use crate::host::Host;
    use crate::shape::Block;

    fn closer_look(program: &str) -> Vec<String> {
        let options = Options::new().with("lang", "algol").with("state", "g=7");
        let mut reduction =
            Host::whole().with_source(program, &options, super::super::verbs::reduction).unwrap();
        let texts =
            reduction.stepper(&Window::default(), false).blocks.into_iter().filter_map(|block| match block {
                Block::Text { text, .. } => Some(text.text),
                _ => None,
            });
        texts.collect()
    }

    #[test]
    fn a_read_shows_its_block_and_its_context() {
        assert_eq!(
            closer_look("new a := 0 in new x := 1 in 5 + (new y := 2 in a := !x; 0)"),
            ["new x := 1", "5 + (new y := 2 in a := []; 0)", "!x", "{y}"]
        );
        assert_eq!(closer_look("new y := 2 in g := 3"), ["new y := 2 in []", "g := 3", "{y}"]);
    }
}
