//! Compresses and decompresses gzip files (RFC 1952), whose data is in DEFLATE format (RFC 1951).
//!
//! Start with `member.rs`, whose `compress` and `decompress` each take a reader and a writer and
//! stream between them in bounded memory. From there, `deflate.rs` writes blocks and `inflate.rs`
//! reads them.
//!
//! The compressor uses only Huffman coding and does not search for repeated strings. The
//! decompressor accepts any valid gzip file.
//!
//! The terms are those of the RFCs, except for "match":
//! - A *member* is a header, a series of blocks, and a trailer. A file is one or more members.
//! - A *literal* is a symbol that stands for one byte of data.
//! - A *match* is a `<length, distance>` pair, which repeats earlier output.

// Used by both compression and decompression.
pub mod crc;
pub mod error;
mod format;
pub mod member;

// Compression.
mod bit_writer;
mod block_split;
mod deflate;

// Decompression.
mod bit_reader;
mod codes;
mod decode_loops;
mod inflate;
mod lookup;
mod window;

#[cfg(test)]
mod tests;
