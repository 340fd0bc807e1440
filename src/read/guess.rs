//! Advice for input that is not the lab's: what was it meant to be?

/// Cyrillic and Greek letters that word processors and PDFs pass off as the lab's.
const LOOKALIKES: [(&str, char); 5] = [
    ("АаΑ", 'A'),
    ("ВΒ", 'B'),
    ("СсϹ", 'C'),
    ("ЕеΕ", 'E'),
    ("Ζ", 'Z'),
];

/// What to do about `stray`, which was met in the piece of input `sample`.
pub fn advice(stray: char, sample: &[u8]) -> String {
    if let Some((_, letter)) = LOOKALIKES.iter().find(|(twins, _)| twins.contains(stray)) {
        return format!("it only looks like the Latin letter {letter}; type that letter afresh");
    }
    if sample.contains(&0) {
        return "for a binary file, use --input bytes".to_owned();
    }
    let sample = String::from_utf8_lossy(sample);
    let words = |text| Vec::from_iter(str::split(text, is_gap).filter(|word| !word.is_empty()));
    let all = words(&sample);
    let numbers = all.iter().filter(|word| is_number(word)).count();
    let lines = || sample.lines().map(words).filter(|line| !line.is_empty());
    let rows = lines().filter(|line| line.last().is_some_and(|word| is_number(word)));

    let advice = if numbers < all.len() || numbers == 0 {
        let is_table =
            numbers > 0 && (3 * numbers >= all.len() || rows.count() >= 2.max(lines().count() / 2));
        match is_table {
            true => "for symbols with their weights, use --input table",
            false => "for text with other characters, use --input text",
        }
    } else if all[0].parse() == Ok(all.len() - 1) {
        "for a count and then that many weights, use --input counted; for weights alone, --input weights"
    } else {
        "for a list of numbers, use --input weights; if the first is their count, --input counted"
    };
    advice.to_owned()
}

fn is_gap(c: char) -> bool {
    c.is_whitespace() || ",;:=|\"\u{feff}".contains(c)
}

fn is_number(word: &str) -> bool {
    let digits = word.trim_start_matches(['.', '-']);
    digits.starts_with(|c: char| c.is_ascii_digit())
        && digits
            .chars()
            .all(|c| c.is_ascii_digit() || "./%e-".contains(c))
}
