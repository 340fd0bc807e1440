//! Writes prompts, warnings and errors to standard error. Standard output carries only results.

use std::fmt::Display;
use std::io::{self, Write};

use super::error::WithWarnings;

/// Writes `text` to standard error unchanged. A failed write is ignored, because there is nowhere
/// left to report it.
pub fn show(text: &str) {
    if cfg!(test) {
        // The test runner captures `eprint!` but not direct writes. The macro is avoided outside
        // tests because it panics when a write fails.
        eprint!("{text}");
    } else {
        let _ = io::stderr().write_all(text.as_bytes());
    }
}

/// Writes `huffman: MESSAGE` and a newline to standard error.
pub fn report(message: impl Display) {
    show(&format!("huffman: {message}\n"));
}

/// Writes the warnings that came with a value to standard error, and returns the value.
pub fn report_warnings<T>((value, warnings): WithWarnings<T>) -> T {
    warnings.iter().for_each(report);
    value
}
