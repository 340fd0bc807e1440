//! From the cell of a symbol to its name.

use super::margins::Pair;

/// If all the names are wrapped alike, as in `P(X=1)`, `C(a)` or `a.`, the bytes before each.
pub fn wrapping(pairs: &[Pair]) -> Option<usize> {
    let [(first, _), _, ..] = pairs else {
        return None;
    };
    let (lead, end) = match first.text.chars().last()? {
        ')' => {
            let opening = first.text.rfind('=').or(first.text.find('('))?;
            (&first.text[..=opening], ')')
        }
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
    pairs.iter().all(is_wrapped).then_some(lead.len())
}
