//! Files as Unix knows them: by number, and with a mode and a group.

use std::fs::{File, Metadata, OpenOptions, Permissions};
use std::io;
use std::os::fd::AsFd;
use std::os::unix::fs::{
    fchown, FileExt, FileTypeExt, MetadataExt, OpenOptionsExt, PermissionsExt,
};
use std::path::Path;

/// The file at `path`, or with no path the one behind `stream`.
pub fn inspect(path: Option<&Path>, stream: impl AsFd) -> Option<Metadata> {
    match path {
        Some(path) => path.metadata().ok(),
        None => duplicate(stream)?.metadata().ok(),
    }
}

fn duplicate(stream: impl AsFd) -> Option<File> {
    stream.as_fd().try_clone_to_owned().ok().map(File::from)
}

/// That file, opened, if it is a regular one of at least `size` bytes.
pub fn large_file(path: Option<&Path>, stream: impl AsFd, size: u64) -> Option<File> {
    inspect(path, &stream).filter(|file| file.is_file() && file.len() >= size)?;
    path.map_or_else(|| duplicate(stream), |path| File::open(path).ok())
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

/// Makes the file that `options` create private.
pub fn restrict(options: &mut OpenOptions) -> &mut OpenOptions {
    options.mode(0o600)
}

/// Opens `output` to those who may use `input`, and to nobody else.
pub fn copy_access(input: &Metadata, output: &File) -> io::Result<()> {
    let mut mode = input.mode() & if input.is_file() { 0o777 } else { 0o644 };
    if fchown(output, None, Some(input.gid())).is_err() {
        // In another group, only what both the group and the others had is safe to give.
        let common = mode & (mode >> 3) & 0o7;
        mode = (mode & 0o700) | (common << 3) | common;
    }
    output.set_permissions(Permissions::from_mode(mode))
}
