//! Lists the members of a zip archive, and decompresses them.
//!
//! The system's `unzip` is avoided, because it garbles or rejects the UTF-8 names that Moodle and
//! Windows write. Only the two methods that ordinary tools use are supported: stored and deflated.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};

use super::{DIRECTORY_HEADER, END_RECORD};
use crate::tools::gzip::crc::Digest;
use crate::tools::gzip::error::GzipError;
use crate::tools::gzip::member::{decompress, HEADER as GZIP_HEADER};

/// The end record for archives above 4 GiB, which some tools write for every archive.
const ZIP64_END_RECORD: &[u8] = b"PK\x06\x06";

/// The end records lie within this many bytes of the end, since a comment has at most 65,535.
const MAX_TAIL_BYTES: u64 = 66_000;

/// The characters of the bytes from 128 to 165 in the DOS code page 437, which has the accented
/// letters of western Europe there. The format prescribes it for names that are not in UTF-8.
const DOS_LETTERS: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑ";

/// The numbers of the two compression methods.
const STORED: u64 = 0;
const DEFLATED: u64 = 8;

/// Why an archive or one of its members cannot be read.
pub enum ZipError {
    Damaged,
    Encrypted,
    /// The archive could not be read, or the output could not be written.
    Io(io::Error),
}

impl From<io::Error> for ZipError {
    fn from(cause: io::Error) -> Self {
        match cause.kind() {
            io::ErrorKind::UnexpectedEof | io::ErrorKind::InvalidInput => Self::Damaged,
            _ => Self::Io(cause),
        }
    }
}

/// A file, folder or link in an archive.
pub struct Member {
    /// The path within the archive. A folder's ends in a slash.
    pub name: String,
    /// The Unix file type and permissions, or 0 if the archive has none.
    pub mode: u64,
    /// The size that the archive states for the decompressed data.
    pub size: u64,
    is_encrypted: bool,
    method: u64,
    crc: u32,
    packed_size: u64,
    /// The position of the member's local header in the archive.
    offset: u64,
}

/// Returns the little-endian number in the `length` bytes at `offset`, or 0 beyond the end of `bytes`.
fn number_at(bytes: &[u8], offset: usize, length: usize) -> u64 {
    let field = bytes.get(offset..offset + length).unwrap_or_default();
    field
        .iter()
        .rev()
        .fold(0, |number, &byte| number << 8 | u64::from(byte))
}

fn read_bytes(input: &mut impl Read, length: u64) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; length as usize];
    input.read_exact(&mut bytes).and(Ok(bytes))
}

/// Reads the central directory of the archive `file`. The offsets of the fields are those of
/// sections 4.3.12 to 4.3.16 of APPNOTE.TXT.
pub fn list_members(mut file: &File) -> Result<Vec<Member>, ZipError> {
    let length = file.metadata()?.len();
    let tail_start = file.seek(SeekFrom::Start(length.saturating_sub(MAX_TAIL_BYTES)))?;
    let tail = read_bytes(&mut file, length - tail_start)?;
    let end = tail
        .windows(4)
        .rposition(|four| four == END_RECORD)
        .ok_or(ZipError::Damaged)?;
    // The ZIP64 record has 56 bytes, and a locator of 20 bytes follows it.
    let (size, start) = match end.checked_sub(76) {
        Some(end64) if tail[end64..].starts_with(ZIP64_END_RECORD) => (
            number_at(&tail, end64 + 40, 8),
            number_at(&tail, end64 + 48, 8),
        ),
        _ => (number_at(&tail, end + 12, 4), number_at(&tail, end + 16, 4)),
    };
    file.seek(SeekFrom::Start(start))?;
    let mut directory = BufReader::new(file).take(size);
    let mut members = Vec::new();
    while directory.limit() > 0 {
        members.push(read_member(&mut directory)?);
    }
    Ok(members)
}

