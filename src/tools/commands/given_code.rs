//! `--code`, `--code-text` and `--adaptive`: the options that replace the Huffman code which would
//! otherwise be built from the input's own frequencies.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::code_options::OWN_CODE;
use super::ignore::with_ignored;
use super::input_options::{InputOrigin, InputReader, TEXT};
use crate::lab::error::Position;
use crate::tools::cli::arguments::Arguments;
use crate::tools::cli::flag::{path, CustomValue, Flag, Switch};
use crate::tools::console::{noted, report};
use crate::tools::error::{Error, Location, Result};
use crate::tools::message::fixed::FixedEncoder;
use crate::tools::phrasing::describe;
use crate::tools::problem::unit::Unit;
use crate::tools::problem::Problem;
use crate::tools::quoting::shell_word;
use crate::tools::read::document::Document;
use crate::tools::read::input::InputKind;
use crate::tools::read::message::{for_each_unit, Message, MessageKind, UnitCounts};
use crate::tools::read::source::named_file;
use crate::tools::read::table::codes::{is_bit, read_code_table, CodeTable};
use crate::tools::read::table::layout::ColumnSelection;
use crate::tools::read::table::weights::read_table;
use crate::tools::read::text::or_as_bytes;

/// A table of codes.
pub const CODE: Flag<CustomValue<PathBuf>> =
    Flag::new("--code", "use the code in this file", path("TABLE")).excluding(OWN_CODE);

/// The same on the command line.
pub const CODE_TEXT: Flag<CustomValue<Vec<u8>>> = Flag::new(
    "--code-text",
    "--code, with the table itself: \"a=0, b=10, c=11\"",
    TEXT.value,
)
.excluding(OWN_CODE);

/// Dynamic Huffman coding.
pub const ADAPTIVE: Flag<Switch> = Flag::new(
    "--adaptive",
    "use dynamic Huffman coding, with no table",
    Switch,
)
.excluding(OWN_CODE);

/// Whether one of those options is given.
pub fn has_code(arguments: &Arguments) -> bool {
    arguments.has(&ADAPTIVE) || table_origin(arguments).is_some()
}

/// Where the table of codes comes from, if one is given.
fn table_origin(arguments: &Arguments) -> Option<InputOrigin> {
    match arguments.get(&CODE_TEXT) {
        Some(text) => Some(InputOrigin::Text("<code-text>", text)),
        None => Some(InputOrigin::File(Some(arguments.get(&CODE)?))),
    }
}

/// Works out how to read FILE. It is an error to give more than one of these options.
pub fn reading(arguments: &Arguments) -> Result<InputReader<'_>> {
    let all: [&Flag; 3] = [&ADAPTIVE, &CODE, &CODE_TEXT];
    let given: Vec<_> = all.iter().filter(|flag| arguments.has(flag)).collect();
    if let [first, second, ..] = given[..] {
        let reason = format!("{} cannot be used with {}", first.name, second.name);
        return Err(Error::refused(reason));
    }
    match table_origin(arguments) {
        Some(_) => InputReader::beside_codes(arguments, arguments.path(0)),
        None => InputReader::of_problem(arguments),
    }
}

/// The table of codes that is given.
pub struct GivenCode {
    /// The table.
    pub table: CodeTable,
    /// Its codewords by character.
    pub encoder: FixedEncoder,
    origin: InputOrigin,
    file_name: String,
}

/// The symbols of a message that have no codeword.
#[derive(Default)]
struct MissingSymbols {
    /// The first one, and where it is.
    first: Option<(Unit, Position)>,
    all: BTreeSet<Unit>,
}

impl GivenCode {
    /// Reads the table, if one is given. With `fold_case`, its names become upper case.
    pub fn read(reading: &InputReader, fold_case: bool) -> Result<Option<Self>> {
        let Some(origin) = table_origin(reading.arguments) else {
            return Ok(None);
        };
        let document = match reading.second_document(&origin, "the code table") {
            Err(error) if error.is_not_found() => {
                return Err(
                    error.hint("--code takes a file; the table itself goes after --code-text")
                )
            }
            read => read?,
        };
        let mut table = match read_code_table(&document, reading.second_columns()) {
            Ok(read) => noted(read),
            Err(error) if holds_weights(&document) => {
                return Err(error.hint(codes_first(&origin, reading)))
            }
            Err(error) => return Err(error),
        };
        if fold_case {
            table = table.in_upper_case();
        }
        Ok(Some(Self {
            encoder: FixedEncoder::new(table.names(), &table.code),
            table,
            origin,
            file_name: reading.origin.name(),
        }))
    }

    /// Reads FILE as a whole message of this `kind`. It is an error if a symbol has no codeword.
    pub fn message(&self, reading: &InputReader, kind: MessageKind) -> Result<Message> {
        let mut missing = MissingSymbols::default();
        let keep = |unit, position| self.admits(reading, unit, position, &mut missing);
        let read = Message::read(kind, reading.source()?, keep);
        self.refuse_missing(reading, &missing)?;
        Ok(noted(read.map_err(or_as_bytes)?))
    }

