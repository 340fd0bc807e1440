//! Tracks line and column numbers for readers that process many bytes at a time.
//!
//! Each chunk of text is summarised as a [`TextExtent`]. Extents can be computed separately, even
//! on different threads, and then concatenated to find the position after the last chunk.

use crate::lab::error::Position;

/// Checks whether `byte` is LF or CR.
pub fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

/// The size of a piece of text in bytes, lines and columns.
#[derive(Clone, Copy, Default)]
pub struct TextExtent {
    /// The length in bytes.
    pub length: u64,
    /// The number of line ends. A CRLF counts as one.
    line_ends: u64,
    /// The number of characters after the last line end, or in the whole text if it has none.
    columns: u64,
    /// Whether the first byte is LF, which may complete a CRLF begun in the previous piece.
    begins_with_lf: bool,
    /// Whether the last byte is CR. If so, an LF that comes next belongs to the same line end.
    pub ends_with_cr: bool,
}

impl TextExtent {
    /// Measures the UTF-8 text `bytes`, in which the caller has counted `line_ends` line ends.
    pub fn of(bytes: &[u8], line_ends: u64) -> Self {
        let mut extent = Self::of_ascii(bytes, line_ends);
        let last_line = &bytes[bytes.len() - extent.columns as usize..];
        // UTF-8 continuation bytes have the form 10xxxxxx.
        let begins_character = |&&byte: &&u8| byte >> 6 != 0b10;
        extent.columns = last_line.iter().filter(begins_character).count() as u64;
        extent
    }

    /// Measures ASCII text. This is faster than [`Self::of`], because each byte is one column.
    pub fn of_ascii(bytes: &[u8], line_ends: u64) -> Self {
        let columns = match line_ends {
            0 => bytes.len(),
            _ => bytes
                .iter()
                .rev()
                .take_while(|&&byte| !is_line_end(byte))
                .count(),
        };
        Self {
            length: bytes.len() as u64,
            line_ends,
            columns: columns as u64,
            begins_with_lf: bytes.first() == Some(&b'\n'),
            ends_with_cr: bytes.last() == Some(&b'\r'),
        }
    }

    /// Returns the extent of the text before `position`. Its byte length is unknown, and is set to
    /// 1 only so that [`Self::followed_by`] does not treat it as empty.
    pub fn up_to(position: Position, ends_with_cr: bool) -> Self {
        Self {
            length: 1,
            line_ends: position.line - 1,
            columns: position.column - 1,
            begins_with_lf: false,
            ends_with_cr,
        }
    }

    /// Returns the position just after this text, assuming that it starts at line 1, column 1.
    pub fn end(self) -> Position {
        Position {
            line: self.line_ends + 1,
            column: self.columns + 1,
        }
    }

    /// Returns the extent of this text followed by `next`. A CRLF split between the two counts as
    /// one line end.
    pub fn followed_by(self, next: Self) -> Self {
        if self.length == 0 {
            return next;
        } else if next.length == 0 {
            return self;
        }
        Self {
            length: self.length + next.length,
            line_ends: self.line_ends + next.line_ends
                - u64::from(self.ends_with_cr && next.begins_with_lf),
            columns: next.columns + if next.line_ends == 0 { self.columns } else { 0 },
            begins_with_lf: self.begins_with_lf,
            ends_with_cr: next.ends_with_cr,
        }
    }
}
