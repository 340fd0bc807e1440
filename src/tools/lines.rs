//! Splits a program's output into lines.
//!
//! This defines what `huffman grade` counts as the same output: two outputs are the same if
//! [`lines`] yields the same lines for both.

/// An iterator over the lines of a text that can be cloned and reversed.
pub trait Lines<'a>: DoubleEndedIterator<Item = &'a [u8]> + Clone {}

impl<'a, I: DoubleEndedIterator<Item = &'a [u8]> + Clone> Lines<'a> for I {}

/// Splits `bytes` into lines at LF, CRLF or CR. Trailing white space is removed from each line, and
/// blank lines are removed from the end of the text.
pub fn lines(bytes: &[u8]) -> impl Lines<'_> {
    fn trimmed(bytes: &[u8]) -> &[u8] {
        let last = bytes.iter().rposition(|byte| !byte.is_ascii_whitespace());
        &bytes[..last.map_or(0, |last| last + 1)]
    }
    let lines = trimmed(bytes).split_inclusive(|&byte| byte == b'\n');
    lines.flat_map(|line| trimmed(line).split(|&byte| byte == b'\r').map(trimmed))
}
