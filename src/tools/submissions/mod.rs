//! From what students hand in to programs that `grade` can run: `unpack`, then `build`.
//!
//! Every entry becomes one entrant, whatever it holds. All work is on a scratch copy, and only
//! what was just built there is run. A tool that this machine lacks is never the student's fault.

mod build;
mod languages;
mod unpack;
mod workshop;

use std::fs;
use std::path::{Path, PathBuf};

use crate::tools::error::{Error, Result};
use crate::tools::grade::class::Entrant;
use crate::tools::grade::runs::Runner;
use workshop::Workshop;

pub use build::Overrides;

/// One student's folder, archive or file.
pub struct Submission {
    /// Its name less its suffixes, or with them if another would be the same.
    pub name: String,
    path: PathBuf,
}

/// The entries of `folder` by name, but for what file managers leave there; at least one.
pub fn find_submissions(folder: &Path) -> Result<Vec<Submission>> {
    let failed = |cause| Error::io(folder.display(), cause);
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder).map_err(failed)? {
        paths.push(entry.map_err(failed)?.path());
    }
    paths.retain(|path| !unpack::is_litter(path));
    paths.sort();
    if paths.is_empty() {
        return Err(Error::refused(format!(
            "{} holds no submission",
            folder.display()
        )));
    }
    let stems: Vec<String> = paths.iter().map(|path| stem(path)).collect();
    let mut all: Vec<Submission> = Vec::new();
    for (path, stem) in paths.into_iter().zip(&stems) {
        let is_shared = stems.iter().filter(|other| *other == stem).count() > 1;
        let mut name = if is_shared {
            unpack::file_name(&path)
        } else {
            stem.clone()
        };
        while all.iter().any(|other| other.name == name) {
            name.push('+');
        }
        all.push(Submission { name, path });
    }
    Ok(all)
}

fn stem(path: &Path) -> String {
    let mut stem = Path::new(path.file_name().unwrap_or_default());
    if !path.is_dir() {
        stem = Path::new(stem.file_stem().unwrap_or_default());
        if stem
            .extension()
            .is_some_and(|it| it.eq_ignore_ascii_case("tar"))
        {
            stem = Path::new(stem.file_stem().unwrap_or_default());
        }
    }
    stem.to_string_lossy().into_owned()
}

impl Submission {
    /// Unpacks and builds it.
    pub fn prepare(&self, runner: &Runner, overrides: &Overrides) -> Entrant {
        let mut entrant = Entrant {
            name: self.name.clone(),
            ..Entrant::default()
        };
        let built = Workshop::new(runner).and_then(|mut workshop| {
            unpack::unpack(&self.path, &mut workshop)?;
            build::build(&workshop, overrides, &mut entrant.notes)
        });
        match built {
            Ok(programs) => entrant.programs = programs,
            Err(obstacle) => entrant.obstacle = Some(obstacle),
        }
        entrant
    }
}
