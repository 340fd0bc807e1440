//! Files as Unix knows them: by number, and with a mode and a group.

use std::fs::{DirBuilder, File, Metadata, OpenOptions, Permissions};
use std::io;
use std::os::fd::AsFd;
use std::os::unix::fs::{
    fchown, DirBuilderExt, FileExt, FileTypeExt, MetadataExt, OpenOptionsExt, PermissionsExt,
};
use std::path::{Path, PathBuf};

/// The file at `path`, or with no path the one behind `stream`.
pub fn inspect(path: Option<&Path>, stream: impl AsFd) -> Option<Metadata> {
    match path {
        Some(path) => path.metadata().ok(),
        None => duplicate(stream)?.metadata().ok(),
    }
}

/// Another descriptor of `stream`.
pub fn duplicate(stream: impl AsFd) -> Option<File> {
    stream.as_fd().try_clone_to_owned().ok().map(File::from)
}

/// That file, opened, if it is a regular one of at least `size` bytes.
pub fn large_file(path: Option<&Path>, stream: impl AsFd, size: u64) -> Option<File> {
    let file = inspect(path, &stream)?;
    match path {
        _ if !file.is_file() || file.len() < size => None,
        Some(path) => File::open(path).ok(),
        None => duplicate(stream),
    }
}

/// Reads from `offset` in a [`large_file`], and leaves the file's own offset alone.
pub fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    file.read_at(buffer, offset)
}

/// What is equal for two names of one file.
pub fn identity(path: Option<&Path>, stream: impl AsFd) -> Option<(u64, u64)> {
    inspect(path, stream).map(|file| (file.dev(), file.ino()))
}

/// Whether `file` is a device or a pipe, which writing does not overwrite.
pub fn is_stream(file: &Metadata) -> bool {
    file.file_type().is_char_device() || file.file_type().is_fifo()
}

/// Whether `path` leads, through any links, to an open descriptor: `/dev/stderr`, `/dev/fd/3`.
pub fn is_descriptor(path: &Path) -> bool {
    let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    // No system follows more links than this.
    std::iter::successors(Some(Path::new(".").join(path)), follow)
        .take(64)
        .any(|step| step.parent().is_some_and(holds_descriptors))
}

fn holds_descriptors(folder: &Path) -> bool {
    let folder = folder.canonicalize().unwrap_or_default();
    folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
}

/// Whether the file at `path` is a compiled program or a script.
pub fn is_executable(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.mode() & 0o111 != 0)
}

/// Lets the owner read and change the `file` at `path`, unless that is a link.
pub fn open_to_owner(path: &Path, file: &Metadata) -> io::Result<()> {
    let needed = if file.is_dir() { 0o700 } else { 0o600 };
    if file.is_symlink() || file.mode() & needed == needed {
        return Ok(());
    }
    std::fs::set_permissions(path, Permissions::from_mode(file.mode() & 0o777 | needed))
}

/// Makes `link` a symbolic link to `target`.
pub fn link(target: &Path, link: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(target, link)
}

/// The absolute path of the file at `path`, with all links followed.
pub fn real_path(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize()
}

/// Makes a folder that only its owner can enter.
pub fn create_private_folder(path: &Path) -> io::Result<()> {
    DirBuilder::new().mode(0o700).create(path)
}

/// Makes the file that `options` create private.
pub fn restrict(options: &mut OpenOptions) -> &mut OpenOptions {
    options.mode(0o600)
}

/// Gives `output` the group and the mode of `input`, less what the file that it is to replace
/// did not allow.
pub fn copy_access(input: &Metadata, replaced: Option<&Metadata>, output: &File) -> io::Result<()> {
    let _ = fchown(output, None, Some(input.gid()));
    let group = output.metadata()?.gid();
    let most = if input.is_file() { 0o777 } else { 0o644 };
    let mut mode = mode_for(group, input, input.mode() & most);
    if let Some(old) = replaced {
        mode &= mode_for(group, old, old.mode() | 0o700);
    }
    output.set_permissions(Permissions::from_mode(mode))
}

/// The `mode` of `file`, as it is safe to give to a file of this `group`. In another group, that
/// is only what both the group and the others had.
fn mode_for(group: u32, file: &Metadata, mode: u32) -> u32 {
    if file.gid() == group {
        return mode;
    }
    let common = mode & (mode >> 3) & 0o7;
    (mode & 0o700) | (common << 3) | common
}
