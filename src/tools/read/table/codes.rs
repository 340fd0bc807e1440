//! Tables of codewords: what `huffman codes` prints, or what is typed from a book.

use std::borrow::Cow;
use std::collections::HashSet;

use super::cell::{Cell, Gap};
use super::choose::Columns;
use super::find::{sheet_of, Table};
use super::headings::Values;
use super::rules::RULES;
use crate::lab::tree::Symbol;
use crate::tools::coding::checks::{clashes, Clash};
use crate::tools::coding::code::{Code, MAX_CODE_LENGTH};
use crate::tools::coding::convention::Radix;
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::error::Noted;
use crate::tools::error::{Result, Warning};
use crate::tools::problem::alphabet::Alphabet;
use crate::tools::problem::unit::Unit;
use crate::tools::read::document::Document;
use crate::tools::read::tokens::Tokens;
use crate::tools::spelling::describe;
use crate::tools::spelling::quote;

/// A prefix-free code with the names of its symbols.
pub struct CodeTable {
    /// The symbols, in the table's order.
    pub alphabet: Alphabet,
    /// Their codewords.
    pub code: Code,
    /// The symbols whose names spell a character, such as `space`, with that character.
    spelled: Vec<(Symbol, u8)>,
    /// What to say if a name may or may not be meant to spell a character.
    doubt: Option<Warning>,
    /// Whether `encode` could have printed it: in its format, and in the order of code points.
    pub is_encodes: bool,
}

/// The character that `name` spells in a table of single characters.
pub fn spelled_character(name: &[u8]) -> Option<u8> {
    let name = String::from_utf8_lossy(name.get(..16).unwrap_or(name)).to_lowercase();
    match name.trim_matches(['<', '>', '(', ')', '[', ']']) {
        "space" | "spc" | "blank" | "␣" => Some(b' '),
        "newline" | "new line" | "line feed" | "linefeed" => Some(b'\n'),
        "tab" => Some(b'\t'),
        _ => None,
    }
}

impl CodeTable {
    /// Each symbol under its name, and also under the character that its name spells.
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

    /// The table with each name that spells a character replaced by it, as a message has it.
    pub fn for_message(mut self) -> Noted<Self> {
        let name = |symbol| match self.spelled.iter().find(|&&(spelled, _)| spelled == symbol) {
            Some(&(_, byte)) => vec![byte].into(),
            None => self.alphabet.name(symbol),
        };
        if !self.spelled.is_empty() {
            self.alphabet = self.code.symbols().map(name).collect();
        }
        let warnings = Vec::from_iter(self.doubt.take());
        (self, warnings)
    }