/// Reads the next entry of the central `directory`.
fn read_member(directory: &mut impl Read) -> Result<Member, ZipError> {
    let header = read_bytes(directory, 46)?;
    if !header.starts_with(DIRECTORY_HEADER) {
        return Err(ZipError::Damaged);
    }
    let field = |offset, length| number_at(&header, offset, length);
    let mut name = read_bytes(directory, field(28, 2))?;
    let extras = read_bytes(directory, field(30, 2))?;
    let _comment = read_bytes(directory, field(32, 2))?;

    let mut sizes_and_offset = [field(24, 4), field(20, 4), field(42, 4)];
    let mut rest = &extras[..];
    while let Some(data) = rest.get(4..4 + number_at(rest, 2, 2) as usize) {
        match number_at(rest, 0, 2) {
            // The ZIP64 field has eight bytes for each number that did not fit in four.
            0x0001 => {
                let too_large = sizes_and_offset
                    .iter_mut()
                    .filter(|size| **size == u64::from(u32::MAX));
                too_large
                    .enumerate()
                    .for_each(|(index, size)| *size = number_at(data, 8 * index, 8));
            }
            // The Unicode path field has the name in UTF-8, after a version and a checksum.
            0x7075 if data.len() > 5 => name = data[5..].to_vec(),
            _ => {}
        }
        rest = &rest[4 + data.len()..];
    }
    let [size, packed_size, offset] = sizes_and_offset;
    Ok(Member {
        // Many tools write UTF-8 without setting the flag for it, so the flag is not consulted.
        name: String::from_utf8(name).unwrap_or_else(|error| decode_dos(error.as_bytes())),
        mode: field(40, 2),
        size,
        is_encrypted: field(8, 2) & 1 == 1,
        method: field(10, 2),
        crc: field(16, 4) as u32,
        packed_size,
        offset,
    })
}

/// Decodes a name in a DOS code page. A byte beyond [`DOS_LETTERS`] keeps its number as a character,
/// so that different names stay different.
fn decode_dos(name: &[u8]) -> String {
    let letter = |byte: u8| DOS_LETTERS.chars().nth(usize::from(byte.checked_sub(128)?));
    name.iter()
        .map(|&byte| letter(byte).unwrap_or(byte.into()))
        .collect()
}

impl Member {
    /// Returns whether only an outside tool can extract the member, because it uses a compression
    /// method such as Deflate64. For an encrypted member no tool would help, so this is false.
    pub fn has_rare_method(&self) -> bool {
        !self.is_encrypted && ![STORED, DEFLATED].contains(&self.method)
    }

    /// Writes the member's data from the archive `file` to `out`, and verifies its checksum.
    pub fn extract(&self, mut file: &File, out: &mut dyn Write) -> Result<(), ZipError> {
        file.seek(SeekFrom::Start(self.offset))?;
        let header = read_bytes(&mut file, 30)?;
        read_bytes(
            &mut file,
            number_at(&header, 26, 2) + number_at(&header, 28, 2),
        )?;
        let mut data = file.take(self.packed_size);
        let stated = Digest {
            crc: self.crc,
            length: self.size as u32,
        };
        match self.method {
            _ if self.is_encrypted => Err(ZipError::Encrypted),
            STORED => {
                let (mut digest, mut buffer) = (Digest::default(), vec![0; 1 << 16]);
                while let length @ 1.. = data.read(&mut buffer)? {
                    digest.update(&buffer[..length]);
                    out.write_all(&buffer[..length])?;
                }
                if digest == stated {
                    Ok(())
                } else {
                    Err(ZipError::Damaged)
                }
            }
            // With a header and a trailer around it, deflated data is a gzip file.
            DEFLATED => {
                let trailer = [stated.crc, stated.length].map(u32::to_le_bytes).concat();
                match decompress(&mut GZIP_HEADER.chain(data).chain(&trailer[..]), out) {
                    Ok(()) => Ok(()),
                    Err(GzipError::Corrupt { .. }) => Err(ZipError::Damaged),
                    Err(GzipError::Read(cause) | GzipError::Write(cause)) => Err(cause.into()),
                }
            }
            _ => Err(ZipError::Damaged),
        }
    }
}
