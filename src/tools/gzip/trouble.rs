//! Why a stream could not be compressed or decompressed.

use std::io;

/// The result of work on a stream.
pub type Result<T> = std::result::Result<T, Trouble>;

/// What stopped the work.
#[derive(Debug)]
pub enum Trouble {
    /// The input could not be read.
    Read(io::Error),
    /// The output could not be written.
    Write(io::Error),
    /// The input is not a sound gzip file, as was plain after `offset` bytes.
    Damaged { offset: u64, damage: Damage },
}

/// What is wrong with a gzip file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Damage {
    /// It ends inside a member, or before the first.
    Cut,
    /// It does not begin with the two bytes of gzip.
    NotGzip,
    /// A member is followed by something that is neither a member nor zeros.
    TrailingBytes,
    /// A header names this method, and not DEFLATE.
    Method(u8),
    /// A header has these flags, some of them reserved.
    ReservedFlags(u8),
    /// A header does not match its own checksum.
    HeaderCrc,
    /// A block is of the reserved type 3.
    BlockType,
    /// A stored block's length does not match its complement.
    StoredLength,
    /// A block gives this many lengths for literals and copies.
    TooManyCodes(usize),
    /// A run of code lengths has nothing to repeat, or passes the last of them.
    Repeat,
    /// Code lengths over- or underfill their tree.
    CodeLengths,
    /// A block's code has no codeword to end the block.
    NoEndOfBlock,
    /// Some bits are no codeword, or that of a symbol with no meaning.
    Codeword,
    /// A copy reaches this far back, which is before the start of its member.
    Distance(usize),
    /// The data does not have the checksum in the trailer.
    Crc { stated: u32, actual: u32 },
    /// The data does not have the length in the trailer.
    Length { stated: u32, actual: u32 },
}

impl Damage {
    /// What was found, and what was expected.
    pub fn explain(self) -> (String, String) {
        let (found, expected): (&str, &str) = match self {
            Self::Cut => ("the end of the file", "more: it is cut short"),
            Self::NotGzip => ("no gzip header", "a file that begins with the bytes 1F 8B"),
            Self::TrailingBytes => ("other data after the gzip data", "the end of the file"),
            Self::Method(method) => {
                return (format!("compression method {method}"), "8, DEFLATE".into())
            }
            Self::ReservedFlags(flags) => {
                return (
                    format!("the header flags {flags:#04x}"),
                    "none above 0x1f".into(),
                )
            }
            Self::HeaderCrc => ("a corrupt header", "one that matches its CRC"),
            Self::BlockType => ("a corrupt block of type 3", "type 0, 1 or 2"),
            Self::StoredLength => (
                "a corrupt stored block",
                "a length that matches its complement",
            ),
            Self::TooManyCodes(count) => {
                return (
                    format!("a corrupt block with {count} codes"),
                    "at most 286".into(),
                )
            }
            Self::Repeat => (
                "a corrupt run of code lengths",
                "one within the block's list",
            ),
            Self::CodeLengths => ("corrupt code lengths", "those of a complete prefix code"),
            Self::NoEndOfBlock => ("a corrupt code", "one that can end its block"),
            Self::Codeword => ("corrupt bits", "a codeword of the block's code"),
            Self::Distance(distance) => {
                return (
                    format!("a corrupt copy from {distance} bytes back"),
                    "one from within the data".into(),
                )
            }
            Self::Crc { stated, actual } => {
                return (
                    format!("corrupt data with the CRC {actual:08x}"),
                    format!("the stated {stated:08x}"),
                )
            }
            Self::Length { stated, actual } => {
                return (
                    format!("corrupt data of length {actual}"),
                    format!("the stated {stated} (modulo 2^32)"),
                )
            }
        };
        (found.into(), expected.into())
    }
}
