//! Terms as pictures: the syntax tree through which a substitution sinks, and the procedure's graph.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::expression::Expr;
use super::form::{Form, Mark};
use super::print::{self, COMPOSITE, MERGE, SUSPENSION, Style};
use super::rewriting::Path;
use crate::shape::{Arrangement, Edge, Graph, Marked, Node, NodeKind, Role, Writer};
use crate::source::Source;

/// The nodes that are opened, nearest the root first.
const TREE_NODES: usize = 48;
const GRAPH_NODES: usize = 24;
/// Entries of one environment, and bytes of each.
const ENTRIES: usize = 6;
const ENTRY_TEXT: usize = 28;

/// The tree, with the `next` redex picked out. A suspension has its term below it, and then its entries.
pub fn tree(source: &Source, term: &Expr, next: Option<&[u8]>, heads: &[&[u8]]) -> Graph {
    let mut graph =
        Graph { label: "Syntax tree".into(), arrangement: Arrangement::Syntax, ..Graph::default() };
    // Each node waits with its parent, and with the index that it is the entry for.
    let mut waiting = VecDeque::from([(term, Path::new(), None, None)]);
    while let Some((node, path, parent, index)) = waiting.pop_front() {
        let (here, below) = (graph.nodes.len(), branches(node));
        let is_opened = here + waiting.len() < TREE_NODES;
        let label = source.print(|out| {
            if let Some(index) = index {
                out.within(Role::Dim, |out| out.symbol(&format!("#{index} ↦ "), &format!("#{index} |-> ")));
            }
            match node.form() {
                Form::Binding(..) => out.append(&print::within(source, ENTRY_TEXT, node)),
                _ if below.is_empty() => print::write(node, Style::default(), out),
                _ if is_opened => write_label(node, out),
                _ => out.symbol("…", "..."),
            }
        });
        let caption = heads.contains(&&path[..]).then_some("head redex");
        graph.nodes.push(Node { on_path: next == Some(&path), caption, ..Node::new(label) });
        graph
            .edges
            .extend(parent.map(|parent| Edge { faint: index.is_some(), ..Edge::new(parent, here, "") }));
        for Branch { part, way, index } in below.into_iter().filter(|_| is_opened) {
            waiting.push_back((part, [&path[..], &way].concat(), Some(here), index));
        }
    }
    graph
}

/// The cells, each drawn once however many hold it. An entry is an arrow to its term.
pub fn graph(source: &Source, term: &Expr, overwritten: Option<usize>) -> Graph {
    let mut graph = Graph { label: "The graph of cells".into(), ..Graph::default() };
    let (mut cells, mut numbers) = (vec![term], FxHashMap::default());
    while let Some(&cell) = cells.get(graph.nodes.len()) {
        let here = graph.nodes.len();
        let is_opened = cells.len() < GRAPH_NODES;
        let mut arrows = arrows(cell);
        let kind = if is_opened || arrows.is_empty() { NodeKind::Plain } else { NodeKind::Cut };
        for (label, target) in arrows.drain(..).filter(|_| is_opened) {
            let to = *numbers.entry(target.identity()).or_insert_with(|| {
                cells.push(target);
                cells.len() - 1
            });
            graph.edges.push(Edge::new(here, to, label));
        }
        let on_path = overwritten == Some(cell.identity());
        let caption = on_path.then_some("overwritten next");
        graph.nodes.push(Node { kind, on_path, caption, ..Node::new(cell_label(source, cell)) });
    }
    for (number, node) in graph.nodes.iter_mut().enumerate() {
        if graph.edges.iter().filter(|edge| edge.to == number).count() > 1 {
            node.caption.get_or_insert("shared");
        }
    }
    graph
}

/// A node that is drawn below another, and the way down to it.
struct Branch<'a> {
    part: &'a Expr,
    way: Path,
    /// The index that it is the entry for.
    index: Option<usize>,
}

