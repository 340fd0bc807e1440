//! Reads a message: an input whose symbols are counted to get their weights.
//!
//! Each symbol of a message is a [`Unit`], which is a character or a raw byte. The `count_`
//! functions stream the input in constant memory. [`Message`] stores it, for commands that go on to
//! encode it.

use std::io::Read;
use std::iter;
use std::mem;

use super::extent::TextExtent;
use super::letters::for_each_letter;
use super::source::Source;
use super::text::{TextReader, BUFFER_SIZE};
use crate::lab::error::Position;
use crate::lab::letters::LETTERS;
use crate::lab::tree::Symbol;
use crate::tools::coding::histogram::{count_bytes, ByteCounts};
use crate::tools::error::WithWarnings;
use crate::tools::error::{Error, Result, Warning};
use crate::tools::problem::unit::{Unit, UnitMap};
use crate::tools::problem::Problem;

/// How an input is divided into symbols.
#[derive(Clone, Copy, PartialEq)]
pub enum MessageKind {
    /// The letters A to F, up to the first `Z`.
    Letters,
    /// Characters, excluding a byte-order mark and one final line end.
    Text,
    /// Raw bytes.
    Bytes,
}

/// Calls `visit` with each symbol of the message and its position, and returns any warnings.
pub fn for_each_unit(
    kind: MessageKind,
    source: Source,
    mut visit: impl FnMut(Unit, Position) -> Result<()>,
) -> Result<Vec<Warning>> {
    match kind {
        MessageKind::Letters => {
            return for_each_letter(source, |letter, position| {
                visit(LETTERS[letter.index()].into(), position)
            });
        }
        MessageKind::Text => for_each_character(source, visit)?,
        MessageKind::Bytes => {
            let mut position = Position::START;
            for_each_chunk(source, |chunk| {
                for &byte in chunk {
                    visit(byte.into(), position)?;
                    position.advance(byte == b'\n');
                }
                Ok(())
            })?;
        }
    }
    Ok(Vec::new())
}

/// Calls `visit` with each character of a text and its position, except for a final line end.
fn for_each_character(
    source: Source,
    mut visit: impl FnMut(Unit, Position) -> Result<()>,
) -> Result<()> {
    source.prompt_for("the text");
    let mut text = TextReader::new(source)?;
    // A line end is held back until it is known not to be the last character.
    let mut line_end = None;
    while let Some(c) = text.next_char()? {
        if let Some(position) = line_end.take() {
            visit('\n'.into(), position)?;
        }
        match c {
            '\n' => line_end = Some(text.last_position),
            _ => visit(c.into(), text.last_position)?,
        }
    }
    Ok(())
}

/// Calls `visit` with the bytes of each read from `source`.
fn for_each_chunk(mut source: Source, mut visit: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
    source.prompt_for("the message");
    let mut buffer = vec![0; BUFFER_SIZE];
    loop {
        match source
            .read(&mut buffer)
            .map_err(|cause| Error::io(&source.name, cause))?
        {
            0 => return Ok(()),
            length => visit(&buffer[..length])?,
        }
    }
}

/// Counts the bytes of `source`. An empty input gives a problem with no symbols.
pub fn count_bytes_of(source: Source) -> Result<Problem> {
    let mut counts = UnitCounts::default();
    for_each_chunk(source, |chunk| {
        if !counts.add_if_all_seen(&count_bytes(chunk)) {
            chunk.iter().for_each(|&byte| counts.add(byte.into(), 1));
        }
        Ok(())
    })?;
    Ok(counts.into_problem(MessageKind::Bytes))
}

/// Counts the characters of `source`. The result matches [`for_each_unit`], but is computed a
/// buffer at a time for speed.
pub fn count_text(source: Source) -> Result<Problem> {
    source.prompt_for("the text");
    let mut text = TextReader::new(source)?;
    let mut counts = UnitCounts::default();
    let mut ends_line = false;
    loop {
        text.finish_line_end()?;
        let bytes = text.fill(1)?;
        let chunk = valid_utf8_prefix(bytes);
        // A zero byte is left to `next_char`, which reports it.
        let chunk = chunk.split('\0').next().unwrap_or_default();
        if !chunk.is_empty() {
            ends_line = chunk.ends_with(['\n', '\r']);
            let extent = counts.add_text(chunk);
            text.advance(extent);
        } else if let Some(c) = text.next_char()? {
            // This character could not be counted in bulk, usually because it spans two reads.
            counts.add(c.into(), 1);
            ends_line = c == '\n';
        } else {
            break;
        }
    }
    // A final line end is not part of the message.
    *counts.counts.entry('\n'.into()) -= u64::from(ends_line);
    Ok(counts.into_problem(MessageKind::Text))
}

/// Returns the longest prefix of `bytes` that is valid UTF-8.
fn valid_utf8_prefix(bytes: &[u8]) -> &str {
    match std::str::from_utf8(bytes) {
        Ok(all) => all,
        Err(error) => valid_utf8_prefix(&bytes[..error.valid_up_to()]),
    }
}

/// How often each unit has occurred, and the order in which the units first appeared.
#[derive(Default)]
pub struct UnitCounts {
    counts: UnitMap<u64>,
    first_seen: Vec<Unit>,
}

