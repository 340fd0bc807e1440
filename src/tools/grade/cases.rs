//! Finding the cases in a folder, under our names or a course's own.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::variant::{CaseSpec, LabVariant, OutputFit};
use crate::lab::tree::Weight;
use crate::lab::Part;
use crate::tools::check::verdict::Verdict;
use crate::tools::coding::properties::has_ties;
use crate::tools::error::{Error, Location, Result, WithWarnings};
use crate::tools::print::excerpt::lines;
use crate::tools::problem::code_options::CodeOptions;
use crate::tools::read::input::InputKind;
use crate::tools::read::source::Source;
use crate::tools::system::files::is_executable;
use crate::tools::system::folders::{entries, file_name, has_ending};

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
    /// Whether any optimal answer passes, with unused symbols kept or left out.
    pub takes_any_optimal: bool,
    /// The one list that decides the case, if it expects both but only one counts. The handout's
    /// cases 14 and 15 are like this for a program that prints both lists.
    pub graded_list: Option<Part>,
    /// Worked out when it is first needed.
    pub(super) spec: OnceLock<Option<CaseSpec>>,
}

impl Case {
    /// The case that `input` is in `variant` under `recipe`. It has no name yet.
    pub fn solved(variant: LabVariant, recipe: CodeOptions, input: Vec<u8>) -> Result<Self> {
        let spec = CaseSpec::solving(variant, recipe, Source::of_bytes("", &input))?;
        Ok(Self {
            input,
            output: variant.answer(&spec.question),
            spec: Some(spec).into(),
            ..Self::default()
        })
    }

    /// The same problem as a case that expects only the list that `part` names.
    pub fn only_list(&self, part: Part) -> Option<Self> {
        let whole = self.spec()?;
        let variant = LabVariant {
            part,
            ..whole.variant
        };
        let mut spec =
            CaseSpec::posing(&whole.question.problem, variant, whole.question.recipe).ok()?;
        spec.fit = whole.fit;
        let rows = Vec::from_iter(lines(&self.output));
        let (frequencies, codes) = rows.split_at(rows.len() / 2);
        Some(Self {
            output: if part == Part::Freqs {
                frequencies
            } else {
                codes
            }
            .join(&b'\n'),
            takes_any_optimal: self.takes_any_optimal,
            spec: Some(spec).into(),
            ..Self::default()
        })
    }

    /// Lets any optimal answer pass.
    pub fn accept_any_optimal(&mut self) {
        self.takes_any_optimal = true;
        if let Some(Some(spec)) = self.spec.get_mut() {
            spec.fit = OutputFit::Optimal;
        }
    }

    /// What the case asks for, if its expected output is right for some kind of input.
    pub fn spec(&self) -> Option<&CaseSpec> {
        use InputKind::{Bytes, Counted, Letters, Table, Text, Weights};
        let work_out = || {
            let kinds = [Letters, Counted, Weights, Table, Text, Bytes].into_iter();
            kinds
                .flat_map(|kind| self.fitting(kind))
                .find(|it| it.fit >= OutputFit::Optimal)
        };
        self.spec.get_or_init(work_out).as_ref()
    }

    /// Settles that the input is of this `kind`, whatever is expected.
    pub fn read_as(&mut self, kind: InputKind) -> Result<()> {
        self.spec = Some(self.fitting(kind)?).into();
        Ok(())
    }

    fn fitting(&self, kind: InputKind) -> Result<CaseSpec> {
        let name = self.path.clone().unwrap_or_default();
        CaseSpec::fitting(
            kind,
            Source::of_bytes(&name.to_string_lossy(), &self.input),
            &self.output,
        )
    }

    /// The part of the lab that it asks for, if that is known.
    pub fn part(&self) -> Option<Part> {
        self.spec()?.question.part
    }

    /// Whether `check` accepts the expected output as an answer to the input. Only then can it
    /// judge other answers, as `--any-optimal` needs.
    pub fn has_checker(&self) -> bool {
        self.spec()
            .is_some_and(|spec| spec.fit >= OutputFit::Optimal)
    }

    /// Whether it is known to have equal weights at some merge, or a weight of zero.
    pub fn has_ties(&self) -> bool {
        self.spec()
            .is_some_and(|it| has_ties(&it.question.tree.arena))
    }

