//! The errors of gzip compression and decompression, and their wording for users.

use std::io;

/// The result of a gzip operation.
pub type Result<T> = std::result::Result<T, GzipError>;

/// Why compression or decompression failed.
#[derive(Debug)]
pub enum GzipError {
    /// The input could not be read.
    Read(io::Error),
    /// The output could not be written.
    Write(io::Error),
    /// The input is not a valid gzip file. The error was detected after reading `offset` bytes.
    Corrupt { offset: u64, damage: Corruption },
}

/// What is wrong with a gzip file.
///
/// A valid file is one or more members, each with a header, DEFLATE blocks and a trailer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Corruption {
    /// The file is empty, or ends in the middle of a member.
    Truncated,
    /// The file does not begin with gzip's magic bytes, 1F 8B.
    NotGzip,
    /// A member is followed by something that is neither a member nor zeros.
    TrailingBytes,
    /// A header specifies this compression method instead of DEFLATE.
    Method(u8),
    /// A header has this flag byte, in which a reserved bit is set.
    ReservedFlags(u8),
    /// A header does not match its own checksum.
    HeaderCrc,
    /// A block is of the reserved type 3.
    BlockType,
    /// A stored block's length does not match its complement.
    StoredLength,
    /// A block declares this many literal/length symbols, which is more than the 286 that exist.
    TooManyCodes(usize),
    /// In a block's list of codeword lengths, a run has no previous length to repeat, or extends
    /// past the end of the list.
    Repeat,
    /// A block's codeword lengths do not describe a complete prefix code.
    CodeLengths,
    /// A block's code has no codeword for the end-of-block symbol.
    NoEndOfBlock,
    /// The next bits match no codeword, or encode a symbol that DEFLATE leaves undefined.
    Codeword,
    /// A back-reference has this distance, which reaches before the start of its member's data.
    Distance(usize),
    /// The `actual` checksum of the decompressed data differs from the one `stated` in the trailer.
    Crc { stated: u32, actual: u32 },
    /// The `actual` length of the decompressed data differs from the one `stated` in the trailer.
    Length { stated: u32, actual: u32 },
}

impl Corruption {
    /// Returns the two halves of an error message: what was found, and what was expected.
    pub fn explain(self) -> (String, &'static str) {
        let found = match self {
            Self::Truncated => "the end of the file".into(),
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
            Self::Distance(distance) => {
                format!("a corrupt reference to data {distance} bytes earlier")
            }
            Self::Crc { stated, actual } => {
                format!("corrupt data (its CRC checksum is {actual:08x}, but the file says {stated:08x})")
            }
            Self::Length { stated, actual } => {
                format!(
                    "corrupt data (it decompresses to {actual} bytes, but the file says {stated})"
                )
            }
        };
        let expected = match self {
            Self::Truncated => "more data (the file is incomplete)",
            Self::NotGzip => "a file that begins with the bytes 1F 8B",
            Self::TrailingBytes => "the end of the file",
            Self::Method(_) => "method 8 (DEFLATE), the only one that gzip uses",
            Self::ReservedFlags(_) => "none above 0x1f",
            _ => "a valid gzip file",
        };
        (found, expected)
    }
}
