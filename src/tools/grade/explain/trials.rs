//! The runs that are made to explain a failure, within a budget.

use std::time::{Duration, Instant};

use crate::tools::grade::cases::Case;
use crate::tools::grade::judge::{CaseResult, Failure, PassRule};
use crate::tools::grade::runner::Runner;
use crate::tools::grade::variant::{CaseSpec, OutputFit};
use crate::tools::system::program::Program;

/// How many runs one program gets.
const MOST_RUNS: usize = 200;

/// How often a result that may vary is tried before it is believed.
const TRIES: usize = 4;

/// Something that runs have shown.
#[derive(PartialEq)]
pub enum Finding {
    /// It prints the same for every input.
    SameOutput,
    /// The same input gave different results.
    Varies,
    /// It fails at this size, and passes just below. The phrase has `#` for the size.
    Threshold(&'static str, usize),
    /// It passes when this is so of an input that it otherwise fails.
    PassesWhen(&'static str),
    /// Each input that it fails has equal or zero weights.
    OnlyWithTies,
    /// The budget ran out.
    StoppedEarly,
}

/// No more runs can be made: the budget is spent, or the machine has failed one.
pub struct BudgetSpent;

/// Runs one program on inputs like those of one case, and keeps the smallest that fails.
pub struct Trials<'a> {
    runner: &'a Runner<'a>,
    program: &'a Program,
    rule: PassRule,
    /// The case that failed.
    pub case: &'a Case,
    outcome: &'a CaseResult,
    /// What it asks for.
    pub spec: &'a CaseSpec,
    /// Each trial so far.
    pub made: Vec<(Case, CaseResult)>,
    /// The place among those of the smallest that fails, if that is no larger than the case.
    pub smallest: Option<usize>,
    /// What they have shown.
    pub findings: Vec<Finding>,
    /// The time for one trial.
    trial_timeout: Duration,
    runs_left: usize,
    deadline: Instant,
}

impl<'a> Trials<'a> {
    /// Trials of a case and its failure. `evidence` has the program's other runs. There are none
    /// if the convention is unknown, or the input is not all on standard input.
    pub fn new(
        runner: &'a Runner,
        program: &'a Program,
        rule: PassRule,
        (case, outcome): (&'a Case, &'a CaseResult),
        evidence: &[(&Case, &CaseResult)],
    ) -> Option<Self> {
        let spec = case.spec()?;
        let is_known = spec.fit >= OutputFit::Exact || case.takes_any_optimal;
        // What standard error should hold is known only for the case itself.
        let can_recur = !matches!(
            outcome.failure,
            Some(Failure::CannotStart | Failure::WrongStandardError)
        );
        if !is_known || !can_recur || case.named_files().count() > 0 {
            return None;
        }
        let finished = evidence
            .iter()
            .filter(|(_, it)| it.failure != Some(Failure::TimedOut));
        let times = finished.map(|(_, outcome)| outcome.run.time);
        let quickest = times.clone().min().unwrap_or_default();
        let slowest = times.max().unwrap_or_default();
        // A program that is slow to start, as Java's are, gets the time for as many runs.
        let budget = (50 * quickest).clamp(Duration::from_secs(5), Duration::from_secs(30));
        Some(Self {
            runner,
            program,
            rule,
            case,
            outcome,
            spec,
            made: Vec::new(),
            smallest: None,
            findings: Vec::new(),
            trial_timeout: runner.time.min(Duration::from_millis(500) + 10 * slowest),
            runs_left: MOST_RUNS,
            deadline: Instant::now() + budget.min(runner.time.saturating_mul(5)),
        })
    }

    fn run(&self, case: &Case, time: Duration) -> Result<CaseResult, BudgetSpent> {
        let run = self
            .runner
            .run(self.program, case, time)
            .or(Err(BudgetSpent))?;
        Ok(CaseResult::of(run, case, self.rule))
    }

    fn spend_run(&mut self) -> Result<(), BudgetSpent> {
        if self.runs_left == 0 || Instant::now() > self.deadline {
            return Err(BudgetSpent);
        }
        self.runs_left -= 1;
        Ok(())
    }

    /// The smallest failure so far.
    pub fn example(&self) -> (&Case, &CaseResult) {
        match self.smallest {
            Some(index) => (&self.made[index].0, &self.made[index].1),
            None => (self.case, self.outcome),
        }
    }

    /// Whether the program fails on `input`. After a crash or results that vary, which are signs
    /// of a fault in memory, it gets a few tries to fail.
    pub fn fails(&mut self, input: Vec<u8>) -> Result<bool, BudgetSpent> {
        let recipe = self.spec.question.recipe;
        let mut case = Case::solved(self.spec.variant, recipe, input).or(Err(BudgetSpent))?;
        case.arguments.clone_from(&self.case.arguments);
        case.status = self.case.status;
        case.graded_list = self.case.graded_list;
        if self.case.takes_any_optimal || (case.has_ties() && !self.case.has_ties()) {
            case.accept_any_optimal();
        }
        let is_erratic = self.outcome.failure == Some(Failure::Crashed)
            || self.findings.contains(&Finding::Varies);
        let mut tries_left = if is_erratic { TRIES } else { 1 };
        let outcome = loop {
            self.spend_run()?;
            let mut outcome = self.run(&case, self.trial_timeout)?;
            // The course has a layout of its own, and so the expected one here is not it.
            let is_layout = matches!(
                outcome.failure,
                Some(Failure::OtherLayout | Failure::ExtraText)
            );
            if is_layout && self.spec.fit == OutputFit::Exact {
                outcome.failure = None;
            }
            tries_left -= 1;
            if tries_left == 0 || !outcome.passes() {
                break outcome;
            }
        };
        let fails = !outcome.passes();
        if fails && case.input.len() <= self.example().0.input.len() {
            self.smallest = Some(self.made.len());
        }
        self.made.push((case, outcome));
        Ok(fails)
    }

    /// Runs the smallest failure again, to find whether its result varies.
    pub fn repeat(&mut self) -> Result<(), BudgetSpent> {
        for _ in 1..TRIES {
            // A time-out would take the whole budget.
            if self.example().1.failure == Some(Failure::TimedOut)
                || self.findings.contains(&Finding::Varies)
            {
                break;
            }
            self.spend_run()?;
            let (case, first) = self.example();
            let again = self.run(case, self.runner.time)?;
            // A footer may hold the time taken, and so the answer alone is compared.
            let answer = |it: &CaseResult| case.verdict_on(it.output(case)?)?.printed;
            if again.failure != first.failure || answer(&again) != answer(first) {
                self.findings.insert(0, Finding::Varies);
            }
        }
        Ok(())
    }

    /// A trial gets less time than a case. If the smallest timed out, this gives it the whole.
    pub fn confirm(&mut self) {
        let Some(index) = self.smallest else {
            return;
        };
        let (case, outcome) = &self.made[index];
        if outcome.failure != Some(Failure::TimedOut) || self.trial_timeout == self.runner.time {
            return;
        }
        match self.run(case, self.runner.time) {
            Ok(outcome) if !outcome.passes() => self.made[index].1 = outcome,
            _ => {
                self.smallest = None;
                self.findings.clear();
                self.made.clear();
            }
        }
    }
}
