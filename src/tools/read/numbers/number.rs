//! Parses one weight into an exact fraction. The accepted forms include `15`, `0.35`, `0,35`,
//! `35%`, `1/8`, `½`, `2^-3`, `2.5e-3` and `1,234,567`.

use crate::lab::tree::Weight;
use crate::tools::phrasing::is_digit;
use crate::tools::problem::notation::NumberStyle;

/// An exact non-negative fraction, and the style in which it was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    /// The numerator, at most [`Weight::MAX`].
    pub numerator: u128,
    /// The denominator, from 1 to [`Weight::MAX`]. The fraction is not reduced.
    pub denominator: u128,
    /// Whether the number was written as a decimal, a percentage or a fraction.
    pub style: NumberStyle,
}

/// Why some text is not a weight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NumberError {
    /// The text is not a number.
    Malformed,
    /// The number is below zero.
    Negative,
    /// The number is a fraction with a denominator of zero.
    ZeroDenominator,
    /// A comma or point could be a thousands separator or a decimal mark, as in `1,000`.
    Ambiguous,
    /// The numerator or denominator exceeds [`Weight::MAX`], either as written or after conversion
    /// to a common denominator with the other weights.
    TooLarge,
}

/// What the comma of `1,500` means.
#[derive(Clone, Copy)]
pub enum CommaMeaning {
    /// Nothing in the input shows which is meant.
    Unknown,
    /// A decimal mark: the number is one and a half.
    Decimal,
    /// A thousands separator: the number is fifteen hundred.
    Thousands,
}

/// The percent sign, and its full-width form in Chinese and Japanese text.
pub const PERCENT_SIGNS: [char; 2] = ['%', '％'];

/// The Unicode fraction characters, each with its numerator and denominator.
const UNICODE_FRACTIONS: [(&str, u128, u128); 18] = [
    ("½", 1, 2),
    ("⅓", 1, 3),
    ("⅔", 2, 3),
    ("¼", 1, 4),
    ("¾", 3, 4),
    ("⅕", 1, 5),
    ("⅖", 2, 5),
    ("⅗", 3, 5),
    ("⅘", 4, 5),
    ("⅙", 1, 6),
    ("⅚", 5, 6),
    ("⅐", 1, 7),
    ("⅛", 1, 8),
    ("⅜", 3, 8),
    ("⅝", 5, 8),
    ("⅞", 7, 8),
    ("⅑", 1, 9),
    ("⅒", 1, 10),
];

/// Checks whether `text` looks like a number. It may still fail to parse, as `1.2.3` does.
#[inline]
pub fn is_number(text: &str) -> bool {
    if text.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return false;
    }
    let fits =
        |c: char| c.is_ascii_digit() || c.is_whitespace() || ".,/⁄%％eE+-−'’_^{}\\".contains(c);
    let digits = text.trim_start_matches(['+', '-', '−', '–', '.', ',']);
    (digits.starts_with(is_digit) && digits.chars().all(fits))
        || parse_fraction(text).is_some_and(|terms| terms.is_ok())
}

/// Parses all of `text` as one number. A number such as `1,500` is rejected as ambiguous.
pub fn parse_number(text: &str) -> Result<Number, NumberError> {
    parse_with_comma(text, CommaMeaning::Unknown)
}

/// Parses all of `text` as one number, using `comma` to interpret a number such as `1,500`.
pub fn parse_with_comma(text: &str, comma: CommaMeaning) -> Result<Number, NumberError> {
    if let Ok(count) = text.parse::<u64>() {
        return Ok(Number {
            numerator: count.into(),
            denominator: 1,
            style: NumberStyle::Decimal { places: 0 },
        });
    }
    let Some(magnitude) = text.strip_prefix(['-', '−', '–']) else {
        return parse_unsigned(text.strip_prefix('+').unwrap_or(text), comma);
    };
    match parse_unsigned(magnitude, comma) {
        Ok(zero @ Number { numerator: 0, .. }) => Ok(zero),
        Err(NumberError::Malformed) => Err(NumberError::Malformed),
        _ => Err(NumberError::Negative),
    }
}

/// Parses `½`, `\frac{1}{2}`, `2^-1` or `1/2` into a numerator and a denominator. Returns `None` if
/// `text` has none of these forms.
fn parse_fraction(text: &str) -> Option<Result<(u128, u128), NumberError>> {
    if let Some(&(_, numerator, denominator)) = UNICODE_FRACTIONS
        .iter()
        .find(|&&(vulgar, ..)| vulgar == text)
    {
        Some(Ok((numerator, denominator)))
    } else if text.starts_with('\\') {
        let (_, latex) = text.split_once("frac{")?;
        let (numerator, denominator) = latex.strip_suffix('}')?.split_once("}{")?;
        Some(parse_integer_pair(numerator, denominator))
    } else if let Some((base, power)) = text.split_once('^') {
        let power = power.trim_matches(['{', '}']).strip_prefix(['-', '−'])?;
        Some(parse_negative_power(base, power))
    } else {
        let (numerator, denominator) = text.split_once(['/', '⁄'])?;
        Some(parse_integer_pair(numerator, denominator))
    }
}

