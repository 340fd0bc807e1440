//! Decompressed bytes on their way out, with the recent ones kept for matches to reach.

use std::io::Write;
use std::mem::size_of;

use super::crc::Digest;
use super::error::{GzipError, Result};

/// The farthest back that a match may reach.
const MAX_DISTANCE: usize = 32 * 1024;

/// With more bytes than this, the window is written out.
pub const FULL: usize = MAX_DISTANCE + 256 * 1024;

/// Matches move this many bytes at a time, and may overshoot by as much.
const STRIDE: usize = 16;

/// The bytes of a window. Beyond [`FULL`] is room for a few literals and the longest match.
pub type Buffer = [u8; FULL + 512];

/// Repeats at `end` the `length` bytes from `distance` back. The match may run into its own output.
#[inline(always)]
pub fn copy_match(buffer: &mut Buffer, end: usize, distance: usize, length: usize) {
    let mut from = end - distance;
    let mut to = end;
    // What has been copied repeats the pattern, so each step can be twice the last.
    while to - from < STRIDE {
        buffer.copy_within(from..from + STRIDE, to);
        to += to - from;
    }
    loop {
        buffer.copy_within(from..from + STRIDE, to);
        (from, to) = (from + STRIDE, to + STRIDE);
        if to >= end + length {
            break;
        }
    }
}

/// The output of one member at a time.
pub struct Window<'a> {
    output: &'a mut dyn Write,
    /// `buffer[..written]` has gone to `output`, and `buffer[written..end]` has yet to.
    buffer: Box<Buffer>,
    written: usize,
    end: usize,
    digest: Digest,
}

impl<'a> Window<'a> {
    /// An empty window.
    pub fn new(output: &'a mut dyn Write) -> Self {
        Self {
            output,
            buffer: vec![0; size_of::<Buffer>()]
                .try_into()
                .expect("the size of a buffer"),
            written: 0,
            end: 0,
            digest: Digest::default(),
        }
    }

    /// The buffer, and where in it the next bytes go: at [`FULL`] at most. All before that is
    /// of this member.
    pub fn buffer(&mut self) -> (&mut Buffer, usize) {
        (&mut self.buffer, self.end)
    }

    /// Keeps the next `length` bytes.
    pub fn advance(&mut self, length: usize) -> Result<()> {
        self.end += length;
        if self.end > FULL {
            self.flush()?;
            self.buffer
                .copy_within(self.end - MAX_DISTANCE..self.end, 0);
            self.written = MAX_DISTANCE;
            self.end = MAX_DISTANCE;
        }
        Ok(())
    }

    /// Writes out the rest of the member and forgets it.
    pub fn finish_member(&mut self) -> Result<Digest> {
        self.flush()?;
        self.written = 0;
        self.end = 0;
        Ok(std::mem::take(&mut self.digest))
    }

    #[cold]
    fn flush(&mut self) -> Result<()> {
        let fresh = &self.buffer[self.written..self.end];
        self.digest.update(fresh);
        self.output.write_all(fresh).map_err(GzipError::Write)
    }
}
