//! `--code`, `--code-text` and `--adaptive`: the codes that are not made for the input.

use std::path::PathBuf;

use super::coding::OWN_CODE;
use super::reading::{Origin, Reading, TEXT};
use crate::lab::error::Position;
use crate::tools::cli::arguments::Arguments;
use crate::tools::cli::flag::{path, Flag, Other, Switch};
use crate::tools::console::noted;
use crate::tools::error::{Error, Place, Result};
use crate::tools::message::fixed::FixedEncoder;
use crate::tools::problem::unit::Unit;
use crate::tools::quoting::shell_word;
use crate::tools::read::document::Document;
use crate::tools::read::source::named_file;
use crate::tools::read::table::codes::{is_bit, read_code_table, CodeTable};
use crate::tools::read::table::layout::Columns;
use crate::tools::read::table::weights::read_table;

/// A table of codes.
pub const CODE: Flag<Other<PathBuf>> =
    Flag::new("--code", "use the code in this file", path("TABLE")).excluding(OWN_CODE);

/// The same on the command line.
pub const CODE_TEXT: Flag<Other<Vec<u8>>> = Flag::new(
    "--code-text",
    "--code, with the table itself: 'a=0, b=10, c=11'",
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
fn table_origin(arguments: &Arguments) -> Option<Origin> {
    match arguments.get(&CODE_TEXT) {
        Some(text) => Some(Origin::Text("<code-text>", text)),
        None => Some(Origin::File(Some(arguments.get(&CODE)?))),
    }
}

/// How to read FILE, beside any table of codes that is given.
pub fn reading(arguments: &Arguments) -> Result<Reading<'_>> {
    let all: [&Flag; 3] = [&ADAPTIVE, &CODE, &CODE_TEXT];
    let given: Vec<_> = all.iter().filter(|flag| arguments.has(flag)).collect();
    if let [first, second, ..] = given[..] {
        let reason = format!("{} cannot be used with {}", first.name, second.name);
        return Err(Error::refused(reason));
    }
    match table_origin(arguments) {
        Some(_) => Reading::beside_codes(arguments, arguments.path(0)),
        None => Reading::of_problem(arguments),
    }
}

/// The table of codes that is given.
pub struct GivenCode {
    /// The table.
    pub table: CodeTable,
    /// Its codewords by character.
    pub encoder: FixedEncoder,
    origin: Origin,
    file_name: String,
}

impl GivenCode {
    /// Reads the table, if one is given. With `fold_case`, its names become upper case.
    pub fn read(reading: &Reading, fold_case: bool) -> Result<Option<Self>> {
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
            Err(error) if holds_weights(&document) => return Err(error.hint(codes_first(&origin))),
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

    /// An error, unless there is a codeword for the `unit` at `position` in FILE.
    pub fn require(&self, unit: Unit, position: Position) -> Result<()> {
        match self.encoder.codeword(unit) {
            Some(_) => Ok(()),
            None => Err(self.lacks(Place::at(&self.file_name, position), unit.describe())),
        }
    }

    /// The error for a `symbol` at `place` that has no codeword.
    pub fn lacks(&self, place: Place, symbol: String) -> Error {
        let expected = format!("a symbol that has a code in {}", self.origin.name());
        self.or_empty(place.error(symbol, expected))
    }

    /// `error`, unless an empty table is to blame for it.
    pub fn or_empty(&self, error: Error) -> Error {
        if self.table.code.symbols().next().is_some() {
            return error;
        }
        let error = Place::whole(&self.origin.name()).error("an empty file", "a table of codes");
        error.hint("write a message's codes first: huffman codes --text \"your message\"")
    }
}

/// Whether `document` is a table of weights, most of which cannot be codewords.
fn holds_weights(document: &Document) -> bool {
    let Ok((problem, _)) = read_table(document, &Columns::Unset) else {
        return false;
    };
    let written = problem.weights.iter().map(|&it| problem.notation.show(it));
    let codewords = written.filter(|text| text.chars().all(is_bit)).count();
    2 * codewords <= problem.weights.len()
}

/// The hint for weights at `origin`, where their codes belong.
fn codes_first(origin: &Origin) -> String {
    let source = match origin {
        Origin::Text(_, text) => format!("--text {}", shell_word(&*String::from_utf8_lossy(text))),
        Origin::File(path) => named_file(path.as_deref()).map_or("-".to_owned(), shell_word),
    };
    format!("these are weights; to get their codes: huffman codes --input table {source}")
}
