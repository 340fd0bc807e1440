//! A sentence of a report, with the lines that bear it out.

/// Beyond this many, more details of a kind teach nothing.
const MOST_DETAILS: usize = 6;

/// Something that a report says. A cell of a table has room for the sentence alone.
pub struct Statement {
    /// One line, which is whole without the details.
    pub sentence: String,
    /// The lines below it.
    pub details: Vec<String>,
}

impl Statement {
    /// A `sentence` with no details.
    pub fn new(sentence: impl Into<String>) -> Self {
        Self {
            sentence: sentence.into(),
            details: Vec::new(),
        }
    }

    /// The statement with more `details`.
    pub fn with(mut self, details: impl IntoIterator<Item = String>) -> Self {
        self.details.extend(details);
        self
    }

    /// The statement with a detail for each of the first few `items`, and a count of the rest.
    pub fn listing<T>(self, items: &[T], describe: impl Fn(&T) -> String) -> Self {
        let mut listed = self.with(items.iter().take(MOST_DETAILS).map(describe));
        if items.len() > MOST_DETAILS {
            listed
                .details
                .push(format!("and {} more", items.len() - MOST_DETAILS));
        }
        listed
    }

    /// The sentence and the details on one line, for an error message.
    pub fn on_one_line(&self) -> String {
        let lines = self.lines().join(" ");
        Vec::from_iter(lines.split_whitespace()).join(" ")
    }

    /// The sentence, and then the details indented.
    pub fn lines(&self) -> Vec<String> {
        let mut lines = vec![self.sentence.clone()];
        lines.extend(self.details.iter().map(|detail| format!("  {detail}")));
        lines
    }
}
