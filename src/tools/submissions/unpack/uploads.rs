//! Works out which of a student's uploads are new versions of others, and what they were called.
//!
//! The course site Canvas renames a repeated upload of `tree.h` to `tree-1.h`. But a student's own
//! `lab-14.h` seems to have such a suffix too. The name alone cannot tell the two cases apart, so
//! this file lets the build try both interpretations.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::archive_format::is_archive;
use crate::tools::submissions::toolchains::{is_header, BuildMethod, Toolchain};
use crate::tools::system::files::link;

/// A file or a folder that a student handed in.
#[derive(Clone)]
pub struct Upload {
    /// The location of the upload on disk.
    pub path: PathBuf,
    /// The name for its copy in the workspace, including any suffix that the course site added.
    pub name: PathBuf,
    /// The name without a suffix that the site may have added to a repeated upload, such as
    /// `tree.h` for `tree-1.h`. The student may have chosen that suffix too, as in `lab-14.h`.
    pub name_without_suffix: Option<PathBuf>,
}

impl Upload {
    /// Checks whether this may be a new version of the `earlier` upload, as `tree-2.h` may be of
    /// `tree.h` or `tree-1.h`.
    fn replaces(&self, earlier: &Self) -> bool {
        match &self.name_without_suffix {
            Some(name) => {
                *name == earlier.name || earlier.name_without_suffix.as_ref() == Some(name)
            }
            None => false,
        }
    }

    /// Checks whether the upload is an archive. A read error is ignored, since unpacking reports
    /// it.
    fn is_archive(&self) -> bool {
        is_archive(&self.path).unwrap_or(false)
    }

    /// Checks whether the upload is a source, a header, a build file or an archive, and not
    /// something like a report in PDF.
    pub fn is_code(&self) -> bool {
        let name = self.name_without_suffix.as_ref().unwrap_or(&self.name);
        Toolchain::for_file(name).is_some() || is_header(name) || self.is_archive()
    }

    /// Returns the name without the suffix, if this is a source in C, C++ or Java. Such a file must
    /// be renamed instead of getting a second name, because `g++ *.cpp` would compile it twice.
    pub fn rename_target(&self) -> Option<&Path> {
        let name = self.name_without_suffix.as_deref()?;
        match Toolchain::for_file(name)?.method {
            BuildMethod::Objects | BuildMethod::Classes => Some(name),
            _ => None,
        }
    }
}

/// A student's uploads, divided by whether a later upload may be a new version of them.
#[derive(Default)]
pub struct Versions {
    /// The uploads that nothing replaces, the latest first.
    pub current: Vec<Upload>,
    /// The uploads that a later one seems to replace.
    pub replaced: Vec<Upload>,
}

impl Versions {
    /// Divides `uploads`, which must be ordered with the latest first.
    pub fn of(uploads: &[Upload]) -> Self {
        let mut versions = Self::default();
        for (index, upload) in uploads.iter().enumerate() {
            if uploads[..index].iter().any(|later| later.replaces(upload)) {
                versions.replaced.push(upload.clone());
            } else {
                versions.current.push(upload.clone());
            }
        }
        versions
    }

    /// Checks whether `name` is that of a current upload which replaces another.
    pub fn is_replacement(&self, name: &Path) -> bool {
        let replaces_any = |upload: &Upload| self.replaced.iter().any(|old| upload.replaces(old));
        self.current
            .iter()
            .any(|upload| upload.name == name && replaces_any(upload))
    }

    /// Returns the current uploads together with the replaced ones. A new version of an archive is
    /// left out, since it is complete in itself and cannot need the replaced files.
    pub fn with_replaced(&self) -> Vec<Upload> {
        let mut uploads = self.current.clone();
        uploads.retain(|upload| !(self.is_replacement(&upload.name) && upload.is_archive()));
        uploads.extend_from_slice(&self.replaced);
        uploads
    }
}

/// Returns `uploads` with the suffixes removed from their C, C++ and Java sources, except where
/// another upload has the resulting name. Returns `None` if nothing is renamed.
pub fn with_sources_renamed(uploads: &[Upload]) -> Option<Vec<Upload>> {
    let mut renamed = uploads.to_vec();
    let mut has_changed = false;
    for upload in &mut renamed {
        match upload.rename_target() {
            Some(name) if uploads.iter().all(|other| other.name != name) => {
                upload.name = name.to_owned();
                has_changed = true;
            }
            _ => {}
        }
    }
    has_changed.then_some(renamed)
}

/// Makes the copies of `uploads` in `root` available under their names without a suffix too, where
/// those names are free. An `#include`, an `import` or a command then finds a file by either name.
/// The second name is a link, so it is not listed among the sources.
pub fn add_second_names(uploads: &[Upload], root: &Path) -> io::Result<()> {
    // Go from the oldest upload, so that it gets the name. Two versions of a file are only unpacked
    // together in order to try the earlier one.
    for upload in uploads.iter().rev() {
        let Some(name) = &upload.name_without_suffix else {
            continue;
        };
        let (copy, second) = (root.join(&upload.name), root.join(name));
        let needs_rename_instead = upload.rename_target().is_some();
        let is_name_taken = || second.symlink_metadata().is_ok();
        if needs_rename_instead || !copy.is_file() || is_name_taken() {
            continue;
        }
        if Toolchain::for_file(name)
            .is_some_and(|toolchain| toolchain.method == BuildMethod::Manifest)
        {
            // A Makefile or `Cargo.toml` is recognised by its name, and links are not listed. So
            // the real file gets the name without the suffix, and the link gets the uploaded name.
            fs::rename(&copy, &second)?;
            link(name, &copy)?;
        } else {
            link(&upload.name, &second)?;
        }
    }
    Ok(())
}
