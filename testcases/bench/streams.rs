//! Valid gzip files that no compressor writes, and that are hard on a decoder's tables.

/// Bits as DEFLATE packs them, the first lowest.
#[derive(Default)]
struct Stream {
    bytes: Vec<u8>,
    bit_count: usize,
}

impl Stream {
    fn number(&mut self, value: usize, width: usize) {
        let Self { bytes, bit_count } = self;
        for bit in 0..width {
            bytes.resize(*bit_count / 8 + 1, 0);
            bytes[*bit_count / 8] |= ((value >> bit & 1) as u8) << (*bit_count % 8);
            *bit_count += 1;
        }
    }

    fn codeword(&mut self, value: usize, width: usize) {
        self.number(
            value.reverse_bits() >> (usize::BITS as usize - width),
            width,
        );
    }

    /// The head of a dynamic block with these lengths for literals, and no distances. A run of
    /// zeros is coded as `0`, and a single length as `1` and its four bits.
    fn head(&mut self, lengths: &[usize]) {
        for (value, width) in [(0, 1), (2, 2), (lengths.len() - 257, 5), (0, 5), (15, 4)] {
            self.number(value, width);
        }
        [0, 0, 1]
            .into_iter()
            .chain([5; 16])
            .for_each(|length| self.number(length, 3));
        let mut rest = lengths;
        while let [length, ..] = rest {
            let zeros = rest
                .iter()
                .take(138)
                .take_while(|&&length| length == 0)
                .count();
            match zeros.checked_sub(11) {
                Some(extra_zeros) => self.number(extra_zeros << 1, 8),
                None => self.codeword(16 + length, 5),
            }
            rest = &rest[if zeros < 11 { 1 } else { zeros }..];
        }
        self.codeword(16, 5);
    }

    /// The file, with an empty last block. `trailer` must be right for its data.
    fn finish(mut self, trailer: &[u8]) -> Vec<u8> {
        self.number(3, 10);
        [b"\x1f\x8b\x08\0\0\0\0\0\0\xff", &self.bytes[..], trailer].concat()
    }
}

/// A dynamic block for each of `count` letters `a`.
pub fn tiny_blocks(count: usize, trailer: &[u8]) -> Vec<u8> {
    let (mut stream, mut lengths) = (Stream::default(), [0; 257]);
    (lengths[usize::from(b'a')], lengths[256]) = (1, 1);
    for _ in 0..count {
        stream.head(&lengths);
        stream.codeword(0b01, 2);
    }
    stream.finish(trailer)
}

/// `data` in one block, where every byte has a codeword of 15 bits.
pub fn long_codewords(data: &[u8], trailer: &[u8]) -> Vec<u8> {
    let mut stream = Stream::default();
    stream.head(&Vec::from_iter([15; 256].into_iter().chain(1..=7)));
    data.iter()
        .for_each(|&byte| stream.codeword(0x7F00 + usize::from(byte), 15));
    stream.codeword(0, 1);
    stream.finish(trailer)
}
