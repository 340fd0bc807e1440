//! Finds the test cases in a folder, and loads them.
//!
//! A case is a pair of files with the input and the expected output: `NAME.in` with `NAME.out` or
//! `NAME.ans`, `tN` with `oN`, or `input*` with `output*`. Optional `.args`, `.err` and `.status`
//! files give the arguments, the expected standard error and the expected exit status.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use super::{first_number, Case};
use crate::tools::error::{Error, Location, Result, WithWarnings};
use crate::tools::system::files::is_executable;
use crate::tools::system::folders::{entries, file_name, has_extension};

/// The hint that is shown when a folder has no cases, or has half of a case.
const NAMING_HINT: &str =
    "a case is NAME.in with NAME.out or NAME.ans, tN with oN, or input* with output*";

/// Loads the case whose files in `folder` are called `input` and `output`, together with its
/// optional `.args`, `.err` and `.status` files.
fn read_case(folder: &Path, input: &str, output: &str) -> Result<Case> {
    let name = input.strip_suffix(".in").unwrap_or(input).to_owned();
    let beside = |extension| folder.join(format!("{name}.{extension}"));
    let [status, arguments] =
        ["status", "args"].map(|extension| read_if_exists(&beside(extension)));
    let status = status?.unwrap_or("0".into());
    let Ok(status) = String::from_utf8_lossy(&status).trim().parse() else {
        let location = Location::whole(beside("status").display());
        return Err(location.error("no number", "an exit status"));
    };
    let arguments = arguments?.unwrap_or_default();
    Ok(Case {
        path: Some(folder.join(input)),
        input: read_file(&folder.join(input))?,
        output: read_file(&folder.join(output))?,
        expected_stderr: read_if_exists(&beside("err"))?,
        status,
        arguments: String::from_utf8_lossy(&arguments)
            .split_whitespace()
            .map(str::to_owned)
            .collect(),
        name,
        ..Case::default()
    })
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).map_err(Error::at(path))
}

fn read_if_exists(path: &Path) -> Result<Option<Vec<u8>>> {
    match read_file(path) {
        Err(error) if error.is_not_found() => Ok(None),
        read => read.map(Some),
    }
}

/// Returns the names that the matching output file may have, best first: `1.out` and `1.ans` for
/// `1.in`. The list is empty if `file` is not named like an input.
fn output_names_for(file: &str) -> Vec<String> {
    let mut names = Vec::new();
    if let Some(stem) = file.strip_suffix(".in") {
        names.extend([format!("{stem}.out"), format!("{stem}.ans")]);
        names.extend(
            stem.strip_prefix("input")
                .map(|rest| format!("output{rest}.out")),
        );
    }
    if !has_extension(file, &["out", "ans", "args", "err", "status"]) {
        names.extend(
            file.strip_prefix("input")
                .map(|rest| format!("output{rest}")),
        );
        names.extend(number_after('t', file).map(|rest| format!("o{rest}")));
    }
    names
}

fn is_named_like_output(file: &str) -> bool {
    has_extension(file, &["out", "ans"])
        || file.starts_with("output")
        || number_after('o', file).is_some()
}

/// Returns the rest of a file name that consists of `letter`, a number and an optional `.txt`. With
/// the letter `t`, the name `t1.txt` gives `1.txt`, and `tree.txt` gives `None`.
fn number_after(letter: char, file: &str) -> Option<&str> {
    let rest = file.strip_prefix(letter)?;
    let number = rest.strip_suffix(".txt").unwrap_or(rest);
    number.parse::<u64>().is_ok().then_some(rest)
}

/// Loads the cases in `folder`, sorted by their numbers. It is an error if there are none.
///
/// An input or output file that lacks its partner is an error if its name has a number, such as
/// `3.in`, because a case would be lost. Otherwise it only causes a warning.
pub fn find_cases(folder: &Path) -> Result<WithWarnings<Vec<Case>>> {
    let mut paths = entries(folder).map_err(Error::at(folder))?;
    paths.retain(|path| !path.is_dir() && !file_name(path).starts_with('.'));
    let files: BTreeSet<String> = paths.iter().map(|path| file_name(path)).collect();
    let mut cases = Vec::new();
    let mut unpaired = files.clone();
    for input in &files {
        let outputs = output_names_for(input);
        if let Some(output) = outputs.iter().find(|name| files.contains(*name)) {
            cases.push(read_case(folder, input, output)?);
            for name in outputs.iter().chain([input]) {
                unpaired.remove(name);
            }
        }
    }
    let mut warnings = Vec::new();
    for file in unpaired {
        let path = folder.join(&file);
        let missing = match output_names_for(&file).first() {
            Some(output) => output.clone(),
            // An executable such as `a.out` is a program, and not an expected output.
            None if is_named_like_output(&file) && !is_executable(&path) => "input".to_owned(),
            None => continue,
        };
        let location = Location::whole(path.display());
        if first_number(&file).is_some() {
            return Err(location
                .error(format!("no {missing} beside it"), "a whole case")
                .with_hint(NAMING_HINT));
        }
        warnings.push(location.warning(format!("this has no {missing} beside it, and is no case")));
    }
    if cases.is_empty() {
        return Err(
            Error::rejected(format!("no case found in {}", folder.display()))
                .with_hint(NAMING_HINT),
        );
    }
    cases.sort_by_key(|case| first_number(&case.name));
    Ok((cases, warnings))
}
