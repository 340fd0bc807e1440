//! Removes temporary files and kills child processes when they are no longer needed, even if the
//! program is interrupted by Ctrl-C or another signal.
//!
//! `Drop` does not run when a signal ends a program. So each [`CleanupGuard`] records its resource
//! in a global registry, and a background thread empties the registry when an interrupt arrives.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::mem;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;
use std::{process, thread};

use super::calls::{close, defer_interrupts, handle_pending_interrupt, ProcessGroup};
use super::folders;
use crate::tools::error::{Error, Result};

/// How often the background thread checks for an interrupt. It is short enough that Ctrl-C seems to
/// act at once.
const WATCH_INTERVAL: Duration = Duration::from_millis(20);

/// Something that must be cleaned up.
pub enum Resource {
    /// A file, or a folder with all its contents.
    Path(PathBuf),
    /// A child process and its descendants.
    ProcessGroup(ProcessGroup),
}

impl Resource {
    /// Deletes the path or kills the processes. The process groups among `others` are spared.
    fn remove(&self, others: &Resources) {
        match self {
            Self::Path(path) => folders::remove(path),
            Self::ProcessGroup(own) => {
                own.clean_up(&Vec::from_iter(others.values().filter_map(Self::group)))
            }
        }
    }

    fn group(&self) -> Option<ProcessGroup> {
        match self {
            Self::ProcessGroup(group) => Some(*group),
            Self::Path(_) => None,
        }
    }
}

/// The resources that still need cleaning up, by ID. A newer resource has a greater ID.
type Resources = BTreeMap<u64, Resource>;

/// Locks the global registry of resources. If an interrupt is pending, this instead removes every
/// resource, newest first, and ends the program.
fn lock_registry() -> MutexGuard<'static, Resources> {
    static ALL: Mutex<Resources> = Mutex::new(BTreeMap::new());
    let mut registry = ALL.lock().unwrap_or_else(PoisonError::into_inner);
    handle_pending_interrupt(|| {
        while let Some((_, newest)) = registry.pop_last() {
            newest.remove(&registry);
        }
    });
    registry
}

/// Polls for an interrupt for as long as the program runs.
fn watch_for_interrupts() {
    loop {
        thread::sleep(WATCH_INTERVAL);
        // Locking the registry handles any pending interrupt.
        drop(lock_registry());
    }
}

/// Runs `action` with the registry locked, so that an interrupt is handled before or after the
/// action but never during it.
pub fn without_interrupts<T>(action: impl FnOnce() -> T) -> T {
    let _held = lock_registry();
    action()
}

/// Removes a resource when the guard is dropped, or when the program is interrupted. The number is
/// the resource's ID in the registry.
pub struct CleanupGuard(u64);

impl CleanupGuard {
    /// Calls `make`, which creates a resource, and returns its value with a guard for the resource.
    /// The registry stays locked meanwhile, so an interrupt cannot miss the new resource.
    pub fn new<T>(make: impl FnOnce() -> io::Result<(T, Resource)>) -> io::Result<(T, Self)> {
        static WATCH: Once = Once::new();
        WATCH.call_once(|| {
            if thread::Builder::new().spawn(watch_for_interrupts).is_ok() {
                defer_interrupts();
            }
        });
        let mut registry = lock_registry();
        let (made, resource) = make()?;
        let number = registry.last_key_value().map_or(0, |(last, _)| last + 1);
        registry.insert(number, resource);
        Ok((made, Self(number)))
    }

    /// Creates a guarded file or folder in `folder`, with an unused name such as
    /// `huffman-1234-0.part`. Returns the result of `create`, the path and the guard.
    ///
    /// `create` must fail with `AlreadyExists` if its path is taken, and the next name is then
    /// tried.
    pub fn create_temporary<T>(
        folder: &Path,
        extension: &str,
        create: impl Fn(&Path) -> io::Result<T>,
    ) -> io::Result<(T, PathBuf, Self)> {
        let mut attempt = 0u64;
        loop {
            let path = folder.join(format!("huffman-{}-{attempt}.{extension}", process::id()));
            match Self::new(|| Ok((create(&path)?, Resource::Path(path.clone())))) {
                Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
                made => return made.map(|(made, guard)| (made, path, guard)),
            }
        }
    }
}

impl Drop for CleanupGuard {
    fn drop(&mut self) {
        let mut registry = lock_registry();
        if let Some(resource) = registry.remove(&self.0) {
            resource.remove(&registry);
        }
    }
}

/// A set of new files that are all deleted again unless [`Self::keep`] is called.
#[derive(Default)]
pub struct FileSet(Vec<CleanupGuard>);

impl FileSet {
    /// Creates the file `path`, which must not exist yet, and calls `fill` to write its contents.
    pub fn write(
        &mut self,
        path: &Path,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let create = || File::options().write(true).create_new(true).open(path);
        let failed = Error::at(path);
        let (file, guard) = CleanupGuard::new(|| Ok((create()?, Resource::Path(path.to_owned()))))
            .map_err(failed)?;
        self.0.push(guard);
        let mut out = BufWriter::new(file);
        fill(&mut out)
            .and_then(|()| close(out.into_inner()?))
            .map_err(failed)
    }

    /// Keeps all the files, by cancelling their cleanup.
    pub fn keep(self) {
        let mut registry = lock_registry();
        for guard in self.0 {
            registry.remove(&guard.0);
            mem::forget(guard);
        }
    }
}
