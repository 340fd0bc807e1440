//! Tables of codewords: what `huffman codes` prints, or what is typed from a book.

use super::cells::{rows, Cell, Row};
use super::headings::{Words, CODES, SYMBOLS, WEIGHTS};
use super::layout::{alphabet_of, pairs, Pair};
use crate::lab::error::Result;
use crate::lab::spelling::describe;
use crate::lab::weights::Symbol;
use crate::tools::coding::checks::{clashes, Clash};
use crate::tools::coding::code::{Code, MAX_CODE_LENGTH};
use crate::tools::problem::alphabet::Alphabet;
use crate::tools::problem::escape::{escape, quote, unescape};
use crate::tools::read::document::Document;

/// A prefix-free code with the names of its symbols.
pub struct CodeTable {
    /// The symbols, in the table's order.
    pub alphabet: Alphabet,
    /// Their codewords.
    pub code: Code,
}

impl CodeTable {
    /// Each symbol under its name.
    pub fn names(&self) -> impl Iterator<Item = (std::borrow::Cow<'_, [u8]>, Symbol)> {
        self.code
            .symbols()
            .map(|symbol| (self.alphabet.name(symbol), symbol))
    }

    /// The table with its names in upper case, unless that would make two of them the same.
    pub fn in_upper_case(self) -> Self {
        let names = self
            .code
            .iter()
            .map(|(symbol, _)| self.alphabet.name(symbol));
        let names = Vec::from_iter(names.map(|name| name.to_ascii_uppercase()));
        if std::collections::HashSet::<_>::from_iter(&names).len() < names.len() {
            return self;
        }
        Self {
            alphabet: names.into_iter().collect(),
            ..self
        }
    }
}

/// Reads the table in `document`, which may have no rows.
pub fn read_code_table(document: &Document) -> Result<crate::tools::read::Noted<CodeTable>> {
    let pairs = code_pairs(document)?;
    if pairs.is_empty() && !document.text.trim().is_empty() {
        return Err(document.ends_early("no rows", "symbols with codes, such as A 01"));
    }
    let alphabet = alphabet_of(document, &pairs)?;
    let mut code = Code::blank(pairs.len(), Default::default());
    for (symbol, Pair { value, .. }) in Symbol::first(pairs.len()).zip(&pairs) {
        if let Some((offset, c)) = value.char_indices().find(|&(_, c)| !is_bit(c)) {
            return Err(document
                .place_of(&value[offset..])
                .error(describe(c), "a bit, 0 or 1"));
        } else if value.len() > MAX_CODE_LENGTH {
            return Err(
                document.unexpected(value, format!("a code of at most {MAX_CODE_LENGTH} bits"))
            );
        }
        code.assign(symbol, value);
    }
    if let Some(&Clash { prefix, longer }) = clashes(&code).first() {
        let [short, long] = [prefix, longer].map(|symbol| pairs[symbol.index()].value);
        let found = format!(
            "that the code {} of {} {} the code {} of {}",
            quote(long),
            alphabet.label(longer),
            if short == long {
                "equals"
            } else {
                "begins with"
            },
            quote(short),
            alphabet.label(prefix),
        );
        let error = document.place_of(long).error(found, "a prefix-free code");
        return Err(error.hint(format!(
            "the other code stands at {}",
            document.place_of(short).0
        )));
    }
    Ok((CodeTable { alphabet, code }, document.notes.take()))
}

/// Whether `c` is `0` or `1`.
pub fn is_bit(c: char) -> bool {
    matches!(c, '0' | '1')
}

/// The symbols of `document` with what stands for their codes, not yet checked.
pub fn code_pairs(document: &Document) -> Result<Vec<Pair<'_>>> {
    // The program's own formats are read without any guessing, whatever the symbols are.
    if let Some(pairs) = [' ', ':']
        .into_iter()
        .find_map(|gap| as_printed(&document.text, gap))
    {
        return Ok(pairs);
    }
    let mut rows = rows(&document.text);
    if rows.iter().any(|row| is_labelled(row, CODES.headings)) {
        rows.retain(|row| !is_labelled(row, WEIGHTS.headings));
    }
    let mut in_body = false;
    rows.retain(|row| {
        let is_subtitle = in_body && is_subtitle(row);
        in_body |= matches!(&row.filled()[..], [symbol, value] if symbol.is_single() && value.is_numeric());
        !is_subtitle
    });
    pairs(document, &rows, CODES)
}

fn as_printed(text: &str, gap: char) -> Option<Vec<Pair<'_>>> {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let pairs = lines.map(|line| {
        let (label, value) = line.rsplit_once(gap)?;
        let is_printed = !label.is_empty()
            && escape(&unescape(label)) == label
            && value.starts_with(|c: char| c.is_ascii_digit())
            && value
                .chars()
                .all(|c| c.is_ascii_digit() || "./%".contains(c));
        is_printed.then_some(Pair {
            symbol: Cell::bare(label),
            value,
        })
    });
    pairs.collect()
}

/// Whether `row` is a label and then numbers, as where a book sets symbols, weights and
/// codewords in three rows.
fn is_labelled(row: &Row, label: Words) -> bool {
    matches!(&row.filled()[..], [first, .., a, b] if label.found_in(first) && a.is_numeric() && b.is_numeric())
}

/// Whether `row` is like the `Codes:` that a program may print between its two lists.
fn is_subtitle(row: &Row) -> bool {
    let cells = row.filled();
    let has = |words: Words| cells.iter().any(|cell| words.found_in(cell));
    let could_be_row = cells.len() == 2 && !row.line.ends_with(':') && !has(SYMBOLS);
    has(CODES.headings)
        && !could_be_row
        && !cells[0].is_single()
        && !cells.iter().any(Cell::is_numeric)
}
