//! The options that say how to read a command's input, and `InputReader`, which applies them.
//!
//! FILE means the main input, whether it is a file, standard input or the value of `--text`. It
//! holds either a message (letters, text or bytes, whose symbols are counted) or a list of weights.
//! Both become a `Problem`: symbols with weights.

use std::path::PathBuf;

use super::code_options::{code_options, SKIP_UNUSED};
use super::ignore::{separator_warning, IGNORE};
use crate::tools::cli::arguments::Arguments;
use crate::tools::cli::command::OptionGroup;
use crate::tools::cli::flag::{Choice, CustomValue, Flag, IntegerValue, OneOf};
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::console::{self, report_warnings};
use crate::tools::error::{Error, Location, Result, WithWarnings};
use crate::tools::problem::blocks::{build_blocks, BlockError};
use crate::tools::problem::unit::Unit;
use crate::tools::problem::Problem;
use crate::tools::read::document::Document;
use crate::tools::read::input::InputKind;
use crate::tools::read::letters::{count_letters, open_for_counting};
use crate::tools::read::message::{Message, MessageKind};
use crate::tools::read::source::{display_name, named_file, Sample, Source};
use crate::tools::read::table::layout::ColumnSelection;
use crate::tools::read::text::suggest_input_bytes;

/// The `--input` choice for the lab's own input format.
pub const LETTERS: Choice<InputKind> = ("letters", "A-F up to the first Z", InputKind::Letters);
const CHARACTERS: Choice<InputKind> = (
    "text",
    "characters; drops a final newline, reads CRLF and CR as LF",
    InputKind::Text,
);
const BYTES: Choice<InputKind> = (
    "bytes",
    "any file, every byte as it is; CRLF stays CRLF",
    InputKind::Bytes,
);

/// `--input`: the format of FILE.
#[rustfmt::skip]
pub const INPUT: Flag<OneOf<InputKind>> = Flag::new("--input", "what FILE holds (default: letters)", OneOf("KIND", INPUT_KINDS));

/// The choices of `--input`. `grade` offers all but the last.
#[rustfmt::skip]
pub const INPUT_KINDS: &[Choice<InputKind>] = &[
    LETTERS,
    ("weights", "numbers (15, 0.35, 35%, 1/8), named A...Z, AA, AB...", InputKind::Weights),
    ("counted", "N, then N numbers", InputKind::Counted),
    ("table", "symbols with weights; see huffman freqs --help", InputKind::Table),
    CHARACTERS,
    BYTES,
    ("words", "items between spaces or commas, such as pixel values", InputKind::Words),
];

/// `--input` for commands that need a message, and cannot work from weights.
const MESSAGE: Flag<OneOf<InputKind>> = Flag::new(
    INPUT.name,
    INPUT.help,
    OneOf("KIND", &[LETTERS, CHARACTERS, BYTES]),
);

/// `--text`: gives the input directly on the command line, in place of a file.
pub const TEXT: Flag<CustomValue<Vec<u8>>> = Flag::new(
    "--text",
    "read TEXT, not FILE; the default --input is then text",
    CustomValue("TEXT", "a text", |text| {
        Some(text.as_encoded_bytes().to_vec())
    }),
);

/// `--block`: codes fixed-length sequences of symbols in place of single symbols.
pub const BLOCK: Flag<IntegerValue> = Flag::new(
    "--block",
    "give a code to each sequence of K symbols",
    IntegerValue("K", 1..=64),
);

/// `--columns`: selects the two columns of a table to read.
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

/// The input options of commands that accept either a message or weights.
pub const PROBLEM_INPUT_GROUP: OptionGroup = (
    "Input",
    &[&INPUT, &TEXT, &IGNORE, &SKIP_UNUSED, &COLUMNS, &BLOCK],
);

/// The input options of commands that accept only a message.
pub const MESSAGE_INPUT_GROUP: OptionGroup =
    ("Input", &[&MESSAGE, &TEXT, &IGNORE, &SKIP_UNUSED, &COLUMNS]);

