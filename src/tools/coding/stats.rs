//! What a code costs. Floating point is for the report only; totals are exact.

use super::convention::Radix;
use super::properties::cost;
use crate::lab::tree::Weight;

/// The figures of one code for one set of weights, in digits of its radix.
#[derive(Clone, Copy, Debug)]
pub struct Stats {
    /// The size of the alphabet.
    pub symbols: usize,
    /// The sum of the weights.
    pub total_weight: Weight,
    /// The sum of weight × length.
    pub total_bits: Weight,
    /// The length of a fixed-length code for the alphabet: the shortest, unless another is asked for.
    pub fixed_length: usize,
    /// What that code would cost.
    pub fixed_bits: Weight,
    /// The weighted mean of the lengths.
    pub average_length: f64,
    /// Shannon's bound, below which no average length can go.
    pub entropy: f64,
    /// The weighted variance of the lengths.
    pub variance: f64,
    /// The length of the shortest codeword.
    pub shortest: usize,
    /// The length of the longest codeword.
    pub longest: usize,
    /// The sum of radix^−length, which is 1 for a full tree.
    pub kraft_sum: f64,
}

impl Stats {
    /// The figures, unless the weights add up to zero, which leaves nothing to average.
    pub fn of(weights: &[Weight], lengths: &[usize], radix: Radix) -> Option<Self> {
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
        // Level by level from the bottom, where a full tree has only whole numbers to round.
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

    /// The figures beside a fixed code of another `length`.
    pub fn with_fixed_length(mut self, length: usize) -> Self {
        self.fixed_length = length;
        self.fixed_bits = self.total_weight.times(length);
        self
    }

    /// The part of `other_bits` that the code saves; negative if it costs more.
    pub fn saving_on(&self, other_bits: Weight) -> f64 {
        (other_bits.0 as i128 - self.total_bits.0 as i128) as f64 / other_bits.0 as f64
    }

    /// The entropy as a part of the average length.
    pub fn efficiency(&self) -> f64 {
        self.entropy / self.average_length
    }
}
