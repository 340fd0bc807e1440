//! Describes the variants of the lab, and infers the variant from an input and an output.
//!
//! Courses set the lab in different ways. A variant says what a program reads (such as letters up
//! to a `Z`, or six numbers), which lists it prints (frequencies, codes or both), and how it writes
//! a row (`A 0`, `A:0` or `0`). A convention is the set of choices that picks one optimal code
//! among several, such as the rule for breaking ties.

use std::io::BufWriter;

use crate::lab::Part;
use crate::tools::check::solved_problem::SolvedProblem;
use crate::tools::check::verdict::Verdict;
use crate::tools::error::{Location, Result};
use crate::tools::lines::lines;
use crate::tools::print::listing::{print_codes, print_frequencies, ListFormat};
use crate::tools::print::Output;
use crate::tools::problem::code_options::CodeOptions;
use crate::tools::problem::Problem;
use crate::tools::read::document::Document;
use crate::tools::read::input::InputKind;
use crate::tools::read::source::Source;
use crate::tools::read::table::layout::ColumnSelection;

/// The kinds of input that a case's input is read as, in this order, to find out what it holds.
pub const INFERRED_INPUTS: [InputKind; 6] = {
    use InputKind::{Bytes, Counted, Letters, Table, Text, Weights};
    [Letters, Counted, Weights, Table, Text, Bytes]
};

/// A variant of the lab: what a program reads, and the form of what it prints.
#[derive(Clone, Copy, PartialEq)]
pub struct LabVariant {
    /// The kind of input that the program reads.
    pub input: InputKind,
    /// Which lists the program prints: frequencies, codes or both.
    pub part: Part,
    /// The format of each printed row.
    pub format: ListFormat,
}

impl LabVariant {
    /// Returns the output that a correct program prints for `solved`.
    pub fn expected_output(self, solved: &SolvedProblem) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut out: Output = BufWriter::new(&mut bytes);
        // Writing to memory cannot fail.
        if self.part != Part::Codes {
            let _ = print_frequencies(&mut out, &solved.problem, &solved.tree, self.format);
        }
        if self.part != Part::Freqs {
            let _ = print_codes(
                &mut out,
                &solved.problem.alphabet,
                &solved.code,
                self.format,
            );
        }
        drop(out);
        bytes
    }

    /// Describes the variant for a report, as in
    /// `reads letters A-F until a Z and prints codes, like 'A 0'`.
    pub fn describe(self) -> String {
        let input = match self.input {
            InputKind::Letters => "letters A-F until a Z",
            InputKind::Weights => "six numbers",
            InputKind::Counted => "N and then N numbers",
            _ => "a text or a table",
        };
        let (part, value) = match self.part {
            Part::Freqs => ("frequencies", "15"),
            Part::Both => ("frequencies and then codes", "15"),
            Part::Codes => ("codes", "0"),
        };
        let name = match self.format {
            ListFormat::Colon => "A:",
            ListFormat::Bare => "",
            _ => "A ",
        };
        format!("reads {input} and prints {part}, like '{name}{value}'")
    }
}

/// How well an output fits its input, from the worst fit to the best.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum OutputFit {
    /// The output holds neither frequencies nor codes.
    NoAnswer,
    /// The output has the form of an answer, but is wrong.
    WrongAnswer,
    /// The output is an optimal answer, but no known convention gives it.
    Optimal,
    /// The output has the values that the problem's code options give, but is formatted in another
    /// way than ours.
    Exact,
    /// The output matches [`LabVariant::expected_output`] line for line.
    Verbatim,
}

/// The meaning of a case: its variant of the lab, and its problem with the solution.
pub struct CaseSpec {
    /// The input and output format of the case.
    pub variant: LabVariant,
    /// The problem that the input poses, solved under the case's convention.
    pub solved: SolvedProblem,
    /// How closely the output that came with the input matches that solution. This also decides how
    /// strictly [`Self::judge`] judges other outputs.
    pub fit: OutputFit,
}

impl CaseSpec {
    /// Reads `source` as the input of `variant`, and solves it with the given `options`.
    pub fn from_source(variant: LabVariant, options: CodeOptions, source: Source) -> Result<Self> {
        let location = Location::whole(&source.name);
        let (problem, _) = variant.input.read(source, &ColumnSelection::Unset)?;
        problem.require_symbols(location)?;
        Self::from_problem(&problem, variant, options)
    }

