//! Statistics of a code, such as its total cost, average codeword length and entropy.
//!
//! Totals are exact integers. Floating point is used only for figures that are reported.

use super::convention::Radix;
use super::properties::cost;
use crate::lab::tree::Weight;

/// The statistics of one code for one set of weights.
///
/// Lengths, totals and the entropy are measured in digits of the code's radix, which are bits for a
/// binary code.
#[derive(Clone, Copy)]
pub struct Stats {
    /// The size of the alphabet.
    pub symbols: usize,
    /// The sum of the weights.
    pub total_weight: Weight,
    /// The length of the encoded message: the sum of weight × codeword length over all symbols.
    pub total_bits: Weight,
    /// The codeword length of the fixed-length code that this code is compared with. It is the
    /// shortest that suffices for the alphabet, unless [`Self::with_fixed_length`] sets another.
    pub fixed_length: usize,
    /// The length of the message under the fixed-length code.
    pub fixed_bits: Weight,
    /// The weighted mean of the codeword lengths.
    pub average_length: f64,
    /// The Shannon entropy of the weights, which is a lower bound on the average length.
    pub entropy: f64,
    /// The weighted variance of the codeword lengths.
    pub variance: f64,
    /// The length of the shortest codeword.
    pub shortest: usize,
    /// The length of the longest codeword.
    pub longest: usize,
    /// The sum of radix^−length over all codewords. It is 1 if no branch of the tree lacks a child.
    pub kraft_sum: f64,
}

impl Stats {
    /// Computes the statistics from each symbol's weight and codeword length. Returns `None` if the
    /// weights add up to zero, because the averages are then undefined.
    pub fn compute(weights: &[Weight], lengths: &[usize], radix: Radix) -> Option<Self> {
        let total_weight: Weight = weights.iter().copied().sum();
        if total_weight == Weight::ZERO {
            return None;
        }
        let total_bits = cost(weights, lengths);
        let fixed_length = radix.fixed_length(weights.len());
        let share = |weight: Weight| weight.0 as f64 / total_weight.0 as f64;
        let average_length = share(total_bits);
        let longest = *lengths.iter().max()?;

        let mut entropy = 0.0;
        let mut variance = 0.0;
        let mut leaves_at = vec![0u32; longest + 1];
        for (&weight, &length) in weights.iter().zip(lengths) {
            leaves_at[length] += 1;
            if weight > Weight::ZERO {
                let probability = share(weight);
                entropy -= probability * probability.log2();
                variance += probability * (length as f64 - average_length).powi(2);
            }
        }
        // The Kraft sum is accumulated from the deepest level up. For a full tree every partial sum
        // is then a whole number, so the result is exactly 1, with no rounding error.
        let level_up = |below: f64, &leaves: &u32| below / radix.0 as f64 + f64::from(leaves);
        Some(Self {
            symbols: weights.len(),
            total_weight,
            total_bits,
            fixed_length,
            fixed_bits: total_weight.times(fixed_length),
            average_length,
            entropy: entropy / (radix.0 as f64).log2(),
            variance,
            shortest: *lengths.iter().min()?,
            longest,
            kraft_sum: leaves_at.iter().rev().fold(0.0, level_up),
        })
    }

    /// Returns these statistics, compared with a fixed-length code of `length` digits per symbol.
    pub fn with_fixed_length(mut self, length: usize) -> Self {
        self.fixed_length = length;
        self.fixed_bits = self.total_weight.times(length);
        self
    }

    /// Returns the fraction of `other_bits` that this code saves: 0.25 if it takes 75 bits and
    /// `other_bits` is 100. The result is negative if this code takes more.
    pub fn saving_compared_to(&self, other_bits: Weight) -> f64 {
        (other_bits.0 as i128 - self.total_bits.0 as i128) as f64 / other_bits.0 as f64
    }

    /// Returns the entropy divided by the average length, which is 1 for a code that wastes
    /// nothing.
    pub fn efficiency(&self) -> f64 {
        self.entropy / self.average_length
    }
}
