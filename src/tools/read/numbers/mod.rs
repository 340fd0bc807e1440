//! Weights as people write them, read exactly: no floating point is involved.
//!
//! A number that can be read in two ways is an error or gets a warning.

pub mod list;
pub mod locale;
pub mod number;
pub mod scale;

#[cfg(test)]
mod tests;
