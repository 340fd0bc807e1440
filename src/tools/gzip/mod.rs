//! Real files in the gzip format: RFC 1952 around the DEFLATE blocks of RFC 1951.
//!
//! Writing uses Huffman codes alone, with no string matching. Reading takes any valid file.
//! Both stream in bounded memory. A match is the RFC's <length, distance> pair.

// Both directions.
mod crc;
pub mod error;
mod format;
pub mod member;

// Writing.
mod bit_writer;
mod block_split;
mod deflate;

// Reading.
mod bit_reader;
mod codes;
mod decode_loops;
mod inflate;
mod lookup;
mod window;

#[cfg(test)]
mod tests;
