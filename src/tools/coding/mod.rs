//! Weights → tree → code, for any alphabet and convention. It does no I/O and knows no flags.
//!
//! Every method builds the same tree, which by default is the lab's. Nothing recurses on depth.

pub mod canonical;
pub mod code;
pub mod convention;
pub mod histogram;
pub mod length_limited;
pub mod properties;
pub mod queues;
pub mod stats;
pub mod tree;
pub mod weights;

#[cfg(test)]
mod tests;
