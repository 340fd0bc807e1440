//! UTF-16, as PowerShell's `>` writes it, turned into UTF-8 on the fly.

use std::collections::VecDeque;
use std::io::{self, Read};

/// Stands in for broken UTF-16. It is not UTF-8 either, so the fault is reported at its
/// place, and only by a reader that gets that far.
const BROKEN: u8 = 0xFF;

/// Reads UTF-16 and yields UTF-8.
pub struct Utf16<R> {
    input: R,
    code_unit: fn([u8; 2]) -> u16,
    /// Input that does not yet make a whole character.
    raw: Vec<u8>,
    decoded: VecDeque<u8>,
}

impl<R: Read> Utf16<R> {
    /// `input` starts after the byte-order mark; `code_unit` applies that order.
    pub fn new(input: R, code_unit: fn([u8; 2]) -> u16) -> Self {
        Self {
            input,
            code_unit,
            raw: Vec::new(),
            decoded: VecDeque::new(),
        }
    }

    fn decode_whole_characters(&mut self) {
        let pairs = self.raw.chunks_exact(2);
        let mut units: Vec<u16> = pairs
            .map(|pair| (self.code_unit)([pair[0], pair[1]]))
            .collect();
        if let Some(0xD800..=0xDBFF) = units.last() {
            units.pop(); // The other half of the surrogate pair is still to come.
        }
        self.raw.drain(..2 * units.len());
        for character in char::decode_utf16(units) {
            match character {
                Ok(c) => self.decoded.extend(c.encode_utf8(&mut [0; 4]).bytes()),
                Err(_) => self.decoded.push_back(BROKEN),
            }
        }
    }
}

impl<R: Read> Read for Utf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.is_empty() {
            let mut chunk = [0; 8192];
            match self.input.read(&mut chunk)? {
                0 if self.raw.is_empty() => break,
                0 => {
                    self.raw.clear();
                    self.decoded.push_back(BROKEN);
                }
                length => {
                    self.raw.extend_from_slice(&chunk[..length]);
                    self.decode_whole_characters();
                }
            }
        }
        self.decoded.read(buffer)
    }
}
