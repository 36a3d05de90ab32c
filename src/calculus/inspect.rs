//! One step, closely: what it does in symbols and in words, its context, its derivation, and the syntax tree.

use super::redex::Rule;
use super::traversal::{Focus, Side};
use super::{Calculus, Dialect, Form, Name, Redex, Style, Term};
use crate::language::RuleSchema;
use crate::limits;
use crate::shape::{Arrangement, Block, Derivation, Edge, Graph, Inference, Marked, Node, Role};

pub const BETA: RuleSchema = RuleSchema::new("reduction", "beta", &[], "(λx. t) t′ ⇝ [t′/x]t");
pub const LAM: RuleSchema = RuleSchema::new("reduction", "lam", &["t ⇝ t′"], "λx. t ⇝ λx. t′");
pub const APP1: RuleSchema = RuleSchema::new("reduction", "app1", &["t₁ ⇝ t₁′"], "t₁ t₂ ⇝ t₁′ t₂");
pub const APP2: RuleSchema = RuleSchema::new("reduction", "app2", &["t₂ ⇝ t₂′"], "t₁ t₂ ⇝ t₁ t₂′");

/// The most nodes of a term whose derivation or tree can be read.
pub const READABLE: u32 = 120;
const TREE_NODES: u32 = 60;
/// Bytes of an argument that is quoted.
const QUOTED: usize = 40;
/// The most that the size of a term times the depth of its redex may be, for a derivation to be given.
const DERIVABLE: usize = 50_000;

/// Whether a term is small enough to go through the whole of it for the sake of a mark or a remark.
pub fn within_reach(term: &Term) -> bool {
    term.size() <= 2_000
}

/// What a beta step does with `what` it is given, an argument or a type.
pub fn landing(what: &str, name: &str, places: usize) -> String {
    match places {
        0 => format!("The body does not use `{name}`, so the {what} is dropped."),
        1 => format!("The {what} lands in the one place where `{name}` stands."),
        2 => format!("The {what} lands in both places where `{name}` stands."),
        _ => format!("The {what} lands in all {places} places where `{name}` stands."),
    }
}

fn as_printed(term: &Term) -> Term {
    if within_reach(term) { term.as_printed() } else { term.clone() }
}

impl<D: Dialect> Calculus<D> {
    /// `[u/x]`, for a beta step.
    pub(super) fn substitution(&self, term: &Term, redex: Redex) -> Option<Marked> {
        let term = as_printed(term);
        let focus = term.focus(redex.position);
        let (binder, _, argument) = focus.term.as_beta_redex()?;
        let scope = focus.scope();
        let argument =
            self.source.print_within(QUOTED, |out| self.write(argument, Style::folded(&scope), out));
        Some(self.source.print(|out| {
            out.push("[");
            out.append(&argument);
            out.push(&format!("/{}]", binder.name));
        }))
    }

    pub(super) fn explanation(&self, term: &Term, redex: Redex) -> String {
        let term = as_printed(term);
        let focus = term.focus(redex.position);
        let (name, places) = match (focus.term.as_beta_redex(), focus.term.form()) {
            (Some((binder, body, _)), _) => (&binder.name, body.occurrences().count()),
            (_, Form::Lam(binder, _)) => {
                return format!(
                    "This lambda only hands `{}` on to a function, so it is that function.",
                    binder.name
                );
            }
            _ => return String::new(),
        };
        landing("argument", name, places)
    }

    /// The term with a hole in place of the redex.
    pub(super) fn context(&self, term: &Term, redex: Redex, folded: bool) -> Marked {
        let context = as_printed(term).focus(redex.position).plug(Term::free("*".into()));
        let style = Style { folded, marks: vec![(redex.position, Role::Next)], ..Style::default() };
        self.source.print(|out| self.write(&context, style, out))
    }

    /// The axiom at the redex, and then `lam`, `app1` or `app2` for each level of its context.
    pub(super) fn step_derivation(&self, term: &Term, redex: Redex, folded: bool) -> Option<Derivation> {
        if term.size() as usize * (term.focus(redex.position).above.len() + 1) > DERIVABLE {
            return None;
        }
        let term = term.as_printed();
        let focus = term.focus(redex.position);
        let mut scope = focus.scope();
        let mut derivation = Derivation::new("reduction");
        let mut conclude = |rule, scope: &[Name], sides: [&Term; 2]| {
            let conclusion = self.judgement(sides, [" ⇝ ", " ~> "], scope, folded);
            let premises = derivation.inferences.len().checked_sub(1).into_iter().collect();
            derivation.add(Inference::new(rule, conclusion, premises)).ok()
        };
        let mut result = focus
            .term
            .contractum(&mut self.source.budget(limits::WORK))
            .ok()
            .filter(|result| result.size() as usize <= DERIVABLE)?;
        conclude(self.rule_name(redex), &scope, [focus.term, &result])?;
        for &(parent, side) in focus.above.iter().rev() {
            let rule = match side {
                Side::Body => LAM.name,
                Side::Function => APP1.name,
                Side::Argument => APP2.name,
            };
            scope.pop_if(|_| side == Side::Body);
            result = Focus { above: vec![(parent, side)], term: parent }.plug(result);
            conclude(rule, &scope, [parent, &result])?;
        }
        Some(derivation)
    }

    /// Two terms with a relation between them, given in Unicode and in ASCII.
    pub fn judgement(&self, sides: [&Term; 2], relation: [&str; 2], scope: &[Name], folded: bool) -> Marked {
        self.source.print_within(limits::OUTPUT, |out| {
            self.write(sides[0], Style { folded, scope, ..Style::default() }, out);
            out.symbol(relation[0], relation[1]);
            self.write(sides[1], Style { folded, scope, ..Style::default() }, out);
        })
    }

    pub(super) fn inspection(&self, term: &Term, redex: Option<Redex>) -> Vec<Block> {
        let mut blocks = Vec::new();
        if let Some(redex) = redex.filter(|_| term.size() <= READABLE) {
            blocks.push(Block::text("Context", self.context(term, redex, true)));
            blocks.extend(self.step_derivation(term, redex, true).map(Block::Derivation));
        }
        blocks.extend(self.syntax_tree(term, redex));
        blocks
    }

    /// The tree, with a redex picked out, if it is small enough to read.
    pub fn syntax_tree(&self, term: &Term, redex: Option<Redex>) -> Option<Block> {
        let term = (term.size() <= TREE_NODES).then(|| term.as_printed())?;
        let mut graph =
            Graph { label: "Syntax tree".into(), arrangement: Arrangement::Syntax, ..Graph::default() };
        let mut scope: Vec<Name> = Vec::new();
        for (node, place) in term.walk() {
            scope.truncate(place.depth as usize);
            let label = self.source.print(|out| match node.form() {
                Form::Lam(binder, _) => {
                    out.symbol("λ", "\\");
                    out.push(&binder.name);
                    scope.push(binder.name.clone());
                }
                Form::App(..) => out.push_as(Role::Name, "@"),
                _ => self.write(node, Style { scope: &scope, ..Style::default() }, out),
            });
            let on_path = redex.is_some_and(|redex| {
                let next_is_too = u32::from(redex.rule == Rule::Beta);
                (redex.position..=redex.position + next_is_too).contains(&place.position)
            });
            graph.nodes.push(Node { on_path, ..Node::new(label) });
            let children = node.children(place).into_iter().flatten();
            graph.edges.extend(
                children.map(|child| Edge::new(place.position as usize, child.place.position as usize, "")),
            );
        }
        Some(Block::Graph(graph))
    }
}
