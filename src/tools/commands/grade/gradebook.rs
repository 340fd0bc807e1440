//! `grade --gradebook`: opens the course site's export, and tells the grader what became of each
//! student's cell in the copy. The file format is handled by `tools::gradebook`.

use std::collections::BTreeMap;
use std::path::Path;

use super::options::GradeOptions;
use super::roster::{Roster, Work};
use crate::tools::console;
use crate::tools::error::{Location, Result};
use crate::tools::grade::assignment::rule::{Basis, Outcome};
use crate::tools::grade::judge::points::Points;
use crate::tools::gradebook::Gradebook;
use crate::tools::phrasing::{format_count, printable, quote};

/// Opens the gradebook that `options` name, if any, and checks that its copy can be written.
pub fn open(options: &GradeOptions) -> Result<Option<Gradebook>> {
    let (Some(path), Some(site), Some(column)) =
        (&options.gradebook, options.site, &options.column)
    else {
        return Ok(None);
    };
    let book = Gradebook::open(path, site, column)?;
    if options.out.is_none() {
        book.create_copy()?;
    }
    if let Some(problem) = book.import_problem() {
        console::report(Location::whole(book.file_name()).warning(problem));
    }
    Ok(Some(book))
}

/// Returns what the cases are worth in `book`: the `given` points, or else the column's maximum.
pub fn points_for(book: &Gradebook, given: Option<Points>) -> Result<Points> {
    let location = Location::whole(book.file_name());
    match (given, book.points_possible.filter(|&maximum| maximum > 0.0)) {
        (Some(points), Some(maximum)) if points.total() != maximum => {
            let total = points.total();
            console::report(location.warning(format!(
                "the column is out of {maximum}, but --points gives {total}"
            )));
            Ok(points)
        }
        (Some(points), _) => Ok(points),
        (None, Some(maximum)) => Ok(Points::Total(maximum)),
        (None, None) => Err(location
            .error(
                format!("no maximum for {}", quote(book.heading())),
                "the points possible",
            )
            .with_hint("give the full marks with --points N")),
    }
}

/// Returns the index and the new mark of each student whose cell is filled. `outcomes` has an entry
/// for each student of the gradebook.
pub fn new_marks(outcomes: &[Option<Outcome>]) -> Vec<(usize, f64)> {
    let marks = outcomes
        .iter()
        .enumerate()
        .filter_map(|(index, outcome)| Some((index, outcome.as_ref()?.mark_for_cell()?)));
    marks.collect()
}

/// Tells the grader which cells of `book` were changed in its `copy`, and which were left. On a
/// first run, filling an empty cell is not listed as a change.
pub fn report_cells(
    book: &Gradebook,
    roster: &Roster,
    outcomes: &[Option<Outcome>],
    copy: &Path,
    is_first_run: bool,
) {
    let mut remarks = BTreeMap::<&str, Vec<String>>::new();
    for (index, student) in book.students.iter().enumerate() {
        let cell = book.cell(index);
        let old = quote(&cell.text);
        let (remark, text) = match (&outcomes[index], &roster.work[index]) {
            (None, Work::Unclear(reason)) => {
                ("left until you decide by the student's ID", reason.clone())
            }
            (None, _) => ("not in this download", student.to_string()),
            (Some(outcome), _) => match (&outcome.basis, outcome.mark_for_cell()) {
                (_, Some(mark))
                    if cell.points() == Some(mark) || (cell.is_unmarked() && is_first_run) =>
                {
                    continue
                }
                (_, Some(mark)) => ("changed", format!("{student} {old} -> {mark}")),
                (Basis::SetOnSite, _) => (
                    "kept, because it was set on the site",
                    format!("{student} has {old}"),
                ),
                (Basis::Protected, _) => (
                    "kept, because it is excused or locked",
                    format!("{student} has {old}"),
                ),
                (Basis::InDoubt, _) if outcome.mark.is_none() => {
                    ("not graded", student.to_string())
                }
                _ => ("left for review", student.to_string()),
            },
        };
        remarks.entry(remark).or_default().push(text);
    }
    if !roster.strangers.is_empty() {
        remarks.insert("not in the gradebook", roster.strangers.clone());
    }
    let mut notice = format!(
        "filled {} of '{}' in {}",
        format_count(new_marks(outcomes).len(), "cell"),
        printable(book.heading()),
        printable(&copy.to_string_lossy())
    );
    for (remark, entries) in remarks {
        // Separate with semicolons, because a name such as `Doe, Jane` contains a comma.
        notice += &format!("\n  {remark}: {}", entries.join("; "));
    }
    console::report(notice);
}
