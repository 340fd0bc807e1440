//! Counts the items of a list, such as the pixel values of a small image, for `--input words`.

use std::collections::HashMap;

use super::document::Document;
use crate::lab::tree::Symbol;
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::error::Result;
use crate::tools::problem::Problem;

/// Counts the words, which are the items between white space and commas. Each different word is a
/// symbol. Where symbols need an order, as in a tie, the one that appeared first is the earlier.
pub fn count_words(document: &Document) -> Result<Problem> {
    document.reject_binary()?;
    document.reject_invalid_bytes(&document.text)?;
    let mut indices = HashMap::new();
    let (mut words, mut counts) = (Vec::new(), Vec::new());
    for word in document
        .text
        .split(|c: char| c.is_whitespace() || c == ',')
        .filter(|word| !word.is_empty())
    {
        let index = *indices.entry(word).or_insert(words.len());
        if index == MAX_SYMBOLS {
            return Err(
                document.unexpected_error(word, format!("at most {MAX_SYMBOLS} different words"))
            );
        } else if index == words.len() {
            words.push(word);
            counts.push(0);
        }
        counts[index] += 1;
    }
    Ok(Problem::from_counts(
        words.into_iter().collect(),
        &counts,
        Symbol::first(counts.len()).collect(),
    ))
}

/// Checks whether `text` can be read as words and repeats one, so that counting them makes sense.
pub fn has_repeated_word(text: &str) -> bool {
    let counted = Document::from_bytes(text.as_bytes()).and_then(|document| count_words(&document));
    counted.is_ok_and(|problem| problem.weights.iter().any(|weight| weight.0 > 1))
}
