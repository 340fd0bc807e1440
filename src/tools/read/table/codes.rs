//! Reads a table of codewords, such as `a 0\nb 10\nc 11`: the output of `huffman codes`, or a table
//! typed from a book.

use std::borrow::Cow;
use std::collections::HashSet;

use super::cell::{Cell, Separator};
use super::find::{split_into_sheet, Table};
use super::headings::ValueKind;
use super::layout::{ColumnSelection, TableSearch};
use crate::lab::tree::Symbol;
use crate::tools::coding::code::{Code, MAX_CODE_LENGTH};
use crate::tools::coding::convention::Radix;
use crate::tools::coding::properties::find_prefix_clashes;
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::error::{Result, Warning, WithWarnings};
use crate::tools::phrasing::describe_char;
use crate::tools::problem::alphabet::Alphabet;
use crate::tools::problem::unit::Unit;
use crate::tools::read::document::Document;
use crate::tools::read::tokens::Tokens;
use crate::tools::read::unwrap::strip_wrappers;

/// A prefix-free code with the names of its symbols.
pub struct CodeTable {
    /// The symbols, in the table's order.
    pub alphabet: Alphabet,
    /// Their codewords.
    pub code: Code,
    /// The symbols whose names spell out a character, such as `space`, each with that character.
    spelled: Vec<(Symbol, u8)>,
    /// The warning to give if it is unclear whether a name such as `space` means a character.
    spelling_warning: Option<Warning>,
    /// Whether `huffman encode` could have printed the table: it is in that format, and its symbols
    /// are single characters in ascending order.
    pub may_be_encode_output: bool,
}

/// Returns the character that `name` spells out, such as a space for `space` or `<SPC>`.
pub fn spelled_character(name: &[u8]) -> Option<u8> {
    if name.len() < 2 {
        return None;
    }
    // Every known name fits in 16 bytes with its brackets, so a long name is not copied whole.
    let name = String::from_utf8_lossy(name.get(..16).unwrap_or(name)).to_lowercase();
    match name.trim_matches(['<', '>', '(', ')', '[', ']']) {
        "space" | "sp" | "spc" | "blank" | "␣" => Some(b' '),
        "newline" | "new line" | "line feed" | "linefeed" => Some(b'\n'),
        "tab" => Some(b'\t'),
        _ => None,
    }
}

impl CodeTable {
    /// Returns each symbol with its name. A symbol such as `space` appears a second time, with the
    /// character that it spells out.
    pub fn names(&self) -> impl Iterator<Item = (Cow<'_, [u8]>, Symbol)> {
        let own = self
            .code
            .symbols()
            .map(|symbol| (self.alphabet.name(symbol), symbol));
        own.chain(
            self.spelled
                .iter()
                .map(|&(symbol, byte)| (vec![byte].into(), symbol)),
        )
    }

    /// Replaces names such as `space` with the characters that they spell out, as a decoded message
    /// needs. Returns a warning if the meaning of such a name was unclear.
    pub fn replace_spelled_names(&mut self) -> Option<Warning> {
        let name = |symbol| match self.spelled.iter().find(|&&(spelled, _)| spelled == symbol) {
            Some(&(_, byte)) => vec![byte].into(),
            None => self.alphabet.name(symbol),
        };
        if !self.spelled.is_empty() {
            self.alphabet = self.code.symbols().map(name).collect();
        }
        self.spelling_warning.take()
    }

    /// Records the names that spell out a character which has no row of its own. Beside `a` and
    /// `b`, `space` means the space character. Beside `time` it is just another word, which gets a
    /// notice if the table `has_characters` too.
    fn find_spelled(&mut self, table: &Table, has_characters: bool) {
        let written = |symbol: Symbol| table.pairs[symbol.index()].0.text;
        let has_row = |byte| {
            self.code
                .symbols()
                .any(|symbol| *self.alphabet.name(symbol) == [byte])
        };
        let mut spelled = Vec::new();
        let mut has_words = false;
        for symbol in self.code.symbols() {
            let name = self.alphabet.name(symbol);
            match spelled_character(&name) {
                Some(byte) if has_row(byte) || written(symbol).starts_with('\\') => {}
                Some(byte) => spelled.push((symbol, byte)),
                None if Unit::from_name(&name).is_some() || name.eq_ignore_ascii_case(b"eof") => {}
                None => has_words = true,
            }
        }
        let notice = match has_words {
            true => has_characters
                .then_some("is read as a word, like others in the table, and not as a character"),
            false => self
                .may_be_encode_output
                .then_some(r"is read as the space; write \u{2423} for the sign itself"),
        };
        if let (Some(&(first, _)), Some(notice)) = (spelled.first(), notice) {
            self.spelling_warning =
                Some(table.search.document.warning_about(written(first), notice));
        }
        if !has_words {
            self.spelled = spelled;
        }
    }

    /// Converts the names to upper case, unless that would make two of them equal.
    pub fn into_upper_case(self) -> Self {
        let names = self
            .code
            .symbols()
            .map(|symbol| self.alphabet.name(symbol).to_ascii_uppercase());
        let names = Vec::from_iter(names);
        if HashSet::<_>::from_iter(&names).len() < names.len() {
            return self;
        }
        Self {
            alphabet: names.into_iter().collect(),
            ..self
        }
    }
}

