//! Telling a person who waits how far the work is.

use std::io::{self, Read, Write};
use std::time::{Duration, Instant};

use crate::tools::console;

/// A line of progress on standard error, which is wiped when it is dropped.
pub struct StatusLine {
    /// When it is next drawn; never, if nobody is watching.
    due: Option<Instant>,
    /// Its length on the terminal.
    shown: usize,
}

impl StatusLine {
    /// The time between two drawings. Work that ends sooner shows no progress.
    pub const INTERVAL: Duration = Duration::from_millis(250);

    /// A line that is not drawn yet.
    pub fn new(is_watched: bool) -> Self {
        let due = is_watched.then(|| Instant::now() + Self::INTERVAL);
        Self { due, shown: 0 }
    }

    /// Draws what `describe` gives, if it is time.
    pub fn update(&mut self, describe: impl FnOnce() -> String) {
        if self.due.is_some_and(|due| due <= Instant::now()) {
            self.due = Some(Instant::now() + Self::INTERVAL);
            let line = describe();
            self.shown = self.shown.max(line.len());
            console::show(&format!("\r{line:0$}", self.shown));
        }
    }
}

impl Drop for StatusLine {
    fn drop(&mut self) {
        if self.shown > 0 {
            console::show(&format!("\r{:1$}\r", "", self.shown));
        }
    }
}

/// A reader that counts, and shows how far it is.
pub struct ProgressReader<R> {
    inner: R,
    /// The bytes read so far.
    pub count: u64,
    total: Option<u64>,
    line: StatusLine,
}

impl<R> ProgressReader<R> {
    /// Reads `inner`, which has `total` bytes if that is known.
    pub fn new(inner: R, total: Option<u64>, is_watched: bool) -> Self {
        Self {
            inner,
            count: 0,
            total,
            line: StatusLine::new(is_watched),
        }
    }
}

impl<R: Read> Read for ProgressReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.inner.read(buffer)?;
        self.count += length as u64;
        let megabytes = |bytes: u64| bytes as f64 / 1e6;
        let total = self.total.filter(|&total| total >= self.count.max(1));
        let done = megabytes(self.count);
        self.line.update(|| match total.map(megabytes) {
            Some(total) => format!(
                "{done:.1} of {total:.1} MB read, {:.0}%",
                100.0 * done / total
            ),
            None => format!("{done:.1} MB read"),
        });
        Ok(length)
    }
}

/// A writer that counts.
pub struct CountingWriter<W> {
    /// Where the bytes go.
    pub inner: W,
    /// How many have gone there.
    pub count: u64,
}

impl<W: Write> Write for CountingWriter<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let length = self.inner.write(bytes)?;
        self.count += length as u64;
        Ok(length)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
