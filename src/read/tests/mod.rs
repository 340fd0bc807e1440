//! What the readers' tests share.

use std::io::{self, Cursor, Read};

use super::source::Source;

struct Pieces(Cursor<Vec<u8>>, usize);

impl Read for Pieces {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(self.1);
        self.0.read(&mut buffer[..length])
    }
}

/// A source that hands over at most `piece` bytes at a time, as a pipe may.
pub fn in_pieces(bytes: &[u8], piece: usize) -> Source {
    Source::new("input", false, Pieces(Cursor::new(bytes.to_vec()), piece))
}
