//! The options that say how to read FILE, and the step from there to a problem.

use std::path::PathBuf;

use super::code_options::{recipe, SKIP_UNUSED};
use super::ignore::{warn_of_separators, IGNORE};
use crate::tools::cli::arguments::Arguments;
use crate::tools::cli::command::OptionGroup;
use crate::tools::cli::flag::{Choice, CustomValue, Flag, IntegerValue, OneOf};
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::console::{self, noted};
use crate::tools::error::{Error, Location, Result, WithWarnings};
use crate::tools::problem::blocks::{blocks, BlockError};
use crate::tools::problem::unit::Unit;
use crate::tools::problem::Problem;
use crate::tools::read::document::Document;
use crate::tools::read::input::InputKind;
use crate::tools::read::letters::{count_letters, open_for_counting};
use crate::tools::read::message::{Message, MessageKind};
use crate::tools::read::source::{name_of, named_file, Sample, Source};
use crate::tools::read::table::layout::ColumnSelection;
use crate::tools::read::text::or_as_bytes;

/// The lab's input.
pub const LETTERS: Choice<InputKind> = ("letters", "A-F up to the first Z", InputKind::Letters);
const CHARACTERS: Choice<InputKind> = (
    "text",
    "characters, less a final line end; CRLF and CR become LF",
    InputKind::Text,
);
const BYTES: Choice<InputKind> = (
    "bytes",
    "any file, every byte as it is; CRLF stays CRLF",
    InputKind::Bytes,
);

/// What FILE holds.
#[rustfmt::skip]
pub const INPUT: Flag<OneOf<InputKind>> = Flag::new("--input", "what FILE holds (default: letters)", OneOf("KIND", &[
    LETTERS,
    ("weights", "numbers (15, 0.35, 35%, 1/8), named A...Z, AA, AB...", InputKind::Weights),
    ("counted", "N, then N numbers", InputKind::Counted),
    ("table", "symbols with weights; see huffman freqs --help", InputKind::Table),
    CHARACTERS,
    BYTES,
]));

const MESSAGE: Flag<OneOf<InputKind>> = Flag::new(
    INPUT.name,
    INPUT.help,
    OneOf("KIND", &[LETTERS, CHARACTERS, BYTES]),
);

/// FILE's content, on the command line.
pub const TEXT: Flag<CustomValue<Vec<u8>>> = Flag::new(
    "--text",
    "read TEXT, not FILE; the default --input is then text",
    CustomValue("TEXT", "a text", |text| {
        Some(text.as_encoded_bytes().to_vec())
    }),
);

/// Codes for sequences of symbols.
pub const BLOCK: Flag<IntegerValue> = Flag::new(
    "--block",
    "give a code to each sequence of K symbols",
    IntegerValue("K", 1..=64),
);

/// Which columns of a table to read.
pub const COLUMNS: Flag<CustomValue<ColumnSelection>> = Flag::new(
    "--columns",
    "a table's symbol and value columns, by number or heading",
    CustomValue("S,V", "two columns, such as 1,3 or Letter,Count", |text| {
        let (symbol, value) = text.to_str()?.split_once(',')?;
        let names = [symbol, value].map(|name| name.trim().to_owned());
        let has_both = !names.contains(&String::new());
        has_both.then_some(ColumnSelection::Given(names))
    }),
);

/// How to read a problem of any kind.
pub const ANY_PROBLEM: OptionGroup = (
    "Input",
    &[&INPUT, &TEXT, &IGNORE, &SKIP_UNUSED, &COLUMNS, &BLOCK],
);

/// How to read a message.
pub const ANY_MESSAGE: OptionGroup = ("Input", &[&MESSAGE, &TEXT, &IGNORE, &SKIP_UNUSED, &COLUMNS]);

