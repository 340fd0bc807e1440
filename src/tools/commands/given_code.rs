//! `--code`, `--code-text` and `--adaptive`: the options that replace the Huffman code which would
//! otherwise be built from the input's own frequencies.

use std::collections::BTreeSet;
use std::collections::HashMap;
use std::path::PathBuf;

use super::code_options::BUILT_CODE_FLAGS;
use super::ignore::with_ignored;
use super::input_options::{InputOrigin, InputReader, TEXT};
use crate::lab::error::Position;
use crate::lab::tree::{Symbol, Weight};
use crate::tools::cli::arguments::Arguments;
use crate::tools::cli::flag::{path_value, CustomValue, Flag, Switch};
use crate::tools::console::{report, report_warnings};
use crate::tools::error::{Error, Location, Result};
use crate::tools::message::fixed::FixedEncoder;
use crate::tools::phrasing::describe_char;
use crate::tools::phrasing::quote;
use crate::tools::problem::unit::Unit;
use crate::tools::problem::Problem;
use crate::tools::quoting::quote_argument;
use crate::tools::read::detect::{detect_numbers, Reading};
use crate::tools::read::input::InputKind;
use crate::tools::read::message::{for_each_unit, Message, MessageKind, UnitCounts};
use crate::tools::read::source::named_file;
use crate::tools::read::table::codes::{read_code_table, CodeTable};
use crate::tools::read::text::suggest_input_bytes;

/// `--code`: names a file that holds a table of symbols and their codewords.
pub const CODE: Flag<CustomValue<PathBuf>> =
    Flag::new("--code", "use the code in this file", path_value("TABLE"))
        .conflicts_with(BUILT_CODE_FLAGS);

/// `--code-text`: gives the code table directly on the command line.
pub const CODE_TEXT: Flag<CustomValue<Vec<u8>>> = Flag::new(
    "--code-text",
    "like --code, but type the table: \"a=0, b=10, c=11\"",
    TEXT.value,
)
.conflicts_with(BUILT_CODE_FLAGS);

/// `--adaptive`: uses dynamic Huffman coding, which needs no table.
pub const ADAPTIVE: Flag<Switch> = Flag::new(
    "--adaptive",
    "use dynamic Huffman coding, with no table",
    Switch,
)
.conflicts_with(BUILT_CODE_FLAGS);

/// Checks whether `--code`, `--code-text` or `--adaptive` was given.
pub fn has_code(arguments: &Arguments) -> bool {
    arguments.has(&ADAPTIVE) || table_origin(arguments).is_some()
}

/// Returns where the code table comes from, or `None` without `--code` or `--code-text`.
fn table_origin(arguments: &Arguments) -> Option<InputOrigin> {
    match arguments.get(&CODE_TEXT) {
        Some(text) => Some(InputOrigin::Text("<code-text>", text)),
        None => Some(InputOrigin::File(Some(arguments.get(&CODE)?))),
    }
}

/// Creates the reader for the command's input FILE. It is an error to give more than one of
/// `--code`, `--code-text` and `--adaptive`.
pub fn input_reader(arguments: &Arguments) -> Result<InputReader<'_>> {
    let all: [&Flag; 3] = [&ADAPTIVE, &CODE, &CODE_TEXT];
    let given: Vec<_> = all.iter().filter(|flag| arguments.has(flag)).collect();
    if let [first, second, ..] = given[..] {
        let reason = format!("{} cannot be used with {}", first.name, second.name);
        return Err(Error::rejected(reason));
    }
    match table_origin(arguments) {
        Some(_) => InputReader::with_code_table(arguments, arguments.operand_path(0)),
        None => InputReader::without_code_table(arguments),
    }
}

/// A code that the user supplied with `--code` or `--code-text`.
pub struct GivenCode {
    /// The symbols and their codewords, as parsed.
    pub table: CodeTable,
    /// Looks up the codeword of a character or byte.
    pub encoder: FixedEncoder,
    /// Where the table came from, for error messages.
    origin: InputOrigin,
    /// The name of the input FILE (not of the table), for error messages.
    file_name: String,
}