    /// Like [`Self::message`], but only counts the symbols, so FILE may have any size.
    pub fn counts(&self, reading: &InputReader, kind: MessageKind) -> Result<Problem> {
        let mut missing = MissingSymbols::default();
        let mut counts = UnitCounts::default();
        let read = for_each_unit(kind, reading.source()?, |unit, position| {
            if self.admits(reading, unit, position, &mut missing) {
                counts.add(unit, 1);
            }
            Ok(())
        });
        self.refuse_missing(reading, &missing)?;
        read.map_err(or_as_bytes)?.iter().for_each(report);
        Ok(counts.into_problem(kind))
    }

    /// Whether the `unit` at `position` is to be coded. One that has no codeword is `missing`.
    #[inline]
    fn admits(
        &self,
        reading: &InputReader,
        unit: Unit,
        position: Position,
        missing: &mut MissingSymbols,
    ) -> bool {
        if reading.ignores(unit) {
            return false;
        } else if self.encoder.codeword(unit).is_none() {
            missing.first.get_or_insert((unit, position));
            missing.all.insert(unit);
            return false;
        }
        true
    }

    /// The error for the first of the `missing` symbols, if there are any. For a text, its hint
    /// lists them all.
    fn refuse_missing(&self, reading: &InputReader, missing: &MissingSymbols) -> Result<()> {
        let Some((unit, position)) = missing.first else {
            return Ok(());
        };
        let error = self.lacks(Location::at(&self.file_name, position), unit.describe());
        if reading.input != InputKind::Text || error.hint.is_some() {
            return Err(error);
        }
        let characters = Vec::from_iter(missing.all.iter().filter_map(|unit| unit.as_char()));
        let names = Vec::from_iter(characters.iter().map(|&c| describe(c))).join(", ");
        // To leave out the capitals of a text would give a wrong answer with no warning.
        let twin = characters
            .iter()
            .find_map(|&c| Some((self.coded_case_of(c)?, c)));
        let advice = match twin {
            Some((coded, letter)) => format!(
                "the table has {} but not {}, so first make upper and lower case agree",
                describe(coded),
                describe(letter)
            ),
            None => {
                let ignored = reading.ignored.chars().chain(characters);
                format!(
                    "to leave them out: {}",
                    with_ignored(&reading.arguments.line, ignored)
                )
            }
        };
        Err(error.hint(format!("these have no code: {names}; {advice}")))
    }

    /// The upper or lower case of `letter`, if that has a codeword.
    fn coded_case_of(&self, letter: char) -> Option<char> {
        let mut cases = letter.to_lowercase().chain(letter.to_uppercase());
        cases.find(|&other| self.encoder.codeword(other.into()).is_some())
    }

    /// The error for a `symbol` at `place` that has no codeword.
    pub fn lacks(&self, place: Location, symbol: String) -> Error {
        let expected = format!("a symbol that has a code in {}", self.origin.name());
        self.or_empty(place.error(symbol, expected))
    }

    /// Returns `error`, or if the table is empty, an error that says so instead.
    pub fn or_empty(&self, error: Error) -> Error {
        if self.table.code.symbols().next().is_some() {
            return error;
        }
        let error = Location::whole(&self.origin.name()).error("an empty file", "a table of codes");
        error.hint("write a message's codes first: huffman codes --text \"your message\"")
    }
}

/// Whether `document` reads as a table of weights in which at least half are not strings of bits.
fn holds_weights(document: &Document) -> bool {
    let Ok((problem, _)) = read_table(document, &ColumnSelection::Unset) else {
        return false;
    };
    let written = problem.weights.iter().map(|&it| problem.notation.show(it));
    let codewords = written.filter(|text| text.chars().all(is_bit)).count();
    2 * codewords <= problem.weights.len()
}

/// The hint for weights at `origin`, where their codes belong. It gives a pipeline that makes the
/// codes and passes them on, unless FILE needs standard input itself.
fn codes_first(origin: &InputOrigin, reading: &InputReader) -> String {
    let source = match origin {
        InputOrigin::Text(_, text) => {
            format!("--text {}", shell_word(&*String::from_utf8_lossy(text)))
        }
        InputOrigin::File(path) => named_file(path.as_deref()).map_or("-".to_owned(), shell_word),
    };
    let codes = format!("huffman codes --input table {source}");
    if reading.origin.is_standard_input() {
        return format!("these are weights; to get their codes: {codes}");
    }
    let line = reading
        .arguments
        .line
        .clone()
        .without(CODE_TEXT.name)
        .with(CODE.name, "-");
    format!("these are weights; to use their codes: {codes} | {line}")
}
