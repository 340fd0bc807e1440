//! Weights as people write them, read exactly.

pub mod list;
pub mod number;
pub mod scale;
pub mod spelling;

#[cfg(test)]
mod tests;
