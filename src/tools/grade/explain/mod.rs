//! The cause of a failure, where one can be proved: by replaying a slip, or by experiment.

mod shrink;
pub mod symptoms;
pub mod trials;

use self::shrink::Shrinker;
use self::trials::{Finding, Trials};
use crate::tools::check::cause::Cause;
use crate::tools::check::replay::PrintedAnswer;
use crate::tools::check::solved_problem::SolvedProblem;
use crate::tools::grade::cases::Case;
use crate::tools::grade::judge::{CaseResult, Failure, PassRule};
use crate::tools::grade::row::GradeRow;
use crate::tools::grade::runner::Runner;
use crate::tools::system::program::Program;

/// From how many failures the causes to try are gathered.
const FAILURES_ASKED: usize = 3;

/// A case, and what a program made of it.
type Evidence<'a> = (&'a Case, &'a CaseResult);

/// A classified row, with the explanation of its failure.
pub struct ExplainedRow {
    /// The results and their status.
    pub row: GradeRow,
    /// This is `None` if the row fails no case, has no program, or has no mark.
    pub explanation: Option<Explanation>,
}

/// What is known of why a program fails.
#[derive(Default)]
pub struct Explanation {
    /// The place of the case that shows it: the first that fails, or the first that `replay` explains.
    pub index: usize,
    /// The slips that give its output.
    pub replay: Option<Replay>,
    /// What else is proved.
    pub findings: Vec<Finding>,
    /// The other inputs that were tried.
    pub trials: Vec<(Case, CaseResult)>,
    /// The place among those of the smallest that fails, if that is smaller than the case.
    pub smallest: Option<usize>,
}

/// Causes that give a program's output wherever it passes, and nearly wherever it fails.
pub struct Replay {
    /// At least one. The output cannot tell them apart.
    pub causes: Vec<Cause>,
    /// How many of the failed cases they explain.
    pub explained: usize,
    /// How many failed cases they were tried on.
    pub failed: usize,
}

impl Explanation {
    /// What the runs of `row` prove as they are, if one fails.
    pub fn by_replay(row: &GradeRow, cases: &[Case]) -> Option<Self> {
        if !row.has_mark() {
            return None;
        }
        let mut explanation = Self {
            index: row.first_failure()?,
            ..Self::default()
        };
        explanation.weigh(row, cases);
        Some(explanation)
    }

    /// What more runs of its `program` prove, if inputs like the failed case can be made.
    pub fn by_experiment(
        row: &GradeRow,
        cases: &[Case],
        index: usize,
        runner: &Runner,
        program: &Program,
        rule: PassRule,
    ) -> Option<Self> {
        let evidence = evidence(row, cases, index);
        let trials = Trials::new(
            runner,
            program,
            rule,
            (&cases[index], row.outcome(index)),
            &evidence,
        )?;
        let Trials {
            findings,
            made,
            smallest,
            ..
        } = Shrinker::search(trials, &evidence);
        let mut explanation = Self {
            index,
            replay: None,
            findings,
            trials: made,
            smallest,
        };
        if !explanation.findings.contains(&Finding::Varies) {
            explanation.weigh(row, cases);
        }
        Some(explanation)
    }

    /// Adds what the cases and the trials show together.
    fn weigh(&mut self, row: &GradeRow, cases: &[Case]) {
        let of_cases = evidence(row, cases, self.index);
        let mut all = of_cases.clone();
        all.extend(self.trials.iter().map(|(case, outcome)| (case, outcome)));
        if prints_the_same(&all) {
            self.findings = vec![Finding::SameOutput];
            return;
        }
        let causes = best_causes(&all);
        let is_explained = |run: Evidence| {
            !run.1.passes() && causes.first().is_some_and(|&cause| replays(cause, run))
        };
        // A cause that fits only the extra inputs does not explain the marks that were lost.
        let explained = of_cases.iter().filter(|&&run| is_explained(run)).count();
        if explained == 0 {
            let mut failed = all.iter().filter(|(_, outcome)| !outcome.passes());
            if failed.all(|(case, _)| case.has_ties())
                && all.iter().any(|(case, _)| !case.has_ties())
            {
                self.findings.push(Finding::OnlyWithTies);
            }
            return;
        }
        let failed = of_cases
            .iter()
            .filter(|(case, outcome)| !outcome.passes() && is_replayable(case));
        self.replay = Some(Replay {
            causes: causes.clone(),
            explained,
            failed: failed.count(),
        });
        // The input that is shown must be one that the cause explains.
        if let Some(index) =
            (0..cases.len()).find(|&it| is_explained((&cases[it], row.outcome(it))))
        {
            self.index = index;
        }
        if self
            .smallest
            .is_some_and(|it| !is_explained(all[of_cases.len() + it]))
        {
            self.smallest = None;
        }
    }

