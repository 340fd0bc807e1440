//! Defines a test case, and finds the cases in a folder.
//!
//! A case is a pair of files with the input and the expected output: `NAME.in` with `NAME.out` or
//! `NAME.ans`, `tN` with `oN`, or `input*` with `output*`. Optional `.args`, `.err` and `.status`
//! files give the arguments, the expected standard error and the expected exit status.
//!
//! The lab's output consists of up to two lists: the frequencies, and then the codes. A [`Part`]
//! says which of them a case asks for.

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
use crate::tools::lines::lines;
use crate::tools::problem::code_options::CodeOptions;
use crate::tools::read::input::InputKind;
use crate::tools::read::source::Source;
use crate::tools::system::files::is_executable;
use crate::tools::system::folders::{entries, file_name, has_extension};

/// The hint that is shown when a folder has no cases, or has half of a case.
const NAMING_HINT: &str =
    "a case is NAME.in with NAME.out or NAME.ans, tN with oN, or input* with output*";

/// A test case: an input, and the behaviour that is expected of a correct program.
#[derive(Default)]
pub struct Case {
    /// The name of the input file, without any `.in` suffix.
    pub name: String,
    /// The path of the input file, or `None` if the case was generated in memory.
    pub path: Option<PathBuf>,
    /// The standard input.
    pub input: Vec<u8>,
    /// The expected standard output.
    pub output: Vec<u8>,
    /// The expected standard error, if there is a `.err`.
    pub expected_stderr: Option<Vec<u8>>,
    /// The expected exit status.
    pub status: i32,
    /// The program's command-line arguments, from the `.args` file.
    pub arguments: Vec<String>,
    /// Whether any optimal answer passes, with unused symbols kept or left out.
    pub accepts_any_optimal: bool,
    /// The only list that decides whether the case passes, if the case expects both lists but just
    /// one counts. The handout's cases 14 and 15 are like this for a program that prints both.
    pub graded_list: Option<Part>,
    /// The cached result of [`Self::spec`].
    pub(super) spec: OnceLock<Option<CaseSpec>>,
}

impl Case {
    /// Creates an unnamed case for `input`. The expected output is computed by solving the input as
    /// `variant` of the lab, with the given `options`.
    pub fn from_input(variant: LabVariant, options: CodeOptions, input: Vec<u8>) -> Result<Self> {
        let spec = CaseSpec::from_source(variant, options, Source::from_bytes("", &input))?;
        Ok(Self {
            input,
            output: variant.expected_output(&spec.solved),
            spec: Some(spec).into(),
            ..Self::default()
        })
    }

    /// Derives, from a case that expects both lists, a case that expects only the list that `part`
    /// names. The new case has no input and serves only to judge output. Returns `None` if this
    /// case's problem is unknown.
    pub fn for_single_list(&self, part: Part) -> Option<Self> {
        let whole = self.spec()?;
        let variant = LabVariant {
            part,
            ..whole.variant
        };
        let mut spec =
            CaseSpec::from_problem(&whole.solved.problem, variant, whole.solved.code_options)
                .ok()?;
        spec.fit = whole.fit;
        // Each list has one row for each symbol, so the lists are the two halves of the output.
        let rows = Vec::from_iter(lines(&self.output));
        let (frequencies, codes) = rows.split_at(rows.len() / 2);
        Some(Self {
            output: if part == Part::Freqs {
                frequencies
            } else {
                codes
            }
            .join(&b'\n'),
            accepts_any_optimal: self.accepts_any_optimal,
            spec: Some(spec).into(),
            ..Self::default()
        })
    }

    /// Lets any optimal answer pass.
    pub fn accept_any_optimal(&mut self) {
        self.accepts_any_optimal = true;
        if let Some(Some(spec)) = self.spec.get_mut() {
            spec.fit = OutputFit::Optimal;
        }
    }

    /// Returns the variant of the lab and the problem that this case poses.
    ///
    /// Unless they are known already, they are inferred by reading the input as each kind in turn,
    /// until the expected output is an optimal answer to it. Returns `None` if no kind fits.
    pub fn spec(&self) -> Option<&CaseSpec> {
        use InputKind::{Bytes, Counted, Letters, Table, Text, Weights};
        let infer = || {
            let kinds = [Letters, Counted, Weights, Table, Text, Bytes].into_iter();
            kinds
                .flat_map(|kind| self.infer_spec(kind))
                .find(|spec| spec.fit >= OutputFit::Optimal)
        };
        self.spec.get_or_init(infer).as_ref()
    }

    /// Declares that the input is of the given `kind`, even if the expected output is then not a
    /// correct answer. Fails if the input cannot be read as that kind.
    pub fn set_input_kind(&mut self, kind: InputKind) -> Result<()> {
        self.spec = Some(self.infer_spec(kind)?).into();
        Ok(())
    }

