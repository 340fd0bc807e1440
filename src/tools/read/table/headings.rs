//! Words that commonly appear in headings, titles and totals. They help to choose among columns and
//! to tell such lines from data. The lists are mostly English, with some German, French and
//! Spanish, so a table that needs them may be rejected in another language.

use super::cell::Cell;

/// A list of lower-case words, separated by spaces.
#[derive(Clone, Copy)]
pub struct WordList(&'static str);

impl WordList {
    /// Checks whether `text` contains a listed word, ignoring case and a plural `s`. For example,
    /// `count` is found in `Letter Counts` but not in `country`.
    pub fn matches_word_in(self, text: &str) -> bool {
        let is_listed = |word: &str| self.0.split(' ').any(|listed| listed == word);
        // Headings are short, so the first 100 characters suffice and a huge cell stays cheap.
        let text = String::from_iter(text.chars().take(100)).to_lowercase();
        let mut words = text.split(|c: char| !c.is_alphabetic());
        words.any(|word| is_listed(word) || word.strip_suffix('s').is_some_and(is_listed))
    }
}

/// Words in the heading of a column of weights.
pub const WEIGHTS: WordList = WordList(
    "weight wt count freq frequency frequencies prob probability probabilities occurrence percent \
     percentage share anzahl gewicht häufigkeit wahrscheinlichkeit fréquence frecuencia",
);

/// Words in the heading of a column of codewords.
pub const CODES: WordList =
    WordList("code codeword codewort encoding bitstring binary código huffman");

/// Words in the heading of a column of symbols.
pub const SYMBOLS: WordList = WordList(
    "symbol sym letter char character alphabet word name item key token outcome buchstabe zeichen \
     lettre letra",
);

/// Words that rule a column out despite its other words, as in `Cumulative frequency` or
/// `Code length`.
const QUALIFIERS: WordList = WordList("cumulative cum ascii unicode fixed length len rank");

/// Words that begin a numbered title or caption, such as `Table 2`.
pub const CAPTIONS: WordList =
    WordList("table figure exercise problem example question lab homework assignment tabelle");

/// Words that label a sum. `σ` is the lower case of `Σ`.
pub const TOTALS: WordList = WordList("total sum summe gesamt σ");

/// Words for a row that stands for all unlisted symbols. Such a row is data and not a total.
pub const OTHERS: WordList = WordList("other rest");

/// The words that label the bits of a message.
pub const MESSAGES: WordList =
    WordList("bit bitstring bitstream encoded message output compressed");

/// Names that books give to characters that are hard to print.
pub const CHARACTER_NAMES: WordList =
    WordList("space spc sp blank newline nl lf cr tab eof eol end comma period esc escape");

/// What a table gives for each symbol.
#[derive(Clone, Copy, PartialEq)]
pub enum ValueKind {
    /// Counts or probabilities.
    Weights,
    /// Codewords.
    Codes,
}

impl ValueKind {
    /// Returns the word that messages use for one value.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Weights => "weight",
            Self::Codes => "code",
        }
    }

    /// Describes a valid value, for the "expected ..." part of an error.
    pub fn expected_description(self) -> &'static str {
        match self {
            Self::Weights => "a weight such as 15, 0.35, 35% or 1/8",
            Self::Codes => "a code of 0s and 1s",
        }
    }

    /// Rates `heading` as the heading of this kind of value. For weights, `Count` scores 2
    /// (certain), `p(x)` or `Value` 1 (likely), an unknown word 0, and `Code` or `Cumulative count`
    /// -1 (something else).
    pub fn score(self, heading: &str) -> i8 {
        let (own, other) = match self {
            Self::Weights => (WEIGHTS, CODES),
            Self::Codes => (CODES, WEIGHTS),
        };
        let is_vague = is_weight_variable(heading) || WordList("value").matches_word_in(heading);
        // `Variable-length code` heads codewords, although `length` is a qualifier.
        let is_variable_length =
            self != Self::Weights && WordList("variable").matches_word_in(heading);
        match self {
            _ if QUALIFIERS.matches_word_in(heading) && !is_variable_length => -1,
            _ if own.matches_word_in(heading) => 2,
            _ if other.matches_word_in(heading) => -1,
            Self::Weights => is_vague.into(),
            Self::Codes => -i8::from(is_vague),
        }
    }
}

/// Checks whether `text` contains a heading word for weights or codes, such as `Frequency`.
pub fn has_value_heading_word(text: &str) -> bool {
    WEIGHTS.matches_word_in(text) || CODES.matches_word_in(text)
}

/// Whether `text` is what formulas call a probability, frequency or weight: `p`, `p(x)`, `f_i`.
pub fn is_weight_variable(text: &str) -> bool {
    is_variable(text, ['p', 'f', 'w'])
}

/// Whether `text` is what formulas call a symbol: `x`, `s_k`.
pub fn is_symbol_variable(text: &str) -> bool {
    is_variable(text, ['x', 's'])
}

/// Checks whether `text` is one of `letters`, alone or with a subscript or argument: for `p`, that
/// includes `P`, `pi`, `p_k` and `p(x)`.
fn is_variable<const N: usize>(text: &str, letters: [char; N]) -> bool {
    let subscript = text.strip_prefix(|c: char| letters.contains(&c.to_ascii_lowercase()));
    subscript.is_some_and(|rest| ["", "i", "k"].contains(&rest) || rest.starts_with(['(', '_']))
}

/// Checks whether `cells`, which contain no numbers, are a header and not a row with a malformed
/// value. A header has a known word (`Symbol Count`), a formula (`x p(x)`), or begins and ends with
/// words in any language (`Znak Liczba`).
pub fn is_header(cells: &[&Cell]) -> bool {
    let [first, .., last] = cells else {
        return false;
    };
    let is_known = |cell: &&Cell| {
        cell.is_word() && (has_value_heading_word(cell.text) || SYMBOLS.matches_word_in(cell.text))
    };
    let is_formula = |cell: &&Cell| {
        is_weight_variable(cell.text) && (cell.is_word() || is_symbol_variable(first.text))
    };
    // One or two ASCII letters could be a mistyped number, like `lO` for `10`.
    let letters = last.text.matches(char::is_alphabetic).count();
    let ends_in_word = letters > 2 || !last.text.is_ascii() || last.text.contains('%');
    let has_digit = cells
        .iter()
        .any(|cell| cell.text.contains(char::is_numeric));
    let looks_like_headings = first.is_word() && ends_in_word && !has_digit;
    cells.iter().any(is_known) || cells[1..].iter().any(is_formula) || looks_like_headings
}
