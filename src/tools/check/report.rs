//! What `check` tells the student.

use std::fmt;

use crate::tools::read::document::Document;

/// Beyond this many, more findings of a kind teach nothing.
const MOST_FINDINGS: usize = 6;

/// A list of faults, of which only the first few are spelled out.
#[derive(Default)]
pub struct Findings {
    /// Each with the line of the answer that it is about, if there is one.
    shown: Vec<(Option<u64>, String)>,
    others: usize,
}

impl Findings {
    /// Adds a finding about the answer as a whole.
    pub fn add(&mut self, describe: impl FnOnce() -> String) {
        self.insert(|| (None, describe()));
    }

    /// Adds a finding about `part`, a slice of the answer's `document`.
    pub fn add_at(&mut self, document: &Document, part: &str, describe: impl FnOnce() -> String) {
        self.insert(|| (Some(document.position_of(part).line), describe()));
    }

    /// Keeps the findings in the order of their lines, with the general ones last.
    fn insert(&mut self, finding: impl FnOnce() -> (Option<u64>, String)) {
        if self.shown.len() == MOST_FINDINGS {
            self.others += 1;
            return;
        }
        self.shown.push(finding());
        self.shown.sort_by_key(|&(line, _)| (line.is_none(), line));
    }

    /// Whether nothing was found.
    pub fn is_empty(&self) -> bool {
        self.shown.is_empty()
    }

    /// The findings under `heading`, unless there are none.
    pub fn under(self, heading: &str) -> Option<Section> {
        (!self.is_empty()).then(|| Section::new(heading, self))
    }
}

/// A sentence, and the findings that bear it out.
pub struct Section {
    /// The sentence.
    pub heading: String,
    /// Listed below it.
    pub findings: Findings,
}

impl Section {
    /// `heading`, with `findings` below it.
    pub fn new(heading: impl Into<String>, findings: Findings) -> Self {
        let heading = heading.into();
        Self { heading, findings }
    }

    /// The section with `lead` before its sentence.
    pub fn led_by(mut self, lead: &str) -> Self {
        self.heading.insert_str(0, lead);
        self
    }
}

impl<Text: AsRef<str>> From<Text> for Section {
    fn from(heading: Text) -> Self {
        Self::new(heading.as_ref(), Findings::default())
    }
}

/// The verdict on an answer: right, until it has a fault.
#[derive(Default)]
pub struct Report {
    has_fault: bool,
    /// The first continues the word `Right` or `Wrong`.
    sections: Vec<Section>,
    /// What continues the word `Right`, if it comes to that.
    praise: Option<String>,
}

impl Report {
    /// Whether the answer passes.
    pub fn is_right(&self) -> bool {
        !self.has_fault
    }

    /// Adds a reason why the answer is wrong. The first leads the report.
    pub fn fault(&mut self, section: impl Into<Section>) {
        match std::mem::replace(&mut self.has_fault, true) {
            true => self.sections.push(section.into().led_by("Also, ")),
            false => self.sections.insert(0, section.into().led_by("Wrong: ")),
        }
    }

    /// Says why the answer is right, unless it turns out not to be.
    pub fn praise(&mut self, reason: impl Into<String>) {
        self.praise = Some(reason.into());
    }

    /// Adds something that does not decide the verdict.
    pub fn remark(&mut self, section: impl Into<Section>) {
        self.sections.push(section.into());
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(praise) = self.praise.as_ref().filter(|_| self.is_right()) {
            writeln!(f, "Right: {praise}")?;
        }
        for Section { heading, findings } in &self.sections {
            writeln!(f, "{heading}")?;
            for (line, finding) in &findings.shown {
                let place = line.map_or(String::new(), |line| format!("line {line}: "));
                writeln!(f, "  {place}{finding}")?;
            }
            if findings.others > 0 {
                writeln!(f, "  and {} more", findings.others)?;
            }
        }
        Ok(())
    }
}
