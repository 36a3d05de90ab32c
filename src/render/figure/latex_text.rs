//! The one way by which a user's text enters LaTeX. It comes out as ASCII that pdflatex reads with no more
//! than amsmath and amssymb, and its spaces are the printer's own.

use super::styled::{Face, Ink, Level, Style, Styled};

/// Each symbol, and then the mathematics that draws it.
const SYMBOLS: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda
μ\mu ν\nu ξ\xi οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta
Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega ℓ\ell →\to ←\leftarrow ↔\leftrightarrow ↦\mapsto
⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow ⇏\nRightarrow ⇓\Downarrow ↓\downarrow ↑\uparrow ⇝\rightsquigarrow
↠\twoheadrightarrow ⇉\rightrightarrows ▷\triangleright ∀\forall ∃\exists ∅\emptyset ∈\in ∉\notin ∧\land ∨\lor ¬\lnot
⋀\bigwedge ⋁\bigvee ∩\cap ∪\cup ⊆\subseteq ⊂\subset ≤\leq ≥\geq ≠\neq ≡\equiv ≈\approx ≅\cong ∼\sim ≃\simeq −- ×\times
·\cdot ⋅\cdot ∘\circ •\bullet ⋆\star ★\star ∞\infty ∣| ∥\| ⊑\sqsubseteq ⊒\sqsupseteq ⊓\sqcap ⊔\sqcup ⊢\vdash ⊬\nvdash
⊨\models ⊭\nvDash ⊩\Vdash ⊮\nVdash ⊤\top ⊥\bot ⋈\bowtie □\square ⟨\langle ⟩\rangle ⟦[\![ ⟧]\!] ⟪\langle\!\langle
⟫\rangle\!\rangle ⦃\{\!| ⦄|\!\} ∷:: ∸\dot{-} ⌜\ulcorner ⌝\urcorner ⌈\lceil ⌉\rceil …\ldots ⋮\vdots ′{}' ″{}''
✓\checkmark †\dagger ±\pm ÷\div –\text{--} —\text{---} ‘\text{`} ’\text{'} “\text{``} ”\text{''} ß\text{\ss} ø\text{\o}
Ø\text{\O} æ\text{\ae} Æ\text{\AE} å\text{\aa} Å\text{\AA} ł\text{\l} ç\text{\c{c}}";

/// Each script, and then the character that it is a small form of.
const LOWERED: &str = "₀0₁1₂2₃3₄4₅5₆6₇7₈8₉9₊+₋-ₐaₑeₒoₓxₕhₖkₗlₘmₙnₚpₛsₜtᵢiⱼjᵣrᵤuᵥv";
const RAISED: &str = "⁰0¹1²2³3⁴4⁵5⁶6⁷7⁸8⁹9⁺+⁻-ⁿnⁱiˡlᵏkᵐmᵘuᵛvᵒoᶜc";
/// Each accent of text, with the letters that bear it, each followed by its plain form.
const ACCENTS: [(char, &str); 6] = [
    ('"', "äaëeïiöoüuÿyÄAËEÏIÖOÜU"),
    ('\'', "áaéeíióoúuýyćcńnśsźzÁAÉEÍIÓOÚU"),
    ('`', "àaèeìiòoùuÀAÈEÌIÒOÙU"),
    ('^', "âaêeîiôoûuÂAÊEÎIÔOÛU"),
    ('~', "ãañnõoÃAÑNÕO"),
    ('v', "čcěeňnřršsžzČCŠSŽZ"),
];

pub const BREAK: &str = r"\allowbreak{}";

/// Text on one line, to go where TeX is reading text.
pub fn set(text: &Styled) -> String {
    set_within(text, f32::INFINITY)
}

