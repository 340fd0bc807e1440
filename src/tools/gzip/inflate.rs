//! Decompresses ("inflates") a DEFLATE stream, block by block (RFC 1951).
//!
//! A block is either stored uncompressed or Huffman coded. A coded block consists of literals,
//! which are single bytes, and matches, which repeat earlier output. This file handles the block
//! structure and the buffering; the inner loops are in `decode_loops.rs`.

use super::bit_reader::BitReader;
use super::codes::BlockCodes;
use super::decode_loops::{decode, DecodeCursor, LiteralRuns};
use super::error::{Corruption, Result};
use super::format::block_type;
use super::window::{Window, FLUSH_THRESHOLD};

/// After this many bytes of a block that has no matches, decoding switches to a [`LiteralRuns`]
/// table. That table decodes faster, but is not worth building for a short block.
const LITERAL_RUNS_THRESHOLD: usize = 2048;

/// A DEFLATE decompressor. It owns the decoding tables, so that all blocks and streams of a file
/// reuse the same allocations.
pub struct Inflater {
    /// The predefined codes of fixed blocks.
    fixed: Box<BlockCodes>,
    /// The codes of the current dynamic block, which are rebuilt from each such block's header.
    dynamic: Box<BlockCodes>,
}

impl Inflater {
    /// Creates a decompressor, which can be used for any number of streams.
    pub fn new() -> Self {
        Self {
            fixed: BlockCodes::fixed(),
            dynamic: BlockCodes::fixed(),
        }
    }

    /// Decompresses blocks from `input` into `window`, up to and including the block marked as
    /// last.
    pub fn inflate(&mut self, input: &mut BitReader, window: &mut Window) -> Result<()> {
        loop {
            let is_last = input.read_bits(1)? == 1;
            match input.read_bits(2)? {
                block_type::STORED => read_stored(input, window)?,
                block_type::FIXED => read_coded(input, window, &self.fixed)?,
                block_type::DYNAMIC => {
                    self.dynamic.read_dynamic_header(input)?;
                    read_coded(input, window, &self.dynamic)?;
                }
                _ => return Err(input.corruption_error(Corruption::BlockType)),
            }
            if is_last {
                return Ok(());
            }
        }
    }
}

/// Copies an uncompressed block into `window`. The block starts at a byte boundary with its 16-bit
/// length and the complement of that length.
fn read_stored(input: &mut BitReader, window: &mut Window) -> Result<()> {
    input.align();
    let mut remaining = input.read_bits(16)?;
    if input.read_bits(16)? != remaining ^ 0xFFFF {
        return Err(input.corruption_error(Corruption::StoredLength));
    }
    while remaining > 0 {
        let (buffer, end) = window.buffer();
        let room = &mut buffer[end..];
        let bytes = input.read_bytes(remaining.min(room.len()))?;
        room[..bytes.len()].copy_from_slice(bytes);
        remaining -= bytes.len();
        window.advance(bytes.len())?;
    }
    Ok(())
}

/// Decodes the data of a Huffman-coded block into `window`. The inner loop works directly on the
/// input and output buffers, and returns here whenever one of them needs refilling or flushing.
fn read_coded(input: &mut BitReader, window: &mut Window, codes: &BlockCodes) -> Result<()> {
    let mut runs = None::<Box<LiteralRuns>>;
    let mut length = 0;
    loop {
        let (bytes, position, last_start) = input.fill_buffer()?;
        let (out, end) = window.buffer();
        // Without matches, stop early so that a long block can switch to `LiteralRuns`.
        let full = if codes.has_matches {
            FLUSH_THRESHOLD
        } else {
            end + LITERAL_RUNS_THRESHOLD
        };
        let mut cursor = DecodeCursor {
            position,
            last_start,
            end,
            output_limit: full,
        };
        let stop = match &runs {
            Some(runs) => runs.decode(codes, bytes, out, &mut cursor),
            None => decode(codes, bytes, out, &mut cursor),
        };
        // Check for truncation before looking at the loop's result. A truncated input is padded
        // with zeros, and any output or error that came from decoding those zeros is meaningless.
        input.skip(cursor.position - position)?;
        let has_ended = stop.map_err(|corruption| input.corruption_error(corruption))?;
        window.advance(cursor.end - end)?;
        if has_ended {
            return Ok(());
        }
        length += cursor.end - end;
        if !codes.has_matches && length > LITERAL_RUNS_THRESHOLD {
            runs.get_or_insert_with(|| Box::new(LiteralRuns::new(codes)));
        }
    }
}
