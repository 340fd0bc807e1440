//! The editions of the lab, and which of them an input and an output belong to.

use std::io::BufWriter;

use crate::lab::Part;
use crate::tools::check::solved_problem::SolvedProblem;
use crate::tools::check::verdict::Verdict;
use crate::tools::error::{Location, Result};
use crate::tools::print::excerpt::lines;
use crate::tools::print::listing::{print_codes, print_frequencies, ListFormat};
use crate::tools::print::Output;
use crate::tools::problem::code_options::CodeOptions;
use crate::tools::problem::Problem;
use crate::tools::read::document::Document;
use crate::tools::read::input::InputKind;
use crate::tools::read::source::Source;
use crate::tools::read::table::layout::ColumnSelection;

/// What a program reads, and the shape of what it prints.
#[derive(Clone, Copy, PartialEq)]
pub struct LabVariant {
    /// What it reads.
    pub input: InputKind,
    /// Which lists it prints.
    pub part: Part,
    /// How it prints them.
    pub format: ListFormat,
}

impl LabVariant {
    /// What a right program prints for `question`.
    pub fn answer(self, question: &SolvedProblem) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut out: Output = BufWriter::new(&mut bytes);
        // Writing to memory cannot fail.
        if self.part != Part::Codes {
            let _ = print_frequencies(&mut out, &question.problem, &question.tree, self.format);
        }
        if self.part != Part::Freqs {
            let _ = print_codes(
                &mut out,
                &question.problem.alphabet,
                &question.code,
                self.format,
            );
        }
        drop(out);
        bytes
    }

    /// `letters A-F up to Z in; codes out, in rows such as 'A 0'`
    pub fn describe(self) -> String {
        let input = match self.input {
            InputKind::Letters => "letters A-F up to Z",
            InputKind::Weights => "six numbers",
            InputKind::Counted => "N and N numbers",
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
        format!("{input} in; {part} out, in rows such as '{name}{value}'")
    }
}

/// How well an output fits its input, from the worst fit to the best.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum OutputFit {
    /// It holds neither of the lab's lists.
    NoShape,
    /// It has the shape of an answer, but is wrong.
    Shape,
    /// It is an optimal answer, but under no known convention.
    Optimal,
    /// It is the answer under the question's recipe.
    Exact,
    /// It is that answer line for line, as the edition prints it.
    Verbatim,
}

/// What an input asks for.
pub struct CaseSpec {
    /// Its edition.
    pub variant: LabVariant,
    /// Its problem and the convention.
    pub question: SolvedProblem,
    /// How well the output that came with it fits those.
    pub fit: OutputFit,
}

impl CaseSpec {
    /// What `source` asks in `variant` under `recipe`.
    pub fn solving(variant: LabVariant, recipe: CodeOptions, source: Source) -> Result<Self> {
        let place = Location::whole(&source.name);
        let (problem, _) = variant.input.read(source, &ColumnSelection::Unset)?;
        problem.require_symbols(place)?;
        Self::posing(&problem, variant, recipe)
    }

    /// What `problem` asks in `variant` under `recipe`.
    pub fn posing(problem: &Problem, variant: LabVariant, recipe: CodeOptions) -> Result<Self> {
        let problem = recipe.pruned(problem.clone());
        problem.require_symbols(Location::whole(""))?;
        let mut question = SolvedProblem::new(problem, variant.input, recipe)?;
        question.part = Some(variant.part);
        Ok(Self {
            variant,
            question,
            fit: OutputFit::Verbatim,
        })
    }

    /// The edition that `output` is nearest to, if `source` is an `input` of this kind. The
    /// output may be a case's or a program's, right or wrong. An error says that the input is not.
    pub fn fitting(input: InputKind, source: Source, output: &[u8]) -> Result<Self> {
        let variant = LabVariant {
            input,
            part: Part::Both,
            format: nearest_format(output),
        };
        let mut spec = Self::solving(variant, CodeOptions::default(), source)?;
        if let Some(right) = spec.with_right_answer(output) {
            spec = right;
        } else {
            spec.question.part = None;
            spec.fit = OutputFit::Shape;
        }
        match spec.judge(output).and_then(|verdict| verdict.shape) {
            Some(part) => spec.variant.part = part,
            None if spec.fit == OutputFit::Shape => spec.fit = OutputFit::NoShape,
            None => {}
        }
        let answer = spec.variant.answer(&spec.question);
        if spec.fit == OutputFit::Exact && lines(&answer).eq(lines(output)) {
            spec.fit = OutputFit::Verbatim;
        }
        Ok(spec)
    }

    /// This problem with the strictest part and convention under which `output` is right, if any.
    fn with_right_answer(&self, output: &[u8]) -> Option<Self> {
        let problem = &self.question.problem;
        for skip_unused in [false, true] {
            let recipe = CodeOptions {
                skip_unused,
                ..CodeOptions::default()
            };
            for part in [Part::Both, Part::Codes, Part::Freqs] {
                let if_right = |recipe, fit| self.if_right(output, part, recipe, fit);
                if let Some(optimal) = if_right(recipe, OutputFit::Optimal) {
                    let mut relatives = recipe.relatives(problem).into_iter();
                    return relatives
                        .find_map(|it| if_right(it, OutputFit::Exact))
                        .or(Some(optimal));
                }
            }
        }
        None
    }

    /// This problem with another `part` and `recipe`, if `output` then has this `fit`.
    fn if_right(
        &self,
        output: &[u8],
        part: Part,
        recipe: CodeOptions,
        fit: OutputFit,
    ) -> Option<Self> {
        let variant = LabVariant {
            part,
            ..self.variant
        };
        let mut spec = Self::posing(&self.question.problem, variant, recipe).ok()?;
        spec.fit = fit;
        spec.judge(output)?.is_right().then_some(spec)
    }

    /// What `check` says of `output`, if it can read it. Where the convention is known, that is
    /// with `--strict`.
    pub fn judge(&self, output: &[u8]) -> Option<Verdict> {
        let answer = Document::of_bytes(output).ok()?;
        Verdict::on(
            &self.question,
            &answer,
            &ColumnSelection::Unset,
            self.fit >= OutputFit::Exact,
        )
        .ok()
    }
}

/// The format of the middle one of the lines that end in a number. The others may be prompts.
fn nearest_format(output: &[u8]) -> ListFormat {
    let rows = lines(output).filter(|line| line.last().is_some_and(u8::is_ascii_digit));
    let middle = rows.clone().nth(rows.count() / 2).unwrap_or(b"A 0");
    match middle.iter().rfind(|byte| !byte.is_ascii_digit()) {
        None => ListFormat::Bare,
        Some(b':') => ListFormat::Colon,
        Some(_) => ListFormat::Plain,
    }
}
