//! Parses the words of a command line into a command and its validated arguments.
//!
//! An operand is an argument that is not an option. `commands[0]` is always the default command,
//! which runs when the first operand is not the name of a command.

use std::any::Any;
use std::ffi::OsString;
use std::path::Path;

use super::arguments::{Arguments, CommandLine, TypedOption};
use super::command::{Command, Commands, GLOBAL_FLAGS, HELP, SHORT_HELP, VERSION};
use super::flag::Flag;
use super::suggest::{did_you_mean, suggest_flag_for_choice, DASHES};
use crate::tools::error::{Error, Result};
use crate::tools::phrasing::quote;

/// What the command line asks the program to do.
pub enum Action {
    /// Run the command with these arguments.
    Run(&'static Command, Arguments),
    /// Print the command's manual (`--help`, or `huffman help COMMAND`).
    Help(&'static Command),
    /// Print a summary of the command's options (`-h`).
    ShortHelp(&'static Command),
    /// Print the version.
    Version,
}

/// Parses `words`, which do not include the program's name. Options may come before or after the
/// command's name, and every word after `--` is an operand.
pub fn parse(commands: Commands, mut words: Vec<OsString>) -> Result<Action> {
    let dashes = words.iter().position(|word| word == "--");
    let literal = words.split_off(dashes.unwrap_or(words.len()));
    let (mut line, unknown) = split_options(commands, words)?;
    let is_help = line.operands.first().is_some_and(|word| word == "help");
    // If a file called `help` exists, the word means that file.
    let asks_for_help = is_help && !Path::new("help").exists();
    if asks_for_help {
        line.operands.remove(0);
    }
    let command = take_command(commands, &mut line.operands);
    if let Some(name) = unknown.first() {
        return Err(unknown_option_error(command.unwrap_or(commands[0]), name));
    }
    let command = command?;
    line.command = command.name;
    line.operands.extend(literal.into_iter().skip(1));

    if asks_for_help || line.has(HELP.name) {
        return Ok(Action::Help(command));
    } else if line.has(SHORT_HELP.name) {
        return Ok(Action::ShortHelp(command));
    } else if line.has(VERSION.name) {
        return Ok(Action::Version);
    }
    let mut values = Vec::new();
    for option in &line.options {
        let Some(flag) = command.flag(option.name) else {
            return Err(inapplicable_option_error(commands, command, option.name));
        };
        values.push(parse_value(flag, option, &line.options).map_err(|mut error| {
            let text = option.text.as_deref().unwrap_or_default().to_string_lossy();
            if (command.name, flag.name) == ("encode", "--input") && ["table", "weights", "counted"].contains(&&*text) {
                error.hint = Some(format!("to encode with the code of those weights: huffman codes --input {text} FILE | huffman encode --code - --text MESSAGE"));
            }
            error
        })?);
    }
    Ok(Action::Run(command, Arguments { line, values }))
}

/// Returns the flags of every command, followed by the global flags.
fn all_flags(commands: Commands) -> impl Iterator<Item = &'static Flag> {
    let of_commands = commands.iter().flat_map(|command| command.flags());
    of_commands.chain(GLOBAL_FLAGS)
}

/// Separates the options from the operands. The names of options that no command has are returned
/// separately, because the best suggestion for them depends on the command, which is not known yet.
fn split_options(commands: Commands, words: Vec<OsString>) -> Result<(CommandLine, Vec<String>)> {
    let mut line = CommandLine::default();
    let mut unknown = Vec::new();
    let mut words = words.into_iter();
    while let Some(word) = words.next() {
        if !word.to_string_lossy().starts_with('-') || word == "-" {
            line.operands.push(word);
            continue;
        }
        let Some(word) = word.to_str() else {
            let error = Error::rejected(format!("the option {word:?} is not valid Unicode"));
            return Err(error.with_hint("give such a file name as an argument of its own"));
        };
        let Some(flags) = flags_in_word(commands, word) else {
            unknown.extend(word.split('=').next().map(str::to_owned));
            continue;
        };
        for (flag, attached) in flags {
            let name = flag.name;
            let text = match (flag.value.placeholder(), attached) {
                (None, None) => None,
                (None, Some(_)) => return Err(Error::rejected(format!("{name} takes no value"))),
                (Some(_), Some(text)) => Some(text.into()),
                (Some(wanted), None) => {
                    let missing = Error::rejected(format!("{name} needs a value: {name} {wanted}"));
                    Some(words.next().ok_or(missing)?)
                }
            };
            line.options.push(TypedOption { name, text });
        }
    }
    Ok((line, unknown))
}

/// Returns the flags in one word, each with its attached value if it has one. The word may look
/// like `--ties=oldest`, `-cf` or `-oFILE`. Returns `None` if any of the flags is unknown.
fn flags_in_word(commands: Commands, word: &str) -> Option<Vec<(&'static Flag, Option<&str>)>> {
    let (name, value) = match word.split_once('=') {
        Some((name, value)) => (name, Some(value)),
        None => (word, None),
    };
    if name.starts_with("--") {
        let flag = all_flags(commands).find(|flag| flag.name == name)?;
        return Some(vec![(flag, value)]);
    }
    // `-format` is a typo for `--format`, and must not be read as `-f -o rmat`.
    if all_flags(commands).any(|flag| flag.name[1..] == *name) {
        return None;
    }
    let mut flags = Vec::new();
    let mut letters = word[1..].chars();
    while let Some(letter) = letters.next() {
        let flag = all_flags(commands).find(|flag| flag.short == Some(letter))?;
        let rest = letters.as_str();
        if flag.value.placeholder().is_some() && !rest.is_empty() {
            flags.push((flag, Some(rest.strip_prefix('=').unwrap_or(rest))));
            break;
        }
        flags.push((flag, None));
    }
    Some(flags)
}

/// Builds the error for the unknown option `name`, with a hint about what may have been meant.
fn unknown_option_error(command: &Command, name: &str) -> Error {
    let error = Error::rejected(format!("unknown option {}", quote(name)));
    // Users of gzip type `-d`, often combined with other letters as in `-dc` or `-dkf`.
    let is_short = name.len() <= 4 && !name.starts_with("--");
    if name == "--decompress" || (is_short && name.contains('d')) {
        match command.name {
            "decompress" => return error.with_hint("huffman decompress needs no -d"),
            "compress" | "" => {
                return error.with_hint("to unpack a gzip file, use huffman decompress")
            }
            _ => {}
        }
    }
    let own = command.flags().chain(GLOBAL_FLAGS).map(|flag| flag.name);
    let suggestion = suggest_flag_for_choice(command, name.trim_start_matches(DASHES));
    match suggestion.or(did_you_mean(name, own)) {
        Some(suggestion) => error.with_hint(suggestion),
        None => error.with_hint(format!(
            "to list the options: {} --help",
            command.invocation()
        )),
    }
}

/// Removes the command's name from the front of `words` and returns that command.
///
/// If the first word names no command, it stays as the input file of the default command. The
/// exception is a word such as `decod`, which resembles a command and is not a file: that is an
/// error.
fn take_command(commands: Commands, words: &mut Vec<OsString>) -> Result<&'static Command> {
    let Some(first) = words.first() else {
        return Ok(commands[0]);
    };
    if let Some(command) = commands[1..].iter().find(|command| first == command.name) {
        words.remove(0);
        return Ok(command);
    }
    let word = first.to_string_lossy();
    let names = commands[1..].iter().map(|command| command.name);
    match did_you_mean(&word, names) {
        Some(suggestion) if !Path::new(first).exists() && word.chars().all(char::is_alphabetic) => {
            let reason = format!("{} is neither a command nor a file", quote(&word));
            Err(Error::rejected(reason).with_hint(suggestion))
        }
        _ => Ok(commands[0]),
    }
}

/// Parses the value of `option`. It is an error if `all`, the options of the whole command line,
/// include a conflicting option or the same option with a different value.
fn parse_value(flag: &Flag, option: &TypedOption, all: &[TypedOption]) -> Result<Box<dyn Any>> {
    let name = flag.name;
    for other in all {
        if flag.conflicts.contains(&other.name) {
            let reason = format!("{name} cannot be used with {}", other.name);
            return Err(Error::rejected(reason));
        } else if other.name == name && other.text != option.text && !flag.is_repeatable {
            let reason = format!("{name} is given two different values");
            return Err(Error::rejected(reason));
        }
    }
    let text = option.text.clone().unwrap_or_default();
    let expected = match flag.value.parse(&text) {
        Ok(value) => return Ok(value),
        Err(expected) => expected,
    };
    let text = text.to_string_lossy();
    let mut error = Error::rejected(format!(
        "{name}: found {}, expected {expected}",
        quote(&text)
    ));
    error.hint = did_you_mean(&text, flag.choice_names());
    Err(error)
}

/// Builds the error for an option that `command` does not accept. The hint lists the commands that
/// do accept it.
fn inapplicable_option_error(commands: Commands, command: &Command, name: &str) -> Error {
    let accepting = commands[1..]
        .iter()
        .filter(|other| other.flag(name).is_some());
    let accepting: Vec<_> = accepting.map(|other| other.name).collect();
    let reason = format!("{name} does not apply to '{}'", command.invocation());
    let draws = |flag: &Flag| flag.choice_names().any(|choice| choice == "svg");
    Error::rejected(reason).with_hint(match name {
        "--output" if command.flags().any(draws) => format!(
            "to save a picture: {} --format svg FILE > picture.svg",
            command.invocation()
        ),
        _ => format!("it is an option of: {}", accepting.join(", ")),
    })
}
