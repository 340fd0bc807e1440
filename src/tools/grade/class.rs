//! The marks of a class: every program on every case, and a row for each entrant.

use std::sync::OnceLock;

use super::cases::Case;
use super::explain::{Evidence, Explanation};
use super::judge::{Failure, Kind, Outcome, Rule};
use super::program::Program;
use super::runs::{limit_for, Runner};
use crate::tools::error::Result;

/// After so many time-outs with no pass, an impatient grader runs no more cases.
const MOST_TIME_OUTS: usize = 3;

/// Why an entrant has no program to run.
pub enum Obstacle {
    /// A fault of the submission, in whole lines of which the first can stand alone. It scores 0.
    Students(String),
    /// A fault of this machine. The submission gets no mark.
    Graders(String),
}

/// Whoever gets a row.
#[derive(Default)]
pub struct Entrant {
    /// What the row is called.
    pub name: String,
    /// One, or several to choose from; none if there is an obstacle.
    pub programs: Vec<Program>,
    /// Why there is none.
    pub obstacle: Option<Obstacle>,
    /// What was chosen on its behalf, each in whole lines of which the first can stand alone.
    pub notes: Vec<String>,
}

/// An entrant's results.
pub struct Row {
    /// Whose they are.
    pub entrant: Entrant,
    /// One for each case.
    pub outcomes: Vec<Outcome>,
    /// For each case, which of the entrant's programs has that outcome.
    pub chosen: Vec<usize>,
    /// Of the first failure.
    pub explanation: Explanation,
}

impl Row {
    /// How many cases pass.
    pub fn passed(&self) -> usize {
        self.outcomes
            .iter()
            .filter(|it| it.failure.is_none())
            .count()
    }

    /// The place of the first case that fails, and how.
    pub fn first_failure(&self) -> Option<(usize, &Failure)> {
        let mut outcomes = self.outcomes.iter().enumerate();
        outcomes.find_map(|(place, outcome)| Some((place, outcome.failure.as_ref()?)))
    }
}

/// How a class is graded.
pub struct Grader<'a> {
    /// Runs the programs.
    pub runner: &'a Runner,
    /// What they are run on.
    pub cases: &'a [Case],
    /// What passes.
    pub rule: Rule,
    /// Whether [`MOST_TIME_OUTS`] end a program's run.
    pub is_impatient: bool,
    /// Whether more runs are made to explain each first failure.
    pub experiments: bool,
}