/// Where an input comes from.
pub enum InputOrigin {
    /// A file. With no path, or with `-`, it is standard input.
    File(Option<PathBuf>),
    /// The command line: what messages call the text, and its bytes.
    Text(&'static str, Vec<u8>),
}

impl InputOrigin {
    /// What messages call it.
    pub fn name(&self) -> String {
        match self {
            Self::File(path) => name_of(path.as_deref()),
            Self::Text(name, _) => name.to_string(),
        }
    }

    /// Whether it is standard input, which can be read only once.
    pub fn is_standard_input(&self) -> bool {
        matches!(self, Self::File(path) if named_file(path.as_deref()).is_none())
    }

    fn open(&self) -> Result<Source> {
        match self {
            Self::File(path) => Source::open(path.as_deref()),
            Self::Text(name, bytes) => Ok(Source::of_bytes(name, bytes)),
        }
    }
}

/// How to read FILE.
pub struct InputReader<'a> {
    /// The command's arguments.
    pub arguments: &'a Arguments,
    /// FILE, or `--text`.
    pub origin: InputOrigin,
    /// The start of FILE, once that is read.
    pub sample: Sample,
    /// `--input`
    pub input: InputKind,
    /// The characters of `--ignore`.
    pub ignored: String,
    columns: ColumnSelection,
}

impl<'a> InputReader<'a> {
    /// What `arguments` ask for, where the only table that may be read is FILE.
    pub fn of_problem(arguments: &'a Arguments) -> Result<Self> {
        let reading = Self::beside_codes(arguments, arguments.path(0))?;
        if arguments.has(&COLUMNS) && reading.input != InputKind::Table {
            return Err(Error::refused(
                "--columns applies only where a table is read",
            ));
        }
        Ok(reading)
    }

    /// What `arguments` ask for, where a table of codes is read beside `file`.
    pub fn beside_codes(arguments: &'a Arguments, file: Option<PathBuf>) -> Result<Self> {
        let (origin, usual) = match (file, arguments.get(&TEXT)) {
            (file, None) => (InputOrigin::File(file), InputKind::Letters),
            (None, Some(text)) => (InputOrigin::Text("<text>", text), InputKind::Text),
            (Some(file), Some(_)) => {
                let file = file.display();
                let reason = format!("--text stands in for FILE, so {file} is one too many");
                return Err(Error::refused(reason));
            }
        };
        let input = arguments.get(&INPUT).unwrap_or(usual);
        if arguments.has(&BLOCK) && input.message_kind().is_some() {
            let error = Error::refused("--block needs --input weights, counted or table");
            return Err(error.hint("huffman freqs turns a message into a table"));
        }
        if arguments.has(&IGNORE) && input != InputKind::Text {
            let error = Error::refused("--ignore applies only to a text");
            return Err(error.hint("add --input text to read the characters of FILE"));
        }
        Ok(Self {
            arguments,
            ignored: arguments.get(&IGNORE).unwrap_or_default(),
            origin,
            sample: Sample::default(),
            input,
            columns: arguments.get(&COLUMNS).unwrap_or_default(),
        })
    }

    /// Opens FILE.
    pub fn source(&self) -> Result<Source> {
        Ok(self.watching(self.origin.open()?))
    }

    /// `source`, with what hints need.
    fn watching(&self, mut source: Source) -> Source {
        if !self.arguments.has(&INPUT) && !self.arguments.has(&SKIP_UNUSED) {
            let mut line = self.arguments.line.clone();
            if let InputOrigin::File(Some(_)) = self.origin {
                line.operands.pop();
            }
            source.line_without_file = Some(line.to_string());
        }
        source.sample = self.sample.clone();
        source
    }

    /// FILE as a whole, for an error that no one position is to blame for.
    pub fn place(&self) -> Location {
        Location::whole(&self.origin.name())
    }

    /// Reads a second input, which holds `what`.
    pub fn second_document(&self, origin: &InputOrigin, what: &str) -> Result<Document> {
        if origin.is_standard_input() && self.origin.is_standard_input() {
            return Err(Error::refused(format!(
                "{what} and FILE cannot both be standard input"
            )));
        }
        Document::read(origin.open()?, what).map(noted)
    }

