//! File operations that differ between platforms, in their Windows form.
//!
//! `files_unix.rs` has the same public functions. Many of them do nothing here, because on Windows
//! a new file inherits the permissions of its folder, and this program does not examine the file
//! behind a `stream` (standard input or standard output).

use std::fs::{File, Metadata, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

/// Returns the metadata of the file at `path`, or `None` if there is no path.
pub fn metadata_of<S>(path: Option<&Path>, _: S) -> Option<Metadata> {
    path?.metadata().ok()
}

/// Returns `None`, so that the caller reads its input sequentially. On Unix this opens a large file
/// for several threads to read at once.
pub fn open_if_large<S>(_: Option<&Path>, _: S, _: u64) -> Option<File> {
    None
}

/// Always fails. Reading at an offset is only needed for a file from [`open_if_large`], which
/// returns none on Windows.
pub fn read_at(_: &File, _: &mut [u8], _: u64) -> io::Result<usize> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Returns the canonical form of `path`, by which two names of one file can be recognised. Returns
/// `None` if there is no path or no such file.
pub fn file_id<S>(path: Option<&Path>, _: S) -> Option<PathBuf> {
    path?.canonicalize().ok()
}

/// Returns `false`, because devices and pipes are not told apart from files on Windows.
pub fn is_stream(_: &Metadata) -> bool {
    false
}

/// Returns `None`. On Unix this duplicates the file descriptor of a stream.
pub fn duplicate<S>(_: S) -> Option<File> {
    None
}

/// Returns `false`, because Windows has no paths such as `/dev/fd/3` for open descriptors.
pub fn is_descriptor(_: &Path) -> bool {
    false
}

/// Checks whether `path` has the extension `.exe`, ignoring case.
pub fn is_executable(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("exe"))
}

/// Does nothing. On Unix this restores the owner's permission to read and write a file.
pub fn grant_owner_access(_: &Path, _: &Metadata) -> io::Result<()> {
    Ok(())
}

/// Copies `target` to `link`, because creating a symbolic link needs special rights on Windows. As
/// with a real link, a relative `target` starts from the folder that contains `link`.
pub fn link(target: &Path, link: &Path) -> io::Result<()> {
    std::fs::copy(link.with_file_name("").join(target), link).and(Ok(()))
}

/// Returns the absolute form of `path`, with all links resolved.
///
/// `canonicalize` adds the prefix `\\?\`, which many programs do not understand, so it is removed:
/// `\\?\C:\lab` becomes `C:\lab`, and `\\?\UNC\host\share` becomes `\\host\share`.
pub fn real_path(path: &Path) -> io::Result<PathBuf> {
    let verbatim = path.canonicalize()?;
    Ok(
        match verbatim
            .to_str()
            .and_then(|text| text.strip_prefix(r"\\?\"))
        {
            Some(share) if share.starts_with(r"UNC\") => share.replacen("UNC", r"\", 1).into(),
            Some(on_drive) if on_drive.get(1..2) == Some(":") => on_drive.into(),
            _ => verbatim,
        },
    )
}

/// Creates a folder, which is only as private as its parent because it inherits the permissions.
pub fn create_private_folder(path: &Path) -> io::Result<()> {
    std::fs::create_dir(path)
}

/// Returns `options` unchanged. On Unix this makes a new file accessible to its owner alone.
pub fn make_private(options: &mut OpenOptions) -> &mut OpenOptions {
    options
}

/// Does nothing. On Unix this gives an output file the group and the permissions of its input.
pub fn copy_permissions(_: &Metadata, _: Option<&Metadata>, _: &File) -> io::Result<()> {
    Ok(())
}

/// Does nothing. On Unix this lets a file be run as a program.
pub fn make_executable(_: &File) -> io::Result<()> {
    Ok(())
}
