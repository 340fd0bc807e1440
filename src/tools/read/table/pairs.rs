//! The shape that is pairs, any number to a row: `a 45`, or `a:45, b:13 and c:12`.

use super::cell::{Cell, Separator};
use super::headings::names_values;
use super::sheet::SheetRow;
use crate::tools::read::slices::spanning;

/// How many cells may lead up to the first pair of a row.
const LONGEST_LABEL: usize = 16;

/// A row as pairs.
pub struct Pairs<'s> {
    /// Each symbol and its value.
    pub cells: Vec<[&'s Cell<'s>; 2]>,
    /// Words before or among them that could have been meant as more.
    pub doubtful: Option<&'s str>,
}

/// `row` as pairs, perhaps after a label, if it is that.
pub fn pairs_of(row: SheetRow) -> Option<Pairs> {
    let cells = row.filled();
    (0..cells.len().min(LONGEST_LABEL)).find_map(|start| after_label(row.line, &cells, start))
}

/// The `cells` of `line` from `start` on as pairs, if those before can be their label.
fn after_label<'s>(line: &'s str, cells: &[&'s Cell<'s>], start: usize) -> Option<Pairs<'s>> {
    let mut pairs = pairs_from(&cells[start..])?;
    if start == 0 {
        return Some(pairs);
    }
    let label = &cells[..start];
    let gap = cells[start].gap;
    let is_numbering = start == 1 && (label[0].text.ends_with('.') || gap == Separator::Close);
    let is_words = label
        .iter()
        .all(|cell| cell.is_word() || (cell.is_number && gap == Separator::KeyValue));
    let is_label = (gap == Separator::Open && (pairs.cells.len() > 1 || !cells[start].is_number))
        || (pairs.cells.len() > 1 && (is_numbering || (is_words && gap < Separator::Comma)));
    let text = spanning(line, label[0].text, label[start - 1].text);
    let is_clear = gap == Separator::Open
        || names_values(text)
        || pairs.cells.iter().all(|[name, _]| name.is_single());
    if !is_clear || is_numbering || text.contains(char::is_numeric) {
        pairs.doubtful = Some(text);
    }
    is_label.then_some(pairs)
}

fn pairs_from<'s>(mut cells: &[&'s Cell<'s>]) -> Option<Pairs<'s>> {
    let mut pairs = Pairs {
        cells: Vec::new(),
        doubtful: None,
    };
    loop {
        cells = match *cells {
            [] => return Some(pairs),
            [name, value, ref rest @ ..] if value.is_number => {
                let before = pairs.cells.last().map_or(Separator::Edge, |_| name.gap);
                let after = rest.first().map_or(Separator::Edge, |next| next.gap);
                // A number is a symbol only where it is bound to its value more than to the rest.
                let is_quoted = name.quote.is_some() && value.quote.is_none();
                let is_symbol = !name.is_number || is_quoted || value.gap < before.min(after);
                let is_torn = value.gap >= Separator::Comma && before < value.gap;
                if !is_symbol || before <= Separator::Open || is_torn {
                    return None;
                }
                pairs.cells.push([name, value]);
                rest
            }
            // The `and` before the last pair, in any language.
            [word, name, _]
                if word.is_word()
                    && name.gap == Separator::Space
                    && !pairs.cells.is_empty()
                    && (word.text == "and" || name.is_single()) =>
            {
                if word.text != "and" {
                    pairs.doubtful = Some(word.text);
                }
                &cells[1..]
            }
            _ => return None,
        };
    }
}
