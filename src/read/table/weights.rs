//! `--input table`: symbols with their weights.

use super::cells::rows;
use super::headings::{is_total, WEIGHTS};
use super::layout::{alphabet_of, pairs, Pair};
use crate::error::Result;
use crate::problem::Problem;
use crate::read::document::Document;
use crate::read::numbers::number::{is_grouped, is_one_group, NumberFault};
use crate::read::numbers::scale::ScaledWeights;

/// Reads the table in `document`. A `Total` row is checked, not counted.
pub fn read_table(document: &Document) -> Result<Problem> {
    let mut pairs = pairs(document, &rows(&document.text), WEIGHTS)?;
    if pairs.is_empty() {
        let error = document.ends_early("no rows", "symbols with weights, such as A 15");
        return Err(error.hint("to count the characters of a text, use --input text"));
    }
    refuse_doubtful_points(document, &pairs)?;
    let total = find_total(&pairs).map(|index| pairs.remove(index));

    // The total goes on the same scale as the weights, and comes off again below.
    let mut weights = ScaledWeights::new();
    pairs
        .iter()
        .chain(&total)
        .try_for_each(|pair| weights.push(document, pair.value))?;
    let mut problem = weights.into_problem(alphabet_of(document, &pairs)?);
    if let Some(total) = total {
        let stated = problem.weights.pop();
        let sum = problem.weights.iter().copied().sum();
        if stated != Some(sum) {
            let found = format!("the total {}", total.value);
            let expected = format!("{}, the sum of the other rows", problem.notation.show(sum));
            let error = document.place_of(total.value).error(found, expected);
            return Err(
                error.hint("mend or remove that row; if it is a symbol, put it alone in quotes")
            );
        }
    }
    Ok(problem)
}

/// In a table of words, "total" may be just another word. It is one if it alone is quoted,
/// or if it is in lower case and not the last.
fn find_total(pairs: &[Pair]) -> Option<usize> {
    let all_quoted = pairs.iter().all(|pair| pair.symbol.quote.is_some());
    (0..pairs.len()).rev().find(|&index| {
        let symbol = &pairs[index].symbol;
        let stands_out = index + 1 == pairs.len() || symbol.text.contains(char::is_uppercase);
        pairs.len() > 1 && stands_out && (all_quoted || symbol.quote.is_none()) && is_total(symbol)
    })
}

/// `1.000` is one, unless the table shows signs of a country where it is a thousand:
/// semicolons between cells, decimal commas, or `1.000.000`.
fn refuse_doubtful_points(document: &Document, pairs: &[Pair]) -> Result<()> {
    let values = || pairs.iter().map(|pair| pair.value);
    let Some(doubtful) = values().find(|value| is_one_group(value, '.')) else {
        return Ok(());
    };
    let has_decimal_point = values()
        .any(|value| value.contains('.') && !value.contains(',') && !is_grouped(value, '.'));
    let is_continental =
        |value: &str| value.rfind(',') > value.rfind('.') || value.matches('.').count() > 1;
    if values().any(is_continental) || (document.text.contains(';') && !has_decimal_point) {
        return Err(NumberFault::Ambiguous.at(document, doubtful));
    }
    Ok(())
}
