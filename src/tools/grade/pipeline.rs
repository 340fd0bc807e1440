//! The marks of a class: a row for each entrant, which does not depend on the others.

use std::io;
use std::sync::OnceLock;

use super::cases::Case;
use super::detect::{detect, Confidence};
use super::explain::Explanation;
use super::judge::{Failure, Outcome, PassRule};
use super::row::{GradeRow, GradeStatus, ReviewReason};
use super::runs::{limit_for, Runner};
use super::select::{Candidate, Selection};
use super::variant::Fit;
use crate::tools::submissions::download::Submission;
use crate::tools::submissions::error::BuildError;
use crate::tools::submissions::plans::{search, Log, Samples, Tried};
use crate::tools::submissions::workspace::{BuildConfig, Workspace};
use crate::tools::system::jobs::Jobs;
use crate::tools::system::program::Program;

/// After so many time-outs with no pass, an impatient grader runs no more cases.
const MOST_TIME_OUTS: usize = 3;

const ALONE: Jobs = Jobs {
    count: 1,
    shown_as: None,
};

/// Whoever gets a row.
pub enum Entrant {
    /// A program that is ready to run.
    Program(Program),
    /// Something to build.
    Submission(Submission),
}

impl Entrant {
    /// What its row is called.
    pub fn name(&self) -> &str {
        match self {
            Self::Program(program) => &program.name,
            Self::Submission(submission) => &submission.name,
        }
    }
}

/// How a class is graded.
pub struct Grader<'a> {
    /// Runs the programs.
    pub runner: &'a Runner<'a>,
    /// Builds the submissions.
    pub config: BuildConfig<'a>,
    /// What they are run on.
    pub cases: &'a [Case],
    /// What passes.
    pub rule: PassRule,
    /// How many builds and runs there are at a time.
    pub jobs: usize,
    /// Whether [`MOST_TIME_OUTS`] end a program's run.
    pub is_impatient: bool,
    /// Whether there is a grader to ask for a look, and not just a student testing a program.
    pub has_reviewer: bool,
}

