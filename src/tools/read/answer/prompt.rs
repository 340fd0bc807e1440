//! Separates a program's prompt from its answer.
//!
//! A prompt usually has no line end, and piped input is not echoed. The first row of the answer
//! then lands on the prompt's line, as in `Enter letters: A 3`.

use super::entries::{EntryOwner, SymbolIndex};
use crate::tools::read::slices::offset_in;
use crate::tools::read::table::codes::is_bit;
use crate::tools::read::tokens::{has_digit, Token, TokenKind, Tokens};

/// A prompt comes at the start of the output, so only this many lines are searched.
const MAX_PROMPT_LINES: usize = 8;

/// How many pieces of a line are examined. A prompt is short, but a line may hold a whole answer.
const MAX_PROMPT_PARTS: usize = 64;

/// Splits `text` into everything up to the end of a prompt, and the answer after it. Returns `None`
/// and all of `text` if no prompt shares a line with the first row.
pub fn split_prompt<'a>(text: &'a str, names: &SymbolIndex) -> (Option<&'a str>, &'a str) {
    let mut start = 0;
    for line in text.split_inclusive('\n').take(MAX_PROMPT_LINES) {
        let marked = punctuated_prompt_length(line, names);
        let end = marked + unpunctuated_prompt_length(&line[marked..], names);
        let rest = line[end..].trim();
        let below = text[start + line.len()..].trim_start();
        let has_row = end > 0 && has_digit(rest);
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
    }
    (None, text)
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
    for part in line.split_inclusive(ENDS).take(MAX_PROMPT_PARTS) {
        let is_arrow = length > 0 && part.trim() == ">";
        if !is_arrow
            && !part
                .strip_suffix(ENDS)
                .is_some_and(|words| names.is_prose(words))
        {
            break;
        }
        length += part.len();
    }
    length
}

/// Returns the byte length of a prompt without closing punctuation, such as `Enter letters` in
/// `Enter letters A 3`. The line must end with a symbol and its value; otherwise returns 0.
fn unpunctuated_prompt_length(line: &str, names: &SymbolIndex) -> usize {
    let tokens = Tokens::new(line, /* commas_join */ false).filter(|token| !token.is_mark());
    let [ref words @ .., name, value] = Vec::from_iter(tokens.take(MAX_PROMPT_PARTS))[..] else {
        return 0;
    };
    let is_word =
        |word: &Token| word.kind == TokenKind::Word && !word.text.starts_with(char::is_numeric);
    let is_prompt = words
        .first()
        .is_some_and(|first| names.is_prose(first.text))
        && words.iter().all(is_word)
        && value.text.starts_with(|c: char| c.is_ascii_digit())
        && matches!(names.look_up(name.text.as_bytes()), EntryOwner::Symbol(_));
    if is_prompt {
        offset_in(line, name.text)
    } else {
        0
    }
}