/// The same in lines of so many ems. An underline cannot be broken, so one that might not fit is left out.
pub fn set_within(text: &Styled, room: f32) -> String {
    // TeX sets a little wider than our estimates.
    let fits = |text: &Styled| 1.2 * text.width() < room;
    let stretch = |runs: &[(Style, String)]| {
        let inner: String = runs.iter().map(|(style, text)| run(*style, text)).collect();
        let is_underlined = runs[0].0.underlined && fits(&Styled(runs.to_vec()));
        if is_underlined { format!(r"\underline{{{inner}}}") } else { inner }
    };
    let whole: String =
        text.0.chunk_by(|one, other| one.0.underlined == other.0.underlined).map(stretch).collect();
    // A user's own dollar is never written as one, so these are the ends of neighbouring formulas.
    let whole = whole.replace("$$", "");
    if fits(text) { whole.replace(BREAK, "") } else { whole }
}

fn run(Style { face, ink, level, .. }: Style, text: &str) -> String {
    let set = match face {
        Face::Words => in_text(text),
        Face::Code => format!(r"\texttt{{{}}}", in_text(text)),
        Face::Variable if text.len() > 1 && text.is_ascii() => format!(r"$\mathit{{{text}}}$"),
        Face::Variable | Face::Symbol => format!("${}$", text.chars().map(in_maths).collect::<String>()),
    };
    let set = match level {
        Level::Line => set,
        Level::Lowered => format!(r"\textsubscript{{{set}}}"),
        Level::Raised => format!(r"\textsuperscript{{{set}}}"),
    };
    if ink == Ink::Plain { set } else { format!(r"\textcolor{{ctm{}}}{{{set}}}", ink.colour().0) }
}

fn in_text(text: &str) -> String {
    let before = [' '].into_iter().chain(text.chars());
    let set = |(character, before): (char, char)| match character {
        ' ' if before == ' ' => r"\ ".into(),
        // Two hyphens would make a dash.
        '-' if before == '-' => "{}-".into(),
        '\n' => r"\newline\mbox{}".into(),
        'a'..='z'
        | 'A'..='Z'
        | '0'..='9'
        | ' '
        | '.'
        | ','
        | ':'
        | ';'
        | '('
        | ')'
        | '-'
        | '+'
        | '='
        | '\''
        | '/'
        | '!'
        | '?' => character.into(),
        _ => format!("${}$", in_maths(character)),
    };
    text.chars().zip(before).map(set).collect()
}

fn in_maths(character: char) -> String {
    let partner = |pairs: &str| pairs.chars().skip_while(|&it| it != character).nth(1);
    match character {
        ' ' | '\n' => format!(r"\ {BREAK}"),
        '#' | '%' | '&' | '_' | '{' | '}' => format!(r"\{character}"),
        '$' => r"\mathdollar{}".into(),
        '\\' => r"\backslash{}".into(),
        '~' => r"{\sim}".into(),
        '^' | '"' | '`' => format!(r"\texttt{{\char{}}}", u32::from(character)),
        '\'' => "{}'".into(),
        // In braces an operator gets no spacing of TeX's own, and a bracket is no optional argument.
        '+' | '-' | '*' | '=' | '<' | '>' | ':' | ';' | ',' | '[' | ']' => format!("{{{character}}}"),
        _ if character.is_ascii() => character.into(),
        _ => {
            let symbol = SYMBOLS.split_whitespace().find_map(|entry| entry.strip_prefix(character));
            let accented = || {
                ACCENTS
                    .iter()
                    .find_map(|(accent, pairs)| Some(format!(r"\textit{{\{accent}{{{}}}}}", partner(pairs)?)))
            };
            (symbol.map(|maths| format!("{{{maths}}}")))
                .or_else(|| partner(LOWERED).map(|small| format!("{{}}_{small}")))
                .or_else(|| partner(RAISED).map(|small| format!("{{}}^{small}")))
                .or_else(accented)
                .unwrap_or_else(|| format!(r"\text{{\tiny[U+{:04X}]}}", u32::from(character)))
        }
    }
}
