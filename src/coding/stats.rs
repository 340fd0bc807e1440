//! What a code costs. Floating point is for the report only; totals are exact.

use super::checks::cost;
use super::limited::fixed_length;
use super::weights::Weight;

/// The figures of one code for one set of weights. Averages are in bits per symbol.
#[derive(Clone, Copy, Debug)]
pub struct Stats {
    /// The size of the alphabet.
    pub symbols: usize,
    /// The sum of the weights.
    pub total_weight: Weight,
    /// The sum of weight × length.
    pub total_bits: Weight,
    /// The length of a fixed-length code for the alphabet; at least 1.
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
    /// The part of `fixed_bits` that is saved; negative if the code costs more.
    pub saving: f64,
}

impl Stats {
    /// The figures, unless the weights add up to zero, which leaves nothing to average.
    pub fn of(weights: &[Weight], lengths: &[usize]) -> Option<Self> {
        let total_weight: Weight = weights.iter().copied().sum();
        if total_weight == Weight::ZERO {
            return None;
        }
        let total_bits = cost(weights, lengths);
        let fixed_length = fixed_length(weights.len());
        let fixed_bits = total_weight.times(fixed_length);
        let share = |weight: Weight| weight.0 as f64 / total_weight.0 as f64;
        let average_length = share(total_bits);

        let (mut entropy, mut variance) = (0.0, 0.0);
        for (&weight, &length) in weights
            .iter()
            .zip(lengths)
            .filter(|(weight, _)| weight.0 > 0)
        {
            let probability = share(weight);
            entropy -= probability * probability.log2();
            variance += probability * (length as f64 - average_length).powi(2);
        }
        Some(Self {
            symbols: weights.len(),
            total_weight,
            total_bits,
            fixed_length,
            fixed_bits,
            average_length,
            entropy,
            variance,
            shortest: *lengths.iter().min()?,
            longest: *lengths.iter().max()?,
            saving: (fixed_bits.0 as i128 - total_bits.0 as i128) as f64 / fixed_bits.0 as f64,
        })
    }
}
