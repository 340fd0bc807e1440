//! Decompressed bytes on their way out, with the recent ones kept for copies to reach.

use std::io::Write;

use super::crc::Digest;
use super::trouble::{Result, Trouble};

/// The farthest back that a copy may reach.
const HISTORY: usize = 32 * 1024;

const CAPACITY: usize = HISTORY + 256 * 1024;

/// Copies move this many bytes at a time where they can, and may overshoot by as much.
const STRIDE: usize = 16;

/// The room that is always left: for the longest copy, 258 bytes, and its overshoot.
const LEAST_ROOM: usize = 258 + STRIDE;

/// The output of one member at a time.
pub struct Window<'a> {
    output: &'a mut dyn Write,
    /// `buffer[..written]` has gone to `output`, and `buffer[written..end]` has yet to.
    buffer: Vec<u8>,
    written: usize,
    end: usize,
    digest: Digest,
}

impl<'a> Window<'a> {
    /// An empty window.
    pub fn new(output: &'a mut dyn Write) -> Self {
        Self {
            output,
            buffer: vec![0; CAPACITY],
            written: 0,
            end: 0,
            digest: Digest::default(),
        }
    }

    /// Where the next bytes go; never empty.
    #[inline]
    pub fn room(&mut self) -> &mut [u8] {
        &mut self.buffer[self.end..]
    }

    /// Keeps the first `length` bytes of the room.
    #[inline]
    pub fn advance(&mut self, length: usize) -> Result<()> {
        self.end += length;
        if self.end + LEAST_ROOM > CAPACITY {
            self.flush()?;
            self.buffer.copy_within(self.end - HISTORY..self.end, 0);
            (self.written, self.end) = (HISTORY, HISTORY);
        }
        Ok(())
    }

    /// Whether the member has had `distance` bytes yet.
    pub fn reaches(&self, distance: usize) -> bool {
        distance <= self.end
    }

    /// Repeats `length` bytes from `distance` back, which it [reaches](Self::reaches).
    /// The copy may run into its own output.
    #[inline]
    pub fn copy(&mut self, distance: usize, length: usize) -> Result<()> {
        let from = self.end - distance;
        let mut done = 0;
        while done < length {
            if distance >= STRIDE {
                self.buffer
                    .copy_within(from + done..from + done + STRIDE, self.end + done);
                done += STRIDE;
            } else {
                // What has been copied repeats the pattern, so each step can be twice the last.
                let step = (distance + done).min(length - done);
                self.buffer.copy_within(from..from + step, self.end + done);
                done += step;
            }
        }
        self.advance(length)
    }

    /// Writes out the rest of the member and forgets it.
    pub fn finish_member(&mut self) -> Result<Digest> {
        self.flush()?;
        (self.written, self.end) = (0, 0);
        Ok(std::mem::take(&mut self.digest))
    }

    #[cold]
    fn flush(&mut self) -> Result<()> {
        let fresh = &self.buffer[self.written..self.end];
        self.digest.update(fresh);
        self.output.write_all(fresh).map_err(Trouble::Write)
    }
}
