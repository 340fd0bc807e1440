//! Weights written back the way the user typed them.

use crate::lab::tree::Weight;

/// A way to write a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumberStyle {
    /// `15` or `0.35`, with at least this many digits after the point.
    Decimal { places: u8 },
    /// `35%` or `12.5%`, with at least this many digits after the point.
    Percent { places: u8 },
    /// `1/8`, in lowest terms or else over the common denominator.
    Fraction { reduced: bool },
}

/// Turns the core's integers back into the user's numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Notation {
    /// The weight that stands for the number 1. It divides a power of ten, unless the style is
    /// fractions.
    pub scale: u128,
    /// How the user wrote the weights.
    pub style: NumberStyle,
}

impl Notation {
    /// Plain counts.
    pub const WHOLE: Self = Self {
        scale: 1,
        style: NumberStyle::Decimal { places: 0 },
    };

    /// `weight`, exactly, in the user's notation.
    pub fn show(self, weight: Weight) -> String {
        match self.style {
            NumberStyle::Decimal { places } => decimal(weight.0, self.scale, places),
            NumberStyle::Percent { places } => decimal(weight.0, self.scale / 100, places) + "%",
            NumberStyle::Fraction { reduced: false } => format!("{}/{}", weight.0, self.scale),
            NumberStyle::Fraction { reduced: true } => {
                let common = gcd(weight.0, self.scale);
                match (weight.0 / common, self.scale / common) {
                    (whole, 1) => whole.to_string(),
                    (above, below) => format!("{above}/{below}"),
                }
            }
        }
    }

    /// Whether the decimals of `amount` end, as those of a third do not.
    pub fn is_decimal(self, amount: Weight) -> bool {
        let mut denominator = self.scale / gcd(amount.0, self.scale);
        for factor in [2, 5] {
            while denominator % factor == 0 {
                denominator /= factor;
            }
        }
        denominator == 1
    }

    /// `amount` as a plain number: exact, if its decimals end.
    pub fn plain(self, amount: Weight) -> String {
        if self.is_decimal(amount) {
            decimal(amount.0, self.scale, 0)
        } else {
            (amount.0 as f64 / self.scale as f64).to_string()
        }
    }

    /// A number of bits, exactly: `2.25` or `7/3`, but never a percentage.
    pub fn bits(self, amount: Weight) -> String {
        match self.style {
            NumberStyle::Fraction { .. } => self.show(amount),
            NumberStyle::Decimal { .. } | NumberStyle::Percent { .. } => self.plain(amount),
        }
    }
}

/// Long division, for a quotient that ends.
fn decimal(above: u128, below: u128, least_places: u8) -> String {
    let mut text = (above / below).to_string();
    let mut remainder = above % below;
    let mut places = 0;
    while remainder > 0 || places < least_places {
        if places == 0 {
            text.push('.');
        }
        text.push(char::from(b'0' + (remainder * 10 / below) as u8));
        remainder = remainder * 10 % below;
        places += 1;
    }
    text
}

/// The greatest common divisor.
pub fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
