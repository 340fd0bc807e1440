//! The folder of `grade --out`, which keeps the results of one assignment so that the same command
//! can be run again at any time.
//!
//! The decisions and the history are kept from run to run (see `tools::grade::assignment`), and the
//! other files are made afresh. The history has a checksum of each file that a run wrote. Any other
//! file is the grader's, and is never deleted or replaced.

use std::fs;
use std::path::{Path, PathBuf};

use crate::tools::console;
use crate::tools::error::{Error, Result};
use crate::tools::grade::assignment::decisions;
use crate::tools::grade::assignment::history::{self, Fact, History};
use crate::tools::gradebook::{Gradebook, COPY_SUFFIX};
use crate::tools::gzip::crc::checksum;
use crate::tools::phrasing::{printable, quote};
use crate::tools::submissions::unpack::is_junk;
use crate::tools::system::cleanup::CleanupGuard;
use crate::tools::system::destination::replace_file;
use crate::tools::system::files::create_private_folder;
use crate::tools::system::folders::{entries, file_name, is_inside};

/// The names of the files that every run makes afresh.
pub const MARKS: &str = "marks.csv";
pub const FEEDBACK_FOLDER: &str = "feedback";
pub const FEEDBACK_ZIP: &str = "feedback.zip";

/// The folder of `--out`.
pub struct OutFolder {
    /// Where the folder is.
    pub path: PathBuf,
    /// What earlier runs saw and wrote.
    pub history: History,
}

impl OutFolder {
    /// Opens the folder at `path`, or creates it. It is refused if it holds other things and was not
    /// made by an earlier run, or if it was made for another column than that of `book`.
    pub fn open(path: &Path, submissions: &Path, book: Option<&Gradebook>) -> Result<Self> {
        if is_inside(path, submissions) {
            return Err(Error::rejected(
                "--out would write among the submissions, which are never changed",
            ));
        }
        let refuse = |reason: &str| {
            Error::rejected(format!("{} {reason}", path.display()))
                .with_hint("name a new folder for this assignment")
        };
        let io_error = Error::at(path);
        let contents = fs::create_dir_all(path)
            .and_then(|()| entries(path))
            .map_err(io_error)?;
        let has = |name| path.join(name).exists();
        // Copying a folder with `*` or a file manager leaves its hidden file behind.
        let is_ours = has(history::FILE_NAME) || (has(decisions::FILE_NAME) && has(MARKS));
        if !is_ours && !contents.iter().all(|entry| is_junk(entry)) {
            return Err(refuse("holds other files, and was not made by --out"));
        }
        // Show that the folder is writable before any grading is done.
        CleanupGuard::create_temporary(path, "part", create_private_folder).map_err(io_error)?;

        let mut history = History::read(path)?;
        if let Some(book) = book {
            let last_heading = quote(history.value(Fact::Column, "heading"));
            let last_id = history.value(Fact::Column, "id").to_owned();
            history.observe(Fact::Column, "id", book.column_id());
            history.observe(Fact::Column, "heading", book.heading());
            if !last_id.is_empty() && last_id != history.value(Fact::Column, "id") {
                return Err(refuse(&format!(
                    "has the marks for {last_heading}, not for {}",
                    quote(book.heading())
                )));
            }
        }
        Ok(Self {
            path: path.to_owned(),
            history,
        })
    }

    /// Writes the history.
    pub fn save_history(&self) -> Result<()> {
        replace_file(
            &self.path.join(history::FILE_NAME),
            self.history.text().as_bytes(),
        )
    }

    /// Writes the file `name`, and returns its path. A file of the grader's is renamed first.
    pub fn write(&mut self, name: &str, bytes: &[u8]) -> Result<PathBuf> {
        let path = self.path.join(name);
        if !fs::read(&path).is_ok_and(|old| old == bytes) {
            if !self.is_unedited(name) {
                self.delete_or_set_aside(name)?;
            }
            replace_file(&path, bytes)?;
        }
        self.history.observe(Fact::File, name, &checksum(bytes));
        Ok(path)
    }

    /// Makes sure that there is no file called `name`. One that a run wrote is deleted, and any other
    /// is renamed: `marks.csv` becomes `marks-kept-1.csv`.
    pub fn delete_or_set_aside(&self, name: &str) -> Result<()> {
        let path = self.path.join(name);
        let io_error = Error::at(&path);
        if self.is_unedited(name) {
            return fs::remove_file(&path).map_err(io_error);
        } else if path.symlink_metadata().is_err() {
            return Ok(());
        }
        let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
        let mut names =
            (1..).map(|number| self.path.join(format!("{stem}-kept-{number}{extension}")));
        let kept = names
            .find(|kept| kept.symlink_metadata().is_err())
            .unwrap_or_default();
        fs::rename(&path, &kept).map_err(io_error)?;
        console::report(printable(&format!(
            "{} is out of date, but may hold your edits, so it is now {}",
            path.display(),
            file_name(&kept)
        )));
        Ok(())
    }

    /// Checks whether the file `name` is exactly as a run wrote it.
    fn is_unedited(&self, name: &str) -> bool {
        fs::read(self.path.join(name))
            .is_ok_and(|bytes| checksum(&bytes) == self.history.value(Fact::File, name))
    }

    /// Clears away what would look current after an interrupted run, or beside a new export: the last
    /// run's feedback, and every filled copy of a gradebook but the `current_copy`.
    pub fn clear_stale_files(&self, current_copy: &str) -> Result<()> {
        let reports = entries(&self.path.join(FEEDBACK_FOLDER)).unwrap_or_default();
        let reports = reports
            .iter()
            .map(|report| format!("{FEEDBACK_FOLDER}/{}", file_name(report)));
        for name in reports.chain([FEEDBACK_ZIP.to_owned()]) {
            if self.is_unedited(&name) {
                self.delete_or_set_aside(&name)?;
            }
        }
        for path in entries(&self.path).unwrap_or_default() {
            if file_name(&path.with_extension("")).ends_with(COPY_SUFFIX)
                && file_name(&path) != current_copy
            {
                self.delete_or_set_aside(&file_name(&path))?;
            }
        }
        Ok(())
    }
}
