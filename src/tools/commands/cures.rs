//! For a command line that fails, one that works: the likely slips, each mended and rehearsed.

use std::ffi::OsString;
use std::io::{self, BufWriter};
use std::path::Path;

use super::reading::TEXT;
use crate::tools::cli::command::{Command, Commands};
use crate::tools::cli::flag::Flag;
use crate::tools::cli::parse::{parse, Action};
use crate::tools::cli::suggest::nearest;
use crate::tools::console;
use crate::tools::error::{Error, Fault};
use crate::tools::read::numbers::number::is_number;
use crate::tools::spelling::{command_line, shell_word};

/// How many slips one command line may have, and how many mendings are tried in all.
const MOST_SLIPS: usize = 3;
const MOST_TRIES: usize = 50;

/// Each gives the ways to mend one kind of slip, the likeliest first.
const SLIPS: [fn(&Line) -> Vec<Line>; 5] = [
    dashes,
    lone_choice,
    short_option,
    misplaced_code,
    operands_as_text,
];

/// A command line.
#[derive(Clone)]
struct Line {
    commands: Commands,
    words: Vec<String>,
    /// The file that the shell is to send its output to.
    output: Option<String>,
}

/// `error`, with a command to paste if mending the `words` that led to it makes them work.
pub fn with_cure(error: Error, commands: Commands, words: &[OsString]) -> Error {
    let words = words.iter().map(|word| word.to_str().map(str::to_owned));
    let is_of_words = matches!(*error.fault, Fault::Refused(_) | Fault::Io { .. });
    let Some(words) = words.collect::<Option<_>>().filter(|_| is_of_words) else {
        return error;
    };
    let mut lines = vec![Line {
        commands,
        words,
        output: None,
    }];
    // Then the fault is one that no rehearsal can see, and so no mending could be shown to help.
    if lines[0].works() {
        return error;
    }
    for _ in 0..MOST_SLIPS {
        let mended = lines
            .iter()
            .flat_map(|line| SLIPS.iter().flat_map(move |mend| mend(line)));
        lines = mended.take(MOST_TRIES).collect();
        if let Some(Line { words, output, .. }) = lines.iter().find(|line| line.works()) {
            let output = output
                .as_ref()
                .map(|file| format!(" > {}", shell_word(file)));
            return error.hint(format!(
                "try: {}{}",
                command_line(words.iter()),
                output.unwrap_or_default()
            ));
        }
    }
    error
}

impl Line {
    /// Whether it runs, as far as can be seen without writing a file or using up an input.
    fn works(&self) -> bool {
        match parse(
            self.commands,
            self.words.iter().map(OsString::from).collect(),
        ) {
            Ok(Action::Run(command, arguments))
                if command.flags().any(|it| it.name == TEXT.name) =>
            {
                let run = || (command.run)(&arguments, &mut BufWriter::new(&mut io::sink()));
                match console::rehearse(run) {
                    // A text that reads as a table only with a warning was not meant as one.
                    (Ok(_), has_warned) => !has_warned || !arguments.has(&TEXT),
                    (Err(error), _) => matches!(*error.fault, Fault::Unrehearsed),
                }
            }
            parsed => parsed.is_ok(),
        }
    }

    fn command(&self) -> &'static Command {
        let named = |word: &String| self.commands[1..].iter().find(|it| it.name == word);
        self.words
            .iter()
            .find_map(named)
            .unwrap_or(&self.commands[0])
    }

    fn flag(&self, name: &str) -> Option<&'static Flag> {
        self.command().flags().find(|flag| flag.name == name)
    }

    /// The places of the words that are neither the command, an option nor an option's value.
    fn operands(&self) -> Vec<usize> {
        let takes_value =
            |word: &String| self.flag(word).is_some_and(|it| it.value.name().is_some());
        let command = self
            .words
            .iter()
            .position(|word| word == self.command().name);
        let is_operand = |&at: &usize| {
            let is_value = at > 0 && takes_value(&self.words[at - 1]);
            Some(at) != command
                && !is_value
                && (!self.words[at].starts_with('-') || self.words[at] == "-")
        };
        (0..self.words.len()).filter(is_operand).collect()
    }

    fn is_file(&self, at: usize) -> bool {
        self.words[at] == "-" || Path::new(&self.words[at]).exists()
    }

    /// The line with the words at `places` replaced by `new`, where the first of them stood.
    fn replacing(&self, places: &[usize], new: &[&str]) -> Self {
        let mut line = self.clone();
        for &at in places.iter().rev() {
            line.words.remove(at);
        }
        line.words.splice(
            places[0]..places[0],
            new.iter().map(|&word| word.to_owned()),
        );
        line
    }

    /// For each option that takes `word` as a value, the line with that in place of `places`.
    fn choosing(&self, word: &str, places: &[usize]) -> Vec<Self> {
        let takes_it = |flag: &&Flag| flag.value.words().iter().any(|choice| choice.0 == word);
        let flags = self.command().flags().filter(takes_it);
        flags
            .map(|flag| self.replacing(places, &[flag.name, word]))
            .collect()
    }
}

