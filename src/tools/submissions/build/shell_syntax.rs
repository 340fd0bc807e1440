//! Splits a command line for `sh` into commands and words. Nothing is expanded or run.
//!
//! This is not a full parser. It understands just enough for `shell.rs` to find the commands that a
//! `--build` or `--run` line needs, and the point at which arguments can be appended.

use std::iter;
use std::ops::Range;

use crate::tools::phrasing::is_digit;
use crate::tools::read::slices::offset_in;

/// The reserved words that begin or end a compound command.
const KEYWORDS: &str = "! { } case do done elif else esac fi for if then until while";

/// The expansions with which a line can refer to the shell's arguments.
const ARGUMENT_USES: [&str; 6] = ["$@", "${@", "$*", "${*", "$1", "${1"];

/// The characters that end a command.
const OPERATORS: [char; 6] = [';', '\n', '&', '|', '(', ')'];

/// The words between two operators.
pub struct SimpleCommand<'a> {
    /// The words with their quotes, but without redirections such as `2>&1` or `< in`.
    pub words: Vec<&'a str>,
    /// Where the command is in the line, with its redirections.
    pub span: Range<usize>,
}

impl<'a> SimpleCommand<'a> {
    /// Returns the word that names the program, which comes after any `NAME=VALUE`.
    pub fn name(&self) -> Option<&'a str> {
        self.words.iter().copied().find(|word| !is_assignment(word))
    }

    /// Checks whether the command starts with a reserved word, such as `if` or `done`.
    pub fn has_keyword(&self) -> bool {
        KEYWORDS
            .split(' ')
            .any(|keyword| self.words.first() == Some(&keyword))
    }
}

/// A parsed command line.
pub struct ShellLine<'a> {
    /// The commands in order, up to any here-document (`<<end`).
    pub commands: Vec<SimpleCommand<'a>>,
    /// The line with `_` for each byte that is quoted, escaped or part of an expansion, and with
    /// spaces for a comment. Any operator that is left in it is a real one.
    pub outline: String,
    /// Whether the line expands the shell's arguments, as with `"$@"`.
    pub uses_arguments: bool,
}

impl<'a> ShellLine<'a> {
    /// Splits `line`. A line with a syntax error is split too, and the shell reports that later.
    pub fn parse(line: &'a str) -> Self {
        let (outline, uses_arguments) = outline(line);
        let original = |part: &str| &line[offset_in(&outline, part)..][..part.len()];
        let mut commands = Vec::new();
        for text in outline
            .split("<<")
            .next()
            .unwrap_or_default()
            .split(OPERATORS)
            .map(str::trim)
        {
            let mut words = Vec::new();
            let mut is_target = false;
            for word in text.split_whitespace() {
                // A number before a redirection is a descriptor, and the word after it a file.
                let own = word.split(['<', '>']).next().unwrap_or_default();
                if !is_target && (own == word || own.contains(|c| !is_digit(c))) {
                    words.push(original(own));
                }
                is_target = word.ends_with(['<', '>']);
            }
            if !text.is_empty() {
                let start = offset_in(&outline, text);
                commands.push(SimpleCommand {
                    words,
                    span: start..start + text.len(),
                });
            }
        }
        Self {
            commands,
            outline,
            uses_arguments,
        }
    }
}

/// Returns [`ShellLine::outline`] and [`ShellLine::uses_arguments`] for `line`.
fn outline(line: &str) -> (String, bool) {
    let (mut outline, mut uses_arguments) = (String::new(), false);
    // The characters that will end the open quotes and expansions. A comment ends at `\n`.
    let mut closers = Vec::new();
    for (index, c) in line.char_indices() {
        let (before, closer) = (&line[..index], closers.last().copied());
        match (closer, c) {
            // A backslash escapes just one character.
            (Some(last), _) if last == c || last == '\\' => _ = closers.pop(),
            (Some('\'' | '\n'), _) | (Some('"'), '\'') => {}
            (_, '\\' | '\'' | '"' | '`') => closers.push(c),
            (None, '#') if before.is_empty() || before.ends_with([' ', '\t', '\n', ';']) => {
                closers.push('\n')
            }
            (_, '(') if before.ends_with('$') || closer == Some(')') => closers.push(')'),
            (_, '{') if before.ends_with('$') => closers.push('}'),
            (_, '$') => {
                uses_arguments |= ARGUMENT_USES
                    .iter()
                    .any(|usage| line[index..].starts_with(usage))
            }
            _ => {}
        }
        let is_continuation =
            line[index..].starts_with("\\\n") || (closer, c) == (Some('\\'), '\n');
        let shown = match c {
            _ if is_continuation || closers.last() == Some(&'\n') => ' ',
            '\n' if closers.is_empty() => c,
            // In `2>&1` and `>|`, these are not operators.
            '&' | '|' if before.ends_with(['<', '>']) => '_',
            _ if closer.is_some() || !closers.is_empty() || !c.is_ascii() => '_',
            _ => c,
        };
        outline.extend(iter::repeat(shown).take(c.len_utf8()));
    }
    (outline, uses_arguments)
}

/// Checks whether `word` has the form `NAME=VALUE`.
pub fn is_assignment(word: &str) -> bool {
    let is_name = |name: &str| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    word.split_once('=')
        .is_some_and(|(name, _)| !name.is_empty() && is_name(name))
}