    /// What `check` says of `output`, if it knows the case and can read the output.
    pub fn verdict_on(&self, output: &[u8]) -> Option<Verdict> {
        let CaseSpec {
            variant, question, ..
        } = self.spec()?;
        let verdict = self.spec()?.judge(output)?;
        if verdict.has_all_rows
            || !self.takes_any_optimal
            || !question.problem.weights.contains(&Weight::ZERO)
        {
            return Some(verdict);
        }
        let recipe = CodeOptions {
            skip_unused: true,
            ..question.recipe
        };
        let mut without_unused = CaseSpec::posing(&question.problem, *variant, recipe).ok()?;
        without_unused.fit = OutputFit::Optimal;
        without_unused
            .judge(output)
            .filter(|it| it.has_all_rows)
            .or(Some(verdict))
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
            let name = Path::new(match word.split_once('=') {
                Some((_, value)) if word.starts_with('-') => value,
                _ => word,
            });
            let file = self.path.as_ref()?.parent()?.join(name);
            (name.is_relative() && file.is_file()).then_some((file, name))
        })
    }

    fn read(folder: &Path, input: &str, output: &str) -> Result<Self> {
        let name = input.strip_suffix(".in").unwrap_or(input).to_owned();
        let beside = |extension| folder.join(format!("{name}.{extension}"));
        let [status, arguments] = ["status", "args"].map(|it| read_if_there(&beside(it)));
        let status = status?.unwrap_or("0".into());
        let Ok(status) = String::from_utf8_lossy(&status).trim().parse() else {
            let place = Location::whole(&beside("status").display().to_string());
            return Err(place.error("no number", "an exit status"));
        };
        let arguments = arguments?.unwrap_or_default();
        Ok(Self {
            path: Some(folder.join(input)),
            input: read_file(&folder.join(input))?,
            output: read_file(&folder.join(output))?,
            error: read_if_there(&beside("err"))?,
            status,
            arguments: String::from_utf8_lossy(&arguments)
                .split_whitespace()
                .map(str::to_owned)
                .collect(),
            name,
            ..Self::default()
        })
    }
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).map_err(|cause| Error::io(path.display(), cause))
}

fn read_if_there(path: &Path) -> Result<Option<Vec<u8>>> {
    match read_file(path) {
        Err(error) if error.is_not_found() => Ok(None),
        read => read.map(Some),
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

/// What follows `letter` in `t1` or `t1.txt`.
fn number_after(letter: char, file: &str) -> Option<&str> {
    let rest = file.strip_prefix(letter)?;
    let number = rest.strip_suffix(".txt").unwrap_or(rest);
    number.parse::<u64>().is_ok().then_some(rest)
}

/// The first number in `name`, such as 7 in `test7-b`.
pub fn first_number(name: &str) -> Option<u64> {
    name.split(|c: char| !c.is_ascii_digit())
        .find_map(|digits| digits.parse().ok())
}

/// The cases in `folder`, in the order of their numbers; at least one.
pub fn find_cases(folder: &Path) -> Result<WithWarnings<Vec<Case>>> {
    let mut paths = entries(folder).map_err(|cause| Error::io(folder.display(), cause))?;
    paths.retain(|path| !path.is_dir() && !file_name(path).starts_with('.'));
    let files: BTreeSet<String> = paths.iter().map(|path| file_name(path)).collect();
    let mut cases = Vec::new();
    let mut lone = files.clone();
    for input in &files {
        let outputs = outputs_for(input);
        if let Some(output) = outputs.iter().find(|name| files.contains(*name)) {
            cases.push(Case::read(folder, input, output)?);
            for name in outputs.iter().chain([input]) {
                lone.remove(name);
            }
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
        let place = Location::whole(&path.display().to_string());
        if first_number(&file).is_some() {
            return Err(place
                .error(format!("no {missing} beside it"), "a whole case")
                .hint(NAMING));
        }
        warnings.push(place.warning(format!("this has no {missing} beside it, and is no case")));
    }
    if cases.is_empty() {
        return Err(Error::refused(format!("no case found in {}", folder.display())).hint(NAMING));
    }
    cases.sort_by_key(|case| first_number(&case.name));
    Ok((cases, warnings))
}
