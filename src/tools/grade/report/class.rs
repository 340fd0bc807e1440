//! Looks at the results of a whole class for signs that the cases or the options are at fault, and
//! not the students.

use crate::tools::grade::cases::Case;
use crate::tools::grade::explain::ExplainedRow;
use crate::tools::grade::judge::compare::PassRule;
use crate::tools::phrasing::{format_count, quote};

/// Returns the warnings about `rows`, which were graded on `cases` under the `given` rule. There are
/// none unless at least two programs ran.
pub fn class_warnings(cases: &[Case], given: PassRule, rows: &[ExplainedRow]) -> Vec<String> {
    let mut rows = Vec::from_iter(rows.iter().map(|explained| &explained.row));
    rows.retain(|row| row.has_mark() && row.has_run());
    let mut warnings = Vec::new();
    if rows.len() < 2 {
        return warnings;
    }
    let mut never_passed = Vec::new();
    for (index, case) in cases.iter().enumerate() {
        // A case that is known to be wrong has had its own warning.
        if case.wrong_line.is_none() && !rows.iter().any(|row| row.result(index).passes()) {
            never_passed.push(quote(&case.name));
        }
    }
    if !never_passed.is_empty() && rows.iter().any(|row| row.passed() > 0) {
        warnings.push(format!(
            "nobody passes case {}, although other cases are passed; check the expected output",
            never_passed.join(" or ")
        ));
    }

    let mut gains = Vec::new();
    for (option, rule) in [
        (
            "--any-optimal",
            PassRule {
                accepts_any_optimal: true,
                ..given
            },
        ),
        (
            "--ignore-extra",
            PassRule {
                ignores_extra: true,
                ..given
            },
        ),
    ] {
        let mut count = 0;
        for row in &rows {
            let mut runs = row.runs(cases);
            count += usize::from(
                runs.any(|(case, result)| !result.passes() && result.would_pass(case, rule)),
            );
        }
        if count > 0 {
            gains.push(format!(
                "{} would pass more cases with {option}",
                format_count(count, "student")
            ));
        }
    }
    if !gains.is_empty() {
        warnings.push(gains.join(", and "));
    }
    warnings
}
