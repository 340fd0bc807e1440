//! Defines a test case.
//!
//! The lab's output consists of up to two lists: the frequencies, and then the codes. A [`Part`]
//! says which of them a case asks for.
//!
//! `find` loads the cases in a folder, and `audit` checks their expected outputs.
//!
//! The lab exists in several variants, which differ in their
//! input and output formats (`variant`). When the user gives no cases, `builtin` makes them for the
//! variant that the program was found to solve (`detection`). `generate` makes random inputs, and
//! `input_layout` writes new inputs in the format of an existing case.

pub mod audit;
pub mod builtin;
pub mod detection;
pub mod find;
pub mod generate;
pub mod input_layout;
pub mod variant;

#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use self::variant::{CaseSpec, LabVariant, OutputFit, INFERRED_INPUTS};
use crate::lab::Part;
use crate::tools::coding::properties::has_ties;
use crate::tools::error::Result;
use crate::tools::phrasing::is_digit;
use crate::tools::phrasing::quote;
use crate::tools::problem::code_options::CodeOptions;
use crate::tools::read::input::InputKind;
use crate::tools::read::source::Source;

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
    /// The first wrong line of the expected output, if that output is known to be wrong.
    pub wrong_line: Option<WrongLine>,
    /// The cached result of [`Self::spec`].
    pub spec: OnceLock<Option<CaseSpec>>,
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
        let infer = || {
            let kinds = INFERRED_INPUTS.into_iter();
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
        match &self.wrong_line {
            Some(wrong) => Some(wrong.variant.part),
            None => self.spec()?.solved.part,
        }
    }

    /// Returns the least number of rows in each list, if the case asks for both lists.
    pub fn length_of_each_list(&self) -> Option<usize> {
        // The problem of a wrong case is not kept, so its output is simply cut in half.
        let symbols = self
            .spec()
            .map_or(1, |spec| spec.solved.problem.symbol_count());
        (self.part() == Some(Part::Both)).then_some(symbols)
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

    /// Returns whether the input is the lab's letters, with a line break before the `Z`.
    pub fn has_letters_on_several_lines(&self) -> bool {
        let mut before_z = self.input.iter().take_while(|&&byte| byte != b'Z');
        before_z.any(|&byte| byte == b'\n')
            && self
                .spec()
                .is_some_and(|spec| spec.variant.input == InputKind::Letters)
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
}

/// Returns the first number in `name`, such as 7 in `test7-b`.
pub fn first_number(name: &str) -> Option<u64> {
    name.split(|c| !is_digit(c))
        .find_map(|digits| digits.parse().ok())
}

/// The first wrong line in the expected output of a case.
pub struct WrongLine {
    /// The variant of the lab that the case is meant to be of.
    pub variant: LabVariant,
    /// The number of the line, counting from 1.
    pub number: usize,
    /// The text of the line. It is empty if the output ends too early.
    pub found: String,
    /// What the nearest right answer has in its place. It is empty if the line is surplus.
    pub right: String,
}

impl WrongLine {
    /// Describes the mistake, as in `line 2 is 'F 11', where a right answer has 'F 10'`.
    pub fn describe(&self) -> String {
        let or_else = |text: &str, absent: &str| {
            if text.is_empty() {
                absent.to_owned()
            } else {
                quote(text)
            }
        };
        format!(
            "line {} is {}, where a right answer has {}",
            self.number,
            or_else(&self.found, "missing"),
            or_else(&self.right, "no more lines")
        )
    }
}
