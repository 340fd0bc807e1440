//! Compares a program's output with the expected one, as a whole and list by list.
//!
//! The result is a [`Comparison`]. It holds only facts, which do not depend on the options of
//! `huffman grade`. A [`PassRule`] then says which of those facts are enough to pass. Marks,
//! reviews, reports and the detection of a program's variant all use this one result.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::split::{split_expected, split_output, ListText};
use crate::lab::tree::Weight;
use crate::lab::Part;
use crate::tools::check::verdict::Verdict;
use crate::tools::grade::cases::variant::{CaseSpec, LabVariant, OutputFit};
use crate::tools::grade::cases::Case;
use crate::tools::lines::lines;
use crate::tools::problem::code_options::CodeOptions;
use crate::tools::read::document::Document;

/// An output is only parsed as an answer if it is shorter than four times the expected output plus
/// this many bytes. This bounds the time that is spent on a program that prints without end.
const ANSWER_SIZE_MARGIN: usize = 1 << 20;

/// The extra output, in bytes, that is allowed for each byte of input, because a program may print
/// a prompt before every letter that it reads.
const MAX_PROMPT_BYTES: usize = 100;

/// The two lists of the lab, in the order in which they are printed.
pub const LISTS: [Part; 2] = [Part::Freqs, Part::Codes];

/// Which outputs pass a case. By default, the output must be the expected one apart from line ends
/// and trailing white space.
#[derive(Clone, Copy, Default)]
pub struct PassRule {
    /// `--exact`: the output must match byte for byte. The exit status must match too, and so must
    /// standard error if the case specifies it.
    pub is_exact: bool,
    /// `--ignore-extra`: prompts, headings, footers, blank lines and colour are forgiven.
    pub ignores_extra: bool,
    /// `--any-optimal`: any answer that `huffman check` accepts passes.
    pub accepts_any_optimal: bool,
}

/// How closely a printed text, which is a whole output or one list of it, matches the expected one.
#[derive(Clone, Copy, Default)]
pub struct Agreement {
    /// Every byte is the same.
    pub is_identical: bool,
    /// The texts differ at most in line ends and trailing white space.
    pub has_same_lines: bool,
    /// The texts differ at most in extra text, such as prompts.
    pub has_same_rows: bool,
    /// `huffman check` accepts the text as it was printed.
    is_optimal: bool,
    /// `huffman check` accepts the text once its extra text is removed.
    has_optimal_rows: bool,
    /// The text has no rows at all.
    is_absent: bool,
}

impl Agreement {
    /// Returns whether this agreement is enough to pass `case` under `rule`.
    pub fn passes(self, case: &Case, rule: PassRule) -> bool {
        if self.has_same_lines {
            return self.is_identical || !rule.is_exact;
        }
        let accepts_optimal = rule.accepts_any_optimal || case.accepts_any_optimal;
        let has_right_rows = self.has_same_rows || (accepts_optimal && self.has_optimal_rows);
        (accepts_optimal && self.is_optimal) || (rule.ignores_extra && has_right_rows)
    }
}

/// What one output has in common with the expected output of its case.
#[derive(Default)]
pub struct Comparison {
    /// How well the whole output agrees.
    pub whole: Agreement,
    /// How well each of the [`LISTS`] agrees, if the case expects both and the output differs.
    pub lists: Option<[Agreement; 2]>,
    /// What `huffman check` says about the output. This is `None` if the output has the expected
    /// lines, if it is unreadable, or if the case's problem is unknown.
    pub verdict: Option<Verdict>,
    /// Whether the output has the form of an answer, whatever its values are.
    pub is_well_formed: bool,
    /// Whether the output has the form of a single list, although the case expects two.
    pub is_single_list: bool,
    /// Whether the output has rows in the place of each list, however broken they are.
    pub attempts_both_lists: bool,
}

