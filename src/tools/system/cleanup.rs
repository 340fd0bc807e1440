//! Files, folders and processes that must not outlive their work, even after Ctrl-C.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;
use std::{process, thread};

use super::calls::{close, defer_interrupts, obey_interrupt, ProcessGroup};
use super::folders;
use crate::tools::error::{Error, Result};

/// How soon an interrupt is obeyed while the work is busy or blocked.
const WATCH_INTERVAL: Duration = Duration::from_millis(20);

/// Something to get rid of.
pub enum Resource {
    /// A file, or a folder with all that is in it.
    Path(PathBuf),
    /// Processes.
    ProcessGroup(ProcessGroup),
}

impl Resource {
    fn remove(&self, others: &Resources) {
        match self {
            Self::Path(path) => folders::remove(path),
            Self::ProcessGroup(own) => {
                own.end(&Vec::from_iter(others.values().filter_map(Self::group)))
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

/// What is to be removed, numbered from the oldest.
type Resources = BTreeMap<u64, Resource>;

/// All of that. After an interrupt this removes it, and never returns.
fn leftovers() -> MutexGuard<'static, Resources> {
    static ALL: Mutex<Resources> = Mutex::new(BTreeMap::new());
    let mut all = ALL.lock().unwrap_or_else(PoisonError::into_inner);
    obey_interrupt(|| {
        while let Some((_, newest)) = all.pop_last() {
            newest.remove(&all);
        }
    });
    all
}

/// Looks for an interrupt now and then, for as long as the program runs.
fn watch() {
    loop {
        thread::sleep(WATCH_INTERVAL);
        drop(leftovers());
    }
}

/// Does `act` unless an interrupt has come, and lets none cut it short.
pub fn undisturbed<T>(act: impl FnOnce() -> T) -> T {
    let _held = leftovers();
    act()
}

/// Removes its leftover when it is dropped, or when the program is interrupted.
pub struct CleanupGuard(u64);

impl CleanupGuard {
    /// Guards what `make` makes, from the moment that it exists.
    pub fn new<T>(make: impl FnOnce() -> io::Result<(T, Resource)>) -> io::Result<(T, Self)> {
        static WATCH: Once = Once::new();
        WATCH.call_once(|| {
            if thread::Builder::new().spawn(watch).is_ok() {
                defer_interrupts();
            }
        });
        let mut all = leftovers();
        let (made, leftover) = make()?;
        let number = all.last_key_value().map_or(0, |(last, _)| last + 1);
        all.insert(number, leftover);
        Ok((made, Self(number)))
    }

    /// Guards a file or a folder that `create` makes in `folder`, under a name that is free.
    pub fn temporary<T>(
        folder: &Path,
        ending: &str,
        create: impl Fn(&Path) -> io::Result<T>,
    ) -> io::Result<(T, PathBuf, Self)> {
        let mut attempt = 0u64;
        loop {
            let path = folder.join(format!("huffman-{}-{attempt}.{ending}", process::id()));
            match Self::new(|| Ok((create(&path)?, Resource::Path(path.clone())))) {
                Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
                made => return made.map(|(made, guard)| (made, path, guard)),
            }
        }
    }
}

impl Drop for CleanupGuard {
    fn drop(&mut self) {
        let mut all = leftovers();
        if let Some(leftover) = all.remove(&self.0) {
            leftover.remove(&all);
        }
    }
}

/// New files that are to stay all together, or not at all.
#[derive(Default)]
pub struct FileSet(Vec<CleanupGuard>);

impl FileSet {
    /// Makes the file `path`, which must not exist, and lets `fill` write it.
    pub fn write(
        &mut self,
        path: &Path,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let create = || File::options().write(true).create_new(true).open(path);
        let failed = |cause| Error::io(path.display(), cause);
        let (file, guard) = CleanupGuard::new(|| Ok((create()?, Resource::Path(path.to_owned()))))
            .map_err(failed)?;
        self.0.push(guard);
        let mut out = BufWriter::new(file);
        fill(&mut out)
            .and_then(|()| close(out.into_inner()?))
            .map_err(failed)
    }

    /// Lets the files stay.
    pub fn keep(self) {
        let mut all = leftovers();
        for guard in self.0 {
            all.remove(&guard.0);
            std::mem::forget(guard);
        }
    }
}
