//! Builds Huffman trees and codes for an alphabet of any size. Nothing here does I/O.
//!
//! The input is one weight for each symbol, and a `Convention`: the choices, such as how to break
//! ties, on which textbooks differ. The output is a `CodeTree`, and from it a `Code` with a
//! codeword for each symbol. The default convention gives the same tree as the lab's solution in
//! `src/lab/`.
//!
//! Read `tree.rs` first, then `convention.rs`, `queues.rs` and `code.rs`. `canonical.rs` and
//! `length_limited.rs` are other ways to choose codewords and their lengths, and `properties.rs`
//! and `stats.rs` analyse a finished code.
//!
//! No function recurses down a tree, because a tree can be as deep as its alphabet is large.

pub mod canonical;
pub mod code;
pub mod convention;
pub mod histogram;
pub mod length_limited;
pub mod properties;
pub mod queues;
pub mod stats;
pub mod tree;
pub mod tree_of_code;
pub mod weights;

#[cfg(test)]
mod tests;
