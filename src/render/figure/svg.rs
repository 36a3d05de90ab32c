//! SVG. It names common fonts and carries none, so places come from estimated widths, with room to spare.

use std::fmt::Write;

use super::parts::{Grid, Part};
use super::proof::Proof;
use super::styled::{Face, Ink, Level, Style, Styled};
use crate::shape::{Arrangement, Edge, Graph, Node, NodeKind, Point};

pub const SERIF: &str = "'STIX Two Text', STIXGeneral, 'Times New Roman', 'Liberation Serif', serif";
const FONT: f32 = 20.0;
const SMALL: f32 = 14.0;
const LINE: f32 = 29.0;
const MARGIN: f32 = 20.0;
const GAP: f32 = 26.0;
/// Ems of a paragraph and of a grid.
const MEASURE: f32 = 40.0;
const GRID: f32 = 56.0;

/// The one way by which a user's text enters SVG or HTML.
fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

/// Each run as an element with this tag, whose colour is this property.
pub fn spans(text: &Styled, tag: &str, colour: &str) -> String {
    let span = |(Style { face, ink, underlined, level }, run): &(Style, String)| {
        let mut style = String::from(match face {
            Face::Variable => "font-style:italic;",
            Face::Code => {
                "font-family:'JetBrains Mono',Menlo,Consolas,monospace;font-size:.82em;font-variant-ligatures:none;"
            }
            Face::Symbol | Face::Words => "",
        });
        style.extend((*ink != Ink::Plain).then(|| format!("{colour}:#{};", ink.colour().1)));
        style.extend(underlined.then_some("text-decoration:underline;text-underline-offset:.25em;"));
        if *level != Level::Line {
            let shift = if *level == Level::Raised { "super" } else { "sub" };
            style += &format!("font-size:.7em;baseline-shift:{shift};vertical-align:{shift};");
        }
        if style.is_empty() {
            escaped(run)
        } else {
            format!(r#"<{tag} style="{style}">{}</{tag}>"#, escaped(run))
        }
    };
    text.0.iter().map(span).collect()
}

pub fn document(parts: &[Part]) -> String {
    let (mut body, mut right, mut top) = (String::new(), 0.0_f32, MARGIN);
    for part in parts {
        let mut canvas = Canvas::default();
        let (width, height) = match part {
            Part::Paragraph(text) => canvas.paragraph(text, (0.0, 0.0), MEASURE),
            Part::Grid(grid) => canvas.grid(grid),
            Part::Proof(proof) => canvas.proof(proof),
            Part::Graph(graph) => canvas.graph(graph),
        };
        let _ = write!(body, "<g transform=\"translate({MARGIN} {top:.0})\">\n{}</g>\n", canvas.0);
        (right, top) = (right.max(width), top + height + LINE / 3.0);
    }
    let (width, height) = ((right + 2.0 * MARGIN).ceil(), (top + MARGIN / 2.0).ceil());
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"{SERIF}\" fill=\"#{}\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n",
        Ink::Plain.colour().1
    )
}

/// Each method draws from the origin, and gives the size of what it drew.
#[derive(Default)]
struct Canvas(String);

impl Canvas {
    /// `y` is the middle of the line.
    fn text(&mut self, text: &Styled, (x, y): Point, size: f32, anchor: &str) {
        if !text.0.is_empty() {
            let (baseline, spans) = (y + 0.3 * size, spans(text, "tspan", "fill"));
            let _ = writeln!(
                self.0,
                r#"<text x="{x:.0}" y="{baseline:.0}" font-size="{size}" text-anchor="{anchor}" xml:space="preserve">{spans}</text>"#
            );
        }
    }

