//! What a mistyped word was meant to be.

use super::command::Command;

/// The hyphen, and what word processors make of one or two.
pub const DASHES: [char; 5] = ['-', '—', '–', '−', '‐'];

/// Asks for the one of `names` that `typed` is most likely a slip for, if any is near.
pub fn did_you_mean(typed: &str, names: impl Iterator<Item = &'static str>) -> Option<String> {
    let typed = typed.trim_start_matches(DASHES).to_lowercase();
    let mut near = Vec::new();
    for name in names {
        let bare = name.trim_start_matches('-');
        let distance = edit_distance(typed.as_bytes(), bare.as_bytes());
        let begins_alike = typed.len() >= 3 && bare.starts_with(typed.get(..4).unwrap_or(&typed));
        if begins_alike || distance <= 2.min(bare.len() / 2) {
            near.push((distance, name));
        }
    }
    let (_, name) = near.iter().min_by_key(|(distance, _)| distance)?;
    Some(format!("did you mean {name}?"))
}

/// Asks for `--input table`, if `word` is a choice such as `table` without its option.
pub fn flag_for_choice(command: &Command, word: &str) -> Option<String> {
    let mut flags = command.flags();
    let flag = flags.find(|flag| flag.words().any(|choice| choice == word))?;
    Some(format!("did you mean {} {word}?", flag.name))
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
