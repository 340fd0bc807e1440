//! Reads tables of weights or codewords in the many formats that people type or paste: CSV,
//! Markdown, LaTeX, JSON, a program's output, or a sentence from an exercise.
//!
//! The input is a `Document`. `weights::read_table` turns it into a `Problem`, and
//! `codes::read_code_table` into a `CodeTable`. Both also return notices about what they left out.
//! Read `find.rs` first, which drives the steps below, and then `rules.rs`, which orders the
//! heuristics of steps 2, 3, 5 and 6.
//!
//! After `read::unwrap` has removed markup such as `**...**`, the steps are:
//!
//! 1. Split the text into a `Sheet`, which is rows of cells. `strict_forms` handles the formats
//!    that need no guessing. Any other text goes to `split`, in the style that `split_style` finds.
//! 2. Regroup the cells if the lines are not the table's rows (`reshape`).
//! 3. Arrange the cells in columns, called a `Layout`. The first of `records`, `horizontal` and
//!    `vertical` that fits is used, and there are no other layouts.
//! 4. Choose the symbol column and the value column (`choose_columns`).
//! 5. Set aside titles, headers and totals, and reject malformed rows (`line_roles`).
//! 6. Strip a prefix or suffix that all names share, as in `P(a)` and `P(b)` (`names`).
//!
//! A line is left out, or a column chosen, only where the input shows why. Anything that leaves two
//! readings is an error.
//!
//! In this folder's examples, `\n` stands for a line break and `\t` for a tab.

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
mod validate;
mod vertical;
pub mod weights;

#[cfg(test)]
mod pasted_tests;
#[cfg(test)]
mod tests;
