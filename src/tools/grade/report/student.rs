//! Lays out the detailed report on one row (the results of one program or student), so that it fits
//! on one screen.
//!
//! The report gives the proved causes, a failing input with the expected and the actual output,
//! notes on how the program was graded, and advice. Start at [`StudentReport::text`].

use super::builtin;
use super::source_errors::{describe_build_errors, describe_diagnostics};
use super::summary::{graded_names, list_name};
use crate::tools::check::cause::Cause;
use crate::tools::grade::cases::Case;
use crate::tools::grade::explain::checked_build::CheckedBuild;
use crate::tools::grade::explain::symptoms;
use crate::tools::grade::explain::trials::Finding;
use crate::tools::grade::explain::{Explanation, Simulation};
use crate::tools::grade::judge::compare::PassRule;
use crate::tools::grade::judge::{CaseResult, Failure};
use crate::tools::grade::mode::Mode;
use crate::tools::grade::run::row::{GradeRow, GradeStatus, ReviewReason};
use crate::tools::phrasing::{format_with_commas, printable};
use crate::tools::print::statement::Statement;

/// The height of a report in lines, not counting the mark and the blank line after it.
const SCREEN_LINES: usize = 29;
/// The width of a report in characters. Longer lines are wrapped, unless they are commands.
const SCREEN_WIDTH: usize = 120;

/// The number of lines that are reserved for comparing the expected and the actual output: a
/// heading and the lab's six rows.
const MIN_COMPARISON_LINES: usize = 7;
/// The maximum number of lines that describe what went wrong in the failed run.
const MAX_FACT_LINES: usize = 7;

/// The data from which the report on one row is written.
pub struct StudentReport<'a> {
    /// The results to report.
    pub row: &'a GradeRow,
    /// Why the program fails, if it does.
    pub explanation: Option<&'a Explanation>,
    /// What a checked build of the program showed.
    pub checked: &'a CheckedBuild,
    /// The cases that the row was graded on.
    pub cases: &'a [Case],
    /// Which outputs pass a case.
    pub rule: PassRule,
    /// Whether a student is testing their own program, or a grader is marking.
    pub mode: Mode<'a>,
    /// Whether the failed case is shown in full even if a smaller input fails too.
    pub shows_case_itself: bool,
    /// Who will read the report.
    pub audience: Audience<'a>,
}

/// Who reads a report.
#[derive(Clone, Copy, PartialEq)]
pub enum Audience<'a> {
    /// Whoever ran `grade`, and so knows its options and has the cases.
    Operator,
    /// A student who is sent the report, perhaps with the failing input in the file `input_file`.
    Student { input_file: Option<&'a str> },
}

