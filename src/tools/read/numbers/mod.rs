//! Weights as people write them, read exactly: no floating point is involved.
//!
//! A number that can be read in two ways is an error or gets a warning.

pub mod list;
pub mod number;
pub mod scale;
pub mod spelling;

#[cfg(test)]
mod tests;
