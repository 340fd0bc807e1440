//! The prompt that a program prints before its answer.

use super::entries::{EntryOwner, SymbolIndex};
use crate::tools::read::slices::offset_in;
use crate::tools::read::table::codes::is_bit;
use crate::tools::read::tokens::{has_digit, Token, TokenKind, Tokens};

/// A prompt has no line end, so the first row follows it on its line.
pub fn split_prompt<'a>(text: &'a str, names: &SymbolIndex) -> (Option<&'a str>, &'a str) {
    let mut start = 0;
    for line in text.split_inclusive('\n').take(8) {
        let marked = marked_prompt(line, names);
        let end = marked + bare_prompt(&line[marked..], names);
        let rest = line[end..].trim();
        let below = text[start + line.len()..].trim_start();
        let has_row = end > 0 && has_digit(rest);
        // Words that the next row begins with too are no prompt: `Symbol: A, Code: 0`.
        if has_row && first_word(line) == first_word(below) {
            break;
        }
        // Nor is a title, such as `Lab 9: Huffman`.
        let is_numbered = rest.starts_with(char::is_numeric)
            && !rest.chars().all(is_bit)
            && !below.starts_with(char::is_numeric);
        let is_worded = names.is_prose(rest.split([' ', ':']).next().unwrap_or_default());
        if has_row && !is_numbered && !is_worded {
            let (prompt, answer) = text.split_at(start + end);
            return (Some(prompt.trim()), answer.trim_start());
        } else if has_digit(line) && !line.split(' ').any(|word| names.is_prose(word)) {
            break;
        }
        start += line.len();
    }
    (None, text)
}

fn first_word(text: &str) -> Option<&str> {
    text.split(|c: char| !c.is_alphanumeric())
        .find(|word| !word.is_empty())
}

/// The length of the prompts that `line` begins with, if each ends in a mark: `Letters? > `.
fn marked_prompt(line: &str, names: &SymbolIndex) -> usize {
    const ENDS: [char; 3] = [':', '?', '>'];
    let mut length = 0;
    for part in line.split_inclusive(ENDS).take(64) {
        let is_arrow = length > 0 && part.trim() == ">";
        if !is_arrow && !part.strip_suffix(ENDS).is_some_and(|it| names.is_prose(it)) {
            break;
        }
        length += part.len();
    }
    length
}

/// The length of a prompt that just stops, before a symbol and its value.
fn bare_prompt(line: &str, names: &SymbolIndex) -> usize {
    let tokens = Tokens::new(line, false).filter(|token| !token.is_mark());
    let [ref words @ .., name, value] = Vec::from_iter(tokens.take(64))[..] else {
        return 0;
    };
    let is_word =
        |word: &Token| word.kind == TokenKind::Word && !word.text.starts_with(char::is_numeric);
    let is_prompt = words
        .first()
        .is_some_and(|first| names.is_prose(first.text))
        && words.iter().all(is_word)
        && value.text.starts_with(|c: char| c.is_ascii_digit())
        && matches!(names.owner(name.text.as_bytes()), EntryOwner::Symbol(_));
    if is_prompt {
        offset_in(line, name.text)
    } else {
        0
    }
}
