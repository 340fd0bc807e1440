//! Warnings and hints for command lines that probably do not say what the user meant.
//!
//! For example, `huffman codes hello` names a file that does not exist and probably needs `--text`,
//! and `--text "5 9 12"` probably needs `--input weights`. A hint suggests another `--input` only
//! if the text really parses that way.

use std::ffi::OsString;
use std::path::Path;

use super::check::ANY_WEIGHTS;
use super::given_code::{has_code, ADAPTIVE};
use super::input_options::{INPUT, TEXT};
use crate::tools::cli::arguments::{Arguments, CommandLine};
use crate::tools::cli::command::Command;
use crate::tools::cli::suggest::{did_you_mean, suggest_flag_for_choice, DASHES};
use crate::tools::error::{Location, Warning};
use crate::tools::read::input::InputKind;
use crate::tools::read::table::codes::is_bit;
use crate::tools::read::words::has_repeated_word;

/// Another way to read a `--text`: the input kind, its name after `--input`, and its description in
/// a hint.
type AlternativeInput = (InputKind, &'static str, &'static str);

/// The input kinds to try, in order of preference.
const ALTERNATIVE_INPUTS: [AlternativeInput; 3] = [
    (InputKind::Weights, "weights", "weights"),
    (InputKind::Table, "table", "a table"),
    (InputKind::Letters, "letters", "the lab's letters"),
];

/// Returns a warning if the value of `--text` is the name of a file, or looks like weights, a table
/// or the lab's letters while being read as plain text.
pub fn text_warning(command: &Command, arguments: &Arguments) -> Option<Warning> {
    let text = String::from_utf8(arguments.get(&TEXT)?).ok()?;
    // `--text` replaces the last operand.
    let has_right_operands = arguments.line.operands.len() + 1 == command.operands.len();
    if !has_right_operands && !arguments.has(&ANY_WEIGHTS) {
        // The command will fail because of its operands, so a warning would only distract.
        return None;
    }
    let location = Location::whole("<text>");
    if Path::new(&text).is_file() {
        return Some(location.warning(
            "this is the name of a file, but is read as the text itself; --input text reads a file",
        ));
    }
    let (_, word, meaning) = find_alternative_input(command, arguments, &text)?;
    let line = arguments.line.clone().with_option(INPUT.name, word);
    let mut warning =
        location.warning("this is read as a text, in which every character is a symbol");
    let mut hint = format!("to read it as {meaning}: {line}");
    if word == "weights" && has_repeated_word(&text) {
        hint += &format!(
            "; to count how often each number occurs: {}",
            line.with_option(INPUT.name, "words")
        );
    }
    warning.hint = Some(hint);
    Some(warning)
}

/// Returns a warning on Windows if a value seems to be in single quotes. Command Prompt does not
/// treat them as quotes, so `--text 'go go'` arrives as the two words `'go` and `go'`.
pub fn single_quote_warning(line: &CommandLine) -> Option<&'static str> {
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

/// Returns the first alternative input kind that `command` accepts and that parses `text` without
/// warnings. Returns `None` if the arguments already determine how the text is read.
fn find_alternative_input(
    command: &Command,
    arguments: &Arguments,
    text: &str,
) -> Option<AlternativeInput> {
    if arguments.has(&INPUT) || arguments.has(&ANY_WEIGHTS) || command.name == "decode" {
        return None;
    }
    let offered: Vec<_> = command.flag(INPUT.name)?.choice_names().collect();
    ALTERNATIVE_INPUTS.into_iter().find(|(input, word, _)| {
        // `--adaptive` needs a message, and cannot work from weights.
        let suits = input.message_kind().is_some() || !arguments.has(&ADAPTIVE);
        offered.contains(word) && suits && input.parses_cleanly(text)
    })
}

/// Returns a hint for a command that was given too many operands, or a file that does not exist.
///
/// The operands that are not files may be an option's value (`table` for `--input table`), an
/// option with the wrong dash (`—ties`), or the input itself (`hello` for `--text hello`).
pub fn operand_hint(command: &Command, arguments: &Arguments) -> Option<String> {
    let mut line = arguments.line.clone();
    let is_file = |word: &OsString| word == "-" || Path::new(word).exists();
    let non_files: Vec<OsString>;
    (line.operands, non_files) = line.operands.into_iter().partition(is_file);
    let text = non_files.join(" ".as_ref()).into_string().ok()?;

    let first = text.split(' ').next()?;
    if let Some(suggestion) = suggest_flag_for_choice(command, first) {
        return Some(suggestion);
    } else if first.starts_with(DASHES) {
        // A word processor has probably replaced the two hyphens with a dash.
        return did_you_mean(first, command.flags().map(|flag| flag.name));
    } else if command.name == "decode" && !has_code(arguments) && !line.operands.is_empty() {
        return Some("a table of codes goes after --code, and typed bits after --text".to_owned());
    }

    let is_surplus =
        arguments.line.operands.len() >= command.operands.len() && !is_file_name(&text);
    if let (Some(start), true) = (
        arguments.get(&TEXT),
        line.operands.len() < command.operands.len() && is_surplus,
    ) {
        let whole = format!("{} {text}", String::from_utf8_lossy(&start));
        return Some(format!(
            "a text with spaces needs quotes: {}",
            line.with_option(TEXT.name, whole)
        ));
    }

    // `--text` replaces the last operand, so all the other operands must be present.
    let has_room = line.operands.len() + 1 == command.operands.len() && !arguments.has(&TEXT);
    let text_parses = match arguments.get(&INPUT) {
        _ if command.name == "decode" => has_code(arguments) && text.chars().all(is_bit),
        Some(input) => input.parses_cleanly(&text),
        None => !text.is_empty(),
    };
    if command.flag(TEXT.name).is_none() || !has_room || !text_parses || is_file_name(&text) {
        return None;
    }
    if let Some((_, word, _)) = find_alternative_input(command, arguments, &text) {
        line = line.with_option(INPUT.name, word);
    }
    Some(format!("try: {}", line.with_option(TEXT.name, text)))
}

/// Checks whether `text` is one word with an extension, such as `input.txt` but not `0.35`.
fn is_file_name(text: &str) -> bool {
    let extension = Path::new(text).extension().unwrap_or_default();
    !text.contains(' ') && extension.to_string_lossy().starts_with(char::is_alphabetic)
}