impl StudentReport<'_> {
    /// Returns the text of the report: the causes, a failing example, the notes and the advice. The
    /// text starts with a line end, or is empty if there is nothing to say.
    pub fn text(&self) -> String {
        let mut top = Vec::new();
        if self.row.has_mark() && !self.row.candidates.is_empty() {
            top = describe_build_errors(self.row);
        }
        top.extend(self.diagnostics());
        top.extend(self.causes());
        let mut lines = wrap(to_lines(top));
        let notes = self.notes_on_grading();
        let explanation = self.explanation.filter(|_| !self.only_lacks_a_list());
        let advice = to_lines(self.advice(explanation));
        let mut room = SCREEN_LINES.saturating_sub(lines.len() + notes.len() + advice.len());
        if let Some(explanation) = explanation {
            let example = self.example_lines(explanation, room);
            room = room.saturating_sub(example.len());
            lines.extend(example);
        }
        // The details of the notes get whatever lines are left.
        for mut note in notes {
            note.details.truncate(room);
            room -= note.details.len();
            lines.extend(wrap(note.lines()));
        }
        // The advice is not wrapped, because its commands must work when pasted.
        lines.extend(advice);
        if lines.is_empty() {
            return String::new();
        }
        format!("\n{}\n", lines.join("\n"))
    }

    /// Returns the statements that name a line of the program's source. An error in the failing run
    /// that is shown is preferred to one in another case.
    pub fn diagnostics(&self) -> Vec<Statement> {
        let shown = self
            .explanation
            .and_then(|explanation| self.shown_run(explanation).1.stop.as_ref());
        let mut runs = self.row.runs(self.cases);
        let other = runs.find_map(|(case, result)| Some((case, result.stop.as_ref()?)));
        let stop = shown.or(other.map(|(_, stop)| stop));
        let mut statements = describe_diagnostics(self.checked, stop, self.explanation.is_some());
        let is_from_other_case =
            shown.is_none() && self.checked.error.is_none() && self.checked.hang.is_none();
        if let (Some((case, _)), true) = (other, is_from_other_case && self.explanation.is_some()) {
            statements[0]
                .details
                .push(format!("This happens in case {}.", printable(&case.name)));
        }
        statements
    }

    /// Returns whether the program's only fault is that it leaves out one of the two lists. There
    /// is no failing input to show then.
    fn only_lacks_a_list(&self) -> bool {
        let is_right_so_far =
            |result: &CaseResult| matches!(result.failure, None | Some(Failure::MissingList(_)));
        self.row.missing_list().is_some() && self.row.results().all(is_right_so_far)
    }

    /// Returns the proved reasons why the row lost marks or has no mark.
    pub fn causes(&self) -> Vec<Statement> {
        let row = self.row;
        let explanation = match (&row.status, self.explanation) {
            (GradeStatus::NotGraded(error), _) => return vec![error.statement()],
            (GradeStatus::ToReview(ReviewReason::OtherVariant(variant)), _) => {
                let asked = self.cases[0].spec().map(|spec| {
                    format!("For these cases, a solution {}.", spec.variant.describe())
                });
                return vec![Statement::new(format!(
                    "It solves another version of the lab: it {}.",
                    variant.describe()
                ))
                .with_details(asked)];
            }
            _ if self.only_lacks_a_list() => {
                let missing = self.row.missing_list().map_or("", list_name);
                return vec![Statement::new(format!("The {missing} were not attempted: the program does not print them. What it does print is right."))];
            }
            (_, None) if row.candidates.is_empty() => return describe_build_errors(row),
            (_, None) => return Vec::new(),
            (_, Some(explanation)) => explanation,
        };
        let mut causes = Vec::new();
        if let (Some(simulation), Some(spec)) = (
            &explanation.simulation,
            self.cases[explanation.case_index].spec(),
        ) {
            causes = Cause::describe_all(&simulation.causes, spec.solved.code_options);
            causes[0].details.push(describe_simulation(simulation));
        }
        let mut failed = row.runs(self.cases).filter(|(_, result)| !result.passes());
        let fails_only_small = failed.all(|(case, _)| case.accepts_any_optimal);
        if fails_only_small {
            let remark = if explanation.smallest_failure(row, self.cases).0.has_ties() {
                "The handout promises that weights never tie, so your grader may not test this."
            } else {
                "The input below has no tie, so the handout does allow it."
            };
            let sentence = "The program fails only on small inputs with equal, close or zero weights, where any optimal code is accepted.";
            causes.push(Statement::new(sentence).with_details([remark.to_owned()]));
        }
        for finding in &explanation.findings {
            let is_already_said = fails_only_small && *finding == Finding::OnlyWithTies;
            // `StoppedEarly` is not a cause, and is reported with the advice.
            // A memory error can make an answer depend on addresses too.
            let is_side_effect =
                *finding == Finding::DependsOnAddresses && self.checked.error.is_some();
            if *finding != Finding::StoppedEarly && !is_already_said && !is_side_effect {
                causes.push(Statement::new(describe_finding(finding)));
            }
        }
        causes
    }

    /// Returns the lines that show one failing run: its input, what went wrong, and the expected
    /// and the actual output. They take at most `room` lines, unless that is too few to be useful.
    fn example_lines(&self, explanation: &Explanation, room: usize) -> Vec<String> {
        let row = self.row;
        let (case, result) = self.shown_run(explanation);
        let name = printable(&self.cases[explanation.case_index].name);
        let is_shrunk = explanation.smallest.is_some();
        let heading = if is_shrunk && !self.shows_case_itself {
            format!("The program fails case {name}. This is the smallest input found on which it fails:")
        } else {
            format!("The program fails case {name}, whose input is:")
        };
        let mut lines = Vec::new();
        if result.failure != Some(Failure::CannotStart) {
            lines = symptoms::describe_input(heading, case).lines();
        }
        let mut smaller = Vec::new();
        if is_shrunk && self.shows_case_itself {
            let heading = "It also fails on this smaller input:".to_owned();
            smaller =
                symptoms::describe_input(heading, explanation.smallest_failure(row, self.cases).0)
                    .lines();
        }
        let room = room.saturating_sub(smaller.len());
        let mut facts =
            symptoms::describe_failure(case, result, row.program(explanation.case_index));
        let is_about_tree = explanation.may_be_in_tree(case, result);
        if let (Some(verdict), false) =
            (&result.comparison.verdict, result.has_stopped_halfway(case))
        {
            let cause = explanation
                .simulation
                .as_ref()
                .map(|simulation| simulation.causes[0]);
            let shows_counts =
                cause.map_or(true, Cause::is_miscount) && verdict.other_code.is_none();
            if is_about_tree && cause.is_some_and(Cause::changes_tree) {
                // The cause has already said where to look.
                facts.iter_mut().for_each(|fact| fact.details.clear());
            } else if !is_about_tree && !shows_counts {
                // The wrong values merely follow from the cause, so keep only the format errors,
                // which come first.
                facts.truncate(verdict.format_errors.len());
            }
        }
        let mut facts = to_lines(facts);
        facts.truncate(
            room.saturating_sub(lines.len() + MIN_COMPARISON_LINES)
                .clamp(1, MAX_FACT_LINES),
        );
        lines.extend(wrap(facts));
        let room = room.saturating_sub(lines.len());
        lines.extend(match symptoms::both_trees(case, result, room) {
            Some(trees) if is_about_tree => trees,
            _ => symptoms::comparison(case, result, room),
        });
        lines.extend(smaller);
        lines
    }

    /// Returns the failing input that the report shows in full, and the program's result on it.
    pub fn shown_run<'e>(&'e self, explanation: &'e Explanation) -> (&'e Case, &'e CaseResult) {
        if self.shows_case_itself {
            return (
                &self.cases[explanation.case_index],
                self.row.result(explanation.case_index),
            );
        }
        explanation.smallest_failure(self.row, self.cases)
    }

    /// Returns the notes on the row as a whole: how it was graded, and which files did not build.
    pub fn notes(&self) -> Vec<Statement> {
        let mut notes = self.notes_on_grading();
        if self.row.has_mark() && !self.row.candidates.is_empty() {
            notes.extend(describe_build_errors(self.row));
        }
        notes
    }

    /// Returns the notes on how the row was graded, such as which program was chosen and which cases
    /// were skipped.
    fn notes_on_grading(&self) -> Vec<Statement> {
        let row = self.row;
        if !row.has_mark() {
            return Vec::new();
        }
        let mut notes = Vec::new();
        if row.candidates.len() > 1 {
            notes.push(format!(
                "{} files were run as programs, and the best is graded: {}.",
                row.candidates.len(),
                graded_names(row)
            ));
        }
        if row
            .results()
            .any(|result| result.failure == Some(Failure::NotRun))
        {
            notes.push(
                "The remaining cases were not run, because it kept timing out and passed none."
                    .to_owned(),
            );
        }
        for (case, result) in row.runs(self.cases) {
            if let (Some(wrong), false) = (&case.wrong_line, result.passes()) {
                notes.push(format!(
                    "Case {} is itself wrong: its {}.",
                    printable(&case.name),
                    wrong.describe()
                ));
            }
        }
        if let Mode::SelfTest(suite) = self.mode {
            notes.extend(builtin::notes(
                suite,
                row,
                self.cases,
                !self.diagnostics().is_empty(),
            ));
        }
        if let Some(unchecked) = self.checked.unchecked {
            notes.push(format!(
                "This compiler cannot check {unchecked}, so errors in those were not looked for."
            ));
        }
        let mut notes: Vec<Statement> = notes.into_iter().map(Statement::new).collect();
        if self.audience == Audience::Operator {
            notes.extend(self.notes_for_operator());
        }
        notes
    }
}

