//! Writes an output file atomically, without overwriting another file by accident.
//!
//! The data goes to a temporary file (the draft) in the same folder. The draft gets the final name
//! only when it is complete, so a failure or Ctrl-C never leaves half a file. A stream, which is a
//! device, a pipe or an open descriptor such as `/dev/stdout`, is written directly.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::Write;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::calls::{close, has_access_list};
use super::cleanup::{without_interrupts, CleanupGuard};
use super::files::{copy_permissions, is_descriptor, is_stream, make_private};
use crate::tools::error::{Error, Result};

/// What is allowed if something already exists at the output path.
#[derive(Clone)]
pub struct Overwrite {
    /// Whether a device, a pipe or an open descriptor may be written to. This is for a path that
    /// the user named explicitly.
    pub allow_stream: bool,
    /// Whether an existing file or link may be replaced.
    pub allow_file: bool,
}

/// An output file that is being written. Dropping it without [`Self::finish`] deletes the draft.
pub struct Destination {
    /// The open file to which the caller writes.
    pub file: File,
    /// The final path.
    path: PathBuf,
    /// `None` for a stream, which is written directly.
    draft: Option<Draft>,
}

/// The temporary file. It is in the same folder as the final path, so renaming it moves no data.
struct Draft {
    path: PathBuf,
    /// The metadata of the input file, whose modification time the output gets.
    input: Option<Metadata>,
    /// Whether something existed at the final path when the draft was created.
    replaces: bool,
    _guard: CleanupGuard,
}

impl Destination {
    /// Starts writing to `path`. If an `input` file is given with its metadata, the output gets that
    /// file's permissions and modification time. Otherwise it keeps the permissions of a file that it
    /// replaces.
    pub fn create(
        path: &Path,
        input: Option<(&Path, Metadata)>,
        overwrite: Overwrite,
    ) -> Result<Self> {
        let (input_path, input) = input.unzip();
        let io_error = Error::at(path);
        // An invalid path, such as one that is too long, fails here before any work is done.
        let replaces = match path.symlink_metadata() {
            Err(cause) if cause.kind() != ErrorKind::NotFound => return Err(io_error(cause)),
            existing => existing.is_ok(),
        };
        let existing = path.metadata().ok();
        let is_stream = is_descriptor(path) || existing.as_ref().is_some_and(is_stream);
        let (file, draft) = if is_stream && overwrite.allow_stream {
            // Append, because a descriptor may refer to a file that already has contents.
            let opened = OpenOptions::new().append(true).open(path);
            (opened.map_err(io_error)?, None)
        } else if is_stream
            || existing
                .as_ref()
                .is_some_and(|existing| !existing.is_file())
        {
            let name = path.display();
            let error = Error::rejected(format!("{name} already exists and is not a regular file"));
            if is_stream {
                return Err(error.with_hint(format!("to write into it, name it: -o {name}")));
            }
            return Err(error);
        } else if replaces && !overwrite.allow_file {
            return Err(already_exists_error(path));
        } else {
            // A copy of private data starts private. Any other file follows the umask.
            let create = |draft: &Path| {
                let mut options = OpenOptions::new();
                if input.is_some() || existing.is_some() {
                    make_private(&mut options);
                }
                options.write(true).create_new(true).open(draft)
            };
            let (file, draft_path, _guard) =
                CleanupGuard::create_temporary(folder_of(path), "part", create)
                    .map_err(io_error)?;
            // A mode cannot express an access control list, whether the input has one or the output
            // inherits one from its folder. The output then stays private.
            let has_list = input_path
                .is_some_and(|input| [input, path, &draft_path].into_iter().any(has_access_list));
            // Some file systems have no permissions. Ignoring an error is safe, because the draft
            // was created private.
            if let (Some(model), false) = (input.as_ref().or(existing.as_ref()), has_list) {
                let _ = copy_permissions(model, existing.as_ref(), &file);
            }
            let draft = Draft {
                path: draft_path,
                input,
                replaces,
                _guard,
            };
            (file, Some(draft))
        };
        let path = path.to_owned();
        Ok(Self { file, path, draft })
    }

    /// Flushes the file to disk, and only then gives it its final name.
    pub fn finish(self) -> Result<()> {
        let Self { file, path, draft } = self;
        let io_error = Error::at(&path);
        let Some(draft) = draft else {
            return close(file).map_err(io_error);
        };
        if let Some(input) = draft.input.as_ref().filter(|input| input.is_file()) {
            let _ = input.modified().map(|time| file.set_modified(time));
        }
        sync(&file).and_then(|()| close(file)).map_err(io_error)?;
        without_interrupts(|| {
            // Unlike a rename, a link cannot overwrite a file that has appeared meanwhile.
            if !draft.replaces && fs::hard_link(&draft.path, &path).is_ok() {
                return Ok(());
            } else if !draft.replaces && path.symlink_metadata().is_ok() {
                return Err(already_exists_error(&path));
            }
            // Either a file is being replaced, or the file system has no hard links.
            fs::rename(&draft.path, &path).map_err(io_error)
        })?;
        drop(draft);
        // Syncing the folder makes the new name survive a power failure. Errors are ignored,
        // because not every folder can be opened.
        let _ = File::open(folder_of(&path)).map(|folder| folder.sync_all());
        Ok(())
    }
}

/// Writes `bytes` to `path`, in place of any file that is there. If that fails or is interrupted,
/// the old file stays whole.
pub fn replace_file(path: &Path, bytes: &[u8]) -> Result<()> {
    let overwrite = Overwrite {
        allow_stream: false,
        allow_file: true,
    };
    let mut destination = Destination::create(path, None, overwrite)?;
    destination.file.write_all(bytes).map_err(Error::at(path))?;
    destination.finish()
}

/// Flushes `file` to disk. It is not an error if the file system does not support syncing.
fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(cause) if is_unsupported(&cause) => Ok(()),
        synced => synced,
    }
}

/// Checks whether `cause` is one of the errors with which file systems decline to sync.
fn is_unsupported(cause: &io::Error) -> bool {
    // `ErrorKind` has no variants for these two error numbers.
    const ENOTTY: i32 = 25;
    const ENOTSUP: i32 = if cfg!(target_os = "linux") { 95 } else { 45 };
    let has_unsupported_kind = matches!(
        cause.kind(),
        ErrorKind::InvalidInput | ErrorKind::Unsupported
    );
    has_unsupported_kind || matches!(cause.raw_os_error(), Some(ENOTTY | ENOTSUP))
}

/// Returns the folder that contains `path`, which is `.` for a bare file name.
fn folder_of(path: &Path) -> &Path {
    let folder = path.parent().filter(|folder| *folder != Path::new(""));
    folder.unwrap_or(Path::new("."))
}

fn already_exists_error(path: &Path) -> Error {
    Error::rejected(format!("{} already exists", path.display())).with_hint("--force overwrites it")
}