impl Grader<'_> {
    /// A row for each of `entrants`.
    pub fn grade(&self, entrants: Vec<Entrant>) -> Result<Vec<Row>> {
        let _limit = limit_for(self.cases);
        let programs: Vec<_> = entrants.iter().flat_map(|it| &it.programs).collect();
        let mut results = self.run_all(&programs)?.into_iter();
        let row = |entrant: Entrant| {
            let results = results.by_ref().take(entrant.programs.len()).collect();
            self.row(entrant, results)
        };
        let mut rows: Vec<Row> = entrants.into_iter().map(row).collect();
        let explanations = self.runner.each(rows.len(), "explanations", |place| {
            Ok(self.explain(&rows[place]))
        })?;
        for (row, explanation) in rows.iter_mut().zip(explanations) {
            row.explanation = explanation.unwrap_or_default();
        }
        Ok(rows)
    }

    /// Each program's outcome on each case. They do not depend on how many run at a time.
    fn run_all(&self, programs: &[&Program]) -> Result<Vec<Vec<Outcome>>> {
        let count = self.cases.len();
        let slots = |_| vec![OnceLock::new(); count];
        let results: Vec<Vec<OnceLock<Outcome>>> = programs.iter().map(slots).collect();
        self.runner.each(programs.len() * count, "runs", |task| {
            let (program, results) = (programs[task / count], &results[task / count]);
            let (case, slot) = (&self.cases[task % count], &results[task % count]);
            if self.cases_to_run(results.iter().map_while(OnceLock::get)) > task % count {
                let run = self.runner.run(program, case, self.runner.time)?;
                slot.get_or_init(|| Outcome::of(&run, program, case, self.rule));
            }
            Ok(())
        })?;
        let finish = |results: Vec<OnceLock<Outcome>>| {
            let mut outcomes: Vec<_> = results
                .into_iter()
                .map_while(OnceLock::into_inner)
                .collect();
            outcomes.truncate(self.cases_to_run(outcomes.iter()));
            outcomes.resize(
                count,
                not_run("It was not run: it had timed out three times, and passed nothing.\n"),
            );
            outcomes
        };
        Ok(results.into_iter().map(finish).collect())
    }

    /// How many cases a program gets, if these are the outcomes of its `first` ones.
    fn cases_to_run<'o>(&self, first: impl Iterator<Item = &'o Outcome>) -> usize {
        let kinds = first
            .map_while(Outcome::kind)
            .take_while(|_| self.is_impatient);
        let mut time_outs = kinds.zip(1..).filter(|&(kind, _)| kind == Kind::TimedOut);
        time_outs
            .nth(MOST_TIME_OUTS - 1)
            .map_or(usize::MAX, |(_, count)| count)
    }

    fn row(&self, mut entrant: Entrant, mut results: Vec<Vec<Outcome>>) -> Row {
        let mut chosen = vec![0; self.cases.len()];
        if results.len() > 1 {
            chosen = self.choose(&mut entrant, &results);
        }
        let outcome = |(case, &program): (usize, &usize)| match &entrant.obstacle {
            Some(Obstacle::Students(reason) | Obstacle::Graders(reason)) => not_run(reason),
            None => std::mem::take(&mut results[program][case]),
        };
        let outcomes: Vec<_> = chosen.iter().enumerate().map(outcome).collect();
        if entrant.obstacle.is_none() && outcomes.iter().any(|it| it.kind() == Some(Kind::NotRun)) {
            entrant
                .notes
                .push("Its run was ended after three time-outs with no pass.\n".to_owned());
        }
        Row {
            entrant,
            outcomes,
            chosen,
            explanation: Explanation::default(),
        }
    }

    /// For each case, the program that passes most of the cases that ask for the same part.
    fn choose(&self, entrant: &mut Entrant, results: &[Vec<Outcome>]) -> Vec<usize> {
        let parts: Vec<_> = self
            .cases
            .iter()
            .map(|case| case.setting().map(|it| it.edition.part))
            .collect();
        let merit = |program: usize, part| {
            let outcomes = results[program]
                .iter()
                .zip(&parts)
                .filter(|&(_, other)| *other == part);
            outcomes
                .filter(|(outcome, _)| outcome.failure.is_none())
                .count()
        };
        let best = |&part| {
            (0..results.len())
                .rev()
                .max_by_key(|&it| merit(it, part))
                .unwrap_or(0)
        };
        let chosen: Vec<usize> = parts.iter().map(best).collect();
        let list = |is_listed: &dyn Fn(usize) -> bool| {
            let listed = entrant
                .programs
                .iter()
                .enumerate()
                .filter(|&(place, _)| is_listed(place));
            listed
                .map(|(_, it)| &*it.command_line)
                .collect::<Vec<_>>()
                .join(" and ")
        };
        let (all, taken) = (list(&|_| true), list(&|place| chosen.contains(&place)));
        if results
            .iter()
            .flatten()
            .all(|outcome| outcome.failure.is_some())
        {
            let reason = format!("It holds the programs {all}, and none passes a case: --run can name the one to grade.\n");
            entrant.obstacle = Some(Obstacle::Students(reason));
        } else {
            entrant.notes.push(format!("Of its programs {all}, the one that passes most is graded on each part: {taken}. --run overrides that.\n"));
        }
        chosen
    }

    fn explain(&self, row: &Row) -> Option<Explanation> {
        let (first, _) = row
            .first_failure()
            .filter(|_| row.entrant.obstacle.is_none())?;
        let is_evidence = |&place: &usize| {
            row.chosen[place] == row.chosen[first]
                && row.outcomes[place].kind() != Some(Kind::NotRun)
        };
        let places = (0..self.cases.len()).filter(is_evidence);
        let evidence: Vec<Evidence> = places
            .map(|at| (&self.cases[at], &row.outcomes[at]))
            .collect();
        let program = &row.entrant.programs[row.chosen[first]];
        let tried = self
            .experiments
            .then(|| Explanation::by_experiment(self.runner, program, self.rule, &evidence));
        tried
            .flatten()
            .or_else(|| Some(Explanation::by_replay(&evidence)))
    }
}

fn not_run(reason: &str) -> Outcome {
    let failure = Some(Failure::new(Kind::NotRun, reason));
    Outcome {
        failure,
        ..Outcome::default()
    }
}
