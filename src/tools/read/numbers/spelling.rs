//! What the numbers of one input say about each other. `1.500` and `1,500` are one and a half
//! in some countries, and fifteen hundred in others.

use super::number::{is_digits, is_grouped, is_one_group, Comma, NumberFault};
use crate::lab::error::{Result, Warning};
use crate::tools::read::document::Document;

/// How the numbers of an input are spelled.
pub struct Spelling {
    /// What the comma of `1,500` means there.
    pub comma: Comma,
    /// A number that is read in one of two ways.
    pub warning: Option<Warning>,
}

impl Spelling {
    /// Refuses `1.500` where there are signs of a decimal comma: semicolons between cells,
    /// `0,35` or `1.000.000`. Warns of it among whole numbers.
    pub fn of<'a>(
        document: &Document,
        numbers: impl Iterator<Item = &'a str> + Clone,
    ) -> Result<Self> {
        let mut spelling = Self {
            comma: Comma::Unknown,
            warning: None,
        };
        if !['.', ',', '%']
            .iter()
            .any(|&mark| document.text.contains(mark))
        {
            return Ok(spelling);
        }
        let find = |test: fn(&str) -> bool| {
            numbers.clone().find(|number| {
                test(number.trim_end_matches(|c: char| c == '%' || c.is_whitespace()))
            })
        };
        let has_decimal_point = find(|number| {
            number.contains('.') && !number.contains(',') && !is_grouped(number, '.')
        })
        .is_some();
        let has_decimal_comma =
            find(|number| number.rfind(',') > number.rfind('.') && !is_grouped(number, ','))
                .is_some();
        let has_grouping_commas =
            find(|number| is_grouped(number, ',') && !is_one_group(number, ',')).is_some();
        spelling.comma = match (has_decimal_comma, has_grouping_commas) {
            (true, false) if !has_decimal_point => Comma::Decimal,
            (false, true) => Comma::Thousands,
            _ => Comma::Unknown,
        };

        if let Some(doubtful) = numbers.clone().find(|number| is_one_group(number, '.')) {
            let is_continental = find(|number| {
                number.rfind(',') > number.rfind('.') || number.matches('.').count() > 1
            })
            .is_some();
            if is_continental
                || (document.text.trim_end().trim_end_matches(';').contains(';')
                    && !has_decimal_point)
            {
                return Err(NumberFault::Ambiguous.at(document, doubtful));
            } else if !has_decimal_point && numbers.clone().any(is_digits) {
                let meaning = format!(
                    "is read as a decimal; for thousands, write {}",
                    doubtful.replace('.', "")
                );
                spelling.warning = Some(document.remark(doubtful, &meaning));
            }
        }
        if numbers.clone().any(|number| number.ends_with('%')) {
            let is_large = |number: &&str| {
                !number.ends_with('%')
                    && number
                        .replace(',', ".")
                        .parse()
                        .is_ok_and(|value: f64| value > 1.0)
            };
            let bare = numbers.clone().find(is_large);
            spelling.warning = spelling.warning.or(bare.map(|bare| {
                document.remark(
                    bare,
                    "has no % as other weights do, and is read as it stands",
                )
            }));
        }
        Ok(spelling)
    }
}
