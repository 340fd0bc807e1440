//! Canonical codes, which follow from the lengths of their codewords alone.

use super::code::{Code, CodeTooLong, MAX_CODE_LENGTH};
use super::weights::Symbol;

/// Counts codewords out in binary, in order of length and then of the alphabet.
///
/// A length of 0 leaves its symbol without a codeword. The lengths must not be
/// [overfull](super::checks::Fill::Overfull).
pub fn canonical_code(lengths: &[usize]) -> Result<Code, CodeTooLong> {
    if lengths.iter().any(|&length| length > MAX_CODE_LENGTH) {
        return Err(CodeTooLong);
    }
    let mut symbols: Vec<Symbol> = Symbol::first(lengths.len())
        .filter(|symbol| lengths[symbol.index()] > 0)
        .collect();
    symbols.sort_by_key(|symbol| lengths[symbol.index()]);

    let mut code = Code::blank(lengths.len());
    let mut codeword = String::new();
    for symbol in symbols {
        // Adding one turns the last 0 into a 1, and all that follows it into 0s.
        if let Some(last_zero) = codeword.bytes().rposition(|digit| digit == b'0') {
            codeword.truncate(last_zero);
            codeword.push('1');
        }
        while codeword.len() < lengths[symbol.index()] {
            codeword.push('0');
        }
        code.assign(symbol, &codeword);
    }
    Ok(code)
}
