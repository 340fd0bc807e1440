//! What stands around every name of a table, and is no part of any. There are two names at least.

use super::headings::{names_values, ValueKind};
use super::layout::{Pair, TableSearch};

/// How many bytes stand before a name, and how many after it.
pub type NameAffixes = (usize, usize);

/// As in `P(X=1)`, `C(a)` or `a.`
pub fn marks_around(pairs: &[Pair]) -> Option<NameAffixes> {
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
        if name.quote.is_some() || length == 0 || (length > 1 && end != ')') {
            return None;
        }
    }
    Some((lead.len(), 1))
}

/// As in `Code for a` or `Frequency of the`. Among codes, any words before one character.
pub fn words_before(search: TableSearch, pairs: &[Pair]) -> Option<NameAffixes> {
    let first = pairs[0].0.text;
    let lead = &first[..=first.rfind(' ')?];
    for (name, _) in pairs {
        let length = name.text.strip_prefix(lead)?.chars().count();
        let is_letter = length == 1 && search.values == ValueKind::Codes;
        if name.quote.is_some() || length == 0 || !(is_letter || names_values(lead)) {
            return None;
        }
    }
    Some((lead.len(), 0))
}