/// Where an input comes from.
pub enum InputOrigin {
    /// A file. With no path, or with `-`, it is standard input.
    File(Option<PathBuf>),
    /// Text from the command line: its name in error messages, such as `<text>`, and its bytes.
    Text(&'static str, Vec<u8>),
}

impl InputOrigin {
    /// Returns the input's name for error messages.
    pub fn name(&self) -> String {
        match self {
            Self::File(path) => display_name(path.as_deref()),
            Self::Text(name, _) => name.to_string(),
        }
    }

    /// Checks whether this is standard input, which can be read only once.
    pub fn is_standard_input(&self) -> bool {
        matches!(self, Self::File(path) if named_file(path.as_deref()).is_none())
    }

    fn open(&self) -> Result<Source> {
        match self {
            Self::File(path) => Source::open(path.as_deref()),
            Self::Text(name, bytes) => Ok(Source::from_bytes(name, bytes)),
        }
    }
}

/// Reads FILE as the command's input options specify.
pub struct InputReader<'a> {
    /// The command's arguments.
    pub arguments: &'a Arguments,
    /// Where FILE comes from.
    pub origin: InputOrigin,
    /// A copy of the first bytes of FILE, filled in as it is read. Hints use it, because standard
    /// input cannot be read again.
    pub sample: Sample,
    /// The value of `--input`, or its default.
    pub input: InputKind,
    /// The characters of `--ignore`.
    pub ignored: String,
    columns: ColumnSelection,
}

impl<'a> InputReader<'a> {
    /// Creates the reader for a command that reads no code table. FILE is the first operand, and
    /// `--columns` is an error unless FILE is a table.
    pub fn without_code_table(arguments: &'a Arguments) -> Result<Self> {
        let reader = Self::with_code_table(arguments, arguments.operand_path(0))?;
        if arguments.has(&COLUMNS) && reader.input != InputKind::Table {
            return Err(Error::rejected(
                "--columns applies only where a table is read",
            ));
        }
        Ok(reader)
    }

