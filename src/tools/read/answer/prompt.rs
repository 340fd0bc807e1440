//! Says what a prompt is, for both `huffman check` and `huffman grade`, and separates a prompt from
//! the answer after it.
//!
//! A prompt usually has no line end, and piped input is not echoed. The first row of the answer
//! then lands on the prompt's line, as in `Enter letters: A 3`.

use super::entries::{EntryOwner, SymbolIndex};
use crate::tools::phrasing::is_digit;
use crate::tools::read::slices::offset_in;
use crate::tools::read::table::codes::is_bit;
use crate::tools::read::tokens::{has_digit, TokenKind, Tokens};

/// Returns whether `text` is empty, or is one or more prompts such as `Enter a letter: ` or
/// `> > > `.
pub fn is_prompt(text: &str) -> bool {
    let is_symbols_only = text.contains(['>', '?']) && text.chars().all(|c| ">? ".contains(c));
    // A prompt in words must be distinguishable from the row after it. So it needs a space or
    // punctuation, and must not end in a digit, as `Count: 1` does.
    let is_separated =
        !text.ends_with(char::is_numeric) && text.contains(|c: char| !c.is_alphanumeric());
    text.is_empty() || is_symbols_only || (is_separated && has_word(text))
}

/// Returns whether `text` contains a word of at least two letters, as `Codes:` and `Total 38` do.
///
/// Text with a digit could be a row, so the test is then stricter. The word must be longer than two
/// bytes, which rules out `AA 3`. It must also not consist of the letters A to F, because `DCB 7`
/// looks like the row of a merged tree.
pub fn has_word(text: &str) -> bool {
    let has_digit = text.contains(char::is_numeric);
    text.split(|c: char| !c.is_alphabetic()).any(|word| {
        let names_a_tree = has_digit && word.chars().all(|c| matches!(c, 'A'..='F'));
        let min_bytes = if has_digit { 3 } else { 2 };
        word.len() >= min_bytes && word.chars().count() > 1 && !names_a_tree
    })
}

/// Splits `text` into everything up to the end of a prompt, and the answer after it. Returns `None`
/// and all of `text` if there is no prompt that could be mistaken for part of a row.
pub fn split_prompt<'a>(text: &'a str, names: &SymbolIndex) -> (Option<&'a str>, &'a str) {
    let mut start = 0;
    let mut split = (None, text);
    for line in text.split_inclusive('\n') {
        let marked = punctuated_prompt_length(line, names);
        let end = marked + unpunctuated_prompt_length(&line[marked..], names);
        let rest = line[end..].trim();
        let has_row = end > 0 && has_digit(rest);
        let below = if has_row {
            text[start + line.len()..].trim_start()
        } else {
            ""
        };
        // Words that also begin the next line are a row label, as in `Symbol: A, Code: 0`.
        if has_row && first_word(line) == first_word(below) {
            break;
        }
        // In a title or a note, the supposed prompt is followed by an unrelated number (`Lab: 9`)
        // or by more words (`Name: Ada 42`), and not by a row.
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
        // A line such as `>` would otherwise be taken for a row whose value is missing.
        if end > 0 && !line.contains(char::is_alphanumeric) {
            split = (Some(text[..start].trim()), &text[start..]);
        }
    }
    split
}

fn first_word(text: &str) -> Option<&str> {
    text.split(|c: char| !c.is_alphanumeric())
        .find(|word| !word.is_empty())
}

/// Returns the byte length of the leading prompts of `line` that end in `:`, `?` or `>`, such as
/// `Letters? >`. Returns 0 if there are none.
fn punctuated_prompt_length(line: &str, names: &SymbolIndex) -> usize {
    const ENDS: [char; 3] = [':', '?', '>'];
    let mut length = 0;
    for part in line.split_inclusive(ENDS) {
        let Some(words) = part.strip_suffix(ENDS) else {
            break;
        };
        // A symbol may look like a prompt, as in the rows `apple: 01` and `> 10`.
        let is_symbol = match words.trim() {
            "" => {
                length == 0
                    && matches!(names.look_up(part.trim().as_bytes()), EntryOwner::Symbol(_))
            }
            _ => !names.is_prose(words),
        };
        if is_symbol || !is_prompt(part) {
            break;
        }
        length += part.len();
    }
    length
}

/// Returns the byte length of a prompt without closing punctuation, such as `Enter letters` in
/// `Enter letters A 3`. The line must end with a symbol and its value; otherwise returns 0.
fn unpunctuated_prompt_length(line: &str, names: &SymbolIndex) -> usize {
    let mut tokens = Tokens::new(line, /* commas_join */ false).filter(|token| !token.is_mark());
    let mut words = Vec::new();
    loop {
        match tokens.next() {
            Some(value) if value.text.starts_with(is_digit) => break,
            Some(word) if word.kind == TokenKind::Word => words.push(word.text),
            _ => return 0,
        }
    }
    match words[..] {
        [first, .., name]
            if tokens.next().is_none()
                && names.is_prose(first)
                && matches!(names.look_up(name.as_bytes()), EntryOwner::Symbol(_)) =>
        {
            offset_in(line, name)
        }
        _ => 0,
    }
}
