//! Judging an answer: which lists it holds, then each of them, the first cause first.

use super::matching::Matched;
use super::order::Departure;
use super::report::Report;
use super::slips::gives;
use super::standard::Standard;
use crate::lab::tree::Symbol;
use crate::lab::Part;
use crate::tools::coding::checks::{clashes, cost};
use crate::tools::coding::code::Code;
use crate::tools::coding::tree::CodeTree;
use crate::tools::error::Noted;
use crate::tools::read::answer::{read_answer, Answer, Entry};
use crate::tools::read::document::Document;
use crate::tools::read::table::choose::Columns;
use crate::tools::spelling::quote;

const NO_FREQUENCIES: &str =
    "there are no frequencies in the answer. Give a line for each symbol, such as A 15.";
const NO_CODES: &str =
    "there are no codes in the answer. Give a line for each symbol, such as A 01.";
const ONLY_CODES: &str = "these are the codes; the frequencies are missing.";
const ONLY_FREQUENCIES: &str = "these are the frequencies; the codes are missing.";
const USE_PART: &str = "To check frequencies alone, use --part freqs.";

/// The lists of an answer; either may be empty.
struct Lists<'a> {
    frequencies: &'a [Entry<'a>],
    codes: &'a [Entry<'a>],
    /// Whether the frequencies are a list of their own, whose order means something.
    are_apart: bool,
}

impl Standard {
    /// The verdict on the answer in `document`. Text that is no answer is wrong, not trouble.
    pub fn judge(&self, document: &Document, columns: &Columns) -> Noted<Report> {
        let mut report = Report::default();
        let (answer, warnings) =
            match read_answer(document, &self.problem, self.is_lettered, columns) {
                Ok(read) => read,
                Err(fault) => {
                    report.fault(format!("this cannot be read as an answer.\n  {fault}"));
                    return (report, Vec::new());
                }
            };
        let lists = self.lists_of(&answer);
        self.judge_lists(document, &lists, &mut report);
        if let [first, others @ ..] = &answer.passed_over[..] {
            let (text, line) = (quote(first), document.position_of(first).line);
            let remark = format!("The text {text} on line {line} is no part of the answer");
            report.remark(match others.len() {
                0 => format!("{remark}, and is passed over."),
                more => format!("{remark}, and is passed over, with {more} more."),
            });
        }
        (report, warnings)
    }

