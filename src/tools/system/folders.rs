//! Walks, copies and removes folder trees, and answers simple questions about paths.
//!
//! A walk never follows a symbolic link, so a link in a submission cannot lead it out of the tree.

use std::env;
use std::fs::{self, File, Metadata};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::files::{grant_owner_access, link, real_path};

/// Calls `visit` with the path and the metadata of everything below `root`. A folder is visited
/// before its contents, which are skipped if `visit` returns `Ok(false)` for the folder.
pub fn walk(
    root: &Path,
    mut visit: impl FnMut(&Path, &Metadata) -> io::Result<bool>,
) -> io::Result<()> {
    let mut pending = vec![root.to_owned()];
    while let Some(folder) = pending.pop() {
        for path in entries(&folder)? {
            let metadata = path.symlink_metadata()?;
            if visit(&path, &metadata)? && metadata.is_dir() {
                pending.push(path);
            }
        }
    }
    Ok(())
}

/// Lists the paths directly inside `folder`, sorted by name.
pub fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        paths.push(entry?.path());
    }
    paths.sort();
    Ok(paths)
}

/// Lists the regular files below `root`, as paths relative to `root`, sorted by depth and then by
/// name.
pub fn files_in(root: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    walk(root, |path, metadata| {
        if metadata.is_file() {
            files.extend(path.strip_prefix(root).map(Path::to_owned));
        }
        Ok(true)
    })?;
    files.sort_by_cached_key(|path| (path.components().count(), path.clone()));
    Ok(files)
}

/// Copies the folders, files and symbolic links below `from` into the folder `to`, which is created
/// if necessary. An entry that `should_copy` rejects is skipped with all its contents.
pub fn copy_contents(
    from: &Path,
    to: &Path,
    mut should_copy: impl FnMut(&Path, &Metadata) -> bool,
) -> io::Result<()> {
    fs::create_dir_all(to)?;
    walk(from, |path, metadata| {
        let copy = to.join(path.strip_prefix(from).unwrap_or(path));
        if !should_copy(path, metadata) {
            return Ok(false);
        } else if metadata.is_dir() {
            fs::create_dir_all(copy)?;
        } else if metadata.is_file() {
            // Copying onto a link would overwrite the link's target.
            let _ = fs::remove_file(&copy);
            fs::copy(path, copy)?;
        } else if metadata.is_symlink() {
            link(&path.read_link()?, &copy)?;
        }
        Ok(true)
    })
}

/// Gives the owner access to `root` and everything below it. A student's program or an archive may
/// have taken the permissions away.
pub fn restore_owner_access(root: &Path) -> io::Result<()> {
    grant_owner_access(root, &root.symlink_metadata()?)?;
    walk(root, |path, metadata| {
        grant_owner_access(path, metadata).and(Ok(true))
    })
}

/// Removes what is not safe to open below `root`: special files such as pipes, and links that lead
/// nowhere or out of `root`. A link stays if `is_harmless` accepts the real path of its target.
pub fn remove_unsafe_entries(root: &Path, is_harmless: impl Fn(&Path) -> bool) -> io::Result<()> {
    let is_safe_target = |target: PathBuf| target.starts_with(root) || is_harmless(&target);
    walk(root, |path, metadata| {
        grant_owner_access(path, metadata)?;
        let is_safe = metadata.is_file()
            || metadata.is_dir()
            || (metadata.is_symlink() && real_path(path).is_ok_and(is_safe_target));
        if !is_safe {
            remove(path);
        }
        Ok(is_safe)
    })
}

/// Removes a temporary file or folder, even if a program has taken away permissions inside it.
/// Errors are ignored.
pub fn remove(path: &Path) {
    if fs::remove_file(path).is_err() && fs::remove_dir_all(path).is_err() {
        let _ = restore_owner_access(path);
        let _ = fs::remove_dir_all(path);
    }
}

/// How many bytes are read to recognise a file's format. This is the size of a tar header, whose
/// signature lies further into the file than that of any other format that we check.
pub const SIGNATURE_BYTES: usize = 512;

/// Reads the start of the file at `path`, up to [`SIGNATURE_BYTES`].
pub fn first_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    File::open(path)?
        .take(SIGNATURE_BYTES as u64)
        .read_to_end(&mut start)?;
    Ok(start)
}

/// Returns the real path of `path`, which need not exist yet: the part that does is resolved, and
/// the rest is appended.
pub fn future_real_path(path: &Path) -> PathBuf {
    let whole = Path::new(".").join(path);
    for above in whole.ancestors() {
        if let (Ok(real), Ok(rest)) = (real_path(above), whole.strip_prefix(above)) {
            return real.iter().chain(rest).collect();
        }
    }
    whole
}

/// Checks whether `folder`, which need not exist yet, is `other` or is inside it.
pub fn is_inside(folder: &Path, other: &Path) -> bool {
    future_real_path(folder).starts_with(future_real_path(other))
}

/// Returns the last component of `path` as text, or an empty string if there is none.
pub fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// Checks whether `file` has one of `extensions` (given without the dot), ignoring case.
pub fn has_extension(file: impl AsRef<Path>, extensions: &[&str]) -> bool {
    let extension = file.as_ref().extension().unwrap_or_default();
    extensions
        .iter()
        .any(|wanted| extension.eq_ignore_ascii_case(wanted))
}

/// Checks whether `file` has the extension of an archive or a compressed file.
pub fn has_archive_name(file: &Path) -> bool {
    has_extension(file, &["gz", "tgz", "tar", "zip", "bz2", "xz"])
}

/// Checks whether a command called `name` is on the `PATH`.
pub fn is_on_path(name: &str) -> bool {
    find_on_path(name).is_some()
}

/// Finds the file that the command called `name` starts.
pub fn find_on_path(name: &str) -> Option<PathBuf> {
    let path = env::var_os("PATH")?;
    env::split_paths(&path).find_map(|folder| find_program_file(&folder.join(name)))
}

/// Finds the file that the command `path` would start. On Windows, `path` may omit the `.exe`.
pub fn find_program_file(path: &Path) -> Option<PathBuf> {
    let mut with_suffix = path.as_os_str().to_owned();
    with_suffix.push(env::consts::EXE_SUFFIX);
    [with_suffix.into(), path.to_owned()]
        .into_iter()
        .find(|file: &PathBuf| file.is_file())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_that_cannot_be_listed_is_an_error() {
        let missing = Path::new(env!("CARGO_MANIFEST_DIR")).join("no such folder");
        let error = files_in(&missing).unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::NotFound);
    }
}
