//! Writes a small zip archive in memory, without compression.

use super::{DIRECTORY_HEADER, END_RECORD, LOCAL_HEADER};
use crate::tools::gzip::crc::Digest;

/// The fields that every member shares: format version 2.0, the flag for a name in UTF-8, no
/// compression, and midnight on 1 January 1980. The fixed date makes the archive repeatable.
const COMMON_FIELDS: &[u8] = &[20, 0, 0, 0x08, 0, 0, 0, 0, 0x21, 0];

/// The creator is Unix, because `unzip` would garble the names in an archive from DOS.
const CREATOR: &[u8] = &[20, 3];

/// A regular file with the Unix permissions `rw-r--r--`.
const ATTRIBUTES: u32 = 0o100_644 << 16;

/// Returns an archive of `files`, each given as its name and its contents. There must be fewer than
/// 65,536 of them, with less than 4 GiB in all.
pub fn zip_of(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let (mut archive, mut directory) = (Vec::new(), Vec::new());
    for (name, bytes) in files {
        let mut digest = Digest::default();
        digest.update(bytes);
        let sizes = [digest.crc, digest.length, digest.length]
            .map(u32::to_le_bytes)
            .concat();
        let header = [
            COMMON_FIELDS,
            &sizes,
            &(name.len() as u16).to_le_bytes(),
            &[0; 2],
        ]
        .concat();
        let position = [ATTRIBUTES, archive.len() as u32]
            .map(u32::to_le_bytes)
            .concat();
        directory.extend(
            [
                DIRECTORY_HEADER,
                CREATOR,
                &header,
                &[0; 6],
                &position,
                name.as_bytes(),
            ]
            .concat(),
        );
        archive.extend([LOCAL_HEADER, &header, name.as_bytes(), bytes].concat());
    }
    let count = (files.len() as u16).to_le_bytes();
    let extent = [directory.len(), archive.len()]
        .map(|size| (size as u32).to_le_bytes())
        .concat();
    [
        &archive, &directory, END_RECORD, &[0; 4], &count, &count, &extent, &[0; 2],
    ]
    .concat()
}
