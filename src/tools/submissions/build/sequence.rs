//! Builds a submission lazily, one plan at a time, so that the grader can stop as soon as it has a
//! working program. A plan is one way to get programs from the submission: the student's Makefile,
//! the sources of one language, or the grader's `--build` or `--run` command.
//!
//! Most programs are simply found among the files. Two words mark the exceptions:
//!
//! - A program is "designated" if a person chose it: the instructor with `--build` or `--run`, or the
//!   student with a Makefile or `Cargo.toml` that covers all the sources. If it passes, no further plan
//!   is tried, and a source that does not compile on its own is no reason for a review.
//! - A program is "speculative" if it is only our second guess at how to build or start the same code,
//!   such as the latest source built again beside the uploads that it replaced. It can earn the mark,
//!   but its crash or hang is no reason for a review.
//!
//! The course site Canvas renames a second upload of `tree.c` to `tree-1.c`, but a student may also
//! have chosen such a name. So there are two fallbacks. A plan that fails is retried with these
//! suffixes removed, and after the last plan, all are repeated with the uploads that seemed to have
//! been replaced.

use std::collections::VecDeque;
use std::mem;
use std::path::Path;

pub use super::plan::PlanResult;
use super::plan::{build_plans, run_plan, toolchains_for, Plan};
use crate::tools::submissions::download::Submission;
use crate::tools::submissions::error::{BuildError, StudentError, MAX_CANDIDATES};
use crate::tools::submissions::unpack::fingerprint::fingerprint;
use crate::tools::submissions::unpack::unpack;
use crate::tools::submissions::unpack::uploads::{with_sources_renamed, Upload, Versions};
use crate::tools::submissions::workspace::{BuildConfig, Workspace};
use crate::tools::system::folders::file_name;

/// The temporary copies of one submission, and the results of the plans that have run so far.
pub struct Build<'a> {
    /// The uploads, divided into current and replaced ones.
    versions: Versions,
    /// The student's current files. This is `None` if they could not be unpacked.
    current: Option<Attempt<'a>>,
    /// The current files together with those that a later upload seems to replace, if any do.
    /// `lab-14.c` and `lab-15.c` look like two versions of one file, but need not be.
    earlier: Option<Attempt<'a>>,
    results: Vec<PlanResult>,
}

impl<'a> Build<'a> {
    /// Unpacks `submission`. Nothing is compiled until [`Self::result`] asks for it.
    pub fn new(submission: &Submission, config: BuildConfig<'a>) -> Self {
        let versions = Versions::of(&submission.uploads);
        let mut result = PlanResult::default();
        let current = Attempt::new(&versions.current, submission, config, &mut result);
        let unpacked = current.as_ref().filter(|_| result.errors.is_empty());
        result.fingerprint = fingerprint(
            &versions.current,
            unpacked.map(|attempt| &attempt.workspace),
        );
        let has_command = config.build.is_some() || config.run.is_some();
        let mut earlier = None;
        // The grader's own command may use any file, but the usual build only uses code.
        let may_affect_build = |upload: &Upload| has_command || upload.is_code();
        if versions.replaced.iter().any(may_affect_build) {
            let mut unpacking = PlanResult::default();
            earlier = Attempt::new(
                &versions.with_replaced(),
                submission,
                config,
                &mut unpacking,
            );
            unpacking
                .errors
                .retain(|error| is_worth_reporting(error, &versions));
            result.errors.extend(unpacking.errors);
            result.toolchains.extend(unpacking.toolchains);
        }
        Self {
            versions,
            current,
            earlier,
            results: vec![result],
        }
    }

    /// Returns the result with this `index`, or `None` after the last. Result 0 is that of
    /// unpacking, and has no programs. Each plan is run when its result is first asked for.
    pub fn result(&mut self, index: usize) -> Option<&PlanResult> {
        while self.results.len() <= index {
            let mut result = match self.current.as_mut().and_then(Attempt::next_result) {
                Some(result) => result,
                None => self.next_earlier_result()?,
            };
            let program_count: usize = self.results.iter().map(|done| done.programs.len()).sum();
            if program_count + result.programs.len() > MAX_CANDIDATES {
                result.programs.truncate(MAX_CANDIDATES - program_count);
                result.errors.push(StudentError::TooMany.into());
            }
            self.results.push(result);
        }
        self.results.get(index)
    }

    /// Runs the next plan on the copy that includes the replaced uploads. Programs and errors that
    /// only repeat those of the current files are left out of the result.
    fn next_earlier_result(&mut self) -> Option<PlanResult> {
        let mut result = self.earlier.as_mut()?.next_result()?;
        // The student may have meant to replace these files, so a mark from them needs a review.
        result.is_designated = false;
        result
            .errors
            .retain(|error| is_worth_reporting(error, &self.versions));
        let current_built_cleanly = self
            .current
            .as_ref()
            .is_some_and(|current| !current.has_failed);
        for mut program in mem::take(&mut result.programs) {
            if self.versions.is_replacement(program.name.as_ref()) {
                // This is the latest version of a source, built again together with the replaced
                // files. If it compiled without them, the second build adds nothing. A script is
                // kept, because a missing import only shows when it runs.
                if current_built_cleanly && program.build_command.is_some() {
                    continue;
                }
                program.is_speculative = true;
            }
            let mut known = self.results.iter().flat_map(|done| &done.programs);
            if known.any(|other| other.name == program.name) {
                program.name += " (with earlier uploads)";
            }
            result.programs.push(program);
        }
        Some(result)
    }
}

