//! The cause of a failure, where one can be proved, and the smallest input that shows it.

use std::collections::BTreeSet;

use super::cases::Case;
use super::detect::nearest_edition;
use super::experiments::Experiments;
use super::judge::{Failure, Kind, Outcome, Rule};
use super::program::Program;
use super::runs::Runner;
use super::sample::{small_counts, Style};
use super::trials::Trials;
use crate::tools::check::slips::Cause;
use crate::tools::spelling::capitalised;

/// How often a failure is run again, to see that it is the same each time.
const REPEATS: usize = 4;

/// A case, and what a program made of it.
pub type Evidence<'a> = (&'a Case, &'a Outcome);

/// What is known of why a program fails.
#[derive(Default)]
pub struct Explanation {
    /// What is proved, as sentences; the first can stand alone.
    pub causes: Vec<String>,
    /// A smaller input than the case's that fails in the same way.
    pub smallest: Option<(Case, Failure)>,
    /// Whether the experiments ran out of their budget.
    pub stopped_early: bool,
}

impl Explanation {
    /// What the runs in `evidence` prove as they are.
    pub fn by_replay(evidence: &[Evidence]) -> Self {
        let causes = same_output(evidence).or_else(|| replayed(evidence));
        Self {
            causes: causes.unwrap_or_default(),
            ..Self::default()
        }
    }

    /// What more runs of `program` prove of the first failure in `evidence`; none if no
    /// experiment can be made.
    pub fn by_experiment(
        runner: &Runner,
        program: &Program,
        rule: Rule,
        evidence: &[Evidence],
    ) -> Option<Self> {
        let (case, outcome, kind) = evidence
            .iter()
            .find_map(|&(case, it)| Some((case, it, it.kind()?)))?;
        let finished = evidence
            .iter()
            .filter(|(_, it)| it.kind() != Some(Kind::TimedOut));
        let slowest = finished
            .map(|(_, outcome)| outcome.time)
            .max()
            .unwrap_or_default();
        let trials = Trials::new(runner, program, rule, case, kind, slowest);
        let mut trials = trials.filter(|_| kind != Kind::CannotStart)?;
        let mut explanation = Self::default();
        explanation.stopped_early = explanation
            .investigate(&mut trials, outcome, evidence)
            .is_none();
        Some(explanation)
    }

    /// None if the budget ran out. What was found until then stays.
    fn investigate(
        &mut self,
        trials: &mut Trials,
        outcome: &Outcome,
        evidence: &[Evidence],
    ) -> Option<()> {
        let case = trials.case;
        self.causes = Self::by_replay(evidence).causes;
        if !self.is_repeatable(trials, case, outcome)? {
            return Some(());
        }
        let passes_none = evidence
            .iter()
            .all(|(_, outcome)| outcome.failure.is_some());
        let other_edition = if passes_none {
            other_edition(trials)?
        } else {
            None
        };

        let (problem, edition) = (&case.setting()?.question.problem, trials.edition);
        let counts = problem
            .weights
            .iter()
            .map(|weight| u32::try_from(weight.0).map(|it| it as usize));
        let (style, counts) = (
            Style::of(edition.input, &case.input, problem),
            counts.collect::<Result<Vec<_>, _>>(),
        );
        let (mut smallest, mut findings, mut finished) = (None, Vec::new(), Some(()));
        if let (Some(style), Ok(counts @ [_, _, ..])) = (style, counts.as_deref()) {
            let settings = evidence.iter().filter_map(|(case, _)| case.setting());
            let sizes: BTreeSet<_> = settings
                .map(|it| it.question.problem.weights.len())
                .collect();
            let alphabets: Vec<_> = sizes.range(2..=counts.len()).copied().collect();
            // A replay or an unchanging output needs more than a case or two to be believed.
            let witnesses = small_counts(style.letter_count().unwrap_or(counts.len()));
            let wanted = if trials.kind == Kind::TimedOut { 0 } else { 4 };
            for counts in witnesses.into_iter().rev().take(wanted) {
                trials.attempt(style.write(&style.sample(counts, true)))?;
            }
            let mut experiments = Experiments::new(trials, style, alphabets);
            finished = experiments.run(counts);
            (smallest, findings) = (experiments.smallest, experiments.findings);
        }

        let mut all = evidence.to_vec();
        all.extend(trials.made.iter().map(|(case, outcome)| (case, outcome)));
        self.causes = other_edition
            .or_else(|| same_output(&all))
            .unwrap_or_else(|| [replayed(&all).unwrap_or_default(), findings].concat());
        let Some((small, outcome)) = smallest.map(|place| trials.made.swap_remove(place)) else {
            return finished;
        };
        let is_repeatable = self.is_repeatable(trials, &small, &outcome);
        if is_repeatable != Some(false) {
            self.smallest = outcome.failure.map(|failure| (small, failure));
        }
        finished.and(is_repeatable).map(drop)
    }

