//! Shapes as figures that stand alone. Every shape is first reduced to a few kinds of part, in styled text,
//! so that a format need only draw those.

mod dot;
mod html;
mod latex;
mod latex_text;
mod parts;
mod proof;
mod styled;
mod svg;

use crate::shape::Block;
use crate::source::choices;

choices! {
    pub enum Format {
        Svg = "svg" "SVG",
        Html = "html" "HTML",
        Latex = "latex" "LaTeX",
        Dot = "dot" "DOT",
    }
}

/// Graphs among the blocks must already be laid out.
pub fn figure(blocks: &[Block], format: Format) -> String {
    let parts: Vec<_> = blocks.iter().flat_map(parts::of).collect();
    match format {
        Format::Svg => svg::document(&parts),
        Format::Html => html::document(&parts),
        Format::Latex => latex::document(&parts),
        Format::Dot => dot::document(&parts),
    }
}

#[test]
fn text_stays_text() {
    let blocks = [Block::text("", crate::shape::Marked::words(r#"a_b 5% c&d #e \f $ <g>""#))];
    let has = |format, wanted: &str| {
        assert!(figure(&blocks, format).contains(wanted), "{}", figure(&blocks, format))
    };
    has(
        Format::Latex,
        r"a$\_$b 5$\%$ c$\&$d $\#$e $\backslash{}$f $\mathdollar{}$ ${<}$g${>}\texttt{\char34}$",
    );
    has(Format::Svg, r#"c&amp;d #e \f $ &lt;g&gt;""#);
    has(Format::Html, r#"c&amp;d #e \f $ &lt;g&gt;""#);
    has(Format::Dot, r#"c&amp;d #e \\f $ <g>\""#);
}
