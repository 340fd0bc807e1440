//! What `check` tells the student.

use std::io::{self, Write};

use crate::lab::error::Position;
use crate::tools::print::Output;

/// Beyond this many, more findings of a kind teach nothing.
const MOST_FINDINGS: usize = 10;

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
        self.insert(None, describe);
    }

    /// Adds a finding about one line of the answer.
    pub fn add_at(&mut self, position: Position, describe: impl FnOnce() -> String) {
        self.insert(Some(position.line), describe);
    }

    /// Keeps the findings in the order of their lines, with the general ones last.
    fn insert(&mut self, line: Option<u64>, describe: impl FnOnce() -> String) {
        if self.shown.len() == MOST_FINDINGS {
            self.others += 1;
            return;
        }
        self.shown.push((line, describe()));
        self.shown.sort_by_key(|&(line, _)| (line.is_none(), line));
    }

    /// Whether nothing was found.
    pub fn is_empty(&self) -> bool {
        self.shown.is_empty()
    }
}

/// A sentence, and the findings that bear it out.
pub struct Section {
    /// The sentence.
    pub heading: String,
    /// Listed below it.
    pub findings: Findings,
}

impl From<String> for Section {
    fn from(heading: String) -> Self {
        Self {
            heading,
            findings: Findings::default(),
        }
    }
}

/// The verdict on an answer: right, until it has a fault.
#[derive(Default)]
pub struct Report {
    has_fault: bool,
    /// The first continues the word `Right` or `Wrong`.
    sections: Vec<Section>,
}

impl Report {
    /// A report of one fault.
    pub fn wrong(reason: impl ToString) -> Self {
        let mut report = Self::default();
        report.fault(reason.to_string());
        report
    }

    /// Whether the answer passes.
    pub fn is_right(&self) -> bool {
        !self.has_fault
    }

    /// Adds a reason why the answer is wrong.
    pub fn fault(&mut self, section: impl Into<Section>) {
        let mut section = section.into();
        if std::mem::replace(&mut self.has_fault, true) {
            section.heading.insert_str(0, "Also, ");
        }
        self.sections.push(section);
    }

    /// Adds a fault, unless there are no `findings`.
    pub fn fault_if_any(&mut self, heading: &str, findings: Findings) {
        if !findings.is_empty() {
            self.fault(Section {
                heading: heading.to_owned(),
                findings,
            });
        }
    }

    /// Adds something that does not decide the verdict.
    pub fn remark(&mut self, section: impl Into<Section>) {
        self.sections.push(section.into());
    }

    /// Writes the verdict and its reasons.
    pub fn print(&self, out: &mut Output) -> io::Result<()> {
        write!(out, "{}: ", if self.has_fault { "Wrong" } else { "Right" })?;
        for Section { heading, findings } in &self.sections {
            writeln!(out, "{heading}")?;
            for (line, finding) in &findings.shown {
                let place = line.map_or(String::new(), |line| format!("line {line}: "));
                writeln!(out, "  {place}{finding}")?;
            }
            if findings.others > 0 {
                writeln!(out, "  and {} more", findings.others)?;
            }
        }
        Ok(())
    }
}