    fn stroke(&mut self, path: &str, ink: Ink, attributes: &str) {
        let _ =
            writeln!(self.0, r##"<path d="{path}" fill="none" stroke="#{}"{attributes}/>"##, ink.colour().1);
    }

    fn paragraph(&mut self, text: &Styled, (x, mut y): Point, most: f32) -> Point {
        let lines = text.lines(most + 0.01);
        for line in &lines {
            self.text(line, (x, y + LINE / 2.0), FONT, "start");
            y += LINE;
        }
        (lines.iter().map(Styled::width).fold(0.0, f32::max) * FONT, y)
    }

    fn grid(&mut self, grid: &Grid) -> Point {
        let widths = grid.widths_within(GRID);
        let total: f32 = widths.iter().map(|width| width * FONT + GAP).sum();
        let mut top = 0.0;
        for (number, row) in [&grid.head].into_iter().chain(&grid.rows).enumerate() {
            let (mut left, mut bottom) = (0.0, top);
            for (cell, &width) in row.iter().zip(&widths) {
                bottom = self.paragraph(cell, (left, top), width).1.max(bottom);
                left += width * FONT + GAP;
            }
            if number == 0 && !row.is_empty() {
                self.stroke(&format!("M0 {bottom}h{total:.0}"), Ink::Plain, "");
            }
            top = bottom + 3.0;
        }
        (total, top)
    }

    fn proof(&mut self, Proof(lines): &Proof) -> Point {
        const ROW: f32 = 40.0;
        /// A subtree's extent, and that of its conclusion and its bar, all measured from its left.
        #[derive(Clone, Default)]
        struct Extent {
            width: f32,
            rows: f32,
            centre: f32,
            half: f32,
            bar: Point,
            /// From the left of the subtree below.
            offset: f32,
        }
        let mut extents = vec![Extent::default(); lines.len()];
        for (index, line) in lines.iter().enumerate().rev() {
            let (mut next, mut rows, mut span) = (0.0, 0.0_f32, None);
            for &above in &line.above {
                let it = &mut extents[above];
                it.offset = next;
                span = Some((span.map_or(it.centre - it.half, |(from, _)| from), next + it.centre + it.half));
                (next, rows) = (next + it.width + GAP, rows.max(it.rows));
            }
            let half = line.text.width() * FONT / 2.0 + 4.0;
            let (from, to) = span.unwrap_or((half, half));
            let shift = (half - (from + to) / 2.0).max(0.0);
            line.above.iter().for_each(|&above| extents[above].offset += shift);
            let centre = (from + to) / 2.0 + shift;
            let bar = ((from + shift).min(centre - half), (to + shift).max(centre + half));
            let label = line.rule.as_ref().map_or(0.0, |rule| rule.width() * SMALL + 6.0);
            let width = (bar.1 + label).max(next - GAP + shift);
            extents[index] = Extent { width, rows: rows + 1.0, centre, half, bar, offset: 0.0 };
        }
        let size = extents.first().map_or((0.0, 0.0), |root| (root.width, root.rows * ROW + SMALL));
        let mut corners = vec![(0.0, size.1 - ROW); lines.len()];
        for (index, (line, Extent { centre, bar, .. })) in lines.iter().zip(&extents).enumerate() {
            let (left, top) = corners[index];
            line.above.iter().for_each(|&above| corners[above] = (left + extents[above].offset, top - ROW));
            self.text(&line.text, (left + centre, top + ROW / 2.0), FONT, "middle");
            if let Some(rule) = &line.rule {
                self.stroke(&format!("M{:.0} {top}H{:.0}", left + bar.0, left + bar.1), Ink::Plain, "");
                self.text(rule, (left + bar.1 + 6.0, top), SMALL, "start");
            }
        }
        size
    }

    fn graph(&mut self, graph: &Graph) -> Point {
        let is_syntax = graph.arrangement == Arrangement::Syntax;
        graph.edges.iter().for_each(|edge| self.edge(edge, !is_syntax));
        for edge in graph.edges.iter().filter(|edge| !edge.label.is_empty()) {
            let label = Styled::formula(&edge.label).inked(edge_ink(edge));
            let ((x, y), width) = (edge.label_at, label.width() * 16.0);
            let _ = writeln!(
                self.0,
                r##"<rect x="{:.0}" y="{:.0}" width="{width:.0}" height="18" fill="#fff"/>"##,
                x - width / 2.0,
                y - 9.0
            );
            self.text(&label, (x, y), 16.0, "middle");
        }
        graph.nodes.iter().for_each(|node| self.node(node, graph.node_height, !is_syntax));
        graph.size
    }

    fn edge(&mut self, edge: &Edge, has_head: bool) {
        let [(x, y), rest @ ..] = &edge.curve[..] else { return };
        let path = rest.iter().fold(format!("M{x} {y}C"), |path, (x, y)| format!("{path}{x} {y} "));
        let weight = if edge.on_path { 2.6 } else { 1.2 };
        let dashes = if is_dashed(edge) { r#" stroke-dasharray="6 4""# } else { "" };
        self.stroke(path.trim_end(), edge_ink(edge), &format!(r#" stroke-width="{weight}"{dashes}"#));
        let Some(&(x, y)) = rest.last().filter(|_| has_head) else { return };
        let (from_x, from_y) =
            edge.curve.iter().rfind(|&&point| point != (x, y)).copied().unwrap_or_default();
        let angle = (y - from_y).atan2(x - from_x).to_degrees();
        let colour = edge_ink(edge).colour().1;
        let _ = writeln!(
            self.0,
            r##"<path d="M3 0-10-5-7 0-10 5z" fill="#{colour}" transform="translate({x} {y}) rotate({angle:.0})"/>"##
        );
    }

    fn node(&mut self, node: &Node, height: f32, is_boxed: bool) {
        let (x, y) = node.centre;
        let insets: &[f32] = if node.kind == NodeKind::Final { &[0.0, 4.0] } else { &[0.0] };
        let dashes = if node.kind == NodeKind::Cut { r#" stroke-dasharray="5 4""# } else { "" };
        for inset in insets.iter().filter(|_| is_boxed) {
            let (width, height) = (node.width - 2.0 * inset, height - 2.0 * inset);
            let (left, top, colour) = (x - width / 2.0, y - height / 2.0, node_ink(node).colour().1);
            let _ = writeln!(
                self.0,
                r##"<rect x="{left}" y="{top}" width="{width}" height="{height}" rx="5" fill="#fff" stroke="#{colour}" stroke-width="1.4"{dashes}/>"##
            );
        }
        let lines = Styled::from(&node.label).lines(f32::MAX);
        for (number, line) in lines.iter().enumerate() {
            let drop = (number as f32 - (lines.len() - 1) as f32 / 2.0) * LINE;
            self.text(line, (x, y + drop), if is_boxed { 23.0 } else { FONT }, "middle");
        }
        if let Some(caption) = node.caption {
            self.text(
                &Styled::words(caption).inked(node_ink(node)),
                caption_place(node, height),
                SMALL,
                "middle",
            );
        }
    }
}

pub fn edge_ink(edge: &Edge) -> Ink {
    edge.sort.map_or(if edge.on_path { Ink::Accent } else { Ink::Soft }, |sort| {
        Ink::of_group(2 * sort.index + sort.index / 2)
    })
}

pub fn is_dashed(edge: &Edge) -> bool {
    edge.faint || edge.sort.is_some_and(|sort| sort.index > 0)
}

pub fn node_ink(node: &Node) -> Ink {
    match (node.kind, node.group) {
        (NodeKind::Stuck, _) => Ink::Bad,
        (_, Some(group)) => Ink::of_group(group),
        _ if node.on_path => Ink::Accent,
        _ => Ink::Soft,
    }
}

/// Under a node where a run ends, and otherwise over it.
pub fn caption_place(node: &Node, height: f32) -> Point {
    let side = if matches!(node.kind, NodeKind::Final | NodeKind::Stuck) { 1.0 } else { -1.0 };
    (node.centre.0, node.centre.1 + side * (height / 2.0 + 13.0))
}