    /// Solves `problem` with the given `options`, as a case of `variant`.
    pub fn from_problem(
        problem: &Problem,
        variant: LabVariant,
        options: CodeOptions,
    ) -> Result<Self> {
        let problem = options.prune(problem.clone());
        problem.require_symbols(Location::whole(""))?;
        let mut solved = SolvedProblem::new(problem, variant.input, options)?;
        solved.part = Some(variant.part);
        Ok(Self {
            variant,
            solved,
            fit: OutputFit::Verbatim,
        })
    }

    /// Reads `source` as the kind `input`, and infers the variant and the convention that match
    /// `output` best. The output may be a case's or a program's, and right or wrong. Fails if
    /// `source` cannot be read and solved as that kind of input.
    pub fn infer(input: InputKind, source: Source, output: &[u8]) -> Result<Self> {
        let variant = LabVariant {
            input,
            part: Part::Both,
            format: guess_format(output),
        };
        let mut spec = Self::from_source(variant, CodeOptions::default(), source)?;
        if let Some(right) = spec.find_matching_options(output) {
            spec = right;
        } else {
            spec.solved.part = None;
            spec.fit = OutputFit::WrongAnswer;
        }
        match spec.judge(output).and_then(|verdict| verdict.parts_present) {
            Some(part) => spec.variant.part = part,
            None if spec.fit == OutputFit::WrongAnswer => spec.fit = OutputFit::NoAnswer,
            None => {}
        }
        let answer = spec.variant.expected_output(&spec.solved);
        if spec.fit == OutputFit::Exact && lines(&answer).eq(lines(output)) {
            spec.fit = OutputFit::Verbatim;
        }
        Ok(spec)
    }

    /// Searches for a part of the lab and code options under which `output` is a correct answer to
    /// this problem. It prefers both lists to one, and a known convention to an answer that is
    /// merely optimal.
    fn find_matching_options(&self, output: &[u8]) -> Option<Self> {
        let problem = &self.solved.problem;
        for skip_unused in [false, true] {
            let options = CodeOptions {
                skip_unused,
                ..CodeOptions::default()
            };
            for part in [Part::Both, Part::Codes, Part::Freqs] {
                let if_right = |options, fit| self.try_options(output, part, options, fit);
                if let Some(optimal) = if_right(options, OutputFit::Optimal) {
                    let mut relatives = options.with_each_convention(problem).into_iter();
                    return relatives
                        .find_map(|relative| if_right(relative, OutputFit::Exact))
                        .or(Some(optimal));
                }
            }
        }
        None
    }

    /// Returns this problem with another `part` and other `options`, if `output` is then correct.
    /// `fit` sets the standard: any optimal answer, or the exact one.
    fn try_options(
        &self,
        output: &[u8],
        part: Part,
        options: CodeOptions,
        fit: OutputFit,
    ) -> Option<Self> {
        let variant = LabVariant {
            part,
            ..self.variant
        };
        let mut spec = Self::from_problem(&self.solved.problem, variant, options).ok()?;
        spec.fit = fit;
        spec.judge(output)?.is_right().then_some(spec)
    }

    /// Returns the verdict of `huffman check` on `output`, or `None` if the output is unreadable.
    /// If the case's convention is known, only that convention's answer is right, as with
    /// `--strict`.
    pub fn judge(&self, output: &[u8]) -> Option<Verdict> {
        let answer = Document::from_bytes(output).ok()?;
        Verdict::judge(
            &self.solved,
            &answer,
            &ColumnSelection::Unset,
            self.fit >= OutputFit::Exact,
        )
        .ok()
    }
}

/// Guesses the row format of `output` from the lines that end in a digit. It looks at the middle
/// one, because the first and last may be prompts or footers, such as `Total: 38`.
fn guess_format(output: &[u8]) -> ListFormat {
    let rows = lines(output).filter(|line| line.last().is_some_and(u8::is_ascii_digit));
    let middle = rows.clone().nth(rows.count() / 2).unwrap_or(b"A 0");
    match middle.iter().rfind(|byte| !byte.is_ascii_digit()) {
        None => ListFormat::Bare,
        Some(b':') => ListFormat::Colon,
        Some(_) => ListFormat::Plain,
    }
}
