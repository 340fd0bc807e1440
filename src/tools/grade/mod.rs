//! For graders: making cases.

pub mod generate;
