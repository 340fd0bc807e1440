//! Readers: from bytes to problems, code tables and answers.
//!
//! They know nothing of trees. They print only to someone at a keyboard, and return every other
//! warning as a value. Each takes time linear in its input.

pub mod answer;
pub mod bits;
pub mod document;
mod extent;
pub mod input;
mod letter_chunks;
mod letter_counter;
pub mod letters;
pub mod message;
pub mod numbers;
mod slices;
pub mod source;
pub mod table;
pub mod text;
mod tokens;
pub mod unwrap;
mod wrappers;
pub mod wrong_kind_hints;

#[cfg(test)]
pub mod tests;
