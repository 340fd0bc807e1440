//! The extension of a source: sequences of its symbols, coded as one.

use super::alphabet::Alphabet;
use super::notation::{gcd, Notation, Style};
use super::Problem;
use crate::lab::weights::{Symbol, Weight};
use crate::tools::coding::weights::MAX_SYMBOLS;

/// The most bytes that the names of all blocks may take.
const MAX_NAME_BYTES: usize = 1 << 30;

/// Why a problem has no blocks of some length.
#[derive(Debug, PartialEq, Eq)]
pub enum NoBlocks {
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
pub fn blocks(problem: &Problem, length: u32) -> Result<Problem, NoBlocks> {
    let common = problem
        .weights
        .iter()
        .fold(0, |common, weight| gcd(common, weight.0));
    if common == 0 {
        return Err(NoBlocks::NoShares);
    }
    let shares = Vec::from_iter(problem.weights.iter().map(|weight| weight.0 / common));
    let count = shares
        .len()
        .checked_pow(length)
        .filter(|&count| count <= MAX_SYMBOLS);
    let count = count.ok_or(NoBlocks::TooMany)?;
    let scale = shares.iter().sum::<u128>().checked_pow(length);
    let scale = scale
        .filter(|&scale| scale <= Weight::MAX.0)
        .ok_or(NoBlocks::TooFine)?;

    let names = Vec::from_iter(
        problem
            .symbols()
            .map(|symbol| problem.alphabet.name(symbol)),
    );
    let name_bytes: usize = names.iter().map(|name| name.len() + 2).sum();
    if name_bytes.saturating_mul(count / names.len() * length as usize) > MAX_NAME_BYTES {
        return Err(NoBlocks::TooWordy);
    }
    // Names of different lengths could run together into the same block.
    let width = |name: &[u8]| String::from_utf8_lossy(name).chars().count();
    let is_even = names.iter().all(|name| width(name) == width(&names[0]));
    let joint = if is_even { "" } else { "·" };

    let members = |block: usize| {
        let digit = move |place, radix: usize| block / radix.pow(place) % radix;
        let radix = shares.len();
        (0..length)
            .rev()
            .map(move |place| Symbol::at(digit(place, radix)))
    };
    let name = |block| {
        Vec::from_iter(members(block).map(|symbol| &*names[symbol.index()])).join(joint.as_bytes())
    };
    let weight = |block| {
        Weight(
            members(block)
                .map(|symbol| shares[symbol.index()])
                .product(),
        )
    };

    let fractions = Notation {
        scale,
        style: Style::Fraction { reduced: true },
    };
    let notation = match problem.notation.style {
        Style::Decimal { .. } | Style::Percent { .. } if fractions.is_decimal(Weight(1)) => {
            Notation {
                scale,
                ..Notation::WHOLE
            }
        }
        _ => fractions,
    };
    let alphabet: Alphabet = (0..count).map(name).collect();
    Ok(Problem::new(
        alphabet,
        (0..count).map(weight).collect(),
        notation,
    ))
}
