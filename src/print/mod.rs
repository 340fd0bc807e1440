//! Printers: from problems, trees and codes to text. They know nothing of readers.

pub mod listing;

/// Buffered output. Whoever makes one flushes it, so that a full disk is noticed.
pub type Output<'a> = std::io::BufWriter<&'a mut dyn std::io::Write>;
