//! An output file that appears under its name only when it is complete, and harms no other.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::calls::close;
use super::cleanup::{undisturbed, CleanupGuard};
use super::files::{copy_access, is_descriptor, is_stream, restrict};
use crate::tools::error::{Error, Result};

/// What may be done about something that already has the output's name.
#[derive(Clone, Copy)]
pub struct Overwrite {
    /// A device, a pipe or an open descriptor may be written to: the user named it.
    pub stream: bool,
    /// A file or a link may be replaced.
    pub file: bool,
}

/// A file being written. Unless it is finished, nothing of it is left.
pub struct Destination {
    /// Where to write.
    pub file: File,
    path: PathBuf,
    /// A stream is written directly, and has none.
    draft: Option<Draft>,
}

/// The file under its passing name, beside its place so that naming it moves no data.
struct Draft {
    path: PathBuf,
    input: Option<Metadata>,
    replaces: bool,
    _guard: CleanupGuard,
}

impl Destination {
    /// Begins the file `path`, which gets the mode and the time of `input`.
    pub fn create(path: &Path, input: Option<Metadata>, overwrite: Overwrite) -> Result<Self> {
        let failed = |cause| Error::io(path.display(), cause);
        // A name that is too long fails here, before the work.
        let replaces = match path.symlink_metadata() {
            Err(cause) if cause.kind() != ErrorKind::NotFound => return Err(failed(cause)),
            there => there.is_ok(),
        };
        let there = path.metadata().ok();
        let is_stream = is_descriptor(path) || there.as_ref().is_some_and(is_stream);
        let (file, draft) = if is_stream && overwrite.stream {
            // Behind a descriptor may be a file that already holds something.
            let opened = OpenOptions::new().append(true).open(path);
            (opened.map_err(failed)?, None)
        } else if is_stream || there.as_ref().is_some_and(|there| !there.is_file()) {
            let name = path.display();
            let error = Error::refused(format!("{name} is in the way, and not a regular file"));
            if is_stream {
                return Err(error.hint(format!("to write into it, name it: -o {name}")));
            }
            return Err(error);
        } else if replaces && !overwrite.file {
            return Err(exists(path));
        } else {
            let (file, path, _guard) =
                CleanupGuard::temporary(folder_of(path), "part", create_private).map_err(failed)?;
            // A file system that has no permissions may refuse them; the draft began as private.
            if let Some(input) = &input {
                let _ = copy_access(input, there.as_ref(), &file);
            }
            let draft = Draft {
                path,
                input,
                replaces,
                _guard,
            };
            (file, Some(draft))
        };
        let path = path.to_owned();
        Ok(Self { file, path, draft })
    }

    /// Puts the file on the disk, and only then gives it its name.
    pub fn finish(self) -> Result<()> {
        let Self { file, path, draft } = self;
        let failed = |cause| Error::io(path.display(), cause);
        let Some(draft) = draft else {
            return close(file).map_err(failed);
        };
        if let Some(input) = draft.input.as_ref().filter(|input| input.is_file()) {
            let _ = input.modified().map(|time| file.set_modified(time));
        }
        sync(&file).and_then(|()| close(file)).map_err(failed)?;
        undisturbed(|| {
            // Unlike a rename, a link cannot overwrite a file that has appeared meanwhile.
            if !draft.replaces && fs::hard_link(&draft.path, &path).is_ok() {
                return Ok(());
            } else if !draft.replaces && path.symlink_metadata().is_ok() {
                return Err(exists(&path));
            }
            fs::rename(&draft.path, &path).map_err(failed)
        })?;
        drop(draft);
        // The name is safe once its folder is. Not every folder can be opened.
        let _ = File::open(folder_of(&path)).map(|folder| folder.sync_all());
        Ok(())
    }
}

fn create_private(path: &Path) -> io::Result<File> {
    restrict(OpenOptions::new().write(true).create_new(true)).open(path)
}

/// Waits for the disk, unless the file system has no way to.
fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(cause) if is_unsupported(&cause) => Ok(()),
        synced => synced,
    }
}

fn is_unsupported(cause: &io::Error) -> bool {
    // The standard library has no kinds for these two.
    const ENOTTY: i32 = 25;
    const ENOTSUP: i32 = if cfg!(target_os = "linux") { 95 } else { 45 };
    matches!(
        cause.kind(),
        ErrorKind::InvalidInput | ErrorKind::Unsupported
    ) || matches!(cause.raw_os_error(), Some(ENOTTY | ENOTSUP))
}

fn folder_of(path: &Path) -> &Path {
    let folder = path.parent().filter(|folder| *folder != Path::new(""));
    folder.unwrap_or(Path::new("."))
}

fn exists(path: &Path) -> Error {
    Error::refused(format!("{} already exists", path.display())).hint("--force overwrites it")
}
