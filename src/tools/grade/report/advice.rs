//! Writes the end of the report on one program: what to try next, and the commands that reproduce
//! the failure.
//!
//! The advice depends on the reader. The operator is the person who ran `huffman grade`, and can
//! change its options. A student who is sent a feedback file has only that file and the failing
//! input.

use super::rerun;
use super::student::{describe_finding, Audience, StudentReport};
use crate::tools::grade::cases::Case;
use crate::tools::grade::explain::symptoms;
use crate::tools::grade::explain::trials::Finding;
use crate::tools::grade::explain::Explanation;
use crate::tools::grade::judge::compare::PassRule;
use crate::tools::grade::judge::Failure;
use crate::tools::grade::mode::Mode;
use crate::tools::grade::run::row::{GradeStatus, ReviewReason};
use crate::tools::phrasing::printable;
use crate::tools::print::statement::Statement;
use crate::tools::submissions::error::{BuildError, StudentError};
use crate::tools::system::program::Program;

/// A template for the PROGRAM argument of `huffman grade`. It runs COMMAND in the folder from which
/// grading was started, instead of in an empty scratch folder.
const IN_THIS_FOLDER: &str = if cfg!(windows) {
    r#""cmd /c cd /d '%CD%' && COMMAND""#
} else {
    r#""sh -c 'cd \"$PWD\" && COMMAND'""#
};

/// The phrase that names the shell for the report's commands. Only Windows needs one, because it
/// has two common shells.
const WHICH_SHELL: &str = if cfg!(windows) {
    " in Command Prompt (not PowerShell)"
} else {
    ""
};

/// The length from which a command that spells out its input is too long to paste. It then reads
/// the failed case itself, although the report shows a smaller input.
const MAX_COMMAND_BYTES: usize = 2000;

