//! A snippet, made ready for a grammar: its spelling is made plain, its comments and directives are blanked
//! out, its language is found and its options are checked.

mod blank;
mod causes;
mod diagnostic;
mod grammar;
mod latex;
mod options;
mod position;
mod settings;
mod spelling;
mod text;
mod tokens;

use std::rc::Rc;

pub use blank::{Directive, directives};
pub use causes::explained;
pub use diagnostic::{Diagnostic, Error, Result, quotable};
pub use grammar::{Section, parse};
pub(crate) use options::choices;
pub use options::{Choice, Choices, Kind, OptionSpec, Options, common_options};
pub use position::{Lines, Location, Span};
pub use text::Text;
pub use tokens::{Tokens, advised, cut_up, usual_sign};

use crate::engine::Budget;
use crate::host::Host;
use crate::language::{Comment, Language};
use crate::limits;
use crate::shape::{Marked, Writer};
use settings::Settings;

/// A checked snippet. Cloning is cheap.
#[derive(Clone)]
pub struct Source {
    pub language: &'static Language,
    pub text: Rc<Text>,
    code: Rc<str>,
    settings: Rc<Settings>,
    ascii: bool,
    /// What reads any further snippet that this one needs.
    pub host: Host,
}

impl Source {
    pub fn new(text: Rc<Text>, options: &Options, host: &Host) -> Result<Self> {
        if text.written().len() > limits::SOURCE {
            return Err(Error::new(Span::default(), "the source is too long")
                .help(format!("the limit is {} bytes", limits::SOURCE)));
        }
        let (code, directives) = blank::separate(text.plain(), false)?;
        let (language, settings) = Settings::resolve(directives, options, host.languages)?;
        let code = match language.own_comment {
            None => code,
            Some(Comment::Star) => blank::after('*', &code),
            Some(Comment::Ml) => blank::separate(text.plain(), true)?.0,
        };
        let ascii = settings.get("ascii").is_some_and(|setting| setting.value == "on");
        Ok(Source {
            language,
            text,
            code: code.into(),
            settings: Rc::new(settings),
            ascii,
            host: host.clone(),
        })
    }

    /// The program. Where there are two, this is the first, so that one snippet serves every verb.
    pub fn program(&self) -> Section<'_> {
        let end = self.separators().next().map_or(self.code.len(), |line| line.start);
        Section::new(&self.code, Span::new(0, end))
    }

    /// The two programs of `compare`.
    pub fn both_programs(&self) -> Result<[Section<'_>; 2]> {
        let help = "write one program, then a line holding only `===`, then the other";
        let mut separators = self.separators();
        let Some(line) = separators.next() else {
            let end = self.code.trim_end().len();
            return Err(Error::new(Span::new(end, end), "there is only one program to compare").help(help));
        };
        if let Some(extra) = separators.next() {
            return Err(Error::new(extra, "only two programs can be compared").help(help));
        }
        Ok([self.program(), Section::new(&self.code, Span::new(line.end, self.code.len()))])
    }

    pub fn has_two_programs(&self) -> bool {
        self.separators().next().is_some()
    }

    fn separators(&self) -> impl Iterator<Item = Span> {
        blank::lines(&self.code).filter(|(_, line)| line.trim() == "===").map(|(span, _)| span)
    }

    /// The text that spans refer to: the user's, in plain spelling.
    pub fn text(&self) -> &str {
        self.text.plain()
    }

    pub fn locate(&self, span: Span) -> Location {
        self.text.locate(span)
    }

    pub fn diagnostic(&self, error: Error) -> Diagnostic {
        self.text.diagnostic(error)
    }

    /// An option's text, if it was given.
    pub fn option(&self, name: &str) -> Option<&str> {
        self.settings.get(name).map(|setting| setting.value.as_str())
    }

    /// Where to report a fault in an option: its directive's value, or the start if the caller gave it.
    pub fn option_span(&self, name: &str) -> Span {
        self.settings.get(name).map(|setting| setting.span).unwrap_or_default()
    }

    /// An option of [`Kind::Choice`], or else its first choice.
    pub fn choice<C: Choices>(&self, name: &str) -> C {
        self.option(name).and_then(C::from_value).unwrap_or_default()
    }

    /// An option of [`Kind::Switch`].
    pub fn switch(&self, name: &str) -> bool {
        self.option(name) == Some("on")
    }

    /// An option of [`Kind::Count`].
    pub fn count(&self, name: &str) -> Option<u64> {
        // The digits were checked, so only overflow can fail.
        self.option(name).map(|digits| digits.parse().unwrap_or(u64::MAX))
    }

    /// The most steps to take.
    pub fn fuel(&self, default: u64) -> u64 {
        self.count("fuel").unwrap_or(default)
    }

    /// The most nodes of a reduction graph.
    pub fn max_nodes(&self) -> u64 {
        self.count("max-nodes").unwrap_or(1_000)
    }

    /// A budget of so many units, which reports progress as it is spent.
    pub fn budget(&self, units: u64) -> Budget {
        Budget::new(units, self.host.progress.clone())
    }

    /// The budget of work for a run of at most `steps` steps, since one step can be arbitrarily costly.
    pub fn work_for(&self, steps: u64) -> Budget {
        self.budget(limits::WORK.saturating_add(steps.saturating_mul(limits::WORK_PER_STEP)))
    }

    pub fn ascii(&self) -> bool {
        self.ascii
    }

    /// Prints a whole term in the user's choice of ASCII or Unicode.
    pub fn print(&self, write: impl FnOnce(&mut Writer)) -> Marked {
        self.print_within(limits::TERM_TEXT, write)
    }

    /// Prints at most `bytes` of something, and then an ellipsis.
    pub fn print_within(&self, bytes: usize, write: impl FnOnce(&mut Writer)) -> Marked {
        let mut out = Writer::new(self.ascii, bytes);
        write(&mut out);
        out.finish()
    }
}
