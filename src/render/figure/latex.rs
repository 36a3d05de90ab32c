//! A whole LaTeX document: runs and outlines as tables, derivations in ebproof, and graphs in TikZ.

use std::fmt::Write;

use super::latex_text::{BREAK, set, set_within};
use super::parts::{Grid, Part};
use super::proof::Proof;
use super::styled::{Ink, Styled};
use super::svg::{caption_place, edge_ink, is_dashed, node_ink};
use crate::shape::{Arrangement, Graph, NodeKind, Point};

/// Ems across the page, and between two columns.
const MEASURE: f32 = 46.0;
const GUTTER: f32 = 1.2;
/// Points to a pixel of the layout, at which its text is of the usual size.
const SCALE: f32 = 0.44;
/// Points. TeX can measure nothing over 16,383.
const LARGEST: f32 = 14_000.0;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\pagestyle{empty}
% To use the figure in another document, copy the lines from here to the last colour into its preamble.
\usepackage{amsmath,amssymb,array,longtable,ebproof,tikz}
% Shrinks a picture that is wider or taller than the page.
\providecommand{\ctmfit}[1]{{\sbox0{#1}%
  \ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
  \ifdim\dimexpr\ht0+\dp0>.85\textheight\sbox0{\resizebox*{!}{.85\textheight}{\usebox0}}\fi
  \begin{center}\usebox0\end{center}}}
";

pub fn document(parts: &[Part]) -> String {
    let colour = |(name, hex)| format!("\\definecolor{{ctm{name}}}{{HTML}}{{{hex}}}\n");
    let colours = Ink::ALL.map(Ink::colour).map(colour).concat();
    let part = |part: &Part| match part {
        Part::Paragraph(text) => format!("{{\\raggedright {}\\par}}\\smallskip\n", set_within(text, MEASURE)),
        Part::Grid(rows) => table(rows),
        Part::Proof(tree) => format!("\\ctmfit{{\\begin{{prooftree}}\n{}\\end{{prooftree}}}}\n", proof(tree)),
        Part::Graph(drawn) => graph(drawn),
    };
    let body: String = parts.iter().map(part).collect();
    // TeX reads no line of more than 200,000 bytes, and a person none of more than a few hundred.
    let lines: String = body.lines().map(folded).collect();
    format!("{PREAMBLE}{colours}\\begin{{document}}\n{lines}\\end{{document}}\n")
}

fn folded(line: &str) -> String {
    let (mut lines, mut length) = (String::new(), 0);
    for piece in line.split_inclusive(BREAK) {
        if length > 100 {
            lines += "%\n";
            length = 0;
        }
        lines += piece;
        length += piece.len();
    }
    lines + "\n"
}

fn table(grid: &Grid) -> String {
    let natural = grid.widths();
    let fitted = grid.widths_within(MEASURE - GUTTER * natural.len() as f32);
    let column = |(natural, fitted): (&f32, &f32)| match fitted < natural {
        true => format!(r">{{\raggedright\arraybackslash}}p{{{:.2}\linewidth}}", fitted / MEASURE),
        false => "l".to_owned(),
    };
    let columns: String = natural.iter().zip(&fitted).map(column).collect();
    let rooms = natural
        .iter()
        .zip(&fitted)
        .map(|(natural, &fitted)| if fitted < *natural { fitted } else { f32::INFINITY });
    let row = |cells: &Vec<Styled>| {
        let cells: Vec<_> =
            cells.iter().zip(rooms.clone()).map(|(cell, room)| set_within(cell, room)).collect();
        format!("{} \\\\\n", cells.join(" & "))
    };
    let head = (!grid.head.is_empty()).then(|| format!("{}\\hline\n", row(&grid.head)));
    let rows: String = head.into_iter().chain(grid.rows.iter().map(row)).collect();
    if rows.is_empty() {
        rows
    } else {
        format!("\\begin{{longtable}}[l]{{{columns}}}\n{rows}\\end{{longtable}}\n")
    }
}

/// ebproof takes each inference after its premises.
fn proof(Proof(lines): &Proof) -> String {
    let mut statements = Vec::new();
    let mut pending: Vec<_> = lines.first().into_iter().collect();
    while let Some(line) = pending.pop() {
        let text = format!(r"\mbox{{{}}}", set(&line.text));
        statements.push(match &line.rule {
            Some(rule) => {
                format!("\\infer{{{}}}[\\footnotesize {}]{{{text}}}\n", line.above.len(), set(rule))
            }
            None => format!("\\hypo{{{text}}}\n"),
        });
        pending.extend(line.above.iter().map(|&above| &lines[above]));
    }
    statements.into_iter().rev().collect()
}

fn graph(graph: &Graph) -> String {
    let scale = SCALE.min(LARGEST / graph.size.0.max(graph.size.1));
    let at = |(x, y): Point| format!("({:.1}pt,{:.1}pt)", x * scale, -y * scale);
    let is_boxed = graph.arrangement != Arrangement::Syntax;
    let mut out = format!(
        "\\ctmfit{{\\begin{{tikzpicture}}[>=stealth, every node/.style={{scale={:.3}}}]\n",
        scale / SCALE
    );
    for edge in &graph.edges {
        let [start, rest @ ..] = &edge.curve[..] else { continue };
        let curves =
            rest.as_chunks().0.iter().map(|&[one, other, end]| {
                format!(" .. controls {} and {} .. {}", at(one), at(other), at(end))
            });
        let style =
            styled(edge_ink(edge), [("->", is_boxed), ("thick", edge.on_path), ("dashed", is_dashed(edge))]);
        let _ = writeln!(out, r"\draw[{style}] {}{};", at(*start), curves.collect::<String>());
    }
    for edge in graph.edges.iter().filter(|edge| !edge.label.is_empty()) {
        let label = set(&Styled::formula(&edge.label).inked(edge_ink(edge)));
        let _ = writeln!(
            out,
            r"\node[fill=white, inner sep=1pt] at {} {{\scriptsize {label}}};",
            at(edge.label_at)
        );
    }
    for node in &graph.nodes {
        let lines: Vec<String> = Styled::from(&node.label).lines(f32::MAX).iter().map(set).collect();
        let outline = [
            ("rounded corners=2pt", true),
            ("double", node.kind == NodeKind::Final),
            ("dashed", node.kind == NodeKind::Cut),
        ];
        let size = format!(
            "minimum width={:.0}pt, minimum height={:.0}pt",
            node.width * SCALE,
            graph.node_height * SCALE
        );
        let frame = if is_boxed {
            format!("{}, fill=white, {size}, ", styled(node_ink(node), outline))
        } else {
            String::new()
        };
        let _ = writeln!(
            out,
            r"\node[{frame}inner sep=1pt, align=center] at {} {{{}}};",
            at(node.centre),
            lines.join(r"\\ ")
        );
        if let Some(caption) = node.caption {
            let caption = set(&Styled::words(caption).inked(node_ink(node)));
            let _ = writeln!(
                out,
                r"\node at {} {{\scriptsize {caption}}};",
                at(caption_place(node, graph.node_height))
            );
        }
    }
    out + "\\end{tikzpicture}}\n"
}

/// TikZ's options: a colour, and those keys whose condition holds.
fn styled(ink: Ink, keys: [(&str, bool); 3]) -> String {
    let held = keys.iter().filter(|(_, holds)| *holds);
    held.fold(format!("draw=ctm{}", ink.colour().0), |all, (key, _)| format!("{all}, {key}"))
}
