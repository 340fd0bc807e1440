//! The options that say how to read FILE, and the step from there to a problem.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::lab::tree::Weight;
use crate::tools::cli::command::Group;
use crate::tools::cli::flag::{Arguments, Choice, Flag, Number, OneOf, Other, Switch};
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::console;
use crate::tools::error::Noted;
use crate::tools::error::{Error, Place, Result};
use crate::tools::problem::blocks::{blocks, NoBlocks};
use crate::tools::problem::Problem;
use crate::tools::read::document::Document;
use crate::tools::read::guess::or_as_bytes;
use crate::tools::read::input::Input;
use crate::tools::read::letters::{count_letters, open_for_counting};
use crate::tools::read::source::{name_of, named_file, Sample, Source};
use crate::tools::read::table::choose::Columns;
use crate::tools::read::table::codes::{is_bit, read_code_table, CodeTable};
use crate::tools::read::table::weights::read_table;
use crate::tools::spelling::shell_word;

/// The lab's input.
pub const LETTERS: Choice<Input> = ("letters", "A-F up to the first Z", Input::Letters);
const CHARACTERS: Choice<Input> = (
    "text",
    "characters, less a final line end; CRLF and CR become LF",
    Input::Text,
);
const BYTES: Choice<Input> = (
    "bytes",
    "any file, every byte as it is; CRLF stays CRLF",
    Input::Bytes,
);

/// What FILE holds.
#[rustfmt::skip]
pub const INPUT: Flag<OneOf<Input>> = Flag::new("--input", "what FILE holds (default: letters)", OneOf("KIND", &[
    LETTERS,
    ("weights", "numbers (15, 0.35, 35%, 1/8), named A...Z, AA, AB...", Input::Weights),
    ("counted", "N, then N numbers", Input::Counted),
    ("table", "symbols with weights; see huffman freqs --help", Input::Table),
    CHARACTERS,
    BYTES,
]));

const MESSAGE: Flag<OneOf<Input>> = Flag::new(
    INPUT.name,
    INPUT.help,
    OneOf("KIND", &[LETTERS, CHARACTERS, BYTES]),
);

/// FILE's content, on the command line.
pub const TEXT: Flag<Other<Vec<u8>>> = Flag::new(
    "--text",
    "read TEXT, not FILE; the default --input is then text",
    Other("TEXT", "a text", |text| {
        Some(text.as_encoded_bytes().to_vec())
    }),
);

const SKIP_UNUSED: Flag<Switch> = Flag::new(
    "--skip-unused",
    "leave symbols of weight 0 out of the tree",
    Switch,
);

const BLOCK: Flag<Number> = Flag::new(
    "--block",
    "give a code to each sequence of K symbols",
    Number("K", 1..=64),
);

/// Which columns of a table to read.
pub const COLUMNS: Flag<Other<Columns>> = Flag::new(
    "--columns",
    "a table's symbol and value columns, by number or heading",
    Other("S,V", "two columns, such as 1,3 or Letter,Count", |text| {
        let (symbol, value) = text.to_str()?.split_once(',')?;
        let names = [symbol, value].map(|name| name.trim().to_owned());
        names
            .iter()
            .all(|name| !name.is_empty())
            .then_some(Columns::Given(names))
    }),
);

/// How to read a problem of any kind.
pub const ANY_PROBLEM: Group = ("Input", &[&INPUT, &TEXT, &SKIP_UNUSED, &COLUMNS, &BLOCK]);

/// How to read a message.
pub const ANY_MESSAGE: Group = ("Input", &[&MESSAGE, &TEXT, &SKIP_UNUSED, &COLUMNS]);

/// Reports the warnings that a reader returned, and gives its value.
pub fn noted<T>((value, warnings): Noted<T>) -> T {
    console::warn(&warnings);
    value
}

/// How to read FILE.
#[derive(Clone)]
pub struct Reading<'a> {
    arguments: &'a Arguments,
    /// FILE; absent or `-` for standard input.
    pub file: Option<PathBuf>,
    /// `--text`
    pub text: Option<Vec<u8>>,
    /// The start of FILE, once that is read.
    pub sample: Sample,
    /// `--input`
    pub input: Input,
    /// `--skip-unused`
    pub skip_unused: bool,
    /// `--block`
    pub block: Option<u32>,
    columns: Columns,
}

impl<'a> Reading<'a> {
    /// What `arguments` ask for, where the only table that may be read is FILE.
    pub fn of_problem(arguments: &'a Arguments) -> Result<Self> {
        let reading = Self::beside_codes(arguments, arguments.path(0))?;
        if arguments.has(&COLUMNS) && reading.input != Input::Table {
            return Err(Error::refused(
                "--columns applies only where a table is read",
            ));
        }
        Ok(reading)
    }

    /// What `arguments` ask for, where a table of codes is read beside `file`.
    pub fn beside_codes(arguments: &'a Arguments, file: Option<PathBuf>) -> Result<Self> {
        let text = arguments.get(&TEXT);
        if let (Some(file), Some(_)) = (&file, &text) {
            return Err(Error::refused(format!(
                "--text stands in for FILE, so {} is one too many",
                file.display()
            )));
        }
        let usual = text.as_ref().map_or(Input::Letters, |_| Input::Text);
        let reading = Self {
            arguments,
            file,
            text,
            sample: Sample::default(),
            input: arguments.get(&INPUT).unwrap_or(usual),
            skip_unused: arguments.has(&SKIP_UNUSED),
            block: arguments.get(&BLOCK).map(|length| length as u32),
            columns: arguments.get(&COLUMNS).unwrap_or_default(),
        };
        if reading.block.is_some() && reading.input.message_kind().is_some() {
            let error = Error::refused("--block needs --input weights, counted or table");
            return Err(error.hint("huffman freqs turns a message into a table"));
        }
        Ok(reading)
    }

