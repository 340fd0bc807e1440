//! The grader's temporary folder (the scratch space), in which each build and each run of a program
//! gets a subfolder of its own.
//!
//! This file also tracks whether the disk has been full, because a program that fails at such a
//! time may not be to blame.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs, io};

use super::calls::free_space;
use super::cleanup::CleanupGuard;
use super::files::{create_private_folder, real_path};
use super::folders::remove;
use crate::tools::error::{Error, Result};

/// The disk counts as full below this many free bytes, since any program may then fail to write.
const MIN_FREE_BYTES: u64 = 4 << 20;

/// A private folder in the system's temporary folder. It is removed when this value is dropped or
/// the program is interrupted.
pub struct ScratchSpace {
    root: PathBuf,
    /// How many subfolders have been created. The count is the name of the next one.
    folders_made: AtomicUsize,
    /// How many calls of [`Self::poll_full_count`] have found the disk full.
    full_count: AtomicUsize,
    _guard: CleanupGuard,
}

impl ScratchSpace {
    /// Creates the scratch space.
    pub fn new() -> Result<Self> {
        let named = env::temp_dir();
        let io_error = Error::at(&named);
        let temporary = real_path(&named).map_err(io_error)?;
        let ((), root, _guard) =
            CleanupGuard::create_temporary(&temporary, "grade", create_private_folder)
                .map_err(io_error)?;
        Ok(Self {
            root,
            folders_made: AtomicUsize::new(0),
            full_count: AtomicUsize::new(0),
            _guard,
        })
    }

    /// Returns the real path of the scratch space.
    pub fn path(&self) -> &Path {
        &self.root
    }

    /// Creates a new, empty subfolder.
    pub fn create_folder(&self) -> io::Result<ScratchFolder> {
        let number = self.folders_made.fetch_add(1, Ordering::Relaxed);
        let path = self.root.join(number.to_string());
        fs::create_dir(&path)?;
        Ok(ScratchFolder { path })
    }

    /// Checks whether `path`, which must come from [`real_path`], is inside the scratch space.
    pub fn contains(&self, path: &Path) -> bool {
        path.starts_with(&self.root)
    }

    /// Checks whether the disk that holds the scratch space is full or nearly so.
    pub fn is_full(&self) -> bool {
        free_space(&self.root) < MIN_FREE_BYTES
    }

    /// Checks the disk, and returns how many such checks, on any thread, have found it full so far.
    /// A caller compares the counts before and after a task to learn whether the disk was seen to
    /// be full meanwhile.
    pub fn poll_full_count(&self) -> usize {
        let is_full = usize::from(self.is_full());
        self.full_count.fetch_add(is_full, Ordering::Relaxed) + is_full
    }
}

/// A folder in the scratch space, which is removed when this is dropped.
pub struct ScratchFolder {
    /// The absolute path of the folder.
    pub path: PathBuf,
}

impl ScratchFolder {
    /// Returns the path of `name` inside the folder.
    pub fn join(&self, name: impl AsRef<Path>) -> PathBuf {
        self.path.join(name)
    }
}

impl Drop for ScratchFolder {
    fn drop(&mut self) {
        remove(&self.path);
    }
}
