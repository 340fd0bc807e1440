//! Readers: from bytes to problems. They know nothing of trees.

// The lab's letters.
mod guess;
pub mod letters;
pub mod source;
mod tally;
pub mod text;
mod utf16;

// The other kinds of input.
pub mod answer;
pub mod bits;
pub mod document;
pub mod message;
pub mod numbers;
pub mod table;

#[cfg(test)]
pub mod tests;
