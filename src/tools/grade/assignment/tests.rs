//! Tests the rule for a final mark on generated weeks of one student's course.
//!
//! A [`Week`] knows the true order of its events, which the rule never sees, and the properties are
//! stated in terms of that order.

use super::decisions::Decision;
use super::history::{Fact, History};
use super::rule::{settle, Basis, Facts, Outcome};
use crate::tools::gradebook::cell::Cell;
use crate::tools::random::Random;

/// There are few marks, so that a person's often equals an automatic one.
const MARKS: [f64; 5] = [0.0, 4.0, 6.67, 9.0, 10.0];

/// The state of one student. Each time is the number of the event, counted from 1.
#[derive(Clone, Default)]
struct Week {
    /// When the latest work was handed in, which also identifies its contents.
    handed_in: Option<usize>,
    automatic: f64,
    is_in_doubt: bool,
    decision: Decision,
    decided: usize,
    /// The cell on the site, and when a person set it, unless it was imported.
    cell: Cell,
    set: Option<usize>,
    /// Those two as they were in the last run.
    exported: (String, Option<usize>),
    /// The marks of ours that a person's could be mistaken for.
    our_marks: Vec<f64>,
    /// How many decimals the site shows.
    decimals: usize,
    /// The contents of the history file.
    history: String,
}

impl Week {
    /// Runs `grade` on a fresh export, and stores the history as text.
    fn run(&mut self) -> Outcome {
        let mut history = match self.history.as_bytes() {
            [] => History::default(),
            text => History::parse(text, "history").unwrap(),
        };
        let submission = self.handed_in.map(|time| time.to_string());
        let facts = Facts {
            key: "7",
            submission: submission.as_deref(),
            automatic: self.handed_in.and(Some(self.automatic)),
            is_in_doubt: self.is_in_doubt,
            decision: &self.decision,
            cell: Some(("7", &self.cell)),
        };
        history.observe(Fact::Name, "ann_7", "7");
        let outcome = settle(facts, &mut history);
        self.history = history.text();
        outcome
    }

    fn decide(&mut self, points: f64, time: usize) {
        self.decision = Decision {
            points: Some(points),
            comment: format!("Comment {time}"),
        };
        self.decided = time;
    }

    fn show(&mut self, mark: f64, set: Option<usize>) {
        self.cell.text = format!("{mark:.*}", self.decimals);
        self.set = set;
    }

    /// Takes back a setting that no export can reveal: one that shows what the last export did, or a
    /// mark of ours.
    fn allow_for_the_blind_spot(&mut self) {
        let would_write = self
            .decision
            .points
            .or(self.handed_in.and(Some(self.automatic)));
        let mut ours = self.our_marks.iter().chain(&would_write);
        if self.set.is_some() && self.cell.text == self.exported.0 {
            self.set = self.exported.1;
        } else if ours.any(|&mark| self.cell.shows(mark)) {
            self.set = None;
        }
        self.exported = (self.cell.text.clone(), self.set);
    }

    /// Runs `grade`, and asserts the four properties.
    fn run_and_check(&mut self, time: usize) -> Outcome {
        self.allow_for_the_blind_spot();
        let outcome = self.run();

        // Running again with nothing new changes nothing.
        let mut again = self.clone();
        assert_eq!(
            (again.run(), &again.history),
            (outcome.clone(), &self.history)
        );

        // What a person set is replaced only by a later decision.
        if let Some(mark) = outcome
            .mark_for_cell()
            .filter(|_| self.set.is_some() || self.decision.points.is_some())
        {
            assert_eq!(Some(mark), self.decision.points, "{}", self.history);
            assert!(Some(self.decided) > self.set, "{}", self.history);
        }

        // No student is final with a person's mark that is older than the latest submission.
        let persons_mark = match outcome.basis {
            Basis::Decided => Some(self.decided),
            _ if outcome.is_final()
                && outcome.mark_for_cell().is_none()
                && !self.cell.is_excused() =>
            {
                self.set
            }
            _ => None,
        };
        assert!(
            persons_mark.is_none() || persons_mark > self.handed_in,
            "{}",
            self.history
        );

        // One new decision always settles a student to review.
        if !outcome.is_final() {
            again.decide(5.5, time + 1);
            let settled = again.run();
            assert_eq!(
                (settled.is_final(), settled.mark_for_cell()),
                (true, Some(5.5)),
                "{}",
                again.history
            );
        }

        self.our_marks.extend(outcome.mark_for_cell());
        if let (None, Some(shown)) = (
            self.set,
            self.our_marks
                .iter()
                .position(|&mark| self.cell.shows(mark)),
        ) {
            self.our_marks.drain(..shown);
        }
        outcome
    }
}

#[test]
fn the_properties_hold_in_generated_weeks() {
    let mut bases = Vec::new();
    for seed in 0..3000 {
        let mut random = Random::new(seed);
        let mut week = Week {
            decimals: 1 + random.below(2),
            ..Week::default()
        };
        for time in 1..=30 {
            let mark = MARKS[random.below(MARKS.len())];
            match random.below(20) {
                0..=2 => {
                    (week.handed_in, week.automatic, week.is_in_doubt) =
                        (Some(time), mark, random.below(4) == 0)
                }
                // There is no `decisions.csv` before the first run.
                3..=5 if !week.history.is_empty() => week.decide(mark, time),
                6 => week.decision = Decision::default(),
                7..=8 => week.show(mark, Some(time)),
                9 if random.below(2) == 0 => {
                    (week.cell.text, week.set) = ("EX".to_owned(), Some(time))
                }
                9 => week.cell.is_locked ^= true,
                // A case is fixed.
                10 => week.automatic = mark,
                _ => {
                    let outcome = week.run_and_check(time);
                    let is_imported = random.below(3) > 0 && !week.cell.is_locked;
                    if let (Some(mark), true) = (outcome.mark_for_cell(), is_imported) {
                        week.show(mark, None);
                    }
                    bases.push(std::mem::discriminant(&outcome.basis));
                }
            }
        }
    }
    // The weeks prove little unless they reach every branch of the rule.
    assert_eq!(std::collections::HashSet::<_>::from_iter(bases).len(), 7);
}

/// The properties alone would hold for a rule that sent everybody to review.
#[test]
fn a_mark_of_ours_is_updated_until_the_site_has_moved_past_it() {
    let mut week = Week {
        handed_in: Some(1),
        decimals: 1,
        ..Week::default()
    };
    for mark in [6.67, 9.0, 10.0] {
        week.automatic = mark;
        assert_eq!(week.run().mark_for_cell(), Some(mark));
        week.show(mark, None);
    }
    week.run();
    week.show(6.67, Some(2));
    let outcome = week.run();
    assert_eq!((outcome.basis, outcome.mark), (Basis::SetOnSite, Some(6.7)));
}

#[test]
fn a_placeholder_is_no_mark_unless_it_holds_one() {
    for (text, basis) in [
        ("Needs Grading", Basis::Automatic),
        ("-", Basis::Automatic),
        ("Needs Grading(4.00)", Basis::Automatic),
        ("Needs Grading(10.00)", Basis::StaleSetting("10".to_owned())),
        ("complete", Basis::StaleSetting("complete".to_owned())),
        ("EX", Basis::Protected),
    ] {
        let mut week = Week {
            handed_in: Some(1),
            automatic: 4.0,
            ..Week::default()
        };
        week.cell.text = text.to_owned();
        assert_eq!(week.run().basis, basis, "{text}");
    }
}