/// `—input`, as word processors have it, and `-input`.
fn dashes(line: &Line) -> Vec<Line> {
    let mend = |(at, word): (usize, &String)| {
        let name = word.trim_start_matches(['-', '—', '–', '−', '‐']);
        let option = format!("--{name}");
        let is_slip = name != word && option != *word && name.len() > 2 && !line.is_file(at);
        (is_slip && name.starts_with(char::is_alphabetic))
            .then(|| line.replacing(&[at], &[&option]))
    };
    line.words
        .iter()
        .enumerate()
        .filter_map(mend)
        .take(1)
        .collect()
}

/// `--table` or `table`, for `--input table`.
fn lone_choice(line: &Line) -> Vec<Line> {
    let operands = line.operands();
    let mend = |(at, word): (usize, &String)| match word.strip_prefix("--") {
        Some(name) if line.flag(word).is_none() || at + 1 == line.words.len() => {
            line.choosing(name, &[at])
        }
        None if operands.contains(&at) && !line.is_file(at) => line.choosing(word, &[at]),
        _ => Vec::new(),
    };
    line.words.iter().enumerate().flat_map(mend).collect()
}

/// `-i` for `--input`, and `-o x.svg` for `--format svg > x.svg`.
fn short_option(line: &Line) -> Vec<Line> {
    let mut mended = Vec::new();
    for (at, word) in line
        .words
        .iter()
        .enumerate()
        .filter(|(_, it)| it.starts_with('-'))
    {
        let is_output = ["-o", "--output"].contains(&&**word) && line.flag("--output").is_none();
        if let Some(file) = line.words.get(at + 1).filter(|_| is_output) {
            // The shell would empty an input before it is read.
            let output = Some(file.clone())
                .filter(|_| line.words.iter().filter(|it| *it == file).count() == 1);
            let (ending, places) = (
                Path::new(file).extension().unwrap_or_default(),
                [at, at + 1],
            );
            let mut lines = line.choosing(&ending.to_string_lossy(), &places);
            // Text in a file called `x.png` would be no cure.
            let is_text =
                ending.is_empty() || ending == "txt" || line.words.iter().any(|it| ending == &**it);
            lines.extend(is_text.then(|| line.replacing(&places, &[])));
            mended.extend(lines.into_iter().map(|it| Line {
                output: output.clone(),
                ..it
            }));
        } else if word.len() == 2 && word != "--" {
            let flags = line
                .command()
                .flags()
                .filter(|it| it.short.is_none() && it.name[1..].starts_with(word));
            mended.extend(flags.map(|flag| line.replacing(&[at], &[flag.name])));
        }
    }
    mended
}

/// `decode codes.txt bits.txt`, with no `--code`.
fn misplaced_code(line: &Line) -> Vec<Line> {
    match line.operands()[..] {
        [first, _, ..] if line.is_file(first) && line.flag("--code").is_some() => {
            vec![line.replacing(&[first], &["--code", &line.words[first]])]
        }
        _ => Vec::new(),
    }
}

/// `encode hello`, or `codes 5 9 12`.
fn operands_as_text(line: &Line) -> Vec<Line> {
    let mut places = line.operands();
    places.retain(|&at| !line.is_file(at));
    let words: Vec<&str> = places.iter().map(|&at| &*line.words[at]).collect();
    let (text, names) = (words.join(" "), line.commands.iter().map(|it| it.name));
    let Some(&first) = line.flag(TEXT.name).and(words.first()) else {
        return Vec::new();
    };
    // The parser has its own advice for a mistyped command and for the lab's letters.
    let has_advice = line.command().name.is_empty()
        && (nearest(first, names).is_some() || text.ends_with(['Z', 'z']));
    let ending = Path::new(&text)
        .extension()
        .filter(|it| it.len() <= 4 && !text.contains(' '));
    let is_file_name =
        ending.is_some_and(|it| it.to_string_lossy().starts_with(char::is_alphabetic));
    let are_numbers = text
        .split([' ', ','])
        .all(|it| it.is_empty() || is_number(it));
    let kinds = [
        (are_numbers, &["--input", "weights"][..]),
        (
            text.contains(char::is_numeric) && !are_numbers,
            &["--input", "table"],
        ),
        (text.ends_with('Z'), &["--input", "letters"]),
        (true, &[]),
    ];
    let kinds = kinds
        .into_iter()
        .filter(|&(fits, _)| fits && !has_advice && !is_file_name);
    kinds
        .map(|(_, kind)| line.replacing(&places, &[kind, &[TEXT.name, &text]].concat()))
        .collect()
}
