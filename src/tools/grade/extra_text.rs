//! `--ignore-extra`: the text that a friendly program prints around its answer.

use crate::lab::letters::LETTERS;
use crate::tools::check::format_faults::without_colour;
use crate::tools::print::excerpt::lines;

/// Whether `got` is `expected` but for colour, blank lines, prompts, headings and footers. Text
/// may stand above and below the rows, and between the halves of an answer that `has_two_lists`.
pub fn is_same_but_for_extra(expected: &[u8], got: &[u8], has_two_lists: bool) -> bool {
    let rows = plain_lines(expected);
    let got = plain_lines(got);
    let mut rest = &got[..];
    for list in rows.chunks((rows.len() / (1 + usize::from(has_two_lists))).max(1)) {
        // A prompt has no line end, so the first row may follow it on its line.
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

/// The rows of an answer about the letters A to F, without the extra text around them. A row that
/// follows a prompt on its line, as in `Enter a letter: A 15`, loses the prompt.
pub fn letter_rows(output: &[u8]) -> Vec<String> {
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

/// Whether `line` is a letter and one more word. A broken row such as `A null` is still a row.
fn is_letter_and_value(line: &str) -> bool {
    let value = line
        .strip_prefix(LETTERS)
        .and_then(|rest| rest.strip_prefix([' ', ':']));
    value.is_some_and(|value| !value.contains(' '))
}

/// The `A 15` or `A:15` that ends `line`, if only a prompt comes before it.
fn row_after_prompt(line: &str) -> Option<&str> {
    let before_value = line.trim_end_matches(|c: char| c.is_ascii_digit());
    let prompt = before_value
        .strip_suffix([' ', ':'])?
        .strip_suffix(LETTERS)?;
    let is_row = before_value.len() < line.len() && !prompt.ends_with(char::is_alphabetic);
    (is_row && is_prompt(prompt)).then(|| &line[prompt.len()..])
}

/// The lines of `output` that are not blank, without colour codes.
fn plain_lines(output: &[u8]) -> Vec<String> {
    let text = without_colour(&String::from_utf8_lossy(output));
    let filled = lines(text.as_bytes()).filter(|line| !line.is_empty());
    filled
        .map(|line| String::from_utf8_lossy(line).into_owned())
        .collect()
}

/// Whether `text` is empty, or is one or more prompts such as `Enter a letter: ` or `> > > `.
fn is_prompt(text: &str) -> bool {
    let is_mark = text.contains(['>', '?']) && text.chars().all(|c| ">? ".contains(c));
    let is_apart =
        !text.ends_with(char::is_numeric) && text.contains(|c: char| !c.is_alphanumeric());
    text.is_empty() || is_mark || (is_apart && has_word(text))
}

/// Whether `line` is a rule such as `-----`, a prompt, or words. A line that could be one more
/// row, such as `Z 1` or `DCB 7`, is not extra.
fn is_extra(line: &str) -> bool {
    let is_rule = line.chars().count() > 2 && !line.contains(char::is_alphanumeric);
    is_rule || is_prompt(line) || has_word(line)
}

fn has_word(text: &str) -> bool {
    let has_digit = text.contains(char::is_numeric);
    text.split(|c: char| !c.is_alphabetic()).any(|word| {
        let names_a_tree = has_digit && word.chars().all(|c| matches!(c, 'A'..='F'));
        word.len() > 1 + usize::from(has_digit) && word.chars().count() > 1 && !names_a_tree
    })
}
