//! `1.500` is one and a half, except in countries where it is fifteen hundred.

use super::number::{is_digits, is_grouped, is_one_group, NumberFault};
use crate::lab::error::Result;
use crate::tools::problem::escape::quote;
use crate::tools::read::document::Document;

/// Refuses such a number where `document` shows signs of such a country: semicolons between
/// cells, decimal commas, or `1.000.000`. Warns of it where the other `numbers` are whole.
pub fn check_points<'a>(
    document: &Document,
    numbers: impl Iterator<Item = &'a str> + Clone,
) -> Result<()> {
    let any = |test: fn(&str) -> bool| numbers.clone().any(test);
    if !document.text.contains('.') {
        return Ok(());
    }
    let Some(doubtful) = numbers.clone().find(|number| is_one_group(number, '.')) else {
        return Ok(());
    };
    let has_decimal_point =
        any(|number| number.contains('.') && !number.contains(',') && !is_grouped(number, '.'));
    let is_continental =
        any(|number| number.rfind(',') > number.rfind('.') || number.matches('.').count() > 1);
    if is_continental || (document.text.contains(';') && !has_decimal_point) {
        return Err(NumberFault::Ambiguous.at(document, doubtful));
    } else if !has_decimal_point && any(is_digits) {
        let whole = doubtful.replace('.', "");
        let message = format!(
            "{} is read as a decimal; for thousands, write {whole}",
            quote(doubtful)
        );
        document.note(document.place_of(doubtful), message);
    }
    Ok(())
}