/// The symbols of a message that have no codeword.
#[derive(Default)]
struct MissingSymbols {
    /// The first such symbol, and its position in the message.
    first: Option<(Unit, Position)>,
    all: BTreeSet<Unit>,
}

impl GivenCode {
    /// Reads the code table, or returns `None` if none was given. With `fold_case`, the symbols'
    /// names are converted to upper case, to match the lab's letters.
    pub fn read(reader: &InputReader, fold_case: bool) -> Result<Option<Self>> {
        let Some(origin) = table_origin(reader.arguments) else {
            return Ok(None);
        };
        let document = match reader.read_second_input(&origin, "the code table") {
            Err(error) if error.is_not_found() => {
                return Err(
                    error.with_hint("--code takes a file; the table itself goes after --code-text")
                )
            }
            read => read?,
        };
        let mut table = match read_code_table(&document, reader.code_table_columns()) {
            Ok(read) => report_warnings(read),
            Err(error) if detect_numbers(&document) == Some(Reading::Clear(InputKind::Table)) => {
                return Err(error.with_hint(weights_hint(&origin, reader)))
            }
            Err(error) => return Err(error),
        };
        if fold_case {
            table = table.into_upper_case();
        }
        Ok(Some(Self {
            encoder: FixedEncoder::new(table.names(), &table.code),
            table,
            origin,
            file_name: reader.origin.name(),
        }))
    }

    /// Reads FILE as a whole message of this `kind`. It is an error if a symbol has no codeword.
    pub fn read_message(&self, reader: &InputReader, kind: MessageKind) -> Result<Message> {
        let mut missing = MissingSymbols::default();
        let keep = |unit, position| self.should_encode(reader, unit, position, &mut missing);
        let read = Message::read(kind, reader.open_source()?, keep);
        self.reject_missing(reader, &missing)?;
        Ok(report_warnings(read.map_err(suggest_input_bytes)?))
    }

    /// Reads the problem from FILE, and finds each of its symbols in the code table. Returns
    /// the problem and, for each of its symbols, the matching symbol of the table.
    ///
    /// A symbol that the table lacks is an error, unless its weight is zero. Then it is dropped, so
    /// that the optimal code does not pay for a codeword that the given code does not have.
    pub fn read_problem(&self, reader: &InputReader) -> Result<(Problem, Vec<Symbol>)> {
        let problem = match reader.input.message_kind() {
            Some(kind) => reader.prepare_problem(self.count_symbols(reader, kind)?)?,
            None => reader.read_problem()?,
        };
        let by_name: HashMap<_, _> = self.table.names().collect();
        let in_table = |symbol| by_name.get(&problem.alphabet.name(symbol));
        let mut rows = Vec::new();
        for symbol in problem.symbols() {
            if let Some(&row) = in_table(symbol) {
                rows.push(row);
            } else if problem.weight(symbol) > Weight::ZERO {
                return Err(self.missing_symbol_error(
                    reader.location(),
                    quote(&problem.alphabet.label(symbol)),
                ));
            }
        }
        let covered = problem.filter_symbols(|symbol| in_table(symbol).is_some());
        covered.require_symbols(reader.location())?;
        Ok((covered, rows))
    }

    /// Like [`Self::read_message`], but only counts the symbols, so FILE may have any size.
    fn count_symbols(&self, reader: &InputReader, kind: MessageKind) -> Result<Problem> {
        let mut missing = MissingSymbols::default();
        let mut counts = UnitCounts::default();
        let read = for_each_unit(kind, reader.open_source()?, |unit, position| {
            if self.should_encode(reader, unit, position, &mut missing) {
                counts.add(unit, 1);
            }
            Ok(())
        });
        self.reject_missing(reader, &missing)?;
        read.map_err(suggest_input_bytes)?.iter().for_each(report);
        Ok(counts.into_problem(kind))
    }

