//! Judges the text of one answer: reads it, compares it with the expected answer, and collects the
//! errors and remarks in a `Verdict`. Start at `Verdict::judge`.
//!
//! The verdict says what is wrong. Finding out why is left to `cause.rs`.

use super::difference_text::DifferenceFormatter;
use super::differences::{facts_of, Difference};
use super::format_faults::FormatFault;
use super::replay::PrintedAnswer;
use super::rows::AnswerLists;
use super::solved_problem::SolvedProblem;
use crate::lab::Part;
use crate::tools::coding::code::Code;
use crate::tools::error::{Result, Warning};
use crate::tools::print::statement::Statement;
use crate::tools::read::answer::read_answer;
use crate::tools::read::document::Document;
use crate::tools::read::table::layout::ColumnSelection;
use crate::tools::read::unwrap::unwrapped;

/// The result of judging one answer.
#[derive(Default)]
pub struct Verdict {
    /// The format errors that were repaired in the text. Each also has a message at the start of
    /// `errors`. The other fields describe the repaired answer.
    pub blemishes: Vec<FormatFault>,
    /// The reasons why the answer is wrong; empty if it is right. Each begins in lower case.
    pub faults: Vec<Statement>,
    /// Whether the values are right when any optimal answer is accepted. Format errors do not
    /// count.
    pub has_optimal_values: bool,
    /// Whether the answer has each required list, with no missing, extra or invalid row. A wrong
    /// frequency counts as invalid.
    pub has_all_rows: bool,
    /// Which lists the answer contains, whether or not they are right. `None` means neither.
    pub shape: Option<Part>,
    /// The answer in the form that is compared with simulated bugs, unless it is empty or too
    /// large.
    pub printed: Option<PrintedAnswer>,
    /// The answer's code, if it is complete and prefix-free but is not the expected one. This is
    /// `None` if the frequencies are wrong, since a different code would merely follow from them.
    pub other_code: Option<Code>,
    /// Observations that do not make the answer wrong, such as a prompt that was ignored.
    pub remarks: Vec<Statement>,
    /// Warnings from parsing the answer, such as a guess about which column to use.
    pub warnings: Vec<Warning>,
}

impl Verdict {
    /// Judges the answer in `document`. `columns` selects the columns if the answer is a table.
    /// With `strict`, only the expected answer is right; otherwise any optimal one is.
    ///
    /// Unless the answer is optimal as it stands, its format errors are repaired and it is judged
    /// again. An `Err` means that the answer could not be parsed, not that it is wrong.
    pub fn on(
        solved: &SolvedProblem,
        document: &Document,
        columns: &ColumnSelection,
        strict: bool,
    ) -> Result<Self> {
        let unrepaired = Self::on_text(solved, document, columns, strict);
        if unrepaired.as_ref().is_ok_and(Self::is_optimal) {
            return unrepaired;
        }
        let mut repaired = document.clone();
        let mut blemishes = Vec::new();
        for error in FormatFault::ALL {
            let text = error.mend(solved, &repaired.text);
            if text != repaired.text {
                blemishes.push(error);
                repaired.text = text;
            }
        }
        if blemishes.is_empty() {
            return unrepaired;
        }
        let mut verdict = Self::on_text(solved, &repaired, columns, strict)?;
        verdict.faults.splice(
            ..0,
            blemishes
                .iter()
                .map(|error| Statement::new(error.sentence())),
        );
        verdict.blemishes = blemishes;
        Ok(verdict)
    }

    /// Judges the answer in `document` without repairing format errors.
    fn on_text(
        solved: &SolvedProblem,
        document: &Document,
        columns: &ColumnSelection,
        strict: bool,
    ) -> Result<Self> {
        let document = &*unwrapped(document);
        let fold_case = solved.input.is_lettered();
        let (answer, warnings) = read_answer(document, &solved.problem, fold_case, columns)?;
        let lists = AnswerLists::of(solved, &answer);
        let formatter = DifferenceFormatter { solved, document };
        let mut verdict = Self {
            has_optimal_values: true,
            has_all_rows: true,
            shape: lists.shape(solved),
            printed: PrintedAnswer::of(solved, lists),
            warnings,
            ..Self::default()
        };
        for difference in facts_of(solved, lists) {
            let is_always_wrong = difference.is_fault(solved, /* strict */ false);
            verdict.has_optimal_values &= !is_always_wrong;
            if difference.is_fault(solved, strict) {
                verdict.faults.push(formatter.of(&difference));
            } else if let Difference::Order { .. } | Difference::MoreDigits(_) = difference {
                let mut note = formatter.of(&difference);
                note.sentence.insert_str(0, "Note: ");
                verdict.remarks.push(note);
            }
            match difference {
                Difference::Lacks { .. } | Difference::Frequencies(_) | Difference::Codes(_) => {
                    verdict.has_all_rows = false
                }
                Difference::Costly(code) | Difference::OtherCode(code) => {
                    verdict.other_code = Some(code)
                }
                _ => {}
            }
        }
        verdict
            .remarks
            .extend(formatter.passed_over(&answer.passed_over));
        Ok(verdict)
    }

    /// Checks whether the answer has no errors.
    pub fn is_right(&self) -> bool {
        self.faults.is_empty()
    }

    /// Checks whether the answer would be right without `strict`, and needed no repair.
    pub fn is_optimal(&self) -> bool {
        self.has_optimal_values && self.blemishes.is_empty()
    }
}
