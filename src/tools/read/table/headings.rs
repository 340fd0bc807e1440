//! The words by which titles, headers and totals are known.

use super::cells::Cell;

/// Words that head or label one part of a table, in lower case and split by spaces.
#[derive(Clone, Copy)]
pub struct Words(&'static str);

impl Words {
    /// Whether one of the words stands in `cell`, in any case and perhaps in the plural.
    pub fn found_in(self, cell: &Cell) -> bool {
        let text = cell.text.to_lowercase();
        let is_listed = |word: &str| self.0.split(' ').any(|listed| listed == word);
        let mut words = text.split(|c: char| !c.is_alphabetic());
        words.any(|word| is_listed(word) || word.strip_suffix('s').is_some_and(is_listed))
    }
}

/// What a table gives for each symbol.
#[derive(Clone, Copy)]
pub struct Values {
    /// What messages call one of them.
    pub noun: &'static str,
    /// The words that head them.
    pub headings: Words,
}

/// The values of `--input table`.
pub const WEIGHTS: Values = Values {
    noun: "weight",
    headings: Words(
        "weight wt count freq frequency frequencies prob probability probabilities occurrence percent \
         percentage share value anzahl gewicht häufigkeit wahrscheinlichkeit fréquence frecuencia",
    ),
};

/// The values of a code table or an answer.
pub const CODES: Values = Values {
    noun: "code",
    headings: Words("code codeword codewort encoding bitstring binary código"),
};

/// The words that head the symbols.
pub const SYMBOLS: Words = Words(
    "symbol sym letter char character word name item key token outcome buchstabe zeichen lettre letra",
);

/// The words that begin a numbered caption, and the `sep=;` line of Excel.
pub const CAPTIONS: Words = Words("table figure exercise problem example question lab tabelle sep");

/// Whether `cell` is a formula's name for the symbols or their weights: `x`, `p(x)`, `f_i`.
pub fn is_variable(cell: &Cell, letters: &str) -> bool {
    let text = cell.text.to_lowercase();
    let subscript = text.strip_prefix(|c| letters.contains(c));
    subscript.is_some_and(|rest| ["", "i", "_i", "(x)", "(s)", "(i)"].contains(&rest))
}

/// Whether `cell` labels the sum of the weights.
pub fn is_total(cell: &Cell) -> bool {
    let word = cell.text.trim_matches(['*', ':']).to_lowercase();
    ["total", "totals", "grand total", "sum", "summe", "gesamt"].contains(&&*word)
}
