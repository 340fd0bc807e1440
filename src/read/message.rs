//! Inputs that are a message, whose symbols are counted as they stream by, or held to be encoded.

use super::letters::{for_each_letter, LETTERS};
use super::source::{Source, BUFFER_SIZE};
use super::text::Text;
use crate::coding::histogram::count_bytes;
use crate::error::{Position, Result};
use crate::problem::unit::{Unit, UnitMap};
use crate::problem::Problem;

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
) -> Result<()> {
    match kind {
        MessageKind::Letters => for_each_letter(source, |letter, at| take(letter.into(), at)),
        MessageKind::Text => {
            source.prompt_for("the text");
            let mut text = Text::new(source)?;
            // A line end is held back until it is known not to be the last character.
            let mut line_end = None;
            while let Some(c) = text.next_char()? {
                if let Some(at) = line_end.take() {
                    take('\n'.into(), at)?;
                }
                match c {
                    '\n' => line_end = Some(text.position()),
                    _ => take(c.into(), text.position())?,
                }
            }
            Ok(())
        }
        MessageKind::Bytes => {
            let mut position = Position::START;
            for_each_chunk(source, |chunk| {
                chunk.iter().try_for_each(|&byte| {
                    take(byte.into(), position)?;
                    position.advance(byte == b'\n');
                    Ok(())
                })
            })
        }
    }
}

fn for_each_chunk(mut source: Source, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
    source.prompt_for("the message");
    let mut buffer = vec![0; BUFFER_SIZE];
    loop {
        match source.read(&mut buffer)? {
            0 => return Ok(()),
            length => take(&buffer[..length])?,
        }
    }
}

/// The problem that a message poses. It has no symbols if a text or a file is empty.
pub fn count_message(kind: MessageKind, source: Source) -> Result<Problem> {
    let mut counts = UnitCounts::default();
    if kind == MessageKind::Bytes {
        for_each_chunk(source, |chunk| {
            (0..=255u8)
                .zip(count_bytes(chunk))
                .for_each(|(byte, count)| counts.add(byte.into(), count.into()));
            Ok(())
        })?;
    } else {
        for_each_unit(kind, source, |unit, _| {
            counts.add(unit, 1);
            Ok(())
        })?;
    }
    Ok(counts.into_problem(kind))
}

/// How often each unit has occurred.
#[derive(Default)]
pub struct UnitCounts(UnitMap<u64>);

impl UnitCounts {
    /// Counts `unit` so many more times.
    pub fn add(&mut self, unit: Unit, times: u64) {
        *self.0.entry(unit) += times;
    }

    /// The units that occurred, with their counts; for letters, all six.
    pub fn into_problem(self, kind: MessageKind) -> Problem {
        let units: Vec<Unit> = match kind {
            MessageKind::Letters => LETTERS.map(Unit::from).into(),
            _ => self
                .0
                .iter()
                .filter(|&(_, count)| count > 0)
                .map(|(unit, _)| unit)
                .collect(),
        };
        let counts: Vec<u64> = units.iter().map(|&unit| self.0.get(unit)).collect();
        Problem::from_counts(units.into_iter().map(Unit::name).collect(), &counts)
    }
}

/// A message held whole, in as many bytes as its symbols take in UTF-8.
pub struct Message {
    kind: MessageKind,
    bytes: Vec<u8>,
}

impl Message {
    /// Reads all of `source`, stopping at the first symbol that `check` refuses.
    pub fn read(
        kind: MessageKind,
        source: Source,
        check: impl Fn(Unit, Position) -> Result<()>,
    ) -> Result<Self> {
        let mut bytes = Vec::new();
        for_each_unit(kind, source, |unit, position| {
            unit.append_to(&mut bytes);
            check(unit, position)
        })?;
        Ok(Self { kind, bytes })
    }

    /// The symbols in order.
    pub fn units(&self) -> impl Iterator<Item = Unit> + '_ {
        let (text, bytes) = match self.kind {
            MessageKind::Text => (
                std::str::from_utf8(&self.bytes).expect("read as characters"),
                &[][..],
            ),
            MessageKind::Letters | MessageKind::Bytes => ("", &self.bytes[..]),
        };
        text.chars()
            .map(Unit::from)
            .chain(bytes.iter().copied().map(Unit::from))
    }

    /// The problem that the message poses.
    pub fn problem(&self) -> Problem {
        let mut counts = UnitCounts::default();
        self.units().for_each(|unit| counts.add(unit, 1));
        counts.into_problem(self.kind)
    }
}
