//! Files on Windows, where a file is known by its path and takes the access rights of its folder.
//! `files_unix.rs` has the same functions, and documents each of them.

use std::fs::{File, Metadata, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

pub fn inspect<S>(path: Option<&Path>, _: S) -> Option<Metadata> {
    path?.metadata().ok()
}

pub fn large_file<S>(_: Option<&Path>, _: S, _: u64) -> Option<File> {
    None
}

pub fn read_at(_: &File, _: &mut [u8], _: u64) -> io::Result<usize> {
    Err(io::ErrorKind::Unsupported.into())
}

pub fn identity<S>(path: Option<&Path>, _: S) -> Option<PathBuf> {
    path?.canonicalize().ok()
}

pub fn is_stream(_: &Metadata) -> bool {
    false
}

pub fn duplicate<S>(_: S) -> Option<File> {
    None
}

pub fn is_descriptor(_: &Path) -> bool {
    false
}

pub fn is_executable(path: &Path) -> bool {
    path.extension()
        .is_some_and(|ending| ending.eq_ignore_ascii_case("exe"))
}

pub fn open_to_owner(_: &Path, _: &Metadata) -> io::Result<()> {
    Ok(())
}

/// A symbolic link needs special rights on Windows, so this makes a copy.
pub fn link(target: &Path, link: &Path) -> io::Result<()> {
    std::fs::copy(link.with_file_name("").join(target), link).and(Ok(()))
}

/// The standard library begins such a path with `\\?\`, which many programs do not understand.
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

pub fn create_private_folder(path: &Path) -> io::Result<()> {
    std::fs::create_dir(path)
}

pub fn restrict(options: &mut OpenOptions) -> &mut OpenOptions {
    options
}

pub fn copy_access(_: &Metadata, _: Option<&Metadata>, _: &File) -> io::Result<()> {
    Ok(())
}
