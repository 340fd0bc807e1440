//! The strict forms: texts in which every line splits the same way, with nothing to guess.

use super::cell::{Cell, Separator};
use super::sheet::Sheet;
use crate::tools::problem::escape::is_label;
use crate::tools::read::numbers::number::is_number;
use crate::tools::read::tokens::has_digit;
use crate::tools::read::wrappers::inside_wrapper;

/// The cells of `text`, if it has one of the forms.
pub fn strict_sheet(text: &str) -> Option<Sheet<'_>> {
    printed(text, ' ')
        .or_else(|| printed(text, ':'))
        .or_else(|| delimited(text, '\t'))
        .or_else(|| delimited(text, ';'))
        .or_else(|| delimited(text, ','))
        .or_else(|| every_line(text, named))
}

fn every_line<'a, Cells: IntoIterator<Item = Cell<'a>>>(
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

/// A symbol, a `separator` and a number, as this program prints them. If most symbols could be
/// the packaging of a pasted table, as `a->` or `1.` could, they are taken for that.
fn printed(text: &str, separator: char) -> Option<Sheet<'_>> {
    let mut sheet = every_line(text, |line| printed_row(line, separator))?;
    let mut packaged = 0;
    for name in sheet.cells().iter().step_by(2) {
        let label = name.text;
        let has_marks = !label.bytes().all(|byte| byte.is_ascii_alphanumeric());
        if has_marks && !name.is_single() && label.contains(char::is_alphanumeric) {
            let holds_pair = separator == ':'
                && label
                    .split([':', ',', ';', '，', '、', '；'])
                    .skip(1)
                    .any(is_number);
            if holds_pair && label.contains([',', ';', '，', '、', '；']) {
                return None;
            }
            packaged += usize::from(holds_pair || is_packaged(label));
        }
    }
    sheet.is_printed = true;
    (2 * packaged <= sheet.row_count()).then_some(sheet)
}

fn printed_row(line: &str, separator: char) -> Option<[Cell<'_>; 2]> {
    let digits = line
        .bytes()
        .rev()
        .take_while(|it| matches!(it, b'0'..=b'9' | b'.' | b'/' | b'%'));
    let (label, value) = line.split_at(line.len() - digits.count());
    let label = label.strip_suffix(separator)?;
    let gap = match separator {
        ':' => Separator::KeyValue,
        _ => Separator::Space,
    };
    let value = Cell::bare(value, gap);
    (is_label(label) && value.is_number).then_some([Cell::bare(label, Separator::Edge), value])
}

fn is_packaged(label: &str) -> bool {
    let call = label.rsplit_once('(');
    let is_call = call
        .is_some_and(|(name, inside)| !name.is_empty() && !inside.starts_with(char::is_numeric));
    (label.ends_with(['>', '-', '.', ')', ']', '*', '$', '→']) && !is_call)
        || label.starts_with(['{', '\u{200b}'])
        || inside_wrapper(label).is_some()
}

/// One word, or several with no digit among them.
fn is_plain(text: &str) -> bool {
    let is_word = |word: &str| !word.is_empty() && word.chars().all(char::is_alphanumeric);
    is_word(text) || (text.split(' ').all(is_word) && !has_digit(text))
}

/// As many numbers and plain words in every line, with a number in each below the first.
fn delimited(text: &str, delimiter: char) -> Option<Sheet<'_>> {
    let mut width = None;
    let sheet = every_line(text, |line| {
        let gaps = std::iter::once(Separator::Edge).chain(std::iter::repeat(Separator::Comma));
        let cells = line
            .split(delimiter)
            .zip(gaps)
            .map(|(text, gap)| Cell::bare(text, gap));
        let cells: Vec<_> = cells.collect();
        let is_clear =
            |it: &Cell| is_plain(it.text) || (it.is_number && !it.text.contains([',', ' ', '\t']));
        let has_value = width.is_none() || cells.iter().any(|cell| cell.is_number);
        let fits = *width.get_or_insert(cells.len()) == cells.len() && cells.iter().all(is_clear);
        (cells.len() > 1 && has_value && fits).then_some(cells)
    });
    sheet.filter(|sheet| sheet.row_count() > 1)
}

/// `name: value`
fn named(line: &str) -> Option<[Cell<'_>; 2]> {
    let (name, value) = line
        .split_once(": ")
        .filter(|(name, it)| is_plain(name) && !it.contains([',', ' ', '\t']))?;
    Some([
        Cell::bare(name, Separator::Edge),
        Cell::bare(value, Separator::KeyValue),
    ])
    .filter(|[_, value]| value.is_number)
}
