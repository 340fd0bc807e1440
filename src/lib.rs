//! Huffman coding for a university lab.

pub mod coding;
#[cfg(test)]
mod random;
