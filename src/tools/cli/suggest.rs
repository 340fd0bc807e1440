//! What a mistyped word was meant to be.

/// The name that `typed` is most likely a slip for.
pub fn nearest(typed: &str, names: impl Iterator<Item = &'static str>) -> Option<&'static str> {
    let typed = typed.trim_start_matches('-').to_lowercase();
    let scored = names.filter_map(|name| {
        let bare = name.trim_start_matches('-');
        let distance = edit_distance(typed.as_bytes(), bare.as_bytes());
        let same_start = typed.len() >= 3 && bare.starts_with(typed.get(..4).unwrap_or(&typed));
        (same_start || distance <= 2.min(bare.len() / 2)).then_some((distance, name))
    });
    scored
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, name)| name)
}

/// Levenshtein's distance.
fn edit_distance(from: &[u8], to: &[u8]) -> usize {
    let mut row: Vec<usize> = (0..=to.len()).collect();
    for &byte in from {
        let mut diagonal = row[0];
        row[0] += 1;
        for (index, &other) in to.iter().enumerate() {
            let replace = diagonal + usize::from(byte != other);
            diagonal = row[index + 1];
            row[index + 1] = replace.min(diagonal + 1).min(row[index] + 1);
        }
    }
    row[to.len()]
}
