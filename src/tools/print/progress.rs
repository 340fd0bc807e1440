//! Shows the progress of long work on the terminal, and counts the bytes read and written.

use std::io::{self, Read};
use std::time::{Duration, Instant};

use crate::tools::console;

/// A progress line on standard error that is redrawn in place, and erased when it is dropped.
pub struct StatusLine {
    /// The earliest time of the next redraw, or `None` if the line is disabled.
    next_draw: Option<Instant>,
    /// The length of the longest text drawn so far, which a redraw or an erasure must cover.
    drawn_width: usize,
}

impl StatusLine {
    /// The time before the first draw and between redraws. It is long enough that quick work shows
    /// no progress line at all.
    pub const INTERVAL: Duration = Duration::from_millis(250);

    /// Creates a line without drawing it. If `is_enabled` is false, the line is never drawn.
    pub fn new(is_enabled: bool) -> Self {
        let due = is_enabled.then(|| Instant::now() + Self::INTERVAL);
        Self {
            next_draw: due,
            drawn_width: 0,
        }
    }

    /// Redraws the line with the text that `describe` returns, if a redraw is due.
    pub fn update(&mut self, describe: impl FnOnce() -> String) {
        if self.next_draw.is_some_and(|due| due <= Instant::now()) {
            self.next_draw = Some(Instant::now() + Self::INTERVAL);
            let line = describe();
            self.drawn_width = self.drawn_width.max(line.len());
            console::show(&format!("\r{line:0$}", self.drawn_width));
        }
    }
}

impl Drop for StatusLine {
    fn drop(&mut self) {
        if self.drawn_width > 0 {
            console::show(&format!("\r{:1$}\r", "", self.drawn_width));
        }
    }
}

/// A reader that counts the bytes read through it and shows the count in a [`StatusLine`].
pub struct ProgressReader<R> {
    /// Where the bytes come from.
    pub inner: R,
    /// The bytes read so far.
    pub count: u64,
    /// The size of the input, if it is known.
    pub total: Option<u64>,
    /// Where the progress is shown.
    pub line: StatusLine,
}

impl<R: Read> Read for ProgressReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.inner.read(buffer)?;
        self.count += length as u64;
        let megabytes = |bytes: u64| bytes as f64 / 1e6;
        // A total of zero, or one that has been exceeded, is useless for a percentage.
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
