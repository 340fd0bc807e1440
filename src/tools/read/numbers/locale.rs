//! Infers the meaning of commas and points from all the numbers of an input. `1.500` and `1,500`
//! are each one and a half in some countries, and fifteen hundred in others.
//!
//! This file also has the messages for numbers that cannot be parsed.

use super::number::{
    has_one_thousands_mark, is_digits, is_grouped, CommaMeaning, NumberError, PERCENT_SIGNS,
};
use crate::tools::error::{Error, Result, Warning};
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
                let digits = text.trim_end_matches(|c: char| !c.is_ascii_digit());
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

/// The conventions that the numbers of one input follow.
pub struct NumberLocale {
    /// What the comma in a number such as `1,500` means in this input.
    pub comma: CommaMeaning,
    /// A warning about a number that may have been meant differently from how it is read.
    pub warning: Option<Warning>,
}

impl NumberLocale {
    /// Infers the conventions from `numbers`, which must be slices of `document`.
    ///
    /// A number such as `1.500` is read as a decimal. It is an error if the input shows signs of
    /// using decimal commas: `0,35`, `1.000.000`, or semicolons between cells. It gets a warning if
    /// it appears among integers and no other number clearly has a decimal point.
    pub fn detect<'a>(
        document: &Document,
        numbers: impl Iterator<Item = &'a str> + Clone,
    ) -> Result<Self> {
        let mut comma = CommaMeaning::Unknown;
        let mut warning = None;
        let has_marks = ['.', ',', '%', '％']
            .iter()
            .any(|&mark| document.text.contains(mark));
        if !has_marks {
            return Ok(Self { comma, warning });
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
        if has_decimal_comma && !has_grouping_commas && !has_decimal_point {
            comma = CommaMeaning::Decimal;
        } else if has_grouping_commas && !has_decimal_comma {
            comma = CommaMeaning::Thousands;
        }

        if let Some(ambiguous) = numbers
            .clone()
            .find(|number| has_one_thousands_mark(number, '.'))
        {
            let is_continental = any(|number| {
                number.rfind(',') > number.rfind('.') || number.matches('.').count() > 1
            });
            let has_semicolons = document.text.trim_end().trim_end_matches(';').contains(';');
            if is_continental || (has_semicolons && !has_decimal_point) {
                return Err(NumberError::Ambiguous.to_error(document, ambiguous));
            } else if !has_decimal_point && numbers.clone().any(is_digits) {
                let thousands = ambiguous.replace('.', "");
                let meaning = format!("is read as a decimal; for thousands, write {thousands}");
                warning = Some(document.warning_about(ambiguous, &meaning));
            }
        }
        if warning.is_none() {
            let meaning = "has no % although other weights do, so it is not read as a percentage";
            warning = find_missing_percent_sign(numbers)
                .map(|number| document.warning_about(number, meaning));
        }
        Ok(Self { comma, warning })
    }
}

/// Finds a number that has probably lost its percent sign, such as the `30` in `50% 30 20%`.
/// Numbers up to 1 are ignored, because they may be probabilities.
fn find_missing_percent_sign<'a>(
    mut numbers: impl Iterator<Item = &'a str> + Clone,
) -> Option<&'a str> {
    numbers
        .clone()
        .find(|number| number.ends_with(PERCENT_SIGNS))?;
    let is_large = |value: f64| value > 1.0;
    numbers.find(|number| number.replace(',', ".").parse().is_ok_and(is_large))
}
