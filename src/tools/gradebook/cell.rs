//! Reads one student's cell in the column that is to be filled.

/// What the sites put in a cell that has no mark yet.
const PLACEHOLDERS: [&str; 5] = ["", "-", "Needs Grading", "Needs Marking", "In Progress"];

/// What the sites put in the cell of a student who need not do the assignment.
const EXCUSED: [&str; 4] = ["EX", "N/A", "Excused", "Exempt"];

/// Allows for floating-point error when a mark lies exactly between two rounded values.
const ROUNDING_SLACK: f64 = 1e-9;

/// A cell of a course site's export.
#[derive(Clone, Default)]
pub struct Cell {
    /// The text, such as `7.50`, `EX` or `Needs Grading(10.00)`.
    pub text: String,
    /// Whether the site refuses to change the cell, as Moodle can.
    pub is_locked: bool,
}

impl Cell {
    /// Returns the part of the text that holds a value. That is `10.00` in `Needs Grading(10.00)`,
    /// which is how Blackboard shows an earlier mark when there is a new attempt.
    fn value(&self) -> &str {
        let (word, rest) = self.text.split_once('(').unwrap_or((&self.text, ""));
        if is_one_of(word, &PLACEHOLDERS) {
            return rest.trim_end_matches(')').trim();
        }
        &self.text
    }

    /// Checks whether the cell is empty, or only says that there is no mark yet.
    pub fn is_unmarked(&self) -> bool {
        self.value().is_empty()
    }

    /// Checks whether the student need not do the assignment.
    pub fn is_excused(&self) -> bool {
        is_one_of(&self.text, &EXCUSED)
    }

    /// Returns the mark in the cell, if it is a number.
    pub fn points(&self) -> Option<f64> {
        let points: f64 = self.value().replace(',', ".").parse().ok()?;
        points.is_finite().then_some(points)
    }

    /// Checks whether the cell shows `mark`, to as many decimals as it has. `6.7` shows 6.67.
    pub fn shows(&self, mark: f64) -> bool {
        let (_, decimals) = self.value().split_once(['.', ',']).unwrap_or_default();
        let half_unit = 0.5 / 10f64.powi(decimals.len() as i32);
        self.points()
            .is_some_and(|shown| (shown - mark).abs() < half_unit + ROUNDING_SLACK)
    }

    /// Returns the value in a form that does not depend on how it was saved: `7.5` for `7,50`.
    pub fn normalised(&self) -> String {
        match self.points() {
            Some(points) => points.to_string(),
            None => self.value().to_owned(),
        }
    }
}

/// Checks whether `text` is one of `words`, ignoring case and a remark such as `(7.00)` after it.
pub fn is_one_of(text: &str, words: &[&str]) -> bool {
    let text = text.split('(').next().unwrap_or(text).trim_end();
    words.iter().any(|word| word.eq_ignore_ascii_case(text))
}
