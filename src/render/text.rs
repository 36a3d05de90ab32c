//! Shapes as plain text, for a terminal.

use std::fmt::{Display, Formatter, Result, Write};

use crate::shape::{Arrangement, Bar, Block, Derivation, Graph, Outline, Row, Table, Tone};
use crate::words::harmless;

/// Deeper lines are indented no further, or a long loop would print mostly spaces.
const DEEPEST: usize = 40;

/// The one way out to a terminal, which must find nothing to obey in a user's text.
struct Escaping<'a>(&'a mut dyn Write);

impl Write for Escaping<'_> {
    fn write_str(&mut self, text: &str) -> Result {
        self.0.write_str(&harmless(text))
    }
}

pub fn write(out: &mut dyn Write, blocks: &[Block]) -> Result {
    blocks.iter().try_for_each(|it| block(&mut Escaping(out), it))
}

fn block(out: &mut dyn Write, block: &Block) -> Result {
    match block {
        Block::Verdict { title, text, .. } => writeln!(out, "{title}: {text}"),
        Block::Text { label, text } => writeln!(out, "{label}: {}", text.text),
        Block::Note { text } => writeln!(out, "Note: {text}"),
        Block::Sequence { rows } => sequence(out, rows),
        Block::Table(shape) => table(out, shape),
        Block::Lanes { lanes, .. } => lanes
            .iter()
            .try_for_each(|lane| writeln!(out, "{}: {}  ({})", lane.title, lane.text.text, lane.status)),
        Block::Bars { label, series, bars } => amounts(out, label, series, bars),
        Block::Beside { columns } => columns.iter().try_for_each(|(heading, blocks)| {
            writeln!(out, "== {heading}")?;
            blocks.iter().try_for_each(|inner| self::block(out, inner))
        }),
        Block::Derivation(shape) => derivation(out, shape),
        Block::Outline(shape) => outline(out, shape),
        Block::Graph(shape) if shape.arrangement == Arrangement::Layers => graph(out, shape),
        // Trees repeat a term that is printed anyway, and buttons mean nothing here.
        Block::Graph(_) | Block::Action(_) | Block::Checklist { .. } | Block::Slider { .. } => Ok(()),
    }
}

fn sequence(out: &mut dyn Write, rows: &[Row]) -> Result {
    let cells = rows.iter().map(|row| {
        let rule = row.arrival.as_ref().map_or("", |arrival| arrival.rule);
        let aside = row.aside.as_ref().map(|aside| format!("  {}", aside.text)).unwrap_or_default();
        vec![row.number.to_string(), rule.to_owned(), format!("{}{aside}", row.term.text)]
    });
    write!(out, "{}", Columns(&cells.collect::<Vec<_>>()))
}

fn table(out: &mut dyn Write, table: &Table) -> Result {
    writeln!(out, "{}:", table.label)?;
    let body = table.rows.iter().map(|row| row.iter().map(|cell| cell.text.clone()).collect());
    let head = Some(table.columns.clone()).filter(|head| !head.is_empty());
    write!(out, "{}", Columns(&head.into_iter().chain(body).collect::<Vec<_>>()))
}

fn amounts(out: &mut dyn Write, label: &str, series: &[&str], bars: &[Bar]) -> Result {
    writeln!(out, "{label}:")?;
    let head = [""].iter().chain(series).map(|name| name.to_string()).collect();
    let body = bars.iter().map(|Bar { label, amounts, remark }| {
        [label.clone()].into_iter().chain(amounts.iter().map(u64::to_string)).chain(remark.clone()).collect()
    });
    write!(out, "{}", Columns(&[head].into_iter().chain(body).collect::<Vec<_>>()))
}

fn graph(out: &mut dyn Write, graph: &Graph) -> Result {
    let mut arrows = vec![Vec::new(); graph.nodes.len()];
    for edge in &graph.edges {
        arrows[edge.from].push(format!("-{}-> {}", edge.label, edge.to));
    }
    for (number, (node, arrows)) in graph.nodes.iter().zip(arrows).enumerate() {
        let caption = node.caption.map(|caption| format!("  ({caption})")).unwrap_or_default();
        writeln!(out, "{number:>4}  {}{caption}", node.label.text)?;
        if !arrows.is_empty() {
            writeln!(out, "        {}", arrows.join("  "))?;
        }
    }
    Ok(())
}

/// Cells, padded so that they line up.
pub struct Columns<'a>(pub &'a [Vec<String>]);

impl Display for Columns<'_> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let Columns(rows) = *self;
        let width =
            |column: usize| rows.iter().filter_map(|row| Some(row.get(column)?.chars().count())).max();
        let widths: Vec<usize> = (0..).map_while(width).collect();
        for row in rows {
            for (column, cell) in row.iter().enumerate() {
                let padding = if column + 1 < row.len() { widths[column] - cell.chars().count() } else { 0 };
                write!(out, "  {cell}{}", " ".repeat(padding))?;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

fn indent(depth: usize) -> String {
    "  ".repeat(depth.min(DEEPEST))
}

fn derivation(out: &mut dyn Write, derivation: &Derivation) -> Result {
    for (depth, inference) in derivation.walk() {
        let level = if depth > DEEPEST { format!("({depth}) ") } else { String::new() };
        let failed = if inference.failed { ", fails" } else { "" };
        writeln!(out, "{}{level}{}  [{}{failed}]", indent(depth), inference.conclusion.text, inference.rule)?;
    }
    derivation.legend.iter().try_for_each(|line| writeln!(out, "where {}", line.text))
}

fn outline(out: &mut dyn Write, outline: &Outline) -> Result {
    for line in &outline.lines {
        let margin = indent(line.indent + 1);
        write!(out, "{margin}{}", line.text.text)?;
        if let Some(remark) = &line.remark {
            write!(out, "  -- {remark}")?;
        }
        if let Some(check) = &line.check {
            // Capitals catch the eye where there is no colour.
            let verdict = if check.tone == Tone::Good {
                check.validity().into()
            } else {
                check.validity().to_uppercase()
            };
            write!(out, "  -- {}: {verdict}", check.label)?;
        }
        writeln!(out)?;
        if let Some(why) = line.check.as_ref().and_then(|check| check.explanation.as_ref()) {
            for sentence in [&why.headline].into_iter().chain(&why.sentences) {
                writeln!(out, "{margin}-- {sentence}")?;
            }
            for (label, state) in &why.states {
                writeln!(out, "{margin}-- {label}: {}", state.text)?;
            }
        }
    }
    Ok(())
}