    /// Whether `case` has its `outcome` every time. If not, that is all that is said.
    fn is_repeatable(
        &mut self,
        trials: &mut Trials,
        case: &Case,
        outcome: &Outcome,
    ) -> Option<bool> {
        // A time-out would take the whole budget.
        for _ in (0..REPEATS).filter(|_| outcome.kind() != Some(Kind::TimedOut)) {
            let again = trials.judge(case)?;
            // A footer may hold the time taken, and so the answer is compared too.
            let is_same = again.fingerprint == outcome.fingerprint
                || (again.printed.is_some() && again.printed == outcome.printed);
            if !is_same || again.kind() != outcome.kind() {
                let sentence = "It is not deterministic: the same input gave different results, so no cause is named.";
                self.causes = vec![sentence.to_owned()];
                return Some(false);
            }
        }
        Some(true)
    }
}

/// The sentence for a program that passes another edition than the case's, if it does.
fn other_edition(trials: &mut Trials) -> Option<Option<Vec<String>>> {
    let (own, arguments) = (trials.edition, &trials.case.arguments);
    let nearest = nearest_edition(|mut probe| {
        probe.arguments.clone_from(arguments);
        trials.run(&probe)
    })?;
    let (edition, asked) = (nearest.edition.describe(), own.describe());
    let is_other = (nearest.edition.input, nearest.edition.part) != (own.input, own.part)
        || (own.format.is_some() && nearest.edition.format != own.format);
    let mut sentences = vec![format!("It passes another edition of the lab: {edition}.")];
    sentences.extend(own.format.map(|_| format!("These cases have {asked}.")));
    Some((nearest.passes_all && is_other).then_some(sentences))
}

fn same_output(evidence: &[Evidence]) -> Option<Vec<String>> {
    let &(first_case, first) = evidence.first()?;
    let is_same = evidence
        .iter()
        .all(|(_, it)| it.fingerprint.is_some() && it.fingerprint == first.fingerprint);
    let should_differ = evidence
        .iter()
        .any(|(case, _)| case.output != first_case.output);
    let sentence = || {
        format!(
            "It prints the same for every input, of {} tried.",
            evidence.len()
        )
    };
    (is_same && should_differ && first_case.setting().is_some()).then(|| vec![sentence()])
}

/// The slips that give the output of every run, the passed ones too. A run that did not finish
/// has no output to give.
fn replayed(evidence: &[Evidence]) -> Option<Vec<String>> {
    let has_finished = |it: &Outcome| {
        it.fingerprint.is_some() || (it.kind() == Some(Kind::NoOutput) && it.odd_status.is_none())
    };
    let (case, outcome) = evidence
        .iter()
        .find(|(_, outcome)| outcome.failure.is_some())?;
    let question = &case.setting()?.question;
    let mut causes = Cause::all_behind(question, outcome.printed.as_ref()?);
    let finished: Vec<_> = evidence.iter().filter(|(_, it)| has_finished(it)).collect();
    for (case, outcome) in &finished {
        let setting = case.setting().filter(|_| !causes.is_empty())?;
        let printed = if outcome.is_expected {
            setting.printed(&case.output)
        } else {
            outcome.printed.clone()
        }?;
        causes.retain(|cause| cause.gives(&setting.question, &printed));
    }
    let cause = capitalised(&Cause::sentence(&causes, question.recipe)?);
    let proof = match finished.len() {
        1 => "Doing so on purpose gives its answer.".to_owned(),
        count => {
            format!("Doing so on purpose gives its answer on all {count} inputs that it finished.")
        }
    };
    Some(vec![cause, proof])
}
