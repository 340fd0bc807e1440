//! Writes a report for each student, in one of two ways.
//!
//! `--feedback` writes the new files `NAME.txt` and `NAME.in`. `--out` gives each report the name that
//! the course site expects in an upload of feedback. Canvas shows such a file under the name of the
//! student's own upload, so if that was an archive, the report must be inside one too.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::out_folder::{OutFolder, FEEDBACK_FOLDER, FEEDBACK_ZIP};
use crate::tools::console;
use crate::tools::error::{Error, Result};
use crate::tools::grade::explain::ExplainedRow;
use crate::tools::grade::report::ClassReport;
use crate::tools::grade::run::target::GradingTarget;
use crate::tools::gzip::member::compress;
use crate::tools::phrasing::{format_count, is_invisible, printable};
use crate::tools::system::cleanup::{CleanupGuard, FileSet};
use crate::tools::system::files::create_private_folder;
use crate::tools::system::folders::{file_name, is_inside};
use crate::tools::tar::tar_of;
use crate::tools::zip::write::zip_of;

/// File systems usually limit a name to 255 bytes. This leaves room for a suffix and an extension.
const MAX_STEM_BYTES: usize = 200;

/// The name of a report inside an archive.
const PACKED_NAME: &str = "feedback.txt";

/// The planned feedback files. Their names are checked before grading, and they are written after.
pub struct Feedback {
    folder: PathBuf,
    /// The file name without its extension for each grading target, in the order of the targets.
    stems: Vec<String>,
}

impl Feedback {
    /// Chooses file names in `folder` for `targets`, and creates the folder. It is an error if one
    /// of the files exists, or if the folder is not writable or is inside the `submissions` folder.
    pub fn new(
        folder: PathBuf,
        targets: &[GradingTarget],
        submissions: Option<&Path>,
    ) -> Result<Self> {
        if submissions.is_some_and(|submissions| is_inside(&folder, submissions)) {
            return Err(Error::rejected(
                "--feedback would write among the submissions, which are never changed",
            ));
        }
        let mut feedback = Self {
            folder,
            stems: Vec::new(),
        };
        for stem in unique_stems(targets, submissions.is_some()) {
            if let Some(file) = feedback
                .files(&stem)
                .iter()
                .find(|file| file.symlink_metadata().is_ok())
            {
                let error = Error::rejected(format!(
                    "{} already exists; nothing was graded",
                    file.display()
                ));
                return Err(error.with_hint("choose another folder"));
            }
            feedback.stems.push(stem);
        }
        let folder = &feedback.folder;
        // Test for write access by creating a temporary subfolder, which is removed when dropped.
        let write_test = fs::create_dir_all(folder)
            .and_then(|()| CleanupGuard::create_temporary(folder, "part", create_private_folder));
        write_test.map_err(Error::at(folder))?;
        Ok(feedback)
    }

    /// Returns the paths of the report and of the failing input for `stem`.
    fn files(&self, stem: &str) -> [PathBuf; 2] {
        ["txt", "in"].map(|extension| self.folder.join(format!("{stem}.{extension}")))
    }

    /// Writes all the files, or none if there is an error. Only a program that failed a case gets
    /// an input file.
    pub fn write(&self, report: &ClassReport, rows: &[ExplainedRow]) -> Result<()> {
        let mut files = FileSet::default();
        for (row, stem) in rows.iter().zip(&self.stems) {
            let [text, input] = self.files(stem);
            let bytes = feedback_file(report, row, &file_name(&text), Some(&file_name(&input)));
            files.write(&text, |out| out.write_all(&bytes))?;
            if let Some(explanation) = &row.explanation {
                let (case, _) = explanation.smallest_failure(&row.row, report.cases);
                files.write(&input, |out| out.write_all(&case.input))?;
            }
        }
        files.keep();
        Ok(())
    }
}

