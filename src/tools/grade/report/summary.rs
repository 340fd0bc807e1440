//! Writes the one-line summary of a row (the results of one program or student). It says whether
//! the mark needs a review, and how often each kind of failure occurred.

use std::collections::BTreeMap;

use crate::lab::Part;
use crate::tools::grade::assignment::rule::Basis;
use crate::tools::grade::cases::Case;
use crate::tools::grade::explain::symptoms;
use crate::tools::grade::run::row::{GradeRow, GradeStatus, ReviewReason, RivalProblem};
use crate::tools::phrasing::{format_count, printable, quote};

/// Returns the summary of `row` for the grader. It begins with `review` if the row is flagged,
/// which graders' scripts rely on. It is empty if there is nothing to act on.
pub fn summary(row: &GradeRow, cases: &[Case]) -> String {
    let mut parts = Vec::new();
    match &row.status {
        GradeStatus::ToReview(reason) if !row.outcome.is_final() => parts.push(format!(
            "review: {}",
            describe_review_reason(reason, row, cases)
        )),
        _ => {}
    }
    parts.extend(describe_basis(&row.outcome.basis));
    if row.has_mark() {
        parts.push(tally(row, cases));
    } else {
        parts.push("not graded".to_owned());
    }
    if row.site_record.is_late {
        parts.push("handed in late".to_owned());
    }
    if row.site_record.attempts > 1 {
        parts.push(format!("the last of {} attempts", row.site_record.attempts));
    }
    parts.retain(|part| !part.is_empty());
    parts.join("; ")
}

/// Says what overrules the automatic mark, or conflicts with it. Returns `None` if nothing does.
pub fn describe_basis(basis: &Basis) -> Option<String> {
    Some(match basis {
        Basis::Decided => "decided by the grader".to_owned(),
        Basis::Protected => "excused or locked on the site".to_owned(),
        Basis::SetOnSite => "set on the site".to_owned(),
        Basis::StaleDecision => "review: the submission or the full marks may have changed since your decision, so edit its points or comment to confirm it".to_owned(),
        Basis::StaleSetting(value) => format!("review: {} was set on the site, perhaps before the latest submission, automatic mark or decision, so decide which counts", quote(value)),
        Basis::InDoubt | Basis::Automatic => return None,
    })
}

/// Counts the results other than plain passes by kind, as in `crashed in 2, wrong output in 5`.
pub fn tally(row: &GradeRow, cases: &[Case]) -> String {
    let mut counts = BTreeMap::<String, usize>::new();
    for (case, result) in row.runs(cases) {
        if let Some(remark) = symptoms::remark(case, result) {
            *counts.entry(remark).or_default() += 1;
        }
    }
    let phrases = counts
        .iter()
        .map(|(what, count)| format!("{what} in {}", format_count(count, "case")));
    Vec::from_iter(phrases).join(", ")
}

/// Returns the plural noun for one of the two lists.
pub fn list_name(list: Part) -> &'static str {
    match list {
        Part::Freqs => "frequencies",
        _ => "codes",
    }
}

/// Returns the names of the graded programs of `row`, as in `freqs.c and codes.c`.
pub fn graded_names(row: &GradeRow) -> String {
    let name = |index: usize| printable(&row.candidates[index].program.name);
    Vec::from_iter(row.selection.graded_indices().into_iter().map(name)).join(" and ")
}

/// Words the `reason` for a review, as the phrase that follows `review: `.
fn describe_review_reason(reason: &ReviewReason, row: &GradeRow, cases: &[Case]) -> String {
    match reason {
        ReviewReason::NeedsDownload => {
            "it needs to download crates, which the sandbox does not allow".to_owned()
        }
        ReviewReason::NamesForbiddenFolder => {
            "its source names /tmp, which the sandbox closes, so the failure may not be its own fault".to_owned()
        }
        ReviewReason::NothingRan => "nothing could be run".to_owned(),
        ReviewReason::OtherVariant(_) => "it solves another version or part of the lab".to_owned(),
        ReviewReason::Rival { file, problem } => {
            let problem = match problem {
                RivalProblem::DoesNotCompile => "does not compile".to_owned(),
                RivalProblem::Crashes => "crashes".to_owned(),
                RivalProblem::Hangs => "does not finish".to_owned(),
                RivalProblem::Passes(0) => "passes no case".to_owned(),
                RivalProblem::Passes(count) => {
                    format!("passes only {}", format_count(count, "case"))
                }
            };
            format!(
                "the mark is for {}, but {} {problem}",
                graded_names(row),
                printable(file)
            )
        }
        ReviewReason::FailsWrongCase(index) => format!(
            "it fails case {}, whose expected output is wrong",
            printable(&cases[*index].name)
        ),
        ReviewReason::Nondeterministic => "its results change from run to run".to_owned(),
        ReviewReason::NoWellFormedAnswer => {
            "it passes no case, and its format is not as expected".to_owned()
        }
        ReviewReason::FailsFreshInput => {
            "it passes every case but fails a new input, so it may have memorised the answers"
                .to_owned()
        }
        ReviewReason::ReadsOneLine => "it fails only inputs of several lines".to_owned(),
        ReviewReason::FailsWithWholeClass => "it fails only cases that nobody passes".to_owned(),
        ReviewReason::PartlyUntried => "some of its files were not tried".to_owned(),
        ReviewReason::CannotJudge(index) => {
            format!(
                "--any-optimal cannot judge case {}, which it fails",
                printable(&cases[*index].name)
            )
        }
    }
}
