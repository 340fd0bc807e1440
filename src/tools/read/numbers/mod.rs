//! Weights as people write them, read exactly.

pub mod list;
pub mod number;
pub mod points;
pub mod scale;
