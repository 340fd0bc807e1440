//! Standard error: prompts, warnings and errors. Standard output carries results only.

use std::fmt::Display;
use std::io::{self, Write};

use super::error::WithWarnings;

/// Writes `text` as it is. A failure has nowhere to be reported, so it is let go.
pub fn show(text: &str) {
    if cfg!(test) {
        // The test runner captures only this, which would panic where a write fails.
        eprint!("{text}");
    } else {
        let _ = io::stderr().write_all(text.as_bytes());
    }
}

/// Writes a message under the program's name.
pub fn report(message: impl Display) {
    show(&format!("huffman: {message}\n"));
}

/// Reports the warnings that a reader returned, and gives its value.
pub fn noted<T>((value, warnings): WithWarnings<T>) -> T {
    warnings.iter().for_each(report);
    value
}
