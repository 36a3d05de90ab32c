//! The command: reads a snippet, calls the library, and prints the answer for a person or as JSON.

mod check;
mod gallery;
mod input;
mod link;
mod notes;
mod report;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};
use clap_complete::Shell;
use contractum::{Answer, Options, Status};

use check::Checker;
use input::Input;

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
    let Some((name, arguments)) = matches.subcommand() else { return ExitCode::from(WRONG_CALL) };
    ExitCode::from(run(name, arguments).unwrap_or_else(|failure| {
        let _ = report::failure(failure);
        WRONG_CALL
    }))
}

fn command() -> Command {
    let options: Vec<Arg> = contractum::known_options()
        .map(|(name, help)| {
            let flag =
                Arg::new(name).long(name).help(help).value_name("VALUE").help_heading("Language options");
            match name {
                "ascii" => flag.num_args(0..=1).require_equals(true).default_missing_value("on"),
                _ => flag.num_args(0..=1).default_missing_value("").allow_negative_numbers(true),
            }
        })
        .collect();
    let file = Arg::new("FILE").required(true).value_hint(ValueHint::FilePath);
    let reading = |name: &'static str, about: &'static str| {
        let file = file.clone().help("The snippet, or a permalink; - reads standard input");
        Command::new(name).about(about).arg(file).args(&options)
    };
    let flag = |name: &'static str, help: &'static str| Arg::new(name).long(name).help(help);
    let json = flag("json", "Print the result as JSON").action(ArgAction::SetTrue);
    let view = flag("view", "The view, where the snippet has no #view line or another");
    let render = reading("render", "Draw a view as a figure that stands alone").args([
        json.clone(),
        view.clone(),
        flag("format", "The format; svg unless given").value_parser(["svg", "html", "latex", "dot"]),
        flag("form", "How to draw a Hoare proof; outline unless given").value_parser(["outline", "tree"]),
    ]);
    let link = reading("link", "Print a permalink").args([
        view,
        flag("base", "The address of the playground").value_name("URL").required(true),
        flag("readable", "Leave the source uncompressed").action(ArgAction::SetTrue),
    ]);
    let check = Command::new("check")
        .about("Run every snippet in notes, and hold it to its #expect lines")
        .arg(
            file.clone()
                .num_args(1..)
                .help("Markdown, HTML, reStructuredText, snippets, folders or permalinks"),
        )
        .args(&options);
    let completions = Command::new("completions")
        .about("Print a completion script for a shell")
        .arg(Arg::new("SHELL").required(true).value_parser(value_parser!(Shell)));
    Command::new("contractum")
        .version(env!("CARGO_PKG_VERSION"))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .after_help("Exits with 0 for an answer that holds, 1 for any other answer, and 2 for an error.")
        .subcommand_required(true)
        .arg_required_else_help(true)
        .args_override_self(true)
        .subcommands(VERBS.map(|(name, _, about)| reading(name, about).arg(&json)))
        .subcommands([render, check, link, completions])
}

fn run(name: &str, arguments: &ArgMatches) -> io::Result<u8> {
    if let Ok(Some(&shell)) = arguments.try_get_one::<Shell>("SHELL") {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut command(), "contractum", &mut script);
        return print(String::from_utf8_lossy(&script)).map(|()| 0);
    }
    let value_of = |name: &str| arguments.try_get_one::<String>(name).ok().flatten();
    let names = contractum::known_options().map(|(name, _)| name).chain(["view", "format", "form"]);
    let flags: Vec<_> = names.filter_map(|name| Some((name.to_owned(), value_of(name)?.clone()))).collect();
    if name == "check" {
        return Checker::run(arguments.get_many("FILE").into_iter().flatten(), &flags)
            .map(|holds| u8::from(!holds));
    }
    let mut input = input::read(value_of("FILE").map_or("-", String::as_str))?;
    if let Some(base) = value_of("base") {
        if let Some(line) = input.text.lines().position(|line| line.contains('\u{fffd}')) {
            return Err(io::Error::other(format!("line {} is not UTF-8; save the file as UTF-8", line + 1)));
        }
        input.options.extend(flags);
        let page = base.split('#').next().unwrap_or_default();
        return print(format_args!("{page}#{}\n", link::write(&input, arguments.get_flag("readable"))))
            .map(|()| 0);
    }
    let verb = VERBS
        .iter()
        .find(|(known, ..)| *known == name)
        .map_or(contractum::render as Verb, |(_, verb, _)| *verb);
    let answer = verb(&input.text, &options_of(&input, &flags));
    if arguments.get_flag("json") {
        print(format_args!("{}\n", answer.to_json()))?;
    } else {
        answer.get::<String>("figure").map_or_else(|| print(&answer), print)?;
        report::faults(&answer, &input.name, &input.text, 1)?;
    }
    Ok(match answer.status() {
        Status::Error => WRONG_CALL,
        status => u8::from(!status.holds()),
    })
}

/// Flags win over what a link or an element carries, some of which is only for the page.
fn options_of(input: &Input, flags: &[(String, String)]) -> Options {
    let given = input.options.iter().chain(flags).filter(|(name, _)| name != "at" && name != "practice");
    given.fold(Options::new(), |options, (name, value)| options.with(name, value))
}

fn print(text: impl std::fmt::Display) -> io::Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match write!(out, "{text}").and_then(|()| out.flush()) {
        // A reader such as `head` may leave early, which is no fault.
        Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        printed => printed,
    }
}