/// Reads a prefix-free code from `document`. An empty document gives an empty table.
pub fn read_code_table(
    document: &Document,
    requested: &ColumnSelection,
) -> Result<WithWarnings<CodeTable>> {
    let must_be_prefix_free = true;
    read_codewords(document, requested, must_be_prefix_free)
}

/// Reads a code that need not be prefix-free: either a table, or a bare list such as `0 10 11`,
/// whose symbols are then named A, B, C and so on. An empty document is an error.
pub fn read_any_code(
    document: &Document,
    requested: &ColumnSelection,
) -> Result<WithWarnings<(Alphabet, Code)>> {
    let plain = strip_wrappers(document);
    let mut cells = Vec::new();
    let mut has_two_columns = true;
    for line in plain.text.lines() {
        let before = cells.len();
        let words = Tokens::new(line, /* commas_join */ false)
            .filter(|token| !token.is_mark() && token.text != "and");
        cells.extend(words.map(|token| Cell::without_markup(token.text, Separator::LineStart)));
        has_two_columns &= matches!(cells.len() - before, 0 | 2);
    }
    let are_codewords = cells
        .iter()
        .all(|cell| cell.is_bits() && cell.text.len() <= MAX_CODE_LENGTH);
    // `0 10\n1 11` is a table whose symbols are 0 and 1, but the one line `0 1` is a list.
    let is_two_column_table = has_two_columns && cells.len() > 2;
    if cells.is_empty() {
        return Err(document.error_at_end("nothing", "codewords, such as 0 10 11"));
    } else if !are_codewords || is_two_column_table {
        let must_be_prefix_free = false;
        let (table, warnings) = read_codewords(document, requested, must_be_prefix_free)?;
        return Ok(((table.alphabet, table.code), warnings));
    }
    let mut code = Code::with_empty_codewords(cells.len(), Radix::BINARY);
    for (symbol, cell) in Symbol::first(cells.len()).zip(cells) {
        code.assign(symbol, cell.value());
    }
    Ok(((Alphabet::Lettered, code), Vec::new()))
}

/// Reads a table of codewords, and checks that it is prefix-free if `must_be_prefix_free` is set.
fn read_codewords(
    document: &Document,
    requested: &ColumnSelection,
    must_be_prefix_free: bool,
) -> Result<WithWarnings<CodeTable>> {
    document.reject_binary()?;
    let document = &*strip_wrappers(document);
    let sheet = &split_into_sheet(document, &document.text, MAX_SYMBOLS)?;
    let table = Table::find(TableSearch {
        document,
        sheet,
        value_kind: ValueKind::Codes,
        requested,
        is_answer: false,
    })?;
    if !document.text.trim().is_empty() {
        table.require_rows()?;
    }
    let alphabet = table.alphabet()?;
    let code = build_code(&table)?;
    if must_be_prefix_free {
        check_prefixes(&table, &alphabet, &code)?;
    }

    let units = Vec::from_iter(
        code.symbols()
            .filter_map(|symbol| Unit::from_name(&alphabet.name(symbol))),
    );
    let is_encodes = sheet.is_own_format
        && units.len() == table.pairs.len()
        && units.windows(2).all(|two| two[0] < two[1]);
    let mut code_table = CodeTable {
        alphabet,
        code,
        spelled: Vec::new(),
        spelling_warning: None,
        may_be_encode_output: is_encodes,
    };
    code_table.find_spelled(&table, !units.is_empty());
    Ok((code_table, table.into_warnings()?))
}

/// Builds the code from the table's values, rejecting any that is too long or not binary.
fn build_code(table: &Table) -> Result<Code> {
    let document = table.search.document;
    let mut code = Code::with_empty_codewords(table.pairs.len(), Radix::BINARY);
    for (index, (_, cell)) in table.pairs.iter().enumerate() {
        let codeword = cell.value();
        if let Some((offset, c)) = codeword.char_indices().find(|&(_, c)| !is_bit(c)) {
            let location = document.location_of(&codeword[offset..]);
            return Err(location.error(describe_char(c), "a bit, 0 or 1"));
        } else if codeword.len() > MAX_CODE_LENGTH {
            let expected = format!("a code of at most {MAX_CODE_LENGTH} bits");
            return Err(document.unexpected_error(codeword, expected));
        }
        code.assign(Symbol::at(index), codeword);
    }
    Ok(code)
}

/// Rejects a code in which one codeword begins with another, and reports where both are.
fn check_prefixes(table: &Table, alphabet: &Alphabet, code: &Code) -> Result<()> {
    let Some(&clash) = find_prefix_clashes(code).first() else {
        return Ok(());
    };
    let document = table.search.document;
    let location_of = |symbol: Symbol| document.location_of(table.pairs[symbol.index()].1.value());
    let found = format!("that {}", alphabet.describe_clash(clash, code));
    let error = location_of(clash.longer).error(found, "a prefix-free code");
    Err(error.with_hint(format!(
        "the other code is at {}",
        location_of(clash.prefix).0
    )))
}

/// Whether `c` is `0` or `1`.
pub fn is_bit(c: char) -> bool {
    matches!(c, '0' | '1')
}
