//! File operations that differ between platforms, in their Unix form: inodes, descriptors,
//! permissions and symbolic links. `files_windows.rs` has the same public functions.
//!
//! Several functions take an optional `path` and a `stream`. They act on the file at `path`, or if
//! there is no path, on the file behind `stream`, which is standard input or standard output.

use std::fs::{DirBuilder, File, Metadata, OpenOptions, Permissions};
use std::io;
use std::os::fd::AsFd;
use std::os::unix::fs::{
    fchown, DirBuilderExt, FileExt, FileTypeExt, MetadataExt, OpenOptionsExt, PermissionsExt,
};
use std::path::{Path, PathBuf};

/// Returns the metadata of the file at `path`, or of `stream` if there is no path.
pub fn metadata_of(path: Option<&Path>, stream: impl AsFd) -> Option<Metadata> {
    match path {
        Some(path) => path.metadata().ok(),
        None => duplicate(stream)?.metadata().ok(),
    }
}

/// Duplicates the file descriptor of `stream`, and returns the copy as a `File`.
pub fn duplicate(stream: impl AsFd) -> Option<File> {
    stream.as_fd().try_clone_to_owned().ok().map(File::from)
}

/// Opens the file at `path`, or `stream` if there is no path, provided that it is a regular file of
/// at least `min_size` bytes. Several threads can then read it with [`read_at`].
pub fn open_if_large(path: Option<&Path>, stream: impl AsFd, min_size: u64) -> Option<File> {
    let file = metadata_of(path, &stream)?;
    match path {
        _ if !file.is_file() || file.len() < min_size => None,
        Some(path) => File::open(path).ok(),
        None => duplicate(stream),
    }
}

/// Reads into `buffer` from `offset` in `file`, without moving the file's cursor.
pub fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    file.read_at(buffer, offset)
}

/// Returns the device and inode numbers of the file at `path`, or of `stream` if there is no path.
/// Two names refer to the same file exactly when their IDs are equal.
pub fn file_id(path: Option<&Path>, stream: impl AsFd) -> Option<(u64, u64)> {
    metadata_of(path, stream).map(|file| (file.dev(), file.ino()))
}

/// Checks whether `metadata` describes a character device or a pipe, where writing overwrites
/// nothing.
pub fn is_stream(metadata: &Metadata) -> bool {
    metadata.file_type().is_char_device() || metadata.file_type().is_fifo()
}

/// Checks whether `path` names an open file descriptor, directly (`/dev/fd/3`) or through symbolic
/// links (`/dev/stderr`).
pub fn is_descriptor(path: &Path) -> bool {
    let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    // The limit stops a cycle of links. The system itself gives up before 64 links.
    std::iter::successors(Some(Path::new(".").join(path)), follow)
        .take(64)
        .any(|step| step.parent().is_some_and(is_descriptor_folder))
}

/// Checks whether `folder` lists a process's descriptors, as `/dev/fd` and `/proc/self/fd` do.
fn is_descriptor_folder(folder: &Path) -> bool {
    let folder = folder.canonicalize().unwrap_or_default();
    folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
}

/// Checks whether the file at `path` has any execute permission bit set.
pub fn is_executable(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.mode() & 0o111 != 0)
}

/// Gives the owner permission to read and write `path`, and to enter it if it is a folder.
/// `metadata` must be that of `path`. A symbolic link is left alone.
pub fn grant_owner_access(path: &Path, metadata: &Metadata) -> io::Result<()> {
    let needed = if metadata.is_dir() { 0o700 } else { 0o600 };
    if metadata.is_symlink() || metadata.mode() & needed == needed {
        return Ok(());
    }
    std::fs::set_permissions(
        path,
        Permissions::from_mode(metadata.mode() & 0o777 | needed),
    )
}

/// Makes `link` a symbolic link to `target`.
pub fn link(target: &Path, link: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(target, link)
}

/// Returns the absolute form of `path`, with all symbolic links resolved.
pub fn real_path(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize()
}

/// Creates a folder that only its owner can enter.
pub fn create_private_folder(path: &Path) -> io::Result<()> {
    DirBuilder::new().mode(0o700).create(path)
}

/// Sets `options` to create a file that only its owner can read and write.
pub fn make_private(options: &mut OpenOptions) -> &mut OpenOptions {
    options.mode(0o600)
}

/// Lets `file` be run as a program.
pub fn make_executable(file: &File) -> io::Result<()> {
    file.set_permissions(Permissions::from_mode(0o755))
}

/// Gives `output` the group and the permissions of `input`. If `output` will replace a file, the
/// group and other users get no permission that the `replaced` file denied them.
pub fn copy_permissions(
    input: &Metadata,
    replaced: Option<&Metadata>,
    output: &File,
) -> io::Result<()> {
    let _ = fchown(output, None, Some(input.gid()));
    let group = output.metadata()?.gid();
    // The mode of a pipe or a device says little about its data, so allow at most `rw-r--r--`.
    let allowed_bits = if input.is_file() { 0o777 } else { 0o644 };
    let mut mode = safe_mode_for_group(group, input, input.mode() & allowed_bits);
    if let Some(old) = replaced {
        mode &= safe_mode_for_group(group, old, old.mode() | 0o700);
    }
    output.set_permissions(Permissions::from_mode(mode))
}

/// Adapts `mode`, which comes from the file `source`, for a file that belongs to `group`.
///
/// If the groups differ, copying the mode could give new users access. The group and other users
/// then get only the permissions that both had, so `rw-rw-r--` becomes `rw-r--r--`.
fn safe_mode_for_group(group: u32, source: &Metadata, mode: u32) -> u32 {
    if source.gid() == group {
        return mode;
    }
    let common = mode & (mode >> 3) & 0o7;
    (mode & 0o700) | (common << 3) | common
}
