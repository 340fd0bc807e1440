//! Counts the lab's letters in separate chunks and merges the results, so that several threads can
//! share a large file.
//!
//! Only plain input is handled here: the letters A to F in either case, spaces, tabs, commas,
//! semicolons and line ends. Counting stops at the first other byte, such as the final Z, and
//! `letters.rs` passes the rest to the lab's own reader.

use std::fs::File;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::extent::TextExtent;
use super::letter_counter::{count_blocks, BLOCK_SIZE, PLAIN_BYTES};
use super::text::BUFFER_SIZE;
use crate::lab::letters::{Counts, LETTERS};
use crate::lab::tree::Symbol;
use crate::tools::system::files::read_at;
use crate::tools::system::jobs::Jobs;

/// The number of bytes that a thread claims at a time. It is a multiple of the read buffer's size,
/// and is smaller in tests so that small files have several segments.
pub const SEGMENT_SIZE: u64 = if cfg!(test) { 2 } else { 32 } * BUFFER_SIZE as u64;

/// The thread limit. More threads would only wait for memory, and each needs its own buffer.
const MAX_THREADS: usize = 4;

/// The result of counting a contiguous piece of plain input.
#[derive(Default)]
pub struct LetterChunk {
    /// How often each letter occurs.
    pub counts: Counts,
    /// The letters that occur, in order of their first appearance.
    pub first_seen: Vec<Symbol>,
    /// The size of the piece in bytes, lines and columns.
    pub extent: TextExtent,
}

impl LetterChunk {
    /// Counts the longest plain prefix of `bytes`, and returns its length.
    pub fn extend(&mut self, bytes: &[u8]) -> usize {
        let blocks = count_blocks(bytes, &mut self.counts);
        let (whole, rest) = bytes.split_at(blocks.length);
        self.extent = self
            .extent
            .followed_by(TextExtent::of_ascii(whole, blocks.line_ends));
        // Less than one block of plain input remains. Pad it with spaces to reuse the block
        // counter.
        let rest = &rest[..rest
            .iter()
            .take_while(|byte| PLAIN_BYTES.contains(byte))
            .count()];
        if !rest.is_empty() {
            let mut block = [b' '; BLOCK_SIZE];
            block[..rest.len()].copy_from_slice(rest);
            let line_ends = count_blocks(&block, &mut self.counts).line_ends;
            self.extent = self
                .extent
                .followed_by(TextExtent::of_ascii(rest, line_ends));
        }
        // Bulk counting loses the order, so rescan until every counted letter is in `first_seen`.
        let used = self.counts.iter().filter(|&&count| count > 0).count();
        let mut letters = bytes.iter().filter_map(letter_of);
        while self.first_seen.len() < used {
            self.record_first_seen(letters.next());
        }
        whole.len() + rest.len()
    }

    /// Counts one letter, without changing the extent.
    pub fn add(&mut self, letter: Symbol) {
        self.counts[letter.index()] += 1;
        self.record_first_seen([letter]);
    }

    /// Merges in the counts of `next`, the chunk that directly follows this one.
    pub fn append(&mut self, next: Self) {
        for (count, more) in self.counts.iter_mut().zip(next.counts) {
            *count += more;
        }
        self.record_first_seen(next.first_seen);
        self.extent = self.extent.followed_by(next.extent);
    }

    /// Appends each of `letters` that is not yet in `first_seen`.
    fn record_first_seen(&mut self, letters: impl IntoIterator<Item = Symbol>) {
        for letter in letters {
            if !self.first_seen.contains(&letter) {
                self.first_seen.push(letter);
            }
        }
    }

    /// Counts the plain input that starts at `offset` in `file`, using several threads.
    ///
    /// A read error just ends the chunk. The caller continues reading from there, and so meets the
    /// same error unless the input ends with a Z first.
    pub fn count_file(file: &File, offset: u64) -> Self {
        let length = file
            .metadata()
            .map_or(0, |file| file.len().saturating_sub(offset));
        let threads = thread::available_parallelism().map_or(1, usize::from);
        let jobs = Jobs {
            count: threads.min(MAX_THREADS),
            progress_label: None,
        };
        // The lowest index of a segment in which the plain input is known to end.
        let last = AtomicUsize::new(usize::MAX);
        let segments = jobs.run_all(length.div_ceil(SEGMENT_SIZE) as usize, |index| {
            if index > last.load(Ordering::Relaxed) {
                return Self::default();
            }
            let segment = Self::count_segment(file, offset + index as u64 * SEGMENT_SIZE);
            if segment.extent.length < SEGMENT_SIZE {
                last.fetch_min(index, Ordering::Relaxed);
            }
            segment
        });
        // Threads may have counted segments beyond that one. Those are discarded.
        let mut whole = Self::default();
        for segment in segments
            .into_iter()
            .take(last.into_inner().saturating_add(1))
        {
            whole.append(segment);
        }
        whole
    }

    /// Counts one segment from `offset`, stopping early where the plain input or the file ends.
    fn count_segment(file: &File, offset: u64) -> Self {
        let buffer = &mut [0; BUFFER_SIZE / 2];
        let mut segment = Self::default();
        while segment.extent.length < SEGMENT_SIZE {
            let length = read_at(file, buffer, offset + segment.extent.length).unwrap_or(0);
            if segment.extend(&buffer[..length]) < buffer.len() {
                break;
            }
        }
        segment
    }
}

/// Returns the symbol for a letter from A to F in either case.
fn letter_of(byte: &u8) -> Option<Symbol> {
    let upper = char::from(byte.to_ascii_uppercase());
    LETTERS
        .iter()
        .position(|&letter| letter == upper)
        .map(Symbol::at)
}
