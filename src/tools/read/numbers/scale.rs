//! Numbers put on a common scale, so that the core compares integers only.

use super::number::{parse_with, within_limit, CommaMeaning, Number, NumberError};
use crate::lab::tree::Weight;
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::error::Result;
use crate::tools::problem::alphabet::Alphabet;
use crate::tools::problem::notation::{gcd, Notation, NumberStyle};
use crate::tools::problem::Problem;
use crate::tools::read::document::Document;

/// A growing list of weights, all over the least common multiple of their denominators.
#[derive(Clone)]
pub struct ScaledWeights {
    comma: CommaMeaning,
    weights: Vec<Weight>,
    heaviest: u128,
    scale: u128,
    /// Unknown until there is a number other than a plain 0, which suits every style.
    style: Option<NumberStyle>,
}

impl ScaledWeights {
    /// An empty list, in whose numbers a lone `comma` means this.
    pub fn new(comma: CommaMeaning) -> Self {
        Self {
            comma,
            weights: Vec::new(),
            heaviest: 0,
            scale: 1,
            style: None,
        }
    }

    /// The list of `numbers`, which are parts of `document`.
    pub fn of<'a>(
        document: &Document,
        comma: CommaMeaning,
        mut numbers: impl Iterator<Item = &'a str>,
    ) -> Result<Self> {
        let mut weights = Self::new(comma);
        numbers.try_for_each(|number| weights.push(document, number))?;
        Ok(weights)
    }

    /// Takes `text` as the next weight if it and those before are plain counts, and says so.
    #[inline]
    pub fn push_plain(&mut self, text: &str) -> bool {
        let is_plain = self.style == Some(Notation::WHOLE.style)
            && self.scale == 1
            && self.weights.len() < MAX_SYMBOLS;
        match text.parse::<u64>() {
            Ok(count) if is_plain => {
                self.heaviest = self.heaviest.max(count.into());
                self.weights.push(count.into());
                true
            }
            _ => false,
        }
    }

    /// Reads `text`, a part of `document`, as the next weight.
    pub fn push(&mut self, document: &Document, text: &str) -> Result<()> {
        if self.push_plain(text) {
            return Ok(());
        } else if self.weights.len() == MAX_SYMBOLS {
            return Err(document
                .place_of(text)
                .error("one more weight", format!("at most {MAX_SYMBOLS}")));
        }
        let pushed = parse_with(text, self.comma).and_then(|number| self.push_number(number));
        pushed.map_err(|fault| fault.at(document, text))
    }

    fn push_number(&mut self, number: Number) -> std::result::Result<(), NumberError> {
        let mut weight = number.above;
        if (number.above, number.below) != (0, 1) {
            let same_below = number.below == self.scale;
            let blend = |style| common_style(style, number.style, same_below);
            self.style = Some(self.style.map_or(number.style, blend));
            if !same_below {
                self.refine(number.below / gcd(number.below, self.scale))?;
                weight = within_limit(weight.checked_mul(self.scale / number.below))?;
            }
        }
        self.heaviest = self.heaviest.max(weight);
        self.weights.push(Weight(weight));
        Ok(())
    }

    /// The scale at least doubles each time, so the limit allows under a hundred passes.
    fn refine(&mut self, factor: u128) -> std::result::Result<(), NumberError> {
        if factor > 1 {
            self.scale = within_limit(self.scale.checked_mul(factor))?;
            self.heaviest = within_limit(self.heaviest.checked_mul(factor))?;
            self.weights
                .iter_mut()
                .for_each(|weight| weight.0 *= factor);
        }
        Ok(())
    }

    /// The number of weights so far.
    pub fn count(&self) -> usize {
        self.weights.len()
    }

    /// Whether the weights add up to the number `total`, a part of `document`. If they may be
    /// `rounded` shares, each may be out by half of its last place.
    pub fn add_up_to(&self, document: &Document, total: &str, rounded: bool) -> Result<bool> {
        let mut all = self.clone();
        all.push(document, total)?;
        let stated = all.weights.pop().unwrap_or(Weight::ZERO);
        let sum: Weight = all.weights.iter().copied().sum();
        let are_shares = self.scale > 1 || stated.0 == 100 * all.scale;
        let is_exact =
            !rounded || !are_shares || matches!(self.style, Some(NumberStyle::Fraction { .. }));
        let leeway = if is_exact {
            0
        } else {
            all.scale / self.scale * self.weights.len() as u128
        };
        Ok(2 * stated.0.abs_diff(sum.0) <= leeway)
    }

    /// The sum of the weights, as they were written.
    pub fn sum(&self) -> String {
        self.notation().show(self.weights.iter().copied().sum())
    }

    fn notation(&self) -> Notation {
        let style = self.style.unwrap_or(Notation::WHOLE.style);
        Notation {
            scale: self.scale,
            style,
        }
    }

    /// The problem with these weights.
    pub fn into_problem(self, alphabet: Alphabet) -> Problem {
        let notation = self.notation();
        Problem::new(alphabet, self.weights, notation)
    }
}

/// A style in which numbers of both styles can be written exactly.
fn common_style(old: NumberStyle, new: NumberStyle, same_denominator: bool) -> NumberStyle {
    use NumberStyle::*;
    match (old, new) {
        (Decimal { places: a }, Decimal { places: b }) => Decimal { places: a.min(b) },
        (Percent { places: a }, Percent { places: b }) => Percent { places: a.min(b) },
        (Fraction { .. }, Fraction { .. }) if same_denominator => old,
        (Fraction { .. }, _) | (_, Fraction { .. }) => Fraction { reduced: true },
        _ => Decimal { places: 0 },
    }
}
