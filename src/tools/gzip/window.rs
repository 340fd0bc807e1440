//! The decompressor's output buffer, which is also DEFLATE's sliding window.
//!
//! A match repeats bytes from earlier in the output, so the most recent 32 KiB stay in the buffer
//! after they have been written out. The window also computes the checksum of each member (each
//! independently compressed part of a gzip file).

use std::io::Write;
use std::mem;
use std::mem::size_of;

use super::crc::Digest;
use super::error::{GzipError, Result};

/// The largest match distance that RFC 1951 allows.
const MAX_DISTANCE: usize = 32 * 1024;

/// The buffer is flushed once it holds more bytes than this. The threshold is well above
/// [`MAX_DISTANCE`], so that the retained bytes seldom have to be moved to the front.
pub const FLUSH_THRESHOLD: usize = MAX_DISTANCE + 256 * 1024;

/// [`copy_match`] copies this many bytes at a time, because a copy of constant size is fast.
const STRIDE: usize = 16;

/// A window's storage. The 512 spare bytes let one iteration of a decoding loop write a few
/// literals and the longest match (258 bytes) without checking for space. That includes the extra
/// bytes that [`copy_match`] may write after a match.
pub type Buffer = [u8; FLUSH_THRESHOLD + 512];

/// Appends a match of `length` bytes to the data in `buffer`, which so far ends at the offset `end`.
/// The match is copied from `distance` bytes earlier, which must be between 1 and `end`.
///
/// The source may overlap the destination: a distance of 1 repeats one byte `length` times. Some
/// bytes after the end of the match may be overwritten too.
#[inline(always)]
pub fn copy_match(buffer: &mut Buffer, end: usize, distance: usize, length: usize) {
    let mut from = end - distance;
    let mut to = end;
    // With a distance below one stride, only the first `to - from` bytes of a copy are correct.
    // Those bytes repeat the pattern, so the usable distance doubles with each copy.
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

/// Buffers the decompressed data of the current member on its way to `output`.
pub struct Window<'a> {
    output: &'a mut dyn Write,
    /// `buffer[..written]` has been written to `output`, and `buffer[written..end]` is pending.
    buffer: Box<Buffer>,
    written: usize,
    end: usize,
    /// The checksum and length of the data that has been written for the current member.
    digest: Digest,
}

impl<'a> Window<'a> {
    /// Creates an empty window that writes to `output`.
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

    /// Returns the buffer and the offset at which to put the next bytes, which is at most
    /// [`FLUSH_THRESHOLD`]. Everything before that offset is output of the current member.
    pub fn buffer(&mut self) -> (&mut Buffer, usize) {
        (&mut self.buffer, self.end)
    }

    /// Accepts `length` bytes that the caller has put into the buffer. If the buffer is then full,
    /// flushes it and keeps only the bytes that a match can still reach.
    pub fn advance(&mut self, length: usize) -> Result<()> {
        self.end += length;
        if self.end > FLUSH_THRESHOLD {
            self.flush()?;
            self.buffer
                .copy_within(self.end - MAX_DISTANCE..self.end, 0);
            self.written = MAX_DISTANCE;
            self.end = MAX_DISTANCE;
        }
        Ok(())
    }

    /// Flushes the rest of the current member, and empties the window for the next member. Returns
    /// the checksum and length of the finished member's data.
    pub fn finish_member(&mut self) -> Result<Digest> {
        self.flush()?;
        self.written = 0;
        self.end = 0;
        Ok(mem::take(&mut self.digest))
    }

    /// Writes the pending bytes and adds them to the checksum. The caller must update `written`.
    #[cold]
    fn flush(&mut self) -> Result<()> {
        let fresh = &self.buffer[self.written..self.end];
        self.digest.update(fresh);
        self.output.write_all(fresh).map_err(GzipError::Write)
    }
}
