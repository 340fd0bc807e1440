//! Splits a command line for `sh` into commands and words. Nothing is expanded or run.
//!
//! This is not a full parser. It understands just enough for `shell.rs` to find the commands that a
//! `--build` or `--run` line needs, and the point at which arguments can be appended.

use std::mem;

/// The reserved words that begin or end a compound command.
const KEYWORDS: [&str; 15] = [
    "!", "{", "}", "case", "do", "done", "elif", "else", "esac", "fi", "for", "if", "then",
    "until", "while",
];

/// The expansions with which a line can refer to the shell's arguments.
const ARGUMENT_USES: [&str; 6] = ["$@", "${@", "$*", "${*", "$1", "${1"];

/// The operator between two commands.
#[derive(Clone, Copy, PartialEq, Default)]
pub enum Operator {
    /// `;`, `&&` or a line break. The start and the end of the line count as this too.
    #[default]
    Sequence,
    /// `|`.
    Pipe,
    /// `||`.
    Or,
    /// `(`.
    OpenParenthesis,
    /// `&` or `)`.
    Other,
}

/// The words between two operators.
#[derive(Default)]
pub struct SimpleCommand<'a> {
    /// The words with their quotes, but without redirections such as `2>&1` or `< in`.
    pub words: Vec<&'a str>,
    /// The byte offset in the line of the command's first word or redirection.
    pub start: usize,
    /// The byte offset just after the last word or redirection, or 0 if the command is empty.
    pub end: usize,
    /// The operator after the command.
    pub followed_by: Operator,
}

impl<'a> SimpleCommand<'a> {
    /// Returns the word that names the program, which comes after any `NAME=VALUE`.
    pub fn name(&self) -> Option<&'a str> {
        self.words.iter().copied().find(|word| !is_assignment(word))
    }

    /// Checks whether the command starts with a reserved word, such as `if` or `done`.
    pub fn has_keyword(&self) -> bool {
        self.words
            .first()
            .is_some_and(|word| KEYWORDS.contains(word))
    }
}

/// A parsed command line.
#[derive(Default)]
pub struct ShellLine<'a> {
    /// The commands in order. An operator with nothing before it, such as the `(` in `(a)`, follows
    /// a command with no words.
    pub commands: Vec<SimpleCommand<'a>>,
    /// Whether the line expands the shell's arguments, as with `"$@"`.
    pub uses_arguments: bool,
    /// Whether the line has a here-document (`<<end`). Parsing stops there.
    pub has_here_document: bool,
}

impl<'a> ShellLine<'a> {
    /// Splits `line`. A line with a syntax error is split too, and the shell reports that later.
    pub fn parse(line: &'a str) -> Self {
        let mut parsed = Self::default();
        let mut command = SimpleCommand::default();
        let mut is_redirection_target = false;
        let mut offset = 0;
        while offset < line.len() {
            let rest = &line[offset..];
            if rest.starts_with([' ', '\t']) {
                offset += 1;
            } else if rest.starts_with("\\\n") {
                offset += 2;
            } else if rest.starts_with('#') {
                offset += rest.find('\n').unwrap_or(rest.len());
            } else if starts_here_document(rest) {
                parsed.has_here_document = true;
                break;
            } else if let Some((length, operator)) = operator_at(rest) {
                command.followed_by = operator;
                parsed.push(mem::take(&mut command));
                offset += length;
            } else {
                let redirection = redirection_length(rest);
                let length = redirection.unwrap_or_else(|| parsed.scan_word(rest));
                if redirection.is_none() && !is_redirection_target {
                    command.words.push(&rest[..length]);
                }
                is_redirection_target = redirection.is_some();
                // This is the command's first word or redirection.
                if command.end == 0 {
                    command.start = offset;
                }
                offset += length;
                command.end = offset;
            }
        }
        parsed.push(command);
        parsed
    }

    /// Adds `command`, unless it is empty and only followed by a sequence operator, as on a blank
    /// line.
    fn push(&mut self, command: SimpleCommand<'a>) {
        if command.end > 0 || command.followed_by != Operator::Sequence {
            self.commands.push(command);
        }
    }

    /// Returns the length of the word at the start of `text`, and sets `uses_arguments` if the word
    /// refers to the shell's arguments. Quotes and substitutions such as `$(ls | wc)` do not end a
    /// word.
    fn scan_word(&mut self, text: &str) -> usize {
        // The characters that will close the quotes and substitutions which are open.
        let mut closers = Vec::new();
        let mut rest = text.char_indices();
        while let Some((index, c)) = rest.next() {
            match (closers.last().copied(), c) {
                (Some(closer), _) if c == closer => _ = closers.pop(),
                // Nothing is special in single quotes, and a single quote is not special in double
                // ones.
                (Some('\''), _) | (Some('"'), '\'') => {}
                (_, '\\') => _ = rest.next(),
                (_, '\'' | '"' | '`') => closers.push(c),
                (_, '$') => {
                    let expansion = &text[index..];
                    self.uses_arguments |= ARGUMENT_USES
                        .iter()
                        .any(|usage| expansion.starts_with(usage));
                    for (opener, closer) in [("$(", ')'), ("${", '}')] {
                        if expansion.starts_with(opener) {
                            closers.push(closer);
                            rest.next();
                        }
                    }
                }
                (Some(')'), '(') => closers.push(')'),
                (None, ' ' | '\t' | '\n' | ';' | '&' | '|' | '(' | ')' | '<' | '>') => {
                    return index
                }
                _ => {}
            }
        }
        text.len()
    }
}

/// Checks whether `word` has the form `NAME=VALUE`.
pub fn is_assignment(word: &str) -> bool {
    let is_name = |name: &str| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    word.split_once('=')
        .is_some_and(|(name, _)| !name.is_empty() && is_name(name))
}

/// Checks whether `text` starts with a here-document operator, such as `<<` or `0<<`.
fn starts_here_document(text: &str) -> bool {
    text.trim_start_matches(|c: char| c.is_ascii_digit())
        .starts_with("<<")
}

/// Returns the length and the kind of the operator at the start of `text`, if there is one.
fn operator_at(text: &str) -> Option<(usize, Operator)> {
    match text.as_bytes() {
        [b'&', b'&', ..] => Some((2, Operator::Sequence)),
        [b'|', b'|', ..] => Some((2, Operator::Or)),
        [b';' | b'\n', ..] => Some((1, Operator::Sequence)),
        [b'|', ..] => Some((1, Operator::Pipe)),
        [b'(', ..] => Some((1, Operator::OpenParenthesis)),
        [b'&' | b')', ..] => Some((1, Operator::Other)),
        _ => None,
    }
}

/// Returns the length of the redirection operator, such as `2>&` or `<`, at the start of `text`, if
/// there is one.
fn redirection_length(text: &str) -> Option<usize> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    match text.as_bytes()[digits..] {
        [b'<' | b'>', b'>' | b'&' | b'|', ..] => Some(digits + 2),
        [b'<' | b'>', ..] => Some(digits + 1),
        _ => None,
    }
}
