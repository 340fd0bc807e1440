//! Builds a submission one plan at a time. A plan is one way to get programs from it: the
//! student's Makefile, the sources of one language, or the grader's `--build` or `--run`.

use std::collections::VecDeque;

use super::download::Submission;
use super::error::{BuildError, StudentError, MOST_CANDIDATES};
pub use super::plan::PlanResult;
use super::plan::{build_plans, carry_out, toolchains_for, Plan};
use super::unpack::unpack;
use super::workspace::{BuildConfig, Workspace};
use crate::tools::system::folders::file_name;

/// The scratch copy of one submission, and the plans that have been carried out on it so far.
pub struct Build<'a> {
    /// This is `None` if the submission could not be unpacked.
    workspace: Option<Workspace<'a>>,
    pending: VecDeque<Plan<'a>>,
    results: Vec<PlanResult>,
}

impl<'a> Build<'a> {
    /// Unpacks `submission`. Nothing is compiled until [`Self::result`] asks for it.
    pub fn new(submission: &Submission, config: BuildConfig<'a>) -> Self {
        let mut result = PlanResult::default();
        let mut pending = VecDeque::new();
        let workspace = match unpacked(submission, config, &mut result.errors) {
            Ok(workspace) => Some(workspace),
            Err(error) => {
                result.errors.push(error);
                None
            }
        };
        if let Some(workspace) = &workspace {
            result.toolchains = toolchains_for(workspace);
            pending = match config.run {
                Some(line) if !workspace.files.is_empty() => [Plan::RunCommand(line)].into(),
                _ => build_plans(workspace),
            };
            if pending.is_empty() && result.errors.is_empty() {
                let first_file = workspace.files.first().map(|file| file_name(file));
                result
                    .errors
                    .push(StudentError::NoSource(first_file).into());
            }
        }
        Self {
            workspace,
            pending,
            results: vec![result],
        }
    }

    /// The result with this `index`, or `None` after the last. Result 0 is that of unpacking,
    /// and has no programs. Each plan is carried out when its result is first asked for.
    pub fn result(&mut self, index: usize) -> Option<&PlanResult> {
        while self.results.len() <= index {
            let workspace = self.workspace.as_ref()?;
            let mut result = carry_out_next(&mut self.pending, workspace)?;
            let earlier: usize = self.results.iter().map(|done| done.programs.len()).sum();
            if earlier + result.programs.len() > MOST_CANDIDATES {
                result.programs.truncate(MOST_CANDIDATES - earlier);
                result.errors.push(StudentError::TooMany.into());
            }
            self.results.push(result);
        }
        self.results.get(index)
    }
}

fn unpacked<'a>(
    submission: &Submission,
    config: BuildConfig<'a>,
    errors: &mut Vec<BuildError>,
) -> Result<Workspace<'a>, BuildError> {
    let mut workspace = Workspace::new(config)?;
    workspace.entry_point.clone_from(&submission.entry_point);
    unpack(&submission.uploads, &mut workspace, errors)?;
    Ok(workspace)
}

/// Carries out the first of the `pending` plans. An error that ends the build drops the others.
fn carry_out_next(pending: &mut VecDeque<Plan>, workspace: &Workspace) -> Option<PlanResult> {
    let result = carry_out(pending.pop_front()?, workspace).unwrap_or_else(|error| {
        pending.clear();
        PlanResult {
            errors: vec![error],
            ..PlanResult::default()
        }
    });
    Some(result)
}
