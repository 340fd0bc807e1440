//! Strips Markdown and LaTeX markup from a text before it is parsed as a list or a table.
//!
//! A wrapper is a pair of delimiters such as `**...**`, or a line prefix such as `> `; they are
//! listed in `wrappers.rs`. The same characters can also be symbols of the problem, so each
//! heuristic here decides which is meant. No line is added or removed, so line numbers in messages
//! stay right.

use std::borrow::Cow;

use super::document::Document;
use super::numbers::number::is_number;
use super::table::strict_forms::split_strictly;
use super::tokens::has_digit;
use super::wrappers::{strip_delimiters, WrapperScope, WRAPPERS};

/// The most layers of wrappers that are stripped. Each layer takes a pass over the whole text, so
/// the limit keeps the time linear.
const MAX_LAYERS: usize = 24;

/// The characters that may separate a symbol from its value.
const SEPARATORS: [char; 6] = [' ', ':', '=', '(', ',', ';'];

/// Returns `document` with its wrappers stripped. A table in one of the exact formats of
/// `table/strict_forms.rs` is returned unchanged, because punctuation there is always a symbol.
pub fn strip_wrappers(document: &Document) -> Cow<'_, Document> {
    let mut text = Cow::from(&document.text);
    for _ in 0..MAX_LAYERS {
        match strip_outer_layer(&text) {
            Some(inner) => text = inner.into(),
            None => break,
        }
    }
    if text.len() == document.text.len() || split_strictly(&document.text).is_some() {
        return Cow::Borrowed(document);
    }
    Cow::Owned(Document {
        name: document.name.clone(),
        text: text.into_owned(),
        original_text: Some(document.text.clone()),
        has_invalid_bytes: document.has_invalid_bytes,
    })
}

/// Strips one layer from `text`: sentence-ending full stops if there are any, or else the first of
/// `WRAPPERS` that applies. Returns `None` if there is nothing to strip.
fn strip_outer_layer(text: &str) -> Option<String> {
    if text.contains(['.', '。', '．']) && text.lines().any(|line| strip_full_stop(line) != line)
    {
        return Some(map_lines(text, strip_full_stop));
    }
    for &(open, close, scope) in WRAPPERS {
        let inner = match scope {
            WrapperScope::EveryRow if wraps_every_row(text, open, close) => {
                map_lines(text, |line| unwrap_row(line, open, close).unwrap_or(line))
            }
            WrapperScope::Lines | WrapperScope::Line | WrapperScope::Pair
                if text.contains(open) =>
            {
                strip_delimiter_pairs(text, open, close, scope)
            }
            _ => continue,
        };
        if inner.len() < text.len() {
            return Some(inner);
        }
    }
    None
}

fn map_lines<'a>(text: &'a str, change: impl Fn(&'a str) -> &'a str) -> String {
    Vec::from_iter(text.split('\n').map(change)).join("\n")
}

/// Returns the text between `open` and `close`, if they wrap all of `line`. Quotes must enclose a
/// symbol and its value: `"a 5"` is a wrapped row, but `"a" "5"` is two quoted cells.
fn unwrap_row<'a>(line: &'a str, open: &str, close: &str) -> Option<&'a str> {
    let line = line.trim_start();
    if close.is_empty() {
        // A blank line in a Markdown block quote is `>` without the space.
        let is_blank = line == open.trim_end();
        return if is_blank {
            Some("")
        } else {
            line.strip_prefix(open)
        };
    }
    let inside = strip_delimiters(line.trim_end(), open, close)?;
    (inside.contains(SEPARATORS) && !inside.contains(close)).then_some(inside)
}

/// Checks whether `open` and `close` wrap every line that has a digit. Lines that begin with a
/// capitalised word, such as `Table 1` or `Total 100`, are exempt.
fn wraps_every_row(text: &str, open: &str, close: &str) -> bool {
    let mut wrapped = Vec::new();
    let mut has_title = false;
    for line in text.lines() {
        match unwrap_row(line, open, close) {
            Some(inside) => wrapped.push(inside),
            None if !has_digit(line) => {}
            None if begins_with_word(line) => has_title = true,
            None => return false,
        }
    }
    match wrapped[..] {
        [] => false,
        [only] => !has_title && !begins_with_value(only),
        _ => true,
    }
}

