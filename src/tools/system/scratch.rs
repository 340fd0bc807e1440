//! Scratch space, in which each piece of work gets a folder of its own.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs, io};

use super::calls::free_space;
use super::cleanup::CleanupGuard;
use super::files::{create_private_folder, real_path};
use super::folders::remove;
use crate::tools::error::{Error, Result};

/// With fewer bytes free than this, any program may fail for lack of them.
const LEAST_ROOM: u64 = 4 << 20;

/// A private folder under the system's temporary one. It goes when this is dropped.
pub struct ScratchSpace {
    root: PathBuf,
    folders_made: AtomicUsize,
    times_full: AtomicUsize,
    _guard: CleanupGuard,
}

impl ScratchSpace {
    /// Makes it.
    pub fn new() -> Result<Self> {
        let failed = |cause| Error::io(env::temp_dir().display(), cause);
        let temporary = real_path(&env::temp_dir()).map_err(failed)?;
        let ((), root, _guard) =
            CleanupGuard::temporary(&temporary, "grade", create_private_folder).map_err(failed)?;
        Ok(Self {
            root,
            folders_made: AtomicUsize::new(0),
            times_full: AtomicUsize::new(0),
            _guard,
        })
    }

    /// A new, empty folder in it.
    pub fn folder(&self) -> io::Result<ScratchFolder> {
        let number = self.folders_made.fetch_add(1, Ordering::Relaxed);
        let path = self.root.join(number.to_string());
        fs::create_dir(&path)?;
        Ok(ScratchFolder { path })
    }

    /// Whether `path`, which must come from [`real_path`], is inside it.
    pub fn contains(&self, path: &Path) -> bool {
        path.starts_with(&self.root)
    }

    /// Whether its disk is nearly full.
    pub fn is_full(&self) -> bool {
        free_space(&self.root) < LEAST_ROOM
    }

    /// Looks at the disk, and says how often it has been found full so far. Two equal counts
    /// show that it had room at every look between them.
    pub fn times_full(&self) -> usize {
        let is_full = usize::from(self.is_full());
        self.times_full.fetch_add(is_full, Ordering::Relaxed) + is_full
    }
}

/// A folder in the scratch space, which is removed when this is dropped.
pub struct ScratchFolder {
    /// Where it is.
    pub path: PathBuf,
}

impl ScratchFolder {
    /// The path of `name` in it.
    pub fn join(&self, name: impl AsRef<Path>) -> PathBuf {
        self.path.join(name)
    }
}

impl Drop for ScratchFolder {
    fn drop(&mut self) {
        remove(&self.path);
    }
}