impl UnitCounts {
    /// Adds `times` occurrences of `unit`.
    #[inline]
    pub fn add(&mut self, unit: Unit, times: u64) {
        let count = self.counts.entry(unit);
        if *count == 0 && times > 0 {
            self.first_seen.push(unit);
        }
        *count += times;
    }

    /// Adds the byte `counts` of a chunk and returns true, provided that all its units have been
    /// seen before. Otherwise adds nothing and returns false: the caller must then go through the
    /// chunk in order, to record which new unit came first.
    fn add_if_all_seen(&mut self, counts: &ByteCounts) -> bool {
        let counted = (0..=255u8).map(Unit::from).zip(counts);
        let has_new = counted
            .clone()
            .any(|(unit, &count)| count > 0 && self.counts.get(unit) == 0);
        if !has_new {
            counted.for_each(|(unit, &count)| self.add(unit, count.into()));
        }
        !has_new
    }

    /// Counts the characters of `chunk`, treating CR and CRLF as LF, and returns the chunk's size
    /// in lines and columns. ASCII characters are counted in bulk.
    fn add_text(&mut self, chunk: &str) -> TextExtent {
        const CR: usize = b'\r' as usize;
        const LF: usize = b'\n' as usize;
        let mut ascii = count_bytes(chunk.as_bytes());
        if ascii[CR] > 0 {
            ascii[LF] += mem::take(&mut ascii[CR]) - count_crlfs(chunk.as_bytes());
        }
        let is_ascii = ascii[0x80..].iter().all(|&count| count == 0);
        ascii[0x80..].fill(0);

        if !self.add_if_all_seen(&ascii) {
            let unified = chunk.replace("\r\n", "\n").replace('\r', "\n");
            unified.chars().for_each(|c| self.add(c.into(), 1));
        } else if !is_ascii {
            non_ascii_chars(chunk).for_each(|c| self.add(c.into(), 1));
        }
        TextExtent::of(chunk.as_bytes(), ascii[LF].into())
    }

    /// Builds a problem from the units that occurred. For the lab's letters, all six are included
    /// even if some did not occur.
    pub fn into_problem(mut self, kind: MessageKind) -> Problem {
        self.first_seen.retain(|&unit| self.counts.get(unit) > 0);
        let mut units = match kind {
            MessageKind::Letters => LETTERS.map(Unit::from).into(),
            _ => self.first_seen.clone(),
        };
        units.sort_unstable();
        let counts = Vec::from_iter(units.iter().map(|&unit| self.counts.get(unit)));
        let symbol = |unit| units.binary_search(unit).ok().map(Symbol::at);
        let first_seen = self.first_seen.iter().filter_map(symbol).collect();
        Problem::from_counts(
            units.into_iter().map(Unit::name).collect(),
            &counts,
            first_seen,
        )
    }
}

/// Counts the CRLF pairs in `bytes`, which must not be empty.
fn count_crlfs(bytes: &[u8]) -> u32 {
    let mut count = 0;
    // 256 bytes hold at most 128 pairs, so each partial sum fits in a `u8`, which lets the compiler
    // vectorise the loop.
    for (firsts, seconds) in bytes.chunks(256).zip(bytes[1..].chunks(256)) {
        let pairs = firsts.iter().zip(seconds);
        let in_run: u8 = pairs
            .map(|(&a, &b)| u8::from((a == b'\r') & (b == b'\n')))
            .sum();
        count += u32::from(in_run);
    }
    count
}

/// Returns the non-ASCII characters of `text`, skipping ASCII eight bytes at a time.
fn non_ascii_chars(mut text: &str) -> impl Iterator<Item = char> + '_ {
    iter::from_fn(move || {
        let bytes = text.as_bytes();
        let words = bytes
            .chunks_exact(8)
            .take_while(|word| word.is_ascii())
            .count();
        let start = 8 * words
            + bytes[8 * words..]
                .iter()
                .position(|byte| !byte.is_ascii())?;
        let mut rest = text[start..].chars();
        let c = rest.next();
        text = rest.as_str();
        c
    })
}

/// A whole message in memory. Characters are stored as UTF-8, which is more compact than a list of
/// units.
pub struct Message {
    kind: MessageKind,
    bytes: Vec<u8>,
}

impl Message {
    /// Reads all of `source`, and stores the symbols for which `keep` returns true.
    pub fn read(
        kind: MessageKind,
        source: Source,
        mut keep: impl FnMut(Unit, Position) -> bool,
    ) -> Result<WithWarnings<Self>> {
        let mut bytes = Vec::new();
        let warnings = for_each_unit(kind, source, |unit, position| {
            if keep(unit, position) {
                unit.append_to(&mut bytes);
            }
            Ok(())
        })?;
        Ok((Self { kind, bytes }, warnings))
    }

    /// Returns the symbols in order.
    pub fn units(&self) -> impl Iterator<Item = Unit> + '_ {
        // A text is decoded as characters and anything else as bytes, so one half of the chain is
        // always empty.
        let text = if self.kind == MessageKind::Text {
            valid_utf8_prefix(&self.bytes)
        } else {
            ""
        };
        let bytes = self.bytes[text.len()..].iter().copied();
        text.chars().map(Unit::from).chain(bytes.map(Unit::from))
    }

    /// Counts the symbols of the message to make a problem.
    pub fn to_problem(&self) -> Problem {
        let mut counts = UnitCounts::default();
        self.units().for_each(|unit| counts.add(unit, 1));
        counts.into_problem(self.kind)
    }
}
