//! Splits one line of a table or a list into words, quoted strings and punctuation marks.
//!
//! For example, `a: 0.5, 'b' -> 1/8` becomes `a`, `:`, `0.5`, `,`, `'b'`, `->` and `1/8`. A mark
//! may really be a symbol of the problem, which is for the caller to decide. Each byte is examined
//! a bounded number of times, so tokenising takes linear time.

use super::numbers::number::{is_number, parse_number, NumberError};
use super::wrappers::is_latex_layout_command;
use crate::tools::problem::escape::QUOTES;

/// How many characters are searched for a closing bracket. The limit keeps tokenising linear on a
/// line with many unclosed brackets.
const MAX_ENCLOSED_CHARS: usize = 60;

/// The role that a punctuation mark can play between two cells.
#[derive(Clone, Copy, PartialEq)]
pub enum Punctuation {
    /// `:`, `=`, an arrow, a dash or a row of dots.
    KeyValue,
    /// `(`, `[` or `{`.
    Open,
    /// `)`, `]` or `}`.
    Close,
    /// `,`
    Comma,
    /// `;`, or the `\\` that ends a row in LaTeX.
    Semicolon,
    /// A tab, a bar, or LaTeX's `&`.
    Bar,
    /// The bullet of a list item, such as `*` or `•`.
    Bullet,
}

/// The category of a token.
#[derive(Clone, Copy, PartialEq)]
pub enum TokenKind {
    /// A name or a number.
    Word,
    /// Anything between a pair of quotes.
    Quoted,
    /// A punctuation mark, which the caller may still treat as a symbol.
    Mark(Punctuation),
}

/// One piece of a line.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    /// The token as a slice of the line, including any quotes.
    pub text: &'a str,
    /// Whether the token is a word, a quoted string or a mark.
    pub kind: TokenKind,
    /// The number of bytes of white space before the token.
    pub space_before: usize,
}

impl Token<'_> {
    /// Checks whether the token is punctuation.
    pub fn is_mark(&self) -> bool {
        matches!(self.kind, TokenKind::Mark(_))
    }

    /// Checks whether the token is punctuation of the kind `mark`.
    pub fn is(&self, mark: Punctuation) -> bool {
        self.kind == TokenKind::Mark(mark)
    }
}

/// An iterator over the tokens of one line. It drops LaTeX layout commands such as `\hline`.
pub struct Tokens<'a> {
    /// The part of the line that has not been tokenised yet.
    rest: &'a str,
    /// A comma between digits may be part of a number only within this many bytes of the end of the
    /// line. Zero disables joining. The value is lowered past a run such as `1,2,3` that proved not
    /// to be one number, so that the run is not parsed again at each comma.
    commas_join_within: usize,
    /// For each of `QUOTES`, whether a search for the closing quote has failed and need not be
    /// repeated.
    unclosed: [bool; QUOTES.len()],
    previous: Option<Token<'a>>,
    /// The number of full-width brackets that are open.
    wide_brackets: usize,
}

impl<'a> Tokens<'a> {
    /// Starts tokenising `line`. If `commas_join` is set, `0,35` and `1,000` are one word each.
    pub fn new(line: &'a str, commas_join: bool) -> Self {
        Self {
            rest: line,
            commas_join_within: if commas_join { usize::MAX } else { 0 },
            unclosed: Default::default(),
            previous: None,
            wide_brackets: 0,
        }
    }

    /// Returns the byte length of the quoted string that starts here with `first`, if there is one.
    /// The closing quote must end a cell; otherwise, as in `'a'b`, the quotes are ordinary
    /// characters.
    fn quotation_length(&mut self, first: char) -> Option<usize> {
        let pair = QUOTES.iter().position(|&(open, _)| open == first)?;
        let close = QUOTES[pair].1;
        let inside = &self.rest[first.len_utf8()..];
        let mut end = None;
        if !self.unclosed[pair] {
            end = closing_quote(inside, close);
            self.unclosed[pair] = end.is_none();
        }
        // People often quote a lone quote or backslash without escaping it: `'''` or `'\'`.
        let second = inside.char_indices().nth(1).filter(|&(_, c)| c == close);
        let mut ends = end.into_iter().chain(second.map(|(offset, _)| offset));
        let end = ends.find(|&offset| ends_cell(&inside[offset + close.len_utf8()..]))?;
        Some(first.len_utf8() + end + close.len_utf8())
    }

