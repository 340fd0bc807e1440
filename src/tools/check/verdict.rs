//! Judges the text of one answer: reads it, compares it with the expected answer, and collects the
//! errors and remarks in a `Verdict`. Start at `Verdict::judge`.
//!
//! The verdict says what is wrong. Finding out why is left to `cause.rs`.

use super::difference_text::DifferenceFormatter;
use super::differences::{find_differences, Difference};
use super::format_errors::FormatError;
use super::rows::AnswerLists;
use super::simulate::PrintedAnswer;
use super::solved_problem::SolvedProblem;
use crate::lab::tree::Symbol;
use crate::lab::Part;
use crate::tools::coding::code::Code;
use crate::tools::error::{Result, Warning};
use crate::tools::print::statement::Statement;
use crate::tools::read::answer::{read_answer, EntryOwner};
use crate::tools::read::document::Document;
use crate::tools::read::table::layout::ColumnSelection;
use crate::tools::read::unwrap::strip_wrappers;

/// The result of judging one answer.
#[derive(Default)]
pub struct Verdict {
    /// The format errors that were repaired in the text. Each also has a message at the start of
    /// `errors`. The other fields describe the repaired answer.
    pub format_errors: Vec<FormatError>,
    /// The reasons why the answer is wrong; empty if it is right. Each begins in lower case.
    pub errors: Vec<Statement>,
    /// Whether the values are right when any optimal answer is accepted. Format errors do not
    /// count.
    has_optimal_values: bool,
    /// Whether the answer has each required list, with no missing, extra or invalid row. A wrong
    /// frequency counts as invalid.
    pub has_all_rows: bool,
    /// Whether some row names no symbol of the problem, as the header `4 14` of another format does.
    pub has_foreign_rows: bool,
    /// Which lists the answer contains, whether or not they are right. `None` means neither.
    pub parts_present: Option<Part>,
    /// The answer in the form that is compared with simulated bugs, unless it is empty or too
    /// large.
    pub printed: Option<PrintedAnswer>,
    /// The answer's code, if it is complete and prefix-free but is not the expected one. This is
    /// `None` if the frequencies are wrong, since a different code would merely follow from them.
    pub other_code: Option<Code>,
    /// The order of the answer's frequencies, if that order is wrong and the answer has no codes.
    pub other_order: Option<Vec<Symbol>>,
    /// The number of symbols in the problem that the answer was judged against.
    pub symbol_count: usize,
    /// Whether only the expected answer was accepted, and not every optimal one.
    pub is_strict: bool,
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
    pub fn judge(
        solved: &SolvedProblem,
        document: &Document,
        columns: &ColumnSelection,
        strict: bool,
    ) -> Result<Self> {
        let unrepaired = Self::judge_unrepaired(solved, document, columns, strict);
        if unrepaired.as_ref().is_ok_and(Self::is_optimal) {
            return unrepaired;
        }
        let mut repaired = document.clone();
        let mut format_errors = Vec::new();
        for error in FormatError::ALL {
            let text = error.repair(solved, &repaired.text);
            if text != repaired.text {
                format_errors.push(error);
                repaired.text = text;
            }
        }
        if format_errors.is_empty() {
            return unrepaired;
        }
        let mut verdict = Self::judge_unrepaired(solved, &repaired, columns, strict)?;
        verdict.errors.splice(
            ..0,
            format_errors
                .iter()
                .map(|error| Statement::new(error.message())),
        );
        verdict.format_errors = format_errors;
        Ok(verdict)
    }

    /// Judges the answer in `document` without repairing format errors.
    fn judge_unrepaired(
        solved: &SolvedProblem,
        document: &Document,
        columns: &ColumnSelection,
        strict: bool,
    ) -> Result<Self> {
        let document = &*strip_wrappers(document);
        let fold_case = solved.input.is_lettered();
        let (answer, warnings) = read_answer(document, &solved.problem, fold_case, columns)?;
        let lists = AnswerLists::identify(solved, &answer);
        let formatter = DifferenceFormatter { solved, document };
        let mut verdict = Self {
            has_optimal_values: true,
            has_all_rows: true,
            has_foreign_rows: answer
                .first_list
                .iter()
                .chain(&answer.last_list)
                .any(|entry| matches!(entry.owner, EntryOwner::UnknownName(_))),
            parts_present: lists.parts_present(solved),
            printed: PrintedAnswer::from_lists(solved, lists),
            symbol_count: solved.problem.symbol_count(),
            is_strict: strict,
            warnings,
            ..Self::default()
        };
        for difference in find_differences(solved, lists) {
            let is_always_wrong = difference.is_error(solved, /* strict */ false);
            verdict.has_optimal_values &= !is_always_wrong;
            let is_error = difference.is_error(solved, strict);
            if is_error {
                verdict
                    .errors
                    .push(formatter.describe_difference(&difference));
            } else if let Difference::FrequencyOrder { .. } | Difference::LargerRadix(_) =
                difference
            {
                let mut note = formatter.describe_difference(&difference);
                note.sentence.insert_str(0, "Note: ");
                verdict.remarks.push(note);
            }
            match difference {
                Difference::MissingList { .. }
                | Difference::FrequencyRows(_)
                | Difference::CodeRows(_) => verdict.has_all_rows = false,
                Difference::NotOptimal(code) | Difference::OtherOptimalCode(code) => {
                    verdict.other_code = Some(code)
                }
                Difference::FrequencyOrder { given, .. } if is_error && lists.codes.is_empty() => {
                    verdict.other_order = Some(given)
                }
                _ => {}
            }
        }
        verdict
            .remarks
            .extend(formatter.describe_ignored_lines(&answer.skipped_lines));
        Ok(verdict)
    }

    /// Checks whether the answer has no errors.
    pub fn is_right(&self) -> bool {
        self.errors.is_empty()
    }

    /// Checks whether the answer would be right without `strict`, and needed no repair.
    pub fn is_optimal(&self) -> bool {
        self.has_optimal_values && self.format_errors.is_empty()
    }
}
