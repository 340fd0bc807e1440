//! Reading DEFLATE blocks of every kind.

use std::sync::OnceLock;

use super::bit_reader::BitReader;
use super::format::*;
use super::lookup::{LiteralRuns, Lookup, LITERAL_TABLE};
use super::trouble::{Damage, Result};
use super::window::Window;

/// The symbols for literals, the end of the block, and the lengths of copies.
const MOST_LITERAL_CODES: usize = 286;

/// The codes of one block.
struct Codes {
    literals: Lookup<LITERAL_TABLE>,
    runs: LiteralRuns,
    distances: Lookup<1024>,
}

impl Codes {
    fn new(
        literal_lengths: &[usize],
        distance_lengths: &[usize],
    ) -> std::result::Result<Self, Damage> {
        if literal_lengths[END_OF_BLOCK] == 0 {
            return Err(Damage::NoEndOfBlock);
        }
        let literals = Lookup::new(literal_lengths)?;
        Ok(Self {
            runs: LiteralRuns::new(&literals),
            literals,
            distances: Lookup::new(distance_lengths)?,
        })
    }

    fn fixed() -> &'static Self {
        static FIXED: OnceLock<Codes> = OnceLock::new();
        FIXED.get_or_init(|| {
            Self::new(&fixed_lengths(), &[5; 32]).expect("the fixed codes are complete")
        })
    }
}

/// Reads blocks into `window`, up to the end of the last.
pub fn inflate(input: &mut BitReader, window: &mut Window) -> Result<()> {
    loop {
        let is_last = input.number(1)? == 1;
        match input.number(2)? {
            block_type::STORED => read_stored(input, window)?,
            block_type::FIXED => read_coded(input, window, Codes::fixed())?,
            block_type::DYNAMIC => {
                let codes = read_codes(input)?;
                read_coded(input, window, &codes)?;
            }
            _ => return Err(input.damaged(Damage::BlockType)),
        }
        if is_last {
            return Ok(());
        }
    }
}

fn read_stored(input: &mut BitReader, window: &mut Window) -> Result<()> {
    input.align();
    let mut left = input.number(16)?;
    if input.number(16)? != left ^ 0xFFFF {
        return Err(input.damaged(Damage::StoredLength));
    }
    while left > 0 {
        let room = window.room();
        let bytes = input.bytes(left.min(room.len()))?;
        room[..bytes.len()].copy_from_slice(bytes);
        left -= bytes.len();
        window.advance(bytes.len())?;
    }
    Ok(())
}

/// The head of a dynamic block. Its two lists of lengths are one sequence, which a run may cross.
fn read_codes(input: &mut BitReader) -> Result<Codes> {
    let literal_count = 257 + input.number(5)?;
    let total = literal_count + 1 + input.number(5)?;
    let listed = 4 + input.number(4)?;
    if literal_count > MOST_LITERAL_CODES {
        return Err(input.damaged(Damage::TooManyCodes(literal_count)));
    }
    let mut length_lengths = [0; LENGTH_ORDER.len()];
    for &symbol in &LENGTH_ORDER[..listed] {
        length_lengths[symbol] = input.number(3)?;
    }
    let length_code =
        Lookup::<128>::new(&length_lengths).map_err(|damage| input.damaged(damage))?;

    let mut lengths = Vec::with_capacity(total);
    while lengths.len() < total {
        let symbol = length_code.read(input)?;
        let Some(repeat) = REPEATS.iter().find(|repeat| repeat.symbol == symbol) else {
            lengths.push(symbol);
            continue;
        };
        let end = lengths.len() + repeat.times.start() + input.number(repeat.extra_bits)?;
        let length = if repeat.of_zeros {
            Some(0)
        } else {
            lengths.last().copied()
        };
        match length {
            Some(length) if end <= total => lengths.resize(end, length),
            _ => return Err(input.damaged(Damage::Repeat)),
        }
    }
    let (literals, distances) = lengths.split_at(literal_count);
    Codes::new(literals, distances).map_err(|damage| input.damaged(damage))
}

fn read_coded(input: &mut BitReader, window: &mut Window, codes: &Codes) -> Result<()> {
    loop {
        let count = codes.runs.read(input, window.room())?;
        window.advance(count)?;
        match codes.literals.read(input)? {
            END_OF_BLOCK => return Ok(()),
            literal @ ..=255 => {
                window.room()[0] = literal as u8;
                window.advance(1)?;
            }
            symbol => {
                let length = read_length(input, symbol - 257)?;
                let distance = read_distance(input, codes)?;
                if !window.reaches(distance) {
                    return Err(input.damaged(Damage::Distance(distance)));
                }
                window.copy(distance, length)?;
            }
        }
    }
}

/// The first table of RFC 1951, 3.2.5, as a formula: every four symbols take one more bit.
#[inline]
fn read_length(input: &mut BitReader, index: usize) -> Result<usize> {
    match index {
        0..=7 => Ok(3 + index),
        8..=27 => {
            let extra_bits = index as u32 / 4 - 1;
            Ok(3 + ((4 + index % 4) << extra_bits) + input.number(extra_bits)?)
        }
        28 => Ok(258),
        _ => Err(input.damaged(Damage::Codeword)),
    }
}

/// The second table: every two symbols take one more bit.
#[inline]
fn read_distance(input: &mut BitReader, codes: &Codes) -> Result<usize> {
    match codes.distances.read(input)? {
        symbol @ 0..=3 => Ok(1 + symbol),
        symbol @ 4..=29 => {
            let extra_bits = symbol as u32 / 2 - 1;
            Ok(1 + ((2 + symbol % 2) << extra_bits) + input.number(extra_bits)?)
        }
        _ => Err(input.damaged(Damage::Codeword)),
    }
}
