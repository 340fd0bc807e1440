//! Runs trials: the extra runs of a program, on new inputs, that are made to explain a failure.
//!
//! The trials of one program share a budget of runs and of time. This file runs and records them,
//! and `shrink` chooses their inputs.

use std::time::{Duration, Instant};

use crate::tools::grade::cases::variant::{CaseSpec, OutputFit};
use crate::tools::grade::cases::Case;
use crate::tools::grade::judge::{CaseResult, Failure};
use crate::tools::grade::run::runner::Runner;
use crate::tools::system::program::Program;

/// The maximum number of trial runs for one program. It bounds the work for a fast program, as the
/// deadline does for a slow one.
const MAX_RUNS: usize = 200;

/// How many times an input is run when the result may vary from run to run. A memory bug does not
/// show on every run.
const TRIES: usize = 4;

/// The bounds on the time for all the trials of one program, which someone is waiting for. The
/// budget is also never more than [`MAX_BUDGET_IN_TIMEOUTS`] times the time limit of a case.
const MIN_BUDGET: Duration = Duration::from_secs(5);
const MAX_BUDGET: Duration = Duration::from_secs(30);

/// The cap on the time budget in multiples of `--timeout`, so that a short `--timeout` also
/// shortens the search.
const MAX_BUDGET_IN_TIMEOUTS: u32 = 5;

/// Two settings of the GNU C library's allocator, which other systems ignore. Both fill new memory
/// with zeros. The first hands out rising addresses, and the second falling ones, by mapping each
/// block.
#[rustfmt::skip]
const ALLOCATORS: [&[(&str, &str)]; 2] = [
    &[("GLIBC_TUNABLES", "glibc.malloc.perturb=255:glibc.malloc.tcache_count=0:glibc.malloc.mmap_threshold=131072")],
    &[("GLIBC_TUNABLES", "glibc.malloc.perturb=255:glibc.malloc.tcache_count=0:glibc.malloc.mmap_threshold=000000")],
];

/// A fact about a program that its runs have shown.
#[derive(PartialEq)]
pub enum Finding {
    /// The program prints the same output for every input.
    SameOutput,
    /// The same input gave different results.
    Varies,
    /// The program fails at this size, and passes at one less. The phrase says what is measured and
    /// has `#` in place of the size, as in `there are # letters`.
    Threshold(&'static str, usize),
    /// The program passes an input that it otherwise fails when the input is changed as the phrase
    /// says, as in `the letters are on one line`.
    PassesWhen(&'static str),
    /// The answer changes when nothing but the addresses of new memory is changed.
    DependsOnAddresses,
    /// Every input that the program fails has equal or zero weights.
    OnlyWithTies,
    /// The budget ran out before the search was finished.
    StoppedEarly,
}

/// The error that ends the trials: the budget is spent, or a trial could not be set up or run.
pub struct BudgetExhausted;

/// Runs one program on inputs like those of one case, and keeps the smallest that fails.
pub struct Trials<'a> {
    runner: &'a Runner<'a>,
    program: &'a Program,
    /// The failed case that the trials are meant to explain.
    pub case: &'a Case,
    /// The program's result on that case.
    result: &'a CaseResult,
    /// The variant of the lab and the problem of that case.
    pub spec: &'a CaseSpec,
    /// The trials so far, each with the program's result.
    pub runs: Vec<(Case, CaseResult)>,
    /// The index in `runs` of the smallest failing input, if that is no larger than the case's.
    pub smallest: Option<usize>,
    /// What the trials have shown so far.
    pub findings: Vec<Finding>,
    /// The time limit for one trial. It is usually shorter than the limit for a case, so that a
    /// program that hangs does not use up the budget at once.
    trial_timeout: Duration,
    runs_left: usize,
    deadline: Instant,
}

impl<'a> Trials<'a> {
    /// Prepares trials for a failed `case`. `evidence` holds the program's runs on the cases, whose
    /// times determine the time limits.
    ///
    /// Returns `None` if trials cannot reproduce the failure: the expected answer to a new input is
    /// unknown, the case reads files besides standard input, the program cannot start, or only its
    /// standard error is wrong.
    pub fn new(
        runner: &'a Runner,
        program: &'a Program,
        (case, result): (&'a Case, &'a CaseResult),
        evidence: &[(&Case, &CaseResult)],
    ) -> Option<Self> {
        let spec = case.spec()?;
        let is_answer_known = spec.fit >= OutputFit::Exact || case.accepts_any_optimal;
        // The expected standard error is known only for the case itself, and not for a new input.
        let can_recur = !matches!(
            result.failure,
            Some(Failure::CannotStart | Failure::WrongStandardError)
        );
        if !is_answer_known || !can_recur || case.named_files().count() > 0 {
            return None;
        }
        let finished = evidence
            .iter()
            .filter(|(_, result)| !result.has_timed_out());
        let times = finished.map(|(_, result)| result.run.time);
        let quickest = times.clone().min().unwrap_or_default();
        let slowest = times.max().unwrap_or_default();
        // Allow time for about 50 runs, so that a program that is slow to start, such as one in
        // Java, still gets enough trials.
        let budget = (50 * quickest).clamp(MIN_BUDGET, MAX_BUDGET);
        // A trial counts as hanging once it takes far longer than any case that finished.
        let generous_time = Duration::from_millis(500) + 10 * slowest;
        Some(Self {
            runner,
            program,
            case,
            result,
            spec,
            runs: Vec::new(),
            smallest: None,
            findings: Vec::new(),
            trial_timeout: runner.timeout.min(generous_time),
            runs_left: MAX_RUNS,
            deadline: Instant::now()
                + budget.min(runner.timeout.saturating_mul(MAX_BUDGET_IN_TIMEOUTS)),
        })
    }

