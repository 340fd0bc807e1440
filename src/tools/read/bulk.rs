//! The lab's source and text, for readers that take their bytes in bulk.

use crate::lab::error::{Position, Result};
use crate::lab::source::Source;
use crate::lab::text::{is_line_end, Text};

impl Source {
    /// Tells a person at a keyboard to type `what`, and how to finish.
    pub fn prompt_for(&self, what: &str) {
        let end_key = if cfg!(windows) { "Ctrl-Z" } else { "Ctrl-D" };
        self.prompt(&format!("Type {what}, then Enter and {end_key}:"));
    }
}

/// How far some text moves a position.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Extent {
    /// In bytes.
    pub length: u64,
    line_ends: u64,
    /// The characters after the last line end, or all of them.
    columns: u64,
    begins_with_lf: bool,
    ends_with_cr: bool,
}

impl Extent {
    /// That of `bytes`, which are UTF-8 and on their own hold `line_ends` line ends.
    pub fn of(bytes: &[u8], line_ends: u64) -> Self {
        let last_line = match line_ends {
            0 => bytes,
            _ => bytes
                .rsplit(|&byte| is_line_end(byte))
                .next()
                .unwrap_or_default(),
        };
        Self::of_ascii(bytes, line_ends).with_columns(
            last_line
                .iter()
                .filter(|&&byte| byte as i8 >= -0x40)
                .count(),
        )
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

    fn with_columns(self, columns: usize) -> Self {
        Self {
            columns: columns as u64,
            ..self
        }
    }

    /// This text with `next` after it. A CRLF may lie across the two.
    pub fn then(self, next: Self) -> Self {
        if self.length == 0 || next.length == 0 {
            return if self.length == 0 { next } else { self };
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

impl Text {
    /// Moves the position past text that the caller has dealt with, and drops as much of it as
    /// is at hand. The caller moves the source past any more.
    pub fn pass(&mut self, extent: Extent) {
        let behind = Extent {
            length: 1,
            line_ends: self.next.line,
            columns: self.next.column - 1,
            begins_with_lf: false,
            ends_with_cr: self.after_cr,
        };
        let all = behind.then(extent);
        self.next = Position {
            line: all.line_ends,
            column: all.columns + 1,
        };
        self.after_cr = all.ends_with_cr;
        self.consume(extent.length.min(self.at_hand().len() as u64) as usize);
    }

    /// Passes over the LF of a CRLF whose CR has been handed out, so that the bytes at hand
    /// begin a line.
    pub fn finish_line_end(&mut self) -> Result<()> {
        if self.after_cr && self.fill(1)?.first() == Some(&b'\n') {
            self.consume(1);
        }
        self.after_cr = false;
        Ok(())
    }
}
