//! From the words of a command line to a command and its checked arguments.

use std::any::Any;
use std::ffi::{OsStr, OsString};
use std::path::Path;

use super::command::{Command, Commands, EVERYWHERE, HELP, SUMMARY, VERSION};
use super::flag::{Arguments, Flag};
use super::suggest::nearest;
use crate::tools::error::{Error, Result};
use crate::tools::spelling::quote;

/// What the arguments ask for.
pub enum Action {
    /// Do a command's work.
    Run(&'static Command, Arguments),
    /// Explain a command.
    Help(&'static Command),
    /// Sum it up.
    Summary(&'static Command),
    /// Print the version.
    Version,
}

/// An option under its long name, with the text of its value; that of a switch is empty.
type Typed = (&'static str, OsString);

/// Options may stand anywhere; everything after `--` is an operand.
pub fn parse(commands: Commands, mut words: Vec<OsString>) -> Result<Action> {
    let as_typed = words.clone();
    let dashes = words.iter().position(|word| word == "--");
    let literal = words.split_off(dashes.unwrap_or(words.len()));
    let (mut typed, mut operands, unknown) = split(commands, words)?;
    if operands
        .first()
        .is_some_and(|word| word == "help" && !Path::new(word).exists())
    {
        operands.remove(0);
        typed.push((HELP.name, OsString::new()));
    }
    let command = take_command(commands, &mut operands);
    if let Some(name) = unknown {
        return Err(unknown_option(command.unwrap_or(commands[0]), &name));
    }
    let command = command?;
    operands.extend(literal.into_iter().skip(1));

    let has = |flag: &Flag| typed.iter().any(|(name, _)| *name == flag.name);
    if has(&HELP) {
        return Ok(Action::Help(command));
    } else if has(&SUMMARY) {
        return Ok(Action::Summary(command));
    } else if has(&VERSION) {
        return Ok(Action::Version);
    }
    let read = |option: &Typed| Ok((option.0, read_option(commands, command, option, &typed)?));
    let options = typed.iter().map(read).collect::<Result<_>>()?;
    check_operands(command, &operands)?;
    Ok(Action::Run(
        command,
        Arguments {
            options,
            operands,
            words: as_typed,
        },
    ))
}

fn all_flags(commands: Commands) -> impl Iterator<Item = &'static Flag> {
    let of_commands = commands.iter().flat_map(|command| command.flags());
    of_commands.chain(EVERYWHERE)
}

/// Separates options from the other words. The first option that no command has is returned
/// apart, since what it was meant to be depends on the command.
fn split(
    commands: Commands,
    words: Vec<OsString>,
) -> Result<(Vec<Typed>, Vec<OsString>, Option<String>)> {
    let (mut options, mut operands, mut unknown) = (Vec::new(), Vec::new(), None);
    let mut words = words.into_iter();
    while let Some(word) = words.next() {
        if !word.to_string_lossy().starts_with('-') || word == "-" {
            operands.push(word);
            continue;
        }
        let Some(text) = word.to_str() else {
            let error = Error::refused(format!("the option {word:?} is not valid Unicode"));
            return Err(error.hint("give such a file name as an argument of its own"));
        };
        let Some(flags) = flags_in(commands, text) else {
            unknown = unknown.or(text.split('=').next().map(str::to_owned));
            continue;
        };
        for (Flag { name, value, .. }, attached) in flags {
            let value = match (value.name(), attached) {
                (None, None) => OsString::new(),
                (None, Some(_)) => return Err(Error::refused(format!("{name} takes no value"))),
                (Some(_), Some(value)) => value.into(),
                (Some(wanted), None) => words.next().ok_or_else(|| {
                    Error::refused(format!("{name} needs a value: {name} {wanted}"))
                })?,
            };
            options.push((*name, value));
        }
    }
    Ok((options, operands, unknown))
}

/// The flags in one word, each with the value attached to it: `--ties=oldest`, `-cf`, `-oFILE`.
fn flags_in(commands: Commands, word: &str) -> Option<Vec<(&'static Flag, Option<&str>)>> {
    let (name, value) = match word.split_once('=') {
        Some((name, value)) => (name, Some(value)),
        None => (word, None),
    };
    if name.starts_with("--") {
        return Some(vec![(
            all_flags(commands).find(|flag| flag.name == name)?,
            value,
        )]);
    }
    // `-format` is a slip for `--format`, not `-f -o rmat`.
    if all_flags(commands).any(|flag| flag.name[1..] == *name) {
        return None;
    }
    let mut flags = Vec::new();
    let mut letters = word[1..].chars();
    while let Some(letter) = letters.next() {
        let flag = all_flags(commands).find(|flag| flag.short == Some(letter))?;
        let rest = letters.as_str();
        if flag.value.name().is_some() && !rest.is_empty() {
            flags.push((flag, Some(rest.strip_prefix('=').unwrap_or(rest))));
            break;
        }
        flags.push((flag, None));
    }
    Some(flags)
}

fn unknown_option(command: &Command, name: &str) -> Error {
    let own = command.flags().chain(EVERYWHERE).map(|flag| flag.name);
    let is_gzips_d = name == "--decompress"
        || (name.contains('d') && name.len() <= 4 && !name.starts_with("--"));
    let hint = match nearest(name, own) {
        _ if is_gzips_d && command.name == "decompress" => {
            "huffman decompress needs no -d".to_owned()
        }
        _ if is_gzips_d && matches!(command.name, "" | "compress") => {
            "to unpack a gzip file, use huffman decompress FILE".to_owned()
        }
        Some(meant) => format!("did you mean {meant}?"),
        None if command.name.is_empty() => {
            "huffman COMMAND --help lists a command's options".to_owned()
        }
        None => format!("{} --help lists the options", command.invocation()),
    };
    Error::refused(format!("unknown option {}", quote(name))).hint(hint)
}

/// Takes the command's name off the front of `words`. A word that names none is the lab's file.
fn take_command(commands: Commands, words: &mut Vec<OsString>) -> Result<&'static Command> {
    let Some(first) = words.first() else {
        return Ok(commands[0]);
    };
    if let Some(command) = commands[1..].iter().find(|command| first == command.name) {
        words.remove(0);
        return Ok(command);
    }
    let word = first.to_string_lossy();
    if Path::new(first).exists() || !word.chars().all(char::is_alphabetic) {
        return Ok(commands[0]);
    }
    let hint = match nearest(&word, commands[1..].iter().map(|command| command.name)) {
        Some(meant) => format!("did you mean {meant}?"),
        None if word.ends_with(['Z', 'z']) => {
            format!("letters go to standard input: echo {word} | huffman")
        }
        None => "huffman --help lists the commands".to_owned(),
    };
    Err(Error::refused(format!("{} is neither a command nor a file", quote(&word))).hint(hint))
}

/// The value of one of `all` the options that `command` was given.
fn read_option(
    commands: Commands,
    command: &Command,
    (name, text): &Typed,
    all: &[Typed],
) -> Result<Box<dyn Any>> {
    let flag = command.flags().find(|flag| flag.name == *name);
    let flag = flag.ok_or_else(|| does_not_apply(commands, command, name))?;
    let complaint = match all.iter().find(|(other, _)| flag.excludes.contains(other)) {
        Some((other, _)) => format!("{name} cannot be used with {other}"),
        None if all.iter().any(|other| other.0 == *name && other.1 != *text) => {
            format!("{name} is given two different values")
        }
        None => {
            return flag
                .value
                .read(text)
                .map_err(|expected| bad_value(flag, text, &expected))
        }
    };
    Err(Error::refused(complaint))
}

fn does_not_apply(commands: Commands, command: &Command, name: &str) -> Error {
    let takers = commands[1..]
        .iter()
        .filter(|other| other.flags().any(|flag| flag.name == name));
    let takers = Vec::from_iter(takers.map(|other| other.name)).join(", ");
    let error = Error::refused(format!(
        "{name} does not apply to '{}'",
        command.invocation()
    ));
    error.hint(format!("it is an option of: {takers}"))
}

fn bad_value(flag: &Flag, value: &OsStr, expected: &str) -> Error {
    let text = value.to_string_lossy();
    let (name, found) = (flag.name, quote(&text));
    let error = Error::refused(format!("{name}: found {found}, expected {expected}"));
    match nearest(&text, flag.value.words().into_iter().map(|(word, _)| word)) {
        Some(meant) => error.hint(format!("did you mean {meant}?")),
        None => error,
    }
}

fn check_operands(command: &Command, words: &[OsString]) -> Result<()> {
    let is_open = command.operands.iter().any(|name| name.contains("..."));
    let complaint = match (
        command.operands.get(words.len()),
        words.get(command.operands.len()),
    ) {
        (Some(name), _) if !name.starts_with('[') => {
            format!("{} is missing", name.trim_end_matches('.'))
        }
        (_, Some(extra)) if !is_open => format!(
            "{} is one argument too many",
            quote(&extra.to_string_lossy())
        ),
        _ => return Ok(()),
    };
    Err(Error::refused(complaint).hint(format!("usage: {}", command.usage())))
}
