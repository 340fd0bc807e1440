//! The assignment, whole. Begin with `solve.rs`, which counts, builds, walks and prints.

// The algorithm.
pub mod code;
pub mod forest;
pub mod solve;
pub mod tree;
pub mod weights;

// The input.
pub mod letters;
pub mod source;
pub mod text;
mod utf16;

// The program around them.
pub mod console;
pub mod error;
pub mod program;
pub mod spelling;

#[cfg(test)]
pub mod tests;
