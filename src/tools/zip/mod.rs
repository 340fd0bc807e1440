//! Reads and writes zip archives, as PKWARE's APPNOTE.TXT describes them.
//!
//! An archive consists of its members, each with a local header and its data, then a central
//! directory that repeats those headers, and then an end record that locates the directory. All
//! numbers are little-endian.

pub mod read;
pub mod write;

#[cfg(test)]
mod tests;

const LOCAL_HEADER: &[u8] = b"PK\x03\x04";
const DIRECTORY_HEADER: &[u8] = b"PK\x01\x02";
const END_RECORD: &[u8] = b"PK\x05\x06";
