//! The options of `huffman grade` as one typed value, which exists only if they make sense together.

use std::path::PathBuf;
use std::thread;
use std::time::Duration;

use super::flags::*;
use crate::lab::Part;
use crate::tools::cli::arguments::Arguments;
use crate::tools::error::{Error, Result};
use crate::tools::grade::judge::compare::PassRule;
use crate::tools::grade::judge::points::Points;
use crate::tools::read::input::InputKind;
use crate::tools::submissions::download::operand::submission_at;
use crate::tools::submissions::download::sites::Site;
use crate::tools::system::calls::max_open_files;

/// The time limit for one run when `--timeout` is not given. The option's help repeats this value.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// The most files that one parallel job has open at a time.
const FILES_PER_JOB: usize = 8;

/// What the user asked of `grade`. A field without a comment is the option of the same name.
pub struct GradeOptions {
    /// The PROGRAM operands.
    pub programs: Vec<PathBuf>,
    /// The paths that hold something to build: `--submissions`, and some of the `programs`.
    pub sources: Vec<PathBuf>,
    pub dir: Option<PathBuf>,
    pub case: Option<String>,
    pub input: Option<InputKind>,
    pub part: Option<Part>,
    /// `--exact`, `--ignore-extra` and `--any-optimal`.
    pub rule: PassRule,
    pub timeout: Duration,
    /// `--memory`, in bytes.
    pub memory: Option<u64>,
    /// `--jobs` or else the number of cores, reduced if too few files may be open for that many.
    pub jobs: usize,
    pub submissions: Option<PathBuf>,
    /// `--from`.
    pub site: Option<Site>,
    pub student: Option<String>,
    pub build: Option<String>,
    pub run: Option<String>,
    pub allow: Vec<PathBuf>,
    pub no_sandbox: bool,
    pub points: Option<Points>,
    pub out: Option<PathBuf>,
    pub gradebook: Option<PathBuf>,
    pub column: Option<String>,
    pub feedback: Option<PathBuf>,
    pub format: ReportFormat,
    pub visibility: Option<&'static str>,
}

impl GradeOptions {
    /// Gathers the options from `arguments`, and checks their combination.
    pub fn parse(arguments: &Arguments) -> Result<Self> {
        let programs = Vec::from_iter(arguments.line.operands.iter().map(PathBuf::from));
        let submissions = arguments.get(&SUBMISSIONS);
        let mut sources = programs.clone();
        sources.retain(|path| submission_at(path).is_some());
        sources.extend(submissions.clone());
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let jobs = arguments.get(&JOBS).map_or(cores, |jobs| jobs as usize);
        let options = Self {
            programs,
            sources,
            dir: arguments.get(&DIR),
            case: arguments.get(&CASE),
            input: arguments.get(&CASE_INPUT),
            part: arguments.get(&PART),
            rule: PassRule {
                is_exact: arguments.has(&EXACT),
                ignores_extra: arguments.has(&IGNORE_EXTRA),
                accepts_any_optimal: arguments.has(&ANY_OPTIMAL),
            },
            timeout: arguments.get(&TIMEOUT).unwrap_or(DEFAULT_TIMEOUT),
            memory: arguments.get(&MEMORY).map(|mebibytes| mebibytes << 20),
            // Reserve two jobs' worth of files for the rest of the program, but always allow one job.
            jobs: jobs.min((max_open_files() / FILES_PER_JOB).max(3) - 2),
            submissions,
            site: arguments.get(&FROM),
            student: arguments.get(&STUDENT),
            build: arguments.get(&BUILD),
            run: arguments.get(&RUN),
            allow: arguments.get_all(&ALLOW),
            no_sandbox: arguments.has(&NO_SANDBOX),
            points: arguments.get(&POINTS),
            out: arguments.get(&OUT),
            gradebook: arguments.get(&GRADEBOOK),
            column: arguments.get(&COLUMN),
            feedback: arguments.get(&FEEDBACK),
            format: arguments.get(&FORMAT).unwrap_or(ReportFormat::Plain),
            visibility: arguments.get(&VISIBILITY),
        };
        options.check_combination().and(Ok(options))
    }

    /// Checks that the options make sense together. An option that would have no effect is an error.
    fn check_combination(&self) -> Result<()> {
        let count = self.programs.len();
        let has_class = self.submissions.is_some();
        let has_cases = self.dir.is_some();
        let has_gradebook = self.gradebook.is_some();
        let is_gradescope = self.format == ReportFormat::Gradescope;
        let is_about_builds = self.build.is_some() || self.run.is_some() || !self.allow.is_empty();
        // Gradescope grades one student at a time, so there the built-in cases will do.
        let needs_cases = count > 1 || (has_class && !is_gradescope);
        // Each entry is a condition and the error message to give if it holds. The first match wins.
        #[rustfmt::skip]
        let checks = [
            (count == 0 && !has_class, "PROGRAM is missing: name one, or give --submissions D"),
            (has_class && count > 0, "give either --submissions or PROGRAM, not both"),
            (!has_cases && needs_cases, "a class needs --dir D: huffman generate --help shows how to make cases. For one solution in several files, name only the file with main, or the folder"),
            (!has_cases && !self.input.unwrap_or_default().is_lettered(), "with no --dir, --input can be letters, weights or counted"),
            (!has_class && self.site.is_some(), "--from goes with --submissions D"),
            (!has_class && self.student.is_some(), "--student goes with --submissions D"),
            (!(has_class && has_cases) && self.out.is_some(), "--out goes with --submissions D and --dir D"),
            (has_gradebook && self.site.is_none(), "--gradebook needs --submissions D and --from SITE, which say whose each mark is"),
            (has_gradebook != self.column.is_some(), "--gradebook FILE and --column NAME go together"),
            (self.case.is_some() && (has_gradebook || self.out.is_some()), "--case cannot be used with --out or --gradebook, whose marks must come from all the cases"),
            (has_gradebook && !has_cases, "--gradebook needs --dir D"),
            (is_about_builds && self.sources.is_empty(), "--build, --run and --allow go with --submissions D, or with a PROGRAM that is a source, a folder or an archive"),
            (is_gradescope && count > 1, ONE_GRADESCOPE_STUDENT),
            (!is_gradescope && self.visibility.is_some(), "--visibility goes with --format gradescope"),
            (self.format == ReportFormat::Tap && self.points.is_some(), "--format tap has no place for --points"),
            (!cfg!(target_os = "linux") && self.memory.is_some(), "--memory works only on Linux"),
        ];
        match checks.iter().find(|(applies, _)| *applies) {
            Some((_, reason)) => Err(Error::rejected(reason)),
            None => Ok(()),
        }
    }
}

/// The error for several programs or students under `--format gradescope`.
pub const ONE_GRADESCOPE_STUDENT: &str =
    "--format gradescope takes one student: give that student's folder, source or command line as the only PROGRAM";
