//! The options that say how to read a command's input, and `InputReader`, which applies them.
//!
//! FILE means the main input, whether it is a file, standard input or the value of `--text`. It
//! holds either a message (letters, text or bytes, whose symbols are counted) or a list of weights.
//! Both become a `Problem`: symbols with weights.

use std::cell::RefCell;
use std::fs::File;
use std::path::PathBuf;

use super::code_options::{code_options, SKIP_UNUSED};
use super::ignore::{reject_pattern, IGNORE};
use super::input_kind::{command_for, kind_of_file, kind_of_text, other_reading};
use crate::lab::letters::NO_Z;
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
pub const INPUT: Flag<OneOf<InputKind>> = Flag::new("--input", "what FILE holds (default: detected)", OneOf("KIND", INPUT_KINDS));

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
    "what FILE holds (default: letters, and text for --text)",
    OneOf("KIND", &[LETTERS, CHARACTERS, BYTES]),
);

/// `--text`: gives the input directly on the command line, in place of a file.
pub const TEXT: Flag<CustomValue<Vec<u8>>> = Flag::new(
    "--text",
    "read TEXT, not FILE",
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
    /// FILE, if it had to be opened to find out what it holds, with its handle for counting letters
    /// on several threads.
    opened: RefCell<Option<(Source, Option<File>)>>,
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
        let mut reader = Self {
            arguments,
            ignored: arguments.get(&IGNORE).unwrap_or_default(),
            origin,
            sample: Sample::default(),
            input: arguments.get(&INPUT).unwrap_or(default_kind),
            columns: arguments.get(&COLUMNS).unwrap_or_default(),
            opened: RefCell::default(),
        };
        reject_pattern(&reader.ignored)?;
        if !arguments.has(&INPUT) && !arguments.has(&IGNORE) {
            reader.detect_kind()?;
        }
        let input = reader.input;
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
        Ok(reader)
    }

    /// Sets the kind of input to what FILE holds, for the commands that answer an exercise. The lab
    /// and the commands that need a message keep their default, but warn of a `--text` that looks
    /// like something else.
    fn detect_kind(&mut self) -> Result<()> {
        let line = &self.arguments.line;

        let needs_message = line.command == "encode" || line.has("--adaptive");
        // These read codewords or bits, or with a given code may read nothing at all.
        let draws_code_alone = line.command == "tree"
            && (line.has("--code") || line.has("--code-text"))
            && line.operands.is_empty()
            && !line.has(TEXT.name);
        if line.command == "decode" || line.has("--any-weights") || draws_code_alone {
            return Ok(());
        }
        match (&self.origin, needs_message || line.command.is_empty()) {
            (InputOrigin::Text(_, text), true) => {
                if let Some(hint) = other_reading(text, line, needs_message) {
                    let mut warning = self
                        .location()
                        .warning("this is read as a text, in which every character is a symbol");
                    warning.hint = Some(hint);
                    console::report(warning);
                }
            }
            (InputOrigin::Text(_, text), false) => self.input = kind_of_text(text, line)?,
            (InputOrigin::File(_), true) => {}
            (InputOrigin::File(_), false) => {
                let (mut source, file) = self.open()?;
                self.input = kind_of_file(&mut source, line)?;
                self.opened.replace(Some((source, file)));
            }
        }
        Ok(())
    }

    /// Opens FILE.
    pub fn open_source(&self) -> Result<Source> {
        Ok(self.open()?.0)
    }

    /// Opens FILE, with a second handle if it is large enough to count letters on several threads.
    fn open(&self) -> Result<(Source, Option<File>)> {
        let (mut source, file) = match (self.opened.take(), &self.origin) {
            (Some(opened), _) => opened,
            (None, InputOrigin::File(path)) => open_for_counting(path.as_deref())?,
            (None, origin) => (origin.open()?, None),
        };
        source.sample = self.sample.clone();
        Ok((source, file))
    }

    /// Prints the warnings from reading FILE, and returns what was `read`.
    ///
    /// Letters without a Z, such as `ABACAB`, may come from an exam question. That expects a code for
    /// only the letters that occur, whereas the lab codes all six, so the warning gets a hint.
    fn report<T>(&self, (read, mut warnings): WithWarnings<T>) -> T {
        let sample = self.sample.borrow().to_ascii_uppercase();
        let keeps_unused = !self.arguments.has(&SKIP_UNUSED)
            && !self.arguments.has(&INPUT)
            && (b'A'..=b'F').any(|letter| !sample.contains(&letter));
        for warning in &mut warnings {
            if keeps_unused && warning.message == NO_Z {
                warning.hint = Some("the lab's rule keeps unused letters in the tree; to code only those that occur, add --skip-unused".to_owned());
            }
        }
        report_warnings((read, warnings))
    }

    /// Returns the location of FILE as a whole, for an error that has no line and column.
    pub fn location(&self) -> Location {
        Location::whole(self.origin.name())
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
        let (source, file) = self.open()?;
        let read = match self.input {
            InputKind::Letters => count_letters(source, file),
            _ => self.parse_problem(source),
        };
        let problem = self.report(read.map_err(|error| self.suggest_other_kind(error))?);
        self.prepare_problem(problem)
    }

    /// Adds to an `error` from reading FILE the `--input` that would avoid it.
    fn suggest_other_kind(&self, mut error: Error) -> Error {
        if self.arguments.has(&TEXT) && !self.arguments.has(&INPUT) && self.input != InputKind::Text
        {
            error.second_hint = Some(command_for(InputKind::Text, &self.arguments.line));
        }
        suggest_input_bytes(error)
    }

    /// Reads FILE as a whole message of this `kind`, without the characters of `--ignore`.
    pub fn read_message(&self, kind: MessageKind) -> Result<Message> {
        let read = Message::read(kind, self.open_source()?, |unit, _| !self.ignores(unit));
        Ok(self.report(read.map_err(suggest_input_bytes)?))
    }

    /// Checks whether `unit` is one of the characters of `--ignore`.
    pub fn ignores(&self, unit: Unit) -> bool {
        !self.ignored.is_empty() && unit.as_char().is_some_and(|c| self.ignored.contains(c))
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
    let count = problem.symbol_count();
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
