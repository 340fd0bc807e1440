//! The marks of a class: a row for each entrant, which does not depend on the others.

use std::io;
use std::sync::OnceLock;

use super::cases::Case;
use super::detect::{detect, Showing};
use super::edition::Fit;
use super::explain::Explanation;
use super::judge::{Failure, Outcome, Rule};
use super::row::{Doubt, Row, Standing};
use super::runs::{limit_for, Runner};
use super::select::{Candidate, Selection};
use crate::tools::submissions::download::Submission;
use crate::tools::submissions::obstacle::{Obstacle, Step};
use crate::tools::submissions::search::{search, Log, Samples, Tried};
use crate::tools::submissions::workshop::{Setup, Workshop};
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
    pub setup: Setup<'a>,
    /// What they are run on.
    pub cases: &'a [Case],
    /// What passes.
    pub rule: Rule,
    /// How many builds and runs there are at a time.
    pub jobs: usize,
    /// Whether [`MOST_TIME_OUTS`] end a program's run.
    pub is_impatient: bool,
    /// Whether there is a grader to ask for a look, and not just a student testing a program.
    pub has_reviewer: bool,
}

impl Grader<'_> {
    /// A row for each of `entrants`, with what its runs prove as they are.
    pub fn grade(&self, entrants: &[Entrant]) -> Vec<Row> {
        // Builds write large files, and so only ready programs can inherit the limit of a run.
        let _limit = matches!(entrants[0], Entrant::Program(_)).then(|| limit_for(self.cases));
        let is_crowded = self.jobs > 1 && entrants.len() * self.cases.len() > 1;
        let (outer, inner) = self.share_jobs(entrants.len());
        let attempts = outer.each(entrants.len(), |place| {
            let times_full = self.runner.scratch.times_full();
            let row = self.attempt(&entrants[place], inner, is_crowded);
            (row, self.runner.scratch.times_full() > times_full)
        });

        // All the scratch space is clear again, and nothing else runs.
        let mut samples = Samples::default();
        let mut rows = Vec::new();
        for (entrant, (mut row, disk_was_full)) in entrants.iter().zip(attempts) {
            let is_failing = row.passed() < self.cases.len();
            if is_crowded && (self.may_be_from_load(&row) || (is_failing && disk_was_full)) {
                row = self.attempt(entrant, ALONE, false);
            }
            if let Err(obstacle) = self.clear_machine(&mut row, &mut samples) {
                row.standing = Standing::NotGraded(obstacle);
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
    fn attempt(&self, entrant: &Entrant, jobs: Jobs, is_crowded: bool) -> Row {
        let mut row = Row {
            name: entrant.name().to_owned(),
            ..Row::default()
        };
        let mut log = Log::default();
        let searched = self.search(entrant, &mut log, |programs| {
            self.try_out(programs, &mut row, jobs, is_crowded)
        });
        row.log = log;
        // The programs must last until `doubt` has run them again.
        let _workshop = searched.map_err(|obstacle| row.log.obstacles.push(obstacle));
        if self.has_reviewer {
            row.standing = self
                .doubt(&row)
                .map_or(Standing::Graded, Standing::ToReview);
        }
        row.explanation = Explanation::by_replay(&row, self.cases);
        row
    }

    /// Runs `programs`, and adds them to the candidates of `row`.
    fn try_out(
        &self,
        programs: Vec<Program>,
        row: &mut Row,
        jobs: Jobs,
        is_crowded: bool,
    ) -> io::Result<Tried> {
        let earlier = row.candidates.len();
        for program in programs {
            let outcomes = self.run_all(&program, jobs, is_crowded)?;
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
    ) -> Step<Option<Workshop<'_>>> {
        match entrant {
            Entrant::Program(program) => {
                try_out(vec![program.clone()])?;
                Ok(None)
            }
            Entrant::Submission(submission) => {
                search(submission, self.setup, log, try_out).map(Some)
            }
        }
    }

    /// The outcome of `program` on each case. They do not depend on how many run at a time.
    fn run_all(&self, program: &Program, jobs: Jobs, is_crowded: bool) -> io::Result<Vec<Outcome>> {
        let slots: Vec<OnceLock<Outcome>> = self.cases.iter().map(|_| OnceLock::new()).collect();
        let results = jobs.each(slots.len(), |place| {
            if place < self.cases_to_run(slots.iter().map_while(OnceLock::get), is_crowded) {
                let case = &self.cases[place];
                let run = self.runner.run(program, case, self.runner.time)?;
                slots[place].get_or_init(|| Outcome::of(run, case, self.rule));
            }
            Ok(())
        });
        results.into_iter().collect::<io::Result<()>>()?;
        let mut outcomes: Vec<Outcome> =
            slots.into_iter().map_while(OnceLock::into_inner).collect();
        outcomes.truncate(self.cases_to_run(outcomes.iter(), is_crowded));
        outcomes.resize_with(self.cases.len(), || Outcome::NOT_RUN);
        Ok(outcomes)
    }

    /// How many cases a program gets, if these are the outcomes of its `first` ones. One that is
    /// going to be run again alone gets no more for now.
    fn cases_to_run<'o>(
        &self,
        first: impl Iterator<Item = &'o Outcome>,
        is_crowded: bool,
    ) -> usize {
        let mut time_outs = 0;
        let mut has_passed = false;
        for (outcome, count) in first.zip(1..) {
            has_passed |= outcome.passes();
            time_outs += usize::from(outcome.failure == Some(Failure::TimedOut));
            let is_hopeless = self.is_impatient && !has_passed && time_outs == MOST_TIME_OUTS;
            if is_hopeless || (is_crowded && suffers_from_load(outcome)) {
                return count;
            }
        }
        usize::MAX
    }

    fn has_answer(&self, row: &Row) -> bool {
        row.candidates.iter().any(|it| it.answers(self.cases))
    }

    /// Whether the other builds and runs may have spoiled `row`. A build does not tell whether it
    /// lacked memory, so any counts that leaves no answer.
    fn may_be_from_load(&self, row: &Row) -> bool {
        let mut outcomes = row.candidates.iter().flat_map(|it| &it.outcomes);
        let is_suspect = |obstacle: &Obstacle| match obstacle {
            Obstacle::BuildFailed(..) | Obstacle::Unpacking(..) => !self.has_answer(row),
            _ => matches!(obstacle, Obstacle::Io(_)),
        };
        outcomes.any(suffers_from_load) || row.log.obstacles.iter().any(is_suspect)
    }

    /// Why the mark of `row` needs a look, if it does. Its programs are still there.
    fn doubt(&self, row: &Row) -> Option<Doubt> {
        let obstacles = &row.log.obstacles;
        if row
            .outcomes()
            .all(|it| it.failure == Some(Failure::CannotStart))
        {
            Some(Doubt::NothingRan)
        } else if let Some(doubt) = self.other_edition(row) {
            Some(doubt)
        } else if !row.selection.rivals.is_empty() {
            Some(Doubt::Rivals)
        } else if obstacles.iter().any(|it| matches!(it, Obstacle::TooMany)) {
            Some(Doubt::Untried)
        } else if !obstacles.is_empty() && !self.has_answer(row) {
            Some(Doubt::NoAnswer)
        } else {
            None
        }
    }

    /// The doubt about a `row` that passes no case, if one of its programs passes another edition.
    fn other_edition(&self, row: &Row) -> Option<Doubt> {
        let case = &self.cases[0];
        if row.passed() > 0 || case.named_files().count() > 0 {
            return None;
        }
        let setting = case.setting()?;
        for Candidate { program, outcomes } in &row.candidates {
            // What has just waited in vain would do so again on the same kind of input.
            let hangs = outcomes[0].failure == Some(Failure::TimedOut);
            let is_possible = |input| !hangs || input != setting.edition.input;
            let found = detect(self.runner, program, &case.arguments, is_possible).ok()?;
            let mut asked = setting.edition;
            if setting.fit < Fit::Verbatim {
                asked.format = found.edition.format;
            }
            if found.showing == Showing::Passes && found.edition != asked {
                return Some(Doubt::OtherEdition(found.edition));
            }
        }
        None
    }

    /// An obstacle, if this machine may be why `row` lacks marks.
    fn clear_machine(&self, row: &mut Row, samples: &mut Samples) -> Step<()> {
        if row.passed() == self.cases.len() {
            return Ok(());
        }
        let obstacles = &mut row.log.obstacles;
        if let Some(place) = obstacles.iter().position(Obstacle::is_machines) {
            if !obstacles[place].is_lack_of_space() || self.runner.scratch.is_full() {
                return Err(obstacles.remove(place));
            }
            obstacles[place] = Obstacle::FillsDisk;
        }
        if !row.log.obstacles.is_empty() || !self.has_answer(row) {
            for toolchain in &row.log.toolchains {
                samples.require(toolchain, self.setup)?;
            }
        }
        Ok(())
    }

    /// Makes more runs to explain each row that fails. A submission is built again for that.
    pub fn investigate(&self, entrants: &[Entrant], rows: &mut [Row]) {
        let jobs = self.all_jobs("explanations");
        let explanations = jobs.each(rows.len(), |place| {
            self.explain(&entrants[place], &rows[place])
        });
        for (row, explanation) in rows.iter_mut().zip(explanations) {
            if explanation.is_some() {
                row.explanation = explanation;
            }
        }
    }

    /// What experiments show of `row`, if it fails and they can be made.
    fn explain(&self, entrant: &Entrant, row: &Row) -> Option<Explanation> {
        let (Standing::Graded | Standing::ToReview(Doubt::Rivals | Doubt::Untried)) = row.standing
        else {
            return None;
        };
        let chosen = row.selection.chosen[row.first_failure()?];
        let mut programs = Vec::new();
        let _workshop = self.search(entrant, &mut Log::default(), |built| {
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
    !outcome.passes() && outcome.run.ending.may_be_from_load()
}
