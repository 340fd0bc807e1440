//! The lines below a sentence of a report.

/// Beyond this many, more findings of a kind teach nothing.
const MOST_FINDINGS: usize = 6;

/// A list of which only the first few items are spelled out.
#[derive(Default)]
pub struct Findings {
    shown: Vec<String>,
    others: usize,
}

impl Findings {
    /// One finding for each of `items`.
    pub fn of<T>(items: &[T], describe: impl Fn(&T) -> String) -> Self {
        Self {
            shown: items.iter().take(MOST_FINDINGS).map(describe).collect(),
            others: items.len().saturating_sub(MOST_FINDINGS),
        }
    }

    /// Adds a finding.
    pub fn add(&mut self, describe: impl FnOnce() -> String) {
        if self.shown.len() < MOST_FINDINGS {
            self.shown.push(describe());
        } else {
            self.others += 1;
        }
    }

    /// The findings under `heading`, in whole lines; nothing if there are none.
    pub fn under(mut self, heading: &str) -> String {
        if self.shown.is_empty() {
            return String::new();
        } else if self.others > 0 {
            self.shown.push(format!("and {} more", self.others));
        }
        format!("{heading}\n  {}\n", self.shown.join("\n  "))
    }
}
