//! `grade --gradebook`: fills the marks into a copy of the gradebook exported from a course site.
//!
//! This file matches each row (the result of one submission) to a student, and lists the students
//! who got no mark. The file format is handled by `tools::gradebook`.

use crate::tools::cli::arguments::Arguments;
use crate::tools::console;
use crate::tools::error::{Location, Result};
use crate::tools::grade::explain::ExplainedRow;
use crate::tools::grade::report::ClassReport;
use crate::tools::grade::run::row::{GradeRow, GradeStatus};
use crate::tools::gradebook::Gradebook;
use crate::tools::phrasing::{format_count, printable};

use super::grade_options::{COLUMN, FROM, GRADEBOOK, POINTS};

/// Opens the gradebook that `arguments` name, if any. Warns if the column's maximum differs from
/// full marks here, which are `--points` or else one point for each case.
pub fn open(arguments: &Arguments, case_count: usize) -> Result<Option<Gradebook>> {
    let options = (
        arguments.get(&GRADEBOOK),
        arguments.get(&FROM),
        arguments.get(&COLUMN),
    );
    let (Some(path), Some(site), Some(column)) = options else {
        return Ok(None);
    };
    let gradebook = Gradebook::open(&path, site, &column)?;
    let total = match arguments.get(&POINTS) {
        Some(points) => points.total(),
        None => case_count as f64,
    };
    match gradebook.points_possible() {
        Some(possible) if possible != total => {
            console::report(Location::whole(&path.to_string_lossy()).warning(format!(
                "the column is out of {possible}, but full marks here are {total}; --points sets that"
            )));
        }
        _ => {}
    }
    Ok(Some(gradebook))
}

/// Writes the copy of `gradebook` with the mark of each row that needs no review. Returns the
/// lines that tell the grader what was filled in and who was left out.
pub fn fill(
    gradebook: &Gradebook,
    report: &ClassReport,
    rows: &[ExplainedRow],
) -> Result<Vec<String>> {
    let mut rows_by_student: Vec<Vec<&GradeRow>> = vec![Vec::new(); gradebook.students().len()];
    let mut unknown = Vec::new();
    for ExplainedRow { row, .. } in rows {
        let id = row.site_record.student_id.as_deref();
        match id.and_then(|id| gradebook.find(id)) {
            Some(index) => rows_by_student[index].push(row),
            None => unknown.push(printable(&row.name)),
        }
    }

    let mut marks = Vec::new();
    let [mut replaced, mut to_review, mut not_graded, mut absent] = [(); 4].map(|()| Vec::new());
    for (index, student) in gradebook.students().iter().enumerate() {
        let name = printable(&format!("{} ({})", student.name, student.id));
        match rows_by_student[index][..] {
            [] => absent.push(name),
            [row] if matches!(row.status, GradeStatus::Graded) => {
                marks.push((index, report.score(row)));
                let earlier = gradebook.current_value(index).trim();
                if !earlier.is_empty() {
                    replaced.push(format!("{name} had {}", printable(earlier)));
                }
            }
            [row] if !row.has_mark() => not_graded.push(name),
            // This includes a student with several rows, since it is not known which should count.
            _ => to_review.push(name),
        }
    }
    gradebook.write_copy(&marks)?;

    let copy = printable(&gradebook.copy_path().to_string_lossy());
    let mut lines = vec![format!(
        "filled {} in {copy}",
        format_count(marks.len(), "cell")
    )];
    for (heading, names) in [
        ("an earlier value was replaced", replaced),
        ("left for review", to_review),
        ("not graded", not_graded),
        ("handed nothing in", absent),
        ("not in the gradebook", unknown),
    ] {
        if !names.is_empty() {
            // Separate with semicolons, because a name such as `Doe, Jane` contains a comma.
            lines.push(format!("  {heading}: {}", names.join("; ")));
        }
    }
    Ok(lines)
}
