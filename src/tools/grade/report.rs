//! The results of a class, for people: the plain report, and each student's feedback.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::cases::Case;
use super::class::{Obstacle, Row};
use super::judge::{Failure, Outcome};
use super::trials::{MOST_RUNS, MOST_TIME};
use crate::tools::print::excerpt::{excerpt, lines, shown};
use crate::tools::print::Output;
use crate::tools::spelling::{printable, shell_word, with_commas};

/// An input of up to this many bytes is shown whole.
const SHOWN_WHOLE: usize = 2000;

/// All that is reported.
pub struct Marks<'a> {
    /// The cases.
    pub cases: &'a [Case],
    /// Each entrant's outcomes on them.
    pub rows: &'a [Row],
    /// What all the cases are worth, if the marks are scaled.
    pub points: Option<f64>,
    /// When Gradescope shows a student the cases.
    pub visibility: Option<&'static str>,
}

impl Marks<'_> {
    /// What so many passed cases are worth, to `places` decimals.
    pub fn worth(&self, passed: usize, places: i32) -> f64 {
        let each = self.points.map_or(1.0, |all| all / self.cases.len() as f64);
        (passed as f64 * each * 10f64.powi(places)).round() / 10f64.powi(places)
    }

    /// `18/20  wrong output in 2`
    fn score(&self, row: &Row) -> String {
        if let Some(Obstacle::Graders(_)) = row.entrant.obstacle {
            return "not graded".to_owned();
        }
        let (passed, total) = (row.passed(), self.cases.len().to_string());
        let points = self
            .points
            .map(|all| format!("  {} of {all} points", self.worth(passed, 2)));
        let (points, summary, digits) = (points.unwrap_or_default(), summary(row), total.len());
        format!("{passed:digits$}/{total}{points}  {summary}")
            .trim_end()
            .to_owned()
    }

    /// A line for each program, then what there is to say of each.
    pub fn plain(&self, out: &mut Output) -> io::Result<()> {
        let names = self.rows.iter().map(|row| printable(&row.entrant.name));
        let width = names
            .clone()
            .map(|name| name.chars().count())
            .max()
            .unwrap_or(0);
        for (name, row) in names.zip(self.rows) {
            writeln!(out, "{name:width$}  {}", self.score(row))?;
        }
        self.rows
            .iter()
            .try_for_each(|row| out.write_all(self.account(row).as_bytes()))
    }

    /// What one student is told.
    pub fn feedback(&self, row: &Row) -> String {
        format!(
            "{}  {}\n{}",
            printable(&row.entrant.name),
            self.score(row),
            self.account(row)
        )
    }

    /// The smallest case that `row` is known to fail, and how.
    pub fn smallest_failure<'r>(&'r self, row: &'r Row) -> Option<(&'r Case, &'r Failure)> {
        let (first, failure) = row
            .first_failure()
            .filter(|_| row.entrant.obstacle.is_none())?;
        let smallest = row.explanation.smallest.as_ref();
        Some(
            smallest.map_or((&self.cases[first], failure), |(case, failure)| {
                (case, failure)
            }),
        )
    }

    /// Its notes and its first failure, each after a blank line; nothing if all is well.
    fn account(&self, row: &Row) -> String {
        let (name, explanation) = (printable(&row.entrant.name), &row.explanation);
        let mut text = row.entrant.notes.concat();
        if let Some(Obstacle::Students(reason) | Obstacle::Graders(reason)) = &row.entrant.obstacle
        {
            text += reason;
        }
        if !text.is_empty() {
            text = format!("\n{name}:\n{}", indented(&text));
        }
        let Some(((first, _), (case, failure))) =
            row.first_failure().zip(self.smallest_failure(row))
        else {
            return text;
        };
        let mut body: String = explanation
            .causes
            .iter()
            .map(|cause| format!("{cause}\n"))
            .collect();
        if explanation.smallest.is_some() {
            body += &format!(
                "The smallest input found that fails in the same way:\n{}",
                whole(&case.input)
            );
            body += &failure.facts;
        } else {
            body += &case_with_facts(case, failure);
        }
        let program = &row.entrant.programs[row.chosen[first]].command_line;
        body.extend(rerun(case, program).map(|line| format!("To run it again:\n  {line}\n")));
        let mut failures = row.outcomes.iter().flat_map(|outcome| &outcome.failure);
        let option = failure
            .passes_with
            .filter(|&it| failures.all(|other| other.passes_with == Some(it)));
        body.extend(option.map(|option| format!("With {option} it passes.\n")));
        if explanation.stopped_early {
            let seconds = MOST_TIME.as_secs();
            body += &format!(
                "The search stopped early, at its limit of {MOST_RUNS} runs or {seconds} s.\n"
            );
        }
        let first = printable(&self.cases[first].name);
        text + &format!("\n{name} fails case {first}.\n{}", indented(&body))
    }
}

