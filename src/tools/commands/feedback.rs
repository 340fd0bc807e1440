//! `grade --feedback`: a report and a failing input for each student, in files that are all new.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::tools::error::{Error, Result};
use crate::tools::grade::explain::ExplainedRow;
use crate::tools::grade::report::ClassReport;
use crate::tools::grade::target::GradingTarget;
use crate::tools::phrasing::is_invisible;
use crate::tools::system::cleanup::{CleanupGuard, FileSet};
use crate::tools::system::files::create_private_folder;

/// The files to write.
pub struct Feedback {
    folder: PathBuf,
    /// For each row, the name of its files without their endings.
    stems: Vec<String>,
}

impl Feedback {
    /// Finds files in `folder` for `entrants`, and makes sure before any work that they can be written.
    pub fn new(
        folder: PathBuf,
        entrants: &[GradingTarget],
        submissions: Option<&Path>,
    ) -> Result<Self> {
        if submissions.is_some_and(|it| lies_in(&folder, it)) {
            return Err(Error::refused(
                "--feedback would write among the submissions, which are never changed",
            ));
        }
        let mut feedback = Self {
            folder,
            stems: Vec::new(),
        };
        // Some file systems do not tell the cases apart.
        let mut taken = BTreeSet::new();
        for entrant in entrants {
            let mut stem = file_stem(entrant.name(), submissions.is_some());
            while !taken.insert(stem.to_lowercase()) {
                stem.push('+');
            }
            if let Some(file) = feedback
                .files(&stem)
                .iter()
                .find(|it| it.symlink_metadata().is_ok())
            {
                let error = Error::refused(format!(
                    "{} already exists; nothing was graded",
                    file.display()
                ));
                return Err(error.hint("choose another folder"));
            }
            feedback.stems.push(stem);
        }
        let folder = &feedback.folder;
        let tried = fs::create_dir_all(folder)
            .and_then(|()| CleanupGuard::temporary(folder, "part", create_private_folder));
        tried.map_err(|cause| Error::io(folder.display(), cause))?;
        Ok(feedback)
    }

    fn files(&self, stem: &str) -> [PathBuf; 2] {
        ["txt", "in"].map(|ending| self.folder.join(format!("{stem}.{ending}")))
    }

    /// Writes all the files, or none. Only a program that fails a case gets an input.
    pub fn write(&self, report: &ClassReport, rows: &[ExplainedRow]) -> Result<()> {
        let mut files = FileSet::default();
        for (row, stem) in rows.iter().zip(&self.stems) {
            let [text, input] = self.files(stem);
            files.write(&text, |out| {
                out.write_all(report.feedback(row, stem).as_bytes())
            })?;
            if let Some(explanation) = &row.explanation {
                let (case, _) = explanation.example(&row.row, report.cases);
                files.write(&input, |out| out.write_all(&case.input))?;
            }
        }
        files.keep();
        Ok(())
    }
}

/// Whether `folder`, which need not exist yet, would lie in `other`.
fn lies_in(folder: &Path, other: &Path) -> bool {
    let whole = Path::new(".").join(folder);
    let nearest = whole.ancestors().find_map(|it| it.canonicalize().ok());
    other
        .canonicalize()
        .is_ok_and(|it| nearest.unwrap_or_default().starts_with(it))
}

/// A submission keeps its name. A path or a command line becomes one word: `alice_a.out`.
fn file_stem(name: &str, is_submission: bool) -> String {
    let words = name
        .split(|c| is_unfit(c, is_submission))
        .filter(|word| !word.trim_matches('.').is_empty());
    let mut stem = words.collect::<Vec<_>>().join("_");
    // The end of a long path says most.
    while stem.len() > 200 {
        stem.remove(0);
    }
    if stem.is_empty() {
        "program".to_owned()
    } else {
        stem
    }
}

fn is_unfit(c: char, is_submission: bool) -> bool {
    match c {
        '/' | '\\' => true,
        _ if is_submission => c != ' ' && is_invisible(c),
        _ => !c.is_alphanumeric() && !"._-+".contains(c),
    }
}
