//! Extracts a zip archive into a folder. Nothing is written outside that folder, and nothing is
//! written through a link.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Component, Path, PathBuf};

use super::archive_format::TOOL_FOLDERS;
use crate::tools::submissions::error::{BuildError, StudentError, MAX_BYTES, MAX_FILES};
use crate::tools::system::calls::is_disk_full;
use crate::tools::system::files::{link, make_executable};
use crate::tools::system::limited_writer::LimitedWriter;
use crate::tools::zip::read::{list_members, Member, ZipError};

/// The bits of a Unix mode that give the file's type, and their value for a symbolic link.
const FILE_TYPE_BITS: u64 = 0o170_000;
const SYMBOLIC_LINK: u64 = 0o120_000;

/// The longest target of a link, in bytes. No system allows more, and a target is held in memory.
const MAX_LINK_BYTES: u64 = 4096;

/// How many bytes are kept of each end of a name that is too long for a file system. The start may
/// name the student, and the end has the extension.
const KEPT_NAME_BYTES: usize = 100;

/// Whether the empty folders in a zip are unpacked.
#[derive(PartialEq)]
pub enum EmptyFolders {
    /// In a class's archive, an empty folder is a student who handed nothing in.
    Keep,
    /// In one student's archive, empty folders do not matter.
    Skip,
}

/// Extracts `archive` into the empty `folder`, unless it holds more than `max_bytes`, or `is_too_large`
/// says that its size does not fit beside the other files. `name` is what
/// error messages call the archive.
///
/// Returns false, with nothing written, if the archive is safe but uses a rare method of compression.
pub fn extract_zip(
    archive: &Path,
    folder: &Path,
    max_bytes: u64,
    name: &str,
    empty_folders: EmptyFolders,
    is_too_large: impl Fn(u64) -> bool,
) -> Result<bool, BuildError> {
    let explain = |error| {
        let reason = match error {
            ZipError::Encrypted => return StudentError::Encrypted(name.to_owned()).into(),
            ZipError::Io(cause) if is_disk_full(&cause) => return BuildError::from(cause),
            // This includes a name that the file system rejects.
            ZipError::Io(cause) if cause.kind() != ErrorKind::WriteZero => cause.to_string(),
            _ => "It is damaged or cut short.".to_owned(),
        };
        StudentError::Unpacking(name.to_owned(), vec![reason]).into()
    };
    let file = File::open(archive)?;
    let mut wanted = Vec::new();
    let mut total = 0u64;
    for member in list_members(&file).map_err(explain)? {
        // Some programs begin every name with a slash, or separate its parts with backslashes.
        let path = PathBuf::from_iter(
            member
                .name
                .split(['/', '\\'])
                .filter(|&part| part != "." && !part.is_empty())
                .map(shorten),
        );
        if !path
            .components()
            .all(|part| matches!(part, Component::Normal(_)))
        {
            return Err(StudentError::PathTraversal(member.name).into());
        } else if is_link(&member)
            && member.size > MAX_LINK_BYTES
            && empty_folders == EmptyFolders::Skip
        {
            // In a class's archive it becomes a plain file instead, which affects only one student.
            return Err(explain(ZipError::Damaged));
        } else if !path
            .ancestors()
            .any(|above| TOOL_FOLDERS.iter().any(|tool| above.ends_with(tool)))
        {
            total = total.saturating_add(member.size);
            wanted.push((folder.join(path), member));
        }
    }
    // A class's archive may have more bytes than one student's, and more files in proportion.
    if total > max_bytes
        || is_too_large(total)
        || wanted.len() as u64 > max_bytes / MAX_BYTES * MAX_FILES
    {
        return Err(StudentError::TooLarge.into());
    }
    if wanted.iter().any(|(_, member)| member.has_rare_method()) {
        return Ok(false);
    }
    wanted.retain(|(_, member)| empty_folders == EmptyFolders::Keep || !is_folder(member));
    write_members(&file, &wanted).map_err(explain).and(Ok(true))
}

/// Returns the `name` of a file or folder, without its middle if it is too long to be created.
fn shorten(name: &str) -> String {
    let is_kept = |&(offset, _): &(usize, char)| {
        name.len() <= usize::from(u8::MAX)
            || offset < KEPT_NAME_BYTES
            || offset >= name.len() - KEPT_NAME_BYTES
    };
    name.char_indices()
        .filter(is_kept)
        .map(|(_, c)| c)
        .collect()
}

fn is_link(member: &Member) -> bool {
    member.mode & FILE_TYPE_BITS == SYMBOLIC_LINK
}

fn is_folder(member: &Member) -> bool {
    member.name.ends_with(['/', '\\'])
}

/// Writes each of the `members` of the archive `file` to its path.
fn write_members(file: &File, members: &[(PathBuf, Member)]) -> Result<(), ZipError> {
    let mut links = Vec::new();
    for (path, member) in members {
        if is_folder(member) {
            fs::create_dir_all(path)?;
            continue;
        }
        fs::create_dir_all(path.with_file_name(""))?;
        // The limit stops a member that is larger than it says.
        let extract = |inner: &mut dyn Write| {
            member.extract(
                file,
                &mut LimitedWriter {
                    inner,
                    remaining: member.size,
                },
            )
        };
        if is_link(member) && member.size <= MAX_LINK_BYTES {
            let mut target = Vec::new();
            extract(&mut target)?;
            links.push((String::from_utf8_lossy(&target).into_owned(), path));
        } else {
            let mut out = File::create(path)?;
            extract(&mut out)?;
            if member.mode & 0o100 != 0 {
                make_executable(&out)?;
            }
        }
    }
    // Links come last, when every folder exists and so none of them can take a folder's place. On
    // Windows a link would be a copy of its target, which may lie outside, so there are none.
    for (target, path) in links.into_iter().filter(|_| cfg!(unix)) {
        let _ = link(target.as_ref(), path);
    }
    Ok(())
}
