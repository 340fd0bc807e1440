//! The gzip container format (RFC 1952), and the entry points [`compress`] and [`decompress`].
//!
//! A gzip file consists of one or more members. Each member has a header, a series of DEFLATE
//! blocks, and a trailer with the CRC-32 and the length of the uncompressed data.

use std::io::{Read, Write};

use super::bit_reader::{read_at_least, BitReader};
use super::bit_writer::BitWriter;
use super::block_split::split;
use super::crc::Digest;
use super::deflate::write_block;
use super::error::{Corruption, Result};
use super::inflate::Inflater;
use super::window::Window;

/// The bytes that every gzip file begins with.
pub const MAGIC: [u8; 2] = [0x1F, 0x8B];
/// The number of the DEFLATE compression method, the only method that gzip defines.
const DEFLATE: u8 = 8;

/// The header that [`compress`] writes. It has no flags, a zero timestamp and the operating system
/// "unknown" (255), so that the same input always gives the same file.
pub const HEADER: [u8; 10] = [MAGIC[0], MAGIC[1], DEFLATE, 0, 0, 0, 0, 0, 0, 255];

// The bits of the header's flag byte, named as in RFC 1952. Each F flag announces an optional
// field.
const FHCRC: u8 = 1 << 1;
const FEXTRA: u8 = 1 << 2;
const FNAME: u8 = 1 << 3;
const FCOMMENT: u8 = 1 << 4;
const RESERVED: u8 = 0b111 << 5;

/// How many bytes are compressed at a time. Each batch is read twice, to count its bytes and to
/// encode them, so it is small enough to stay in the processor's cache.
const BATCH_SIZE: usize = 256 * 1024;

/// Compresses all of `input`, and writes it to `output` as a gzip file with one member.
pub fn compress(input: &mut dyn Read, output: &mut dyn Write) -> Result<()> {
    // A block that would grow is stored uncompressed, which adds only a few bytes of header, so a
    // margin of 1/64 is enough for any batch.
    let mut out = BitWriter::new(BATCH_SIZE + BATCH_SIZE / 64);
    out.put_aligned(&HEADER);
    let mut buffer = vec![0; BATCH_SIZE];
    let mut digest = Digest::default();
    loop {
        let length = read_at_least(input, &mut buffer, BATCH_SIZE)?;
        let batch = &buffer[..length];
        digest.update(batch);
        let has_ended = batch.len() < BATCH_SIZE;
        let blocks = split(batch);
        for (index, block) in blocks.iter().enumerate() {
            write_block(&mut out, block, has_ended && index + 1 == blocks.len());
        }
        if has_ended {
            out.put_aligned(&digest.crc.to_le_bytes());
            out.put_aligned(&digest.length.to_le_bytes());
            return out.flush_to(output);
        }
        out.flush_to(output)?;
    }
}

/// Decompresses every member of `input` to `output`. Zero bytes after the last member are ignored,
/// because tape archives pad files with them.
pub fn decompress(input: &mut dyn Read, output: &mut dyn Write) -> Result<()> {
    let input = &mut BitReader::new(input);
    let window = &mut Window::new(output);
    let mut inflater = Inflater::new();
    let mut if_no_header = Corruption::NotGzip;
    loop {
        read_header(input, if_no_header)?;
        inflater.inflate(input, window)?;
        read_trailer(input, window.finish_member()?)?;
        if_no_header = Corruption::TrailingBytes;
        // `peek` also gives zeros at the end of the input, so this covers a file with no padding.
        if input.peek()? as u8 == 0 {
            return read_padding(input);
        }
    }
}

/// Validates a member's header and skips its optional fields, including the stored file name.
/// `if_no_header` is the error to report if the input does not start with [`MAGIC`].
fn read_header(input: &mut BitReader, if_no_header: Corruption) -> Result<()> {
    let mut digest = Digest::default();
    let mut next = |input: &mut BitReader| {
        let byte = input.read_bits(8)? as u8;
        digest.update(&[byte]);
        Ok(byte)
    };
    for expected in MAGIC {
        if !input.is_at_end()? && input.peek()? as u8 != expected {
            return Err(input.corruption_error(if_no_header));
        }
        next(input)?;
    }
    let method = next(input)?;
    let flags = next(input)?;
    if method != DEFLATE {
        return Err(input.corruption_error(Corruption::Method(method)));
    } else if flags & RESERVED != 0 {
        return Err(input.corruption_error(Corruption::ReservedFlags(flags)));
    }
    for _time_and_system in 4..HEADER.len() {
        next(input)?;
    }
    if flags & FEXTRA != 0 {
        for _ in 0..u16::from_le_bytes([next(input)?, next(input)?]) {
            next(input)?;
        }
    }
    for text in [FNAME, FCOMMENT] {
        while flags & text != 0 && next(input)? != 0 {}
    }
    if flags & FHCRC != 0 && input.read_bits(16)? as u16 != digest.crc as u16 {
        return Err(input.corruption_error(Corruption::HeaderCrc));
    }
    Ok(())
}

/// Reads a member's trailer, and checks it against the `actual` CRC and length of the output.
fn read_trailer(input: &mut BitReader, actual: Digest) -> Result<()> {
    input.align();
    let crc = input.read_bits(32)? as u32;
    let length = input.read_bits(32)? as u32;
    if crc != actual.crc {
        Err(input.corruption_error(Corruption::Crc {
            stated: crc,
            actual: actual.crc,
        }))
    } else if length != actual.length {
        Err(input.corruption_error(Corruption::Length {
            stated: length,
            actual: actual.length,
        }))
    } else {
        Ok(())
    }
}

/// Consumes the rest of the input, and checks that it consists of zero bytes.
fn read_padding(input: &mut BitReader) -> Result<()> {
    while !input.is_at_end()? {
        if input.read_bits(8)? != 0 {
            return Err(input.corruption_error(Corruption::TrailingBytes));
        }
    }
    Ok(())
}