impl StudentReport<'_> {
    /// Returns suggestions for what to do next about the failure in `explanation`, and about an
    /// error that the checked build found. They end with the commands that show each again.
    pub fn advice(&self, explanation: Option<&Explanation>) -> Vec<Statement> {
        if !self.row.has_run() {
            return Vec::new();
        }
        let mut advice = explanation.map_or(Vec::new(), |explanation| {
            self.advice_on_failure(explanation)
        });
        let Some(error) = &self.checked.error else {
            return advice;
        };
        let purpose = "To see the full error";
        match (error.case_index, self.explanation) {
            (Some(index), _) => {
                advice.push(self.rerun(purpose, &error.program, &self.cases[index], None))
            }
            (None, Some(explanation)) => {
                let (case, _) = explanation.smallest_failure(self.row, self.cases);
                // This command replaces the one that runs the ordinary build on the same input.
                advice.pop();
                advice.push(self.rerun(purpose, &error.program, case, Some(explanation)));
            }
            (None, None) => {}
        }
        advice
    }

    /// Returns the suggestions about the failure in `explanation`. The last one says how to run the
    /// program on the failing input again.
    fn advice_on_failure(&self, explanation: &Explanation) -> Vec<Statement> {
        let (case, result) = self.shown_run(explanation);
        let program = self.row.program(explanation.case_index);
        let has_source_error = !self.diagnostics().is_empty();
        let mut sentences = Vec::new();
        if explanation.findings.contains(&Finding::StoppedEarly) {
            sentences.push(describe_finding(&Finding::StoppedEarly));
        }
        let is_unstable = result.failure == Some(Failure::Crashed)
            || explanation.findings.contains(&Finding::Varies);
        // A program that was given ready to run gets no checked build.
        if is_unstable && program.workspace_root.is_none() {
            sentences.push("Crashes and changing results often come from a memory error. In C or C++, build with -g -fsanitize=address,undefined.".to_owned());
        }
        if self.audience == Audience::Operator {
            sentences.extend(self.advice_on_options(explanation));
        }

        let mut advice: Vec<Statement> = sentences.into_iter().map(Statement::new).collect();
        if !explanation.has_cause() && !has_source_error && explanation.may_be_in_tree(case, result)
        {
            if let Some(command) = rerun::steps_command(case) {
                advice.push(
                    Statement::new("To see the right merges one by one:").with_details([command]),
                );
            }
        }
        advice.push(self.rerun("To run it again", program, case, Some(explanation)));
        advice
    }

    /// Suggests a change to the `huffman grade` command line that may let the program pass.
    fn advice_on_options(&self, explanation: &Explanation) -> Option<String> {
        let program = self.row.program(explanation.case_index);
        let mut results = self.row.results();
        let is_silent = results.all(|result| {
            result.failure == Some(Failure::NoOutput)
                && (result.run.error.is_empty() || !result.run.succeeded())
        });
        if is_silent && program.workspace_root.is_none() && program.has_no_absolute_path() {
            return Some(format!("Each run gets an empty folder. A COMMAND that needs this one is graded as {IN_THIS_FOLDER}."));
        }
        let flag = self.forgiving_flag(explanation)?;
        Some(format!("It passes if you add {flag} to huffman grade, but your instructor may not use that option."))
    }

    /// Returns the notes that only the person who ran `huffman grade` can act on.
    pub fn notes_for_operator(&self) -> Vec<Statement> {
        let mut notes = Vec::new();
        if let Some(case) = &self.row.failed_fresh_case {
            notes.push(symptoms::describe_input(
                "It fails this new input:".to_owned(),
                case,
            ));
        }
        if !self.row.selection.outscored.is_empty() {
            let mut scores = Vec::new();
            for candidate in &self.row.candidates {
                if candidate.prints_answer(self.cases) {
                    let name = printable(&candidate.program.name);
                    scores.push(format!("{name} passes {}", candidate.passed()));
                }
            }
            notes.push(Statement::new(format!("{}.", scores.join(", "))));
        }
        if let GradeStatus::ToReview(ReviewReason::Rival { .. }) = self.row.status {
            notes.push(Statement::new(
                "To grade one of its files alone, give grade that source file as the PROGRAM.",
            ));
        }
        let has_no_program = |error: &BuildError| {
            matches!(
                error,
                BuildError::Student(
                    StudentError::NoSource(Some(_)) | StudentError::NoProgramBuilt(_)
                )
            )
        };
        if self.row.candidates.is_empty() && self.row.errors.iter().any(has_no_program) {
            notes.push(Statement::new(
                "--build and --run can say how to build and start it.",
            ));
        }
        notes
    }

    /// Returns the option of `huffman grade` with which the program would pass every case, if there
    /// is one.
    fn forgiving_flag(&self, explanation: &Explanation) -> Option<&'static str> {
        let case_runs = self.row.runs(self.cases);
        let ignoring_extra = PassRule {
            ignores_extra: true,
            ..self.rule
        };
        if case_runs
            .clone()
            .all(|(case, result)| result.would_pass(case, ignoring_extra))
        {
            return Some("--ignore-extra");
        }
        // Suggest `--any-optimal` only for an input with a tie. Without one, the lab has a single
        // right answer, and the student should print that.
        let has_tie = self.shown_run(explanation).0.has_ties();
        let trials = explanation
            .trials
            .iter()
            .map(|(case, result)| (case, result));
        let any_optimal = PassRule {
            accepts_any_optimal: true,
            ..self.rule
        };
        if has_tie
            && case_runs
                .chain(trials)
                .all(|(case, result)| result.would_pass(case, any_optimal))
        {
            return Some("--any-optimal");
        }
        None
    }

    /// Gives the command that runs `program` on `case`, under a heading that begins with `purpose`.
    /// If `case` is the failing input that the report shows, its `explanation` is given too.
    fn rerun(
        &self,
        purpose: &str,
        program: &Program,
        case: &Case,
        explanation: Option<&Explanation>,
    ) -> Statement {
        if let (
            Audience::Student {
                input_file: Some(input_file),
            },
            Some(_),
        ) = (self.audience, explanation)
        {
            let name = printable(input_file);
            let Some(entry) = &program.top_entry else {
                // The command line has paths on the grader's machine, which are of no use here.
                return Statement::new(format!(
                    "{purpose}, give your program {name} as its standard input."
                ));
            };
            let heading = format!(
                "{purpose}{WHICH_SHELL}, put {name} beside {}, and there run:",
                printable(entry)
            );
            return Statement::new(heading).with_details([rerun::command_with_input_file(
                program,
                case,
                input_file.as_ref(),
            )]);
        }
        let command_for = |case| match self.mode {
            Mode::SelfTest(suite) => {
                rerun::command_with_generated_input(program, suite.variant().input, case)
            }
            // A student does not have the grader's files of cases.
            Mode::Marking if self.audience != Audience::Operator => {
                rerun::command_with_inline_input(program, case)
            }
            Mode::Marking => rerun::shell_command(program, case),
        };
        let mut heading = purpose.to_owned();
        let mut command = command_for(case);
        if let (Some(explanation), MAX_COMMAND_BYTES..) = (explanation, command.len()) {
            let whole = &self.cases[explanation.case_index];
            heading += &format!(" on the whole of case {}", printable(&whole.name));
            command = command_for(whole);
        }
        if command.len() >= MAX_COMMAND_BYTES && self.audience != Audience::Operator {
            return Statement::new(
                "The input is too long to print here. Ask your grader for that case.",
            );
        }
        let location = match &program.top_entry {
            Some(entry) => format!(", from the folder that holds {}", printable(entry)),
            None => String::new(),
        };
        Statement::new(format!("{heading}{WHICH_SHELL}{location}:")).with_details([command])
    }
}
