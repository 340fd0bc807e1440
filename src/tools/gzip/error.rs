//! Why a stream could not be compressed or decompressed.

use std::io;

/// The result of work on a stream.
pub type Result<T> = std::result::Result<T, GzipError>;

/// What stopped the work.
#[derive(Debug)]
pub enum GzipError {
    /// The input could not be read.
    Read(io::Error),
    /// The output could not be written.
    Write(io::Error),
    /// The input is not a sound gzip file, as was plain after `offset` bytes.
    Damaged { offset: u64, damage: Corruption },
}

/// What is wrong with a gzip file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Corruption {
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
    /// A block gives this many lengths for literals and lengths.
    TooManyCodes(usize),
    /// A repeat of code lengths has nothing to repeat, or passes the last of them.
    Repeat,
    /// Code lengths over- or underfill their tree.
    CodeLengths,
    /// A block's code has no codeword to end the block.
    NoEndOfBlock,
    /// Some bits are no codeword, or that of a symbol with no meaning.
    Codeword,
    /// A match reaches this far back, which is before the start of its member.
    Distance(usize),
    /// The data does not have the checksum in the trailer.
    Crc { stated: u32, actual: u32 },
    /// The data does not have the length in the trailer.
    Length { stated: u32, actual: u32 },
}

impl Corruption {
    /// What was found, and what was expected.
    pub fn explain(self) -> (String, &'static str) {
        let found = match self {
            Self::Cut => "the end of the file".into(),
            Self::NotGzip => "no gzip header".into(),
            Self::TrailingBytes => "other data after the gzip data".into(),
            Self::Method(method) => format!("compression method {method}"),
            Self::ReservedFlags(flags) => format!("the header flags {flags:#04x}"),
            Self::HeaderCrc => "a corrupt header".into(),
            Self::BlockType => "a corrupt block of type 3".into(),
            Self::StoredLength => "a corrupt stored block".into(),
            Self::TooManyCodes(count) => format!("a corrupt block with {count} codes"),
            Self::Repeat => "a corrupt repeat of code lengths".into(),
            Self::CodeLengths => "corrupt code lengths".into(),
            Self::NoEndOfBlock => "a corrupt code".into(),
            Self::Codeword => "corrupt bits".into(),
            Self::Distance(distance) => format!("a corrupt match from {distance} bytes back"),
            Self::Crc { stated, actual } => {
                format!("corrupt data with the CRC {actual:08x} (stated: {stated:08x})")
            }
            Self::Length { stated, actual } => {
                format!("corrupt data of length {actual} (stated: {stated})")
            }
        };
        let expected = match self {
            Self::Cut => "more: it is cut short",
            Self::NotGzip => "a file that begins with the bytes 1F 8B",
            Self::TrailingBytes => "the end of the file",
            Self::Method(_) => "8, DEFLATE",
            Self::ReservedFlags(_) => "none above 0x1f",
            _ => "a sound gzip file",
        };
        (found, expected)
    }
}
