//! Recognises the extra text that a friendly program prints around its answer: prompts, headings,
//! footers, blank lines and colour codes. `--ignore-extra` forgives such text.
//!
//! A row is one line of the answer itself, such as `A 15`. A line that could be a wrong or surplus
//! row must never count as extra text, or a wrong answer would pass.

use crate::lab::letters::LETTERS;
use crate::tools::check::format_errors::strip_colour;
use crate::tools::lines::lines;

/// Returns whether `got` equals `expected` apart from extra text. Extra text may come above and
/// below the rows. If the answer `has_two_lists` (frequencies, then codes), it may also come
/// between the two halves.
pub fn equals_ignoring_extra(expected: &[u8], got: &[u8], has_two_lists: bool) -> bool {
    let rows = plain_lines(expected);
    let got = plain_lines(got);
    let mut rest = &got[..];
    let list_count = if has_two_lists { 2 } else { 1 };
    let rows_per_list = (rows.len() / list_count).max(1);
    for list in rows.chunks(rows_per_list) {
        // A prompt has no line end, so the first row may share its line, as in
        // `Enter letters: A 15`.
        let begins_list = |start: usize| {
            rest[start]
                .strip_suffix(list[0].as_str())
                .is_some_and(is_prompt)
                && rest[start + 1..].starts_with(&list[1..])
        };
        let extras = rest.iter().take_while(|line| is_extra(line)).count();
        match (0..rest.len().min(extras + 1)).find(|&start| begins_list(start)) {
            Some(start) => rest = &rest[start + list.len()..],
            None => return false,
        }
    }
    rest.iter().all(|line| is_extra(line))
}

/// Extracts the rows of an answer about the letters A to F, and drops the extra text. A prompt in
/// front of a row, as in `Enter a letter: A 15`, is removed.
pub fn extract_letter_rows(output: &[u8]) -> Vec<String> {
    let mut rows = Vec::new();
    for line in plain_lines(output) {
        if let Some(row) = row_after_prompt(&line) {
            rows.push(row.to_owned());
        } else if is_letter_and_value(&line) || !is_extra(&line) {
            rows.push(line);
        }
    }
    rows
}

/// Returns whether `line` is a letter from A to F and one more word. This keeps a broken row such
/// as `A null` from being dropped as extra text.
fn is_letter_and_value(line: &str) -> bool {
    let value = line
        .strip_prefix(LETTERS)
        .and_then(|rest| rest.strip_prefix([' ', ':']));
    value.is_some_and(|value| !value.contains(' '))
}

/// Returns the row, such as `A 15` or `A:15`, at the end of `line`, if at most a prompt comes
/// before it. `> A 15` gives `A 15`, but `TOTAL OF 15` gives `None`, because that `F` ends a word.
fn row_after_prompt(line: &str) -> Option<&str> {
    let before_value = line.trim_end_matches(|c: char| c.is_ascii_digit());
    let prompt = before_value
        .strip_suffix([' ', ':'])?
        .strip_suffix(LETTERS)?;
    let is_row = before_value.len() < line.len() && !prompt.ends_with(char::is_alphabetic);
    (is_row && is_prompt(prompt)).then(|| &line[prompt.len()..])
}

/// Returns the non-blank lines of `output`, without colour codes.
fn plain_lines(output: &[u8]) -> Vec<String> {
    let text = strip_colour(&String::from_utf8_lossy(output));
    let non_blank = lines(text.as_bytes()).filter(|line| !line.is_empty());
    non_blank
        .map(|line| String::from_utf8_lossy(line).into_owned())
        .collect()
}

/// Returns whether `text` is empty, or is one or more prompts such as `Enter a letter: ` or
/// `> > > `.
fn is_prompt(text: &str) -> bool {
    let is_symbols_only = text.contains(['>', '?']) && text.chars().all(|c| ">? ".contains(c));
    // A prompt in words must be distinguishable from the row after it. So it needs a space or
    // punctuation, and must not end in a digit, as `Count: 1` does.
    let is_separated =
        !text.ends_with(char::is_numeric) && text.contains(|c: char| !c.is_alphanumeric());
    text.is_empty() || is_symbols_only || (is_separated && has_word(text))
}

/// Returns whether `line` is a horizontal rule such as `-----`, a prompt, or words. A line that
/// could be one more row, such as `Z 1` or `DCB 7`, is not extra.
fn is_extra(line: &str) -> bool {
    let is_rule = line.chars().count() > 2 && !line.contains(char::is_alphanumeric);
    is_rule || is_prompt(line) || has_word(line)
}

/// Returns whether `text` contains a word of at least two letters, as `Codes:` and `Total 38` do.
///
/// Text with a digit could be a row, so the test is then stricter. The word must be longer than two
/// bytes, which rules out `AA 3`. It must also not consist of the letters A to F, because `DCB 7`
/// looks like the row of a merged tree.
fn has_word(text: &str) -> bool {
    let has_digit = text.contains(char::is_numeric);
    text.split(|c: char| !c.is_alphabetic()).any(|word| {
        let names_a_tree = has_digit && word.chars().all(|c| matches!(c, 'A'..='F'));
        let min_bytes = if has_digit { 3 } else { 2 };
        word.len() >= min_bytes && word.chars().count() > 1 && !names_a_tree
    })
}
