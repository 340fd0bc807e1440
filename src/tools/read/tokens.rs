//! A line of a table or a list as words, quotations and marks. Each byte is looked at a
//! bounded number of times.

use super::numbers::number::{is_number, parse_number, NumberError};
use super::wrappers::is_frame;
use crate::tools::problem::escape::QUOTES;

/// What a mark may do between two cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    /// What an item of a list begins with.
    Bullet,
}

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A name or a number.
    Word,
    /// Anything between a pair of quotes.
    Quoted,
    /// Punctuation, unless it turns out to be a symbol.
    Mark(Punctuation),
}

/// One piece of a line.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    /// A slice of the line, with any quotes.
    pub text: &'a str,
    /// What it is.
    pub kind: TokenKind,
    /// How many bytes of white space come before it.
    pub blanks: usize,
}

impl Token<'_> {
    /// Whether it is punctuation.
    pub fn is_mark(&self) -> bool {
        matches!(self.kind, TokenKind::Mark(_))
    }

    /// Whether it is that `mark`.
    pub fn is(&self, mark: Punctuation) -> bool {
        self.kind == TokenKind::Mark(mark)
    }
}

/// The tokens of one line.
pub struct Tokens<'a> {
    rest: &'a str,
    /// A comma between digits may belong to a number, once no more than this is left of the line.
    commas_join_within: usize,
    /// The closing quotes that the rest of the line is known to lack.
    unclosed: [bool; QUOTES.len()],
    previous: Option<Token<'a>>,
    /// How many full-width brackets are open.
    wide_brackets: usize,
}

impl<'a> Tokens<'a> {
    /// With `commas_join`, `0,35` and `1,000` are one word each.
    pub fn new(line: &'a str, commas_join: bool) -> Self {
        Self {
            rest: line,
            commas_join_within: if commas_join { usize::MAX } else { 0 },
            unclosed: Default::default(),
            previous: None,
            wide_brackets: 0,
        }
    }

    /// The length of the quotation that begins here. A quote that is not closed at the end of
    /// a cell is an ordinary character.
    fn quotation(&mut self, first: char) -> Option<usize> {
        let pair = QUOTES.iter().position(|&(open, _)| open == first)?;
        let close = QUOTES[pair].1;
        let inside = &self.rest[first.len_utf8()..];
        let mut end = None;
        if !self.unclosed[pair] {
            end = closing_quote(inside, close);
            self.unclosed[pair] = end.is_none();
        }
        // A lone quote or backslash is often put in quotes just as it is.
        let second = inside.char_indices().nth(1).filter(|&(_, c)| c == close);
        let mut ends = end.into_iter().chain(second.map(|(at, _)| at));
        let end = ends.find(|&at| ends_cell(&inside[at + close.len_utf8()..]))?;
        Some(first.len_utf8() + end + close.len_utf8())
    }

    /// Passes over blanks, and over LaTeX's spaces after a comma: `a=1,\ b=2`.
    fn skip_blanks(&mut self) {
        let is_close = !self.rest.starts_with(is_blank);
        self.rest = self.rest.trim_start_matches(is_blank);
        let Some(rest) = [r"\ ", r"\,", r"\;"]
            .iter()
            .find_map(|it| self.rest.strip_prefix(it))
        else {
            return;
        };
        let is_before_name = rest
            .trim_start()
            .starts_with(|c: char| c.is_alphabetic() || c == '\\');
        if self.is_after_comma() && (is_close || is_before_name) {
            self.rest = rest.trim_start_matches(is_blank);
        }
    }

