//! From an answer's text to the verdict on it.

use super::account::account_for;
use super::blemish::{without_colour, BLEMISHES};
use super::facts::{facts_of, Fact};
use super::question::Question;
use super::rows::Lists;
use super::slips::{Cause, Printed};
use super::wording::Wording;
use crate::tools::coding::code::Code;
use crate::tools::error::{Result, Warning};
use crate::tools::print::excerpt::side_by_side;
use crate::tools::read::answer::read_answer;
use crate::tools::read::document::Document;
use crate::tools::read::table::choose::Columns;
use crate::tools::spelling::quote;

/// What there is to say of an answer, but for its cause.
#[derive(Default)]
pub struct Verdict {
    /// Why it is wrong, if it is. Each is whole lines, and begins in lower case.
    pub faults: Vec<String>,
    /// Whether it is right when any optimal answer will do.
    pub is_optimal: bool,
    /// Whether it is that once its colour codes are gone.
    pub is_optimal_but_for_colour: bool,
    /// Whether it is right once its colour codes are gone and its gaps are put in.
    pub is_right_when_mended: bool,
    /// Whether it has each list that is asked for, with a sound row for each symbol.
    pub has_all_rows: bool,
    /// The answer, for a replay.
    pub printed: Option<Printed>,
    /// What the reader was unsure of.
    pub warnings: Vec<Warning>,
    /// Why it is right, if it is.
    praise: String,
    /// Whole lines that do not decide the verdict.
    remarks: String,
    /// Its code, if that is prefix-free and not the lab's, and whether it is optimal.
    other_code: Option<(Code, bool)>,
}

impl Verdict {
    /// Judges the answer in `document`. With `strict`, only the lab's is right. An error means
    /// that it could not be read, and says nothing of whether it is right.
    pub fn on(
        question: &Question,
        document: &Document,
        columns: &Columns,
        strict: bool,
    ) -> Result<Self> {
        let as_it_is = Self::on_text(question, document, columns, strict);
        if as_it_is.as_ref().is_ok_and(|verdict| verdict.is_optimal) {
            return as_it_is;
        }
        let (mut text, mut blemishes) = (document.text.clone(), Vec::new());
        for (sentence, mend) in BLEMISHES {
            let mended = mend(question, &text);
            blemishes.extend((mended != text).then(|| format!("{sentence}\n")));
            text = mended;
        }
        if blemishes.is_empty() {
            return as_it_is;
        }
        let (name, length) = (document.name.clone(), text.len());
        let mut verdict = Self::on_text(question, &Document { name, text }, columns, strict)?;
        let has_only_colour = without_colour(&document.text).len() == length;
        verdict.is_optimal_but_for_colour =
            std::mem::take(&mut verdict.is_optimal) && has_only_colour;
        verdict.faults.splice(..0, blemishes);
        Ok(verdict)
    }

    fn on_text(
        question: &Question,
        document: &Document,
        columns: &Columns,
        strict: bool,
    ) -> Result<Self> {
        let (answer, warnings) =
            read_answer(document, &question.problem, question.is_lettered, columns)?;
        let (lists, wording) = (Lists::of(question, &answer), Wording { question, document });
        let mut verdict = Self {
            is_optimal: true,
            has_all_rows: true,
            printed: Printed::of(question, lists),
            warnings,
            praise: match lists.codes {
                [] => "the frequencies are those of the input.".to_owned(),
                _ => format!("{}. It is the lab's code.", wording.optimal()),
            },
            ..Self::default()
        };
        for fact in facts_of(question, lists) {
            verdict.is_optimal &= !fact.is_fault(question, false);
            if fact.is_fault(question, strict) {
                verdict.faults.push(wording.of(&fact));
            } else if let Fact::Order { .. } = fact {
                verdict.remarks += &format!("Note: {}", wording.of(&fact));
            }
            match fact {
                Fact::Lacks { .. } | Fact::Frequencies(_) | Fact::Codes(_) => {
                    verdict.has_all_rows = false
                }
                Fact::Costly(code) => verdict.other_code = Some((code, false)),
                Fact::OtherCode(code) => {
                    verdict.praise = format!("{}. It is not the lab's code.", wording.optimal());
                    verdict.other_code = Some((code, true));
                }
                _ => {}
            }
        }
        verdict.is_right_when_mended = verdict.faults.is_empty();
        if let [first, others @ ..] = &answer.passed_over[..] {
            let (text, line) = (quote(first), document.position_of(first).line);
            let more = (!others.is_empty()).then(|| format!(", with {} more", others.len()));
            verdict.remarks += &format!(
                "The text {text} on line {line} is no part of the answer, and is passed over{}.\n",
                more.unwrap_or_default()
            );
        }
        Ok(verdict)
    }

    /// What `check` prints: the verdict, what one answer can show of its cause, and remarks.
    pub fn report(&self, question: &Question) -> String {
        let mut text = match self.faults[..] {
            [] => format!("Right: {}\n", self.praise),
            _ => format!("Wrong: {}", self.faults.join("Also, ")),
        };
        let printed = self.printed.as_ref().filter(|_| !self.is_right_when_mended);
        let causes = printed.map_or(Vec::new(), |answer| Cause::all_behind(question, answer));
        let cause = Cause::sentence(&causes, question.recipe);
        text.extend(cause.map(|cause| format!("A slip that gives exactly this answer: {cause}\n")));
        if let Some((code, is_optimal)) = self.other_code.as_ref().filter(|_| causes.is_empty()) {
            if *is_optimal {
                text += &account_for(question, code);
            }
            if !self.faults.is_empty() {
                let [labs, given] = [&question.code, code].map(|code| {
                    let label = |symbol| question.problem.alphabet.label(symbol);
                    let row = |(symbol, codeword)| format!("{} {codeword}\n", label(symbol));
                    code.iter().map(row).collect::<String>()
                });
                text += &side_by_side(
                    ["the lab's", "this answer"],
                    labs.as_bytes(),
                    given.as_bytes(),
                );
            }
        }
        text + &self.remarks
    }
}