/// Flattens `statements` into lines of text.
pub fn to_lines(statements: Vec<Statement>) -> Vec<String> {
    statements.iter().flat_map(Statement::lines).collect()
}

/// Breaks each of `lines` that is wider than the screen at spaces, and indents its continuation.
/// Invisible characters are escaped.
fn wrap(lines: Vec<String>) -> Vec<String> {
    let mut wrapped = Vec::new();
    for line in lines {
        let mut rest = printable(&line);
        while let Some((end, _)) = rest.char_indices().nth(SCREEN_WIDTH) {
            let space = rest[..end]
                .trim_end()
                .rfind(' ')
                .filter(|&space| space > end / 2);
            let (start, continuation) = rest.split_at(space.unwrap_or(end));
            wrapped.push(start.to_owned());
            rest = format!("    {}", continuation.trim_start());
        }
        wrapped.push(rest);
    }
    wrapped
}

/// Returns the sentence that says on how many failed cases simulating the cause reproduced the
/// program's output.
fn describe_simulation(
    &Simulation {
        explained, failed, ..
    }: &Simulation,
) -> String {
    match (explained, failed - explained) {
        (0 | 1, 0) => "Simulating this bug gives the same output as the program.".to_owned(),
        (_, 0) => format!("Simulating this bug gives the same output as the program in all {failed} failed cases that could be checked."),
        _ => format!("Simulating this bug gives the same output in {explained} of {failed} failed cases; the others fail for another reason."),
    }
}

/// Returns the sentence that reports `finding`.
pub fn describe_finding(finding: &Finding) -> String {
    match *finding {
        Finding::SameOutput => "It prints the same for every input that was tried. Check that it reads its input and builds the tree from it.".to_owned(),
        Finding::Varies => {
            "It is not deterministic: the same input gave different results.".to_owned()
        }
        Finding::Threshold(phrase, size) => {
            let passing = phrase.replace('#', &format_with_commas(size - 1));
            format!(
                "It passes when {passing}, and fails at {}.",
                format_with_commas(size)
            )
        }
        Finding::DependsOnAddresses => "Its answer changes when it is run with its nodes at other addresses. Check whether it compares pointers rather than weights, as a priority_queue of pointers does unless it is given a comparator.".to_owned(),
        Finding::PassesWhen(phrase) => format!("It passes the same input when {phrase}."),
        Finding::OnlyWithTies => {
            "Every input that it failed on has equal or zero weights.".to_owned()
        }
        Finding::StoppedEarly => {
            "The search for a smaller failing input stopped early, because it had used up its time or its runs."
                .to_owned()
        }
    }
}
