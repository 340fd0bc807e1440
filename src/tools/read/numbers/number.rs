//! One weight: `15`, `0.35`, `0,35`, `35%`, `1/8`, `½`, `2^-3`, `2.5e-3` or `1,234,567`.

use crate::lab::tree::Weight;
use crate::tools::problem::notation::NumberStyle;

/// An exact number, `above / below`, and how it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Number {
    /// At most [`Weight::MAX`].
    pub above: u128,
    /// From 1 to [`Weight::MAX`]; not reduced.
    pub below: u128,
    /// How it was written.
    pub style: NumberStyle,
}

/// Why some text is not a weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumberError {
    /// It is no number at all.
    Malformed,
    /// It is below zero.
    Negative,
    /// It is a fraction over zero.
    ZeroDenominator,
    /// Its mark may group thousands or begin decimals: `1,000`.
    Ambiguous,
    /// It passes the limit, alone or on a scale shared with the others.
    TooLarge,
}

/// What the comma of `1,500` means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CommaMeaning {
    /// Nothing tells.
    Unknown,
    /// One and a half.
    Decimal,
    /// Fifteen hundred.
    Thousands,
}

/// The percent sign, and its full-width form in Chinese and Japanese text.
pub const PERCENT_SIGNS: [char; 2] = ['%', '％'];

/// The fractions that have a character of their own, and their terms.
const VULGAR: [(&str, u128, u128); 18] = [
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

/// Whether `text` is written as a number is. It may still be a broken one.
#[inline]
pub fn is_number(text: &str) -> bool {
    if text.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return false;
    }
    let fits =
        |c: char| c.is_ascii_digit() || c.is_whitespace() || ".,/⁄%％eE+-−'’_^{}\\".contains(c);
    let digits = text.trim_start_matches(['+', '-', '−', '–', '.', ',']);
    (digits.starts_with(|c: char| c.is_ascii_digit()) && digits.chars().all(fits))
        || fraction(text).is_some_and(|terms| terms.is_ok())
}

/// Reads `text`, which is one number and nothing else.
pub fn parse_number(text: &str) -> Result<Number, NumberError> {
    parse_with(text, CommaMeaning::Unknown)
}

/// The same, where other numbers may have shown what a `comma` means.
pub fn parse_with(text: &str, comma: CommaMeaning) -> Result<Number, NumberError> {
    if let Ok(count) = text.parse::<u64>() {
        return Ok(Number {
            above: count.into(),
            below: 1,
            style: NumberStyle::Decimal { places: 0 },
        });
    }
    let Some(magnitude) = text.strip_prefix(['-', '−', '–']) else {
        return parse_unsigned(text.strip_prefix('+').unwrap_or(text), comma);
    };
    match parse_unsigned(magnitude, comma) {
        Ok(zero @ Number { above: 0, .. }) => Ok(zero),
        Err(NumberError::Malformed) => Err(NumberError::Malformed),
        _ => Err(NumberError::Negative),
    }
}

/// The terms of `text`, if it is written as a fraction or as a negative power.
fn fraction(text: &str) -> Option<Result<(u128, u128), NumberError>> {
    if let Some(&(_, above, below)) = VULGAR.iter().find(|&&(vulgar, ..)| vulgar == text) {
        Some(Ok((above, below)))
    } else if text.starts_with('\\') {
        let (_, latex) = text.split_once("frac{")?;
        let (above, below) = latex.strip_suffix('}')?.split_once("}{")?;
        Some(terms(above, below))
    } else if let Some((base, power)) = text.split_once('^') {
        let power = power.trim_matches(['{', '}']).strip_prefix(['-', '−'])?;
        Some(negative_power(base, power))
    } else {
        let (above, below) = text.split_once(['/', '⁄'])?;
        Some(terms(above, below))
    }
}

fn terms(above: &str, below: &str) -> Result<(u128, u128), NumberError> {
    Ok((digits(above.trim())?, digits(below.trim())?))
}

fn negative_power(base: &str, power: &str) -> Result<(u128, u128), NumberError> {
    let (base, power) = terms(base, power)?;
    Ok((1, within_limit(base.checked_pow(power.min(200) as u32))?))
}

fn parse_unsigned(text: &str, comma: CommaMeaning) -> Result<Number, NumberError> {
    if let Some(terms) = fraction(text) {
        let style = NumberStyle::Fraction { reduced: false };
        return match terms? {
            (_, 0) => Err(NumberError::ZeroDenominator),
            (above, below) => Ok(Number {
                above,
                below,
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
    let shift = fraction.len() as i64 - i64::from(exponent);
    let above = times_power_of_ten(digits(&(whole + fraction))?, -shift)?;
    let below = times_power_of_ten(if percent.is_some() { 100 } else { 1 }, shift)?;
    let places = shift.max(0) as u8;
    let style = match percent {
        Some(_) => NumberStyle::Percent { places },
        None => NumberStyle::Decimal { places },
    };
    Ok(Number {
        above,
        below,
        style,
    })
}

/// The digits before the decimal mark, without their grouping, and those after it.
fn split_decimal(text: &str, comma: CommaMeaning) -> Result<(String, &str), NumberError> {
    match (is_one_group(text, ','), comma) {
        (true, CommaMeaning::Unknown) => return Err(NumberError::Ambiguous),
        (true, CommaMeaning::Thousands) => return Ok((text.replace(',', ""), "")),
        _ => {}
    }
    // The last mark begins the decimals, unless it is one of several like it.
    let (whole, fraction) = match text.rfind(['.', ',']) {
        Some(at) if !text[..at].contains(&text[at..=at]) => (&text[..at], &text[at + 1..]),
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

/// Whether `text` is a whole number with `mark` between its thousands.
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

/// Whether `text` is like `1,000`: with one `mark`, which could as well begin decimals.
pub fn is_one_group(text: &str, mark: char) -> bool {
    is_grouped(text, mark) && text.matches(mark).count() == 1
}

/// Whether `text` is one or more of 0–9.
pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn digits(text: &str) -> Result<u128, NumberError> {
    if !is_digits(text) {
        return Err(NumberError::Malformed);
    }
    within_limit(text.parse().ok())
}

/// A power below zero changes nothing.
fn times_power_of_ten(value: u128, power: i64) -> Result<u128, NumberError> {
    let factor = 10u128.checked_pow(power.clamp(0, 99) as u32);
    within_limit(factor.and_then(|factor| value.checked_mul(factor)))
}

/// The result of a checked operation, if it is no more than [`Weight::MAX`].
pub fn within_limit(value: Option<u128>) -> Result<u128, NumberError> {
    match value {
        Some(value) if value <= Weight::MAX.0 => Ok(value),
        _ => Err(NumberError::TooLarge),
    }
}
