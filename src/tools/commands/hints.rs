//! Warnings and hints for command lines that probably do not say what the user meant.
//!
//! For example, `huffman codes hello` names a file that does not exist, and probably needs `--text`.

use std::ffi::OsString;
use std::path::Path;

use super::given_code::has_code;
use super::input_kind::is_lab_input;
use super::input_options::{INPUT, TEXT};
use crate::tools::cli::arguments::{Arguments, CommandLine};
use crate::tools::cli::command::Command;
use crate::tools::cli::suggest::{did_you_mean, suggest_flag_for_choice, DASHES};

use crate::tools::read::input::InputKind;
use crate::tools::read::source::Source;
use crate::tools::read::table::codes::is_bit;
use crate::tools::read::table::layout::ColumnSelection;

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
        Some(input) => input
            .read(
                Source::from_bytes("", text.as_bytes()),
                &ColumnSelection::Unset,
            )
            .is_ok(),
        None => !text.is_empty(),
    };
    if command.flag(TEXT.name).is_none() || !has_room || !text_parses || is_file_name(&text) {
        return None;
    }
    // The lab itself takes any `--text` as a text.
    if command.name.is_empty() && is_lab_input(&text) {
        line = line.with_option(INPUT.name, InputKind::Letters.name());
    }
    Some(format!("try: {}", line.with_option(TEXT.name, text)))
}

/// Checks whether `text` is one word with an extension, such as `input.txt` but not `0.35`.
fn is_file_name(text: &str) -> bool {
    let extension = Path::new(text).extension().unwrap_or_default();
    !text.contains(' ') && extension.to_string_lossy().starts_with(char::is_alphabetic)
}
