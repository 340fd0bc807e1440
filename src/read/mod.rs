//! Readers: from bytes to problems. They know nothing of trees.

mod guess;
pub mod letters;
pub mod source;
mod tally;
pub mod text;
mod utf16;

#[cfg(test)]
pub mod tests;