    /// `--columns` for a table of codes. It is for FILE instead, if that is a table.
    pub fn second_columns(&self) -> &ColumnSelection {
        match self.input {
            InputKind::Table => &ColumnSelection::ForOtherTable,
            _ => &self.columns,
        }
    }

    /// Reads the problem from FILE. It has at least one symbol.
    pub fn problem(&self) -> Result<Problem> {
        let read = match (&self.origin, self.input) {
            (InputOrigin::File(path), InputKind::Letters) => {
                let (source, file) = open_for_counting(path.as_deref())?;
                count_letters(self.watching(source), file)
            }
            _ => self.read(self.source()?),
        };
        let problem = noted(read.map_err(or_as_bytes)?);
        self.warn_of_separators();
        self.posed(problem)
    }

    /// Reads FILE as a whole message of this `kind`, without the characters of `--ignore`.
    pub fn message(&self, kind: MessageKind) -> Result<Message> {
        let read = Message::read(kind, self.source()?, |unit, _| !self.ignores(unit));
        let message = noted(read.map_err(or_as_bytes)?);
        self.warn_of_separators();
        Ok(message)
    }

    /// Whether `--ignore` leaves `unit` out.
    pub fn ignores(&self, unit: Unit) -> bool {
        !self.ignored.is_empty() && unit.as_char().is_some_and(|c| self.ignored.contains(c))
    }

    /// Warns if FILE, which has been read, is a text with separators between all its symbols.
    fn warn_of_separators(&self) {
        if self.input != InputKind::Text || !self.ignored.is_empty() {
            return;
        }
        let Ok(start) = Document::of_bytes(&self.sample.borrow()) else {
            return;
        };
        // A `--text` such as `1 2 3` has had a warning already, which suggests another `--input`.
        let is_list = |input: InputKind| input.reads_cleanly(&start.text);
        if !self.arguments.has(&INPUT) && (is_list(InputKind::Weights) || is_list(InputKind::Table))
        {
            return;
        }
        if let Some(warning) = warn_of_separators(&start.text, self.place(), &self.arguments.line) {
            console::report(warning);
        }
    }

    /// Reads `source` as FILE would be read.
    pub fn read(&self, source: Source) -> Result<WithWarnings<Problem>> {
        let (mut problem, warnings) = self.input.read(source, &self.columns)?;
        if !self.ignored.is_empty() {
            let unit_of = |symbol| Unit::named(&problem.alphabet.name(symbol));
            problem =
                problem.keeping(|symbol| !unit_of(symbol).is_some_and(|unit| self.ignores(unit)));
        }
        Ok((problem, warnings))
    }

    /// `problem` after `--skip-unused` and `--block`, or an error if nothing is left of it.
    pub fn posed(&self, problem: Problem) -> Result<Problem> {
        let problem = recipe(self.arguments).pruned(problem);
        problem.require_symbols(self.place())?;
        match self.arguments.get(&BLOCK) {
            Some(length) => in_blocks(&problem, length as u32),
            None => Ok(problem),
        }
    }
}

fn in_blocks(problem: &Problem, length: u32) -> Result<Problem> {
    let count = problem.weights.len();
    let reason = match blocks(problem, length) {
        Ok(blocks) => return Ok(blocks),
        Err(BlockError::NoShares) => "needs weights that are not all zero".to_owned(),
        Err(BlockError::TooMany) => {
            format!("would make {count}^{length} symbols; the limit is {MAX_SYMBOLS}")
        }
        Err(BlockError::TooFine) => {
            "would make weights with a denominator above the limit of 10^27".to_owned()
        }
        Err(BlockError::TooWordy) => "would make more than 1 GiB of names".to_owned(),
    };
    Err(Error::refused(format!("--block {length} {reason}")))
}
