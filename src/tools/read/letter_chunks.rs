//! Stretches of plain letters, counted apart and then joined, so that threads can share a file.

use std::fs::File;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

use super::extent::TextExtent;
use super::letter_counter::{tally, BLOCK, PLAIN};
use super::text::BUFFER_SIZE;
use crate::lab::letters::{Counts, LETTERS};
use crate::lab::tree::Symbol;
use crate::tools::system::files::read_at;

/// What one thread takes at a time.
pub const SEGMENT: u64 = if cfg!(test) { 2 } else { 32 } * BUFFER_SIZE as u64;

/// More would only wait for memory, and each has a buffer.
const MOST_THREADS: usize = 4;

/// Input that holds only letters and what is skipped.
#[derive(Default)]
pub struct LetterChunk {
    /// How often each letter occurs.
    pub counts: Counts,
    /// The letters that do, in order of their first appearance.
    pub first_seen: Vec<Symbol>,
    /// How far it reaches.
    pub extent: TextExtent,
}

impl LetterChunk {
    /// Adds as much of the start of `bytes` as is plain, and returns its length.
    pub fn extend(&mut self, bytes: &[u8]) -> usize {
        let blocks = tally(bytes, &mut self.counts);
        let (whole, rest) = bytes.split_at(blocks.length);
        self.extent = self
            .extent
            .then(TextExtent::of_ascii(whole, blocks.line_ends));
        // Less than a block is left, and spaces make one of it.
        let rest = &rest[..rest.iter().take_while(|byte| PLAIN.contains(byte)).count()];
        if !rest.is_empty() {
            let mut block = [b' '; BLOCK];
            block[..rest.len()].copy_from_slice(rest);
            let line_ends = tally(&block, &mut self.counts).line_ends;
            self.extent = self.extent.then(TextExtent::of_ascii(rest, line_ends));
        }
        let used = self.counts.iter().filter(|&&count| count > 0).count();
        let mut letters = bytes.iter().filter_map(letter_of);
        while self.first_seen.len() < used {
            self.note_first_seen(letters.next());
        }
        whole.len() + rest.len()
    }

    /// Counts a letter that was read on its own.
    pub fn add(&mut self, letter: Symbol) {
        self.counts[letter.index()] += 1;
        self.note_first_seen([letter]);
    }

    /// Appends the stretch that comes `next`.
    pub fn join(&mut self, next: Self) {
        for (count, more) in self.counts.iter_mut().zip(next.counts) {
            *count += more;
        }
        self.note_first_seen(next.first_seen);
        self.extent = self.extent.then(next.extent);
    }

    fn note_first_seen(&mut self, letters: impl IntoIterator<Item = Symbol>) {
        for letter in letters {
            if !self.first_seen.contains(&letter) {
                self.first_seen.push(letter);
            }
        }
    }

    /// The plain input at `offset` in `file`.
    ///
    /// A failed read only ends it: whoever reads on meets that failure, if it comes before the Z.
    pub fn of_file(file: &File, offset: u64) -> Self {
        let next = AtomicU64::new(0);
        let last = AtomicU64::new(u64::MAX);
        let work = || Self::take_segments(file, offset, &next, &last);
        let threads = thread::available_parallelism().map_or(1, usize::from);
        let mut segments = thread::scope(|scope| {
            let spawn = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
            let helpers = Vec::from_iter((1..threads.min(MOST_THREADS)).filter_map(spawn));
            let mut segments = work();
            for helper in helpers {
                segments.extend(helper.join().expect("counting cannot panic"));
            }
            segments
        });
        segments.sort_by_key(|&(number, _)| number);
        let mut whole = Self::default();
        for (number, segment) in segments {
            if number <= last.load(Ordering::Relaxed) {
                whole.join(segment);
            }
        }
        whole
    }

    /// One thread's work: it counts the `next` segment that nobody has taken, until it is past
    /// the `last`, in which the plain input ends. Returns its segments with their numbers.
    fn take_segments(
        file: &File,
        offset: u64,
        next: &AtomicU64,
        last: &AtomicU64,
    ) -> Vec<(u64, Self)> {
        let mut buffer = vec![0; BUFFER_SIZE / 2];
        let mut segments = Vec::new();
        loop {
            let number = next.fetch_add(1, Ordering::Relaxed);
            if number > last.load(Ordering::Relaxed) {
                return segments;
            }
            let segment = Self::of_segment(file, offset + number * SEGMENT, &mut buffer);
            if segment.extent.length < SEGMENT {
                last.fetch_min(number, Ordering::Relaxed);
            }
            segments.push((number, segment));
        }
    }

    fn of_segment(file: &File, offset: u64, buffer: &mut [u8]) -> Self {
        let mut segment = Self::default();
        while segment.extent.length < SEGMENT {
            let length = read_at(file, buffer, offset + segment.extent.length).unwrap_or(0);
            if segment.extend(&buffer[..length]) < buffer.len() {
                break;
            }
        }
        segment
    }
}

fn letter_of(byte: &u8) -> Option<Symbol> {
    let upper = char::from(byte.to_ascii_uppercase());
    LETTERS
        .iter()
        .position(|&letter| letter == upper)
        .map(Symbol::at)
}
