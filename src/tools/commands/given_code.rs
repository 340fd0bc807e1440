//! `--code` and `--adaptive`: the codes that are not made for the input.

use std::path::{Path, PathBuf};

use super::coding::OWN_CODE;
use super::reading::Reading;
use crate::lab::error::Position;
use crate::tools::cli::flag::{path, Arguments, Flag, Other, Switch};
use crate::tools::error::{Error, Place, Result};
use crate::tools::message::fixed::FixedEncoder;
use crate::tools::problem::unit::Unit;
use crate::tools::read::source::name_of;
use crate::tools::read::table::codes::CodeTable;
use crate::tools::spelling::shell_word;

/// A table of codes.
pub const CODE: Flag<Other<PathBuf>> =
    Flag::new("--code", "use the code in this file", path("TABLE")).excluding(OWN_CODE);

/// Dynamic Huffman coding.
pub const ADAPTIVE: Flag<Switch> = Flag::new(
    "--adaptive",
    "use dynamic Huffman coding, with no table",
    Switch,
)
.excluding(OWN_CODE);

/// How to read FILE, and the table of `--code` if there is one.
pub fn reading(arguments: &Arguments) -> Result<Reading<'_>> {
    match (arguments.has(&CODE), arguments.has(&ADAPTIVE)) {
        (true, true) => Err(Error::refused("--adaptive cannot be used with --code")),
        (true, false) => Reading::beside_codes(arguments, arguments.path(0)),
        (false, _) => Reading::of_problem(arguments),
    }
}

/// The error for using the empty table called `name`.
pub fn no_codes(name: &str) -> Error {
    let error = Place::whole(name).error("an empty file", "a table of codes");
    let example = "huffman codes --text 'your message'";
    error.hint(format!(
        "write a message's codes there first: {example} > {}",
        shell_word(name)
    ))
}

/// The table of `--code`, for the symbols of FILE.
pub struct GivenCode {
    /// The table.
    pub table: CodeTable,
    /// Its codewords by character.
    pub encoder: FixedEncoder,
    table_name: String,
    file_name: String,
}

impl GivenCode {
    /// Reads the table at `path`.
    pub fn read(reading: &Reading, path: &Path) -> Result<Self> {
        let mut table = reading.code_table(path)?;
        if reading.input.is_lettered() {
            table = table.in_upper_case();
        }
        Ok(Self {
            encoder: FixedEncoder::new(table.names(), &table.code),
            table,
            table_name: name_of(Some(path)),
            file_name: reading.name(),
        })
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
        if self.table.code.symbols().next().is_none() {
            return no_codes(&self.table_name);
        }
        place.error(
            symbol,
            format!("a symbol that has a code in {}", self.table_name),
        )
    }
}
