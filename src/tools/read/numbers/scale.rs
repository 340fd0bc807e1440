//! Converts weights to integers over a common denominator, called the scale, so that building a
//! tree needs only exact integer arithmetic. For example, `1/2` and `1/3` become 3 and 2 with a
//! scale of 6.

use super::number::{check_limit, parse_with_comma, CommaMeaning, Number, NumberError};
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
    /// How to interpret a number such as `1,500`.
    comma: CommaMeaning,
    /// The numerator of each weight.
    weights: Vec<Weight>,
    /// The largest numerator, kept so that rescaling needs only one overflow check.
    heaviest: u128,
    /// The common denominator.
    scale: u128,
    /// The style in which to print the weights. It is `None` until there is a number other than a
    /// plain 0, which suits every style.
    style: Option<NumberStyle>,
}

impl ScaledWeights {
    /// Creates an empty list. `comma` says how to interpret a number such as `1,500`.
    pub fn new(comma: CommaMeaning) -> Self {
        Self {
            comma,
            weights: Vec::new(),
            heaviest: 0,
            scale: 1,
            style: None,
        }
    }

    /// Parses `numbers`, which must be slices of `document`, into a list.
    pub fn parse_all<'a>(
        document: &Document,
        comma: CommaMeaning,
        mut numbers: impl Iterator<Item = &'a str>,
    ) -> Result<Self> {
        let mut weights = Self::new(comma);
        numbers.try_for_each(|number| weights.push(document, number))?;
        Ok(weights)
    }

    /// Appends `text` if it and all the earlier weights are plain integers, and returns whether it
    /// did. This is the fast path of [`Self::push`], and never accepts the first weight.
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

    /// Parses `text`, which must be a slice of `document`, and appends it as the next weight.
    pub fn push(&mut self, document: &Document, text: &str) -> Result<()> {
        if self.push_plain(text) {
            return Ok(());
        } else if self.weights.len() == MAX_SYMBOLS {
            return Err(document
                .location_of(text)
                .error("one more weight", format!("at most {MAX_SYMBOLS}")));
        }
        let pushed = parse_with_comma(text, self.comma).and_then(|number| self.push_number(number));
        pushed.map_err(|error| error.to_error(document, text))
    }

    /// Appends `number`, first enlarging the scale if its denominator requires that.
    fn push_number(&mut self, number: Number) -> std::result::Result<(), NumberError> {
        let mut weight = number.numerator;
        if (number.numerator, number.denominator) != (0, 1) {
            let same_denominator = number.denominator == self.scale;
            let blend = |style| common_style(style, number.style, same_denominator);
            self.style = Some(self.style.map_or(number.style, blend));
            if !same_denominator {
                self.rescale(number.denominator / gcd(number.denominator, self.scale))?;
                weight = check_limit(weight.checked_mul(self.scale / number.denominator))?;
            }
        }
        self.heaviest = self.heaviest.max(weight);
        self.weights.push(Weight(weight));
        Ok(())
    }

    /// Multiplies the scale and every weight by `factor`. Each pass at least doubles the scale,
    /// which is limited to 10^27, so there are fewer than a hundred passes in all.
    fn rescale(&mut self, factor: u128) -> std::result::Result<(), NumberError> {
        if factor > 1 {
            self.scale = check_limit(self.scale.checked_mul(factor))?;
            self.heaviest = check_limit(self.heaviest.checked_mul(factor))?;
            self.weights
                .iter_mut()
                .for_each(|weight| weight.0 *= factor);
        }
        Ok(())
    }

    /// Returns the number of weights so far.
    pub fn count(&self) -> usize {
        self.weights.len()
    }

    /// Checks whether the weights add up to `total`, a slice of `document`.
    ///
    /// If the weights are decimals or percentages, each may be off by half a
    /// unit in the last decimal place. For example, three weights of `0.33` then add up to `1`.
    pub fn add_up_to(&self, document: &Document, total: &str) -> Result<bool> {
        // Appending the total to a copy puts it on the same scale as the weights.
        let mut all = self.clone();
        all.push(document, total)?;
        let stated = all.weights.pop().unwrap_or(Weight::ZERO);
        let sum: Weight = all.weights.iter().copied().sum();
        let are_shares = self.scale > 1 || stated.0 == 100 * all.scale;
        let is_exact = !are_shares || matches!(self.style, Some(NumberStyle::Fraction { .. }));
        // The leeway is one unit in the last place for each weight, so the difference is doubled.
        let leeway = if is_exact {
            0
        } else {
            all.scale / self.scale * self.weights.len() as u128
        };
        Ok(2 * stated.0.abs_diff(sum.0) <= leeway)
    }

    /// Formats the sum of the weights in the style in which they were written.
    pub fn format_sum(&self) -> String {
        self.notation().format(self.weights.iter().copied().sum())
    }

    fn notation(&self) -> Notation {
        let style = self.style.unwrap_or(Notation::WHOLE.style);
        Notation {
            scale: self.scale,
            style,
        }
    }

    /// Builds a problem with these weights, whose symbols are named by `alphabet`.
    pub fn into_problem(self, alphabet: Alphabet) -> Problem {
        let notation = self.notation();
        Problem::new(alphabet, self.weights, notation)
    }
}

/// Returns a style in which numbers of both styles can be written exactly.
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
