//! The editions of the lab, and which of them a case belongs to.

use std::io::BufWriter;

use crate::lab::Part;
use crate::tools::check::question::Question;
use crate::tools::check::recipe::Recipe;
use crate::tools::check::slips::Printed;
use crate::tools::check::verdict::Verdict;
use crate::tools::coding::code::CodeTooLong;
use crate::tools::error::{Place, Result};
use crate::tools::print::excerpt::lines;
use crate::tools::print::listing::{print_codes, print_frequencies, Format};
use crate::tools::print::Output;
use crate::tools::problem::Problem;
use crate::tools::read::document::Document;
use crate::tools::read::input::Input;
use crate::tools::read::source::Source;
use crate::tools::read::table::choose::Columns;

/// The parts that an edition may ask for.
pub const PARTS: [Part; 3] = [Part::Both, Part::Codes, Part::Freqs];

/// The formats that it may ask for them in.
pub const FORMATS: [Format; 3] = [Format::Plain, Format::Colon, Format::Bare];

/// What a program reads, and what it prints.
#[derive(Clone, Copy, PartialEq)]
pub struct Edition {
    /// What it reads.
    pub input: Input,
    /// Which lists it prints; with none, whatever `check` accepts.
    pub part: Option<Part>,
    /// How it prints them, if that is one of our formats.
    pub format: Option<Format>,
    /// Its convention.
    pub recipe: Recipe,
}

impl Edition {
    /// An edition with the lab's convention.
    pub fn new(input: Input, part: Part, format: Format) -> Self {
        Self {
            input,
            part: Some(part),
            format: Some(format),
            recipe: Recipe::default(),
        }
    }

    /// What `source` asks in this edition.
    pub fn question(self, source: Source) -> Result<Question> {
        let place = Place::whole(&source.name);
        let (problem, _) = self.input.read(source, &Columns::Unset)?;
        self.asking(&problem, place)
    }

    fn asking(self, problem: &Problem, place: Place) -> Result<Question> {
        let problem = if self.recipe.skip_unused {
            problem.without_unused()
        } else {
            problem.clone()
        };
        if problem.weights.is_empty() {
            return Err(place.error("no symbol that is used", "at least one"));
        }
        let tree = self.recipe.tree(&problem);
        Ok(Question {
            code: self.recipe.code(&tree).ok_or(CodeTooLong)?,
            is_lettered: self.input.is_lettered(),
            recipe: self.recipe,
            part: self.part,
            problem,
            tree,
        })
    }

    /// What a right program prints for `question`.
    pub fn answer(self, question: &Question) -> Vec<u8> {
        let (mut bytes, format) = (Vec::new(), self.format.unwrap_or_default());
        let mut out: Output = BufWriter::new(&mut bytes);
        // Writing to memory cannot fail.
        if self.part != Some(Part::Codes) {
            let _ = print_frequencies(&mut out, &question.problem, &question.tree, format);
        }
        if self.part != Some(Part::Freqs) {
            let _ = print_codes(&mut out, &question.problem.alphabet, &question.code, format);
        }
        drop(out);
        bytes
    }

    /// `letters A-F up to Z in, and codes out (A 0)`
    pub fn describe(self) -> String {
        let input = match self.input {
            Input::Letters => "letters A-F up to Z",
            Input::Weights => "six numbers",
            Input::Counted => "N and N numbers",
            _ => "a text or a table",
        };
        let (part, value) = match self.part {
            Some(Part::Freqs) => ("frequencies", "15"),
            Some(Part::Both) => ("frequencies and then codes", "15"),
            _ => ("codes", "0"),
        };
        let name = match self.format {
            Some(Format::Colon) => "A:",
            Some(Format::Bare) => "",
            _ => "A ",
        };
        format!("{input} in; {part} out, in rows such as '{name}{value}'")
    }
}

/// What one case asks for.
pub struct Setting {
    /// Its edition.
    pub edition: Edition,
    /// Its problem.
    pub question: Question,
    /// Whether the edition's convention gives just the expected answer.
    pub is_exact: bool,
}

impl Setting {
    /// The setting of `input` in `edition`, and the output that it expects.
    pub fn solving(edition: Edition, input: &[u8]) -> Option<(Self, Vec<u8>)> {
        let question = edition.question(Source::of_bytes("", input)).ok()?;
        let (output, is_exact) = (edition.answer(&question), true);
        Some((
            Self {
                edition,
                question,
                is_exact,
            },
            output,
        ))
    }

    /// The first way to read `input` under which the `expected` output is right.
    pub fn work_out(input: &[u8], expected: &[u8]) -> Option<Self> {
        use Input::{Bytes, Counted, Letters, Table, Text, Weights};
        let kinds = [Letters, Counted, Weights, Table, Text, Bytes];
        kinds
            .into_iter()
            .find_map(|kind| Self::fitting(kind, input, expected))
    }

    /// The setting of an `input` that is known to be of this `kind`, whatever is `expected`.
    pub fn given(kind: Input, name: &str, input: &[u8], expected: &[u8]) -> Result<Self> {
        if let Some(setting) = Self::fitting(kind, input, expected) {
            return Ok(setting);
        }
        let edition = Edition {
            input: kind,
            part: None,
            format: None,
            recipe: Recipe::default(),
        };
        let (question, is_exact) = (edition.question(Source::of_bytes(name, input))?, false);
        Ok(Self {
            edition,
            question,
            is_exact,
        })
    }

    fn fitting(kind: Input, input: &[u8], expected: &[u8]) -> Option<Self> {
        let (problem, _) = kind
            .read(Source::of_bytes("", input), &Columns::Unset)
            .ok()?;
        let answer = document(expected)?;
        let setting = |recipe, part, is_exact| {
            let edition = Edition {
                input: kind,
                part: Some(part),
                format: None,
                recipe,
            };
            let question = edition.asking(&problem, Place::whole("")).ok()?;
            let setting = Self {
                edition,
                question,
                is_exact,
            };
            setting.judge(&answer)?.faults.is_empty().then_some(setting)
        };
        let lenient = [false, true].into_iter().find_map(|skip_unused| {
            let recipe = Recipe {
                skip_unused,
                ..Recipe::default()
            };
            PARTS
                .into_iter()
                .find_map(|part| setting(recipe, part, false))
        })?;
        let (part, recipe) = (lenient.edition.part?, lenient.edition.recipe);
        let mut relatives = recipe.relatives(&problem).into_iter();
        let mut found = relatives
            .find_map(|it| setting(it, part, true))
            .unwrap_or(lenient);
        found.edition.format = FORMATS.into_iter().find(|&format| {
            let edition = Edition {
                format: Some(format),
                ..found.edition
            };
            lines(&edition.answer(&found.question)).eq(lines(expected))
        });
        Some(found)
    }

    /// What `check` says of `answer`: with `--strict`, where the case's convention is known.
    /// None if it cannot read it.
    pub fn judge(&self, answer: &Document) -> Option<Verdict> {
        Verdict::on(&self.question, answer, &Columns::Unset, self.is_exact).ok()
    }

    /// `output` as a replay must give it.
    pub fn printed(&self, output: &[u8]) -> Option<Printed> {
        self.judge(&document(output)?)?.printed
    }
}

/// A program's output as text, unless it is none.
pub fn document(output: &[u8]) -> Option<Document> {
    let read = Document::read(Source::of_bytes("output", output), "");
    read.ok().map(|(document, _)| document)
}
