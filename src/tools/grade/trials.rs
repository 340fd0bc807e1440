//! The runs that are made to explain a failure, within a budget.

use std::time::{Duration, Instant};

use super::cases::Case;
use super::edition::Edition;
use super::judge::{Kind, Outcome, Rule};
use super::program::Program;
use super::runs::Runner;
use crate::tools::system::supervise::{Ending, Run};

/// How many runs one program gets.
pub const MOST_RUNS: usize = 200;

/// How long they may take in all.
pub const MOST_TIME: Duration = Duration::from_secs(5);

const WRONG_ANSWERS: [Kind; 2] = [Kind::WrongOutput, Kind::OtherAnswer];

/// How a trial went, beside the failure that is to be explained.
#[derive(Clone, Copy, PartialEq)]
pub enum Trial {
    Passes,
    FailsAlike,
    FailsOtherwise,
}

/// Runs one program on inputs like those of one case. Once the budget is spent, or the machine
/// fails a run, every method gives `None`.
pub struct Trials<'a> {
    runner: &'a Runner,
    program: &'a Program,
    rule: Rule,
    /// The case that failed.
    pub case: &'a Case,
    /// Its edition.
    pub edition: Edition,
    /// How it failed.
    pub kind: Kind,
    /// Each trial so far.
    pub made: Vec<(Case, Outcome)>,
    /// The time for one trial.
    patience: Duration,
    runs_left: usize,
    deadline: Instant,
}

impl<'a> Trials<'a> {
    /// Trials of the failure of this `kind` on `case`. `slowest` is the longest that the program
    /// has taken to finish a case. None if the edition is unknown, or the input is not all on
    /// standard input.
    pub fn new(
        runner: &'a Runner,
        program: &'a Program,
        rule: Rule,
        case: &'a Case,
        kind: Kind,
        slowest: Duration,
    ) -> Option<Self> {
        let setting = case
            .setting()
            .filter(|it| it.is_exact && case.named_files().count() == 0)?;
        let seconds = 1 + (10 * slowest).as_secs();
        Some(Self {
            runner,
            program,
            rule,
            case,
            edition: setting.edition,
            kind,
            made: Vec::new(),
            patience: runner.time.min(Duration::from_secs(seconds)),
            runs_left: MOST_RUNS,
            deadline: Instant::now() + MOST_TIME,
        })
    }

    /// Runs the program on `case`.
    pub fn run(&mut self, case: &Case) -> Option<Run> {
        self.runs_left = self.runs_left.checked_sub(1)?;
        let time = self
            .patience
            .min(self.deadline.checked_duration_since(Instant::now())?);
        let run = self.runner.run(self.program, case, time).ok()?;
        let was_cut_short = time < self.patience && matches!(run.ending, Ending::TimedOut(_));
        (!was_cut_short).then_some(run)
    }

    /// Runs and judges it.
    pub fn judge(&mut self, case: &Case) -> Option<Outcome> {
        Some(Outcome::of(&self.run(case)?, self.program, case, self.rule))
    }

    /// Tries the program on `input`, and adds that to the trials made.
    pub fn attempt(&mut self, input: Vec<u8>) -> Option<Trial> {
        let mut case = Case::solved(self.edition, String::new(), input)?;
        case.arguments.clone_from(&self.case.arguments);
        case.status = self.case.status;
        let outcome = self.judge(&case)?;
        let trial = match outcome.kind() {
            None => Trial::Passes,
            // The course has a layout of its own, and so the expected one here is not it.
            Some(Kind::OtherLayout) if self.edition.format.is_none() => Trial::Passes,
            Some(kind) if kind == self.kind => Trial::FailsAlike,
            // With no tie to excuse it, another optimal answer is as wrong as any.
            Some(kind)
                if [kind, self.kind]
                    .iter()
                    .all(|it| WRONG_ANSWERS.contains(it)) =>
            {
                Trial::FailsAlike
            }
            Some(_) => Trial::FailsOtherwise,
        };
        self.made.push((case, outcome));
        Some(trial)
    }
}
