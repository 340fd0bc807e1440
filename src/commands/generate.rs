//! `generate`.

use std::fs::{self, OpenOptions};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use super::request::Request;
use super::Outcome;
use crate::error::{Error, Result};
use crate::grade::generate::{write_input, SHORTEST};
use crate::lab;
use crate::print::Output;
use crate::random::Random;
use crate::read::source::Source;

const DEFAULT_LENGTH: usize = 60;

/// `huffman generate`
pub fn generate(request: &Request, out: &mut Output) -> Result<Outcome> {
    let length = request.length.unwrap_or(DEFAULT_LENGTH);
    if length < SHORTEST {
        let reason = format!("--length {length} is too short: six letters with no tie at any merge need at least {SHORTEST}");
        return Err(Error::refused(reason));
    }
    let no_seed = || {
        Error::refused("generate needs --seed N")
            .hint("any whole number will do; the same one gives the same letters")
    };
    let mut random = Random::new(request.seed.ok_or_else(no_seed)?);
    match (request.count, &request.folder) {
        (None, None) => write_input(out, &mut random, length)?,
        (Some(count), Some(folder)) => {
            refuse_taken_numbers(folder, count)?;
            let mut made = Made(Vec::new());
            for number in 1..=count {
                let [input, output] =
                    ["in", "out"].map(|kind| folder.join(format!("{number}.{kind}")));
                made.write(&input, |out| Ok(write_input(out, &mut random, length)?))?;
                made.write(&output, |out| lab::solve(Source::open(Some(&input))?, out))?;
            }
            made.0.clear();
        }
        _ => return Err(Error::refused("--count and --dir go together")),
    }
    Ok(Outcome::Done)
}

/// Makes `folder` if need be. Any file with a new case's number, `3.args` as much as `3.in`,
/// would be overwritten or would change that case.
fn refuse_taken_numbers(folder: &Path, count: usize) -> Result<()> {
    let failed = |cause| Error::io(folder.display(), cause);
    fs::create_dir_all(folder).map_err(failed)?;
    for entry in fs::read_dir(folder).map_err(failed)? {
        let entry = entry.map_err(failed)?;
        let name = entry.file_name();
        let number = name
            .to_string_lossy()
            .split_once(['.', '-'])
            .and_then(|(number, _)| number.parse().ok());
        if number.is_some_and(|number| (1..=count).contains(&number)) {
            let error = Error::refused(format!(
                "{} already exists; nothing was written",
                entry.path().display()
            ));
            return Err(error.hint("choose another folder"));
        }
    }
    Ok(())
}

/// The files of an unfinished set of cases, which go when it is dropped.
struct Made(Vec<PathBuf>);

impl Made {
    fn write(&mut self, path: &Path, fill: impl FnOnce(&mut Output) -> Result<()>) -> Result<()> {
        let opened = OpenOptions::new().write(true).create_new(true).open(path);
        let mut file = opened.map_err(|cause| Error::io(path.display(), cause))?;
        self.0.push(path.to_owned());
        let mut out: Output = BufWriter::new(&mut file);
        fill(&mut out)
            .and_then(|()| Ok(out.flush()?))
            .map_err(|error| error.writing_to(path.display()))
    }
}

impl Drop for Made {
    fn drop(&mut self) {
        for path in &self.0 {
            let _ = fs::remove_file(path);
        }
    }
}
