//! Finding the cases in a folder, under our names or a course's own.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::edition::{Edition, Setting};
use crate::tools::error::Noted;
use crate::tools::error::{Error, Place, Result};
use crate::tools::read::input::Input;
use crate::tools::system::files::is_executable;

const NAMING: &str =
    "a case is NAME.in with NAME.out or NAME.ans, tN with oN, or input* with output*";

/// An input, and what a right program makes of it.
#[derive(Default)]
pub struct Case {
    /// The name of its input, less any `.in`.
    pub name: String,
    /// The file of its input, unless the case was made here.
    pub path: Option<PathBuf>,
    /// The standard input.
    pub input: Vec<u8>,
    /// The expected standard output.
    pub output: Vec<u8>,
    /// The expected standard error, if there is a `.err`.
    pub error: Option<Vec<u8>>,
    /// The expected exit status.
    pub status: i32,
    /// The words of its `.args`.
    pub arguments: Vec<String>,
    /// Worked out when it is first needed.
    setting: OnceLock<Option<Setting>>,
}

impl Case {
    /// The case that `input` is in `edition`, unless it is no input of that edition.
    pub fn solved(edition: Edition, name: String, input: Vec<u8>) -> Option<Self> {
        let (setting, output) = Setting::solving(edition, &input)?;
        Some(Self {
            name,
            input,
            output,
            setting: Some(setting).into(),
            ..Self::default()
        })
    }

    /// What the case asks for, if that can be worked out.
    pub fn setting(&self) -> Option<&Setting> {
        let work_out = || Setting::work_out(&self.input, &self.output);
        self.setting.get_or_init(work_out).as_ref()
    }

    /// Settles that the input is of this `kind`.
    pub fn read_as(&mut self, kind: Input) -> Result<()> {
        let name = self
            .path
            .as_deref()
            .unwrap_or(Path::new(&self.name))
            .display()
            .to_string();
        self.setting = Some(Setting::given(kind, &name, &self.input, &self.output)?).into();
        Ok(())
    }

    /// Whether `name` is its name or, as for `run_tests.sh`, its number.
    pub fn is_called(&self, name: &str) -> bool {
        let name = name.strip_suffix(".in").unwrap_or(name);
        self.name == name
            || name
                .parse()
                .is_ok_and(|it| first_number(&self.name) == Some(it))
    }

    /// The files that its arguments name, each with its path from the case's folder.
    pub fn named_files(&self) -> impl Iterator<Item = (PathBuf, &Path)> {
        self.arguments.iter().filter_map(|word| {
            let value = word.split_once('=').filter(|_| word.starts_with('-'));
            let name = Path::new(value.map_or(&word[..], |(_, value)| value));
            let file = self.path.as_ref()?.parent()?.join(name);
            (name.is_relative() && file.is_file()).then_some((file, name))
        })
    }

    fn read(folder: &Path, input: &str, output: &str) -> Result<Self> {
        let name = input.strip_suffix(".in").unwrap_or(input).to_owned();
        let read =
            |path: PathBuf| fs::read(&path).map_err(|cause| Error::io(path.display(), cause));
        let beside = |ending| folder.join(format!("{name}.{ending}"));
        let optional = |ending| match beside(ending).metadata() {
            Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(None),
            _ => read(beside(ending)).map(Some),
        };
        let text = |ending| -> Result<_> {
            Ok(optional(ending)?.map(|bytes| String::from_utf8_lossy(&bytes).into_owned()))
        };
        let status = text("status")?.map_or(Ok(0), |text| text.trim().parse());
        let no_status = |_| {
            Place::whole(&beside("status").display().to_string())
                .error("no number", "an exit status")
        };
        let arguments = text("args")?.unwrap_or_default();
        Ok(Self {
            path: Some(folder.join(input)),
            input: read(folder.join(input))?,
            output: read(folder.join(output))?,
            error: optional("err")?,
            status: status.map_err(no_status)?,
            arguments: arguments.split_whitespace().map(str::to_owned).collect(),
            name,
            setting: OnceLock::new(),
        })
    }
}

/// The names that the output may have, if `file` is named like an input.
fn outputs_for(file: &str) -> Vec<String> {
    let mut names = Vec::new();
    if let Some(stem) = file.strip_suffix(".in") {
        names.extend([format!("{stem}.out"), format!("{stem}.ans")]);
        names.extend(
            stem.strip_prefix("input")
                .map(|rest| format!("output{rest}.out")),
        );
    }
    if !has_ending(file, &["out", "ans", "args", "err", "status"]) {
        names.extend(
            file.strip_prefix("input")
                .map(|rest| format!("output{rest}")),
        );
        names.extend(number_after('t', file).map(|rest| format!("o{rest}")));
    }
    names
}

fn is_named_like_output(file: &str) -> bool {
    has_ending(file, &["out", "ans"])
        || file.starts_with("output")
        || number_after('o', file).is_some()
}

fn has_ending(file: &str, endings: &[&str]) -> bool {
    file.rsplit_once('.')
        .is_some_and(|(_, ending)| endings.contains(&ending))
}

/// What follows `letter` in `t1` or `t1.txt`.
fn number_after(letter: char, file: &str) -> Option<&str> {
    let rest = file.strip_prefix(letter)?;
    let number = rest.strip_suffix(".txt").unwrap_or(rest);
    number.parse::<u64>().is_ok().then_some(rest)
}

fn first_number(name: &str) -> Option<u64> {
    name.split(|c: char| !c.is_ascii_digit())
        .find_map(|digits| digits.parse().ok())
}

/// The cases in `folder`, in the order of their numbers; at least one.
pub fn find_cases(folder: &Path) -> Result<Noted<Vec<Case>>> {
    let failed = |cause| Error::io(folder.display(), cause);
    let mut files = BTreeSet::new();
    for entry in fs::read_dir(folder).map_err(failed)? {
        let entry = entry.map_err(failed)?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if !name.starts_with('.') && !entry.path().is_dir() {
            files.insert(name);
        }
    }
    let (mut pairs, mut lone) = (BTreeMap::new(), files.clone());
    for input in &files {
        if let Some(output) = outputs_for(input).iter().find_map(|name| files.get(name)) {
            pairs.insert((first_number(input), input), output);
            lone.remove(input);
            outputs_for(input)
                .iter()
                .for_each(|name| drop(lone.take(name)));
        }
    }
    let mut warnings = Vec::new();
    for file in lone {
        let path = folder.join(&file);
        let missing = match outputs_for(&file).first() {
            Some(output) => output.clone(),
            // `a.out` is a program.
            None if is_named_like_output(&file) && !is_executable(&path) => "input".to_owned(),
            None => continue,
        };
        let place = Place::whole(&path.display().to_string());
        if first_number(&file).is_some() {
            return Err(place
                .error(format!("no {missing} beside it"), "a whole case")
                .hint(NAMING));
        }
        warnings.push(place.warning(format!("this has no {missing} beside it, and is no case")));
    }
    if pairs.is_empty() {
        return Err(Error::refused(format!("no case found in {}", folder.display())).hint(NAMING));
    }
    let cases = pairs
        .into_iter()
        .map(|((_, input), output)| Case::read(folder, input, output));
    Ok((cases.collect::<Result<_>>()?, warnings))
}