impl Comparison {
    /// Splits `output` and compares it with what `case` expects.
    pub fn new(output: &[u8], case: &Case) -> Self {
        let mut comparison = Self::default();
        if output == case.output {
            comparison.whole.is_identical = true;
            comparison.whole.has_same_lines = true;
            return comparison;
        }
        let longest_answer = 4 * case.output.len() + ANSWER_SIZE_MARGIN;
        if output.len() >= longest_answer + MAX_PROMPT_BYTES * case.input.len() {
            return comparison;
        }
        let (expected_text, got_text) = (decode_bom(&case.output), decode_bom(output));
        let expected = split_expected(&expected_text, case.length_of_each_list());
        let got = split_output(&got_text, &expected);
        let compare = |expected: &ListText, got: &ListText, spec: Option<&CaseSpec>| {
            let (mut agreement, verdict) = compare_texts(expected, got, |text| {
                let is_short = text.len() < longest_answer;
                check(spec.filter(|_| is_short)?, text, case.accepts_any_optimal)
            });
            // The texts have been decoded, which hides a byte-order mark.
            agreement.is_identical &= *got_text == *output && *expected_text == case.output;
            (agreement, verdict)
        };
        let all_expected = join_lists(&expected_text, &expected);
        let all_got = join_lists(&got_text, &got);
        (comparison.whole, comparison.verdict) = compare(&all_expected, &all_got, case.spec());
        comparison.is_well_formed = match &comparison.verdict {
            Some(verdict) if !verdict.format_errors.is_empty() => false,
            Some(verdict) if verdict.has_all_rows => true,
            _ => have_same_shape(&all_expected, &all_got),
        };
        if let [frequencies, _] = &expected[..] {
            let lists = [0, 1].map(|index| {
                let spec = case
                    .spec()
                    .and_then(|spec| spec_of_list(spec, LISTS[index]));
                compare(&expected[index], &got[index], spec.as_ref()).0
            });
            comparison.is_single_list = have_same_shape(frequencies, &all_got);
            comparison.attempts_both_lists = has_two_lists(&all_got.rows, frequencies);
            comparison.lists = Some(lists);
        }
        comparison
    }

    /// Returns whether the output passes `case` under `rule`.
    pub fn passes(&self, case: &Case, rule: PassRule) -> bool {
        let passes_list = |list| self.passes_list(list, case, rule);
        self.whole.passes(case, rule)
            || LISTS.into_iter().all(passes_list)
            || case.graded_list.is_some_and(passes_list)
    }

    /// Returns whether `list` is right under `rule`, whatever the other list holds. This is false
    /// if `case` does not expect both lists.
    pub fn passes_list(&self, list: Part, case: &Case, rule: PassRule) -> bool {
        let index = usize::from(list == Part::Codes);
        self.lists
            .is_some_and(|lists| lists[index].passes(case, rule))
    }

    /// Returns the list that the output leaves out, if the other list is right under `rule`.
    pub fn missing_list(&self, case: &Case, rule: PassRule) -> Option<Part> {
        let [frequencies, codes] = self.lists?;
        if self.printed_part() == Some(Part::Both) {
            None
        } else if codes.is_absent && frequencies.passes(case, rule) {
            Some(Part::Codes)
        } else if frequencies.is_absent && codes.passes(case, rule) {
            Some(Part::Freqs)
        } else {
            None
        }
    }

    /// Returns which lists `huffman check` finds in the output, whether or not they are right.
    pub fn printed_part(&self) -> Option<Part> {
        self.verdict.as_ref()?.parts_present
    }
}

/// Compares the text `got` with the `expected` one. `check` gives the verdict of `huffman check` on
/// a text. This returns the verdict on the text as it was printed, or the verdict on its rows alone
/// if extra text hid some of them from `check`.
fn compare_texts(
    expected: &ListText,
    got: &ListText,
    check: impl Fn(&[u8]) -> Option<Verdict>,
) -> (Agreement, Option<Verdict>) {
    let mut agreement = Agreement {
        is_identical: expected.printed == got.printed,
        has_same_lines: lines(expected.printed).eq(lines(got.printed)),
        has_same_rows: expected.rows == got.rows,
        is_absent: got.rows.is_empty(),
        ..Agreement::default()
    };
    if agreement.has_same_lines {
        return (agreement, None);
    }
    let mut verdict = check(got.printed);
    agreement.is_optimal = verdict.as_ref().is_some_and(Verdict::is_optimal);
    let rows = got.rows.join("\n");
    if !agreement.is_optimal && !lines(rows.as_bytes()).eq(lines(got.printed)) {
        let on_rows = check(rows.as_bytes());
        agreement.has_optimal_rows = on_rows.as_ref().is_some_and(Verdict::is_optimal);
        let has_all_rows =
            |verdict: &Option<Verdict>| verdict.as_ref().map(|verdict| verdict.has_all_rows);
        if has_all_rows(&on_rows) > has_all_rows(&verdict) {
            verdict = on_rows;
        }
    }
    (agreement, verdict)
}

