//! Reading DEFLATE blocks of every kind.

use super::bit_reader::BitReader;
use super::codes::BlockCodes;
use super::decode_loops::{decode, DecodeCursor, LiteralRuns};
use super::error::{Corruption, Result};
use super::format::block_type;
use super::window::{Window, FULL};

/// A block of literals alone repays a table of their runs once it is this long.
const LONG_BLOCK: usize = 2048;

/// The tables, which are kept from block to block and from member to member.
pub struct Inflater {
    fixed: Box<BlockCodes>,
    dynamic: Box<BlockCodes>,
}

impl Inflater {
    /// A reader of any number of members.
    pub fn new() -> Self {
        Self {
            fixed: BlockCodes::fixed(),
            dynamic: BlockCodes::fixed(),
        }
    }

    /// Reads blocks into `window`, up to the end of the last.
    pub fn inflate(&mut self, input: &mut BitReader, window: &mut Window) -> Result<()> {
        loop {
            let is_last = input.number(1)? == 1;
            match input.number(2)? {
                block_type::STORED => read_stored(input, window)?,
                block_type::FIXED => read_coded(input, window, &self.fixed)?,
                block_type::DYNAMIC => {
                    self.dynamic.read(input)?;
                    read_coded(input, window, &self.dynamic)?;
                }
                _ => return Err(input.damaged(Corruption::BlockType)),
            }
            if is_last {
                return Ok(());
            }
        }
    }
}

fn read_stored(input: &mut BitReader, window: &mut Window) -> Result<()> {
    input.align();
    let mut left = input.number(16)?;
    if input.number(16)? != left ^ 0xFFFF {
        return Err(input.damaged(Corruption::StoredLength));
    }
    while left > 0 {
        let (buffer, end) = window.buffer();
        let room = &mut buffer[end..];
        let bytes = input.bytes(left.min(room.len()))?;
        room[..bytes.len()].copy_from_slice(bytes);
        left -= bytes.len();
        window.advance(bytes.len())?;
    }
    Ok(())
}

fn read_coded(input: &mut BitReader, window: &mut Window, codes: &BlockCodes) -> Result<()> {
    let mut runs = None::<Box<LiteralRuns>>;
    let mut length = 0;
    loop {
        let (bytes, position, last_start) = input.at_hand()?;
        let (out, end) = window.buffer();
        let full = if codes.has_matches {
            FULL
        } else {
            end + LONG_BLOCK
        };
        let mut cursor = DecodeCursor {
            position,
            last_start,
            end,
            full,
        };
        let stop = match &runs {
            Some(runs) => runs.decode(codes, bytes, out, &mut cursor),
            None => decode(codes, bytes, out, &mut cursor),
        };
        // This comes first: what was made of the zeros after a cut file counts for nothing.
        input.skip(cursor.position - position)?;
        let has_ended = stop.map_err(|damage| input.damaged(damage))?;
        window.advance(cursor.end - end)?;
        if has_ended {
            return Ok(());
        }
        length += cursor.end - end;
        if !codes.has_matches && length > LONG_BLOCK {
            runs.get_or_insert_with(|| Box::new(LiteralRuns::new(codes)));
        }
    }
}
