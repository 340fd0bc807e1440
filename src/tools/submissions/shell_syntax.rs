//! Splits a line for `sh` into commands and words. Nothing is expanded or run.

use std::mem;

/// The reserved words that begin or end a compound command.
const KEYWORDS: [&str; 15] = [
    "!", "{", "}", "case", "do", "done", "elif", "else", "esac", "fi", "for", "if", "then",
    "until", "while",
];

/// The ways in which a line can use the shell's arguments itself.
const ARGUMENT_USES: [&str; 6] = ["$@", "${@", "$*", "${*", "$1", "${1"];

/// What stands between two commands.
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
    /// The offset in the line of its first word or redirection.
    pub start: usize,
    /// The offset in the line just after its last one.
    pub end: usize,
    /// The operator after it.
    pub followed_by: Operator,
}

impl<'a> SimpleCommand<'a> {
    /// The word that names the program, which comes after any `NAME=VALUE`.
    pub fn name(&self) -> Option<&'a str> {
        self.words.iter().copied().find(|word| !is_assignment(word))
    }

    /// Whether it belongs to a compound command such as `if` or `for`.
    pub fn has_keyword(&self) -> bool {
        self.words
            .first()
            .is_some_and(|word| KEYWORDS.contains(word))
    }
}

/// A line for the shell.
#[derive(Default)]
pub struct ShellLine<'a> {
    /// Its commands. One with no words stands where an operator has nothing before it, as in `(a)`.
    pub commands: Vec<SimpleCommand<'a>>,
    /// Whether it expands the shell's arguments, as with `"$@"`.
    pub uses_arguments: bool,
    /// Whether it has a here-document. The commands from there on are left out.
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
            } else if rest
                .trim_start_matches(|c: char| c.is_ascii_digit())
                .starts_with("<<")
            {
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

    fn push(&mut self, command: SimpleCommand<'a>) {
        if command.end > 0 || command.followed_by != Operator::Sequence {
            self.commands.push(command);
        }
    }

    /// Returns the length of the word that begins `text`, and notes any use of the arguments in it.
    fn scan_word(&mut self, text: &str) -> usize {
        // The characters that will close the quotes and substitutions which are open.
        let mut closers = Vec::new();
        let mut rest = text.char_indices();
        while let Some((index, c)) = rest.next() {
            match (closers.last().copied(), c) {
                (Some(closer), _) if c == closer => _ = closers.pop(),
                (Some('\''), _) | (Some('"'), '\'') => {}
                (_, '\\') => _ = rest.next(),
                (_, '\'' | '"' | '`') => closers.push(c),
                (_, '$') => {
                    let expansion = &text[index..];
                    self.uses_arguments |= ARGUMENT_USES.iter().any(|it| expansion.starts_with(it));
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

/// Whether `word` has the form `NAME=VALUE`.
pub fn is_assignment(word: &str) -> bool {
    let is_name = |name: &str| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    word.split_once('=')
        .is_some_and(|(name, _)| !name.is_empty() && is_name(name))
}

/// The length and the kind of the operator that begins `text`, if one does.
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

/// The length of the redirection operator, such as `2>&` or `<`, that begins `text`, if one does.
fn redirection_length(text: &str) -> Option<usize> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    match text.as_bytes()[digits..] {
        [b'<' | b'>', b'>' | b'&' | b'|', ..] => Some(digits + 2),
        [b'<' | b'>', ..] => Some(digits + 1),
        _ => None,
    }
}
