//! Counting the bytes that pass, and telling a person who waits.

use std::io::{self, Read, Write};
use std::time::{Duration, Instant};

use crate::lab::console;

/// Work that ends sooner shows no progress.
const INTERVAL: Duration = Duration::from_millis(250);

/// A reader that counts, and may keep a line of progress on the terminal until it is dropped.
pub struct Progress<R> {
    inner: R,
    /// The bytes read so far.
    pub count: u64,
    total: Option<u64>,
    /// When the line is next drawn; never, if nobody is watching.
    due: Option<Instant>,
    /// The length of the line on the terminal.
    shown: usize,
}

impl<R> Progress<R> {
    /// Reads `inner`, which has `total` bytes if that is known.
    pub fn new(inner: R, total: Option<u64>, is_watched: bool) -> Self {
        let due = is_watched.then(|| Instant::now() + INTERVAL);
        Self {
            inner,
            count: 0,
            total,
            due,
            shown: 0,
        }
    }

    fn draw(&mut self) {
        let megabytes = |bytes: u64| bytes as f64 / 1e6;
        let done = megabytes(self.count);
        let line = match self
            .total
            .filter(|&total| total >= self.count.max(1))
            .map(megabytes)
        {
            Some(total) => format!(
                "{done:.1} of {total:.1} MB read, {:.0}%",
                100.0 * done / total
            ),
            None => format!("{done:.1} MB read"),
        };
        self.shown = self.shown.max(line.len());
        console::show(&format!("\r{line:0$}", self.shown));
    }
}

impl<R: Read> Read for Progress<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.inner.read(buffer)?;
        self.count += length as u64;
        if self.due.is_some_and(|due| due <= Instant::now()) {
            self.due = Some(Instant::now() + INTERVAL);
            self.draw();
        }
        Ok(length)
    }
}

impl<R> Drop for Progress<R> {
    fn drop(&mut self) {
        if self.shown > 0 {
            console::show(&format!("\r{:1$}\r", "", self.shown));
        }
    }
}

/// A writer that counts.
pub struct Counted<W> {
    /// Where the bytes go.
    pub inner: W,
    /// How many have gone there.
    pub count: u64,
}

impl<W: Write> Write for Counted<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let length = self.inner.write(bytes)?;
        self.count += length as u64;
        Ok(length)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
