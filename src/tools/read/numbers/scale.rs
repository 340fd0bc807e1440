//! Numbers put on a common scale, so that the core compares integers only.

use super::number::{parse_number, within_limit, Number, NumberFault};
use crate::lab::error::Result;
use crate::lab::weights::Weight;
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::problem::alphabet::Alphabet;
use crate::tools::problem::notation::{gcd, Notation, Style};
use crate::tools::problem::Problem;
use crate::tools::read::document::Document;

/// A growing list of weights, all over the least common multiple of their denominators.
pub struct ScaledWeights {
    weights: Vec<Weight>,
    heaviest: u128,
    scale: u128,
    /// Unknown until there is a number other than a plain 0, which suits every style.
    style: Option<Style>,
}

impl ScaledWeights {
    /// An empty list.
    pub fn new() -> Self {
        Self {
            weights: Vec::new(),
            heaviest: 0,
            scale: 1,
            style: None,
        }
    }

    /// Reads `text`, a part of `document`, as the next weight.
    pub fn push(&mut self, document: &Document, text: &str) -> Result<()> {
        if self.weights.len() == MAX_SYMBOLS {
            return Err(document
                .place_of(text)
                .error("one more weight", format!("at most {MAX_SYMBOLS}")));
        }
        let pushed = parse_number(text).and_then(|number| self.push_number(number));
        pushed.map_err(|fault| fault.at(document, text))
    }

    fn push_number(&mut self, number: Number) -> std::result::Result<(), NumberFault> {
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
    fn refine(&mut self, factor: u128) -> std::result::Result<(), NumberFault> {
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

    /// The problem with these weights.
    pub fn into_problem(self, alphabet: Alphabet) -> Problem {
        let notation = Notation {
            scale: self.scale,
            style: self.style.unwrap_or(Notation::WHOLE.style),
        };
        Problem::new(alphabet, self.weights, notation)
    }
}

/// A style in which numbers of both styles can be written exactly.
fn common_style(old: Style, new: Style, same_denominator: bool) -> Style {
    use Style::*;
    match (old, new) {
        (Decimal { places: a }, Decimal { places: b }) => Decimal { places: a.min(b) },
        (Percent { places: a }, Percent { places: b }) => Percent { places: a.min(b) },
        (Fraction { .. }, Fraction { .. }) if same_denominator => old,
        (Fraction { .. }, _) | (_, Fraction { .. }) => Fraction { reduced: true },
        _ => Decimal { places: 0 },
    }
}
