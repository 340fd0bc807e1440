//! Reads a row as any number of symbol-value pairs: `a 45`, or `a:45, b:13 and c:12`.

use super::cell::{Cell, Separator};
use super::headings::has_value_heading_word;
use super::sheet::SheetRow;
use crate::tools::read::slices::span_of;

/// A row's first pair must start within this many cells. That allows an introductory phrase, and
/// limits how often a long row is parsed again from another start.
const MAX_LABEL_CELLS: usize = 16;

/// The pairs of one row.
pub struct Pairs<'s> {
    /// Each symbol and its value.
    pub cells: Vec<[&'s Cell<'s>; 2]>,
    /// A skipped label with a number in it, or a skipped word for "and", which needs a notice.
    pub skipped_words: Option<&'s str>,
}

/// Reads `row` as pairs, which may follow a label as in `Counts: a 4, b 2`. Returns `None` if the
/// row has another form.
pub fn parse_pairs(row: SheetRow) -> Option<Pairs> {
    let cells = row.filled_cells();
    (0..cells.len().min(MAX_LABEL_CELLS))
        .find_map(|start| parse_after_label(row.line, &cells, start))
}

/// Reads `cells[start..]` as pairs, provided that the cells before `start` can be a label.
fn parse_after_label<'s>(line: &'s str, cells: &[&'s Cell<'s>], start: usize) -> Option<Pairs<'s>> {
    let mut pairs = parse_alternating(&cells[start..])?;
    if start == 0 {
        return Some(pairs);
    }
    let label = &cells[..start];
    let separator = cells[start].separator;
    // `1. a 4, b 2`
    let is_numbering =
        start == 1 && (label[0].text.ends_with('.') || separator == Separator::Close);
    let is_words = label
        .iter()
        .all(|cell| cell.is_word() || (cell.is_number && separator == Separator::KeyValue));
    let has_several_pairs = pairs.cells.len() > 1;
    // `map[a:4]`
    let is_before_bracket =
        separator == Separator::Open && (has_several_pairs || !cells[start].is_number);
    // `Tally: a 4, b 2`
    let is_leading_phrase = is_words && separator < Separator::Comma;
    let is_label = is_before_bracket || (has_several_pairs && (is_numbering || is_leading_phrase));
    let text = span_of(line, label[0].text, label[start - 1].text);
    // A lower-case label could be a symbol that has lost its value, as in `the of 2 fig 3`.
    let [first_name, first_value] = pairs.cells.first()?;
    let is_clear = separator == Separator::Open
        || is_numbering
        || has_value_heading_word(text)
        || pairs.cells.iter().all(|[name, _]| name.is_single_char())
        || (text.starts_with(char::is_uppercase)
            && !first_name.text.starts_with(char::is_uppercase))
        || (separator == Separator::KeyValue && first_value.separator != separator);
    if text.contains(char::is_numeric) {
        pairs.skipped_words = Some(text);
    }
    // The `W[a]=4, W` before `[b]=2`, or the `a(?), b` before `(2)`, has a pair that cannot be read.
    let has_pair = label
        .iter()
        .any(|cell| cell.is_number && cell.separator == Separator::KeyValue)
        || span_of(line, label[0].text, first_name.text).contains("),");
    (is_label && is_clear && !has_pair).then_some(pairs)
}

/// Reads all of `cells` as alternating symbols and values, or returns `None`.
fn parse_alternating<'s>(mut cells: &[&'s Cell<'s>]) -> Option<Pairs<'s>> {
    let mut pairs = Pairs {
        cells: Vec::new(),
        skipped_words: None,
    };
    loop {
        cells = match *cells {
            [] => return Some(pairs),
            [name, value, ref rest @ ..] if value.is_number => {
                let before = pairs
                    .cells
                    .last()
                    .map_or(Separator::LineStart, |_| name.separator);
                let after = rest
                    .first()
                    .map_or(Separator::LineStart, |next| next.separator);
                // A number is a symbol only if it is quoted, or bound more tightly to its value
                // than to its other neighbours, as in `1: 4, 2: 3`.
                let is_quoted = name.quote.is_some() && value.quote.is_none();
                let is_symbol = !name.is_number || is_quoted || value.separator < before.min(after);
                // In `a 4 b, 2`, the comma separates `b` from the value that it would need.
                let is_cut_off = value.separator >= Separator::Comma && before < value.separator;
                let is_bound_to_previous_pair = before <= Separator::Open;
                if !is_symbol || is_bound_to_previous_pair || is_cut_off {
                    return None;
                }
                pairs.cells.push([name, value]);
                rest
            }
            // Skip the `and` before the last pair.
            [word, name, _] if !pairs.cells.is_empty() && is_conjunction(word, name) => {
                if word.text != "and" {
                    pairs.skipped_words = Some(word.text);
                }
                &cells[1..]
            }
            _ => return None,
        };
    }
}

/// Checks whether `word`, which comes before the last symbol `name`, means "and". Any word is
/// accepted before a one-character symbol, so that `a 4, b 2 und c 1` can be read too.
fn is_conjunction(word: &Cell, name: &Cell) -> bool {
    word.is_word()
        && name.separator == Separator::Space
        && (word.text == "and" || name.is_single_char())
}
