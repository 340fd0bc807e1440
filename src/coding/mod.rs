//! The core: weights → tree → code. It does no I/O and knows no flags.

pub mod canonical;
pub mod checks;
pub mod code;
pub mod forest;
pub mod histogram;
pub mod limited;
pub mod stats;
pub mod ties;
pub mod tree;
pub mod weights;

#[cfg(test)]
mod tests;
