//! Real files in the gzip format: RFC 1952 around the DEFLATE blocks of RFC 1951.
//!
//! Writing uses Huffman codes alone, with no string matching. Reading takes any valid file.
//! Both stream in bounded memory. A match is the RFC's <length, distance> pair.

// Both directions.
mod crc;
mod format;
pub mod member;
pub mod trouble;

// Writing.
mod bit_writer;
mod deflate;
mod split;

// Reading.
mod bit_reader;
mod codes;
mod inflate;
mod lookup;
mod symbols;
mod window;

#[cfg(test)]
mod tests;
