//! Files, folders and processes that must not outlive their work, even after Ctrl-C.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;
use std::{fs, io, process, thread};

use super::calls::{defer_interrupts, obey_interrupt, Family};

/// How soon an interrupt is obeyed while the work is busy or blocked.
const WATCH_INTERVAL: Duration = Duration::from_millis(20);

/// Something to get rid of.
#[derive(Clone, PartialEq)]
pub enum Leftover {
    /// A file, or a folder with all that is in it.
    Path(PathBuf),
    /// Processes.
    Family(Family),
}

impl Leftover {
    fn remove(&self, others: &[Self]) {
        let family = |other: &Self| match other {
            Self::Family(family) => Some(*family),
            Self::Path(_) => None,
        };
        match self {
            Self::Path(path) => drop(fs::remove_file(path).or_else(|_| fs::remove_dir_all(path))),
            Self::Family(own) => own.end(&Vec::from_iter(others.iter().filter_map(family))),
        }
    }
}

/// What is to be removed, oldest first. After an interrupt this removes it, and never returns.
fn leftovers() -> MutexGuard<'static, Vec<Leftover>> {
    static ALL: Mutex<Vec<Leftover>> = Mutex::new(Vec::new());
    let mut all = ALL.lock().unwrap_or_else(PoisonError::into_inner);
    obey_interrupt(|| {
        while let Some(newest) = all.pop() {
            newest.remove(&all);
        }
    });
    all
}

/// Does `act` unless an interrupt has come, and lets none cut it short.
pub fn undisturbed<T>(act: impl FnOnce() -> T) -> T {
    let _held = leftovers();
    act()
}

/// Removes its leftover when it is dropped, or when the program is interrupted.
pub struct Guard(Leftover);

impl Guard {
    /// Guards what `make` makes, from the moment that it exists.
    pub fn new<T>(make: impl FnOnce() -> io::Result<(T, Leftover)>) -> io::Result<(T, Self)> {
        static WATCH: Once = Once::new();
        WATCH.call_once(|| {
            let watch = || loop {
                thread::sleep(WATCH_INTERVAL);
                drop(leftovers());
            };
            if thread::Builder::new().spawn(watch).is_ok() {
                defer_interrupts();
            }
        });
        let mut all = leftovers();
        let (made, leftover) = make()?;
        all.push(leftover.clone());
        Ok((made, Self(leftover)))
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
            match Self::new(|| Ok((create(&path)?, Leftover::Path(path.clone())))) {
                Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
                made => return made.map(|(made, guard)| (made, path, guard)),
            }
        }
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        let mut all = leftovers();
        all.retain(|other| *other != self.0);
        self.0.remove(&all);
    }
}
