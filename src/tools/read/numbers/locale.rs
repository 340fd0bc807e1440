//! Infers the meaning of commas and points from all the numbers of an input. `1.500` and `1,500`
//! are each one and a half in some countries, and fifteen hundred in others.
//!
//! This file also has the messages for numbers that cannot be parsed.

use super::number::{
    has_one_thousands_mark, is_digits, is_grouped, CommaMeaning, NumberError, PERCENT_SIGNS,
};
use crate::tools::error::{Error, Result};
use crate::tools::phrasing::is_digit;
use crate::tools::phrasing::quote;
use crate::tools::read::document::Document;

impl NumberError {
    /// Builds the error to show to the user about `text`, which must be a slice of `document`.
    pub fn to_error(self, document: &Document, text: &str) -> Error {
        let error = |found: &str, expected| {
            let found = format!("{found}{}", quote(text));
            document.location_of(text).error(found, expected)
        };
        match self {
            Self::Malformed => {
                document.unexpected_error(text, "a weight such as 15, 0.35, 35% or 1/8")
            }
            Self::Negative => error("the negative weight ", "zero or more"),
            Self::ZeroDenominator => error("", "a denominator above zero"),
            Self::Ambiguous => {
                let digits = text.trim_end_matches(|c| !is_digit(c));
                let unit = &text[digits.len()..];
                let whole = digits.replace([',', '.'], "");
                let hint =
                    format!("write {whole}{unit} for thousands, or {digits}0{unit} for decimals");
                error(
                    "the ambiguous number ",
                    "a number that can be read in only one way",
                )
                .with_hint(hint)
            }
            Self::TooLarge => error("", "weights, and a common denominator, within the limit")
                .with_hint("as whole numbers over that denominator, weights may be up to 10^27"),
        }
    }
}

/// Infers what a comma means in a number such as `1,500` from all the `numbers`, which must be slices
/// of `document`.
///
/// A number such as `1.500` is a decimal if another clearly has a decimal point, or if all are like
/// it. It is an error beside whole numbers, or beside signs of decimal commas: `0,35`, `1.000.000`,
/// or semicolons between cells. So is a number that lacks the others' percent sign.
pub fn detect_comma_meaning<'a>(
    document: &Document,
    numbers: impl Iterator<Item = &'a str> + Clone,
) -> Result<CommaMeaning> {
    if !['.', ',', '%', '％']
        .iter()
        .any(|&mark| document.text.contains(mark))
    {
        return Ok(CommaMeaning::Unknown);
    }
    let is_unit = |c: char| PERCENT_SIGNS.contains(&c) || c.is_whitespace();
    let any = |test: fn(&str) -> bool| {
        numbers
            .clone()
            .any(|number| test(number.trim_end_matches(is_unit)))
    };
    // Look for unambiguous examples: `0.35`, `0,35` and `1,000,000` respectively.
    let has_decimal_point =
        any(|number| number.contains('.') && !number.contains(',') && !is_grouped(number, '.'));
    let has_decimal_comma =
        any(|number| number.rfind(',') > number.rfind('.') && !is_grouped(number, ','));
    let has_grouping_commas =
        any(|number| is_grouped(number, ',') && !has_one_thousands_mark(number, ','));

    if let Some(ambiguous) = numbers
        .clone()
        .find(|number| has_one_thousands_mark(number, '.'))
    {
        let is_continental =
            any(|number| number.rfind(',') > number.rfind('.') || number.matches('.').count() > 1);
        let has_semicolons = document.text.trim_end().trim_end_matches(';').contains(';');
        if is_continental
            || (!has_decimal_point && (has_semicolons || numbers.clone().any(is_digits)))
        {
            return Err(NumberError::Ambiguous.to_error(document, ambiguous));
        }
    }
    if let Some(bare) = find_missing_percent_sign(numbers) {
        let error = document.unexpected_error(bare, "a percentage, like the other weights");
        return Err(error.with_hint("write % after every weight, or after none"));
    }
    Ok(match (has_decimal_comma, has_grouping_commas) {
        (true, false) if !has_decimal_point => CommaMeaning::Decimal,
        (false, true) => CommaMeaning::Thousands,
        _ => CommaMeaning::Unknown,
    })
}

/// Finds a number that has probably lost its percent sign, such as the `30` in `50% 30 20%`.
/// Numbers below 1 are ignored, because they may be probabilities.
fn find_missing_percent_sign<'a>(
    mut numbers: impl Iterator<Item = &'a str> + Clone,
) -> Option<&'a str> {
    numbers
        .clone()
        .find(|number| number.ends_with(PERCENT_SIGNS))?;
    let is_large = |value: f64| value >= 1.0;
    numbers.find(|number| number.replace(',', ".").parse().is_ok_and(is_large))
}
