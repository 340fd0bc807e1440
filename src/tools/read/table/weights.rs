//! `--input table`: symbols with their weights.

use super::cells::rows;
use super::headings::{is_total, WEIGHTS};
use super::layout::{alphabet_of, pairs, Pair};
use crate::lab::error::Result;
use crate::tools::problem::Problem;
use crate::tools::read::document::Document;
use crate::tools::read::numbers::points::check_points;
use crate::tools::read::numbers::scale::ScaledWeights;

/// Reads the table in `document`. A `Total` row is checked, not counted.
pub fn read_table(document: &Document) -> Result<crate::tools::read::Noted<Problem>> {
    document.refuse_binary()?;
    let mut pairs = pairs(document, &rows(&document.text), WEIGHTS)?;
    if pairs.is_empty() {
        let error = document.ends_early("no rows", "symbols with weights, such as A 15");
        return Err(error.hint("to count the characters of a text, use --input text"));
    }
    check_points(document, pairs.iter().map(|pair| pair.value))?;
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
    Ok((problem, document.notes.take()))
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