    /// Reads the input as `kind`, and infers the rest of the specification from the expected
    /// output.
    fn infer_spec(&self, kind: InputKind) -> Result<CaseSpec> {
        let name = self.path.clone().unwrap_or_default();
        CaseSpec::infer(
            kind,
            Source::from_bytes(&name.to_string_lossy(), &self.input),
            &self.output,
        )
    }

    /// Returns the part of the lab that the case asks for, if that is known.
    pub fn part(&self) -> Option<Part> {
        self.spec()?.solved.part
    }

    /// Returns whether `huffman check` accepts the expected output as an answer to the input. Only
    /// then can it be trusted to judge other answers, which `--any-optimal` needs.
    pub fn has_checker(&self) -> bool {
        self.spec()
            .is_some_and(|spec| spec.fit >= OutputFit::Optimal)
    }

    /// Returns whether the case is known to have a tie: two nodes of equal weight in its Huffman
    /// tree. A weight of zero always causes one.
    pub fn has_ties(&self) -> bool {
        self.spec()
            .is_some_and(|spec| has_ties(&spec.solved.tree.arena))
    }

    /// Returns the verdict of `huffman check` on `output`, or `None` if the case's problem is
    /// unknown or the output is unreadable.
    pub fn verdict_on(&self, output: &[u8]) -> Option<Verdict> {
        let CaseSpec {
            variant, solved, ..
        } = self.spec()?;
        let verdict = self.spec()?.judge(output)?;
        let may_omit_unused =
            self.accepts_any_optimal && solved.problem.weights.contains(&Weight::ZERO);
        if verdict.has_all_rows || !may_omit_unused {
            return Some(verdict);
        }
        // Rows are missing, but this case allows a program to leave out the symbols of weight zero.
        // Judge the output again as an answer to the problem without them.
        let options = CodeOptions {
            skip_unused: true,
            ..solved.code_options
        };
        let mut without_unused = CaseSpec::from_problem(&solved.problem, *variant, options).ok()?;
        without_unused.fit = OutputFit::Optimal;
        without_unused
            .judge(output)
            .filter(|verdict| verdict.has_all_rows)
            .or(Some(verdict))
    }

    /// Returns whether `name` is the name or the number of this case. As in `run_tests.sh`, `7`
    /// matches the case `7-ties`.
    pub fn matches_name(&self, name: &str) -> bool {
        let name = name.strip_suffix(".in").unwrap_or(name);
        self.name == name
            || name
                .parse()
                .is_ok_and(|number| first_number(&self.name) == Some(number))
    }

    /// Returns the existing files that the case's arguments name, as in `FILE` or `--code=FILE`.
    /// Each item holds the path to open, and the relative path as the argument gives it.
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

    /// Loads the case whose files in `folder` are called `input` and `output`, together with its
    /// optional `.args`, `.err` and `.status` files.
    fn read(folder: &Path, input: &str, output: &str) -> Result<Self> {
        let name = input.strip_suffix(".in").unwrap_or(input).to_owned();
        let beside = |extension| folder.join(format!("{name}.{extension}"));
        let [status, arguments] =
            ["status", "args"].map(|extension| read_if_exists(&beside(extension)));
        let status = status?.unwrap_or("0".into());
        let Ok(status) = String::from_utf8_lossy(&status).trim().parse() else {
            let location = Location::whole(&beside("status").display().to_string());
            return Err(location.error("no number", "an exit status"));
        };
        let arguments = arguments?.unwrap_or_default();
        Ok(Self {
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
            ..Self::default()
        })
    }
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).map_err(|cause| Error::io(path.display(), cause))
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

/// Returns the first number in `name`, such as 7 in `test7-b`.
pub fn first_number(name: &str) -> Option<u64> {
    name.split(|c: char| !c.is_ascii_digit())
        .find_map(|digits| digits.parse().ok())
}

/// Loads the cases in `folder`, sorted by their numbers. It is an error if there are none.
///
/// An input or output file that lacks its partner is an error if its name has a number, such as
/// `3.in`, because a case would be lost. Otherwise it only causes a warning.
pub fn find_cases(folder: &Path) -> Result<WithWarnings<Vec<Case>>> {
    let mut paths = entries(folder).map_err(|cause| Error::io(folder.display(), cause))?;
    paths.retain(|path| !path.is_dir() && !file_name(path).starts_with('.'));
    let files: BTreeSet<String> = paths.iter().map(|path| file_name(path)).collect();
    let mut cases = Vec::new();
    let mut unpaired = files.clone();
    for input in &files {
        let outputs = output_names_for(input);
        if let Some(output) = outputs.iter().find(|name| files.contains(*name)) {
            cases.push(Case::read(folder, input, output)?);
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
        let location = Location::whole(&path.display().to_string());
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
