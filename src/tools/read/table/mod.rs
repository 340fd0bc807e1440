//! Tables as people paste them, read by their structure.
//!
//! Lines become cells (`sheet`, `style`, `split`). A shape that fits all the rows makes columns of
//! them (`records`, `across`, `down`), and two columns are chosen (`choose`). Whatever is left
//! over is accounted for (`margins`), and the values are read as `weights` or `codes`.

mod across;
pub mod cell;
pub mod choose;
pub mod codes;
mod down;
pub mod find;
pub mod headings;
pub mod layout;
pub mod margins;
mod names;
mod pairs;
mod records;
pub mod sheet;
mod split;
mod style;
pub mod weights;

#[cfg(test)]
mod tests;
