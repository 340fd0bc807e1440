//! Tests how outputs are split, judged and scored, without starting any process.

use super::compare::PassRule;
use super::points::{Points, Scorer};
use super::{CaseResult, Failure};
use crate::lab::Part;
use crate::tools::grade::cases::Case;
use crate::tools::random::Random;
use crate::tools::system::supervise::FinishedRun;

/// The handout's example, and its two lists.
const INPUT: &str = "AAAAAAACCBBBEEEDFFFFFFFFFFFAAAAAAAAEBEZ\n";
const FREQS: &str = "A 15\nF 11\nE 5\nD 1\nC 2\nB 4\n";
const CODES: &str = "A 0\nB 1111\nC 11101\nD 11100\nE 110\nF 10\n";
/// The same code with 0 and 1 swapped, and a code that is not optimal.
const SWAPPED: &str = "A 1\nB 0000\nC 00010\nD 00011\nE 001\nF 01\n";
const WRONG: &str = "A 000\nB 001\nC 010\nD 011\nE 10\nF 11\n";

/// A problem whose symbols are words. The tree is {{fig pear} apple}.
const WORDS: &str = "apple 5\npear 2\nfig 1\n";
const WORD_FREQS: &str = "fig 1\npear 2\napple 5\n";
const WORD_CODES: &str = "apple 1\npear 01\nfig 00\n";

/// The rules from the strictest to the most forgiving: `--exact`, the default, `--ignore-extra`,
/// `--any-optimal`, and the last two together.
#[rustfmt::skip]
const RULES: [PassRule; 5] = [
    PassRule { is_exact: true, ignores_extra: false, accepts_any_optimal: false },
    PassRule { is_exact: false, ignores_extra: false, accepts_any_optimal: false },
    PassRule { is_exact: false, ignores_extra: true, accepts_any_optimal: false },
    PassRule { is_exact: false, ignores_extra: false, accepts_any_optimal: true },
    PassRule { is_exact: false, ignores_extra: true, accepts_any_optimal: true },
];
const DEFAULT: PassRule = RULES[1];
const IGNORE_EXTRA: PassRule = RULES[2];

fn case(input: &str, output: &str) -> Case {
    Case {
        input: input.into(),
        output: output.into(),
        ..Case::default()
    }
}

fn judge(case: &Case, output: &str, rule: PassRule) -> CaseResult {
    let run = FinishedRun {
        output: output.into(),
        ..CaseResult::not_run().run
    };
    CaseResult::from_run(run, case, rule)
}

/// Returns the points of `output` under each of the [`RULES`], with `--points freqs=8,codes=2`.
/// Asserts that full points are earned exactly if the case passes.
fn marks(case: &Case, output: &str) -> [u8; 5] {
    let scorer = Scorer::new(std::slice::from_ref(case), Points::parse("freqs=8,codes=2"));
    RULES.map(|rule| {
        let result = judge(case, output, rule);
        let points = scorer.earned_points(case, &result);
        assert_eq!(points == 10.0, result.passes(), "{output}");
        points as u8
    })
}