    fn lists_of<'a>(&self, answer: &'a Answer) -> Lists<'a> {
        let (first, last) = (&answer.first_list[..], &answer.last_list[..]);
        let beside = answer.beside.as_ref().filter(|it| self.are_frequencies(it));
        let apart = |frequencies, codes| Lists {
            frequencies,
            codes,
            are_apart: true,
        };
        if !first.is_empty() {
            match are_bits(first) && self.are_counts(last) {
                true => apart(last, first),
                false => apart(first, last),
            }
        } else if self.are_counts(last) {
            apart(last, &[])
        } else if let Some((frequencies, _)) = beside {
            let are_apart = self.is_order_asked();
            Lists {
                are_apart,
                ..apart(frequencies, last)
            }
        } else if self.part == Some(Part::Freqs) && !self.are_codes(last) {
            apart(last, &[])
        } else {
            apart(&[], last)
        }
    }

    /// Whether `list` cannot be taken for codes.
    fn are_counts(&self, list: &[Entry]) -> bool {
        let is_count = |entry: &&Entry| !entry.is_bits() && entry.number().is_some();
        let counts = list.iter().filter(is_count).count();
        2 * counts > list.len() || (counts > 0 && self.count_right(list) == list.len())
    }

    /// Whether `list` cannot be taken for counts, such as 10 and 11.
    fn are_codes(&self, list: &[Entry]) -> bool {
        let has_leading_zero =
            |entry: &Entry| entry.value.len() > 1 && entry.value.starts_with('0');
        are_bits(list)
            && (list.iter().any(has_leading_zero) || 2 * self.count_right(list) < list.len())
    }

    /// Shares beside counts, or a column of something else, are not held against anyone.
    fn are_frequencies(&self, (column, is_headed): &(Vec<Entry>, bool)) -> bool {
        let is_count =
            |entry| self.problem.notation.scale == 1 && self.stated_weight(entry).is_some();
        2 * self.count_right(column) >= column.len() || (*is_headed && column.iter().all(is_count))
    }

    /// Whether the order of the frequencies is part of the question.
    fn is_order_asked(&self) -> bool {
        matches!(self.part, Some(Part::Freqs | Part::Both))
    }

    fn judge_lists(&self, document: &Document, lists: &Lists, report: &mut Report) {
        let given = (!lists.codes.is_empty()).then(|| self.read_code(document, lists.codes));
        let code = given.as_ref().map(|given| &given.code);
        let has_frequencies = !lists.frequencies.is_empty();
        let goes_on = !has_frequencies || self.judge_frequencies(document, lists, code, report);
        match (self.part, has_frequencies, given.is_some()) {
            (Some(Part::Freqs), false, false) => report.fault(NO_FREQUENCIES),
            (_, false, false) => report.fault(NO_CODES),
            (Some(Part::Freqs | Part::Both), false, true) => report.fault(ONLY_CODES),
            (Some(Part::Codes | Part::Both), true, false) => report.fault(ONLY_FREQUENCIES),
            (None, true, false) => report.fault(format!("{ONLY_FREQUENCIES} {USE_PART}")),
            _ => {}
        }
        if let Some(given) = given.filter(|_| goes_on) {
            self.check_code(given, report);
        }
    }

    /// Says whether the codes are still worth judging, or only follow from wrong counts.
    fn judge_frequencies(
        &self,
        document: &Document,
        lists: &Lists,
        code: Option<&Code>,
        report: &mut Report,
    ) -> bool {
        let (counts, fault) = self.check_counts(document, lists.frequencies);
        let Some(fault) = fault else {
            let departure = lists.are_apart.then(|| self.check_order(&counts.order));
            self.judge_order(departure.flatten(), &counts.order, code, report);
            return true;
        };
        report.fault(fault);
        let follows = self.follows_from_counts(&counts, code);
        if follows {
            report.remark("Your tree is right for your counts: mend only the counting.");
        }
        !follows && counts.cause_of_strangers(self).is_none()
    }

    /// Whether `code`, or with none the order of the `counts`, would be right if they were.
    fn follows_from_counts(&self, counts: &Matched, code: Option<&Code>) -> bool {
        let Some(weights) = self.stated_weights(counts) else {
            return false;
        };
        let is_as_cheap = |tree: &CodeTree, code: &Code| {
            !self.strict
                && counts.strangers.is_empty()
                && !code.lengths().contains(&0)
                && clashes(code).is_empty()
                && cost(&weights, &code.lengths()) == cost(&weights, &tree.code_lengths())
        };
        let is_own = |leaf: &&Symbol| leaf.index() < self.problem.weights.len();
        self.follows_from(weights.clone(), |tree| match code {
            Some(code) => gives(tree, code) || is_as_cheap(tree, code),
            None => tree.leaves().iter().filter(is_own).eq(&counts.order),
        })
    }

    fn judge_order(
        &self,
        departure: Option<Departure>,
        order: &[Symbol],
        code: Option<&Code>,
        report: &mut Report,
    ) {
        // An order that is just the answer's own tree stands or falls with its codes.
        let is_own_tree = |code: &Code| code.tree_order() == order && *code != self.code;
        // Praise for the codes, if there are any, replaces this.
        match departure {
            None => report.praise("the frequencies are those of the input, in the lab's order."),
            Some(_) if code.is_some_and(is_own_tree) => {}
            Some(departure) if self.is_order_asked() && (self.strict || !departure.is_huffman) => {
                report.fault(departure.cause)
            }
            Some(departure) => {
                report.praise("the frequencies are those of the input.");
                report.remark(departure.cause.led_by("Note: "));
            }
        }
    }
}

fn are_bits(list: &[Entry]) -> bool {
    list.iter().all(Entry::is_bits)
}