/// Returns the verdict of `huffman check` on `text`, or `None` if the text is unreadable. With
/// `may_omit_unused`, the answer may also leave out the symbols of weight zero.
fn check(spec: &CaseSpec, text: &[u8], may_omit_unused: bool) -> Option<Verdict> {
    let verdict = spec.judge(text)?;
    let problem = &spec.solved.problem;
    if verdict.has_all_rows || !may_omit_unused || !problem.weights.contains(&Weight::ZERO) {
        return Some(verdict);
    }
    let options = CodeOptions {
        skip_unused: true,
        ..spec.solved.code_options
    };
    let mut without_unused = CaseSpec::from_problem(problem, spec.variant, options).ok()?;
    without_unused.fit = OutputFit::Optimal;
    match without_unused.judge(text) {
        Some(other) if other.has_all_rows => Some(other),
        _ => Some(verdict),
    }
}

/// Derives, from the specification of a case with both lists, one that asks only for `part`.
fn spec_of_list(whole: &CaseSpec, part: Part) -> Option<CaseSpec> {
    let variant = LabVariant {
        part,
        ..whole.variant
    };
    let mut spec =
        CaseSpec::from_problem(&whole.solved.problem, variant, whole.solved.code_options).ok()?;
    spec.fit = whole.fit;
    Some(spec)
}

/// Returns whether `rows` are enough for two lists like the `expected` one, or are one whole list
/// with other rows in the place of the second. A row for the `Z` is a slip within one list, and
/// does not count.
fn has_two_lists(rows: &[String], expected: &ListText) -> bool {
    let initials = |rows: &[String]| BTreeSet::from_iter(rows.iter().map(|row| row.chars().next()));
    let rows = Vec::from_iter(rows.iter().filter(|row| !row.starts_with('Z')).cloned());
    let length = expected.rows.len();
    // Frequencies come first, and codes, which have no digit above 1, come last.
    let is_list = |start: usize| {
        let list = &rows[start..start + length];
        let has_counts = list.concat().contains(|c| matches!(c, '2'..='9'));
        initials(list) == initials(&expected.rows) && has_counts == (start == 0)
    };
    rows.len() >= 2 * length
        || (rows.len() > length && (is_list(0) || is_list(rows.len() - length)))
}

/// Puts the `lists` of the output `printed` together again.
fn join_lists<'a>(printed: &'a [u8], lists: &[ListText]) -> ListText<'a> {
    let rows = lists.iter().flat_map(|list| list.rows.clone()).collect();
    ListText { printed, rows }
}

/// Returns whether two texts have the same rows when every number is written as `0` and every word
/// as `a`. The rows `B 1101` and `F 7` both have the shape `a 0`.
fn have_same_shape(one: &ListText, other: &ListText) -> bool {
    let shape = |row: &String| {
        let mut shape = Vec::from_iter(row.chars().map(|c| match c {
            '0'..='9' => '0',
            _ if c.is_alphabetic() => 'a',
            _ => c,
        }));
        shape.dedup();
        shape
    };
    one.rows.iter().map(shape).eq(other.rows.iter().map(shape))
}

/// Decodes `bytes` to plain UTF-8 if they start with a UTF-8 or UTF-16 byte-order mark. Anything
/// else is returned unchanged.
pub fn decode_bom(bytes: &[u8]) -> Cow<'_, [u8]> {
    if let [0xEF, 0xBB, 0xBF, ..] | [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] = bytes {
        if let Ok(document) = Document::from_bytes(bytes) {
            return document.text.into_bytes().into();
        }
    }
    bytes.into()
}
