//! Each shape as the parts of a figure. Whatever can only be clicked is left out.

use super::proof::Proof;
use super::styled::{Ink, Styled};
use crate::shape::{Bar, Block, Graph, Outline, Row, Table, Tone};

const DEEPEST_INDENT: usize = 12;

pub enum Part<'a> {
    Paragraph(Styled),
    Grid(Grid),
    Proof(Proof),
    Graph(&'a Graph),
}

pub struct Grid {
    pub head: Vec<Styled>,
    pub rows: Vec<Vec<Styled>>,
    /// Each row follows from the one before, by the step that its last cell names.
    pub is_chain: bool,
}

impl Grid {
    /// The width of each column in ems, were no cell broken.
    pub fn widths(&self) -> Vec<f32> {
        let cells =
            |column: usize| self.rows.iter().chain([&self.head]).filter_map(move |row| row.get(column));
        (0..).map_while(|column| cells(column).map(Styled::width).reduce(f32::max)).collect()
    }

    /// The same, with the widest columns narrowed until all come to at most `room`.
    pub fn widths_within(&self, room: f32) -> Vec<f32> {
        const NARROWEST: f32 = 4.0;
        let widths = self.widths();
        let mut cap = room;
        while cap > NARROWEST && widths.iter().map(|width| width.min(cap)).sum::<f32>() > room {
            cap -= 0.5;
        }
        widths.iter().map(|width| width.min(cap)).collect()
    }
}

pub fn of(block: &Block) -> Vec<Part<'_>> {
    let caption = |label: &str| (!label.is_empty()).then(|| Part::Paragraph(soft(label)));
    let captioned = |label: &str, part| caption(label).into_iter().chain([part]).collect();
    match block {
        Block::Verdict { tone, title, text } => {
            vec![Part::Paragraph(
                Styled::words(&format!("{title}. ")).inked((*tone).into()).then(Styled::prose(text)),
            )]
        }
        Block::Text { label, text } => vec![Part::Paragraph(soft(&format!("{label}: ")).then(text.into()))],
        Block::Note { text } => vec![Part::Paragraph(soft(text))],
        Block::Sequence { rows } => vec![Part::Grid(sequence(rows))],
        Block::Table(Table { label, columns, rows }) => {
            let head = columns.iter().map(|column| soft(column)).collect();
            let rows = rows.iter().map(|row| row.iter().map(Styled::from).collect()).collect();
            captioned(label, Part::Grid(Grid { head, rows, is_chain: false }))
        }
        Block::Bars { label, series, bars } => captioned(label, Part::Grid(amounts(series, bars))),
        Block::Beside { columns } => columns
            .iter()
            .flat_map(|(heading, inner)| caption(heading).into_iter().chain(inner.iter().flat_map(of)))
            .collect(),
        Block::Derivation(derivation) => {
            let legend =
                derivation.legend.iter().map(|line| Part::Paragraph(soft("where ").then(line.into())));
            [Part::Proof(Proof::new(derivation))].into_iter().chain(legend).collect()
        }
        Block::Outline(lines) => outline(lines),
        Block::Graph(graph) => captioned(&graph.label, Part::Graph(graph)),
        Block::Lanes { .. } | Block::Checklist { .. } | Block::Slider { .. } | Block::Action(_) => Vec::new(),
    }
}

fn soft(prose: &str) -> Styled {
    Styled::prose(prose).inked(Ink::Soft)
}

fn sequence(rows: &[Row]) -> Grid {
    let row = |Row { term, aside, arrival, .. }: &Row| {
        let aside = aside.iter().map(|aside| Styled::words("  ").then(aside.into()).inked(Ink::Soft));
        let term = aside.fold(Styled::from(term), Styled::then);
        let Some(arrival) = arrival else { return vec![Styled::default(), term, Styled::default()] };
        vec![Styled::formula(arrival.sort.map_or("→", |sort| sort.arrow)), term, soft(arrival.rule)]
    };
    Grid { head: Vec::new(), rows: rows.iter().map(row).collect(), is_chain: true }
}

fn amounts(series: &[&str], bars: &[Bar]) -> Grid {
    let head = [""].iter().chain(series).chain(&[""]).map(|name| soft(name)).collect();
    let row = |Bar { label, amounts, remark }: &Bar| {
        let numbers = amounts.iter().map(|amount| Styled::formula(&amount.to_string()));
        [Styled::prose(label)]
            .into_iter()
            .chain(numbers)
            .chain([soft(remark.as_deref().unwrap_or(""))])
            .collect()
    };
    Grid { head, rows: bars.iter().map(row).collect(), is_chain: false }
}

fn outline(Outline { lines }: &Outline) -> Vec<Part<'_>> {
    let rows = lines.iter().map(|line| {
        let text = Styled::words(&" ".repeat(5 * line.indent.min(DEEPEST_INDENT))).then((&line.text).into());
        let Some(check) = &line.check else {
            return vec![Styled::default(), text, soft(line.remark.as_deref().unwrap_or(""))];
        };
        let sign = Styled::formula(if check.tone == Tone::Bad { "⇏" } else { "⇒" });
        let verdict = Styled::words(&format!("{}: {}", check.label, check.validity()));
        vec![sign.inked(check.tone.into()), text, verdict.inked(check.tone.into())]
    });
    let explanations =
        lines.iter().filter_map(|line| line.check.as_ref()?.explanation.as_ref()).flat_map(|why| {
            let words = Styled::prose(&why.headline)
                .inked(Ink::Bad)
                .then(Styled::prose(&format!(" {}", why.sentences.join(" "))));
            let states =
                why.states.iter().map(|(label, state)| soft(&format!("{label}: ")).then(state.into()));
            [words].into_iter().chain(states).map(Part::Paragraph)
        });
    [Part::Grid(Grid { head: Vec::new(), rows: rows.collect(), is_chain: false })]
        .into_iter()
        .chain(explanations)
        .collect()
}
