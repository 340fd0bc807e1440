//! Writes the commands that messages and reports suggest, for the shell of this platform: `cmd`
//! on Windows, and a POSIX shell elsewhere.

use std::ffi::OsStr;
use std::path::{Path, MAIN_SEPARATOR_STR};

use crate::tools::phrasing::printable;

/// An input that begins with one piece repeated many times is abbreviated in the suggested command.
/// The piece may have at most this many bytes, and its repeats together must have more. The value
/// is about one terminal line.
const MAX_PIECE_LENGTH: usize = 80;

/// The temporary file through which a command for `cmd` passes its input.
const CMD_INPUT_FILE: &str = r#""%TEMP%\huffman.in""#;

/// Quotes `word` so that the shell reads it back as one word. The result has no invisible
/// characters, so it can be copied from a terminal.
pub fn quote_argument(word: impl AsRef<OsStr>) -> String {
    let text = word.as_ref().to_string_lossy();
    if cfg!(windows) {
        quote_for_cmd(&text)
    } else {
        quote_for_posix(&text)
    }
}

/// Quotes `path` like [`quote_argument`], using the platform's path separator. `cmd` would take a
/// `/` for the start of an option.
pub fn quote_path(path: &Path) -> String {
    quote_argument(path.to_string_lossy().replace('/', MAIN_SEPARATOR_STR))
}

/// Returns a command line that runs `command` with `input` as its standard input.
pub fn command_with_input(input: &[u8], command: &str) -> String {
    if cfg!(windows) {
        // A space before the `&` would become part of the input.
        format!(
            "{}& {command} <{CMD_INPUT_FILE}",
            cmd_write_command(input, CMD_INPUT_FILE)
        )
    } else {
        format!("{} | {command}", posix_print_command(input))
    }
}

/// Quotes `text` for a POSIX shell. Text with invisible characters is produced by `printf`, so that
/// they can be written as escapes.
fn quote_for_posix(text: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "_-+=.,/:%@".contains(c);
    if !text.is_empty() && text.chars().all(is_plain) {
        text.to_owned()
    } else if printable(text) == text {
        format!("'{}'", text.replace('\'', r"'\''"))
    } else {
        format!("\"$(printf '{}')\"", escape_for_printf(text.as_bytes()))
    }
}

/// Quotes `text` for `cmd`. A line break cannot be typed there, so it becomes the two characters
/// `\n`, and the command is then only an approximation.
fn quote_for_cmd(text: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || r"_-+./\:".contains(c);
    if !text.is_empty() && text.chars().all(is_plain) {
        return text.to_owned();
    }
    let mut word = String::from('"');
    for c in printable(text).chars() {
        match c {
            '"' => push_quote(&mut word, r#""""#),
            // `%NAME%` is expanded even inside quotes, so each `%` is escaped outside them.
            '%' => push_quote(&mut word, r#""^%""#),
            _ => word.push(c),
        }
    }
    push_quote(&mut word, "\"");
    word
}

/// Appends `text`, which begins with a double quote, to `word`. Windows programs treat backslashes
/// before a quote as escapes, so any backslashes at the end of `word` are doubled first.
fn push_quote(word: &mut String, text: &str) {
    let backslashes = word.len() - word.trim_end_matches('\\').len();
    word.push_str(&"\\".repeat(backslashes));
    word.push_str(text);
}

/// Returns a command for `cmd` that writes `input` to `file`, with Windows line ends. A file is
/// used because in a pipe `cmd` adds a space to each line.
fn cmd_write_command(input: &[u8], file: &str) -> String {
    let mut commands = Vec::new();
    for line in String::from_utf8_lossy(input).split_inclusive('\n') {
        let text = escape_for_cmd(line.trim_end_matches(['\r', '\n']));
        // The redirection comes first, because `echo 2>file` would redirect standard error.
        let to_file = format!("{}{file}", if commands.is_empty() { ">" } else { ">>" });
        commands.push(if !line.ends_with('\n') {
            // `set /p` prints its text as a prompt, with no line end, and then reads nothing.
            format!("<nul {to_file} set /p line={text}")
        } else if text.trim().is_empty() {
            format!("{to_file} echo.")
        } else {
            format!("{to_file} echo {text}")
        });
    }
    if commands.is_empty() {
        return format!("type nul >{file}");
    }
    commands.join("& ")
}

/// Returns `text` with a `^` before each character that is special to `cmd`.
fn escape_for_cmd(text: &str) -> String {
    let mut escaped = String::new();
    for c in printable(text).chars() {
        if "^&|<>()%\"".contains(c) {
            escaped.push('^');
        }
        escaped.push(c);
    }
    escaped
}

/// Returns a POSIX command that prints `input`. It stays short if one piece of text is repeated
/// many times.
fn posix_print_command(input: &[u8]) -> String {
    let mut shortest = format!("printf '{}'", escape_for_printf(input));
    // Try each prefix that is short enough to occur four times, and keep the shortest command.
    for length in 1..=MAX_PIECE_LENGTH.min(input.len() / 4) {
        let piece = &input[..length];
        let times = input
            .chunks(length)
            .take_while(|chunk| *chunk == piece)
            .count();
        if times * length > MAX_PIECE_LENGTH {
            let rest = escape_for_printf(&input[times * length..]);
            // `%.0s` consumes an argument and prints nothing, so `printf` repeats its format once
            // for each number from `seq`.
            let line = format!(
                "{{ printf '{}%.0s' $(seq {times}); printf '{rest}'; }}",
                escape_for_printf(piece)
            );
            if line.len() < shortest.len() {
                shortest = line;
            }
        }
    }
    shortest
}

/// Escapes `bytes` for use as a single-quoted `printf` format. A `-` is escaped too, because at the
/// start it would be taken for an option.
fn escape_for_printf(bytes: &[u8]) -> String {
    let mut format = String::new();
    for &byte in bytes {
        match byte {
            b'\n' => format += r"\n",
            b'\r' => format += r"\r",
            b' '..=b'~' if !b"'\\%-".contains(&byte) => format.push(byte.into()),
            _ => format += &format!("\\{byte:03o}"),
        }
    }
    format
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_for_cmd_is_in_double_quotes() {
        for (text, word) in [
            (r"cases\1.in", r"cases\1.in"),
            ("a b & c", r#""a b & c""#),
            (r#"say "hi""#, r#""say ""hi""""#),
            (r"my folder\", r#""my folder\\""#),
            ("%PATH%", r#"""^%"PATH"^%"""#),
        ] {
            assert_eq!(quote_for_cmd(text), word);
        }
    }

    #[test]
    fn cmd_writes_an_input_with_or_without_its_last_line_end() {
        assert_eq!(
            cmd_write_command(b"A&B\r\n\n", "f"),
            ">f echo A^&B& >>f echo."
        );
        assert_eq!(cmd_write_command(b"AZ", "f"), "<nul >f set /p line=AZ");
        assert_eq!(
            cmd_write_command(b"A\nZ", "f"),
            ">f echo A& <nul >>f set /p line=Z"
        );
    }
}
