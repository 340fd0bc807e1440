//! Offsets of substrings. Tokens and table cells are slices of the input text, so their positions
//! can be recovered from their addresses and need not be stored.

/// Returns the byte offset of `part`, which must be a slice of `whole`.
pub fn offset_in(whole: &str, part: &str) -> usize {
    part.as_ptr() as usize - whole.as_ptr() as usize
}

/// Returns the text from the start of `first` to the end of `last`. Both must be slices of `whole`.
pub fn span_of<'a>(whole: &'a str, first: &str, last: &str) -> &'a str {
    &whole[offset_in(whole, first)..offset_in(whole, last) + last.len()]
}
