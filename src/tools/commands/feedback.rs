//! `grade --feedback`: a report and a failing input for each student, in files that are all new.

use std::fs;
use std::path::{Path, PathBuf};

use crate::tools::error::{Error, Result};
use crate::tools::grade::report::Marks;
use crate::tools::spelling::is_invisible;
use crate::tools::system::cleanup::FileSet;

/// The files to write.
pub struct Feedback {
    folder: PathBuf,
    /// For each row, the name of its files without their endings.
    stems: Vec<String>,
}

impl Feedback {
    /// Finds files in `folder` for the rows with these `names`, before any work is done.
    pub fn new(folder: PathBuf, names: &[&str], submissions: Option<&Path>) -> Result<Self> {
        let mut stems: Vec<String> = Vec::new();
        for name in names {
            let mut stem = file_stem(name, submissions.is_some());
            // Some file systems do not tell the cases apart.
            while stems
                .iter()
                .any(|other| other.to_lowercase() == stem.to_lowercase())
            {
                stem.push('+');
            }
            stems.push(stem);
        }
        let nearest = Path::new(".")
            .join(&folder)
            .ancestors()
            .find_map(|it| it.canonicalize().ok());
        let handed_in = submissions.and_then(|it| it.canonicalize().ok());
        if nearest
            .zip(handed_in)
            .is_some_and(|(folder, handed_in)| folder.starts_with(handed_in))
        {
            return Err(Error::refused(
                "--feedback would write among the submissions, which are never changed",
            ));
        }
        let feedback = Self { folder, stems };
        let mut files = feedback.stems.iter().flat_map(|stem| feedback.files(stem));
        if let Some(taken) = files.find(|file| file.symlink_metadata().is_ok()) {
            let error = Error::refused(format!(
                "{} already exists; nothing was graded",
                taken.display()
            ));
            return Err(error.hint("choose another folder"));
        }
        fs::create_dir_all(&feedback.folder)
            .map_err(|cause| Error::io(feedback.folder.display(), cause))?;
        Ok(feedback)
    }

    fn files(&self, stem: &str) -> [PathBuf; 2] {
        ["txt", "in"].map(|ending| self.folder.join(format!("{stem}.{ending}")))
    }

    /// Writes all the files, or none. Only a program that fails a case gets an input.
    pub fn write(&self, marks: &Marks) -> Result<()> {
        let mut files = FileSet::default();
        for (row, stem) in marks.rows.iter().zip(&self.stems) {
            let [report, input] = self.files(stem);
            files.write(&report, |out| out.write_all(marks.feedback(row).as_bytes()))?;
            if let Some((case, _)) = marks.smallest_failure(row) {
                files.write(&input, |out| out.write_all(&case.input))?;
            }
        }
        files.keep();
        Ok(())
    }
}

/// A submission keeps its name. A path or a command line becomes one word: `alice_a.out`.
fn file_stem(name: &str, is_submission: bool) -> String {
    let is_unfit = |c: char| match c {
        '/' | '\\' => true,
        _ if is_submission => c != ' ' && is_invisible(c),
        _ => !c.is_alphanumeric() && !"._-+".contains(c),
    };
    let words = name
        .split(is_unfit)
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
