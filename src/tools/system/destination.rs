//! An output file that appears under its name only when it is complete, and harms no other.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::files::{copy_access, is_stream, restrict};
use crate::lab::error::{Error, Result};

/// A file being written. Unless it is finished, nothing of it is left.
pub struct Destination {
    /// Where to write.
    pub file: File,
    path: PathBuf,
    /// The name that it has until then; a device or a pipe is written directly.
    draft: Option<PathBuf>,
    replaces: bool,
}

impl Destination {
    /// Begins the file `path`, readable by no more people than `input`. Only with `force` may
    /// it replace a file; a link is then replaced, not followed.
    pub fn create(path: &Path, input: Option<&Metadata>, force: bool) -> Result<Self> {
        let failed = |cause| Error::io(path.display(), cause);
        let path = path.to_owned();
        let replaces = path.symlink_metadata().is_ok();
        match path.metadata() {
            Ok(there) if is_stream(&there) => {
                let file = OpenOptions::new().write(true).open(&path).map_err(failed)?;
                return Ok(Self {
                    file,
                    path,
                    draft: None,
                    replaces,
                });
            }
            Ok(there) if !there.is_file() => {
                return Err(Error::refused(format!(
                    "{} is not a regular file",
                    path.display()
                )))
            }
            _ if replaces && !force => return Err(exists(&path)),
            _ => {}
        }
        let (file, draft) = create_draft(&path).map_err(failed)?;
        // A file system that has no permissions may refuse them; the draft began as private.
        let _ = input.map(|input| copy_access(input, &file));
        Ok(Self {
            file,
            path,
            draft: Some(draft),
            replaces,
        })
    }

    /// Gives the file its name.
    pub fn finish(mut self) -> Result<()> {
        let Some(draft) = &self.draft else {
            return Ok(());
        };
        let failed = |cause| Error::io(self.path.display(), cause);
        if self.replaces {
            // The old file goes only once the new one is on the disk.
            self.file.sync_all().map_err(failed)?;
        } else if fs::hard_link(draft, &self.path).is_ok() {
            // Unlike a rename, a link cannot overwrite a file that has appeared meanwhile.
            return Ok(());
        } else if self.path.symlink_metadata().is_ok() {
            return Err(exists(&self.path));
        }
        fs::rename(draft, &self.path).map_err(failed)?;
        self.draft = None;
        Ok(())
    }
}

impl Drop for Destination {
    fn drop(&mut self) {
        let _ = self.draft.as_ref().map(fs::remove_file);
    }
}

fn exists(path: &Path) -> Error {
    Error::refused(format!("{} already exists", path.display())).hint("--force overwrites it")
}

/// A new file beside `path`, so that naming it moves no data.
fn create_draft(path: &Path) -> io::Result<(File, PathBuf)> {
    let mut attempt = 0u64;
    loop {
        let draft = path.with_file_name(format!("huffman-{}-{attempt}.part", std::process::id()));
        match restrict(OpenOptions::new().write(true).create_new(true)).open(&draft) {
            Err(cause) if cause.kind() == ErrorKind::AlreadyExists => attempt += 1,
            opened => return Ok((opened?, draft)),
        }
    }
}
