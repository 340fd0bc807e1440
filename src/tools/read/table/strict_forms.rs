//! Splits texts in which every line has the same simple format, so that nothing needs guessing:
//! this program's own output (`a 45` or `a:45`), plain CSV or TSV (`a,45`), and `name: value`.
//! These formats are tried before the heuristics in `split.rs`.

use super::cell::{Cell, Separator};
use super::sheet::Sheet;
use crate::tools::problem::escape::is_label;
use crate::tools::read::numbers::number::is_number;
use crate::tools::read::tokens::has_digit;
use crate::tools::read::wrappers::inside_wrapper;
use std::iter;

/// Splits `text` into rows of cells, or returns `None` if it has none of the strict formats.
pub fn split_strictly(text: &str) -> Option<Sheet<'_>> {
    split_own_format(text, ' ')
        .or_else(|| split_own_format(text, ':'))
        .or_else(|| split_delimited(text, '\t'))
        .or_else(|| split_delimited(text, ';'))
        .or_else(|| split_delimited(text, ','))
        .or_else(|| split_every_line(text, split_name_and_value))
}

/// Builds a sheet by applying `split` to each non-blank line. Returns `None` if any line fails.
fn split_every_line<'a, Cells: IntoIterator<Item = Cell<'a>>>(
    text: &'a str,
    mut split: impl FnMut(&'a str) -> Option<Cells>,
) -> Option<Sheet<'a>> {
    let mut sheet = Sheet::new(text);
    for line in text
        .lines()
        .map(str::trim_end)
        .filter(|line| !line.is_empty())
    {
        sheet.push(line, split(line)?);
    }
    Some(sheet)
}

/// Reads lines of a symbol, `separator` and a number, as this program prints them. Returns `None`
/// if most symbols look like the markup of a pasted table, as in `a-> 4\nb-> 2`.
fn split_own_format(text: &str, separator: char) -> Option<Sheet<'_>> {
    let mut sheet = split_every_line(text, |line| split_own_row(line, separator))?;
    let mut with_markup = 0;
    for name in sheet.cells().iter().step_by(2) {
        let label = name.text;
        let has_marks = !label.bytes().all(|byte| byte.is_ascii_alphanumeric());
        if has_marks && !name.is_single_char() && label.contains(char::is_alphanumeric) {
            // `a:4,b:2` is two pairs, and not the symbol `a:4,b` with the weight 2.
            let holds_pair = separator == ':'
                && label
                    .split([':', ',', ';', '，', '、', '；'])
                    .skip(1)
                    .any(is_number);
            if holds_pair && label.contains([',', ';', '，', '、', '；']) {
                return None;
            }
            with_markup += usize::from(holds_pair || has_markup(label));
        }
    }
    sheet.is_own_format = true;
    (2 * with_markup <= sheet.row_count()).then_some(sheet)
}

/// Splits `line` into a symbol and the number at its end, with one `separator` between them.
fn split_own_row(line: &str, separator: char) -> Option<[Cell<'_>; 2]> {
    let digits = line
        .bytes()
        .rev()
        .take_while(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'/' | b'%'));
    let (label, value) = line.split_at(line.len() - digits.count());
    let label = label.strip_suffix(separator)?;
    let cell_separator = match separator {
        ':' => Separator::KeyValue,
        _ => Separator::Space,
    };
    let value = Cell::verbatim(value, cell_separator);
    (is_label(label) && value.is_number)
        .then_some([Cell::verbatim(label, Separator::LineStart), value])
}

/// Checks whether `label` seems to include markup, as `a->`, `1.`, `{a` and `**a**` do. A name such
/// as `f(x)` does not count.
fn has_markup(label: &str) -> bool {
    let call = label.rsplit_once('(');
    let is_call = call
        .is_some_and(|(name, inside)| !name.is_empty() && !inside.starts_with(char::is_numeric));
    let ends_with_markup = label.ends_with(['>', '-', '.', ')', ']', '*', '$', '→']) && !is_call;
    // U+200B is the zero-width space, which text copied from a web page may contain.
    let starts_with_markup = label.starts_with(['{', '\u{200b}']);
    ends_with_markup || starts_with_markup || inside_wrapper(label).is_some()
}

/// Checks whether `text` is one alphanumeric word (`s1`), or several without digits (`New York`).
fn is_plain(text: &str) -> bool {
    let is_word = |word: &str| !word.is_empty() && word.chars().all(char::is_alphanumeric);
    is_word(text) || (text.split(' ').all(is_word) && !has_digit(text))
}

/// Reads two or more lines such as `Symbol,Count\na,4`. All must have the same number of cells,
/// each a number or plain words, and every line but the first must contain a number.
fn split_delimited(text: &str, delimiter: char) -> Option<Sheet<'_>> {
    let mut width = None;
    let sheet = split_every_line(text, |line| {
        let separators = iter::once(Separator::LineStart).chain(iter::repeat(Separator::Comma));
        let cells = line
            .split(delimiter)
            .zip(separators)
            .map(|(text, separator)| Cell::verbatim(text, separator));
        let cells: Vec<_> = cells.collect();
        let is_clear = |cell: &Cell| {
            is_plain(cell.text)
                || (cell.is_number
                    && !cell.text.contains([',', ' ', '\t'])
                    && !cell.text.ends_with('\''))
        };
        let has_value = width.is_none() || cells.iter().any(|cell| cell.is_number);
        let fits = *width.get_or_insert(cells.len()) == cells.len() && cells.iter().all(is_clear);
        (cells.len() > 1 && has_value && fits).then_some(cells)
    });
    sheet.filter(|sheet| sheet.row_count() > 1)
}

/// Splits a line such as `New York: 3` into a plain name and a number.
fn split_name_and_value(line: &str) -> Option<[Cell<'_>; 2]> {
    let (name, value) = line
        .split_once(": ")
        .filter(|(name, value)| is_plain(name) && !value.contains([',', ' ', '\t']))?;
    Some([
        Cell::verbatim(name, Separator::LineStart),
        Cell::verbatim(value, Separator::KeyValue),
    ])
    .filter(|[_, value]| value.is_number)
}
