//! Weights → tree → code, for any alphabet and convention. It does no I/O and knows no flags.

pub mod canonical;
pub mod checks;
pub mod code;
pub mod convention;
pub mod histogram;
pub mod limited;
pub mod queues;
pub mod stats;
pub mod tree;
pub mod weights;

#[cfg(test)]
mod tests;
