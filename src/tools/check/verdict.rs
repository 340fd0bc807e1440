//! Judging an answer: which lists it holds, then each of them, the first cause first.

use super::codes::gives;
use super::report::Report;
use super::standard::Standard;
use crate::lab::solve::Part;
use crate::lab::weights::Symbol;
use crate::tools::coding::checks::{clashes, cost};
use crate::tools::coding::code::Code;
use crate::tools::coding::tree::CodeTree;
use crate::tools::problem::escape::quote;
use crate::tools::read::answer::{read_answer, Answer, Entry};
use crate::tools::read::document::Document;
use crate::tools::read::table::choose::Columns;
use crate::tools::read::Noted;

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
            let more = if others.is_empty() {
                String::new()
            } else {
                format!(", with {} more", others.len())
            };
            let line = document.position_of(first).line;
            report.remark(format!(
                "The text {} on line {line} is no part of the answer, and is passed over{more}.",
                quote(first)
            ));
        }
        (report, warnings)
    }

    fn lists_of<'a>(&self, answer: &'a Answer) -> Lists<'a> {
        let (first, last) = (&answer.first_list[..], &answer.last_list[..]);
        let are_counts = |list: &[Entry]| {
            let numbers = list
                .iter()
                .filter(|entry| !entry.is_bits() && entry.number().is_some())
                .count();
            2 * numbers > list.len() || (numbers > 0 && self.count_right(list) == list.len())
        };
        let has_leading_zero =
            |entry: &Entry| entry.value.len() > 1 && entry.value.starts_with('0');
        let apart = |frequencies, codes| Lists {
            frequencies,
            codes,
            are_apart: true,
        };
        match &answer.beside {
            _ if !first.is_empty() && first.iter().all(Entry::is_bits) && are_counts(last) => {
                apart(last, first)
            }
            _ if !first.is_empty() => apart(first, last),
            _ if are_counts(last) => apart(last, &[]),
            // Shares beside counts, or a column of something else, are not held against anyone.
            Some((beside, is_headed))
                if 2 * self.count_right(beside) >= beside.len()
                    || (*is_headed
                        && self.problem.notation.scale == 1
                        && beside
                            .iter()
                            .all(|entry| self.stated_weight(entry).is_some())) =>
            {
                Lists {
                    frequencies: beside,
                    codes: last,
                    are_apart: self.part.is_some_and(|part| part != Part::Codes),
                }
            }
            _ if self.part == Some(Part::Freqs)
                && !(last.iter().all(Entry::is_bits)
                    && (last.iter().any(has_leading_zero)
                        || 2 * self.count_right(last) < last.len())) =>
            {
                apart(last, &[])
            }
            _ => apart(&[], last),
        }
    }

    fn judge_lists(&self, document: &Document, lists: &Lists, report: &mut Report) {
        let given = (!lists.codes.is_empty()).then(|| self.read_code(document, lists.codes));
        let code = given.as_ref().map(|given| &given.code);
        let goes_on =
            lists.frequencies.is_empty() || self.judge_frequencies(document, lists, code, report);
        match (self.part, lists.frequencies.is_empty(), given.is_none()) {
            (Some(Part::Freqs), true, true) => report.fault("there are no frequencies in the answer. Give a line for each symbol, such as A 15.".to_owned()),
            (_, true, true) => report.fault("there are no codes in the answer. Give a line for each symbol, such as A 01.".to_owned()),
            (Some(Part::Freqs | Part::Both), true, _) => report.fault("these are the codes; the frequencies are missing.".to_owned()),
            (Some(Part::Codes | Part::Both), _, true) => report.fault("these are the frequencies; the codes are missing.".to_owned()),
            (None, _, true) => report.fault("these are the frequencies; the codes are missing. To check frequencies alone, use --part freqs.".to_owned()),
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
        if let Some(fault) = fault {
            report.fault(fault);
            let follows = self.stated_weights(&counts).is_some_and(|weights| {
                let is_as_cheap = |tree: &CodeTree, code: &Code| {
                    !self.strict
                        && counts.strangers.is_empty()
                        && !code.lengths().contains(&0)
                        && clashes(code).is_empty()
                        && cost(&weights, &code.lengths()) == cost(&weights, &tree.code_lengths())
                };
                let is_own = |leaf: &Symbol| leaf.index() < self.problem.weights.len();
                self.follows_from(weights.clone(), |tree| match code {
                    Some(code) => gives(tree, code) || is_as_cheap(tree, code),
                    None => tree
                        .leaves()
                        .into_iter()
                        .filter(is_own)
                        .eq(counts.order.iter().copied()),
                })
            });
            if follows {
                report.remark(
                    "Your tree is right for your counts: mend only the counting.".to_owned(),
                );
            }
            return !follows && counts.cause_of_strangers(self).is_none();
        }
        let Some(departure) = lists
            .are_apart
            .then(|| self.check_order(&counts.order))
            .flatten()
        else {
            if code.is_none() {
                report.praise(
                    "the frequencies are those of the input, in the lab's order.".to_owned(),
                );
            }
            return true;
        };
        // An order that is just the answer's own tree stands or falls with its codes.
        let is_own_tree =
            code.is_some_and(|code| code.tree_order() == counts.order && *code != self.code);
        let is_judged = self.part.is_some_and(|part| part != Part::Codes);
        if is_own_tree {
            return true;
        } else if is_judged && (self.strict || !departure.is_huffman) {
            report.fault(departure.cause);
        } else {
            if code.is_none() {
                report.praise("the frequencies are those of the input.".to_owned());
            }
            report.remark(departure.cause.led_by("Note: "));
        }
        true
    }
}
