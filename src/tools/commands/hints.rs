//! What a command line may have meant: operands that are no files, and a text that is no text.
//! A whole command is offered only if its readers have taken the text.

use std::ffi::OsString;
use std::path::Path;

use super::check::ANY_WEIGHTS;
use super::given_code::{has_code, ADAPTIVE};
use super::input_options::{INPUT, TEXT};
use crate::tools::cli::arguments::{Arguments, CommandLine};
use crate::tools::cli::command::Command;
use crate::tools::cli::suggest::{did_you_mean, flag_for_choice, DASHES};
use crate::tools::error::{Location, Warning};
use crate::tools::read::input::InputKind;
use crate::tools::read::table::codes::is_bit;

/// What else a text may be: its kind, that kind's word after `--input`, and what to call it.
type OtherReading = (InputKind, &'static str, &'static str);

const OTHER_READINGS: [OtherReading; 3] = [
    (InputKind::Weights, "weights", "weights"),
    (InputKind::Table, "table", "a table"),
    (InputKind::Letters, "letters", "the lab's letters"),
];

/// The warning for a `--text` that was more likely meant in another way, if it is one.
pub fn for_text(command: &Command, arguments: &Arguments) -> Option<Warning> {
    let text = String::from_utf8(arguments.get(&TEXT)?).ok()?;
    if arguments.line.operands.len() + 1 != command.operands.len() && !arguments.has(&ANY_WEIGHTS) {
        // The command fails for its operands, however the text is read.
        return None;
    }
    let place = Location::whole("<text>");
    if Path::new(&text).is_file() {
        return Some(place.warning(
            "this is the name of a file, but is read as the text itself; --input text reads a file",
        ));
    }
    let (_, word, meaning) = other_reading(command, arguments, &text)?;
    let line = arguments.line.clone().with(INPUT.name, word);
    let mut warning = place.warning("this is read as a text, in which every character is a symbol");
    warning.hint = Some(format!("to read it as {meaning}: {line}"));
    Some(warning)
}

/// The warning for a value that was put in single quotes, if `cmd` has passed those quotes on.
/// `--text 'go go'` arrives there as the two words `'go` and `go'`.
pub fn for_single_quotes(line: &CommandLine) -> Option<&'static str> {
    let values = line
        .options
        .iter()
        .filter_map(|option| option.text.as_ref());
    let words = Vec::from_iter(
        values
            .chain(&line.operands)
            .map(|word| word.to_string_lossy()),
    );
    let is_quoted = words.iter().any(|word| word.starts_with('\''))
        && words.iter().any(|word| word.ends_with('\''));
    if !cfg!(windows) || !is_quoted {
        return None;
    }
    Some("warning: Command Prompt passes 'single quotes' on as part of the value; use double quotes on this command line")
}

/// The first other way to read `text` that `command` has, unless the arguments settle the way.
fn other_reading(command: &Command, arguments: &Arguments, text: &str) -> Option<OtherReading> {
    if arguments.has(&INPUT) || arguments.has(&ANY_WEIGHTS) || command.name == "decode" {
        return None;
    }
    let offered: Vec<_> = command.flag(INPUT.name)?.words().collect();
    OTHER_READINGS.into_iter().find(|(input, word, _)| {
        let suits = input.message_kind().is_some() || !arguments.has(&ADAPTIVE);
        offered.contains(word) && suits && input.reads_cleanly(text)
    })
}

/// What may have been meant, if `command` was given too many operands or one that is not there.
pub fn for_operands(command: &Command, arguments: &Arguments) -> Option<String> {
    let mut line = arguments.line.clone();
    let is_file = |word: &OsString| word == "-" || Path::new(word).exists();
    let strays: Vec<OsString>;
    (line.operands, strays) = line.operands.into_iter().partition(is_file);
    let text = strays.join(" ".as_ref()).into_string().ok()?;

    let first = text.split(' ').next()?;
    if let Some(question) = flag_for_choice(command, first) {
        return Some(question);
    } else if first.starts_with(DASHES) {
        // A word processor has made a dash of the two hyphens.
        return did_you_mean(first, command.flags().map(|flag| flag.name));
    } else if command.name == "decode" && !has_code(arguments) && !line.operands.is_empty() {
        return Some("a table of codes goes after --code, and typed bits after --text".to_owned());
    }

    // `--text` stands in for the last operand, and the others must be there.
    let has_room = line.operands.len() + 1 == command.operands.len() && !arguments.has(&TEXT);
    let reads = match arguments.get(&INPUT) {
        _ if command.name == "decode" => has_code(arguments) && text.chars().all(is_bit),
        Some(input) => input.reads_cleanly(&text),
        None => !text.is_empty(),
    };
    if command.flag(TEXT.name).is_none() || !has_room || !reads || is_file_name(&text) {
        return None;
    }
    if let Some((_, word, _)) = other_reading(command, arguments, &text) {
        line = line.with(INPUT.name, word);
    }
    Some(format!("try: {}", line.with(TEXT.name, text)))
}

/// Whether `text` is one word with an ending such as `.txt`.
fn is_file_name(text: &str) -> bool {
    let ending = Path::new(text).extension().unwrap_or_default();
    !text.contains(' ') && ending.to_string_lossy().starts_with(char::is_alphabetic)
}
