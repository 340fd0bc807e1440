//! From arguments to a command and its request.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use super::flags::{Flag, Takes, HELP, VERSION};
use super::table::{Command, COMMANDS, LAB};
use crate::commands::request::Request;
use crate::error::{Error, Result};
use crate::problem::escape::quote;

/// What the arguments ask for.
pub enum Action {
    /// Do a command's work.
    Run(&'static Command, Box<Request>),
    /// Explain a command.
    Help(&'static Command),
    /// Print the version.
    Version,
}

/// An option as it was typed, under its long name.
struct Given {
    name: &'static str,
    value: Option<OsString>,
}

/// Options may stand anywhere; everything after `--` is a file.
pub fn parse(mut arguments: Vec<OsString>) -> Result<Action> {
    let dashes = arguments.iter().position(|argument| argument == "--");
    let files = arguments.split_off(dashes.unwrap_or(arguments.len()));
    let (mut options, mut words) = split(arguments)?;
    if words
        .first()
        .is_some_and(|word| word == "help" && !Path::new(word).exists())
    {
        words.remove(0);
        options.push(Given {
            name: HELP.name,
            value: None,
        });
    }
    let command = take_command(&mut words)?;
    words.extend(files.into_iter().skip(1));

    let has = |name| options.iter().any(|given| given.name == name);
    if has(HELP.name) {
        return Ok(Action::Help(command));
    } else if has(VERSION.name) {
        return Ok(Action::Version);
    }
    let mut request = Request::default();
    for given in &options {
        let flag = flag_of(command, given.name)?;
        if let Some(other) = flag.excludes.iter().find(|&&other| has(other)) {
            return Err(Error::refused(format!(
                "{} cannot be used with {other}",
                flag.name
            )));
        }
        if options
            .iter()
            .any(|other| other.name == given.name && other.value != given.value)
        {
            return Err(Error::refused(format!(
                "{} is given two different values",
                flag.name
            )));
        }
        apply(
            flag,
            given.value.as_deref().unwrap_or_default(),
            &mut request,
        )?;
    }
    take_operands(command, words, &mut request)?;
    Ok(Action::Run(command, Box::new(request)))
}

fn all_flags() -> impl Iterator<Item = &'static Flag> {
    let of_commands = COMMANDS.iter().flat_map(|command| command.flags());
    of_commands.chain([&HELP, &VERSION])
}

/// Separates options, with their values, from the other words.
fn split(arguments: Vec<OsString>) -> Result<(Vec<Given>, Vec<OsString>)> {
    let (mut options, mut words) = (Vec::new(), Vec::new());
    let mut arguments = arguments.into_iter();
    while let Some(argument) = arguments.next() {
        if !argument.to_string_lossy().starts_with('-') || argument == "-" {
            words.push(argument);
            continue;
        }
        let Some(text) = argument.to_str() else {
            let error = Error::refused(format!("the option {argument:?} is not valid Unicode"));
            return Err(error.hint("give such a file name as an argument of its own"));
        };
        for (flag, attached) in flags_in(text)? {
            let value = match (flag.value_name(), attached) {
                (None, None) => None,
                (None, Some(_)) => {
                    return Err(Error::refused(format!("{} takes no value", flag.name)))
                }
                (Some(_), Some(value)) => Some(value.into()),
                (Some(wanted), None) => Some(arguments.next().ok_or_else(|| {
                    Error::refused(format!("{0} needs a value: {0} {wanted}", flag.name))
                })?),
            };
            options.push(Given {
                name: flag.name,
                value,
            });
        }
    }
    Ok((options, words))
}

/// The flags in one argument, each with the value attached to it: `--ties=oldest`, `-cf`, `-oFILE`.
fn flags_in(argument: &str) -> Result<Vec<(&'static Flag, Option<&str>)>> {
    let (name, value) = match argument.split_once('=') {
        Some((name, value)) => (name, Some(value)),
        None => (argument, None),
    };
    let unknown = || {
        let error = Error::refused(format!("unknown option {}", quote(name)));
        match nearest(name, all_flags().map(|flag| flag.name)) {
            Some(meant) => error.hint(format!("did you mean {meant}?")),
            None => error.hint("huffman --help lists the options"),
        }
    };
    if name.starts_with("--") {
        let flag = all_flags()
            .find(|flag| flag.name == name)
            .ok_or_else(unknown)?;
        return Ok(vec![(flag, value)]);
    }
    // `-format` is a slip for `--format`, not `-f -o rmat`.
    if all_flags().any(|flag| flag.name[1..] == *name) {
        return Err(unknown());
    }
    let mut flags = Vec::new();
    let mut letters = argument[1..].chars();
    while let Some(letter) = letters.next() {
        let flag = all_flags()
            .find(|flag| flag.short == Some(letter))
            .ok_or_else(unknown)?;
        let rest = letters.as_str();
        if flag.value_name().is_some() && !rest.is_empty() {
            flags.push((flag, Some(rest.strip_prefix('=').unwrap_or(rest))));
            break;
        }
        flags.push((flag, None));
    }
    Ok(flags)
}

/// Takes the command's name off the front of `words`. A word that names none is the lab's file.
fn take_command(words: &mut Vec<OsString>) -> Result<&'static Command> {
    let Some(first) = words.first() else {
        return Ok(&LAB);
    };
    if let Some(command) = COMMANDS.iter().find(|command| first == command.name) {
        words.remove(0);
        return Ok(command);
    }
    let word = first.to_string_lossy();
    if Path::new(first).exists() || !word.chars().all(char::is_alphabetic) {
        return Ok(&LAB);
    }
    let error = Error::refused(format!("{} is neither a command nor a file", quote(&word)));
    Err(
        match nearest(&word, COMMANDS.iter().map(|command| command.name)) {
            Some(meant) => error.hint(format!("did you mean {meant}?")),
            None if word.ends_with(['Z', 'z']) => error.hint(format!(
                "letters go to standard input: echo {word} | huffman"
            )),
            None => error.hint("huffman --help lists the commands"),
        },
    )
}