/// Parses two unsigned integers, ignoring white space around them.
fn parse_integer_pair(first: &str, second: &str) -> Result<(u128, u128), NumberError> {
    Ok((parse_digits(first.trim())?, parse_digits(second.trim())?))
}

/// Returns `base` to the power of minus `power`, as a numerator and a denominator.
fn parse_negative_power(base: &str, power: &str) -> Result<(u128, u128), NumberError> {
    let (base, power) = parse_integer_pair(base, power)?;
    // Capping the exponent makes the cast safe. Any base above 1 overflows before 200 anyway.
    Ok((1, check_limit(base.checked_pow(power.min(200) as u32))?))
}

/// Parses a number whose sign has been removed.
fn parse_unsigned(text: &str, comma: CommaMeaning) -> Result<Number, NumberError> {
    if let Some(terms) = parse_fraction(text) {
        let style = NumberStyle::Fraction { reduced: false };
        return match terms? {
            (_, 0) => Err(NumberError::ZeroDenominator),
            (numerator, denominator) => Ok(Number {
                numerator,
                denominator,
                style,
            }),
        };
    }
    let percent = text
        .strip_suffix(PERCENT_SIGNS)
        .map(|digits| digits.trim_end_matches('\\').trim_end());
    let number = percent.unwrap_or(text);
    let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let exponent: i16 = exponent.parse().map_err(|_| NumberError::Malformed)?;
    let (whole, fraction) = split_decimal(mantissa, comma)?;
    // The value is all the digits, read as an integer, divided by 10 to the power of `shift`.
    let shift = fraction.len() as i64 - i64::from(exponent);
    let numerator = times_power_of_ten(parse_digits(&(whole + fraction))?, -shift)?;
    let denominator = times_power_of_ten(if percent.is_some() { 100 } else { 1 }, shift)?;
    let places = shift.max(0) as u8;
    let style = match percent {
        Some(_) => NumberStyle::Percent { places },
        None => NumberStyle::Decimal { places },
    };
    Ok(Number {
        numerator,
        denominator,
        style,
    })
}

/// Splits `text` at its decimal mark and removes thousands separators, so that `1.234,5` gives
/// `1234` and `5`.
fn split_decimal(text: &str, comma: CommaMeaning) -> Result<(String, &str), NumberError> {
    match (has_one_thousands_mark(text, ','), comma) {
        (true, CommaMeaning::Unknown) => return Err(NumberError::Ambiguous),
        (true, CommaMeaning::Thousands) => return Ok((text.replace(',', ""), "")),
        _ => {}
    }
    // The last point or comma is the decimal mark, unless it is repeated, as in `1,234,567`.
    let (whole, fraction) = match text.rfind(['.', ',']) {
        Some(index) if !text[..index].contains(&text[index..=index]) => {
            (&text[..index], &text[index + 1..])
        }
        _ => (text, ""),
    };
    match whole
        .chars()
        .find(|&c| c.is_whitespace() || ",.'’_".contains(c))
    {
        None => Ok((whole.to_owned(), fraction)),
        Some(mark) if is_grouped(whole, mark) => Ok((whole.replace(mark, ""), fraction)),
        Some(_) => Err(NumberError::Malformed),
    }
}

/// Checks whether `text` is an integer with `mark` as its thousands separator, like `1,234,567`.
pub fn is_grouped(text: &str, mark: char) -> bool {
    let Some((first, rest)) = text.split_once(mark) else {
        return false;
    };
    let is_group = |group: &str| group.len() == 3 && is_digits(group);
    is_digits(first)
        && first.len() <= 3
        && !first.starts_with('0')
        && rest.split(mark).all(is_group)
}

/// Checks whether `text` is like `1,000`, where the only `mark` could also be a decimal mark.
pub fn has_one_thousands_mark(text: &str, mark: char) -> bool {
    is_grouped(text, mark) && text.matches(mark).count() == 1
}

/// Checks whether `text` consists of one or more ASCII digits.
pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Parses a string of ASCII digits as an integer of at most [`Weight::MAX`].
fn parse_digits(text: &str) -> Result<u128, NumberError> {
    if !is_digits(text) {
        return Err(NumberError::Malformed);
    }
    check_limit(text.parse().ok())
}

/// Multiplies `value` by 10 to the given `power`. A negative power is treated as zero.
fn times_power_of_ten(value: u128, power: i64) -> Result<u128, NumberError> {
    // Capping the exponent makes the cast safe. A `u128` overflows before 10^99 anyway.
    let factor = 10u128.checked_pow(power.clamp(0, 99) as u32);
    check_limit(factor.and_then(|factor| value.checked_mul(factor)))
}

/// Unwraps the result of a checked operation, failing if it overflowed or exceeds [`Weight::MAX`].
pub fn check_limit(value: Option<u128>) -> Result<u128, NumberError> {
    match value {
        Some(value) if value <= Weight::MAX.0 => Ok(value),
        _ => Err(NumberError::TooLarge),
    }
}
