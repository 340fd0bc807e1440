//! `--ignore-extra`: the text that a friendly program prints around its answer.

use crate::tools::check::blemish::without_colour;
use crate::tools::print::excerpt::lines;

/// Whether `got` is `expected` but for colour, and for prompts, headings and footers. Those stand
/// above and below the rows, and between the halves of an answer that `has_two_lists`.
pub fn is_same_but_for_extra(expected: &[u8], got: &[u8], has_two_lists: bool) -> bool {
    let plain = |bytes| without_colour(&String::from_utf8_lossy(bytes));
    let expected = plain(expected);
    let got = plain(got);
    let [rows, got] = [&expected, &got].map(|text| {
        let lines = lines(text.as_bytes()).map(String::from_utf8_lossy);
        lines.collect::<Vec<_>>()
    });
    let mut rest = &got[..];
    for list in rows.chunks((rows.len() / (1 + usize::from(has_two_lists))).max(1)) {
        // A prompt has no line end, so the first row may follow it on its line.
        let begins_list = |start: usize| {
            rest[start].strip_suffix(&*list[0]).is_some_and(is_prompt)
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

fn is_prompt(text: &str) -> bool {
    let is_mark = matches!(text.trim(), ">" | ">>" | ">>>" | "?");
    let is_apart =
        !text.ends_with(char::is_numeric) && text.contains(|c: char| !c.is_alphanumeric());
    text.is_empty() || is_mark || (is_apart && has_word(text))
}

/// A blank line, a rule or words; never what could be one more row, such as `Z 1` or `DCB 7`.
fn is_extra(line: &str) -> bool {
    let is_rule = line.chars().count() > 2 && !line.contains(char::is_alphanumeric);
    line.is_empty() || is_rule || is_prompt(line) || has_word(line)
}

fn has_word(text: &str) -> bool {
    let has_digit = text.contains(char::is_numeric);
    text.split(|c: char| !c.is_alphabetic()).any(|word| {
        let names_a_tree = has_digit && word.chars().all(|c| matches!(c, 'A'..='F'));
        word.len() > 1 + usize::from(has_digit) && word.chars().count() > 1 && !names_a_tree
    })
}
