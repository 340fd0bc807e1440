//! The guesses that reading a table may make, in order. Of shapes, roles and names, the first
//! rule that applies decides. `tests.rs` has an example for each, which is misread without it.

use super::layout::{Layout, Pair, Search};
use super::roles::{Line, Role};
use super::sheet::Sheet;
use super::{across, down, names, records, reshape};
use crate::tools::error::Result;

/// What a rule does.
#[derive(Clone, Copy)]
pub enum Step {
    /// Cuts the cells into other rows, and says whether it did.
    Reshape(fn(&mut Sheet) -> Option<()>),
    /// Makes columns, if the rows have its shape.
    Shape(fn(Search) -> Result<Option<Layout>>),
    /// Gives a role to a line that the shape did not take.
    Outside(Role, fn(&Line) -> bool),
    /// Gives a role to the first or the last line that it did take. With none, that is a row.
    AtEnd(Role, fn(&Line) -> bool),
    /// Says how many bytes to take off the start and the end of every name.
    Name(fn(Search, &[Pair]) -> Option<names::Wrapping>),
}

/// A name, and a step.
pub type Rule = (&'static str, Step);

/// Every rule.
#[rustfmt::skip]
pub const RULES: &[Rule] = &[
    ("cells under a header", Step::Reshape(reshape::cells_under_a_header)),
    ("lists in a sentence", Step::Reshape(reshape::lists_in_a_sentence)),
    ("tabs that align", Step::Reshape(reshape::drop_padding)),
    ("lists on one line", Step::Reshape(reshape::part_lists)),

    ("records", Step::Shape(records::records)),
    ("across", Step::Shape(across::across)),
    ("down", Step::Shape(down::down)),

    ("among the rows", Step::Outside(Role::Broken, |line| line.end.is_none() || line.is_crowded)),
    ("broken row", Step::Outside(Role::Broken, |line| line.is_broken_row())),
    ("like its neighbour", Step::Outside(Role::Doubtful, |line| line.is_like_its_neighbour())),
    ("header", Step::Outside(Role::Remark, |line| line.is_clear_header())),
    ("title or sentence", Step::Outside(Role::Remark, |line| line.is_prose())),
    ("any other line", Step::Outside(Role::Doubtful, |_| true)),

    ("count of the rows", Step::AtEnd(Role::Doubtful, |line| line.counts_the_rows())),
    ("total with no value", Step::AtEnd(Role::Remark, |line| line.is_empty_total())),
    ("no room in the code", Step::AtEnd(Role::Doubtful, |line| line.has_no_room_in_the_code())),
    ("caption", Step::AtEnd(Role::Doubtful, |line| line.is_caption())),
    ("total", Step::AtEnd(Role::Total, |line| line.says_total() && line.stands_out() && line.adds_up() == Some(true))),
    ("total by its sum", Step::AtEnd(Role::LikelyTotal, |line| line.may_be_total() && line.adds_up() == Some(true))),
    ("total of something else", Step::AtEnd(Role::Doubtful, |line| line.is_other_total())),
    ("wrong total", Step::AtEnd(Role::WrongTotal, |line| line.is_wrong_total())),

    ("marks around each name", Step::Name(names::marks_around)),
    ("words before each name", Step::Name(names::words_before)),
];
