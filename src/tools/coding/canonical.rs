//! Builds canonical Huffman codes, in which the codewords are determined by their lengths alone.

use super::code::{Code, CodeError, MAX_CODE_LENGTH};
use super::convention::Radix;
use crate::lab::tree::Symbol;

/// Builds the canonical code that has the given codeword `lengths`.
///
/// Symbols are sorted by length and then in alphabet order. The first gets all zeros, and each
/// later one gets the previous codeword plus one, padded with zeros to its length. For example, the
/// binary lengths 2, 1, 2 give `10`, `0`, `11`.
///
/// A length of 0 leaves its symbol without a codeword. The lengths must satisfy Kraft's inequality,
/// which means that some prefix-free code has them.
pub fn canonical_code(lengths: &[usize], radix: Radix) -> Result<Code, CodeError> {
    if lengths.iter().any(|&length| length > MAX_CODE_LENGTH) {
        return Err(CodeError::TooLong);
    }
    let mut symbols: Vec<Symbol> = Symbol::first(lengths.len())
        .filter(|symbol| lengths[symbol.index()] > 0)
        .collect();
    symbols.sort_by_key(|symbol| lengths[symbol.index()]);

    let mut code = Code::with_empty_codewords(lengths.len(), radix);
    let mut codeword = String::new();
    for symbol in symbols {
        // Add one to the previous codeword: increment the last digit that is not the highest, and
        // drop the digits after it. The loop below pads the result with zeros.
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
