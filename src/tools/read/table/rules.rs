//! The guesses that reading a table may make. In each function the first that applies decides,
//! so the surer ones stand in front. `tests.rs` has an example of each.

use super::cell::Cell;
use super::headings::is_header;
use super::horizontal::across;
use super::layout::{Layout, Pair, TableSearch};
use super::line_roles::{LineContext, LineRole};
use super::names::{marks_around, words_before, NameAffixes};
use super::records::records;
use super::reshape::{cells_under_a_header, drop_padding, lists_in_a_sentence, part_lists};
use super::sheet::{Sheet, SheetRow};
use super::vertical::down;
use crate::tools::error::Result;

/// `sheet`, with its cells cut into other rows if its lines are not the table's.
pub fn reshaped(sheet: Sheet) -> Sheet {
    cells_under_a_header(&sheet)
        .or_else(|| lists_in_a_sentence(&sheet))
        .or_else(|| drop_padding(&sheet))
        .or_else(|| part_lists(&sheet))
        .unwrap_or(sheet)
}

/// The columns of the sheet.
pub fn layout(search: TableSearch) -> Result<Layout> {
    if let Some(layout) = records(search)? {
        return Ok(layout);
    }
    Ok(across(search)?.unwrap_or_else(|| down(search)))
}

/// The role of a line that the layout did not take.
pub fn role_outside(line: &LineContext) -> LineRole {
    // Whoever reads an answer judges what is left out.
    if line.search.is_answer && (line.row().filled()[0].is_word() || is_attempt(line.row())) {
        LineRole::Remark
    } else if line.end.is_none() || line.is_crowded || line.is_broken_row() {
        LineRole::Broken
    } else if !line.is_like_its_neighbour() && (line.is_clear_header() || line.is_prose()) {
        LineRole::Remark
    } else {
        LineRole::Doubtful
    }
}

/// A role, and the test that gives it.
type EndRule = (LineRole, fn(&LineContext) -> bool);

#[rustfmt::skip]
const TABLE_ENDS: &[EndRule] = &[
    (LineRole::Doubtful, |line| line.counts_the_rows()),
    (LineRole::Remark, |line| line.is_empty_total()),
    (LineRole::Doubtful, |line| line.has_no_room_in_the_code()),
    (LineRole::Doubtful, |line| line.is_caption()),
    (LineRole::Total, |line| line.says_total() && line.stands_out() && line.adds_up() == Some(true)),
    (LineRole::LikelyTotal, |line| line.may_be_total() && line.adds_up() == Some(true)),
    (LineRole::Doubtful, |line| line.is_other_total()),
    (LineRole::WrongTotal, |line| line.is_wrong_total()),
];

/// In an answer a wrong row must be judged, and so only a sentence, a count or a total is no row.
#[rustfmt::skip]
const ANSWER_ENDS: &[EndRule] = &[
    (LineRole::Remark, |line| line.is_odd() && !line.pairs[0].1.is_number && line.row().cells.len() > 2),
    (LineRole::Remark, |line| line.is_empty_total() || (line.pairs[0].1.is_word() && line.counts_the_rows())),
];

/// One of the `ends` of the layout that is no row after all, with its role. The test goes before
/// the end, since a total adds up only once a caption at the other end is gone.
pub fn role_at_end<'a, 's>(
    ends: &[LineContext<'a, 's>],
) -> Option<(LineContext<'a, 's>, LineRole)> {
    let rules = if ends.first()?.search.is_answer {
        ANSWER_ENDS
    } else {
        TABLE_ENDS
    };
    rules
        .iter()
        .find_map(|&(role, applies)| Some((*ends.iter().find(|it| applies(it))?, role)))
}

/// What stands around every name of `pairs` and is no part of any, if something does.
pub fn wrapping(search: TableSearch, pairs: &[Pair]) -> Option<NameAffixes> {
    // The reader of an answer finds a known symbol after any words.
    let has_words = || pairs.iter().all(|(name, _)| name.text.contains(' '));
    if pairs.len() < 2 || search.sheet.is_printed || (search.is_answer && has_words()) {
        return None;
    }
    marks_around(pairs).or_else(|| words_before(search, pairs))
}

/// Whether `row` is a student's, with a broken value or none. It is judged like the others.
pub fn is_attempt(row: SheetRow) -> bool {
    let name = row.cells[0];
    let rest = &row.cells[1..];
    let is_prose = |cell: &Cell| cell.text.len() > 2 && !cell.text.contains(['0', '1']);
    let is_short = rest.len() < 2 && !rest.iter().any(is_prose);
    name.is_single() && !name.is_number && is_short && !is_header(&row.filled())
}