fn flag_of(command: &Command, name: &str) -> Result<&'static Flag> {
    command
        .flags()
        .find(|flag| flag.name == name)
        .ok_or_else(|| {
            let takers = COMMANDS
                .iter()
                .filter(|other| other.flags().any(|flag| flag.name == name));
            let takers: Vec<_> = takers.map(|other| other.name).collect();
            Error::refused(format!(
                "{name} does not apply to '{}'",
                command.invocation()
            ))
            .hint(format!("it is an option of: {}", takers.join(", ")))
        })
}

fn apply(flag: &Flag, value: &OsStr, request: &mut Request) -> Result<()> {
    let text = value.to_string_lossy();
    let bad_value = |expected: String| {
        Error::refused(format!(
            "{}: found {}, expected {expected}",
            flag.name,
            quote(&text)
        ))
    };
    match &flag.takes {
        Takes::Nothing(set) => set(request),
        Takes::Path(_, _) if value.is_empty() => return Err(bad_value("a path".to_owned())),
        Takes::Path(_, set) => set(request, value.into()),
        Takes::Number(_, range, set) => match text.parse() {
            Ok(number) if range.contains(&number) => set(request, number),
            _ => {
                let (least, most) = (range.start(), range.end());
                return Err(bad_value(format!("a whole number from {least} to {most}")));
            }
        },
        Takes::OneOf(_, choices) => match choices.iter().find(|choice| choice.name == text) {
            Some(choice) => (choice.set)(request),
            None => {
                let names: Vec<_> = choices.iter().map(|choice| choice.name).collect();
                let error = bad_value(format!("one of {}", names.join(", ")));
                return Err(match nearest(&text, names.into_iter()) {
                    Some(meant) => error.hint(format!("did you mean {meant}?")),
                    None => error,
                });
            }
        },
    }
    Ok(())
}

fn take_operands(command: &Command, words: Vec<OsString>, request: &mut Request) -> Result<()> {
    let usage = |complaint| Error::refused(complaint).hint(format!("usage: {}", command.usage()));
    let mut words = words.into_iter();
    for operand in command.operands {
        match words.next() {
            Some(word) => (operand.set)(request, PathBuf::from(word)),
            None if operand.required => return Err(usage(format!("{} is missing", operand.name))),
            None => {}
        }
    }
    match words.next() {
        Some(extra) => Err(usage(format!(
            "{} is one argument too many",
            quote(&extra.to_string_lossy())
        ))),
        None => Ok(()),
    }
}

/// The name that `typed` is most likely a slip for.
fn nearest(typed: &str, names: impl Iterator<Item = &'static str>) -> Option<&'static str> {
    let typed = typed.trim_start_matches('-').to_lowercase();
    let scored = names.filter_map(|name| {
        let bare = name.trim_start_matches('-');
        let distance = edit_distance(typed.as_bytes(), bare.as_bytes());
        let same_start = typed.len() >= 3 && bare.starts_with(typed.get(..4).unwrap_or(&typed));
        (same_start || distance <= 2.min(bare.len() / 2)).then_some((distance, name))
    });
    scored
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, name)| name)
}

/// Levenshtein's distance.
fn edit_distance(from: &[u8], to: &[u8]) -> usize {
    let mut row: Vec<usize> = (0..=to.len()).collect();
    for &byte in from {
        let mut diagonal = row[0];
        row[0] += 1;
        for (index, &other) in to.iter().enumerate() {
            let replace = diagonal + usize::from(byte != other);
            diagonal = row[index + 1];
            row[index + 1] = replace.min(diagonal + 1).min(row[index] + 1);
        }
    }
    row[to.len()]
}
