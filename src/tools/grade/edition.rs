//! Working out what a case asks for, from its input and its expected output.

use std::io::Cursor;

use super::cases::Case;
use crate::lab::Part;
use crate::tools::check::recipe::Recipe;
use crate::tools::check::report::Report;
use crate::tools::check::standard::Standard;
use crate::tools::problem::Problem;
use crate::tools::read::document::Document;
use crate::tools::read::input::Input;
use crate::tools::read::source::Source;
use crate::tools::read::table::choose::Columns;

/// The problem of a case, as `check` needs it.
pub struct Edition {
    /// Accepts any right answer.
    lenient: Standard,
    /// Accepts only the expected one, if some convention gives that.
    strict: Option<Standard>,
}

/// A program's output as text, unless it is none.
pub fn document(output: &[u8]) -> Option<Document> {
    let source = Source::new("output", false, Cursor::new(output.to_vec()));
    Document::read(source, "")
        .ok()
        .map(|(document, _)| document)
}

fn judge(standard: &Standard, answer: &Document) -> Report {
    standard.judge(answer, &Columns::Unset).0
}

impl Edition {
    /// The first way to read the input under which the expected output is right.
    pub fn of(case: &Case) -> Option<Self> {
        use Input::{Bytes, Counted, Letters, Table, Text, Weights};
        let expected = document(&case.output)?;
        [Letters, Counted, Weights, Table, Text, Bytes]
            .into_iter()
            .find_map(|input| {
                let (problem, _) = input
                    .read(Source::open(Some(&case.input)).ok()?, &Columns::Unset)
                    .ok()?;
                Self::fitting(&problem, input, false, &expected)
                    .or_else(|| Self::fitting(&problem.without_unused(), input, true, &expected))
            })
    }

    fn fitting(
        problem: &Problem,
        input: Input,
        skip_unused: bool,
        expected: &Document,
    ) -> Option<Self> {
        let standard = |recipe: Recipe, part, strict| {
            let tree = (!problem.weights.is_empty()).then(|| recipe.tree(problem))?;
            let standard = Standard {
                problem: problem.clone(),
                is_lettered: input.is_lettered(),
                code: recipe.code(&tree)?,
                part: Some(part),
                recipe,
                tree,
                strict,
            };
            judge(&standard, expected).is_right().then_some(standard)
        };
        let lab = Recipe {
            skip_unused,
            ..Recipe::default()
        };
        let parts = [Part::Both, Part::Codes, Part::Freqs];
        let (part, lenient) = parts
            .into_iter()
            .find_map(|part| Some((part, standard(lab, part, false)?)))?;
        let strict = lab
            .relatives(problem)
            .into_iter()
            .find_map(|recipe| standard(recipe, part, true));
        Some(Self { lenient, strict })
    }

    /// Whether `answer` is right, under whichever convention.
    pub fn accepts(&self, answer: &Document) -> bool {
        judge(&self.lenient, answer).is_right()
    }

    /// What `check` says of `answer`: with `--strict`, where the case's convention is known.
    pub fn check(&self, answer: &Document) -> Report {
        judge(self.strict.as_ref().unwrap_or(&self.lenient), answer)
    }
}
