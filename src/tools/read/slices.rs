//! Cells and tokens are slices of their text, so each knows its own place.

/// How many bytes of `whole` come before its `part`.
pub fn offset_in(whole: &str, part: &str) -> usize {
    part.as_ptr() as usize - whole.as_ptr() as usize
}

/// The slice of `whole` from the start of its part `first` to the end of its part `last`.
pub fn spanning<'a>(whole: &'a str, first: &str, last: &str) -> &'a str {
    &whole[offset_in(whole, first)..offset_in(whole, last) + last.len()]
}
