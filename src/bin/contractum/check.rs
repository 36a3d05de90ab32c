//! `contractum check`: runs every snippet in some files and folders, and reports by file and line.

use std::io::{self, Write};
use std::path::Path;

use crate::input::{self, Input};
use crate::notes::{self, Found};
use crate::{options_of, report};

pub struct Checker<'a> {
    /// The options on the command line.
    flags: &'a [(String, String)],
    snippets: usize,
    failures: usize,
}

impl<'a> Checker<'a> {
    /// Says whether every snippet holds.
    pub fn run<'p>(
        paths: impl Iterator<Item = &'p String>,
        flags: &'a [(String, String)],
    ) -> io::Result<bool> {
        let mut checker = Checker { flags, snippets: 0, failures: 0 };
        for path in paths {
            checker.path(Path::new(path))?;
        }
        let Checker { snippets, failures, .. } = checker;
        writeln!(
            io::stdout(),
            "{snippets} snippet{} checked, {failures} failed",
            if snippets == 1 { "" } else { "s" }
        )?;
        Ok(failures == 0)
    }

    fn path(&mut self, path: &Path) -> io::Result<()> {
        if path.is_dir() {
            return self.folder(path);
        }
        let input = input::read(&path.to_string_lossy())?;
        match notes::finder(extension(Path::new(&input.name))) {
            Some(find) => {
                let notes = input.text.replace("\r\n", "\n").replace('\r', "\n");
                find(&notes).into_iter().try_for_each(|found| self.embedded(path, found))
            }
            None => self.snippet(&input, 1),
        }
    }

    /// Hidden entries are passed over, and so are links to folders, which might go round in a circle.
    fn folder(&mut self, folder: &Path) -> io::Result<()> {
        let mut entries = folder.read_dir()?.collect::<io::Result<Vec<_>>>()?;
        entries.retain(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
        entries.sort_by_key(|entry| entry.file_name());
        for entry in entries {
            let path = entry.path();
            let is_readable = extension(&path) == "ctm" || notes::finder(extension(&path)).is_some();
            if entry.file_type()?.is_dir() || (is_readable && path.is_file()) {
                self.path(&path)?;
            }
        }
        Ok(())
    }

    fn embedded(&mut self, notes: &Path, Found { line, text, attributes }: Found) -> io::Result<()> {
        let is_option =
            |name: &str| name == "view" || contractum::known_options().any(|(known, _)| known == name);
        let renamed =
            attributes.iter().map(|(name, value)| (if name == "language" { "lang" } else { name }, value));
        let options = renamed
            .filter(|(name, _)| is_option(name))
            .map(|(name, value)| (name.into(), value.clone()))
            .collect();
        let Some((_, file)) = attributes.iter().find(|(name, _)| name == "src") else {
            return self.snippet(&Input { name: notes.display().to_string(), text, options }, line);
        };
        match input::read(&notes.with_file_name(file).to_string_lossy()) {
            Ok(input) => self.snippet(&Input { options, ..input }, 1),
            Err(failure) => {
                (self.snippets, self.failures) = (self.snippets + 1, self.failures + 1);
                report::failure(format_args!("{failure}\n --> {}:{line}", notes.display()))
            }
        }
    }

    fn snippet(&mut self, input: &Input, first_line: usize) -> io::Result<()> {
        let answer = contractum::check(&input.text, &options_of(input, self.flags));
        self.snippets += 1;
        self.failures += usize::from(!answer.status().holds());
        report::faults(&answer, &input.name, &input.text, first_line)
    }
}

fn extension(path: &Path) -> &str {
    path.extension().and_then(|extension| extension.to_str()).unwrap_or_default()
}
