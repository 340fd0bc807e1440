//! Builds valid gzip files that are worst cases for a decoder's lookup tables. No real compressor
//! writes such files, so they are assembled bit by bit, following RFC 1951 (DEFLATE).

/// A DEFLATE stream being written. Each byte is filled from its lowest bit upwards.
#[derive(Default)]
struct BitWriter {
    bytes: Vec<u8>,
    bit_count: usize,
}

impl BitWriter {
    /// Writes the low `width` bits of `value`, lowest bit first, as DEFLATE stores numbers.
    fn write_number(&mut self, value: usize, width: usize) {
        let Self { bytes, bit_count } = self;
        for bit in 0..width {
            bytes.resize(*bit_count / 8 + 1, 0);
            bytes[*bit_count / 8] |= ((value >> bit & 1) as u8) << (*bit_count % 8);
            *bit_count += 1;
        }
    }

    /// Writes the low `width` bits of `value`, highest bit first, as DEFLATE stores Huffman codes.
    fn write_codeword(&mut self, value: usize, width: usize) {
        self.write_number(
            value.reverse_bits() >> (usize::BITS as usize - width),
            width,
        );
    }

    /// Writes the header of a dynamic block that has these code `lengths` for its literal/length
    /// symbols, and no distance codes.
    ///
    /// The lengths are themselves coded with a fixed choice of code. A run of 11 to 138 zeros is
    /// `0` and a 7-bit count, and a single length is `1` and its four bits.
    fn write_block_header(&mut self, lengths: &[usize]) {
        // The fields are: not the last block, dynamic codes, the number of literal/length codes
        // less 257, one distance code, and all 19 code length codes.
        for (value, width) in [(0, 1), (2, 2), (lengths.len() - 257, 5), (0, 5), (15, 4)] {
            self.write_number(value, width);
        }
        // The code length code: the repeat symbols 16 and 17 are unused, symbol 18 (a long run of
        // zeros) has 1 bit, and the lengths 0 to 15 have 5 bits each.
        [0, 0, 1]
            .into_iter()
            .chain([5; 16])
            .for_each(|length| self.write_number(length, 3));
        let mut rest = lengths;
        while let [length, ..] = rest {
            let zeros = rest
                .iter()
                .take(138)
                .take_while(|&&length| length == 0)
                .count();
            match zeros.checked_sub(11) {
                Some(extra_zeros) => self.write_number(extra_zeros << 1, 8),
                None => self.write_codeword(16 + length, 5),
            }
            rest = &rest[if zeros < 11 { 1 } else { zeros }..];
        }
        // The one distance code has length 0, which means that it is unused.
        self.write_codeword(16, 5);
    }

    /// Ends the stream, and returns it as a gzip file. `trailer` must hold the CRC and length of
    /// the uncompressed data.
    fn finish(mut self, trailer: &[u8]) -> Vec<u8> {
        // An empty last block: the last-block bit, type 1 (fixed codes), and the 7-bit end code.
        self.write_number(3, 10);
        [b"\x1f\x8b\x08\0\0\0\0\0\0\xff", &self.bytes[..], trailer].concat()
    }
}

/// Returns a gzip file of `count` letters `a`, each in a dynamic block of its own, so that the
/// decoder must rebuild its tables for every byte.
pub fn tiny_blocks(count: usize, trailer: &[u8]) -> Vec<u8> {
    let (mut stream, mut lengths) = (BitWriter::default(), [0; 257]);
    (lengths[usize::from(b'a')], lengths[256]) = (1, 1);
    for _ in 0..count {
        stream.write_block_header(&lengths);
        // `0` is the code of `a`, and `1` is the code of symbol 256, which ends the block.
        stream.write_codeword(0b01, 2);
    }
    stream.finish(trailer)
}

/// Returns a gzip file of `data` in which every byte has a code of 15 bits, DEFLATE's maximum.
pub fn long_codewords(data: &[u8], trailer: &[u8]) -> Vec<u8> {
    let mut stream = BitWriter::default();
    // Seven more symbols with lengths 1 to 7 complete the code. The first of them ends the block
    // and has the code `0`. The codes of the bytes start at 0x7F00.
    stream.write_block_header(&Vec::from_iter([15; 256].into_iter().chain(1..=7)));
    data.iter()
        .for_each(|&byte| stream.write_codeword(0x7F00 + usize::from(byte), 15));
    stream.write_codeword(0, 1);
    stream.finish(trailer)
}
