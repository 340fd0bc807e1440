//! Inputs that are a message, whose symbols are counted as they stream by, or held to be encoded.

use std::io::Read;

use super::extent::TextExtent;
use super::letters::for_each_letter;
use super::source::Source;
use super::text::{Encoding, TextReader, BUFFER_SIZE};
use crate::lab::error::Position;
use crate::lab::letters::LETTERS;
use crate::lab::tree::Symbol;
use crate::tools::coding::histogram::{count_bytes, ByteCounts};
use crate::tools::error::WithWarnings;
use crate::tools::error::{Error, Result, Warning};
use crate::tools::problem::unit::{Unit, UnitMap};
use crate::tools::problem::Problem;

/// What a message is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MessageKind {
    /// A–F, up to the first `Z`.
    Letters,
    /// Characters, less a byte-order mark and one final line end.
    Text,
    /// Every byte as it is.
    Bytes,
}

/// Hands each symbol of the message to `take`, with its position.
pub fn for_each_unit(
    kind: MessageKind,
    source: Source,
    mut take: impl FnMut(Unit, Position) -> Result<()>,
) -> Result<Vec<Warning>> {
    match kind {
        MessageKind::Letters => {
            return for_each_letter(source, |letter, at| {
                take(LETTERS[letter.index()].into(), at)
            });
        }
        MessageKind::Text => for_each_character(source, take)?,
        MessageKind::Bytes => {
            let mut position = Position::START;
            for_each_chunk(source, |chunk| {
                for &byte in chunk {
                    take(byte.into(), position)?;
                    position.advance(byte == b'\n');
                }
                Ok(())
            })?;
        }
    }
    Ok(Vec::new())
}

fn for_each_character(
    source: Source,
    mut take: impl FnMut(Unit, Position) -> Result<()>,
) -> Result<()> {
    source.prompt_for("the text");
    let mut text = TextReader::new(source)?;
    // A line end is held back until it is known not to be the last character.
    let mut line_end = None;
    while let Some(c) = text.next_char()? {
        if let Some(at) = line_end.take() {
            take('\n'.into(), at)?;
        }
        match c {
            '\n' => line_end = Some(text.last),
            _ => take(c.into(), text.last)?,
        }
    }
    Ok(())
}

fn for_each_chunk(mut source: Source, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
    source.prompt_for("the message");
    let mut buffer = vec![0; BUFFER_SIZE];
    loop {
        match source
            .read(&mut buffer)
            .map_err(|cause| Error::io(&source.name, cause))?
        {
            0 => return Ok(()),
            length => take(&buffer[..length])?,
        }
    }
}

/// The problem that the bytes of `source` pose. It has no symbols if there are none.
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

/// The problem that the text of `source` poses, as [`for_each_unit`] reads it.
pub fn count_text(source: Source) -> Result<Problem> {
    source.prompt_for("the text");
    let mut text = TextReader::new(source)?;
    let mut counts = UnitCounts::default();
    let mut ends_line = false;
    loop {
        text.finish_line_end()?;
        let is_sound = text.encoding != Encoding::Unmarked;
        let bytes = text.fill(1)?;
        let chunk = valid_start(bytes);
        if is_sound && !chunk.is_empty() {
            ends_line = chunk.ends_with(['\n', '\r']);
            let extent = counts.add_text(chunk);
            text.pass(extent);
        } else if let Some(c) = text.next_char()? {
            // It lies across two reads.
            counts.add(c.into(), 1);
            ends_line = c == '\n';
        } else {
            break;
        }
    }
    *counts.counts.entry('\n'.into()) -= u64::from(ends_line);
    Ok(counts.into_problem(MessageKind::Text))
}

/// As much of `bytes` as is whole characters of UTF-8.
fn valid_start(bytes: &[u8]) -> &str {
    match std::str::from_utf8(bytes) {
        Ok(all) => all,
        Err(fault) => valid_start(&bytes[..fault.valid_up_to()]),
    }
}

/// How often each unit has occurred.
#[derive(Default)]
pub struct UnitCounts {
    counts: UnitMap<u64>,
    first_seen: Vec<Unit>,
}

impl UnitCounts {
    /// Counts `unit` so many more times.
    #[inline]
    pub fn add(&mut self, unit: Unit, times: u64) {
        let count = self.counts.entry(unit);
        if *count == 0 && times > 0 {
            self.first_seen.push(unit);
        }
        *count += times;
    }

    /// Adds the `counts` of a chunk of the message, and says whether it did. It does not if a
    /// unit is new: counts do not tell the order in which units first appear.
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

    /// Counts the characters of `chunk`, ASCII in bulk, and returns its extent.
    fn add_text(&mut self, chunk: &str) -> TextExtent {
        const CR: usize = b'\r' as usize;
        const LF: usize = b'\n' as usize;
        let mut ascii = count_bytes(chunk.as_bytes());
        if ascii[CR] > 0 {
            ascii[LF] += std::mem::take(&mut ascii[CR]) - count_crlfs(chunk.as_bytes());
        }
        let is_ascii = ascii[0x80..].iter().all(|&count| count == 0);
        ascii[0x80..].fill(0);

        if !self.add_if_all_seen(&ascii) {
            let unified = chunk.replace("\r\n", "\n").replace('\r', "\n");
            unified.chars().for_each(|c| self.add(c.into(), 1));
        } else if !is_ascii {
            beyond_ascii(chunk).for_each(|c| self.add(c.into(), 1));
        }
        TextExtent::of(chunk.as_bytes(), ascii[LF].into())
    }

    /// The units that occurred, with their counts; for letters, all six.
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

fn count_crlfs(bytes: &[u8]) -> u32 {
    let mut count = 0;
    // In runs too short to overflow a byte, which compilers turn into vector code.
    for (firsts, seconds) in bytes.chunks(256).zip(bytes[1..].chunks(256)) {
        let pairs = firsts.iter().zip(seconds);
        let in_run: u8 = pairs
            .map(|(&a, &b)| u8::from((a == b'\r') & (b == b'\n')))
            .sum();
        count += u32::from(in_run);
    }
    count
}

/// The characters of `text` that are not ASCII, found a word at a time.
fn beyond_ascii(mut text: &str) -> impl Iterator<Item = char> + '_ {
    std::iter::from_fn(move || {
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

/// A message held whole, in as many bytes as its symbols take in UTF-8.
pub struct Message {
    kind: MessageKind,
    bytes: Vec<u8>,
}

impl Message {
    /// Reads all of `source`, and holds the symbols that `keep` accepts.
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

    /// The symbols in order.
    pub fn units(&self) -> impl Iterator<Item = Unit> + '_ {
        // One of the two is empty.
        let text = if self.kind == MessageKind::Text {
            valid_start(&self.bytes)
        } else {
            ""
        };
        let bytes = self.bytes[text.len()..].iter().copied();
        text.chars().map(Unit::from).chain(bytes.map(Unit::from))
    }

    /// The problem that the message poses.
    pub fn problem(&self) -> Problem {
        let mut counts = UnitCounts::default();
        self.units().for_each(|unit| counts.add(unit, 1));
        counts.into_problem(self.kind)
    }
}
