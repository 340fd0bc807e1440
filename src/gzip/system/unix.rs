//! Files as Unix knows them: by number, and with a mode and a group.

use std::fs::{File, Metadata, OpenOptions, Permissions};
use std::io;
use std::os::fd::AsFd;
use std::os::unix::fs::{fchown, FileTypeExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::Path;

/// The file at `path`, or with no path the one behind `stream`.
pub fn inspect(path: Option<&Path>, stream: impl AsFd) -> Option<Metadata> {
    match path {
        Some(path) => path.metadata().ok(),
        None => File::from(stream.as_fd().try_clone_to_owned().ok()?)
            .metadata()
            .ok(),
    }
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