/// Checks whether `line` begins with a capital letter, and its first three characters are letters.
fn begins_with_word(line: &str) -> bool {
    line.starts_with(char::is_uppercase) && line.chars().take(3).all(char::is_alphabetic)
}

/// Checks whether `rest` starts with a value. If so, the character before it is a symbol and not a
/// bullet, as with `>` in `> 5, a 3` and `+` in `+ (4), a (2)`.
fn begins_with_value(rest: &str) -> bool {
    let rest = rest.trim_start();
    if let Some(bracketed) = rest.strip_prefix(['(', '[', '（']) {
        // A bracket with more than a number in it, as in `- (0, 4), (1, 2)`, is a whole pair.
        let inside = bracketed.split([')', ']', '）']).next().unwrap_or_default();
        return is_number(inside.trim()) && !inside.contains(", ");
    }
    let after_arrow = rest.trim_start_matches([' ', '-', '>']);
    rest.starts_with(['：', '＝'])
        || after_arrow.starts_with(|c: char| c.is_numeric() || ".,;:=→".contains(c))
}

/// Removes each pair of `open` and `close` delimiters that is markup, so that `**a** 5` becomes
/// `a 5`. A pair may span lines only if `scope` is `Lines`.
fn strip_delimiter_pairs(text: &str, open: &str, close: &str, scope: WrapperScope) -> String {
    // A delimiter is not markup if it touches a letter or digit (`a*b`), a quote (`'*'`), or a
    // character that escapes or repeats it.
    let quotes = if open.len() == 1 { "\"'`" } else { "\"'" };
    let is_attached = |c: char| c.is_alphanumeric() || quotes.contains(c) || open.starts_with(c);
    let mut plain = String::new();
    for piece in text.split_inclusive(|c| c == '\n' && scope != WrapperScope::Lines) {
        let mut rest = piece;
        while let Some((before, tail)) = rest.split_once(open) {
            let Some((inside, after)) = tail.split_once(close) else {
                break;
            };
            plain += before;
            let is_apart = !plain.ends_with(is_attached)
                && (after.starts_with('\\') || !after.starts_with(is_attached));
            if is_apart && is_wrapped_content(inside, open, scope) {
                plain += inside.trim_matches(' ');
            } else {
                plain.extend([open, inside, close]);
            }
            rest = after;
        }
        plain += rest;
    }
    plain
}

/// Checks whether the text `inside` two delimiters shows that they are markup and not two symbols.
/// The asterisks are markup in `*a: 5*`, but symbols in `* 5, * 3`.
fn is_wrapped_content(inside: &str, open: &str, scope: WrapperScope) -> bool {
    match scope {
        WrapperScope::Pair => {
            has_digit(inside)
                && inside.contains(SEPARATORS)
                && inside.trim_matches(SEPARATORS) == inside
                && !inside.starts_with(char::is_numeric)
        }
        _ => open.starts_with('\\') || inside.contains(|c: char| c.is_alphanumeric() || c == '_'),
    }
}

/// Removes a full stop that follows a closing bracket, quote or asterisk, as in `(a, 4).`. After a
/// digit the stop is kept as part of the number, unless it is full-width, as in `4、2。`.
fn strip_full_stop(line: &str) -> &str {
    if let Some(rest) = line.trim_end().strip_suffix(['。', '．']) {
        if rest.ends_with(|c: char| c.is_ascii_digit() || "%％)]}）］｝".contains(c)) {
            return rest;
        }
    }
    match line.trim_end().strip_suffix('.') {
        Some(rest) if rest.ends_with([')', ']', '}', '`', '"', '\'', '*']) => rest,
        _ => line,
    }
}
