//! Builds "did you mean ...?" hints for mistyped commands, options and values.

use super::command::Command;

/// The ASCII hyphen, and the dashes that word processors substitute for `-` or `--`.
pub const DASHES: [char; 5] = ['-', '—', '–', '−', '‐'];

/// Returns a hint that suggests the one of `names` closest to `typed`, if any is close enough.
///
/// Leading dashes and the case of `typed` are ignored. A name is close if it starts with the same
/// four letters (`frequencies` for `freqs`), starts with all of a three-letter word (`gen` for
/// `generate`), or is at most two edits away (`--fromat` for `--format`). Short names allow fewer
/// edits, since almost any short word is within two edits of them.
pub fn did_you_mean(typed: &str, names: impl Iterator<Item = &'static str>) -> Option<String> {
    let typed = typed.trim_start_matches(DASHES).to_lowercase();
    let mut candidates = Vec::new();
    for name in names {
        let bare = name.trim_start_matches('-');
        let distance = edit_distance(typed.as_bytes(), bare.as_bytes());
        let begins_alike = typed.len() >= 3 && bare.starts_with(typed.get(..4).unwrap_or(&typed));
        let max_edits = 2.min(bare.len() / 2);
        if begins_alike || distance <= max_edits {
            candidates.push((distance, name));
        }
    }
    let (_, name) = candidates.iter().min_by_key(|(distance, _)| distance)?;
    Some(format!("did you mean {name}?"))
}

/// Returns a hint such as "did you mean --input table?" if `word` (here `table`) is a value of one
/// of the command's options.
pub fn suggest_flag_for_choice(command: &Command, word: &str) -> Option<String> {
    let mut flags = command.flags();
    let flag = flags.find(|flag| flag.choice_names().any(|choice| choice == word))?;
    Some(format!("did you mean {} {word}?", flag.name))
}

/// Returns the Levenshtein distance: the fewest insertions, deletions and replacements of a byte
/// that turn `from` into `to`.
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
