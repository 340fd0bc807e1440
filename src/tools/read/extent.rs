//! How far a piece of text reaches, for readers that take their bytes in bulk.

use crate::lab::error::Position;

/// Whether `byte` is LF or CR.
pub fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

/// How far some text moves a position.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TextExtent {
    /// In bytes.
    pub length: u64,
    line_ends: u64,
    /// The characters after the last line end, or all of them.
    columns: u64,
    begins_with_lf: bool,
    /// If so, an LF that comes next belongs to the same line end.
    pub ends_with_cr: bool,
}

impl TextExtent {
    /// That of `bytes`, which are UTF-8 and on their own hold `line_ends` line ends.
    pub fn of(bytes: &[u8], line_ends: u64) -> Self {
        let mut extent = Self::of_ascii(bytes, line_ends);
        let last_line = &bytes[bytes.len() - extent.columns as usize..];
        let begins_character = |&&byte: &&u8| byte >> 6 != 0b10;
        extent.columns = last_line.iter().filter(begins_character).count() as u64;
        extent
    }

    /// The same for ASCII, where a long line needs no second look.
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

    /// That of all the text before `position`.
    pub fn up_to(position: Position, ends_with_cr: bool) -> Self {
        Self {
            length: 1,
            line_ends: position.line - 1,
            columns: position.column - 1,
            begins_with_lf: false,
            ends_with_cr,
        }
    }

    /// Where the next character stands, if this is all the text before it.
    pub fn end(self) -> Position {
        Position {
            line: self.line_ends + 1,
            column: self.columns + 1,
        }
    }

    /// This text with `next` after it. A CRLF may lie across the two.
    pub fn then(self, next: Self) -> Self {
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
