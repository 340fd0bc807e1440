//! Block coding (`--block`), which textbooks call the extension of a source.
//!
//! A block is a fixed-length sequence of symbols that is coded as one symbol. For example, A = 3/4
//! and B = 1/4 in blocks of two give AA = 9/16, AB = 3/16, BA = 3/16 and BB = 1/16.

use super::notation::{gcd, Notation, NumberStyle};
use super::Problem;
use crate::lab::tree::Weight;
use crate::tools::coding::weights::MAX_SYMBOLS;

/// The most bytes that the names of all blocks may take, so that long names cannot exhaust memory.
const MAX_NAME_BYTES: usize = 1 << 30;

/// The reason why the blocks of a problem cannot be built.
pub enum BlockError {
    /// All the weights are zero, so the symbols have no probabilities.
    AllWeightsZero,
    /// There would be more than [`MAX_SYMBOLS`] blocks.
    TooManyBlocks,
    /// The common denominator of the blocks' probabilities would exceed [`Weight::MAX`].
    DenominatorTooLarge,
    /// The blocks' names would take more than 1 GiB.
    NamesTooLong,
}

/// Builds the problem whose symbols are all the sequences of `length` symbols of `problem`, in
/// dictionary order. A block's weight is the product of its symbols' probabilities. The size limits
/// are checked before any block is built.
pub fn build_blocks(problem: &Problem, length: u32) -> Result<Problem, BlockError> {
    let weights = || problem.weights.iter().map(|weight| weight.0);
    let common = weights().fold(0, gcd);
    if common == 0 {
        return Err(BlockError::AllWeightsZero);
    }
    // Dividing by the common factor keeps the products as small as possible.
    let shares = Vec::from_iter(weights().map(|weight| weight / common));
    let power = |base: u128, limit| base.checked_pow(length).filter(|&power| power <= limit);
    let count =
        power(shares.len() as u128, MAX_SYMBOLS as u128).ok_or(BlockError::TooManyBlocks)? as usize;
    let scale = power(shares.iter().sum(), Weight::MAX.0).ok_or(BlockError::DenominatorTooLarge)?;

    let names = Vec::from_iter(
        problem
            .symbols()
            .map(|symbol| problem.alphabet.name(symbol)),
    );
    // The 2 extra bytes are for the separator `·`. Each name is used `count / names.len()` times at
    // each position of a block.
    let name_bytes: usize = names.iter().map(|name| name.len() + 2).sum();
    if name_bytes.saturating_mul(count / names.len() * length as usize) > MAX_NAME_BYTES {
        return Err(BlockError::NamesTooLong);
    }
    // Names of different lengths need a separator, or `A` + `AA` and `AA` + `A` would look alike.
    let width = |name: &[u8]| String::from_utf8_lossy(name).chars().count();
    let has_equal_widths = names.iter().all(|name| width(name) == width(&names[0]));
    let separator = if has_equal_widths { "" } else { "·" }.as_bytes();

    // The digits of a block's index, written in this base, are the indexes of its symbols.
    let base = shares.len();
    let members = |block: usize| {
        (0..length)
            .rev()
            .map(move |position| block / base.pow(position) % base)
    };
    let name = |block| Vec::from_iter(members(block).map(|index| &*names[index])).join(separator);
    let weight = |block| Weight(members(block).map(|index| shares[index]).product());
    let alphabet = (0..count).map(name);
    let weights = (0..count).map(weight);
    let notation = notation_of_products(problem.notation, scale);
    Ok(Problem::new(
        alphabet.collect(),
        weights.collect(),
        notation,
    ))
}

/// Chooses the notation for the blocks' weights, whose denominator is `scale`. It is decimal if the
/// original weights were written as decimals or percentages (`factors`) and 1/`scale` is a
/// terminating decimal. Otherwise it is reduced fractions.
fn notation_of_products(factors: Notation, scale: u128) -> Notation {
    let style = NumberStyle::Fraction { reduced: true };
    let fractions = Notation { scale, style };
    match factors.style {
        NumberStyle::Decimal { .. } | NumberStyle::Percent { .. }
            if fractions.is_terminating(Weight(1)) =>
        {
            Notation {
                scale,
                ..Notation::WHOLE
            }
        }
        _ => fractions,
    }
}
