//! The extension of a source: sequences of its symbols, coded as one.

use super::notation::{gcd, Notation, NumberStyle};
use super::Problem;
use crate::lab::tree::Weight;
use crate::tools::coding::weights::MAX_SYMBOLS;

/// The most bytes that the names of all blocks may take.
const MAX_NAME_BYTES: usize = 1 << 30;

/// Why a problem has no blocks of some length.
#[derive(Debug, PartialEq, Eq)]
pub enum BlockError {
    /// The weights add up to zero, so they have no shares.
    NoShares,
    /// There would be more than [`MAX_SYMBOLS`].
    TooMany,
    /// Their common denominator would pass [`Weight::MAX`].
    TooFine,
    /// Their names would take more than 1 GiB.
    TooWordy,
}

/// Every sequence of `length` symbols, in dictionary order, weighted by the product of their
/// shares. The limits are checked before anything is built.
pub fn blocks(problem: &Problem, length: u32) -> Result<Problem, BlockError> {
    let weights = || problem.weights.iter().map(|weight| weight.0);
    let common = weights().fold(0, gcd);
    if common == 0 {
        return Err(BlockError::NoShares);
    }
    let shares = Vec::from_iter(weights().map(|weight| weight / common));
    let power = |base: u128, most| base.checked_pow(length).filter(|&power| power <= most);
    let count =
        power(shares.len() as u128, MAX_SYMBOLS as u128).ok_or(BlockError::TooMany)? as usize;
    let scale = power(shares.iter().sum(), Weight::MAX.0).ok_or(BlockError::TooFine)?;

    let names = Vec::from_iter(problem.symbols().map(|it| problem.alphabet.name(it)));
    let name_bytes: usize = names.iter().map(|name| name.len() + 2).sum();
    if name_bytes.saturating_mul(count / names.len() * length as usize) > MAX_NAME_BYTES {
        return Err(BlockError::TooWordy);
    }
    // Names of different lengths could run together into the same block.
    let width = |name: &[u8]| String::from_utf8_lossy(name).chars().count();
    let is_even = names.iter().all(|name| width(name) == width(&names[0]));
    let joint = if is_even { "" } else { "·" }.as_bytes();

    // A block's number, written in the base of the alphabet, spells its symbols.
    let base = shares.len();
    let members = |block: usize| (0..length).rev().map(move |at| block / base.pow(at) % base);
    let name = |block| Vec::from_iter(members(block).map(|index| &*names[index])).join(joint);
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

/// Decimals if the `factors` were and the products can be, or else fractions.
fn notation_of_products(factors: Notation, scale: u128) -> Notation {
    let style = NumberStyle::Fraction { reduced: true };
    let fractions = Notation { scale, style };
    match factors.style {
        NumberStyle::Decimal { .. } | NumberStyle::Percent { .. }
            if fractions.is_decimal(Weight(1)) =>
        {
            Notation {
                scale,
                ..Notation::WHOLE
            }
        }
        _ => fractions,
    }
}
