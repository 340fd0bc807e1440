//! What stands around every name of a table, and is no part of any.

use super::headings::{names_values, Values};
use super::layout::{Pair, Search};

/// How many bytes stand before a name, and how many after it.
pub type Wrapping = (usize, usize);

/// As in `P(X=1)`, `C(a)` or `a.`
pub fn marks_around(_: Search, pairs: &[Pair]) -> Option<Wrapping> {
    let (first, _) = pairs.first().filter(|_| pairs.len() > 1)?;
    let (lead, end) = match first.text.chars().last()? {
        ')' => (
            &first.text[..=first.text.rfind('=').or(first.text.find('('))?],
            ')',
        ),
        end @ ('.' | '-') => ("", end),
        _ => return None,
    };
    let is_wrapped = |(name, _): &Pair| {
        let inside = name
            .text
            .strip_prefix(lead)
            .and_then(|rest| rest.strip_suffix(end));
        let length = inside.map_or(0, |inside| inside.chars().count());
        name.quote.is_none() && (length == 1 || (length > 1 && end == ')'))
    };
    pairs.iter().all(is_wrapped).then_some((lead.len(), 1))
}

/// As in `Code for a` or `Frequency of the`. Among codes, any words before one character.
pub fn words_before(search: Search, pairs: &[Pair]) -> Option<Wrapping> {
    let (first, _) = pairs.first().filter(|_| pairs.len() > 1)?;
    let lead = &first.text[..=first.text.rfind(' ')?];
    let is_led = |(name, _): &Pair| {
        let length = name
            .text
            .strip_prefix(lead)
            .map_or(0, |rest| rest.chars().count());
        let is_letter = length == 1 && search.values == Values::Codes;
        name.quote.is_none() && (is_letter || (length > 0 && names_values(lead)))
    };
    pairs.iter().all(is_led).then_some((lead.len(), 0))
}