#[test]
fn each_list_earns_its_own_points() {
    let case = case(INPUT, &format!("{FREQS}{CODES}"));
    let colons = FREQS.replace(' ', ": ");
    #[rustfmt::skip]
    let table = [
        (format!("{FREQS}{CODES}"), [10, 10, 10, 10, 10]),
        (format!("{FREQS}{}", CODES.trim_end()), [8, 10, 10, 10, 10]),
        (format!("{FREQS}{CODES}").replace('\n', "\r\n"), [0, 10, 10, 10, 10]),
        (format!("\u{feff}{FREQS}{CODES}"), [0, 10, 10, 10, 10]),
        (format!("{FREQS}Codes:\n{CODES}"), [8, 8, 10, 10, 10]),
        (format!("{FREQS}\n{CODES}"), [8, 8, 10, 10, 10]),
        (format!("{FREQS}{CODES}Total 38\n"), [8, 8, 10, 10, 10]),
        (format!("Enter letters: {FREQS}{CODES}"), [2, 2, 10, 10, 10]),
        (format!("\x1b[1m{FREQS}{CODES}"), [2, 2, 10, 2, 10]),
        (format!("{FREQS}{WRONG}{CODES}"), [8, 8, 8, 8, 8]),
        (format!("> {FREQS}{WRONG}{CODES}"), [0, 0, 8, 8, 8]),
        (format!("{FREQS}{WRONG}"), [8, 8, 8, 8, 8]),
        (format!("{FREQS}{SWAPPED}"), [8, 8, 8, 10, 10]),
        (format!("{FREQS}Z 1\n{CODES}"), [8, 8, 8, 8, 8]),
        (format!("{FREQS}{CODES}A null\n"), [8, 8, 8, 8, 8]),
        (format!("{FREQS}DCB 7\n"), [8, 8, 8, 8, 8]),
        (format!("{}{CODES}", FREQS.replace("11", "10")), [2, 2, 2, 2, 2]),
        (format!("{}{CODES}", FREQS.replace("D 1\n", "")), [2, 2, 2, 2, 2]),
        (format!("{colons}{}", WRONG.replace(' ', ": ")), [0, 0, 0, 8, 8]),
        (FREQS.to_owned(), [8, 8, 8, 8, 8]),
        (CODES.to_owned(), [2, 2, 2, 2, 2]),
        (String::new(), [0, 0, 0, 0, 0]),
    ];
    for (output, expected) in table {
        assert_eq!(marks(&case, &output), expected, "{output}");
    }
}

#[test]
fn symbols_that_are_words_are_rows_too() {
    let case = case(WORDS, &format!("{WORD_FREQS}{WORD_CODES}"));
    #[rustfmt::skip]
    let table = [
        (format!("{WORD_FREQS}apple 00\npear 01\nfig 1\n"), [8, 8, 8, 8, 8]),
        (format!("{WORD_FREQS}{WORD_CODES}apple 0101\n"), [8, 8, 8, 8, 8]),
        (format!("{WORD_FREQS}{WORD_CODES}apple 11\n"), [8, 8, 8, 8, 8]),
        (format!("Your table: {WORD_FREQS}The codes\n{WORD_CODES}Bye\n"), [0, 0, 10, 10, 10]),
    ];
    for (output, expected) in table {
        assert_eq!(marks(&case, &output), expected, "{output}");
    }
}

#[test]
fn extra_text_is_told_from_rows() {
    let bare = "0\n1111\n11101\n11100\n110\n10\n";
    let weights = "15 4 2 1 5 11";
    #[rustfmt::skip]
    let table = [
        (INPUT, CODES, format!("Lab 9\n-----\n{CODES}Most frequent: A 15\n"), true),
        (INPUT, CODES, format!("Most frequent: F 15\n{CODES}"), true),
        (INPUT, CODES, format!("{CODES}Total 100\n"), true),
        (INPUT, CODES, format!("{CODES}apple 0101\n"), false),
        (INPUT, CODES, CODES.replace("D ", "merging\nD "), false),
        (weights, bare, format!("Case 10\n{bare}"), true),
        (weights, bare, format!("Lab 9\nEnter 6 weights: {bare}"), true),
        (weights, bare, format!("{bare}0\n"), false),
        // These cases are of no known variant, so every expected line is required.
        ("", "83\n", "The cost is 83\nDone\n".to_owned(), true),
        ("", "Total 83\n", "Welcome\nTotal 83\n".to_owned(), true),
        ("", "Total 83\n", "Total 83\nTotal 84\n".to_owned(), false),
        ("", "Done\n", "Welcome\n".to_owned(), false),
    ];
    for (input, expected, output, passes) in table {
        let result = judge(&case(input, expected), &output, IGNORE_EXTRA);
        assert_eq!(result.passes(), passes, "{output}");
    }
}