    /// Skips white space, and a LaTeX spacing command after a comma, as in `a=1,\ b=2`.
    fn skip_blanks(&mut self) {
        let is_adjacent = !self.rest.starts_with(is_blank);
        self.rest = self.rest.trim_start_matches(is_blank);
        let Some(rest) = [r"\ ", r"\,", r"\;"]
            .iter()
            .find_map(|command| self.rest.strip_prefix(command))
        else {
            return;
        };
        let is_before_name = rest
            .trim_start()
            .starts_with(|c: char| c.is_alphabetic() || c == '\\');
        if self.is_after_comma() && (is_adjacent || is_before_name) {
            self.rest = rest.trim_start_matches(is_blank);
        }
    }

    /// Checks whether the punctuation character `first`, which comes after `blanks` bytes of white
    /// space, acts as a mark here. The full-width `＝` and brackets do so only where they join or
    /// enclose something, as in `a＝4` and `a（4）`. In `＝ 4, （ 2` they are ordinary symbols.
    fn acts_as_mark(&mut self, first: char, blanks: usize) -> bool {
        let after = &self.rest[first.len_utf8()..];
        let touches_previous = blanks == 0
            && self
                .previous
                .is_some_and(|token| !token.is(Punctuation::Comma));
        match first {
            '＝' => {
                let follows_name = self
                    .previous
                    .is_some_and(|token| !token.is_mark() && !is_number(token.text));
                let value = after.trim_start_matches(is_blank);
                (touches_previous || follows_name)
                    && value.starts_with(|c: char| c.is_ascii_digit() || ".{[｛［".contains(c))
            }
            '（' | '［' | '｛' => {
                // Three brackets in a row, as in `｛［（a`, is as deep as tables nest.
                let content = after
                    .chars()
                    .take(3)
                    .find(|c| !matches!(c, '（' | '［' | '｛'));
                let is_separator = |c| is_blank(c) || mark_of(c).is_some();
                let encloses = content.is_some_and(|c| !is_separator(c));
                self.wide_brackets += usize::from(encloses);
                encloses
            }
            '）' | '］' | '｝' if self.wide_brackets > 0 => {
                self.wide_brackets -= 1;
                true
            }
            // With no bracket open, a closing bracket may still end a row number: `1） a 4`.
            '）' | '］' | '｝' => {
                touches_previous && self.previous.is_some_and(|token| is_number(token.text))
            }
            _ => true,
        }
    }

    fn is_after_comma(&self) -> bool {
        self.previous.is_some_and(|token| token.text == ",")
    }

    /// Returns the byte length of the word that starts here. Its first `end` bytes are already
    /// known to belong to it.
    fn word_length(&mut self, mut end: usize) -> usize {
        let rest = self.rest;
        loop {
            end += rest[end..]
                .bytes()
                .take_while(u8::is_ascii_alphanumeric)
                .count();
            let (word, after) = rest.split_at(end);
            let Some(c) = after.chars().next() else {
                return end;
            };
            end += match c {
                // A backslash escapes these marks, as in LaTeX's `\&`.
                '\\' => 1 + usize::from(after[1..].starts_with(['\\', '|', '&', '{', '}'])),
                // Dashes stay in the word (`e-3`) unless they form an arrow (`a->5`).
                '-' if end > 0 => match scan_dashes(after) {
                    (_, true) => return end,
                    (length, false) => length,
                },
                _ if !is_blank(c) && mark_of(c).is_none() => c.len_utf8(),
                _ => match self.continuation_length(word, after) {
                    Some(length) => length,
                    None => return end,
                },
            };
        }
    }

