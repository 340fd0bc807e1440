//! Counts the items of a list, such as the pixel values of a small image, for `--input words`.

use std::collections::HashMap;

use super::document::Document;
use super::numbers::number::is_number;
use super::tokens::{Punctuation, TokenKind, Tokens};
use crate::lab::tree::Symbol;
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::error::Result;
use crate::tools::problem::Problem;

/// Counts the words, which are the items between white space and commas, or the entries of a
/// matrix. Each different word is a
/// symbol. Where symbols need an order, as in a tie, the one that appeared first is the earlier.
pub fn count_words(document: &Document) -> Result<Problem> {
    document.reject_binary()?;
    document.reject_invalid_bytes(&document.text)?;
    let mut indices = HashMap::new();
    let (mut words, mut counts) = (Vec::new(), Vec::new());
    let items = matrix_entries(&document.text).unwrap_or_else(|| {
        document
            .text
            .split(|c: char| c.is_whitespace() || c == ',')
            .collect()
    });
    for word in items.into_iter().filter(|word| !word.is_empty()) {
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

/// Returns the numbers of a matrix such as `A = [1 2; 3 4]`, or `None` if `text` is anything else.
fn matrix_entries(text: &str) -> Option<Vec<&str>> {
    if !text.contains(['[', '(', '{', ';', '&', '|', '\\']) {
        return None;
    }
    let mut entries = Vec::new();
    // Whether the last token was a word, which may only be the matrix's name.
    let mut is_after_word = false;
    for token in text
        .lines()
        .flat_map(|line| Tokens::new(line.trim_matches('$'), /* commas_join */ false))
    {
        match token.kind {
            TokenKind::Word if is_number(token.text) && !is_after_word => entries.push(token.text),
            TokenKind::Word if entries.is_empty() && !is_number(token.text) => is_after_word = true,
            TokenKind::Mark(Punctuation::KeyValue | Punctuation::Open) if entries.is_empty() => {
                is_after_word = false
            }
            TokenKind::Mark(mark)
                if !matches!(mark, Punctuation::KeyValue | Punctuation::Bullet) => {}
            _ => return None,
        }
    }
    (entries.len() > 1).then_some(entries)
}
