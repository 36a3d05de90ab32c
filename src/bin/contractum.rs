//! The command: reads a snippet, calls one verb, and prints the answer for a person or as JSON.

use std::io::{self, IsTerminal, Read, Write};
use std::process::ExitCode;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use clap::{Arg, ArgAction, ArgMatches, Command};
use contractum::{Answer, Diagnostic, Options, Status};

type Verb = fn(&str, &Options) -> Answer;

const VERBS: [(&str, Verb, &str); 10] = [
    ("evaluate", contractum::evaluate, "Run a program to its end"),
    ("typecheck", contractum::typecheck, "Type a program, and show the derivation"),
    ("step", contractum::step, "List the steps that a term can take, after those in --path"),
    ("trace", contractum::trace, "Follow the strategy, one rule at a time"),
    ("explore", contractum::explore, "Build the reduction graph"),
    ("derive", contractum::derive, "Build the big-step derivation"),
    ("verify", contractum::verify, "Decide a Hoare triple or a formula"),
    ("analyse", contractum::analyse, "Run a static analysis"),
    ("translate", contractum::translate, "Translate into another language or notation"),
    ("compare", contractum::compare, "Compare two programs separated by a line ==="),
];

const WRONG_CALL: u8 = 2;

fn main() -> ExitCode {
    let matches = command().get_matches();
    let chosen = VERBS.iter().find_map(|(name, verb, _)| Some((verb, matches.subcommand_matches(name)?)));
    let Some((verb, arguments)) = chosen else { return ExitCode::from(WRONG_CALL) };
    ExitCode::from(run(*verb, arguments).unwrap_or_else(|failure| {
        let _ = writeln!(io::stderr(), "error: {failure}");
        WRONG_CALL
    }))
}

fn command() -> Command {
    let options = contractum::known_options().map(|(name, help)| {
        let flag = Arg::new(name).long(name).help(help).value_name("VALUE").help_heading("Language options");
        match name {
            "ascii" => flag.num_args(0..=1).require_equals(true).default_missing_value("on"),
            _ => flag.num_args(0..=1).default_missing_value("").allow_negative_numbers(true),
        }
    });
    let file = Arg::new("FILE").required(true).help("The snippet; - reads standard input");
    let json = Arg::new("json").long("json").action(ArgAction::SetTrue).help("Print the result as JSON");
    let arguments: Vec<Arg> = [file, json].into_iter().chain(options).collect();
    Command::new("contractum")
        .version(env!("CARGO_PKG_VERSION"))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .after_help("Exits with 0 for an answer that holds, 1 for any other answer, and 2 for an error.")
        .subcommand_required(true)
        .arg_required_else_help(true)
        .args_override_self(true)
        .subcommands(VERBS.map(|(name, _, about)| Command::new(name).about(about).args(&arguments)))
}

fn run(verb: Verb, arguments: &ArgMatches) -> io::Result<u8> {
    let path = arguments.get_one::<String>("FILE").map_or("-", String::as_str);
    let source = read(path).map_err(|cause| io::Error::other(format!("cannot read {path}: {cause}")))?;
    let options = contractum::known_options().fold(Options::new(), |options, (name, _)| {
        arguments
            .get_one::<String>(name)
            .into_iter()
            .fold(options, |options, value| options.with(name, value))
    });
    let answer = verb(&source, &options);
    let printed = if arguments.get_flag("json") {
        writeln!(io::stdout(), "{}", answer.to_json())
    } else {
        print(&answer, path, &source)
    };
    // A reader such as `head` may leave early, which is no fault.
    printed.or_else(|cause| if cause.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(cause) })?;
    Ok(match answer.status() {
        Status::Error => WRONG_CALL,
        status => u8::from(!status.holds()),
    })
}

/// Reads UTF-8, or UTF-16 that starts with a byte-order mark.
fn read(path: &str) -> io::Result<String> {
    let mut bytes = Vec::new();
    match path {
        "-" => io::stdin().read_to_end(&mut bytes)?,
        _ => std::fs::File::open(path)?.read_to_end(&mut bytes)?,
    };
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = rest.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16(&units).map_err(|_| io::Error::other("its UTF-16 is damaged; save it as UTF-8"))
    };
    match &bytes[..] {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ => String::from_utf8(bytes).map_err(|fault| {
            let before = &fault.as_bytes()[..fault.utf8_error().valid_up_to()];
            let line = before.split(|&byte| byte == b'\n').count();
            io::Error::other(format!("line {line} is not UTF-8; save the file as UTF-8"))
        }),
    }
}

fn print(answer: &Answer, path: &str, source: &str) -> io::Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    write!(out, "{answer}")?;
    out.flush()?;
    let coloured = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
    let path = if path == "-" { "<stdin>" } else { path };
    for (field, level) in [("warnings", Level::WARNING), ("diagnostics", Level::ERROR)] {
        for Diagnostic { message, span, help, .. } in answer.get::<Vec<_>>(field).unwrap_or_default() {
            let place =
                AnnotationKind::Primary.span(byte_offset(source, span.start)..byte_offset(source, span.end));
            let snippet = Snippet::source(source).path(path).annotation(place);
            let report = level.clone().primary_title(message).element(snippet);
            let report = report.elements(help.map(|help| Level::HELP.message(help)));
            writeln!(io::stderr(), "{}", renderer.render(&[report]))?;
        }
    }
    Ok(())
}

fn byte_offset(text: &str, utf16_offset: usize) -> usize {
    let mut units = 0;
    let found = text.char_indices().find(|(_, character)| {
        units += character.len_utf16();
        units > utf16_offset
    });
    found.map_or(text.len(), |(byte, _)| byte)
}