/// What happened, apart from plain passes, and how often.
pub fn summary(row: &Row) -> String {
    let mut counts = BTreeMap::<_, usize>::new();
    for what in row.outcomes.iter().filter_map(remark) {
        *counts.entry(what).or_default() += 1;
    }
    let parts = counts
        .iter()
        .map(|(what, count)| format!("{what} in {count}"));
    parts.collect::<Vec<_>>().join(", ")
}

/// In a few words, what happened, unless it is a plain pass.
pub fn remark(outcome: &Outcome) -> Option<String> {
    let odd_status = || {
        Some(format!(
            "exit status {} after right output",
            outcome.odd_status?
        ))
    };
    outcome
        .kind()
        .map(|kind| kind.name().to_owned())
        .or_else(odd_status)
}

/// The start of the input of `case`, and the facts of its `failure`.
pub fn case_with_facts(case: &Case, failure: &Failure) -> String {
    let file = case
        .path
        .as_ref()
        .map(|path| format!(", {}", printable(&path.to_string_lossy())));
    let mut text = format!(
        "The input{}:\n{}",
        file.unwrap_or_default(),
        excerpt("  ", lines(&case.input))
    );
    if !case.arguments.is_empty() {
        text += &format!("The arguments: {}\n", printable(&case.arguments.join(" ")));
    }
    text + &failure.facts
}

/// `text` with two spaces before each line.
pub fn indented(text: &str) -> String {
    text.lines().map(|line| format!("  {line}\n")).collect()
}

/// Every line of `input`; or for a long one, its size and its start.
fn whole(input: &[u8]) -> String {
    let all = lines(input).map(|line| format!("  {}\n", shown(line, SHOWN_WHOLE)));
    match all.clone().count() {
        count if count <= 70 && input.len() <= SHOWN_WHOLE => all.collect(),
        _ => format!(
            "{}  ({} bytes in all)\n",
            excerpt("  ", lines(input)),
            with_commas(input.len())
        ),
    }
}

/// A line for a shell that gives `program` the input of `case`, if that takes no long one.
fn rerun(case: &Case, program: &str) -> Option<String> {
    let words = case
        .arguments
        .iter()
        .map(|word| format!(" {}", shell_word(word)));
    let program = printable(&(program.to_owned() + &words.collect::<String>()));
    if let Some(path) = &case.path {
        return Some(format!(
            "{program} < {}",
            printable(&shell_word(&path.to_string_lossy()))
        ));
    }
    // A piece that repeats a hundred times is a letter, with any gap, or a line.
    let (mut parts, mut text, mut rest) = (Vec::new(), String::new(), &case.input[..]);
    let printf = |text: &str| format!("printf '{text}'");
    while let Some(first) = rest.first() {
        let times = |length: usize| {
            rest.chunks(length)
                .take_while(|it| Some(*it) == rest.get(..length))
                .count()
        };
        let line = rest
            .iter()
            .take(200)
            .position(|&byte| byte == b'\n')
            .map_or(1, |end| end + 1);
        let Some(length) = [1, 2, line]
            .into_iter()
            .find(|&it| first.is_ascii_alphabetic() && times(it) * it >= 200 && times(it) > 3)
        else {
            text += &for_printf(&rest[..1]);
            rest = &rest[1..];
            continue;
        };
        parts.extend((!text.is_empty()).then(|| printf(&std::mem::take(&mut text))));
        parts.push(format!(
            "printf '{}%.0s' $(seq {})",
            for_printf(&rest[..length]),
            times(length)
        ));
        rest = &rest[times(length) * length..];
    }
    parts.push(printf(&text));
    let input = match &parts[..] {
        [only] => only.clone(),
        _ => format!("{{ {}; }}", parts.join("; ")),
    };
    (input.len() <= 2 * SHOWN_WHOLE).then(|| format!("{input} | {program}"))
}

fn for_printf(bytes: &[u8]) -> String {
    let spelled = |&byte: &u8| match byte {
        b'\n' => r"\n".to_owned(),
        b'\r' => r"\r".to_owned(),
        b' '..=b'~' if !b"'\\%-".contains(&byte) => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    bytes.iter().map(spelled).collect()
}