impl Grader<'_> {
    /// A row for each of `entrants`, with what its runs prove as they are.
    pub fn grade(&self, entrants: &[Entrant]) -> Vec<GradeRow> {
        // Builds write large files, and so only ready programs can inherit the limit of a run.
        let _limit = matches!(entrants[0], Entrant::Program(_)).then(|| limit_for(self.cases));
        let is_parallel = self.jobs > 1 && entrants.len() * self.cases.len() > 1;
        let (outer, inner) = self.share_jobs(entrants.len());
        let attempts = outer.each(entrants.len(), |index| {
            let times_full = self.runner.scratch.times_full();
            let row = self.attempt(&entrants[index], inner, is_parallel);
            (row, self.runner.scratch.times_full() > times_full)
        });

        // All the scratch space is clear again, and nothing else runs.
        let mut samples = Samples::default();
        let mut rows = Vec::new();
        for (entrant, (mut row, disk_was_full)) in entrants.iter().zip(attempts) {
            let is_failing = row.passed() < self.cases.len();
            if is_parallel && (self.may_be_from_load(&row) || (is_failing && disk_was_full)) {
                row = self.attempt(entrant, ALONE, false);
            }
            if let Err(error) = self.check_environment(&mut row, &mut samples) {
                row.status = GradeStatus::NotGraded(error);
                row.explanation = None;
            }
            rows.push(row);
        }
        rows
    }

    /// The jobs for so many entrants, and those for the cases of each.
    fn share_jobs(&self, entrants: usize) -> (Jobs, Jobs) {
        if entrants == 1 {
            return (ALONE, self.all_jobs("runs"));
        }
        let count = (self.jobs / entrants).max(1);
        (self.all_jobs("rows"), Jobs { count, ..ALONE })
    }

    fn all_jobs(&self, shown_as: &'static str) -> Jobs {
        Jobs {
            count: self.jobs,
            shown_as: Some(shown_as),
        }
    }

    /// Builds and runs `entrant`. Its scratch space is cleared afterwards.
    fn attempt(&self, entrant: &Entrant, jobs: Jobs, is_parallel: bool) -> GradeRow {
        let mut row = GradeRow {
            name: entrant.name().to_owned(),
            ..GradeRow::default()
        };
        let mut log = Log::default();
        let searched = self.search(entrant, &mut log, |programs| {
            self.try_out(programs, &mut row, jobs, is_parallel)
        });
        row.log = log;
        // The programs must last until `doubt` has run them again.
        let _workspace = searched.map_err(|error| row.log.errors.push(error));
        if self.has_reviewer {
            row.status = self
                .doubt(&row)
                .map_or(GradeStatus::Graded, GradeStatus::ToReview);
        }
        row.explanation = Explanation::by_replay(&row, self.cases);
        row
    }

    /// Runs `programs`, and adds them to the candidates of `row`.
    fn try_out(
        &self,
        programs: Vec<Program>,
        row: &mut GradeRow,
        jobs: Jobs,
        is_parallel: bool,
    ) -> io::Result<Tried> {
        let earlier = row.candidates.len();
        for program in programs {
            let outcomes = self.run_all(&program, jobs, is_parallel)?;
            row.candidates.push(Candidate { program, outcomes });
        }
        row.selection = Selection::among(&row.candidates, self.cases);
        let added = &row.candidates[earlier..];
        if row.passed() == self.cases.len() {
            Ok(Tried::PassesAll)
        } else if added.iter().any(|it| it.answers(self.cases)) {
            Ok(Tried::Answers)
        } else {
            Ok(Tried::NoAnswer)
        }
    }

    /// Hands the programs of `entrant` to `try_out`. They last as long as what is returned.
    fn search(
        &self,
        entrant: &Entrant,
        log: &mut Log,
        mut try_out: impl FnMut(Vec<Program>) -> io::Result<Tried>,
    ) -> Result<Option<Workspace<'_>>, BuildError> {
        match entrant {
            Entrant::Program(program) => {
                try_out(vec![program.clone()])?;
                Ok(None)
            }
            Entrant::Submission(submission) => {
                search(submission, self.config, log, try_out).map(Some)
            }
        }
    }

    /// The outcome of `program` on each case. They do not depend on how many run at a time.
    fn run_all(
        &self,
        program: &Program,
        jobs: Jobs,
        is_parallel: bool,
    ) -> io::Result<Vec<Outcome>> {
        let slots: Vec<OnceLock<Outcome>> = self.cases.iter().map(|_| OnceLock::new()).collect();
        let results = jobs.each(slots.len(), |index| {
            if index < self.cases_to_run(slots.iter().map_while(OnceLock::get), is_parallel) {
                let case = &self.cases[index];
                let run = self.runner.run(program, case, self.runner.time)?;
                slots[index].get_or_init(|| Outcome::of(run, case, self.rule));
            }
            Ok(())
        });
        results.into_iter().collect::<io::Result<()>>()?;
        let mut outcomes: Vec<Outcome> =
            slots.into_iter().map_while(OnceLock::into_inner).collect();
        outcomes.truncate(self.cases_to_run(outcomes.iter(), is_parallel));
        outcomes.resize_with(self.cases.len(), || Outcome::NOT_RUN);
        Ok(outcomes)
    }

    /// How many cases a program gets, if these are the outcomes of its `first` ones. One that is
    /// going to be run again alone gets no more for now.
    fn cases_to_run<'o>(
        &self,
        first: impl Iterator<Item = &'o Outcome>,
        is_parallel: bool,
    ) -> usize {
        let mut time_outs = 0;
        let mut has_passed = false;
        for (outcome, count) in first.zip(1..) {
            has_passed |= outcome.passes();
            time_outs += usize::from(outcome.failure == Some(Failure::TimedOut));
            let is_hopeless = self.is_impatient && !has_passed && time_outs == MOST_TIME_OUTS;
            if is_hopeless || (is_parallel && suffers_from_load(outcome)) {
                return count;
            }
        }
        usize::MAX
    }

    fn has_answer(&self, row: &GradeRow) -> bool {
        row.candidates.iter().any(|it| it.answers(self.cases))
    }

    /// Whether the other builds and runs may have spoiled `row`. A build does not tell whether it
    /// lacked memory, so any counts that leaves no answer.
    fn may_be_from_load(&self, row: &GradeRow) -> bool {
        let mut outcomes = row.candidates.iter().flat_map(|it| &it.outcomes);
        let is_suspect = |error: &BuildError| match error {
            BuildError::BuildFailed(..) | BuildError::Unpacking(..) => !self.has_answer(row),
            _ => matches!(error, BuildError::Io(_)),
        };
        outcomes.any(suffers_from_load) || row.log.errors.iter().any(is_suspect)
    }

    /// Why the mark of `row` needs a look, if it does. Its programs are still there.
    fn doubt(&self, row: &GradeRow) -> Option<ReviewReason> {
        let errors = &row.log.errors;
        if row
            .outcomes()
            .all(|it| it.failure == Some(Failure::CannotStart))
        {
            Some(ReviewReason::NothingRan)
        } else if let Some(doubt) = self.other_variant(row) {
            Some(doubt)
        } else if !row.selection.disagreeing.is_empty() {
            Some(ReviewReason::ProgramsDisagree)
        } else if errors.iter().any(|it| matches!(it, BuildError::TooMany)) {
            Some(ReviewReason::Untried)
        } else if !errors.is_empty() && !self.has_answer(row) {
            Some(ReviewReason::NoAnswer)
        } else {
            None
        }
    }

    /// The doubt about a `row` that passes no case, if one of its programs passes another edition.
    fn other_variant(&self, row: &GradeRow) -> Option<ReviewReason> {
        let case = &self.cases[0];
        if row.passed() > 0 || case.named_files().count() > 0 {
            return None;
        }
        let spec = case.spec()?;
        for Candidate { program, outcomes } in &row.candidates {
            // What has just waited in vain would do so again on the same kind of input.
            let hangs = outcomes[0].failure == Some(Failure::TimedOut);
            let is_possible = |input| !hangs || input != spec.variant.input;
            let found = detect(self.runner, program, &case.arguments, is_possible).ok()?;
            let mut asked = spec.variant;
            if spec.fit < Fit::Verbatim {
                asked.format = found.variant.format;
            }
            if found.confidence == Confidence::Passes && found.variant != asked {
                return Some(ReviewReason::OtherVariant(found.variant));
            }
        }
        None
    }

    /// An obstacle, if this machine may be why `row` lacks marks.
    fn check_environment(
        &self,
        row: &mut GradeRow,
        samples: &mut Samples,
    ) -> Result<(), BuildError> {
        if row.passed() == self.cases.len() {
            return Ok(());
        }
        let errors = &mut row.log.errors;
        if let Some(index) = errors.iter().position(BuildError::is_machines) {
            if !errors[index].is_lack_of_space() || self.runner.scratch.is_full() {
                return Err(errors.remove(index));
            }
            errors[index] = BuildError::FillsDisk;
        }
        if !row.log.errors.is_empty() || !self.has_answer(row) {
            for toolchain in &row.log.toolchains {
                samples.require(toolchain, self.config)?;
            }
        }
        Ok(())
    }

    /// Makes more runs to explain each row that fails. A submission is built again for that.
    pub fn investigate(&self, entrants: &[Entrant], rows: &mut [GradeRow]) {
        let jobs = self.all_jobs("explanations");
        let explanations = jobs.each(rows.len(), |index| {
            self.explain(&entrants[index], &rows[index])
        });
        for (row, explanation) in rows.iter_mut().zip(explanations) {
            if explanation.is_some() {
                row.explanation = explanation;
            }
        }
    }

    /// What experiments show of `row`, if it fails and they can be made.
    fn explain(&self, entrant: &Entrant, row: &GradeRow) -> Option<Explanation> {
        let (GradeStatus::Graded
        | GradeStatus::ToReview(ReviewReason::ProgramsDisagree | ReviewReason::Untried)) =
            row.status
        else {
            return None;
        };
        let chosen = row.selection.chosen[row.first_failure()?];
        let mut programs = Vec::new();
        let _workspace = self.search(entrant, &mut Log::default(), |built| {
            programs.extend(built);
            Ok(if programs.len() > chosen {
                Tried::PassesAll
            } else {
                Tried::NoAnswer
            })
        });
        Explanation::by_experiment(
            row,
            self.cases,
            self.runner,
            programs.get(chosen)?,
            self.rule,
        )
    }
}

fn suffers_from_load(outcome: &Outcome) -> bool {
    !outcome.passes() && outcome.run.termination.may_be_from_load()
}
