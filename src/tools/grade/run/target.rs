//! Defines a grading target, which is anything that gets one row of marks: a program that is ready
//! to run, or a submission that must be built first.
//!
//! A submission is built in a scratch copy, by trying a sequence of build plans. A plan is one way
//! to build it, such as running the student's Makefile or compiling the sources directly.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::tools::submissions::build::sequence::{Build, PlanResult};
use crate::tools::submissions::download::{SiteRecord, Submission};
use crate::tools::submissions::workspace::BuildConfig;
use crate::tools::system::program::Program;

/// A program or a submission to grade.
pub enum GradingTarget<'a> {
    /// A program that is ready to run.
    Program(Program),
    /// Files that must be built first.
    Submission {
        /// The files that the student handed in.
        submission: Submission,
        /// The settings for building the files.
        config: BuildConfig<'a>,
        /// The scratch copy, from its first use until [`GradingTarget::discard_build`].
        build: Mutex<Option<Box<Build<'a>>>>,
    },
}

impl<'a> GradingTarget<'a> {
    /// Creates a target for `submission`, which is not unpacked until its programs are needed.
    pub fn from_submission(submission: Submission, config: BuildConfig<'a>) -> Self {
        Self::Submission {
            submission,
            config,
            build: Mutex::new(None),
        }
    }

    /// Returns a target that compiles the same C and C++ sources with the extra options `checks`.
    /// There is none for a ready program, or under the grader's own `--build` or `--run`.
    pub fn with_checks(&self, checks: &'static str) -> Option<Self> {
        match self {
            Self::Submission {
                submission, config, ..
            } if config.build.or(config.run).is_none() => Some(Self::from_submission(
                submission.clone(),
                BuildConfig { checks, ..*config },
            )),
            _ => None,
        }
    }

    /// Returns the name under which the target's marks are reported.
    pub fn name(&self) -> &str {
        match self {
            Self::Program(program) => &program.name,
            Self::Submission { submission, .. } => &submission.name,
        }
    }

    /// Returns what the course site's download says about the student, such as a late hand-in.
    pub fn site_record(&self) -> SiteRecord {
        match self {
            Self::Program(_) => SiteRecord::default(),
            Self::Submission { submission, .. } => submission.site_record.clone(),
        }
    }

    /// Returns the program at `index`, counting through the programs of all the build plans in
    /// order. The submission is built again if its build was discarded.
    pub fn program(&self, index: usize) -> Option<Program> {
        self.plans().flat_map(|plan| plan.programs).nth(index)
    }

    /// Returns whether the target must be built before it can be run.
    pub fn is_submission(&self) -> bool {
        matches!(self, Self::Submission { .. })
    }

    /// Yields the programs and errors of each build plan in turn. A plan is carried out only when
    /// the iterator reaches it, and its result is cached.
    pub fn plans(&self) -> Box<dyn Iterator<Item = PlanResult> + '_> {
        Box::new((0..).map_while(|index| self.plan(index)))
    }

    /// Returns the result of the build plan at `index`, or `None` if there is no such plan. A
    /// program that is ready to run counts as a single plan.
    fn plan(&self, index: usize) -> Option<PlanResult> {
        match self {
            Self::Program(_) if index > 0 => None,
            Self::Program(program) => Some(PlanResult {
                programs: vec![program.clone()],
                ..PlanResult::default()
            }),
            Self::Submission {
                submission,
                config,
                build,
            } => {
                let mut build = lock_ignoring_poison(build);
                let build = build.get_or_insert_with(|| Box::new(Build::new(submission, *config)));
                build.result(index).cloned()
            }
        }
    }

    /// Deletes the scratch copy, after which its programs cannot be run. The next call of
    /// [`Self::plans`] builds a fresh one.
    pub fn discard_build(&self) {
        if let Self::Submission { build, .. } = self {
            *lock_ignoring_poison(build) = None;
        }
    }
}

/// Locks `mutex`, even if another thread panicked while holding it.
fn lock_ignoring_poison<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