    /// Creates the reader for `file`, for a command that may also read a code table, to which
    /// `--columns` can apply. It is an error if the input options contradict each other.
    pub fn with_code_table(arguments: &'a Arguments, file: Option<PathBuf>) -> Result<Self> {
        let (origin, default_kind) = match (file, arguments.get(&TEXT)) {
            (file, None) => (InputOrigin::File(file), InputKind::Letters),
            (None, Some(text)) => (InputOrigin::Text("<text>", text), InputKind::Text),
            (Some(file), Some(_)) => {
                let file = file.display();
                let reason = format!("give either --text or the file {file}, not both");
                return Err(Error::rejected(reason));
            }
        };
        let input = arguments.get(&INPUT).unwrap_or(default_kind);
        if arguments.has(&BLOCK) && input.message_kind().is_some() {
            let error = Error::rejected("--block needs --input weights, counted or table");
            return Err(error.with_hint(
                "run huffman freqs on the message first, and give its output with --input table",
            ));
        }
        if arguments.has(&IGNORE) && input != InputKind::Text {
            let error = Error::rejected("--ignore applies only to a text");
            return Err(error.with_hint("add --input text to read the characters of FILE"));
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
    pub fn open_source(&self) -> Result<Source> {
        Ok(self.attach_hint_context(self.origin.open()?))
    }

    /// Prepares `source` for hints: makes it record its first bytes in `self.sample`, and gives it
    /// the command line without FILE if an error could suggest `--text` in its place.
    fn attach_hint_context(&self, mut source: Source) -> Source {
        if !self.arguments.has(&INPUT) && !self.arguments.has(&SKIP_UNUSED) {
            let mut line = self.arguments.line.clone();
            if let InputOrigin::File(Some(_)) = self.origin {
                line.operands.pop();
            }
            source.command_without_file = Some(line.to_string());
        }
        source.sample = self.sample.clone();
        source
    }

    /// Returns the location of FILE as a whole, for an error that has no line and column.
    pub fn location(&self) -> Location {
        Location::whole(&self.origin.name())
    }

    /// Reads a second input, such as an answer or a code table. `what`
    /// describes it in messages, as in "the answer".
    pub fn read_second_input(&self, origin: &InputOrigin, what: &str) -> Result<Document> {
        if origin.is_standard_input() && self.origin.is_standard_input() {
            return Err(Error::rejected(format!(
                "{what} and FILE cannot both be standard input"
            )));
        }
        Document::read(origin.open()?, what)
    }

    /// Returns the column selection for a code table. If FILE is a table too, `--columns` applies
    /// to FILE and not to the code table.
    pub fn code_table_columns(&self) -> &ColumnSelection {
        match self.input {
            InputKind::Table => &ColumnSelection::ForOtherTable,
            _ => &self.columns,
        }
    }

    /// Reads the problem from FILE and prints any warnings. The result has at least one symbol.
    pub fn read_problem(&self) -> Result<Problem> {
        let read = match (&self.origin, self.input) {
            // Letters have their own path, which can count a large file on several threads.
            (InputOrigin::File(path), InputKind::Letters) => {
                let (source, file) = open_for_counting(path.as_deref())?;
                count_letters(self.attach_hint_context(source), file)
            }
            _ => self.parse_problem(self.open_source()?),
        };
        let problem = report_warnings(read.map_err(suggest_input_bytes)?);
        self.warn_of_separators();
        self.prepare_problem(problem)
    }

    /// Reads FILE as a whole message of this `kind`, without the characters of `--ignore`.
    pub fn read_message(&self, kind: MessageKind) -> Result<Message> {
        let read = Message::read(kind, self.open_source()?, |unit, _| !self.ignores(unit));
        let message = report_warnings(read.map_err(suggest_input_bytes)?);
        self.warn_of_separators();
        Ok(message)
    }

    /// Checks whether `unit` is one of the characters of `--ignore`.
    pub fn ignores(&self, unit: Unit) -> bool {
        !self.ignored.is_empty() && unit.as_char().is_some_and(|c| self.ignored.contains(c))
    }

    /// Warns if FILE, which has been read, is a text with separators between all its symbols.
    fn warn_of_separators(&self) {
        if self.input != InputKind::Text || !self.ignored.is_empty() {
            return;
        }
        let Ok(start) = Document::from_bytes(&self.sample.borrow()) else {
            return;
        };
        // A `--text` such as `1 2 3` has already caused a warning that suggests another `--input`.
        let is_list = |input: InputKind| input.parses_cleanly(&start.text);
        if !self.arguments.has(&INPUT) && (is_list(InputKind::Weights) || is_list(InputKind::Table))
        {
            return;
        }
        if let Some(warning) = separator_warning(&start.text, self.location(), &self.arguments.line)
        {
            console::report(warning);
        }
    }

    /// Parses `source` as a problem, applying `--input`, `--columns` and `--ignore`.
    pub fn parse_problem(&self, source: Source) -> Result<WithWarnings<Problem>> {
        let (mut problem, warnings) = self.input.read(source, &self.columns)?;
        if !self.ignored.is_empty() {
            let unit_of = |symbol| Unit::from_name(&problem.alphabet.name(symbol));
            problem = problem
                .filter_symbols(|symbol| !unit_of(symbol).is_some_and(|unit| self.ignores(unit)));
        }
        Ok((problem, warnings))
    }

    /// Applies `--skip-unused` and `--block` to `problem`. It is an error if no symbol is left.
    pub fn prepare_problem(&self, problem: Problem) -> Result<Problem> {
        let problem = code_options(self.arguments).prune(problem);
        problem.require_symbols(self.location())?;
        match self.arguments.get(&BLOCK) {
            Some(length) => block_problem(&problem, length as u32),
            None => Ok(problem),
        }
    }
}

/// Builds the problem for `--block length`, turning any failure into an error for the user.
fn block_problem(problem: &Problem, length: u32) -> Result<Problem> {
    let count = problem.weights.len();
    let reason = match build_blocks(problem, length) {
        Ok(blocks) => return Ok(blocks),
        Err(BlockError::AllWeightsZero) => "needs weights that are not all zero".to_owned(),
        Err(BlockError::TooManyBlocks) => {
            format!("would make {count}^{length} symbols; the limit is {MAX_SYMBOLS}")
        }
        Err(BlockError::DenominatorTooLarge) => {
            "would make weights with a denominator above the limit of 10^27".to_owned()
        }
        Err(BlockError::NamesTooLong) => "would make more than 1 GiB of names".to_owned(),
    };
    Err(Error::rejected(format!("--block {length} {reason}")))
}