    /// Whether `first`, which begins here after `blanks` bytes of white space, acts as a mark.
    /// The full-width `＝` and brackets do so only where they bind or enclose something, as in
    /// `a＝4` and `a（4）`. In `＝ 4, （ 2` they are ordinary symbols.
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
                let is_gap = |c| is_blank(c) || mark_of(c).is_some();
                let encloses = content.is_some_and(|c| !is_gap(c));
                self.wide_brackets += usize::from(encloses);
                encloses
            }
            '）' | '］' | '｝' if self.wide_brackets > 0 => {
                self.wide_brackets -= 1;
                true
            }
            // With no bracket open, it may still end the number of a row: `1） a 4`.
            '）' | '］' | '｝' => {
                touches_previous && self.previous.is_some_and(|token| is_number(token.text))
            }
            _ => true,
        }
    }

    fn is_after_comma(&self) -> bool {
        self.previous.is_some_and(|token| token.text == ",")
    }

    /// The length of the word that begins here, whose first `end` bytes are known to be in it.
    fn word(&mut self, mut end: usize) -> usize {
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
                '\\' => 1 + usize::from(after[1..].starts_with(['\\', '|', '&', '{', '}'])),
                '-' if end > 0 => match dashes(after) {
                    (_, true) => return end,
                    (length, false) => length,
                },
                _ if !is_blank(c) && mark_of(c).is_none() => c.len_utf8(),
                _ => match self.continuation(word, after) {
                    Some(length) => length,
                    None => return end,
                },
            };
        }
    }

    /// How much of `after` belongs to `word` although it begins with a blank or a mark.
    fn continuation(&mut self, word: &str, after: &str) -> Option<usize> {
        let mut characters = after.chars();
        let c = characters.next()?;
        let next = characters.as_str();
        let is_digit = |c: char| c.is_ascii_digit();
        let leading_digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        match c {
            // `\u{a0}`, `\frac{1}{2}`, `x_{1}`
            '{' if word.ends_with(['_', '^', '}']) || word.starts_with(['\\', '$', '*']) => {
                enclosed(next, '}').map(|inside| inside.len() + 2)
            }
            // `p(x)` and `P(1)=0.4`, but not `a(45)`
            '(' if word.ends_with(char::is_alphabetic) => {
                let inside =
                    enclosed(next, ')').filter(|inside| !inside.contains([' ', ',', '[', '{']))?;
                let is_defined = next[inside.len() + 1..].trim_start().starts_with('=');
                (is_defined || !is_number(inside)).then_some(inside.len() + 2)
            }
            // A full-width bracket belongs to the name in `频率（次）`, but not in `a（45）`.
            '（' if word.ends_with(char::is_alphabetic) => {
                let inside = enclosed(next, '）')?;
                let is_name = !is_number(inside) && !inside.contains([' ', ',', '，']);
                is_name.then_some(inside.len() + 2 * c.len_utf8())
            }
            _ if !word.ends_with(is_digit) => None,
            ',' if next.starts_with(is_digit) => self.digits_after_comma(word, after),
            // Spaces that do not break, between thousands.
            '\u{a0}' | '\u{202f}' | '\u{2009}' if leading_digits(next) == 3 => Some(c.len_utf8()),
            // `1 / 8`
            ' ' if next.starts_with("/ ") && leading_digits(&next[2..]) > 0 => Some(3),
            // `35 %`, unless that sign is the next symbol.
            _ if is_blank(c) && word.starts_with(|c| is_digit(c) || c == '.') => {
                let rest = next.strip_prefix('%')?;
                (!rest.starts_with([':', '='])).then_some(c.len_utf8())
            }
            _ => None,
        }
    }

    /// How much of `after`, which begins with a comma, makes one number with `word`.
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
            let (length, kind) = if let (length, true) = dashes(self.rest) {
                (length, TokenKind::Mark(Punctuation::KeyValue))
            } else if let Some(mark) = mark_of(first) {
                if self.acts_as_mark(first, blanks) {
                    (first.len_utf8(), TokenKind::Mark(mark))
                } else {
                    (self.word(first.len_utf8()), TokenKind::Word)
                }
            } else if let Some(length) = self.quotation(first) {
                (length, TokenKind::Quoted)
            } else {
                let length = self.word(0);
                (
                    length,
                    standing_mark(&self.rest[..length]).map_or(TokenKind::Word, TokenKind::Mark),
                )
            };
            let text;
            (text, self.rest) = self.rest.split_at(length);
            self.previous = Some(Token { text, kind, blanks });
            if !is_frame(text) {
                return self.previous;
            }
        }
    }
}

/// Where the quote `close` stands in `text`, if it is not doubled or escaped.
fn closing_quote(text: &str, close: char) -> Option<usize> {
    let mut characters = text.char_indices().peekable();
    while let Some((at, c)) = characters.next() {
        if c == '\\' {
            characters.next();
        } else if c == close && characters.next_if(|&(_, next)| next == close).is_none() {
            return Some(at);
        }
    }
    None
}

/// Whether a cell can end before `rest`.
fn ends_cell(rest: &str) -> bool {
    rest.is_empty()
        || rest.starts_with(|c| is_blank(c) || mark_of(c).is_some() || "-.*".contains(c))
}

/// White space but the tab, and what a web page leaves between words unseen.
fn is_blank(c: char) -> bool {
    (c.is_whitespace() && c != '\t')
        || matches!(c, '\u{200b}' | '\u{200e}' | '\u{2060}' | '\u{feff}')
}

/// The marks that end a word.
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

/// The marks that are marks only when they stand alone.
fn standing_mark(word: &str) -> Option<Punctuation> {
    match word {
        "-" | "--" | "–" | "—" | "…" => Some(Punctuation::KeyValue),
        "*" | "+" | "#" | "•" | "◦" | "▪" | "●" | "‣" | "·" => Some(Punctuation::Bullet),
        r"\\" => Some(Punctuation::Semicolon),
        _ => (word.len() > 1 && word.bytes().all(|byte| byte == b'.'))
            .then_some(Punctuation::KeyValue),
    }
}

/// The length of the dashes that `text` begins with, or of the arrow, and whether it is one.
fn dashes(text: &str) -> (usize, bool) {
    let shaft = if text.starts_with('=') {
        1
    } else {
        text.bytes().take_while(|&byte| byte == b'-').count()
    };
    let is_arrow = shaft > 0 && text[shaft..].starts_with('>');
    (shaft + usize::from(is_arrow), is_arrow)
}

/// What `text` holds before `close`, if that comes soon. Braces may hold others.
fn enclosed(text: &str, close: char) -> Option<&str> {
    let mut depth = 0;
    let (end, _) = text.char_indices().take(60).find(|&(_, c)| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        c == close && (close != '}' || depth < 0)
    })?;
    Some(&text[..end])
}

/// Whether `text` holds one of 0 to 9.
pub fn has_digit(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
}