    /// Runs the program once on `case` and judges the run, without charging the budget.
    fn run(&self, case: &Case, time: Duration) -> Result<CaseResult, BudgetExhausted> {
        self.runner
            .judge(self.program, case, time)
            .or(Err(BudgetExhausted))
    }

    /// Charges one run to the budget, or fails if no runs or no time are left.
    fn spend_run(&mut self) -> Result<(), BudgetExhausted> {
        if self.runs_left == 0 || Instant::now() > self.deadline {
            return Err(BudgetExhausted);
        }
        self.runs_left -= 1;
        Ok(())
    }

    /// Returns the smallest failing input so far, with the program's result on it.
    pub fn smallest_failure(&self) -> (&Case, &CaseResult) {
        match self.smallest {
            Some(index) => (&self.runs[index].0, &self.runs[index].1),
            None => (self.case, self.result),
        }
    }

    /// Runs the program on `input`, records the trial, and returns whether it fails.
    ///
    /// A crash or a varying result suggests a memory bug, which may not show on every run. Such a
    /// program is run up to [`TRIES`] times before the input counts as passed.
    pub fn fails(&mut self, input: Vec<u8>) -> Result<bool, BudgetExhausted> {
        let options = self.spec.solved.code_options;
        let mut case =
            Case::from_input(self.spec.variant, options, input).or(Err(BudgetExhausted))?;
        case.arguments.clone_from(&self.case.arguments);
        case.status = self.case.status;
        case.graded_list = self.case.graded_list;
        // A case without ties does not say how to break them, so a trial that has ties must accept
        // any optimal answer.
        if self.case.accepts_any_optimal || (case.has_ties() && !self.case.has_ties()) {
            case.accept_any_optimal();
        }
        let may_vary = self.result.failure == Some(Failure::Crashed)
            || self.findings.contains(&Finding::Varies);
        let mut tries_left = if may_vary { TRIES } else { 1 };
        let result = loop {
            self.spend_run()?;
            let mut result = self.run(&case, self.trial_timeout)?;
            // If the course's output format differs from ours, the trial's expected output is in
            // the wrong format, and a difference in layout is not the program's failure.
            let is_layout = matches!(
                result.failure,
                Some(Failure::OtherLayout | Failure::ExtraText)
            );
            if is_layout && self.spec.fit == OutputFit::Exact {
                result.failure = None;
            }
            tries_left -= 1;
            if tries_left == 0 || !result.passes() {
                break result;
            }
        };
        let fails = !result.passes();
        if fails && case.input.len() <= self.smallest_failure().0.input.len() {
            self.smallest = Some(self.runs.len());
        }
        self.runs.push((case, result));
        Ok(fails)
    }

    /// Records [`Finding::DependsOnAddresses`] if the program's wrong answer changes with the
    /// allocator.
    pub fn check_addresses(&mut self) {
        let (case, result) = self.smallest_failure();
        if result.printed_answer(case).is_none() || self.findings.contains(&Finding::Varies) {
            return;
        }
        let answer_with = |environment| {
            let program = Program {
                environment,
                ..self.program.clone()
            };
            self.runner
                .judge(&program, case, self.trial_timeout)
                .ok()?
                .printed_answer(case)
        };
        let answers = ALLOCATORS.map(answer_with);
        // The second pair of runs rules out a program that is simply random.
        if !answers.contains(&None)
            && answers[0] != answers[1]
            && answers == ALLOCATORS.map(answer_with)
        {
            self.findings.push(Finding::DependsOnAddresses);
        }
    }

    /// Runs the smallest failing input a few more times, and records [`Finding::Varies`] if the
    /// result changes.
    pub fn check_determinism(&mut self) -> Result<(), BudgetExhausted> {
        for hash_seed in 1..TRIES {
            // Repeating a time-out would use up the whole budget.
            if self.smallest_failure().1.has_timed_out() || self.findings.contains(&Finding::Varies)
            {
                break;
            }
            self.spend_run()?;
            let (case, first) = self.smallest_failure();
            let runner = Runner {
                hash_seed,
                ..*self.runner
            };
            let again = runner
                .judge(self.program, case, runner.timeout)
                .or(Err(BudgetExhausted))?;
            // Compare only the parsed answers, because a footer may show the elapsed time.
            let answer = |result: &CaseResult| result.printed_answer(case);
            if again.failure != first.failure || answer(&again) != answer(first) {
                self.findings.insert(0, Finding::Varies);
            }
        }
        Ok(())
    }

    /// If the smallest failure is a time-out under the shorter limit of a trial, runs it again with
    /// the full time limit. Unless it fails again, all the trials and findings are discarded,
    /// because the program may only be slow.
    pub fn confirm_timeout(&mut self) {
        let Some(index) = self.smallest else {
            return;
        };
        let (case, result) = &self.runs[index];
        if !result.has_timed_out() || self.trial_timeout == self.runner.timeout {
            return;
        }
        match self.run(case, self.runner.timeout) {
            Ok(result) if !result.passes() => self.runs[index].1 = result,
            _ => {
                self.smallest = None;
                self.findings.clear();
                self.runs.clear();
            }
        }
    }
}
