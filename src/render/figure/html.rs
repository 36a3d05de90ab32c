//! HTML that needs no script, style sheet or font. Text stays text, and trees and graphs are inline SVG.

use super::parts::{Grid, Part};
use super::styled::Styled;
use super::svg;

pub fn document(parts: &[Part]) -> String {
    let body: String = parts.iter().map(part).collect();
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n<title>Contractum figure</title>\n\
         <figure style=\"margin:1em;font:20px/1.45 {}\">\n{body}</figure>\n</html>\n",
        svg::SERIF
    )
}

fn part(part: &Part) -> String {
    match part {
        Part::Paragraph(text) => {
            format!("<p style=\"margin:.5em 0;white-space:pre-wrap\">{}</p>\n", spans(text))
        }
        Part::Grid(grid) => table(grid),
        Part::Proof(_) | Part::Graph(_) => {
            format!("<div style=\"overflow-x:auto\">\n{}</div>\n", svg::document(std::slice::from_ref(part)))
        }
    }
}

fn spans(text: &Styled) -> String {
    svg::spans(text, "span", "color")
}

fn table(Grid { head, rows, .. }: &Grid) -> String {
    let row = |cells: &Vec<Styled>, tag: &str, more: &str| {
        let style = format!("padding:.1em 1.2em .1em 0;vertical-align:baseline;white-space:pre-wrap{more}");
        let cells: String =
            cells.iter().map(|cell| format!("<{tag} style=\"{style}\">{}</{tag}>", spans(cell))).collect();
        format!("<tr>{cells}</tr>\n")
    };
    let head = (!head.is_empty())
        .then(|| row(head, "th", ";border-bottom:1px solid;font-weight:400;text-align:left"));
    let rows: String = head.into_iter().chain(rows.iter().map(|cells| row(cells, "td", ""))).collect();
    format!("<table style=\"border-collapse:collapse;font:inherit\">\n{rows}</table>\n")
}
