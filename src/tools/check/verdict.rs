//! From an answer's text to the verdict on it.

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

/// What there is to say of an answer, but for its cause.
#[derive(Default)]
pub struct Verdict {
    /// What was mended in its text. The other fields are about the mended answer.
    pub blemishes: Vec<FormatFault>,
    /// Why it is wrong, if it is. Each sentence begins in lower case.
    pub faults: Vec<Statement>,
    /// Whether it is right when any optimal answer will do.
    pub has_optimal_values: bool,
    /// Whether it has each list that is asked for, with a sound row for each symbol.
    pub has_all_rows: bool,
    /// Which of the lab's lists it holds, rightly or not, if it holds any.
    pub shape: Option<Part>,
    /// The answer, if it can be replayed.
    pub printed: Option<PrintedAnswer>,
    /// Its code, if that is prefix-free and not the lab's.
    pub other_code: Option<Code>,
    /// What does not decide the verdict.
    pub remarks: Vec<Statement>,
    /// What the reader was unsure of.
    pub warnings: Vec<Warning>,
}

impl Verdict {
    /// Judges the answer in `document`. With `strict`, only the lab's is right. An error means
    /// that it could not be read, and says nothing of whether it is right.
    pub fn on(
        question: &SolvedProblem,
        document: &Document,
        columns: &ColumnSelection,
        strict: bool,
    ) -> Result<Self> {
        let as_it_is = Self::on_text(question, document, columns, strict);
        if as_it_is.as_ref().is_ok_and(Self::is_optimal) {
            return as_it_is;
        }
        let mut mended = document.clone();
        let mut blemishes = Vec::new();
        for blemish in FormatFault::ALL {
            let text = blemish.mend(question, &mended.text);
            if text != mended.text {
                blemishes.push(blemish);
                mended.text = text;
            }
        }
        if blemishes.is_empty() {
            return as_it_is;
        }
        let mut verdict = Self::on_text(question, &mended, columns, strict)?;
        verdict.faults.splice(
            ..0,
            blemishes.iter().map(|it| Statement::new(it.sentence())),
        );
        verdict.blemishes = blemishes;
        Ok(verdict)
    }

    fn on_text(
        question: &SolvedProblem,
        document: &Document,
        columns: &ColumnSelection,
        strict: bool,
    ) -> Result<Self> {
        let document = &*unwrapped(document);
        let fold_case = question.input.is_lettered();
        let (answer, warnings) = read_answer(document, &question.problem, fold_case, columns)?;
        let lists = AnswerLists::of(question, &answer);
        let wording = DifferenceFormatter { question, document };
        let mut verdict = Self {
            has_optimal_values: true,
            has_all_rows: true,
            shape: lists.shape(question),
            printed: PrintedAnswer::of(question, lists),
            warnings,
            ..Self::default()
        };
        for fact in facts_of(question, lists) {
            verdict.has_optimal_values &= !fact.is_fault(question, false);
            if fact.is_fault(question, strict) {
                verdict.faults.push(wording.of(&fact));
            } else if let Difference::Order { .. } | Difference::MoreDigits(_) = fact {
                let mut note = wording.of(&fact);
                note.sentence.insert_str(0, "Note: ");
                verdict.remarks.push(note);
            }
            match fact {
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
            .extend(wording.passed_over(&answer.passed_over));
        Ok(verdict)
    }

    /// Whether it is right.
    pub fn is_right(&self) -> bool {
        self.faults.is_empty()
    }

    /// Whether it is right as it stands, when any optimal answer will do.
    pub fn is_optimal(&self) -> bool {
        self.has_optimal_values && self.blemishes.is_empty()
    }
}
