//! Scratch space, in which each run gets a folder of its own, and the threads that work there.

use std::fs::{self, File};
use std::io::{self, IsTerminal};
use std::path::{Component, Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{env, thread};

use super::cases::Case;
use super::program::Program;
use crate::tools::error::{Error, Result};
use crate::tools::print::progress::StatusLine;
use crate::tools::system::calls::{most_open_files, InheritedLimit};
use crate::tools::system::cleanup::Guard;
use crate::tools::system::files::{create_private_folder, link};
use crate::tools::system::folders::remove;
use crate::tools::system::supervise::{supervise, Limits, Run};

/// How much more than twice the expected output a program may print, on both streams together.
pub const SPARE_OUTPUT: u64 = 16 << 20;

/// A job has no more files open than this, and the rest of the program has twice as many.
const FILES_FOR_A_JOB: usize = 8;

/// Runs programs. Its scratch space goes when it is dropped.
pub struct Runner {
    /// The time for one run of a case.
    pub time: Duration,
    /// The memory for it, in bytes.
    pub memory: Option<u64>,
    jobs: usize,
    scratch: PathBuf,
    folders_made: AtomicUsize,
    _guard: Guard,
}

impl Runner {
    /// A runner of `jobs` at a time, or of as many as there are descriptors for.
    pub fn new(time: Duration, memory: Option<u64>, jobs: usize) -> Result<Self> {
        let failed = |cause| Error::io(env::temp_dir().display(), cause);
        let temporary = env::current_dir().unwrap_or_default().join(env::temp_dir());
        let ((), scratch, _guard) =
            Guard::temporary(&temporary, "grade", create_private_folder).map_err(failed)?;
        Ok(Self {
            time,
            memory,
            jobs: jobs.min((most_open_files() / FILES_FOR_A_JOB).max(3) - 2),
            scratch,
            folders_made: AtomicUsize::new(0),
            _guard,
        })
    }

    /// A new, empty folder in the scratch space.
    pub fn folder(&self) -> io::Result<PathBuf> {
        let number = self.folders_made.fetch_add(1, Ordering::Relaxed);
        let folder = self.scratch.join(number.to_string());
        fs::create_dir(&folder).map(|()| folder)
    }

    /// Runs `program` on `case` for at most `time`. It sees only copies of the case's files.
    pub fn run(&self, program: &Program, case: &Case, time: Duration) -> Result<Run> {
        let run = self.folder().and_then(|folder| {
            let output = most_output(case);
            let memory = self.memory.filter(|_| !program.limits_itself);
            let limits = Limits {
                time,
                output,
                file_size: output,
                memory,
            };
            let command = prepare(program, case, &folder);
            let run = command.and_then(|command| supervise(command, &folder, limits, || false));
            remove(&folder);
            run
        });
        let name = || format!("running case {} in {}", case.name, self.scratch.display());
        run.map_err(|cause| Error::io(name(), cause))
    }

    /// Does `work` for each number below `total`, and keeps a person at a terminal informed of
    /// how many `tasks` are done.
    pub fn each<T: Send>(
        &self,
        total: usize,
        tasks: &str,
        work: impl Fn(usize) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let next = AtomicUsize::new(0);
        thread::scope(|scope| {
            let (sender, results) = mpsc::channel();
            for started in 0..self.jobs.min(total) {
                let (sender, next, work) = (sender.clone(), &next, &work);
                let job = move || loop {
                    let index = next.fetch_add(1, Ordering::Relaxed);
                    if index >= total || sender.send((index, work(index))).is_err() {
                        break;
                    }
                };
                match thread::Builder::new().spawn_scoped(scope, job) {
                    Err(cause) if started == 0 => return Err(Error::io("a thread", cause)),
                    Err(_) => break,
                    Ok(_) => {}
                }
            }
            drop(sender);
            let (mut done, mut line) = (Vec::new(), StatusLine::new(io::stderr().is_terminal()));
            loop {
                match results.recv_timeout(StatusLine::INTERVAL) {
                    Ok((index, result)) => done.push((index, result?)),
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => break,
                }
                line.update(|| format!("{} of {total} {tasks} done", done.len()));
            }
            done.sort_by_key(|&(index, _)| index);
            Ok(done.into_iter().map(|(_, result)| result).collect())
        })
    }
}

fn most_output(case: &Case) -> u64 {
    2 * case.output.len() as u64 + SPARE_OUTPUT
}

/// One limit on files for all the runs of `cases`, with room for our own copies of their inputs.
pub fn limit_for(cases: &[Case]) -> InheritedLimit {
    let need = |case: &Case| {
        let named = case.named_files().flat_map(|(file, _)| file.metadata());
        most_output(case) + 4 * case.input.len() as u64 + named.map(|it| it.len()).sum::<u64>()
    };
    InheritedLimit::new(cases.iter().map(need).max().unwrap_or(0) + 1)
}

/// Fills `folder` with what the run needs, and gives the command that starts it.
fn prepare(program: &Program, case: &Case, folder: &Path) -> io::Result<Command> {
    // Deep enough that even `../FILE` has a place for its copy.
    let parts = case.named_files().flat_map(|(_, name)| name.components());
    let depth = parts.filter(|&part| part == Component::ParentDir).count();
    let work = folder.join("work/".repeat(1 + depth));
    fs::create_dir_all(&work)?;
    for (original, name) in case.named_files() {
        let copy = work.join(name);
        if !copy.exists() {
            fs::create_dir_all(copy.parent().unwrap_or(&work))?;
            fs::copy(original, copy)?;
        }
    }
    // If the student's program has removed or locked these, it does without them.
    let home = program.home.as_ref().filter(|_| program.needs_home);
    for file in home.into_iter().flat_map(fs::read_dir).flatten().flatten() {
        let _ = link(&file.path(), &work.join(file.file_name()));
    }
    let input = folder.join("in");
    fs::write(&input, &case.input)?;
    let mut command = Command::new(&program.words[0]);
    command.args(&program.words[1..]).args(&case.arguments);
    command.current_dir(work).stdin(File::open(input)?);
    Ok(command)
}
