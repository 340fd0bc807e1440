//! Limits and counts the bytes that are written to a file or a stream.

use std::io::{self, Write};

/// A writer that accepts only `remaining` more bytes. After that, `write_all` fails.
pub struct LimitedWriter<W> {
    /// Where the bytes go.
    pub inner: W,
    /// How many more bytes are accepted.
    pub remaining: u64,
}

impl<W: Write> Write for LimitedWriter<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let allowed = self.remaining.min(bytes.len() as u64) as usize;
        let written = self.inner.write(&bytes[..allowed])?;
        self.remaining -= written as u64;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