    /// Whether it proves a cause, by a replay or by an experiment.
    pub fn has_cause(&self) -> bool {
        let is_cause =
            |finding: &Finding| !matches!(finding, Finding::StoppedEarly | Finding::OnlyWithTies);
        self.replay.is_some() || self.findings.iter().any(is_cause)
    }

    /// The smallest failure of `row` that is known.
    pub fn example<'a>(&'a self, row: &'a GradeRow, cases: &'a [Case]) -> Evidence<'a> {
        match self.smallest {
            Some(index) => (&self.trials[index].0, &self.trials[index].1),
            None => (&cases[self.index], row.outcome(self.index)),
        }
    }
}

/// The runs of the program that counts for the case at `index`.
fn evidence<'a>(row: &'a GradeRow, cases: &'a [Case], index: usize) -> Vec<Evidence<'a>> {
    let chosen = &row.selection.chosen;
    let mut evidence = Vec::new();
    for (other, outcome) in row.outcomes().enumerate() {
        if chosen[other] == chosen[index] && outcome.failure != Some(Failure::NotRun) {
            evidence.push((&cases[other], outcome));
        }
    }
    evidence
}

/// Whether every run has one and the same output, though the cases have different inputs and
/// expect different outputs.
fn prints_the_same(evidence: &[Evidence]) -> bool {
    let (first_case, first) = evidence[0];
    let output = first.output(first_case);
    output.is_some_and(|it| !it.is_empty())
        && evidence.iter().all(|(case, it)| it.output(case) == output)
        && evidence
            .iter()
            .any(|(case, _)| case.output != first_case.output && case.input != first_case.input)
        && first_case.spec().is_some()
}

/// Where any tie rule may be used, no replay can know which the program has.
fn is_replayable(case: &Case) -> bool {
    case.spec().is_some() && !(case.takes_any_optimal && case.has_ties())
}

/// The question of a run and its answer, if those can be replayed.
fn answer<'a>((case, outcome): Evidence<'a>) -> Option<(&'a SolvedProblem, PrintedAnswer)> {
    if !is_replayable(case) {
        return None;
    }
    let spec = case.spec()?;
    Some((&spec.question, spec.judge(outcome.output(case)?)?.printed?))
}

fn replays(cause: Cause, run: Evidence) -> bool {
    answer(run).is_some_and(|(question, printed)| cause.explains(question, &printed))
}

/// The causes that explain most failures. Each gives the answer of every run that passes, and of
/// at least three in four of those that finish and fail.
fn best_causes(evidence: &[Evidence]) -> Vec<Cause> {
    let mut passed = Vec::new();
    let mut failed = Vec::new();
    let mut failure_count = 0;
    for &(case, outcome) in evidence {
        if outcome.passes() {
            passed.extend(answer((case, outcome)));
        } else if is_replayable(case) && outcome.output(case).is_some_and(|it| !it.is_empty()) {
            failed.extend(answer((case, outcome)));
            failure_count += 1;
        }
    }
    let mut best = Vec::new();
    let mut most = usize::div_ceil(3 * failure_count, 4);
    for (question, printed) in failed.iter().take(FAILURES_ASKED) {
        for cause in Cause::all_behind(question, printed) {
            let explained = failed
                .iter()
                .filter(|it| cause.explains(it.0, &it.1))
                .count();
            if explained < most || !passed.iter().all(|it| cause.gives(it.0, &it.1)) {
                continue;
            } else if explained > most {
                best.clear();
                most = explained;
            }
            best.push(cause);
        }
    }
    best
}
