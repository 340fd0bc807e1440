//! Finds what `grade` is to grade: the PROGRAM operands, or the students of `--submissions`.

use super::flags::ReportFormat;
use super::options::{GradeOptions, ONE_GRADESCOPE_STUDENT};
use crate::tools::console::{self};
use crate::tools::error::{io_error_message, Error, Location, Result};
use crate::tools::grade::run::target::GradingTarget;
use crate::tools::gradebook::matching::{is_same_name, letters_of};
use crate::tools::gradebook::Gradebook;
use crate::tools::phrasing::quote;
use crate::tools::submissions::download::operand::submission_at;
use crate::tools::submissions::download::Download;
use crate::tools::submissions::download::Submission;
use crate::tools::submissions::error::{BuildError, EnvironmentError};
use crate::tools::submissions::workspace::BuildConfig;
use crate::tools::system::program::Program;
use std::env;
use std::path::Path;

/// Creates a grading target for each PROGRAM operand. A source file, folder or archive becomes a
/// submission to build. Anything else is run as an executable or a command line.
pub fn operand_targets<'a>(
    options: &GradeOptions,
    config: BuildConfig<'a>,
) -> Result<Vec<GradingTarget<'a>>> {
    let here = env::current_dir().map_err(|cause| Error::io(".", cause))?;
    let mut targets = Vec::new();
    for given in &options.programs {
        targets.push(match submission_at(given) {
            Some(submission) => GradingTarget::from_submission(submission, config),
            None => {
                let program = Program::new(given.as_ref(), &here)?;
                warn_if_missing(&program);
                GradingTarget::Program(program)
            }
        });
    }
    Ok(targets)
}

/// Warns if `program` is a path at which there is nothing. It still gets a row, like any other
/// program that cannot start.
fn warn_if_missing(program: &Program) {
    let file = Path::new(&program.words[0]);
    if file.is_absolute() && !file.exists() {
        let mut warning = Location::whole(&program.name).warning("this path does not exist");
        warning.hint = Some(
            "for one student of a class's download, use --submissions with --student NAME"
                .to_owned(),
        );
        console::report(warning);
    }
}

/// Adds a target for each submission in the folder or archive at `path`, and fails if there is
/// none. Warns if the file names suggest that `--from`, which names the course site that they were
/// downloaded from, is missing or wrong. The caller must keep the result alive while grading.
pub fn add_submissions<'a>(
    targets: &mut Vec<GradingTarget<'a>>,
    path: &Path,
    options: &GradeOptions,
    config: BuildConfig<'a>,
    gradebook: Option<&Gradebook>,
) -> Result<Download<'a>> {
    let site = options.site;
    let failed = |error| open_error(path, error);
    let students = gradebook.iter().flat_map(|book| &book.students);
    let ids = students.map(|student| student.id.clone()).collect();
    let download = Download::open(path, config, ids).map_err(failed)?;
    let mut submissions = download
        .submissions(site)
        .map_err(|cause| failed(cause.into()))?;
    if submissions.is_empty() {
        return Err(Error::rejected(format!(
            "{} holds no submission",
            path.display()
        )));
    } else if let (None, Some(name)) = (site, download.likely_site()) {
        let warning = format!("each entry is graded as one student; to gather a download's files by student, add --from {name}");
        console::report(Location::whole(path.display()).warning(warning));
    } else if site.is_some_and(|site| download.count_matching(site) == 0) {
        let mut warning = "no file name matches the site given in --from, so each file or folder is graded as one student".to_owned();
        if let Some(name) = download.likely_site() {
            warning += &format!("; they fit --from {name}");
        }
        console::report(Location::whole(path.display()).warning(warning));
    }
    if let Some(wanted) = options.student.as_deref() {
        select_student(&mut submissions, wanted)?;
    }
    if options.format == ReportFormat::Gradescope && submissions.len() > 1 {
        return Err(Error::rejected(ONE_GRADESCOPE_STUDENT));
    }
    targets.extend(
        submissions
            .into_iter()
            .map(|submission| GradingTarget::from_submission(submission, config)),
    );
    Ok(download)
}

/// Converts an `error` from opening the submissions at `path` into an error for the user.
fn open_error(path: &Path, error: BuildError) -> Error {
    let reason = match error {
        BuildError::Environment(EnvironmentError::Io(cause)) => io_error_message(&cause),
        _ => error.statement().to_single_line(),
    };
    Error::rejected(format!("{}: {reason}", path.display()))
}

/// Keeps only the submission that `--student` names: by its row, its ID, the student's name as the
/// gradebook has it (`Brown, Bob` or `Brown, Bob (102)`), or a part of its row's name that no other
/// row has.
fn select_student(submissions: &mut Vec<Submission>, wanted: &str) -> Result<()> {
    let example = quote(&submissions[0].name);
    let id = wanted.trim_end_matches(')').rsplit('(').next();
    let is_exact =
        |one: &Submission| one.name == wanted || one.site_record.student_id.as_deref() == id;
    let is_similar = |one: &Submission| {
        is_same_name(&letters_of(&one.site_record.full_name), wanted)
            || one.name.to_lowercase().contains(&wanted.to_lowercase())
    };
    if submissions.iter().any(is_exact) {
        submissions.retain(is_exact);
    } else {
        submissions.retain(is_similar);
    }
    let problem = match &submissions[..] {
        [_] => return Ok(()),
        [] => format!("no student; the rows have names such as {example}"),
        [one, other, ..] => format!("both {} and {}", quote(&one.name), quote(&other.name)),
    };
    Err(Error::rejected(format!(
        "--student {} matches {problem}",
        quote(wanted)
    )))
}
