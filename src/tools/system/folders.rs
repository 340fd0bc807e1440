//! Folders with all that is in them. No link is ever followed.

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use super::files::open_to_owner;

/// Shows `visit` everything below `root`, each folder before it is read. One that `visit` has
/// removed is not read.
pub fn walk(
    root: &Path,
    mut visit: impl FnMut(&Path, &Metadata) -> io::Result<()>,
) -> io::Result<()> {
    let mut pending = vec![root.to_owned()];
    while let Some(folder) = pending.pop() {
        for entry in fs::read_dir(folder)? {
            let path = entry?.path();
            let file = path.symlink_metadata()?;
            visit(&path, &file)?;
            pending.extend((file.is_dir() && path.exists()).then_some(path));
        }
    }
    Ok(())
}

/// The regular files below `root`, as paths from there: the shallowest first, and then by name.
pub fn files_in(root: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let _ = walk(root, |path, file| {
        let relative = path.strip_prefix(root).ok().filter(|_| file.is_file());
        files.extend(relative.map(Path::to_owned));
        Ok(())
    });
    files.sort_by_cached_key(|path| (path.components().count(), path.clone()));
    files
}

/// Removes a file or a folder of our own, even if a program has locked parts of it.
pub fn remove(path: &Path) {
    if fs::remove_file(path).is_err() && fs::remove_dir_all(path).is_err() {
        let _ = path
            .symlink_metadata()
            .and_then(|it| open_to_owner(path, &it));
        let _ = walk(path, open_to_owner).and_then(|()| fs::remove_dir_all(path));
    }
}

/// Whether a command called `name` is on the `PATH`.
pub fn is_on_path(name: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let file = format!("{name}{}", std::env::consts::EXE_SUFFIX);
    std::env::split_paths(&path).any(|folder| folder.join(&file).is_file())
}