/// Checks whether an `error` from the copy with the replaced uploads is worth reporting. An error
/// about a current upload is not: either it has been reported already, or it only arises together
/// with the replaced files.
fn is_worth_reporting(error: &BuildError, versions: &Versions) -> bool {
    match error {
        BuildError::Student(
            StudentError::SourceFailed(name, _)
            | StudentError::Unpacking(name, _)
            | StudentError::Encrypted(name),
        ) => !versions
            .current
            .iter()
            .any(|upload| Path::new(name).starts_with(&upload.name)),
        BuildError::Student(StudentError::TooMany) | BuildError::Environment(_) => true,
        BuildError::Student(_) => false,
    }
}

/// One set of uploads in its workspace (a temporary folder), and the plans that have yet to run.
struct Attempt<'a> {
    /// The copy that is built first. Its files normally have the names that the course site gave
    /// them.
    workspace: Workspace<'a>,
    /// A second copy with the other choice of names, normally `tree.c` for `tree-1.c`. It exists
    /// only if a source has such a suffix. A plan that fails in `workspace` is retried here.
    fallback: Option<Workspace<'a>>,
    pending: VecDeque<Plan<'a>>,
    /// Whether any plan has given an error.
    has_failed: bool,
}

impl<'a> Attempt<'a> {
    /// Unpacks these `uploads` of `submission`, and adds the errors and toolchains to `result`.
    /// Returns `None` if the uploads cannot be unpacked.
    fn new(
        uploads: &[Upload],
        submission: &Submission,
        config: BuildConfig<'a>,
        result: &mut PlanResult,
    ) -> Option<Self> {
        let attempt = match Self::unpack(uploads, submission, config, &mut result.errors) {
            Ok(attempt) => attempt,
            Err(error) => {
                result.errors.push(error);
                return None;
            }
        };
        result.toolchains = toolchains_for(&attempt.workspace);
        result.names_forbidden_folder = attempt.workspace.names_forbidden_folder();
        if attempt.pending.is_empty() && result.errors.is_empty() {
            let first_file = attempt.workspace.files.first().map(|file| file_name(file));
            result
                .errors
                .push(StudentError::NoSource(first_file).into());
        }
        Some(attempt)
    }

    /// Creates the workspaces and lists the plans. An error that does not prevent building, such as
    /// one damaged archive, is added to `errors`.
    fn unpack(
        uploads: &[Upload],
        submission: &Submission,
        config: BuildConfig<'a>,
        errors: &mut Vec<BuildError>,
    ) -> Result<Self, BuildError> {
        let copy = |uploads: &[Upload], errors: &mut Vec<BuildError>| {
            let mut workspace = Workspace::new(config)?;
            workspace.entry_point.clone_from(&submission.entry_point);
            unpack(uploads, &mut workspace, errors).and(Ok(workspace))
        };
        let (workspace, fallback) = match with_sources_renamed(uploads) {
            None => (copy(uploads, errors)?, None),
            // `main-1.c` builds without error, but `--run ./main` would not find its program. So
            // in this case the renamed copy is tried first, and the original names second.
            Some(renamed) if config.run.is_some_and(|line| needs_renaming(line, uploads)) => (
                copy(&renamed, errors)?,
                Some(copy(uploads, &mut Vec::new())?),
            ),
            Some(renamed) => (
                copy(uploads, errors)?,
                Some(copy(&renamed, &mut Vec::new())?),
            ),
        };
        let pending = match config.run {
            Some(line) if !workspace.files.is_empty() => [Plan::RunCommand(line)].into(),
            _ => build_plans(&workspace),
        };
        Ok(Self {
            workspace,
            fallback,
            pending,
            has_failed: false,
        })
    }

    /// Runs the next plan, or returns `None` if none is left. A fatal error cancels the other
    /// plans.
    fn next_result(&mut self) -> Option<PlanResult> {
        let plan = self.pending.pop_front()?;
        let result = self.run_with_fallback(plan).unwrap_or_else(|error| {
            self.pending.clear();
            PlanResult {
                errors: vec![error],
                ..PlanResult::default()
            }
        });
        self.has_failed |= !result.errors.is_empty();
        Some(result)
    }

    /// Runs `plan`, and if there are errors, runs it again in the fallback workspace. The better
    /// result is returned, so an error that the other file names fix is never reported.
    fn run_with_fallback(&self, plan: Plan) -> Result<PlanResult, BuildError> {
        let first = run_plan(plan, &self.workspace)?;
        let second = match &self.fallback {
            Some(other) if !first.errors.is_empty() => run_plan(plan, other)?,
            _ => return Ok(first),
        };
        let is_better = !second.programs.is_empty()
            && (first.programs.is_empty() || second.errors.len() < first.errors.len());
        Ok(if is_better { second } else { first })
    }
}

/// Checks whether the `--run` command `line` mentions a source only by its name without the suffix,
/// as `./main` does for the upload `main-1.c`.
fn needs_renaming(line: &str, uploads: &[Upload]) -> bool {
    let mentions = |name: &Path| line.contains(&file_name(&name.with_extension("")));
    uploads
        .iter()
        .any(|upload| upload.rename_target().is_some_and(mentions) && !mentions(&upload.name))
}