    /// Returns how many bytes of `after` still belong to `word`, although `after` begins with white
    /// space or a mark. Returns `None` if the word ends here.
    fn continuation_length(&mut self, word: &str, after: &str) -> Option<usize> {
        let mut characters = after.chars();
        let c = characters.next()?;
        let next = characters.as_str();
        let is_digit = |c: char| c.is_ascii_digit();
        let leading_digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        match c {
            // Braces belong to an escape or a LaTeX expression: `\u{a0}`, `\frac{1}{2}`, `x_{1}`.
            '{' if word.ends_with(['_', '^', '}']) || word.starts_with(['\\', '$', '*']) => {
                text_before_close(next, '}').map(|inside| inside.len() + 2)
            }
            // Parentheses belong to the name in `p(x)` and `P(1)=0.4`, but hold a weight in
            // `a(45)`.
            '(' if word.ends_with(char::is_alphabetic) => {
                let inside = text_before_close(next, ')')
                    .filter(|inside| !inside.contains([' ', ',', '[', '{']))?;
                let is_defined = next[inside.len() + 1..].trim_start().starts_with('=');
                (is_defined || !is_number(inside)).then_some(inside.len() + 2)
            }
            // A full-width bracket belongs to the name in `频率（次）`, but not in `a（45）`.
            '（' if word.ends_with(char::is_alphabetic) => {
                let inside = text_before_close(next, '）')?;
                let is_name = !is_number(inside) && !inside.contains([' ', ',', '，']);
                is_name.then_some(inside.len() + 2 * c.len_utf8())
            }
            _ if !word.ends_with(is_digit) => None,
            ',' if next.starts_with(is_digit) => self.digits_after_comma(word, after),
            // A no-break or thin space before exactly three digits separates thousands.
            '\u{a0}' | '\u{202f}' | '\u{2009}' if leading_digits(next) == 3 => Some(c.len_utf8()),
            // A fraction may have spaces around its slash: `1 / 8`.
            ' ' if next.starts_with("/ ") && leading_digits(&next[2..]) > 0 => Some(3),
            // The percent sign belongs to the number in `35 %`, but is the next symbol in
            // `35 %: 4`.
            _ if is_blank(c) && word.starts_with(|c| is_digit(c) || c == '.') => {
                let rest = next.strip_prefix('%')?;
                (!rest.starts_with([':', '='])).then_some(c.len_utf8())
            }
            _ => None,
        }
    }

    /// Returns how many bytes of `after`, which begins with a comma, form one number with `word`.
    /// The comma joins in `0,35`, but not in `1,2,3`, nor in `a:1,2:5`, where the `2` is a symbol.
    fn digits_after_comma(&mut self, word: &str, after: &str) -> Option<usize> {
        if after.len() > self.commas_join_within {
            return None;
        }
        let run = after.find(|c| !matches!(c, '0'..='9' | ',' | '.'));
        let length = after[..run.unwrap_or(after.len())]
            .trim_end_matches([',', '.'])
            .len();
        let whole = &self.rest[..word.len() + length];
        if parse_number(whole) == Err(NumberError::Malformed)
            || after[length..].starts_with([':', '='])
        {
            self.commas_join_within = after.len() - length;
            return None;
        }
        Some(length)
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        loop {
            let before = self.rest.len();
            self.skip_blanks();
            let blanks = before - self.rest.len();
            let first = self.rest.chars().next()?;
            let (length, kind) = if let (length, true) = scan_dashes(self.rest) {
                (length, TokenKind::Mark(Punctuation::KeyValue))
            } else if let Some(mark) = mark_of(first) {
                if self.acts_as_mark(first, blanks) {
                    (first.len_utf8(), TokenKind::Mark(mark))
                } else {
                    (self.word_length(first.len_utf8()), TokenKind::Word)
                }
            } else if let Some(length) = self.quotation_length(first) {
                (length, TokenKind::Quoted)
            } else {
                let length = self.word_length(0);
                (
                    length,
                    standalone_mark(&self.rest[..length]).map_or(TokenKind::Word, TokenKind::Mark),
                )
            };
            let text;
            (text, self.rest) = self.rest.split_at(length);
            self.previous = Some(Token {
                text,
                kind,
                space_before: blanks,
            });
            if !is_latex_layout_command(text) {
                return self.previous;
            }
        }
    }
}

