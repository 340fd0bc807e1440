//! Canonical codes, which follow from the lengths of their codewords alone.

use super::code::{Code, CodeError, MAX_CODE_LENGTH};
use super::convention::Radix;
use crate::lab::tree::Symbol;

/// Counts codewords out in `radix`, in order of length and then of the alphabet.
///
/// A length of 0 leaves its symbol without a codeword. The lengths must not be
/// [overfull](super::properties::Fill::Overfull).
pub fn canonical_code(lengths: &[usize], radix: Radix) -> Result<Code, CodeError> {
    if lengths.iter().any(|&length| length > MAX_CODE_LENGTH) {
        return Err(CodeError::TooLong);
    }
    let mut symbols: Vec<Symbol> = Symbol::first(lengths.len())
        .filter(|symbol| lengths[symbol.index()] > 0)
        .collect();
    symbols.sort_by_key(|symbol| lengths[symbol.index()]);

    let mut code = Code::blank(lengths.len(), radix);
    let mut codeword = String::new();
    for symbol in symbols {
        // Adding one raises the last digit that can be raised, and turns the rest into 0s.
        let highest = b'0' + radix.0 as u8 - 1;
        if let Some(last) = codeword.bytes().rposition(|digit| digit < highest) {
            let raised = codeword.as_bytes()[last] + 1;
            codeword.truncate(last);
            codeword.push(raised.into());
        }
        while codeword.len() < lengths[symbol.index()] {
            codeword.push('0');
        }
        code.assign(symbol, &codeword);
    }
    Ok(code)
}