/// `--any-optimal` passes what `huffman check` accepts, so this compares the two commands.
#[test]
fn check_and_ignore_extra_agree_on_what_a_prompt_is() {
    let case = case(INPUT, &format!("{FREQS}{CODES}"));
    for prompt in [
        "> ",
        ">>> ",
        "? ",
        "Letter: ",
        "Next letter? > ",
        "Enter letter ",
        "Enter a letter\n> ",
        "> \n",
    ] {
        for repeats in [1, 100] {
            let output = format!("{}{FREQS}{CODES}", prompt.repeat(repeats));
            assert_eq!(marks(&case, &output), [2, 2, 10, 10, 10], "{output}");
        }
    }
}

#[test]
fn the_kind_of_failure_is_named() {
    let case = case(INPUT, &format!("{FREQS}{CODES}"));
    for (output, failure) in [
        (FREQS.to_owned(), Failure::MissingList(Part::Codes)),
        (CODES.to_owned(), Failure::MissingList(Part::Freqs)),
        (format!("{FREQS}Codes:\n{CODES}"), Failure::ExtraText),
        (format!("{FREQS}{SWAPPED}"), Failure::OtherAnswer),
        (
            format!("{FREQS}{CODES}").replace(' ', ":"),
            Failure::OtherLayout,
        ),
        (format!("{FREQS}{WRONG}"), Failure::WrongOutput),
        (" \n".to_owned(), Failure::NoOutput),
    ] {
        assert_eq!(
            judge(&case, &output, DEFAULT).failure,
            Some(failure),
            "{output}"
        );
    }
}

/// Returns the points, under each of the [`RULES`], of many right outputs that have each had up to
/// three random edits.
fn marks_of_edited_outputs(seed: u64) -> Vec<(String, [u8; 5])> {
    const INSERTED: [&str; 12] = [
        "\n",
        "Codes:\n",
        "> ",
        "Enter: ",
        "Total 38\n",
        "A 0\n",
        "apple 1\n",
        "Z 1\n",
        "---\n",
        "\x1b[0m",
        " ",
        "7\n",
    ];
    let cases = [
        case(INPUT, &format!("{FREQS}{CODES}")),
        case(WORDS, &format!("{WORD_FREQS}{WORD_CODES}")),
        case("1 2 4", "1\n2\n4\n00\n01\n1\n"),
    ];
    let mut random = Random::new(seed);
    let mut all = Vec::new();
    for case in cases.iter().cycle().take(900) {
        let text = String::from_utf8_lossy(&case.output);
        let mut lines = Vec::from_iter(text.split_inclusive('\n').map(str::to_owned));
        for _ in 0..=random.below(3) {
            let [index, other] = [(); 2].map(|()| random.below(lines.len()));
            match random.below(6) {
                0 => _ = lines.remove(index),
                1 => lines.swap(index, other),
                2 => lines[index] = lines[index].replace('1', "0"),
                _ => lines.insert(index + other % 2, INSERTED[random.below(12)].to_owned()),
            }
        }
        all.push((lines.concat(), marks(case, &lines.concat())));
    }
    all
}

#[test]
fn full_points_mean_that_the_case_passed() {
    // `marks` asserts the rule. It means little unless every possible mark occurs.
    let all = marks_of_edited_outputs(1);
    for mark in [0, 2, 8, 10] {
        assert!(
            all.iter().filter(|(_, marks)| marks[2] == mark).count() > 50,
            "{mark}"
        );
    }
}

#[test]
fn a_forgiving_option_never_lowers_a_mark() {
    let mut raised = 0;
    for (output, [exact, default, extra, optimal, both]) in marks_of_edited_outputs(2) {
        assert!(
            exact <= default && default <= extra.min(optimal) && extra.max(optimal) <= both,
            "{output}"
        );
        raised += usize::from(default < both);
    }
    assert!(raised > 100, "{raised}");
}
