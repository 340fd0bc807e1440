//! Parses everything that users give to the tools.
//!
//! A [`source::Source`] (a file, a pipe or the keyboard) goes in. Out comes a `Problem` (symbols
//! with their weights), a code table, a message, encoded bits, or a student's answer. Start with
//! `input.rs`, which chooses the reader for each value of `--input`.
//!
//! - `source`, `text`, `extent` and `document` open and decode input, and track line and column.
//! - `letters`, `letter_chunks` and `letter_counter` count the lab's letters A to F.
//! - `message` counts or stores the symbols of any message, and `bits` reads an encoded one.
//! - `wrappers`, `unwrap`, `tokens` and `slices` strip markup and split lines into tokens.
//! - `numbers`, `table` and `answer` parse lists of weights, tables, and answers to be checked.
//! - `detect` works out what an input holds when there is no `--input`, or when that one fails.
//!
//! The readers do not build Huffman trees, and each takes time linear in its input. They print only
//! when the user is typing at a terminal; all other warnings are returned to the caller.

pub mod answer;
pub mod bits;
pub mod detect;
pub mod document;
mod extent;
pub mod input;
mod kind;
mod letter_chunks;
mod letter_counter;
pub mod letters;
pub mod message;
pub mod numbers;
pub mod slices;
pub mod source;
pub mod table;
pub mod text;
mod tokens;
pub mod unwrap;
pub mod words;
mod wrappers;

#[cfg(test)]
pub mod tests;
