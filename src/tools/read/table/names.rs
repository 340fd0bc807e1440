//! Detects a prefix or suffix that every name in a table shares and that is not part of the
//! symbols, as in `P(a)` and `P(b)`. The functions expect at least two pairs.

use super::headings::{has_value_heading_word, ValueKind};
use super::layout::{Pair, TableSearch};

/// The lengths in bytes of the prefix and the suffix to strip from each name.
pub type NameAffixes = (usize, usize);

/// Finds punctuation around every name, as in `P(X=1)`, `C(a)`, `a.` or `a-`.
pub fn find_shared_punctuation(pairs: &[Pair]) -> Option<NameAffixes> {
    let first = pairs[0].0.text;
    let end = first.chars().last()?;
    let lead = match end {
        ')' => &first[..=first.rfind('=').or(first.find('('))?],
        '.' | '-' => "",
        _ => return None,
    };
    for (name, _) in pairs {
        let length = name
            .text
            .strip_prefix(lead)?
            .strip_suffix(end)?
            .chars()
            .count();
        // The full stop of a longer name, such as `etc.`, is part of the name.
        let may_own_suffix = length > 1 && end != ')';
        if name.quote.is_some() || length == 0 || may_own_suffix {
            return None;
        }
    }
    Some((lead.len(), 1))
}

/// Finds the same words before every name, as in `Code for a` or `Frequency of the`. They must
/// include a heading word such as `Frequency`, except before single characters in a table of codes.
pub fn find_shared_leading_words(search: TableSearch, pairs: &[Pair]) -> Option<NameAffixes> {
    let first = pairs[0].0.text;
    let lead = &first[..=first.rfind(' ')?];
    for (name, _) in pairs {
        let length = name.text.strip_prefix(lead)?.chars().count();
        let is_letter = length == 1 && search.value_kind == ValueKind::Codes;
        let is_lead_a_label = is_letter || has_value_heading_word(lead);
        if name.quote.is_some() || length == 0 || !is_lead_a_label {
            return None;
        }
    }
    Some((lead.len(), 0))
}