    /// The table with its names in upper case, unless that would make two of them the same.
    pub fn in_upper_case(self) -> Self {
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

/// Reads the table in `document`, which may be empty.
pub fn read_code_table(document: &Document, requested: &Columns) -> Result<Noted<CodeTable>> {
    read_codewords(document, requested, true)
}

/// Codewords with or without names, which need not be prefix-free; at least one.
pub fn read_any_code(document: &Document, requested: &Columns) -> Result<Noted<(Alphabet, Code)>> {
    let words = |text| Tokens::new(text, false).filter(|it| !it.is_mark() && it.text != "and");
    let all: Vec<_> = document
        .text
        .lines()
        .flat_map(words)
        .map(|it| Cell::unpacked(it.text, Gap::Edge))
        .collect();
    let mut rows = document
        .text
        .lines()
        .map(|line| words(line).count())
        .filter(|&count| count > 0);
    let is_table = all.len() > 2 && rows.all(|count| count == 2);
    if all.is_empty() {
        return Err(document.ends_early("nothing", "codewords, such as 0 10 11"));
    } else if is_table
        || !all
            .iter()
            .all(|it| it.is_bits() && it.text.len() <= MAX_CODE_LENGTH)
    {
        let (table, warnings) = read_codewords(document, requested, false)?;
        return Ok(((table.alphabet, table.code), warnings));
    }
    let mut code = Code::blank(all.len(), Radix::BINARY);
    for (symbol, cell) in Symbol::first(all.len()).zip(all) {
        code.assign(symbol, cell.value());
    }
    Ok(((Alphabet::Lettered, code), Vec::new()))
}

/// A codeword may begin with another unless the code `must_be_prefix_free`.
fn read_codewords(
    document: &Document,
    requested: &Columns,
    must_be_prefix_free: bool,
) -> Result<Noted<CodeTable>> {
    document.refuse_binary()?;
    let sheet = sheet_of(document, &document.text, MAX_SYMBOLS, RULES)?;
    let table = Table::find(document, &sheet, Values::Codes, requested, RULES)?;
    if !document.text.trim().is_empty() {
        table.require_rows()?;
    }
    let alphabet = table.alphabet()?;
    let code = code_of(&table)?;
    if must_be_prefix_free {
        check_prefixes(&table, &alphabet, &code)?;
    }

    let units = || {
        code.symbols()
            .map(|symbol| Unit::named(&alphabet.name(symbol)))
    };
    let is_encodes = sheet.is_printed
        && units().all(|unit| unit.is_some())
        && units().zip(units().skip(1)).all(|(a, b)| a < b);
    let written = |symbol: Symbol| table.pairs[symbol.index()].0.text;
    let (mut spelled, word) = spelled_symbols(&alphabet, &code);
    spelled.retain(|&(symbol, _)| !written(symbol).starts_with('\\'));
    let doubt = spelled.first().and_then(|&(name, _)| {
        let reading = match word {
            None if is_encodes => {
                r"is read as the space; write \u{2423} for the sign itself".to_owned()
            }
            Some(word) if units().any(|it| it.is_some()) => format!(
                "is read as a word, like {}, and not as a character",
                quote(written(word))
            ),
            _ => return None,
        };
        Some(document.remark(written(name), &reading))
    });
    spelled.retain(|_| word.is_none());
    let read = CodeTable {
        alphabet,
        code,
        spelled,
        doubt,
        is_encodes,
    };
    Ok((read, table.into_warnings()))
}

fn code_of(table: &Table) -> Result<Code> {
    let document = table.search.document;
    let mut code = Code::blank(table.pairs.len(), Radix::BINARY);
    for (index, (_, cell)) in table.pairs.iter().enumerate() {
        let codeword = cell.value();
        if let Some((offset, c)) = codeword.char_indices().find(|&(_, c)| !is_bit(c)) {
            let place = document.place_of(&codeword[offset..]);
            return Err(place.error(describe(c), "a bit, 0 or 1"));
        } else if codeword.len() > MAX_CODE_LENGTH {
            let expected = format!("a code of at most {MAX_CODE_LENGTH} bits");
            return Err(document.unexpected(codeword, expected));
        }
        code.assign(Symbol::at(index), codeword);
    }
    Ok(code)
}

fn check_prefixes(table: &Table, alphabet: &Alphabet, code: &Code) -> Result<()> {
    let Some(&Clash { prefix, longer }) = clashes(code).first() else {
        return Ok(());
    };
    let written = |symbol: Symbol| table.pairs[symbol.index()].1.value();
    let place = |symbol| table.search.document.place_of(written(symbol));
    let named = |it| format!("the code {} of {}", quote(written(it)), alphabet.label(it));
    let relation = match written(prefix) == written(longer) {
        true => "equals",
        false => "begins with",
    };
    let found = format!("that {} {relation} {}", named(longer), named(prefix));
    let error = place(longer).error(found, "a prefix-free code");
    Err(error.hint(format!("the other code stands at {}", place(prefix).0)))
}

/// The names that spell a character which has no row of its own, and the first name that is a
/// word. They spell it only if there is none.
fn spelled_symbols(alphabet: &Alphabet, code: &Code) -> (Vec<(Symbol, u8)>, Option<Symbol>) {
    let (mut spelled, mut word) = (Vec::new(), None);
    for symbol in code.symbols() {
        let name = alphabet.name(symbol);
        match (name.len() > 1).then(|| spelled_character(&name)).flatten() {
            Some(byte) => spelled.push((symbol, byte)),
            None if Unit::named(&name).is_some() || name.eq_ignore_ascii_case(b"eof") => {}
            None => word = word.or(Some(symbol)),
        }
    }
    spelled.retain(|&(_, byte)| {
        code.symbols()
            .all(|symbol| *alphabet.name(symbol) != [byte])
    });
    (spelled, word)
}

/// Whether `c` is `0` or `1`.
pub fn is_bit(c: char) -> bool {
    matches!(c, '0' | '1')
}
