//! Readers: from bytes to problems. They know nothing of trees, and print nothing but prompts.

pub mod answer;
pub mod bits;
mod bulk;
pub mod document;
pub mod guess;
pub mod input;
pub mod letters;
pub mod message;
pub mod numbers;
mod stretch;
pub mod table;
mod tally;
mod tokens;

use crate::lab::error::Warning;

/// What was read, and what the user should be told about the reading.
pub type Noted<T> = (T, Vec<Warning>);
