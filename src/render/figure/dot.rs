//! DOT, for Graphviz to lay out anew. Graphs, derivations and runs become nodes and edges; the rest is text.

use std::fmt::Write;

use super::parts::{Grid, Part};
use super::proof::Proof;
use super::styled::Styled;
use super::svg::{edge_ink, is_dashed, node_ink};
use crate::shape::{Graph, NodeKind};

/// The one way by which a user's text enters DOT. Each line ends in `line_end`.
fn quoted(text: &str, line_end: &str) -> String {
    let escaped = text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", escaped.replace('\n', line_end).replace(char::is_control, " "))
}

fn label(text: &Styled) -> String {
    quoted(&text.plain(), r"\n")
}

pub fn document(parts: &[Part]) -> String {
    let (mut body, mut caption) = (String::new(), String::new());
    for (number, part) in parts.iter().enumerate() {
        let name = |index: usize| format!("n{number}_{index}");
        let _ = match part {
            Part::Paragraph(text) => {
                text.lines(50.0).iter().try_for_each(|line| writeln!(caption, "{}", line.plain()))
            }
            Part::Grid(grid) if grid.is_chain => chain(&mut body, grid, name),
            Part::Grid(grid) => {
                let shape = "shape=plaintext, fontname=\"monospace\"";
                writeln!(body, "  {} [{shape}, label={}];", name(0), quoted(&aligned(grid), r"\l"))
            }
            Part::Proof(tree) => proof(&mut body, tree, name),
            Part::Graph(drawn) => graph(&mut body, drawn, name),
        };
    }
    format!(
        "digraph {{\n  label={};\n  node [shape=box, style=rounded];\n{body}}}\n",
        quoted(&caption, r"\l")
    )
}

fn chain(out: &mut String, grid: &Grid, name: impl Fn(usize) -> String) -> std::fmt::Result {
    for (index, row) in grid.rows.iter().enumerate() {
        let [.., term, rule] = &row[..] else { continue };
        writeln!(out, "  {} [label={}];", name(index), label(term))?;
        if index > 0 {
            writeln!(out, "  {} -> {} [label={}];", name(index - 1), name(index), label(rule))?;
        }
    }
    Ok(())
}

fn aligned(Grid { head, rows, .. }: &Grid) -> String {
    let rows = [head].into_iter().filter(|head| !head.is_empty()).chain(rows);
    let cells: Vec<Vec<String>> = rows.map(|row| row.iter().map(Styled::plain).collect()).collect();
    crate::render::text::Columns(&cells).to_string()
}

fn proof(out: &mut String, Proof(lines): &Proof, name: impl Fn(usize) -> String) -> std::fmt::Result {
    for (index, line) in lines.iter().enumerate() {
        let rule = line.rule.as_ref().map(|rule| format!("\n({})", rule.plain())).unwrap_or_default();
        writeln!(out, "  {} [label={}];", name(index), quoted(&(line.text.plain() + &rule), r"\n"))?;
        line.above.iter().try_for_each(|&above| writeln!(out, "  {} -> {};", name(above), name(index)))?;
    }
    Ok(())
}

fn graph(out: &mut String, graph: &Graph, name: impl Fn(usize) -> String) -> std::fmt::Result {
    for (index, node) in graph.nodes.iter().enumerate() {
        let outline = match node.kind {
            NodeKind::Final => ", peripheries=2",
            NodeKind::Cut => ", style=\"rounded,dashed\"",
            NodeKind::Plain | NodeKind::Stuck => "",
        };
        let text = quoted(&node.longer.as_ref().unwrap_or(&node.label).text, r"\n");
        writeln!(
            out,
            "  {} [label={text}, color=\"#{}\"{outline}];",
            name(index),
            node_ink(node).colour().1
        )?;
    }
    graph.edges.iter().try_for_each(|edge| {
        let (text, colour) = (quoted(&edge.label, r"\n"), edge_ink(edge).colour().1);
        let (weight, style) = (1 + u8::from(edge.on_path), if is_dashed(edge) { "dashed" } else { "solid" });
        let attributes = format!("label={text}, color=\"#{colour}\", penwidth={weight}, style={style}");
        writeln!(out, "  {} -> {} [{attributes}];", name(edge.from), name(edge.to))
    })
}
