//! `generate`.

use std::fs::{self, OpenOptions};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::lab::error::{Error, Fault, Result};
use crate::lab::solve::Part;
use crate::tools::cli::command::{Command, Outcome};
use crate::tools::cli::flag::{path, Arguments, Flag, Number, Other};
use crate::tools::grade::generate::{write_input, SHORTEST};
use crate::tools::print::Output;
use crate::tools::random::Random;

const DEFAULT_LENGTH: usize = 60;

const SEED: Flag<Number> = Flag::new(
    "--seed",
    "the number that decides the letters (required)",
    Number("N", 0..=u64::MAX),
);
const LENGTH: Flag<Number> = Flag::new(
    "--length",
    "letters before the Z: at least 26 (default 60)",
    Number("L", 0..=1_000_000_000),
);
const COUNT: Flag<Number> = Flag::new(
    "--count",
    "how many cases to write",
    Number("K", 1..=100_000),
);
const DIR: Flag<Other<PathBuf>> = Flag::new("--dir", "the folder to write them in", path("D"));

/// `huffman generate`
pub static GENERATE: Command = Command {
    name: "generate",
    summary: "Make lab inputs with no ties, or whole numbered cases",
    details: include_str!("help/generate.txt"),
    operands: &[],
    options: &[("Options", &[&SEED, &LENGTH, &COUNT, &DIR])],
    run: generate,
};

fn generate(arguments: &Arguments, out: &mut Output) -> Result<Outcome> {
    let length = arguments
        .get(&LENGTH)
        .map_or(DEFAULT_LENGTH, |length| length as usize);
    if length < SHORTEST {
        let reason = format!("--length {length} is too short: six letters with no tie at any merge need at least {SHORTEST}");
        return Err(Error::refused(reason));
    }
    let no_seed = || {
        Error::refused("generate needs --seed N")
            .hint("any whole number will do; the same one gives the same letters")
    };
    let mut random = Random::new(arguments.get(&SEED).ok_or_else(no_seed)?);
    match (
        arguments.get(&COUNT).map(|count| count as usize),
        &arguments.get(&DIR),
    ) {
        (None, None) => write_input(out, &mut random, length)?,
        (Some(count), Some(folder)) => {
            refuse_taken_numbers(folder, count)?;
            let mut made = Made(Vec::new());
            for number in 1..=count {
                let [input, output] =
                    ["in", "out"].map(|kind| folder.join(format!("{number}.{kind}")));
                made.write(&input, |out| Ok(write_input(out, &mut random, length)?))?;
                made.write(&output, |out| {
                    super::lists::lab(Part::Both, Some(&input), out)
                })?;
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
            .map_err(|error| match *error.fault {
                Fault::Output(cause) => Error::io(path.display(), cause),
                _ => error,
            })
    }
}

impl Drop for Made {
    fn drop(&mut self) {
        for path in &self.0 {
            let _ = fs::remove_file(path);
        }
    }
}
