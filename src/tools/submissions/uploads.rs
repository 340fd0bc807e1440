//! A student's uploads, and what the suffixes in their names may mean.
//!
//! Canvas renames a repeated upload of `tree.h` to `tree-1.h`, but a student's own `lab-14.h` looks
//! the same. The name alone cannot tell them apart, so both readings are given a chance.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::archive_format::is_archive;
use super::toolchains::{is_header, BuildMethod, Toolchain};
use crate::tools::system::files::link;

/// A file or a folder that a student handed in, and the name that the student gave it.
#[derive(Clone)]
pub struct Upload {
    /// Where it is.
    pub path: PathBuf,
    /// Its own name, which a course's site may have changed.
    pub name: PathBuf,
    /// The name without a suffix that the site may have added to a repeated upload, such as
    /// `tree.h` for `tree-1.h`. The student may have chosen that suffix too, as in `lab-14.h`.
    pub name_without_suffix: Option<PathBuf>,
}

impl Upload {
    /// Whether this may be a new version of the `earlier` upload.
    fn replaces(&self, earlier: &Self) -> bool {
        match &self.name_without_suffix {
            Some(name) => {
                *name == earlier.name || earlier.name_without_suffix.as_ref() == Some(name)
            }
            None => false,
        }
    }

    /// Whether it is an archive. If it cannot be read, unpacking reports that.
    fn is_archive(&self) -> bool {
        is_archive(&self.path).unwrap_or(false)
    }

    /// Whether a build can use it without `--build` or `--run`, unlike a report in PDF.
    pub fn is_code(&self) -> bool {
        let name = self.name_without_suffix.as_ref().unwrap_or(&self.name);
        Toolchain::of(name).is_some() || is_header(name) || self.is_archive()
    }

    /// The name without the suffix, if this is a source in C, C++ or Java. Such a file cannot have
    /// both names at once, because a command such as `g++ *.cpp` would compile it twice.
    pub fn exclusive_name(&self) -> Option<&Path> {
        let name = self.name_without_suffix.as_deref()?;
        match Toolchain::of(name)?.method {
            BuildMethod::Objects | BuildMethod::Classes => Some(name),
            _ => None,
        }
    }
}

/// A student's uploads, sorted by whether a later upload may be a new version of them.
#[derive(Default)]
pub struct Versions {
    /// The uploads that nothing replaces, the latest first.
    pub current: Vec<Upload>,
    /// The others.
    pub replaced: Vec<Upload>,
}

impl Versions {
    /// Sorts `uploads`, of which the latest must be first.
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

    /// Whether `name` is that of a current upload which replaces another.
    pub fn is_replacement(&self, name: &Path) -> bool {
        let replaces_any = |upload: &Upload| self.replaced.iter().any(|old| upload.replaces(old));
        self.current
            .iter()
            .any(|upload| upload.name == name && replaces_any(upload))
    }

    /// The current uploads together with the replaced ones. A new version of an archive is left
    /// out, since it is complete in itself.
    pub fn with_replaced(&self) -> Vec<Upload> {
        let mut uploads = self.current.clone();
        uploads.retain(|upload| !(self.is_replacement(&upload.name) && upload.is_archive()));
        uploads.extend_from_slice(&self.replaced);
        uploads
    }
}

/// `uploads` with the suffixes taken off their C, C++ and Java sources, or `None` if there is no
/// such suffix.
pub fn with_sources_renamed(uploads: &[Upload]) -> Option<Vec<Upload>> {
    let mut renamed = uploads.to_vec();
    let mut has_changed = false;
    for upload in &mut renamed {
        match upload.exclusive_name() {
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
/// those are free. An `#include`, an `import` or a command then finds a file by either name. The
/// second name is a link, so it is not listed among the sources.
pub fn add_second_names(uploads: &[Upload], root: &Path) -> io::Result<()> {
    // Two versions of a file are only unpacked together to give the earlier one its turn.
    for upload in uploads.iter().rev() {
        let Some(name) = &upload.name_without_suffix else {
            continue;
        };
        let (copy, second) = (root.join(&upload.name), root.join(name));
        if upload.exclusive_name().is_some() || !copy.is_file() || second.symlink_metadata().is_ok()
        {
            continue;
        }
        if Toolchain::of(name).is_some_and(|toolchain| toolchain.method == BuildMethod::Manifest) {
            // A manifest is recognised by its name, so the file itself must have that one.
            fs::rename(&copy, &second)?;
            link(name, &copy)?;
        } else {
            link(&upload.name, &second)?;
        }
    }
    Ok(())
}
