//! The order in which the heuristics for reading a table are tried. In each function the first that
//! applies decides, so the more reliable ones come first. `EXAMPLES` in `tests.rs` has an input for
//! each.
//!
//! An "answer" is a table of codes that is to be checked. Its wrong rows must reach the checker, so
//! fewer of its lines are set aside here.

use super::cell::Cell;
use super::headings::is_header;
use super::horizontal::horizontal_layout;
use super::layout::{Layout, Pair, TableSearch};
use super::line_roles::{LineContext, LineRole};
use super::names::{find_shared_leading_words, find_shared_punctuation, NameAffixes};
use super::records::record_layout;
use super::reshape::{
    drop_padding, lists_in_a_sentence, regroup_stacked_cells, split_into_two_lists,
};
use super::sheet::{Sheet, SheetRow};
use super::vertical::vertical_layout;
use crate::tools::error::Result;

/// Regroups the cells of `sheet` if its lines are not the table's rows, as in `u v w 7 4 2`.
/// Otherwise returns the sheet unchanged.
pub fn reshape_sheet(sheet: Sheet) -> Sheet {
    regroup_stacked_cells(&sheet)
        .or_else(|| lists_in_a_sentence(&sheet))
        .or_else(|| drop_padding(&sheet))
        .or_else(|| split_into_two_lists(&sheet))
        .unwrap_or(sheet)
}

/// Arranges the sheet's cells in columns, reading it as records (`{sym: u, count: 7}`), as a
/// horizontal table (`u v w\n7 4 2`), or else as a vertical one (`u 7\nv 4`).
pub fn find_layout(search: TableSearch) -> Result<Layout> {
    if let Some(layout) = record_layout(search)? {
        return Ok(layout);
    }
    Ok(horizontal_layout(search)?.unwrap_or_else(|| vertical_layout(search)))
}

/// Classifies a line that the layout did not use.
pub fn classify_unused_line(line: &LineContext) -> LineRole {
    if line.search.is_answer
        && (line.row().filled_cells()[0].is_word() || is_attempted_row(line.row()))
    {
        // The caller judges the lines that are left out of an answer.
        LineRole::Ignored
    } else if line.end.is_none() || line.has_too_many_skipped || line.is_malformed_row() {
        // `see the book` between two rows, or `w two` right below them.
        LineRole::Malformed
    } else if line.is_clear_header() {
        // `Symbol Count` above the rows.
        LineRole::Ignored
    } else if !line.search.is_answer && (line.may_be_row() || line.has_more_numbers_than_table()) {
        // `new line 7` right below the rows.
        LineRole::Ambiguous
    } else if line.is_prose() {
        // `Taken from the book`
        LineRole::Ignored
    } else {
        // `Source: Cormen et al. 2009`, below a blank line.
        LineRole::Remark
    }
}

/// A role, and the test that a line must pass to get that role.
type EndRule = (LineRole, fn(&LineContext) -> bool);

/// The rules for a first or last line that was read as data but may be something else. Unless they
/// say otherwise, the examples go with the rows `u 7\nv 4`.
#[rustfmt::skip]
const TABLE_END_RULES: &[EndRule] = &[
    // `n = 2` above the rows, or `(2 rows)` below them.
    (LineRole::Remark, |line| line.states_row_count()),
    // `Total,,11`, where the column of weights is empty.
    (LineRole::Ignored, |line| line.is_empty_total()),
    // `Page 10` below the complete code `u 0\nv 1`.
    (LineRole::Remark, |line| line.is_caption_of_code()),
    // `Figure 3`
    (LineRole::Remark, |line| line.is_caption()),
    // `Total 11`
    (LineRole::Total, |line| line.is_labelled_total() && line.stands_out() && line.adds_up() == Some(true)),
    // `Yhteensä 11`, which may be a symbol, or "total" in another language.
    (LineRole::Ambiguous, |line| line.may_be_total() && line.adds_up() == Some(true)),
    // `Total bits: 12`
    (LineRole::Remark, |line| line.totals_something_else()),
    // `Total 12`
    (LineRole::WrongTotal, |line| line.is_wrong_total()),
    // `Seite 9` below the rows `Paris,7\nRome,4`.
    (LineRole::Ambiguous, |line| line.is_laid_out_differently()),
];

/// The rules for the first or last line of an answer. A wrong row must be kept for the checker, so
/// only a sentence, a row count or an empty total is removed.
#[rustfmt::skip]
const ANSWER_END_RULES: &[EndRule] = &[
    // A sentence, such as `Done in no time`.
    (LineRole::Ignored, |line| line.is_odd() && !line.pairs[0].1.is_number && line.row().cells.len() > 2),
    // A `Total` without a codeword, or `(2 rows)`.
    (LineRole::Ignored, |line| line.is_empty_total() || (line.pairs[0].1.is_word() && line.states_row_count())),
];

/// Returns one of `ends` that is not data after all, with its role. Each rule is tried on both ends
/// before the next rule, because a total adds up only once a caption at the other end is gone.
pub fn classify_end<'a, 's>(
    ends: &[LineContext<'a, 's>],
) -> Option<(LineContext<'a, 's>, LineRole)> {
    let rules = if ends.first()?.search.is_answer {
        ANSWER_END_RULES
    } else {
        TABLE_END_RULES
    };
    rules
        .iter()
        .find_map(|&(role, applies)| Some((*ends.iter().find(|line| applies(line))?, role)))
}

/// Returns the prefix and suffix that all names in `pairs` share and that are not part of the
/// symbols, as in `P(u)` and `P(v)`, or `Count of u` and `Count of v`.
pub fn find_name_affixes(search: TableSearch, pairs: &[Pair]) -> Option<NameAffixes> {
    // The caller that reads an answer knows the symbols, and skips leading words itself.
    let has_words = || pairs.iter().all(|(name, _)| name.text.contains(' '));
    if pairs.len() < 2 || search.sheet.is_own_format || (search.is_answer && has_words()) {
        return None;
    }
    find_shared_punctuation(pairs).or_else(|| find_shared_leading_words(search, pairs))
}

/// Checks whether `row` is an attempted row of an answer whose codeword is malformed or missing,
/// such as `c 1O` or just `c`. Such a row is judged like the others.
pub fn is_attempted_row(row: SheetRow) -> bool {
    let name = row.cells[0];
    let rest = &row.cells[1..];
    // Three or more bytes without a 0 or 1 are a word and not a mistyped codeword.
    let is_prose = |cell: &Cell| cell.text.len() > 2 && !cell.text.contains(['0', '1']);
    let is_short = rest.len() < 2 && !rest.iter().any(is_prose);
    name.is_single_char() && !name.is_number && is_short && !is_header(&row.filled_cells())
}
