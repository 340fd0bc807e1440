//! Standard error: prompts, warnings and errors. Standard output carries results only.

use std::cell::Cell;
use std::fmt::Display;
use std::io::{self, Write};

use super::error::Warning;

thread_local! {
    /// During a rehearsal, whether anything would have been said so far.
    static REHEARSAL: Cell<Option<bool>> = const { Cell::new(None) };
}

/// Does `act` only to see how it goes: nothing is written, and no input is used up. Also says
/// whether anything would have been written.
pub fn rehearse<T>(act: impl FnOnce() -> T) -> (T, bool) {
    let outer = REHEARSAL.replace(Some(false));
    let result = act();
    (result, REHEARSAL.replace(outer) == Some(true))
}

/// Whether this is a rehearsal.
pub fn is_rehearsal() -> bool {
    REHEARSAL.get().is_some()
}

/// Writes `text` as it is. A failure has nowhere to be reported, so it is let go.
pub fn show(text: &str) {
    if is_rehearsal() {
        REHEARSAL.set(Some(true));
    } else if cfg!(test) {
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

/// Reports each of `warnings`.
pub fn warn<'a>(warnings: impl IntoIterator<Item = &'a Warning>) {
    warnings.into_iter().for_each(report);
}
