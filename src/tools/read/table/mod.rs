//! Tables of weights or of codes, as people paste them. `find` takes these steps, in this order:
//!
//! 0. The text has lost its wrappers: see `read::unwrap`.
//! 1. The strict `strict_forms` split every line with no guessing: our own output, delimited cells, and
//!    `name: value`. Any other text is `split` at its gaps, in the `split_style` that most lines share.
//! 2. A few `reshape` rules may cut the cells into other rows.
//! 3. The first shape that fits makes columns: `records`, which are strict too, `horizontal`, `vertical`.
//! 4. Two columns are taken (`choose_columns`), with a warning if others could have been.
//! 5. Each line gets one of the `line_roles`: a row, a remark, a total, or an error.
//! 6. Words that stand around all the `names` are taken off, with a warning.
//!
//! `rules` has the guesses of steps 2, 3, 5 and 6 in the order in which they are tried. The
//! list of layouts is closed. No row with a number is dropped without a warning, but for a total
//! that says it is one. A reading that leaves more values `unread` than it keeps is refused.

mod causes;
pub mod cell;
mod choose_columns;
pub mod codes;
pub mod find;
pub mod headings;
mod horizontal;
pub mod layout;
pub mod line_roles;
mod names;
mod operators;
mod pairs;
mod records;
mod reshape;
pub mod rules;
pub mod sheet;
mod split;
mod split_style;
pub mod strict_forms;
mod unread;
mod validate;
mod vertical;
pub mod weights;

#[cfg(test)]
mod tests;
