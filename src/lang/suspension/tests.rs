//! The marks and pictures of the Steps view, which no verb gives.

use crate::Options;
use crate::engine::{Stepper, Window};
use crate::host::Host;
use crate::shape::{Block, Graph, Role};

fn stepper(semantics: &str, program: &str, at: usize) -> Stepper {
    let options = Options::new().with("lang", "suspension").with("semantics", semantics);
    let window = Window { at, ..Window::default() };
    Host::whole()
        .with_source(program, &options, |source| Ok(super::verbs::reduction(source)?.stepper(&window, true)))
        .unwrap()
}

/// The stretches of the current term that have a role.
fn marked(stepper: &Stepper, role: Role) -> Vec<String> {
    stepper.rows[stepper.at].term.stretches(role)
}

fn picture(stepper: &Stepper) -> &Graph {
    let [Block::Graph(graph)] = &stepper.stage[..] else { unreachable!() };
    graph
}

fn labels(graph: &Graph) -> Vec<&str> {
    graph.nodes.iter().map(|node| &*node.label.text).collect()
}

#[test]
fn eager_substitution_shows_the_indices_that_change() {
    let after = stepper("eager", r"(\ \ #2 #3 #1) (#5 a)", 1);
    assert_eq!(marked(&after, Role::Copy), ["#6 a"]);
    assert_eq!(marked(&after, Role::Renamed), ["#6", "#2"]);
    assert_eq!(marked(&after, Role::Bound(0)), ["#1"]);
    assert_eq!(after.rows[1].aside.as_ref().unwrap().text, "λx. v5 a v1 x");
}

#[test]
fn the_tree_has_the_substitution_where_it_has_sunk_to() {
    let sunk = stepper("reading", r"(\ \ #2 #3) #5", 2);
    assert_eq!(
        labels(picture(&sunk)),
        ["λ", "⟦ol = 2, nl = 1⟧", "app", "#1 ↦ @0", "#2 ↦ (#5, 0)", "#2", "#3"]
    );
    assert!(picture(&sunk).nodes[1].on_path);
}

#[test]
fn closed_terms_are_tinted() {
    assert_eq!(marked(&stepper("closed", r"(\x. x (\y. y y)) f", 2), Role::Shaded), ["λ #1 #1"]);
    let annotated = stepper("annotated", r"\x. (\y. y) x", 0);
    assert_eq!(marked(&annotated, Role::Shaded), ["λ_c #1"]);
    assert_eq!(picture(&annotated).nodes[1].caption, Some("head redex"));
}

#[test]
fn a_shared_cell_is_drawn_once_and_overwritten_everywhere() {
    let sharing = stepper("procedure", r"(\x. x x) ((\y. y) (\z. z))", 3);
    assert_eq!(marked(&sharing, Role::Next), ["((λ_c #1) (λ_c #1))_c"; 2]);
    let graph = picture(&sharing);
    let overwritten: Vec<_> = (0..graph.nodes.len()).filter(|&node| graph.nodes[node].on_path).collect();
    assert_eq!(overwritten.len(), 1);
    assert_eq!(graph.edges.iter().filter(|edge| edge.to == overwritten[0]).count(), 2);
}
