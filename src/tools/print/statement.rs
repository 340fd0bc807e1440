//! One finding in a report: a sentence, followed by indented lines of supporting detail.

use crate::tools::phrasing::collapse_white_space;

/// The most items that `with_items` lists. More examples of the same mistake would not help the
/// reader.
const MAX_LISTED_ITEMS: usize = 6;

/// A finding in a report. Where there is little room, as in a table cell, only the sentence is
/// shown.
#[derive(Clone)]
pub struct Statement {
    /// A single line that must make sense without the details.
    pub sentence: String,
    /// The supporting lines, which are printed indented below the sentence.
    pub details: Vec<String>,
}

impl Statement {
    /// Creates a statement with no details.
    pub fn new(sentence: impl Into<String>) -> Self {
        Self {
            sentence: sentence.into(),
            details: Vec::new(),
        }
    }

    /// Appends `details` to the statement.
    pub fn with_details(mut self, details: impl IntoIterator<Item = String>) -> Self {
        self.details.extend(details);
        self
    }

    /// Appends a detail for each of the first few `items`, and a line that counts any others.
    pub fn with_items<T>(self, items: &[T], describe: impl Fn(&T) -> String) -> Self {
        let mut listed = self.with_details(items.iter().take(MAX_LISTED_ITEMS).map(describe));
        if items.len() > MAX_LISTED_ITEMS {
            listed
                .details
                .push(format!("and {} more", items.len() - MAX_LISTED_ITEMS));
        }
        listed
    }

    /// Joins the sentence and the details into one line, for use in an error message.
    pub fn to_single_line(&self) -> String {
        collapse_white_space(&self.lines().join(" "))
    }

    /// Returns the sentence, followed by the indented details.
    pub fn lines(&self) -> Vec<String> {
        let mut lines = vec![self.sentence.clone()];
        lines.extend(self.details.iter().map(|detail| format!("  {detail}")));
        lines
    }
}