fn branches(node: &Expr) -> Vec<Branch<'_>> {
    match node.form() {
        Form::Binding(..) => Vec::new(),
        Form::Suspension(t, _, _, e) => {
            [Branch { part: t, way: vec![0], index: None }].into_iter().chain(entries(e, vec![1])).collect()
        }
        Form::Cons(..) => entries(node, Path::new()),
        form => form
            .parts()
            .zip(0..)
            .map(|(part, number)| Branch { part, way: vec![number], index: None })
            .collect(),
    }
}

/// The first entries of an environment, and whatever is left of it.
fn entries(mut environment: &Expr, mut way: Path) -> Vec<Branch<'_>> {
    let mut entries = Vec::new();
    while let Form::Cons(entry, rest) = environment.form()
        && entries.len() < ENTRIES
    {
        entries.push(Branch { part: entry, way: [&way[..], &[0]].concat(), index: Some(entries.len() + 1) });
        way.push(1);
        environment = rest;
    }
    if !matches!(environment.form(), Form::Nil) {
        entries.push(Branch { part: environment, way, index: None });
    }
    entries
}

fn arrows(cell: &Expr) -> Vec<(String, &Expr)> {
    match cell.form() {
        Form::App(function, argument) => vec![("function".into(), function), ("argument".into(), argument)],
        Form::Lam(_, body) => vec![(String::new(), body)],
        Form::Suspension(term, _, _, environment) => {
            let bound = entries(environment, Path::new()).into_iter();
            let bound = bound.filter_map(|entry| Some((format!("#{}", entry.index?), entry.part.part(0)?)));
            [("term".into(), term)].into_iter().chain(bound).collect()
        }
        _ => Vec::new(),
    }
}

/// A suspension's cell lists its entries, with a dot for each term that an arrow leads to.
fn cell_label(source: &Source, cell: &Expr) -> Marked {
    let dot = Expr::plain(Form::Constant(if source.ascii() { "*" } else { "•" }.into()));
    source.print(|out| match cell.form() {
        Form::Suspension(_, ol, nl, environment) => {
            let dotted =
                entries(environment, Path::new()).iter().rfold(Expr::plain(Form::Nil), |rest, entry| {
                    match entry.index {
                        Some(_) => Expr::plain(Form::Cons(entry.part.with_part(0, &dot), rest)),
                        None => Expr::plain(Form::Constant("…".into())),
                    }
                });
            print::write(
                &cell.with_form(Form::Suspension(dot.clone(), *ol, nl.clone(), dotted)),
                Style::default(),
                out,
            );
        }
        Form::App(..) | Form::Lam(..) => write_label(cell, out),
        _ => print::write(cell, Style::default(), out),
    })
}

/// A node without its parts.
fn write_label(node: &Expr, out: &mut Writer) {
    let bracketed = |[open, close]: [[&str; 2]; 2], numbers: String, out: &mut Writer| {
        out.symbol(open[0], open[1]);
        out.push(&numbers);
        out.symbol(close[0], close[1]);
    };
    let is_tinted = node.mark() == Mark::Closed;
    if is_tinted {
        out.open(Role::Shaded);
    }
    match node.form() {
        Form::Lam(..) => out.symbol("λ", "\\"),
        Form::Suspension(_, ol, nl, _) => bracketed(SUSPENSION, format!("ol = {ol}, nl = {nl}"), out),
        Form::Merge(_, nl, ol, _) => bracketed(MERGE, format!("nl = {nl}, ol = {ol}"), out),
        Form::Composite(_, nl, ol, _) => bracketed(COMPOSITE, format!("nl = {nl}, ol = {ol}"), out),
        Form::Cons(..) => out.push_as(Role::Name, "entries"),
        _ => out.push_as(Role::Name, "app"),
    }
    print::write_mark(node.mark(), out);
    if is_tinted {
        out.close();
    }
}