/// Writes a report in `folder` for each row whose mark is final, and a zip of them all.
pub fn save_feedback(
    folder: &mut OutFolder,
    report: &ClassReport,
    targets: &[GradingTarget],
    rows: &[ExplainedRow],
) -> Result<()> {
    let reports = folder.path.join(FEEDBACK_FOLDER);
    fs::create_dir_all(&reports).map_err(Error::at(&reports))?;
    let mut files = Vec::new();
    for (explained, stem) in rows
        .iter()
        .zip(unique_stems(targets, /* are_submissions */ true))
    {
        let row = &explained.row;
        let name = row
            .site_record
            .feedback_name
            .clone()
            .unwrap_or(stem + ".txt");
        let path = format!("{FEEDBACK_FOLDER}/{name}");
        if row.outcome.is_final() {
            let bytes = feedback_file(report, explained, &name, None);
            folder.write(&path, &bytes)?;
            files.push((name, bytes));
        } else {
            folder.delete_or_set_aside(&path)?;
        }
    }
    let zip = folder.write(FEEDBACK_ZIP, &zip_of(&files))?;
    let mut notice = format!(
        "wrote {} with {}",
        printable(&zip.to_string_lossy()),
        format_count(files.len(), "report")
    );
    if files.len() < rows.len() {
        notice += "; for the rest, type their points into decisions.csv in the same folder, and run this command again";
    }
    console::report(notice);
    folder.save_history()
}

/// Returns the contents of the feedback file `name`: the report on `explained`, which is packed if the
/// name is that of an archive. `input_file` is the name of the failing input, if the student gets it.
fn feedback_file(
    report: &ClassReport,
    explained: &ExplainedRow,
    name: &str,
    input_file: Option<&str>,
) -> Vec<u8> {
    let heading = input_file
        .and_then(|file| file.strip_suffix(".in"))
        .unwrap_or(&explained.row.name);
    let text = report.feedback(explained, heading, input_file).into_bytes();
    let mut packed = Vec::new();
    match name.rsplit('.').next() {
        Some("zip") => zip_of(&[(PACKED_NAME.to_owned(), text)]),
        Some("tar") => tar_of(PACKED_NAME, &text),
        Some("gz" | "tgz") => {
            // Neither reading nor writing memory can fail.
            let _ = compress(&mut &tar_of(PACKED_NAME, &text)[..], &mut packed);
            packed
        }
        _ => text,
    }
}

/// Returns a different safe file name, without an extension, for each of `targets`.
fn unique_stems(targets: &[GradingTarget], are_submissions: bool) -> Vec<String> {
    // Names are compared in lower case, because some file systems are case-insensitive.
    let mut taken = BTreeSet::new();
    let mut stems = Vec::new();
    for target in targets {
        let mut stem = file_stem(target.name(), are_submissions);
        while !taken.insert(stem.to_lowercase()) {
            stem.push('+');
        }
        stems.push(stem);
    }
    stems
}

/// Turns a target's name into a safe file name. A submission keeps its name as far as possible. A
/// path or a command line becomes one word: `./alice/a.out` gives `alice_a.out`.
fn file_stem(name: &str, is_submission: bool) -> String {
    let words = name
        .split(|c| is_forbidden_in_name(c, is_submission))
        .filter(|word| !word.trim_matches('.').is_empty());
    let mut stem = words.collect::<Vec<_>>().join("_");
    // Keep the end of a long path, which is the most specific part.
    while stem.len() > MAX_STEM_BYTES {
        stem.remove(0);
    }
    if stem.is_empty() {
        "program".to_owned()
    } else {
        stem
    }
}

/// Checks whether `c` must be left out of a file name. A submission's name loses only path
/// separators and invisible characters. Any other name keeps only letters, digits and `._-+`.
fn is_forbidden_in_name(c: char, is_submission: bool) -> bool {
    match c {
        '/' | '\\' => true,
        _ if is_submission => c != ' ' && is_invisible(c),
        _ => !c.is_alphanumeric() && !"._-+".contains(c),
    }
}
