//! Turns each `Difference` between an answer and the expected one into text for the student.
//!
//! The main sentence of a difference begins in lower case, so that it can follow `Wrong:`, `Also,`
//! or `Note:`.

use super::differences::Difference;
use super::rows::RowError;
use super::solved_problem::SolvedProblem;
use crate::lab::tree::{Symbol, Weight};
use crate::lab::Part;
use crate::tools::coding::code::{Code, MAX_CODE_LENGTH};
use crate::tools::coding::convention::Radix;
use crate::tools::coding::properties::PrefixClash;
use crate::tools::phrasing::{describe_char, format_count, quote, tree_name};
use crate::tools::print::statement::Statement;
use crate::tools::problem::escape::escape;
use crate::tools::read::answer::{AnswerEntry, EntryOwner};
use crate::tools::read::document::Document;

/// The lab's alphabet is the six letters A to F.
const LAB_SYMBOL_COUNT: usize = 6;

/// Returns the clause that says that a code is optimal, with its cost. It has no full stop.
pub fn describe_optimal(solved: &SolvedProblem) -> String {
    let optimum = format_cost(solved, solved.cost(&solved.code));
    format!("the code is prefix-free and optimal, at {optimum} in total")
}

/// Formats a cost with its unit: `83 bits`, or `29 digits` for a code that is not binary.
fn format_cost(solved: &SolvedProblem, amount: Weight) -> String {
    format_count(
        solved.problem.notation.format_bits(amount),
        solved.radix().digit_noun(),
    )
}

/// Describes the differences of one answer, with symbol names and line numbers.
pub struct DifferenceFormatter<'a> {
    /// The problem and its expected answer.
    pub solved: &'a SolvedProblem,
    /// The text of the answer. Entries are slices of this text, which gives their line numbers.
    pub document: &'a Document,
}

