//! Tells whether a student has handed in something new since an earlier run.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use super::uploads::Upload;
use crate::tools::gzip::crc::checksum;
use crate::tools::submissions::error::MAX_BYTES;
use crate::tools::submissions::toolchains::Toolchain;
use crate::tools::submissions::workspace::Workspace;

/// Returns a checksum of the files in the `unpacked` workspace, or of the `uploads` themselves if they
/// could not be unpacked.
///
/// Names and dates do not count, so the same work packed again is the same submission. Only the
/// language that a name implies does, since renaming `main.txt` to `main.c` changes the mark.
pub fn fingerprint(uploads: &[Upload], unpacked: Option<&Workspace>) -> String {
    let files: Vec<PathBuf> = match unpacked {
        Some(workspace) => workspace
            .files
            .iter()
            .map(|file| workspace.root.join(file))
            .collect(),
        None => uploads.iter().map(|upload| upload.path.clone()).collect(),
    };
    let mut checksums = BTreeSet::new();
    for file in files {
        let language = Toolchain::for_file(&file).map_or("", |toolchain| toolchain.name);
        if file
            .metadata()
            .is_ok_and(|file| file.is_file() && file.len() <= MAX_BYTES)
        {
            checksums.insert(checksum(&fs::read(file).unwrap_or_default()) + language);
        }
    }
    checksum(String::from_iter(checksums).as_bytes())
}
