//! Writes prompts, warnings and errors to standard error. Standard output carries only results.

use std::fmt::Display;

#[cfg(test)]
pub use self::recording::{show, SHOWN};
use super::error::WithWarnings;

/// Writes `text` to standard error unchanged. A failed write is ignored, because there is nowhere
/// left to report it.
#[cfg(not(test))]
pub fn show(text: &str) {
    let _ = std::io::Write::write_all(&mut std::io::stderr(), text.as_bytes());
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

#[cfg(test)]
mod recording {
    use std::cell::RefCell;

    thread_local! {
        /// What this thread would have written to standard error, for a unit test to check.
        pub static SHOWN: RefCell<String> = RefCell::default();
    }

    /// Adds `text` to [`SHOWN`].
    pub fn show(text: &str) {
        SHOWN.with_borrow_mut(|shown| shown.push_str(text));
    }
}