impl DifferenceFormatter<'_> {
    /// Describes `difference` in one sentence, with detail lines for the rows or symbols involved.
    pub fn describe_difference(&self, difference: &Difference) -> Statement {
        match difference {
            Difference::MissingList { list, has_other } => Statement::new(self.describe_missing_list(*list, *has_other)),
            Difference::FrequencyRows(errors) => self.describe_row_errors(errors, Part::Freqs),
            Difference::CodeRows(errors) => self.describe_row_errors(errors, Part::Codes),
            Difference::LargerRadix(Radix(radix)) => Statement::new(format!(
                "the answer is a prefix-free code in base {radix}. To judge it in that base, use check --radix {radix}."
            )),
            Difference::FrequencyOrder { given, expected, .. } => {
                let [given, expected] = [given, expected].map(|leaves| {
                    tree_name(leaves.iter().map(|&leaf| self.label(leaf)), leaves.len())
                });
                Statement::new("the frequencies are right, but not in the expected order (the tree's leaves from left to right).")
                    .with_details([format!("The answer's order is {given}; the expected order is {expected}.")])
            }
            Difference::NotPrefixFree(code, entries, clashes) => {
                Statement::new("the code is not prefix-free, so a decoder cannot tell where a symbol ends.")
                    .with_items(clashes, |&clash| self.describe_clash(clash, code, entries))
            }
            Difference::NotOptimal(code) => self.describe_excess_cost(code),
            Difference::OtherOptimalCode(_) => {
                Statement::new(format!("{}, but it is not the expected code.", describe_optimal(self.solved)))
            }
        }
    }

    /// Returns a remark that `lines`, such as prompts and headings, were ignored. It quotes the
    /// first and counts the rest. Returns `None` if there are no such lines.
    pub fn describe_ignored_lines(&self, lines: &[&str]) -> Option<Statement> {
        let (first, others) = lines.split_first()?;
        let mut sentence = format!(
            "The text {} on line {} is not part of the answer, and was ignored",
            quote(first),
            self.document.position_of(first).line
        );
        if !others.is_empty() {
            sentence += &format!(", along with {} more", others.len());
        }
        Some(Statement::new(sentence + "."))
    }

    /// Says that the answer lacks `list`. `has_other` is true if it has the other list instead.
    fn describe_missing_list(&self, list: Part, has_other: bool) -> &'static str {
        match (list, has_other, self.solved.part) {
            (Part::Freqs, false, _) => "there are no frequencies in the answer. Give a line for each symbol, such as A 15.",
            (Part::Freqs, true, _) => "the answer has the codes, but no rows that can be read as the frequencies.",
            (_, false, _) => "there are no codes in the answer. Give a line for each symbol, such as A 01.",
            (_, true, Some(_)) => "the answer has the frequencies, but the codes are missing.",
            (_, true, None) => "the answer has the frequencies, but the codes are missing. To check frequencies alone, use --part freqs.",
        }
    }

    /// Summarises the row errors in `list` (the frequencies or the codes), with a detail line for
    /// each of the first few.
    fn describe_row_errors(&self, errors: &[RowError], list: Part) -> Statement {
        // A row for a blank symbol suggests that the program counted white space as a letter.
        let has_blank = errors
            .iter()
            .any(|error| matches!(error, RowError::Extra(row) if is_blank(row)));
        let sentence = match (list, self.solved.radix()) {
            _ if has_blank && self.solved.problem.symbol_count() == LAB_SYMBOL_COUNT => {
                "the answer has a seventh symbol, which is a newline or a space.".to_owned()
            }
            _ if has_blank => {
                "the answer has an extra symbol, which is a newline or a space.".to_owned()
            }
            (Part::Freqs, _) => "the frequencies in the answer do not match the input.".to_owned(),
            (_, Radix::BINARY) => {
                "each symbol needs exactly one code, made of 0s and 1s.".to_owned()
            }
            (_, Radix(radix)) => format!(
                "each symbol needs exactly one code, made of the digits 0 to {}.",
                radix - 1
            ),
        };
        Statement::new(sentence).with_items(errors, |&error| self.describe_row_error(error, list))
    }

    /// Describes one wrong or missing row of `list`.
    fn describe_row_error(&self, error: RowError, list: Part) -> String {
        let (entry, fault) = match (error, list) {
            (RowError::Missing(symbol), Part::Freqs) => {
                return format!(
                    "the frequency of {} is missing; it should be {}.",
                    self.label(symbol),
                    self.format_weight(symbol)
                )
            }
            (RowError::Missing(symbol), _) => {
                return format!(
                    "{} (weight {}) is missing: the answer has no code for it.",
                    self.label(symbol),
                    self.format_weight(symbol)
                )
            }
            (RowError::Extra(entry), _) => (entry, self.describe_extra_row(entry)),
            (RowError::Repeated(symbol, entry, first), _) => (
                entry,
                format!(
                    "{} is repeated; it already appears on line {}.",
                    self.label(symbol),
                    self.line_number(first)
                ),
            ),
            (RowError::BadValue(symbol, entry), Part::Freqs) => (
                entry,
                format!(
                    "{} has frequency {} in the input, but the answer has {}.",
                    self.label(symbol),
                    self.format_weight(symbol),
                    quote(entry.value)
                ),
            ),
            (RowError::BadValue(symbol, entry), _) => (
                entry,
                describe_invalid_codeword(entry.value, &self.label(symbol), self.solved.radix()),
            ),
        };
        format!("answer line {}: {fault}", self.line_number(entry))
    }

    /// Describes a row that belongs to no symbol of the problem.
    fn describe_extra_row(&self, entry: &AnswerEntry) -> String {
        let value = quote(entry.value);
        let count = self.solved.problem.symbol_count();
        match &entry.owner {
            _ if is_blank(entry) => format!("{value} is given for a blank or invisible symbol."),
            EntryOwner::UnknownName(name) => {
                // A single character is shown with its code point unless it is ASCII, because a
                // letter such as the Cyrillic `В` looks just like the Latin one that is missing.
                let label = escape(name);
                let shown = label.parse().map_or_else(|_| quote(&label), describe_char);
                let mut symbols = self
                    .solved
                    .problem
                    .symbols()
                    .take(256)
                    .map(|symbol| self.label(symbol));
                match symbols.find(|name| name.parse().is_ok_and(|c: char| u32::from(c).to_string() == label)) {
                    Some(name) => format!("{shown} is the character code of {name}, printed as a number instead of as a character."),
                    None => format!("{shown} is extra: the problem has no such symbol."),
                }
            }
            _ => format!(
                "{value} is extra: the problem has only {}.",
                format_count(count, "symbol")
            ),
        }
    }

    /// Describes two codewords of which one is a prefix of the other, with their line numbers.
    /// `entries` holds the answer's row for each symbol.
    fn describe_clash(
        &self,
        clash: PrefixClash,
        code: &Code,
        entries: &[Option<&AnswerEntry>],
    ) -> String {
        let line_of =
            |symbol: Symbol| entries[symbol.index()].map_or(0, |entry| self.line_number(entry));
        let line = line_of(clash.prefix);
        let relation = self.solved.problem.alphabet.describe_clash(clash, code);
        match line_of(clash.longer) {
            other if other == line => format!("answer line {line}: {relation}."),
            other => format!("answer line {line}: {relation} on line {other}."),
        }
    }

    /// Says how far the prefix-free `code` is from optimal.
    fn describe_excess_cost(&self, code: &Code) -> Statement {
        let solved = self.solved;
        let given = solved.cost(code);
        let optimum = solved.cost(&solved.code);
        let sentence = format!(
            "the code is prefix-free but costs {} in total, {} above the optimum of {}.",
            format_cost(solved, given),
            format_cost(solved, given - optimum),
            solved.problem.notation.format_bits(optimum)
        );
        Statement::new(sentence)
    }

    /// Returns the number of the line on which `entry` stands in the answer.
    fn line_number(&self, entry: &AnswerEntry) -> u64 {
        self.document.position_of(entry.value).line
    }

    fn label(&self, symbol: Symbol) -> String {
        self.solved.problem.alphabet.label(symbol)
    }

    /// Formats the weight of `symbol` in the notation of the input, such as `15` or `35%`.
    fn format_weight(&self, symbol: Symbol) -> String {
        let problem = &self.solved.problem;
        problem.notation.format(problem.weight(symbol))
    }
}

/// Checks whether the symbol name in `entry` is nothing but white space.
fn is_blank(entry: &AnswerEntry) -> bool {
    matches!(&entry.owner, EntryOwner::UnknownName(name) if name.iter().all(u8::is_ascii_whitespace))
}

/// Explains why `value`, which the answer gives for the symbol `label`, is not a valid codeword.
fn describe_invalid_codeword(value: &str, label: &str, radix: Radix) -> String {
    let Some(invalid) = value.chars().find(|&c| !radix.has_digit(c)) else {
        return match value {
            "" => format!("the code of {label} is empty."),
            _ => format!("the code of {label} is longer than {MAX_CODE_LENGTH} bits."),
        };
    };
    let hint = match invalid {
        // These are the Latin, Cyrillic and Greek letters O.
        'O' | 'o' | 'О' | 'о' | 'Ο' | 'ο' => ": it is a letter, not the digit 0",
        'l' | 'I' => ": it is a letter, not the digit 1",
        _ => "",
    };
    let digit = match radix {
        Radix::BINARY => "bit",
        _ => "valid digit",
    };
    format!(
        "the code {} of {label} contains {}, which is not a {digit}{hint}.",
        quote(value),
        describe_char(invalid)
    )
}