    /// Checks whether `unit` should be encoded: it is not listed in `--ignore`, and it has a
    /// codeword. A unit that is not ignored and has no codeword is recorded in `missing`.
    #[inline]
    fn should_encode(
        &self,
        reader: &InputReader,
        unit: Unit,
        position: Position,
        missing: &mut MissingSymbols,
    ) -> bool {
        if reader.ignores(unit) {
            return false;
        } else if self.encoder.codeword(unit).is_none() {
            missing.first.get_or_insert((unit, position));
            missing.all.insert(unit);
            return false;
        }
        true
    }

    /// Returns an error at the first of the `missing` symbols, if there are any. For text input,
    /// the hint lists them all and suggests a remedy.
    fn reject_missing(&self, reader: &InputReader, missing: &MissingSymbols) -> Result<()> {
        let Some((unit, position)) = missing.first else {
            return Ok(());
        };
        let error =
            self.missing_symbol_error(Location::at(&self.file_name, position), unit.describe());
        if reader.input != InputKind::Text || error.hint.is_some() {
            return Err(error);
        }
        let characters = Vec::from_iter(missing.all.iter().filter_map(|unit| unit.as_char()));
        let names = Vec::from_iter(characters.iter().map(|&c| describe_char(c))).join(", ");
        // If the table has `h` and the text has `H`, do not suggest `--ignore`: dropping the
        // capitals would silently give a wrong answer.
        let case_mismatch = characters
            .iter()
            .find_map(|&c| Some((self.coded_case_of(c)?, c)));
        let advice = match case_mismatch {
            Some((coded, letter)) => format!(
                "the table has {} but not {}, so first make upper and lower case agree",
                describe_char(coded),
                describe_char(letter)
            ),
            None => {
                let ignored = reader.ignored.chars().chain(characters);
                format!(
                    "to leave them out: {}",
                    with_ignored(&reader.arguments.line, ignored)
                )
            }
        };
        Err(error.with_hint(format!("these have no code: {names}; {advice}")))
    }

    /// Returns the lower-case or upper-case form of `letter` that has a codeword, if either does.
    fn coded_case_of(&self, letter: char) -> Option<char> {
        let mut cases = letter.to_lowercase().chain(letter.to_uppercase());
        cases.find(|&other| self.encoder.codeword(other.into()).is_some())
    }

    /// Builds the error for a `symbol` at `location` that has no codeword.
    fn missing_symbol_error(&self, location: Location, symbol: String) -> Error {
        let expected = format!("a symbol that has a code in {}", self.origin.name());
        self.blame_empty_table(location.error(symbol, expected))
    }

    /// Returns `error`, or if the table is empty, an error that says so instead.
    pub fn blame_empty_table(&self, error: Error) -> Error {
        if self.table.code.symbols().next().is_some() {
            return error;
        }
        let error = Location::whole(self.origin.name()).error("an empty file", "a table of codes");
        error.with_hint("write a message's codes first: huffman codes --text \"your message\"")
    }
}

/// Returns the hint for a user who gave weights at `origin` in place of codes. It shows a pipeline
/// that computes the codes and passes them to this command, or only the first half of that pipeline
/// if FILE already uses standard input.
fn weights_hint(origin: &InputOrigin, reader: &InputReader) -> String {
    let source = match origin {
        InputOrigin::Text(_, text) => {
            format!("--text {}", quote_argument(&*String::from_utf8_lossy(text)))
        }
        InputOrigin::File(path) => {
            named_file(path.as_deref()).map_or("-".to_owned(), quote_argument)
        }
    };
    let codes = format!("huffman codes --input table {source}");
    if reader.origin.is_standard_input() {
        return format!("these are weights; to get their codes: {codes}");
    }
    let line = reader
        .arguments
        .line
        .clone()
        .without_option(CODE_TEXT.name)
        .with_option(CODE.name, "-");
    format!("these are weights; to use their codes: {codes} | {line}")
}