/// Returns the offset of the first `close` in `text` that is neither doubled nor escaped.
fn closing_quote(text: &str, close: char) -> Option<usize> {
    let mut characters = text.char_indices().peekable();
    while let Some((offset, c)) = characters.next() {
        if c == '\\' {
            characters.next();
        } else if c == close && characters.next_if(|&(_, next)| next == close).is_none() {
            return Some(offset);
        }
    }
    None
}

/// Checks whether a cell can end just before `rest`: at the end of the line, white space or a mark.
fn ends_cell(rest: &str) -> bool {
    rest.is_empty()
        || rest.starts_with(|c| is_blank(c) || mark_of(c).is_some() || "-.*".contains(c))
}

/// Checks whether `c` is white space, or a zero-width character left by copying from a web page. A
/// tab does not count, because it separates columns.
fn is_blank(c: char) -> bool {
    (c.is_whitespace() && c != '\t')
        || matches!(c, '\u{200b}' | '\u{200e}' | '\u{2060}' | '\u{feff}')
}

/// Classifies the punctuation characters that end a word even without white space, as in `a:5`.
fn mark_of(c: char) -> Option<Punctuation> {
    match c {
        ':' | '=' | '→' | '⇒' | '⟶' | '↦' | '：' | '＝' => Some(Punctuation::KeyValue),
        '(' | '[' | '{' | '（' | '［' | '｛' => Some(Punctuation::Open),
        ')' | ']' | '}' | '）' | '］' | '｝' => Some(Punctuation::Close),
        ',' | '，' | '、' => Some(Punctuation::Comma),
        ';' | '；' => Some(Punctuation::Semicolon),
        '\t' | '|' | '│' | '┃' | '║' | '&' => Some(Punctuation::Bar),
        _ => None,
    }
}

/// Classifies punctuation that is a mark only as a word of its own: the `-` of `a - 5`, not of
/// `-5`.
fn standalone_mark(word: &str) -> Option<Punctuation> {
    match word {
        "-" | "--" | "–" | "—" | "…" => Some(Punctuation::KeyValue),
        "*" | "+" | "#" | "•" | "◦" | "▪" | "●" | "‣" | "·" => Some(Punctuation::Bullet),
        r"\\" => Some(Punctuation::Semicolon),
        _ => (word.len() > 1 && word.bytes().all(|byte| byte == b'.'))
            .then_some(Punctuation::KeyValue),
    }
}

/// Returns the byte length of the leading dashes, `=` or arrow (`->`, `-->`, `=>`) of `text`, and
/// whether it is an arrow.
fn scan_dashes(text: &str) -> (usize, bool) {
    let shaft = if text.starts_with('=') {
        1
    } else {
        text.bytes().take_while(|&byte| byte == b'-').count()
    };
    let is_arrow = shaft > 0 && text[shaft..].starts_with('>');
    (shaft + usize::from(is_arrow), is_arrow)
}

/// Returns the text before the bracket `close`, if that is near the start. Braces may nest.
fn text_before_close(text: &str, close: char) -> Option<&str> {
    let mut depth = 0;
    let (end, _) = text
        .char_indices()
        .take(MAX_ENCLOSED_CHARS)
        .find(|&(_, c)| {
            depth += i32::from(c == '{') - i32::from(c == '}');
            c == close && (close != '}' || depth < 0)
        })?;
    Some(&text[..end])
}

/// Checks whether `text` contains an ASCII digit.
pub fn has_digit(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
}
