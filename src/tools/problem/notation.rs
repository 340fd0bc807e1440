//! Formats weights in the notation that the user typed: decimals, percentages or fractions.
//!
//! Weights are stored as integers. With a scale of 100, the weight 35 stands for 0.35, 35% or 7/20.

use crate::lab::tree::Weight;

/// A way to write a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NumberStyle {
    /// `15` or `0.35`, with at least this many digits after the point.
    Decimal { places: u8 },
    /// `35%` or `12.5%`, with at least this many digits after the point.
    Percent { places: u8 },
    /// `1/8`, in lowest terms or else over the common denominator.
    Fraction { reduced: bool },
}

/// The scale and style that convert an integer weight back into the user's number.
#[derive(Clone, Copy, Debug)]
pub struct Notation {
    /// The integer weight that stands for the number 1. Unless the style is `Fraction`, it divides
    /// a power of ten, so that every weight is a terminating decimal.
    pub scale: u128,
    /// How the user wrote the weights.
    pub style: NumberStyle,
}

impl Notation {
    /// The notation for whole-number counts.
    pub const WHOLE: Self = Self {
        scale: 1,
        style: NumberStyle::Decimal { places: 0 },
    };

    /// Formats `weight` exactly, in the user's notation.
    pub fn format(self, weight: Weight) -> String {
        match self.style {
            NumberStyle::Decimal { places } => format_decimal(weight.0, self.scale, places),
            NumberStyle::Percent { places } => {
                format_decimal(weight.0, self.scale / 100, places) + "%"
            }
            NumberStyle::Fraction { reduced: false } => format!("{}/{}", weight.0, self.scale),
            NumberStyle::Fraction { reduced: true } => {
                let common = gcd(weight.0, self.scale);
                match (weight.0 / common, self.scale / common) {
                    (whole, 1) => whole.to_string(),
                    (numerator, denominator) => format!("{numerator}/{denominator}"),
                }
            }
        }
    }

    /// Checks whether `amount` is a terminating decimal: 1/8 is, and 1/3 is not.
    pub fn is_terminating(self, amount: Weight) -> bool {
        let mut denominator = self.scale / gcd(amount.0, self.scale);
        for factor in [2, 5] {
            while denominator % factor == 0 {
                denominator /= factor;
            }
        }
        denominator == 1
    }

    /// Formats `amount` as a decimal number, as JSON needs. The result is exact for a terminating
    /// decimal, and otherwise has the precision of an `f64`.
    pub fn format_plain(self, amount: Weight) -> String {
        if self.is_terminating(amount) {
            format_decimal(amount.0, self.scale, 0)
        } else {
            (amount.0 as f64 / self.scale as f64).to_string()
        }
    }

    /// Formats a number of bits exactly, as in `2.25` or `7/3`. Unlike [`Self::format`], it never
    /// gives a percentage, which would make no sense for bits.
    pub fn format_bits(self, amount: Weight) -> String {
        match self.style {
            NumberStyle::Fraction { .. } => self.format(amount),
            NumberStyle::Decimal { .. } | NumberStyle::Percent { .. } => self.format_plain(amount),
        }
    }
}

/// Formats `numerator / denominator` by long division, with at least `min_places` decimal places.
/// The quotient must be a terminating decimal, or the loop would not end.
fn format_decimal(numerator: u128, denominator: u128, min_places: u8) -> String {
    let mut text = (numerator / denominator).to_string();
    let mut remainder = numerator % denominator;
    let mut places = 0;
    while remainder > 0 || places < min_places {
        if places == 0 {
            text.push('.');
        }
        text.push(char::from(b'0' + (remainder * 10 / denominator) as u8));
        remainder = remainder * 10 % denominator;
        places += 1;
    }
    text
}

/// Returns the greatest common divisor of `a` and `b`.
pub fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