    /// Opens FILE.
    pub fn source(&self) -> Result<Source> {
        let Some(text) = &self.text else {
            return Ok(self.watching(Source::open(self.file.as_deref())?));
        };
        if Path::new(&*String::from_utf8_lossy(text)).is_file() {
            let doubt = "this is the name of a file, but is read as the text itself; --input text reads a file";
            console::warn(&[self.place().warning(doubt)]);
        }
        Ok(self.watching(Source::of_bytes(&self.name(), text)))
    }

    /// `source`, with what hints need.
    fn watching(&self, mut source: Source) -> Source {
        let file = self.file.as_deref().map_or("-".as_ref(), Path::as_os_str);
        let is_default = !self.arguments.has(&INPUT) && !self.skip_unused;
        source.for_text = is_default.then(|| self.arguments.retyped(&[(file, &[])]));
        source.sample = self.sample.clone();
        source
    }

    /// What messages call FILE.
    pub fn name(&self) -> String {
        self.text
            .as_ref()
            .map_or(name_of(self.file.as_deref()), |_| "<text>".to_owned())
    }

    fn is_standard_input(&self) -> bool {
        self.text.is_none() && named_file(self.file.as_deref()).is_none()
    }

    /// FILE as a whole, for an error that no one position is to blame for.
    pub fn place(&self) -> Place {
        Place::whole(&self.name())
    }

    /// Reads the file at `path`, which holds `what`, beside FILE.
    pub fn second_document(&self, path: &Path, what: &str) -> Result<Document> {
        if named_file(Some(path)).is_none() && self.is_standard_input() {
            return Err(Error::refused(format!(
                "{what} and FILE cannot both be standard input"
            )));
        }
        Document::read(Source::open(Some(path))?, what).map(noted)
    }

    /// `--columns` for a table of codes. It is for FILE instead, if that is a table.
    pub fn second_columns(&self) -> &Columns {
        match self.input {
            Input::Table => &Columns::ForOtherTable,
            _ => &self.columns,
        }
    }

    /// The code table at `path`, as it is written.
    pub fn code_table(&self, path: &Path) -> Result<CodeTable> {
        let document = self.second_document(path, "the code table")?;
        let read = read_code_table(&document, self.second_columns());
        read.map(noted)
            .map_err(|error| match self.cure_for_weights(&document, path) {
                Some(cure) => error.hint(format!(
                    "these are weights, and --code takes their codes: {cure}"
                )),
                None => error,
            })
    }

    /// The command line that makes a code of the `document` at `path` first, if it holds weights.
    fn cure_for_weights(&self, document: &Document, path: &Path) -> Option<String> {
        let (problem, _) = read_table(document, &Columns::Unset).ok()?;
        let is_bits = |weight: &&Weight| problem.notation.show(**weight).chars().all(is_bit);
        let are_weights =
            2 * problem.weights.iter().filter(is_bits).count() <= problem.weights.len();
        let name = shell_word(
            &named_file(Some(path))
                .filter(|_| are_weights)?
                .to_string_lossy(),
        );
        let (codes, old) = (
            format!("huffman codes --input table {name}"),
            path.as_os_str(),
        );
        let joined = OsString::from(format!("--code={}", path.display()));
        let piped = self
            .arguments
            .retyped(&[(old, &["-".as_ref()]), (&joined, &["--code=-".as_ref()])]);
        Some(if self.is_standard_input() {
            format!("{codes} > {name}.codes")
        } else {
            format!("{codes} | {piped}")
        })
    }

    /// Reads the problem from FILE. It has at least one symbol.
    pub fn problem(&self) -> Result<Problem> {
        let problem = if self.input == Input::Letters && self.text.is_none() {
            let (source, file) = open_for_counting(self.file.as_deref())?;
            count_letters(self.watching(source), file)
                .map(|(letters, warnings)| (letters.into_problem(), warnings))
        } else {
            self.input.read(self.source()?, &self.columns)
        };
        let problem = self.with_some_symbol(self.pruned(noted(problem.map_err(or_as_bytes)?)))?;
        match self.block {
            Some(length) => in_blocks(&problem, length),
            None => Ok(problem),
        }
    }

    /// `problem` after `--skip-unused`.
    pub fn pruned(&self, problem: Problem) -> Problem {
        match self.skip_unused {
            true => problem.without_unused(),
            false => problem,
        }
    }

    /// `problem`, or an error if it is empty.
    pub fn with_some_symbol(&self, problem: Problem) -> Result<Problem> {
        match problem.weights.is_empty() {
            true => Err(self.place().error("no symbol that is used", "at least one")),
            false => Ok(problem),
        }
    }
}

fn in_blocks(problem: &Problem, length: u32) -> Result<Problem> {
    blocks(problem, length).map_err(|fault| {
        let count = problem.weights.len();
        let reason = match fault {
            NoBlocks::NoShares => "needs weights that are not all zero".to_owned(),
            NoBlocks::TooMany => {
                format!("would make {count}^{length} symbols; the limit is {MAX_SYMBOLS}")
            }
            NoBlocks::TooFine => {
                "would make weights with a denominator above the limit of 10^27".to_owned()
            }
            NoBlocks::TooWordy => "would make more than 1 GiB of names".to_owned(),
        };
        Error::refused(format!("--block {length} {reason}"))
    })
}
